"""st-path finding: which path joins s and t?

Algorithms 3 and 4 of Jeffery, Kimmel and Piedrafita, "Quantum algorithm for path-edge sampling"
(arXiv:2303.03319).
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

import networkx as nx

from qgraph.algorithms.connect.detection import connected
from qgraph.algorithms.connect.subgraph import Subgraph
from qgraph.algorithms.connect.terminals import SMALL_SEARCHES
from qgraph.algorithms.flow import halving, shallow_sampling, splitting, stepping
from qgraph.algorithms.flow.network import ElectricalNetwork
from qgraph.algorithms.flow.problem import FlowProblem
from qgraph.protocol.pictures import MarkedGraph, Picture
from qgraph.protocol.rounds import (
    Algorithm,
    Answer,
    History,
    Json,
    Machine,
    Outcome,
    Pricing,
    Round,
)
from qgraph.protocol.strategies import Strategy
from qgraph.protocol.subroutines import InconclusiveError
from qgraph.protocol.variants import Variants
from qgraph.rivals.comparison import Comparison
from qgraph.settings import Settings
from qgraph.span.detection.rejection_rates import decisions
from qgraph.span.witness.min_queries import suits
from qgraph.theory.span.connectivity import Promise
from qgraph.theory.span.witness_scale import Interval
from qgraph.words import counted


class _Method(NamedTuple):
    """A way to find the path, the bound on its queries, and the flow's samples that it takes."""

    find: Callable[[Subgraph, Settings], Algorithm[list[int] | None]]
    worst: Callable[[Subgraph, Settings, Pricing], int]
    samples: tuple[int, float] | None = None


class PathFinding(FlowProblem):
    """Find a self-avoiding path from s to t, or ``None``. Look-ups confirm each of its edges.

    With ``unique``, a promise that there is at most one such path, the flow state is sampled for
    an edge near its middle, and both halves are solved in turn (Algorithm 3). Otherwise each next
    vertex is found by group testing (Algorithm 4). The path need not be a shortest one. For the
    fewest queries, the promise is only used where that is the cheaper way, and Grover's
    search for a spanning forest is taken where that is cheaper still.

    ``shortest`` finds a path with the fewest edges, and ``directed`` one along the arcs. Both
    search layer by layer. A result's ``method`` says which of these ran.

    Examples:
        >>> qgraph.run(qgraph.PathFinding(nx.path_graph(4), 0, 3), seed=1).answer
        ['0', '1', '2', '3']
    """

    kind = "path"

    def __init__(
        self,
        graph: Any,
        s: Hashable,
        t: Hashable,
        unique: bool = False,
        *,
        parent: Any = None,
        shortest: bool = False,
        directed: bool = False,
    ) -> None:
        super().__init__(graph, s, t, parent, directed=directed)
        self.unique, self.shortest = bool(unique), bool(shortest)
        self.searches = self.shortest or self.directed

    def arguments(self) -> Json:
        return {**super().arguments(), "unique": self.unique} | (
            {"shortest": True} if self.shortest else {}
        )

    def _method(self, graph: Subgraph, settings: Settings) -> _Method:
        if self.unique and not settings.min_queries:
            return _Method(halving.halving, halving.worst, (halving.SAMPLES, halving.INFIDELITY))
        if self.unique and suits(settings) and graph.longest_path >= splitting.SHORTEST:
            return _Method(splitting.splitting, splitting.worst, (1, splitting.INFIDELITY))
        return _Method(stepping.stepping, stepping.worst)

    def comparison(self, error: float) -> Comparison:
        found = super().comparison(error)
        basis = found.basis.replace("cliques", "stars")
        return replace(found, basis=basis) if self.unique else found

    def quicker(self) -> None:
        """It has no walk on adjacency lists."""

    def strategies(self, settings: Settings) -> list[Strategy]:
        search = self._search(settings, layers=self.searches)

        def answer(edges: list[tuple[int, int]]) -> Answer:
            path = search.route(edges)
            sure = path and (not self.shortest or len(path) <= 2)
            return Answer(path and [*map(self.oracle.name, path)], 0.0 if sure else settings.error)

        if self.searches and self.s == self.t:
            return [Strategy.known(Answer([self.s], 0.0, details={"method": "search"}))]
        if self.searches:
            return search.strategies(answer)
        shallow, papers = self._of_the_paper(settings)

        def is_cheaper(machine: Machine) -> bool:
            price = Pricing(machine, attrgetter("queries"))
            return not machine.noisy and search.worst(price) < papers.worst(price)

        if not settings.min_queries or self.s == self.t or self.whole_graph().only_direct:
            return [shallow, papers]
        return [shallow, replace(search.noiseless(answer), applies=is_cheaper), papers]

    def variants(self, settings: Settings, machine: Machine) -> Variants:
        if self.searches:
            return [SMALL_SEARCHES] * machine.noisy
        return super().variants(settings, machine)

    def _of_the_paper(self, settings: Settings) -> list[Strategy]:
        graph, vertices = self.whole_graph(), self.oracle.vertices
        each = settings.sharing_error(vertices * vertices.bit_length())
        method, network = self._method(graph, settings), ElectricalNetwork(graph, each)

        def run() -> Algorithm[Answer]:
            named = {"method": method.find.__name__}
            if (walk := (yield from method.find(graph, each))) is None:
                return Answer(None, 0.0 if graph.only_direct else settings.error, details=named)
            return replace(self._confirmed(graph, walk), details=named)

        def costliest(sizes: Interval) -> Round:
            if method.samples:
                return network.witnesses.sampling(sizes, *method.samples)
            masked = replace(graph, first_steps=stepping.next_labels(graph))
            return next(connected(masked, Promise(vertices - 1, math.inf), each))

        def on_device(outcome: Outcome) -> Answer:
            flow = shallow_sampling.decode(graph, outcome)
            named = {"method": "sampling"}
            if not flow.edges:
                return Answer(None, flow.error, notes=flow.notes, details=named)
            walk = nx.shortest_path(nx.Graph(list(flow.edges)), graph.source, graph.sink)
            notes = (shallow_sampling.NO_HELP,) * (not flow.rates["beats_blind_rate"])
            return replace(self._confirmed(graph, walk), notes=notes, details=flow.rates | named)

        plan = partial(shallow_sampling.plan, graph, 0, settings)
        return [
            Strategy.shallow(plan, on_device, lambda price: self.oracle.entries),
            Strategy(
                run,
                partial(method.worst, self.hardest_graph(), each),
                lambda: None if graph.direct else self._costliest(network, costliest),
            ),
        ]

    def _confirmed(self, graph: Subgraph, walk: Sequence[int]) -> Answer:
        """Erase any loops, and look every edge up."""
        path: list[int] = []
        for vertex in walk:
            path = [*path[: path.index(vertex) if vertex in path else None], vertex]
        if not all(itertools.starmap(graph.has_edge, itertools.pairwise(path))):
            raise InconclusiveError("A look-up contradicts the measurements.")
        return Answer(list(map(self.oracle.name, path)), 0.0)

    def listing(self, answer: Any) -> list[str]:
        return list(map(str, answer))

    def own_value(self, answer: Any) -> Any:
        return list(map(self.oracle.node, answer))

    def picture(self, answer: Any) -> MarkedGraph:
        edges = dict.fromkeys(itertools.pairwise(answer or ()), 1)
        return replace(super().picture(answer), edges=edges, shows="path")

    def measured(self, answer: Any, details: Json, rounds: History) -> Picture | None:
        """Its tests guess a length, so one on a longer path may lie between the two answers."""
        return decisions(rounds, "a short path is left", "none is left")

    def _found(self, value: Any) -> str:
        path = f"A {'shortest ' * self.shortest}path of {counted(len(value) - 1, 'edge')}"
        ends = "leads from {} to {}" if self.directed else "joins {} and {}"
        return f"{path} {ends.format(self.s, self.t)}"

    def sentence(self, value: Any) -> str:
        if value is None and self.directed:
            return f"{self.s} does not lead to {self.t}."
        return super().sentence(value)

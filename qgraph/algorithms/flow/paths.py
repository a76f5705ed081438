"""Which path joins s and t?

Algorithms 3 and 4 of Jeffery, Kimmel and Piedrafita, "Quantum algorithm for path-edge sampling".
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import networkx as nx

from qgraph.algorithms.combining import InconclusiveError, concluding
from qgraph.algorithms.connect.detection import connected
from qgraph.algorithms.connect.subgraph import Subgraph
from qgraph.algorithms.flow import device, halving, stepping
from qgraph.algorithms.flow.network import Network
from qgraph.algorithms.flow.problem import FlowProblem
from qgraph.algorithms.pictures import MarkedGraph
from qgraph.algorithms.protocol import Algorithm, Answer, Json, Outcome, Round
from qgraph.errors import counted
from qgraph.settings import Settings
from qgraph.theory.connectivity import Promise


class PathFinding(FlowProblem):
    """Find a self-avoiding path from s to t, or ``None``. Look-ups confirm each of its edges.

    With ``unique``, a promise that there is at most one such path, the flow state is sampled for
    an edge near its middle, and both halves are solved in turn (Algorithm 3). Otherwise each next
    vertex is found by group testing (Algorithm 4). The path need not be a shortest one.
    """

    kind = "path"

    def __init__(
        self, graph: Any, s: Hashable, t: Hashable, unique: bool = False, *, parent: Any = None
    ) -> None:
        super().__init__(graph, s, t, parent)
        self.unique = bool(unique)

    def arguments(self) -> Json:
        return {**super().arguments(), "unique": self.unique}

    def preview(self, settings: Settings) -> Round | None:
        graph, each = self.whole_graph(), self._each_test(settings)
        network = Network(graph, each)
        if (sizes := self._worst(network)) is None or graph.direct:
            return None
        request = network.witnesses.sampling(sizes, halving.SAMPLES, halving.INFIDELITY)
        if not self.unique:
            promise = Promise(self.oracle.vertices - 1, math.inf)
            request = next(
                connected(replace(graph, first_steps=stepping.next_labels(graph)), promise, each)
            )
        usual = self._costliest(request)
        return usual and device.shortcut(graph, 0, settings).before(usual)

    def _each_test(self, settings: Settings) -> Settings:
        return settings.sharing_error(self.oracle.vertices * self.oracle.vertices.bit_length())

    @concluding
    def solve(self, settings: Settings) -> Algorithm[Answer]:
        graph, each = self.whole_graph(), self._each_test(settings)

        def usual() -> Algorithm[Answer]:
            calls = iter(range(2 * self.oracle.vertices))
            walk = yield from (
                halving.halving(graph, each, calls)
                if self.unique
                else stepping.stepping(graph, each)
            )
            if walk is None:
                return Answer(None, 0.0 if graph.only_direct else settings.error)
            return self._confirmed(graph, walk)

        def on_device(outcome: Outcome) -> Answer:
            flow = device.decode(graph, outcome)
            if not flow.edges:
                return Answer(None, flow.error, notes=flow.notes)
            walk = nx.shortest_path(nx.Graph(list(flow.edges)), graph.source, graph.sink)
            return self._confirmed(graph, walk)

        return (yield from device.shortcut(graph, 0, settings).replacing(usual(), on_device))

    def _confirmed(self, graph: Subgraph, walk: Sequence[int]) -> Answer:
        """Erase any loops, and look every edge up."""
        path: list[int] = []
        for vertex in walk:
            path = [*path[: path.index(vertex) if vertex in path else None], vertex]
        if not all(itertools.starmap(graph.has_edge, itertools.pairwise(path))):
            raise InconclusiveError("A look-up contradicts the measurements.")
        return Answer(list(map(self.oracle.name, path)), 0.0)

    def picture(self, answer: Any) -> MarkedGraph:
        edges = dict.fromkeys(itertools.pairwise(answer or ()), 1)
        return replace(super().picture(answer), edges=edges)

    def sentence(self, value: Any) -> str:
        if value is None:
            return self._apart()
        return f"A path of {counted(len(value) - 1, 'edge')} joins {self.s} and {self.t}."

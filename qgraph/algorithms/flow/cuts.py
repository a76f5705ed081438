"""st-cut finding: which edges separate s from t?

Theorem 21 of Jeffery, Kimmel and Piedrafita, "Quantum algorithm for path-edge sampling"
(arXiv:2303.03319).
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

from qgraph.algorithms.connect.detection import race, race_prices
from qgraph.algorithms.connect.subgraph import Edge, Subgraph, edge_of
from qgraph.algorithms.flow import shallow_sampling
from qgraph.algorithms.flow.network import ElectricalNetwork
from qgraph.algorithms.flow.problem import FlowProblem
from qgraph.errors import InputError
from qgraph.oracles.graphs import weighted_oracle
from qgraph.protocol.pictures import MarkedGraph, Picture
from qgraph.protocol.rounds import Algorithm, Answer, History, Json, Outcome, Pricing, Round
from qgraph.protocol.strategies import Strategy
from qgraph.protocol.subroutines import InconclusiveError
from qgraph.rivals.comparison import Comparison
from qgraph.settings import Settings, positive_number
from qgraph.span.detection.rejection_rates import decisions
from qgraph.theory.span.connectivity import Promise
from qgraph.theory.span.witness_scale import Interval
from qgraph.words import counted

_TRUSTED_TO = 1000  # times the promised resistance; that far, checking costs less than sampling
_LAST_LEVEL = 99  # a race clamps this to its weakest promise, so that only that test runs
_NEARSIGHTED = (
    "To save queries, a connection with a resistance above {:,.6g} was taken for none. That can "
    "only matter if a promise is broken."
)


class Cut(FlowProblem):
    """Find edges whose removal separates s from t (Theorem 21).

    The promise is a resistance of at most ``max_resistance``, and a cut in which every edge carries
    at least ``min_flow`` of a unit flow. The answer holds that cut, and perhaps more edges. One
    more circuit confirms that it separates s from t, even if the promise is broken. The arguments
    about weights are those of ``Resistance``.

    Examples:
        >>> problem = qgraph.Cut(nx.barbell_graph(3, 0), 0, 5, max_resistance=3, min_flow=0.95)
        >>> ["2", "3"] in qgraph.run(problem, seed=1).answer
        True
    """

    kind = "cut"

    def __init__(
        self,
        graph: Any,
        s: Hashable,
        t: Hashable,
        max_resistance: float,
        min_flow: float,
        *,
        parent: Any = None,
        weight: str | None = None,
        weights_are: str | None = None,
        min_weight: float | None = None,
        max_weight: float | None = None,
        query_model: str = "matrix",
    ) -> None:
        graph = weighted_oracle(graph, weight, weights_are, min_weight, max_weight)
        super().__init__(graph, s, t, parent, query_model)
        self.max_resistance = positive_number("max resistance", max_resistance)
        self.min_flow = positive_number("min flow", min_flow)
        if not 1e-6 <= self.min_flow <= 1:
            raise InputError(
                f"min flow is a share of a unit flow, from 1e-06 to 1, not {min_flow}."
            )
        if self._source == self._sink:
            raise InputError("s and t are the same vertex, so no cut separates them.")

    def arguments(self) -> Json:
        promises = {"max_resistance": self.max_resistance, "min_flow": self.min_flow}
        return {**super().arguments(), **promises}

    @property
    def _most(self) -> float:
        """The promised resistance, in the units of an :class:`ElectricalNetwork`."""
        return self.max_resistance * self.oracle.most

    def _needs(self, sizes: Interval, settings: Settings) -> tuple[float, int, float]:
        """Return a cut edge's least share, and the samples and infidelity that show 3/4 of it."""
        share = min(1.0, self.min_flow**2 / min(self._most, sizes[1]))
        return share, math.ceil(24 * math.log(1 / (share * settings.error)) / share), 0.018 * share

    def _promised(self, graph: Subgraph) -> float:
        """Bound the resistance R of all but a direct edge, which leaves 1 / (1 + wR) of the flow.

        That edge is in every cut, so its conductance w is enough to carry the promised flow.
        """
        least = max(self.oracle.least / self.oracle.most, min(1, self.min_flow / self._most))
        return max(self._most, (1 / self.min_flow - 1) / least * graph.direct)

    def _farthest(self, graph: Subgraph, settings: Settings) -> float:
        """Return the largest resistance that the run can tell from no connection at all."""
        return _TRUSTED_TO * max(self._promised(graph), 1) if settings.min_queries else math.inf

    def _verifying(self, graph: Subgraph, settings: Settings) -> tuple[Settings, int, Promise]:
        """Return the settings, the level and the promise of the test that a cut separates."""
        promise = Promise(max(self.oracle.vertices - 1, 1), self._farthest(graph, settings))
        return settings.sharing_error(2), _LAST_LEVEL, promise  # the probe has the other half

    def comparison(self, error: float) -> Comparison:
        return self._terminals.cut(error, self._most, self.min_flow)

    def _network(self, graph: Subgraph, settings: Settings) -> ElectricalNetwork:
        return ElectricalNetwork(graph, settings, self._farthest(graph, settings))

    def strategies(self, settings: Settings) -> list[Strategy]:
        graph = self.whole_graph()

        def run() -> Algorithm[Answer]:
            network, edges = self._network(graph, settings), None
            if sizes := (yield from network.probe()):
                sizes = yield from network.witnesses.sharpened(sizes)
                found, _ = yield from network.sample(sizes, *self._needs(sizes, settings)[1:])
                edges = self._carrying(found, sizes, settings)
            return (yield from self._verified(graph, edges, (), settings))

        def on_device(outcome: Outcome) -> Algorithm[Answer]:
            flow = shallow_sampling.decode(graph, outcome)
            sizes = self._network(graph, settings).encoding.sizes
            edges = self._carrying(flow.edges, sizes, settings) if flow.edges else None
            return self._verified(graph, edges, flow.notes, settings)

        def verifying(price: Pricing, like: Subgraph) -> int:
            strict, level, promise = self._verifying(like, settings)
            return sum(race_prices(self.hardest_graph(), 1, strict, price, level, promise))

        def worst(price: Pricing, like: Subgraph) -> int:
            network, last = self._network(like, settings), verifying(price, like)
            most = max(self._promised(like), network.encoding.sizes[0])

            def sampling(sizes: Interval) -> int:
                spent, sizes = network.witnesses.worst_sharpening(price, sizes, most)
                needs = self._needs(sizes, settings)[1:]
                return spent + network.worst_sample(price, sizes, *needs) + last

            return network.worst(price, sampling, most)

        def costliest() -> Round | None:
            network = self._network(graph, settings)

            def sampling(sizes: Interval) -> Round:
                return network.witnesses.sampling(sizes, *self._needs(sizes, settings)[1:])

            return self._costliest(network, sampling, self._promised(graph))

        return [
            Strategy.shallow(
                partial(shallow_sampling.plan, graph, 0, settings),
                on_device,
                lambda price: self.oracle.entries + verifying(price, self.hardest_graph()),
            ),
            Strategy(
                run, lambda price: max(worst(price, g) for g in self._adjacent_or_not()), costliest
            ),
        ]

    def _carrying(self, edges: Counter[Edge], sizes: Interval, settings: Settings) -> set[Edge]:
        least = self._needs(sizes, settings)[0] / 2 * edges.total()
        return {edge for edge, seen in edges.items() if seen >= least}

    def _verified(
        self, graph: Subgraph, heavy: set[Edge] | None, notes: tuple[str, ...], settings: Settings
    ) -> Algorithm[Answer]:
        """Test that the heavy edges, with any direct one, separate the terminals."""
        cut = {edge_of(graph.source, graph.sink)} if graph.direct else set()
        farthest = self._farthest(graph, settings)
        notes += (_NEARSIGHTED.format(farthest / self.oracle.most),) * (
            farthest < graph.largest_resistance
        )
        if heavy is None:
            error = 0.0 if graph.only_direct else settings.error
            return Answer(self._named(cut) or None, error, notes=notes)
        cut |= heavy
        rest = [replace(graph, removed_edges=frozenset(cut))]
        strict, level, promise = self._verifying(graph, settings)
        if (
            not heavy
            or (yield from race(rest, strict, "verify", level, promise)).winner is not None
        ):
            raise InconclusiveError(
                f"Without the {counted(len(cut), 'edge')} of this much flow, {self.s} and {self.t} "
                "are still connected. Lower --min-flow, or raise --max-resistance."
            )
        return Answer(self._named(sorted(cut)), settings.error, notes=notes)

    def listing(self, answer: Any) -> list[str]:
        return [f"{u} - {v}" for u, v in answer]

    def own_value(self, answer: Any) -> Any:
        return [tuple(map(self.oracle.node, edge)) for edge in answer]

    def picture(self, answer: Any) -> MarkedGraph:
        edges = dict.fromkeys(map(tuple, answer or ()), 1)
        return replace(super().picture(answer), edges=edges, shows="cut")

    def measured(self, answer: Any, details: Json, rounds: History) -> Picture | None:
        verifying = [each for each in rounds if each[0] == "verify"]
        found = decisions(verifying, "connected without the cut", "the cut separates")
        return found or super().measured(answer, details, rounds)

    def _found(self, value: Any) -> str:
        return f"Removing {counted(len(value), 'edge')} separates {self.s} from {self.t}"

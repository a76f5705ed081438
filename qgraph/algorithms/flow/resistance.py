"""Effective resistance between s and t, by witness size estimation.

Lemma 9 of Jeffery, Kimmel and Piedrafita, "Quantum algorithm for path-edge sampling"
(arXiv:2303.03319).
"""

from __future__ import annotations

import math
from collections.abc import Hashable
from functools import partial
from typing import Any

from qgraph.algorithms.connect.detection import SAME_VERTEX
from qgraph.algorithms.flow import shallow_resistance
from qgraph.algorithms.flow.network import ElectricalNetwork
from qgraph.algorithms.flow.problem import FlowProblem
from qgraph.oracles.graphs import weighted_oracle
from qgraph.protocol.pictures import EstimatedResistance, Picture
from qgraph.protocol.rounds import Algorithm, Answer, History, Json, Machine, Pricing, Round
from qgraph.protocol.strategies import Strategy
from qgraph.protocol.variants import Variants
from qgraph.settings import Settings, relative_precision
from qgraph.theory.span.witness_scale import Interval


class Resistance(FlowProblem):
    """Estimate the effective resistance between s and t (Lemma 9).

    ``precision`` is the relative error. The answer is ``None`` if s and t are not connected.

    Each edge has the resistance 1, unless ``weight`` names the attribute or column of the edges'
    weights. ``weights_are`` says whether those are "conductances", "resistances" or "lengths"; by
    default they are what their title plainly says, and otherwise conductances.
    ``min_weight`` and ``max_weight`` promise their range, which by default is the actual one.
    ``parent`` and ``query_model`` are those of ``Connectivity``.

    Examples:
        >>> round(qgraph.run(qgraph.Resistance(nx.path_graph(4), 0, 3), seed=1).answer)
        3
    """

    kind = "resistance"

    def __init__(
        self,
        graph: Any,
        s: Hashable,
        t: Hashable,
        precision: float = 0.05,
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
        self.precision = relative_precision(precision)

    def arguments(self) -> Json:
        return {**super().arguments(), "precision": self.precision}

    def strategies(self, settings: Settings) -> list[Strategy]:
        network = ElectricalNetwork(graph := self.whole_graph(), settings)

        def run() -> Algorithm[Answer]:
            if self._source == self._sink:
                return Answer(0.0, 0.0, notes=(SAME_VERTEX,))
            conductance = graph.direct_conductance
            if sizes := (yield from network.probe()):
                conductance += 1 / (yield from network.witnesses.size(sizes, self.precision))
            error = 0.0 if graph.only_direct else settings.error
            return Answer(1 / (conductance * self.oracle.most) if conductance else None, error)

        def bound(price: Pricing) -> int:
            like = ElectricalNetwork(self.hardest_graph(), settings)
            return like.worst(
                price, partial(like.witnesses.worst_size, price, precision=self.precision)
            )

        def estimating(sizes: Interval) -> Round:
            return network.witnesses.estimating(sizes, self.precision) or next(network.probe())

        plan = partial(shallow_resistance.plan, graph, self.precision, settings)
        return [
            Strategy.shallow(plan, partial(shallow_resistance.decode, precision=self.precision)),
            Strategy(run, bound, partial(self._costliest, network, estimating)),
        ]

    def variants(self, settings: Settings, machine: Machine) -> Variants:
        return shallow_resistance.variants(self.whole_graph(), self.precision, settings, machine)

    def measured(self, answer: Any, details: Json, rounds: History) -> Picture | None:
        if not answer:
            return None
        return EstimatedResistance(self.oracle, self.s, self.t, answer, self.precision)

    def rounded(self, value: float) -> str:
        return f"{value:.{max(3, 1 - math.floor(math.log10(self.precision)))}g}"

    def _found(self, value: Any) -> str:
        return (
            f"The resistance between {self.s} and {self.t} is {self.rounded(value)}, "
            f"within {100 * self.precision:g}%"
        )

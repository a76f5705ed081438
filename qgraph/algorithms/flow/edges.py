"""Path-edge sampling: which edges carry the flow from s to t?

Algorithm 2 of Jeffery, Kimmel and Piedrafita, "Quantum algorithm for path-edge sampling"
(arXiv:2303.03319).
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from qgraph.algorithms.connect.subgraph import Edge, Subgraph, edge_of
from qgraph.algorithms.flow import shallow_sampling
from qgraph.algorithms.flow.network import ElectricalNetwork, thinned
from qgraph.algorithms.flow.problem import FlowProblem
from qgraph.oracles.graphs import weighted_oracle
from qgraph.protocol.pictures import MarkedGraph, Picture, SampledFlow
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
from qgraph.protocol.variants import Variants
from qgraph.settings import Settings, whole_number
from qgraph.words import counted, shares

MOST_SAMPLES = 10**7
_INFIDELITY = 0.0025
_UNSHOWN = "Look-ups confirm each listed edge, but nothing shows that the counts follow the flow."
_ON_DEVICE = (
    "The bound does not cover the counts. They may be a few percent off, and lack faint edges "
    "with about {:.0%} of the flow."
)


class EdgeSampling(FlowProblem):
    """Sample edges between s and t, each with probability flow^2 / resistance (Algorithm 2).

    The answer lists ``[u, v, count]``, the most frequent first, and is ``None`` if s and t are not
    connected. The arguments about weights are those of ``Resistance``; with them, an edge's flow^2
    is divided by its conductance. The others are those of ``Connectivity``.

    Examples:
        >>> samples = qgraph.run(qgraph.EdgeSampling(nx.path_graph(3), 0, 2), seed=1).answer
        >>> sorted((u, v) for u, v, count in samples)
        [('0', '1'), ('1', '2')]
    """

    kind = "edge"

    def __init__(
        self,
        graph: Any,
        s: Hashable,
        t: Hashable,
        samples: int = 1000,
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
        self.samples = whole_number("samples", samples, 1, MOST_SAMPLES)

    def arguments(self) -> Json:
        return {**super().arguments(), "samples": self.samples}

    def strategies(self, settings: Settings) -> list[Strategy]:
        graph, needs = self.whole_graph(), (self.samples, _INFIDELITY)
        network = ElectricalNetwork(graph, settings)

        def run() -> Algorithm[Answer]:
            if self._source == self._sink:
                return Answer([], 0.0, notes=("s and t are the same vertex, so nothing flows.",))
            edges, resistance = Counter[Edge](), math.inf
            if sizes := (yield from network.probe()):
                edges, resistance = yield from network.sample(sizes, *needs)
            error = 0.0 if graph.only_direct else settings.error
            return Answer(self._drawn(graph, edges, resistance, settings), error)

        def bound(price: Pricing) -> int:
            def worst(like: ElectricalNetwork) -> int:
                return like.worst(price, lambda sizes: like.worst_sample(price, sizes, *needs))

            graphs = self._adjacent_or_not()[: 1 + settings.min_queries]
            return max(worst(ElectricalNetwork(each, settings)) for each in graphs)

        def costliest() -> Round | None:
            return self._costliest(network, lambda sizes: network.witnesses.sampling(sizes, *needs))

        def on_device(outcome: Outcome) -> Answer:
            flow = shallow_sampling.decode(graph, outcome)
            drawn = self._drawn(graph, flow.edges, flow.resistance, settings)
            if not flow.edges:
                return Answer(drawn, flow.error, notes=flow.notes, details={"flow_left_out": 0.0})
            left_out = flow.left_out / (1 + flow.resistance * graph.direct)
            trust = _ON_DEVICE.format(left_out) if flow.rates["beats_blind_rate"] else _UNSHOWN
            notes = (*flow.notes, trust)
            details = {"flow_left_out": left_out, **flow.rates}
            return Answer(drawn, flow.error, notes=notes, details=details)

        plan = partial(shallow_sampling.plan, graph, self.samples, settings)
        shallow = Strategy.shallow(plan, on_device, lambda price: self.oracle.entries)
        return [shallow, Strategy(run, bound, costliest)]

    def variants(self, settings: Settings, machine: Machine) -> Variants:
        return shallow_sampling.variants(self.whole_graph(), self.samples, settings, machine)

    def _drawn(
        self, graph: Subgraph, edges: Counter[Edge], resistance: float, settings: Settings
    ) -> list[list[Any]] | None:
        """Keep the wanted number of samples. A direct edge gets its share, wR / (1 + wR)."""
        random, direct = np.random.default_rng(settings.seed), 0
        if graph.direct:
            rest = 1 / (1 + graph.direct_conductance * resistance)
            direct = int(random.binomial(self.samples, 1 - rest))
        kept = thinned(edges, self.samples - direct, random) if edges else Counter[Edge]()
        kept += Counter({edge_of(graph.source, graph.sink): direct})
        order = sorted(kept, key=lambda edge: (-kept[edge], edge))
        return [
            [*names, kept[e]] for names, e in zip(self._named(order), order, strict=True)
        ] or None

    def listing(self, answer: Any) -> list[str]:
        return shares([(f"{u} - {v}", count) for u, v, count in answer])

    def own_value(self, answer: Any) -> Any:
        return [(self.oracle.node(u), self.oracle.node(v), count) for u, v, count in answer]

    def picture(self, answer: Any) -> MarkedGraph:
        edges = {(u, v): count for u, v, count in answer or ()}
        return replace(super().picture(answer), edges=edges, shows="flow")

    def measured(self, answer: Any, details: Json, rounds: History) -> Picture | None:
        if not answer:
            return super().measured(answer, details, rounds)
        return SampledFlow(self.oracle, self.s, self.t, {(u, v): n for u, v, n in answer})

    def _found(self, value: Any) -> str:
        return f"The flow from {self.s} to {self.t} was sampled on {counted(len(value), 'edge')}"

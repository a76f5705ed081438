"""Which edges carry the flow from s to t, what is its resistance, and where can it be cut?

The algorithms are from Jeffery, Kimmel and Piedrafita, "Quantum algorithm for path-edge sampling".
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from qgraph.algorithms.combining import (
    InconclusiveError,
    annotated,
    concluding,
)
from qgraph.algorithms.connect.detection import race
from qgraph.algorithms.connect.subgraph import Edge, Subgraph, edge_of
from qgraph.algorithms.connect.terminals import TerminalProblem
from qgraph.algorithms.flow import device, moments
from qgraph.algorithms.flow.network import Network, thinned
from qgraph.algorithms.pictures import MarkedGraph
from qgraph.algorithms.protocol import Algorithm, Answer, Json, Outcome, Round
from qgraph.errors import InputError, counted
from qgraph.settings import Settings, positive_number, whole_number
from qgraph.theory.witness import Interval

MOST_SAMPLES = 10**7
_INFIDELITY = 0.0025
_ON_DEVICE = (
    "The error bound covers only that s and t are connected, and look-ups confirm each listed "
    "edge. It does not cover the counts. Pairs that do not stand out from the noise were left out, "
    "and hold about {:.0%} of the flow's samples: expect the distribution to be off by that much "
    "in total variation, and by a few percent more."
)


class FlowProblem(TerminalProblem):
    """A question that is answered from the flow state, after probing for its scale."""

    def _worst(self, network: Network, resistance: float = math.inf) -> Interval | None:
        """Return what probing finds on the costliest input, if any circuit is needed."""
        if self._source == self._sink or network.graph.only_direct:
            return None
        least, most = network.program.sizes
        most = max(least, min(most, resistance))
        return max(least, most / 2.5), most

    def _costliest(self, request: Round | None) -> Round | None:
        note = "The algorithm is adaptive: this is its costliest round, on the worst input."
        return request and annotated(request, note)

    def _named(self, edges: Iterable[Edge]) -> list[list[Any]]:
        return [[self.oracle.name(u), self.oracle.name(v)] for u, v in edges]

    def _apart(self) -> str:
        return f"{self.s} is not connected to {self.t}."


class EdgeSampling(FlowProblem):
    """Sample edges between s and t, each with probability flow^2 / resistance (Algorithm 2).

    The answer lists ``[u, v, count]``, the most frequent first, and is ``None`` if s and t are not
    connected. The other arguments are those of ``Connectivity``.
    """

    kind = "edge"

    def __init__(
        self, graph: Any, s: Hashable, t: Hashable, samples: int = 1000, *, parent: Any = None
    ) -> None:
        super().__init__(graph, s, t, parent)
        self.samples = whole_number("samples", samples, 1, MOST_SAMPLES)

    def arguments(self) -> Json:
        return {**super().arguments(), "samples": self.samples}

    def preview(self, settings: Settings) -> Round | None:
        network = Network(self.whole_graph(), settings)
        if (sizes := self._worst(network)) is None:
            return None
        usual = self._costliest(network.witnesses.sampling(sizes, self.samples, _INFIDELITY))
        return usual and device.shortcut(network.graph, self.samples, settings).before(usual)

    @concluding
    def solve(self, settings: Settings) -> Algorithm[Answer]:
        if self._source == self._sink:
            return Answer([], 0.0, notes=("s and t are the same vertex, so nothing flows.",))
        graph = self.whole_graph()

        def usual() -> Algorithm[Answer]:
            network, edges, resistance = Network(graph, settings), Counter[Edge](), math.inf
            if sizes := (yield from network.probe()):
                edges, resistance = yield from network.sample(sizes, self.samples, _INFIDELITY)
            error = 0.0 if graph.only_direct else settings.error
            return Answer(self._drawn(graph, edges, resistance, settings), error)

        def on_device(outcome: Outcome) -> Answer:
            flow = device.decode(graph, outcome)
            drawn = self._drawn(graph, flow.edges, flow.resistance, settings)
            if not flow.edges:
                return Answer(drawn, flow.error, notes=flow.notes, details={"flow_left_out": 0.0})
            left_out = flow.left_out / (1 + flow.resistance * graph.direct)
            notes = (*flow.notes, _ON_DEVICE.format(left_out))
            return Answer(drawn, flow.error, notes=notes, details={"flow_left_out": left_out})

        shortcut = device.shortcut(graph, self.samples, settings)
        return (yield from shortcut.replacing(usual(), on_device))

    def _drawn(
        self, graph: Subgraph, edges: Counter[Edge], resistance: float, settings: Settings
    ) -> list[list[Any]] | None:
        """Keep the wanted number of samples. A direct edge gets its share, R / (1 + R)."""
        random = np.random.default_rng(settings.seed)
        direct = int(random.binomial(self.samples, 1 - 1 / (1 + resistance))) if graph.direct else 0
        kept = thinned(edges, self.samples - direct, random) if edges else Counter[Edge]()
        kept += Counter({edge_of(graph.source, graph.sink): direct})
        order = sorted(kept, key=lambda edge: (-kept[edge], edge))
        return [
            [*names, kept[e]] for names, e in zip(self._named(order), order, strict=True)
        ] or None

    def picture(self, answer: Any) -> MarkedGraph:
        return replace(super().picture(answer), edges={(u, v): n for u, v, n in answer or ()})

    def sentence(self, value: Any) -> str:
        if value is None:
            return self._apart()
        return f"The flow from {self.s} to {self.t} was sampled on {counted(len(value), 'edge')}."


class Resistance(FlowProblem):
    """Estimate the effective resistance between s and t, with unit edges (Lemma 9).

    ``precision`` is the relative error. The answer is ``None`` if s and t are not connected.
    """

    kind = "resistance"

    def __init__(
        self, graph: Any, s: Hashable, t: Hashable, precision: float = 0.05, *, parent: Any = None
    ) -> None:
        super().__init__(graph, s, t, parent)
        self.precision = positive_number("precision", precision)
        if not 1e-6 <= self.precision < 1:
            raise InputError(
                f"precision is a relative error, at least 1e-06 and below 1, not {precision}."
            )

    def arguments(self) -> Json:
        return {**super().arguments(), "precision": self.precision}

    def preview(self, settings: Settings) -> Round | None:
        network = Network(self.whole_graph(), settings)
        if (sizes := self._worst(network)) is None:
            return None
        estimating = next(network.witnesses.size(sizes, self.precision), None)
        usual = self._costliest(estimating or next(network.probe()))
        return usual and moments.shortcut(network.graph, self.precision, settings).before(usual)

    @concluding
    def solve(self, settings: Settings) -> Algorithm[Answer]:
        if self._source == self._sink:
            return Answer(0.0, 0.0, notes=("s and t are the same vertex; no circuit was needed.",))
        network = Network(self.whole_graph(), settings)

        def usual() -> Algorithm[Answer]:
            conductance = float(network.graph.direct)
            if sizes := (yield from network.probe()):
                conductance += 1 / (yield from network.witnesses.size(sizes, self.precision))
            error = 0.0 if network.graph.only_direct else settings.error
            return Answer(1 / conductance if conductance else None, error)

        shortcut = moments.shortcut(network.graph, self.precision, settings)
        on_device = partial(moments.decode, precision=self.precision)
        return (yield from shortcut.replacing(usual(), on_device))

    def sentence(self, value: Any) -> str:
        if value is None:
            return self._apart()
        digits = max(3, 1 - math.floor(math.log10(self.precision)))
        return (
            f"The resistance between {self.s} and {self.t} is {value:.{digits}g}, "
            f"within {100 * self.precision:g}%."
        )


class Cut(FlowProblem):
    """Find edges whose removal separates s from t (Theorem 21).

    The promise is a resistance of at most ``max_resistance``, and a cut in which every edge carries
    at least ``min_flow`` of a unit flow. The answer holds that cut, and perhaps more edges. One
    more circuit confirms that it separates s from t, even if the promise is broken.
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
    ) -> None:
        super().__init__(graph, s, t, parent)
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

    def _needs(self, sizes: Interval, settings: Settings) -> tuple[float, int, float]:
        """Return a cut edge's least share, and the samples and infidelity that show 3/4 of it."""
        share = min(1.0, self.min_flow**2 / min(self.max_resistance, sizes[1]))
        return share, math.ceil(24 * math.log(1 / (share * settings.error)) / share), 0.018 * share

    def preview(self, settings: Settings) -> Round | None:
        network = Network(self.whole_graph(), settings)
        if (sizes := self._worst(network, self.max_resistance)) is None:
            return None
        usual = self._costliest(
            network.witnesses.sampling(sizes, *self._needs(sizes, settings)[1:])
        )
        return usual and device.shortcut(network.graph, 0, settings).before(usual)

    @concluding
    def solve(self, settings: Settings) -> Algorithm[Answer]:
        graph = self.whole_graph()
        network, cut = Network(graph, settings), {edge_of(graph.source, graph.sink)}
        cut = cut if graph.direct else set()

        def carrying(edges: Counter[Edge], sizes: Interval) -> set[Edge]:
            least = self._needs(sizes, settings)[0] / 2 * edges.total()
            return {edge for edge, seen in edges.items() if seen >= least}

        def usual() -> Algorithm[tuple[set[Edge] | None, tuple[str, ...]]]:
            if (sizes := (yield from network.probe())) is None:
                return None, ()
            edges, _ = yield from network.sample(sizes, *self._needs(sizes, settings)[1:])
            return carrying(edges, sizes), ()

        def on_device(outcome: Outcome) -> tuple[set[Edge] | None, tuple[str, ...]]:
            flow = device.decode(graph, outcome)
            return carrying(flow.edges, network.program.sizes) if flow.edges else None, flow.notes

        heavy, notes = yield from device.shortcut(graph, 0, settings).replacing(usual(), on_device)
        if heavy is None:
            error = 0.0 if graph.only_direct else settings.error
            return Answer(self._named(cut) or None, error, notes=notes)
        cut |= heavy
        rest = [replace(graph, removed_edges=frozenset(cut))]
        strict = settings.sharing_error(2)  # the probe has the other half
        if not heavy or (yield from race(rest, strict, "verify", 99)).winner is not None:
            raise InconclusiveError(
                f"Without the {counted(len(cut), 'edge')} of this much flow, {self.s} and {self.t} "
                "are still connected. Lower --min-flow, or raise --max-resistance."
            )
        return Answer(self._named(sorted(cut)), settings.error, notes=notes)

    def picture(self, answer: Any) -> MarkedGraph:
        return replace(super().picture(answer), edges=dict.fromkeys(map(tuple, answer or ()), 1))

    def sentence(self, value: Any) -> str:
        if value is None:
            return self._apart()
        return f"Removing {counted(len(value), 'edge')} separates {self.s} from {self.t}."

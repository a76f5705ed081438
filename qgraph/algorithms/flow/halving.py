"""Finding the only path from its middle: Algorithm 3 of Jeffery, Kimmel and Piedrafita, "Quantum
algorithm for path-edge sampling" (arXiv:2303.03319).
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from qgraph.algorithms.connect.detection import race, race_prices
from qgraph.algorithms.connect.subgraph import Subgraph
from qgraph.algorithms.flow.network import ElectricalNetwork
from qgraph.protocol.rounds import Algorithm, Pricing
from qgraph.protocol.subroutines import InconclusiveError
from qgraph.settings import Settings
from qgraph.theory.span.witness_scale import Interval

SAMPLES, INFIDELITY = 16, 0.05
_SHORT = 4  # any edge of a path this short is near enough to its middle
_DISTANCE_PRECISION = 0.2
BROKEN_PROMISE = "No path was confirmed. If there are several, leave out --unique."


def halving(
    graph: Subgraph, settings: Settings, calls: Iterator[int] | None = None
) -> Algorithm[list[int] | None]:
    """Algorithm 3: sample an edge near the middle, orient it, and find the paths to its ends."""
    if graph.source == graph.sink:
        return [graph.source]
    if graph.direct:
        return [graph.source, graph.sink]
    calls = calls or iter(range(2 * graph.oracle.vertices))
    if (call := next(calls, None)) is None:
        raise InconclusiveError(BROKEN_PROMISE)
    network = ElectricalNetwork(graph, settings)
    if (sizes := (yield from network.probe())) is None:
        return None
    length = sizes[1]
    if length > _SHORT:
        length = yield from network.witnesses.size(sizes, _DISTANCE_PRECISION)
    edges, _ = yield from network.sample(sizes, SAMPLES, INFIDELITY)
    random, best = np.random.default_rng([settings.seed or 0, call]), None
    for edge in sorted(edges, key=lambda edge: random.exponential() / edges[edge]):
        rest = replace(graph, removed_edges=graph.removed_edges | {edge})
        ends = sorted(edge, key=lambda end: (end != graph.source, end == graph.sink))
        near = yield from race([replace(rest, sink=end) for end in ends], settings, "orient")
        if near.winner is None:
            continue
        before = replace(rest, sink=ends[near.winner])
        after = replace(rest, source=ends[1 - near.winner])
        if (yield from race([after], settings, "orient")).winner is None:
            continue
        offset = 0.0
        if length > _SHORT:
            offset = abs((yield from _distance(before, settings)) + 0.5 - length / 2)
        if best is None or offset < best[0]:
            best = offset, before, after
        if offset <= length / 4 + 0.5:
            break
    if best is None:
        raise InconclusiveError(BROKEN_PROMISE)
    first = yield from halving(best[1], settings, calls)
    second = yield from halving(best[2], settings, calls)
    if first is None or second is None:
        raise InconclusiveError(BROKEN_PROMISE)
    return first + second


def _distance(graph: Subgraph, settings: Settings) -> Algorithm[float]:
    """Estimate the length of the only path, which is its resistance."""
    if graph.source == graph.sink or graph.direct:
        return float(graph.source != graph.sink)
    network = ElectricalNetwork(graph, settings)
    if (sizes := (yield from network.probe())) is None:
        return math.inf
    return (yield from network.witnesses.size(sizes, _DISTANCE_PRECISION))


def worst(graph: Subgraph, settings: Settings, price: Pricing) -> int:
    """Bound the queries and look-ups of :func:`halving`, as if each call tried every edge."""
    network = ElectricalNetwork(graph, settings)

    def estimating(sizes: Interval) -> int:
        return network.witnesses.worst_size(price, sizes, _DISTANCE_PRECISION)

    distance = network.worst(price, estimating) + 3
    races = (race_prices(graph, entrants, settings, price) for entrants in (1, 2))
    candidate = distance + sum(map(sum, races))

    def call(sizes: Interval) -> int:
        shots = settings.shots or network.witnesses.most_shots(sizes, SAMPLES, INFIDELITY)
        tried = min(max(shots, SAMPLES), graph.oracle.entries) * candidate
        return estimating(sizes) + network.worst_sample(price, sizes, SAMPLES, INFIDELITY) + tried

    return graph.longest_path * (network.worst(price, call) + 2)

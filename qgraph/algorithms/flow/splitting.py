"""Finding the only path in few queries, by splitting it at any of its edges.

This is Algorithm 3 of Jeffery, Kimmel and Piedrafita, "Quantum algorithm for path-edge sampling"
(arXiv:2303.03319), with no search for the middle. As in quicksort, a random edge is near enough to
it often enough.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

from qgraph.algorithms.connect.detection import connected, connected_price
from qgraph.algorithms.connect.subgraph import Subgraph
from qgraph.algorithms.flow.halving import BROKEN_PROMISE
from qgraph.algorithms.flow.network import ElectricalNetwork
from qgraph.protocol.rounds import Algorithm, Pricing
from qgraph.protocol.subroutines import InconclusiveError, conclusive
from qgraph.settings import Settings
from qgraph.span.witness.min_queries import MinQueryWitnesses
from qgraph.theory import statistics
from qgraph.theory.span.connectivity import Promise
from qgraph.theory.span.witness_scale import Interval

SHORTEST = 120
"""If no path can have this many edges, going a vertex at a time takes fewer queries at worst."""
INFIDELITY = 0.01
_ATTEMPTS = 12
# The chance that a sample lies in the middle half of the path, however its error is spread.
_CENTRAL = (math.sqrt(0.5 * (1 - INFIDELITY)) - math.sqrt(0.5 * INFIDELITY)) ** 2


def splitting(graph: Subgraph, settings: Settings) -> Algorithm[list[int] | None]:
    """Return the path, or ``None`` if there is none."""
    path, waiting = list[int](), [graph]
    while waiting:
        part = waiting.pop()
        if part.source == part.sink or part.direct:
            path += dict.fromkeys((part.source, part.sink))
        elif (sizes := (yield from ElectricalNetwork(part, settings).probe())) is not None:
            waiting += reversed((yield from _split(part, sizes, settings)))
        elif part is graph:
            return None
        else:
            raise InconclusiveError(BROKEN_PROMISE)
    return path


def _promise(sizes: Interval) -> Promise:
    """The only path is as long as its resistance."""
    return Promise(max(2, math.floor(sizes[1] + 1e-9)), math.inf)


def _split(graph: Subgraph, sizes: Interval, settings: Settings) -> Algorithm[list[Subgraph]]:
    """Sample an edge until one parts the terminals. Return the parts before it and after it."""

    def joined(part: Subgraph) -> Algorithm[bool]:
        answer = conclusive((yield from connected(part, _promise(sizes), settings, "orient")))
        return bool(answer.value)

    for _ in range(_ATTEMPTS):
        edges, _ = yield from ElectricalNetwork(graph, settings).sample(sizes, 1, INFIDELITY)
        near, far = sorted(edge := min(edges), key=lambda v: (v != graph.source, v == graph.sink))
        rest = replace(graph, removed_edges=graph.removed_edges | {edge})
        if not (yield from joined(rest)):
            if far != graph.sink and not (yield from joined(replace(rest, sink=near))):
                near, far = far, near
            return [replace(rest, sink=near), replace(rest, source=far)]
    raise InconclusiveError(BROKEN_PROMISE)


def worst(graph: Subgraph, settings: Settings, price: Pricing) -> int:
    """Bound the queries and look-ups of :func:`splitting`.

    Of the parts with more than m edges, under 3 L / m are split in their middle half: such a split
    either ends them, or takes off m / 3 edges or more. That bounds the attempts on those parts.
    """
    witnesses, longest = ElectricalNetwork(graph, settings).witnesses, graph.longest_path
    assert isinstance(witnesses, MinQueryWitnesses)

    def attempt(times: int, sizes: Interval) -> int:
        tests = 2 * connected_price(graph, _promise(sizes), settings, price)
        return witnesses.mean_of_samples(price, sizes, INFIDELITY, times) + tests

    total, before, most = 3 * longest, 0, float(longest)
    while most > 1:
        central = min(longest, math.floor(3 * longest / (most / 4)) - 2)
        attempts = statistics.trials_for(central, _CENTRAL, settings.error)
        if more := attempts - before:
            total += more * (witnesses.worst_if_found(price, partial(attempt, more), most) + 5)
        before, most = attempts, most / 4
    return total

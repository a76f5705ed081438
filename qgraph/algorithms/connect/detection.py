"""st-connectivity in a subgraph, as a subroutine."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from qgraph.algorithms.connect.subgraph import Subgraph
from qgraph.protocol.rounds import Algorithm, Answer, Pricing
from qgraph.protocol.subroutines import conclusive
from qgraph.settings import Settings
from qgraph.span.engine import decide
from qgraph.theory.span.connectivity import Promise

SAME_VERTEX = "s and t are the same vertex; no circuit was needed."
_GROWTH = 4  # of the resistance from one level to the next, which doubles the queries


def connected(
    graph: Subgraph,
    promise: Promise,
    settings: Settings,
    stage: str = "decide",
    guessed: bool = False,
) -> Algorithm[Answer]:
    """Decide whether the terminals are connected, in one round at most."""
    if graph.source == graph.sink:
        return Answer(True, 0.0, notes=(SAME_VERTEX,))
    if graph.direct:
        return Answer(True, 0.0, notes=("One look-up found the edge; no circuit was needed.",))
    if graph.only_direct or (promise.max_length == 1 and graph.sees_pairs):
        return Answer(False, 0.0, notes=("Only a direct edge could join them, and there is none.",))
    return (yield from decide(graph.program(promise), settings, stage, guessed=guessed))


@dataclass(frozen=True)
class Race:
    """Which graph was found connected, if any; at which level; and the chance of a mistake."""

    winner: int | None
    level: int
    error: float


def race(
    graphs: Sequence[Subgraph],
    settings: Settings,
    stage: str,
    level: int = 0,
    promise: Promise | None = None,
) -> Algorithm[Race]:
    """Test the graphs in turn, under ever weaker promises, until one is connected.

    This is Lemma 8 of Jeffery, Kimmel and Piedrafita, "Quantum algorithm for path-edge sampling":
    O(n sqrt(R)) queries without knowing R. It is sound because no promise makes a test accept.
    """
    promises, error = _levels(graphs, level, promise), 0.0
    each, last = settings.sharing_error(len(promises) * len(graphs)), max(promises)
    for level, guess in promises.items():
        for index, graph in enumerate(graphs):
            answer = conclusive(
                (yield from connected(graph, guess, each, stage, guessed=level < last))
            )
            # Where a race stops is itself random, so its bound covers the levels that it never ran.
            error = settings.error if answer.error_bound else error
            if answer.value:
                return Race(index, level, error)
    return Race(None, last, error)


def _levels(graphs: Sequence[Subgraph], first: int, promise: Promise | None) -> dict[int, Promise]:
    promise = promise or Promise(max(graphs[0].oracle.vertices - 1, 1), math.inf)
    largest = min(promise.max_length, promise.max_resistance, max(g.longest_path for g in graphs))
    last = max(0, math.ceil(math.log(max(largest, 1), _GROWTH) - 0.25))
    return {
        level: replace(promise, max_resistance=largest if level == last else _GROWTH**level)
        for level in range(min(first, last), last + 1)
    }


def connected_price(graph: Subgraph, promise: Promise, settings: Settings, price: Pricing) -> int:
    """Return the queries of :func:`connected`."""
    return price(next(connected(graph, promise, settings), None))


def race_prices(
    graph: Subgraph,
    entrants: int,
    settings: Settings,
    price: Pricing,
    level: int = 0,
    promise: Promise | None = None,
) -> list[int]:
    """Return the queries of each level of a race between so many graphs like this one."""
    promises = _levels([graph], level, promise).values()
    each = settings.sharing_error(len(promises) * entrants)
    return [entrants * connected_price(graph, guess, each, price) for guess in promises]

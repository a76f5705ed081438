"""Colourings for colour coding (Alon, Yuster and Zwick, "Color-coding"). None sees an edge.

A colouring deals the vertices out evenly, so that every class has about n / k of them. The streams
of ``RandomState`` never change, so a stored run goes on with the colourings that it began with.
"""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import networkx as nx
import numpy as np

from qgraph.errors import RefusedError
from qgraph.theory import statistics

MOST_COLOURINGS = 100_000
_MOST_EMBEDDINGS = 100_000
_CANDIDATES = 8

Colouring = dict[int, list[int]]
"""The vertices of each colour."""
C = TypeVar("C")


@dataclass(frozen=True)
class ColouringFamily(Generic[C]):
    """Colourings by their number.

    Attributes:
        needed: how many must accept. It is 1 unless a few may accept falsely.
        error: the chance that too few colour a given copy correctly, or too many accept falsely.
    """

    count: int
    colouring: Callable[[int], C]
    needed: int
    error: float


def symmetries(pattern: Any) -> int:
    """Count the automorphisms of a forest or a triangle, leaving isolated vertices in place."""
    core = pattern.subgraph(vertex for vertex in pattern if pattern.degree[vertex])
    if not nx.is_forest(core):
        return 6

    def joined(parts: list[tuple[str, int]]) -> tuple[str, int]:
        alike = (math.factorial(n) for n in Counter(shape for shape, _ in parts).values())
        return f"({''.join(sorted(s for s, _ in parts))})", math.prod(
            [*alike, *(n for _, n in parts)]
        )

    def rooted(vertex: int, above: list[int]) -> tuple[str, int]:
        return joined([rooted(child, [vertex]) for child in core[vertex] if child not in above])

    centres = (nx.center(core.subgraph(part)) for part in nx.connected_components(core))
    return joined([joined([rooted(vertex, ends) for vertex in ends]) for ends in centres])[1]


def dealt(colours: list[int], order: list[int]) -> Colouring:
    return {colour: sorted(order[i :: len(colours)]) for i, colour in enumerate(colours)}


def _choices(colours: int, vertices: int) -> int:
    """Count the ways to take one vertex of each class."""
    return math.prod(len(range(i, vertices, colours)) for i in range(colours))


def right_chance(pattern: Any, vertices: int) -> float:
    """Return the chance that dealing the vertices out colours a given copy correctly."""
    ways = symmetries(pattern) * _choices(len(pattern), vertices)
    return ways / math.perm(vertices, len(pattern))


def family(
    pattern: Any, vertices: int, error: float, exceptions: float, seed: int
) -> ColouringFamily[Colouring]:
    """Return enough colourings for the error; a share ``exceptions`` of them may accept falsely."""
    colours, k = sorted(pattern), len(pattern)
    ways = math.perm(vertices, k) // symmetries(pattern) // _choices(k, vertices) + 1
    chance = right_chance(pattern, vertices)

    def drawn(index: int) -> Colouring:
        random = np.random.RandomState([seed % 2**32, index])
        return dealt(colours, random.permutation(vertices).tolist())

    if exceptions:

        def test(count: int) -> Any:
            return statistics.binomial_test(count, np.array([exceptions]), np.array([chance]))

        count = statistics.least(lambda count: test(count)[1][0] <= error)
        assert count is not None  # a triangle is coloured correctly at least 2 / 9 of the time
        return ColouringFamily(count, drawn, int(test(count)[0][0]), float(test(count)[1][0]))
    if ways < MOST_COLOURINGS:
        count = 1 if chance == 1 else math.ceil(math.log(error) / math.log1p(-chance))
    else:  # the chance may underflow, so the refusal's figure is estimated in integers
        count = ways * math.ceil(-100 * math.log(error)) // 100
    if math.perm(vertices, k) <= _MOST_EMBEDDINGS:
        covering = _covering(pattern, vertices, np.random.RandomState(seed % 2**32))
        if len(covering) <= count:
            return ColouringFamily(len(covering), covering.__getitem__, 1, 0.0)
    return ColouringFamily(enough(count), drawn, 1, (1 - chance) ** count)


def enough(count: int) -> int:
    """Return a number of colourings, unless it is too many to run."""
    if count > MOST_COLOURINGS:
        number = f"{count:,}" if count < 10**15 else f"about 10^{round(math.log10(count))}"
        raise RefusedError(
            f"This pattern needs {number} colourings, and qgraph runs at most "
            f"{MOST_COLOURINGS:,}. Try a smaller pattern, or a larger --error."
        )
    return count


def _covering(pattern: Any, vertices: int, random: np.random.RandomState) -> list[Colouring]:
    """Choose colourings greedily, until every possible copy is coloured correctly by one."""
    colours, k = sorted(pattern), len(pattern)
    edges = [(colours.index(u), colours.index(v)) for u, v in pattern.edges]

    def copy(places: tuple[int, ...]) -> int:
        """Name a copy by its edges and its vertices."""
        pairs = (sorted((places[u], places[v])) for u, v in edges)
        return sum(1 << (u * vertices + v) for u, v in [*pairs, *zip(places, places, strict=True)])

    copies = {places: copy(places) for places in itertools.permutations(range(vertices), k)}
    left, chosen = set(copies.values()), []
    for places, name in copies.items():
        if name in left:
            others = [vertex for vertex in range(vertices) if vertex not in places]
            orders = ([*places, *random.permutation(others).tolist()] for _ in range(_CANDIDATES))
            rivals = [dealt(colours, order) for order in orders]
            gains = [left & {copies[p] for p in itertools.product(*c.values())} for c in rivals]
            best = max(range(_CANDIDATES), key=lambda index: len(gains[index]))
            chosen.append(rivals[best])
            left -= gains[best]
    return [chosen[index] for index in random.permutation(len(chosen))]

"""Graphs for st-connectivity, up to relabelling: the inputs of a classical algorithm's game.

The last two vertices are s and t, and no edge joins them.
"""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np
from numpy.typing import NDArray

from qgraph.errors import RefusedError
from qgraph.rivals.games import TOO_MANY, Knowledge, Orbits
from qgraph.theory.arrays import Floats
from qgraph.theory.small.enumeration import all_graphs, distances

LARGEST_EXACT = 6
_MOST_PLACEMENTS = 200_000_000
_S, _T = -2, -1


class GraphOrbits(Orbits):
    """Those that keep the promise: all of them up to ``LARGEST_EXACT`` vertices, else hard ones."""

    def __init__(self, vertices: int, max_length: int) -> None:
        graphs = all_graphs(vertices) if vertices <= LARGEST_EXACT else _barely(vertices)
        lengths = distances(graphs)
        kept = np.isinf(lengths) | (lengths <= max_length)
        self.graphs, self.answers = graphs[kept], np.isfinite(lengths[kept])
        self._inner, self._spread = vertices - 2, cache(self._outcomes)

    def look_ups(self, known: Knowledge) -> Iterable[tuple[Knowledge, Knowledge]]:
        seen = len({vertex for *pair, _ in known for vertex in pair if vertex >= 0})
        asked = {(u, v) for u, v, _ in known} | {(_S, _T)}
        for u, v in itertools.combinations(range(_S, min(seen + 2, self._inner)), 2):
            if (u, v) not in asked and (v <= seen or u == seen):  # new vertices come in order
                zero, one = (_relabelled([*known, (u, v, bit)]) for bit in (0, 1))
                yield zero, one

    def chances(self, known: Knowledge) -> Floats:
        known = _relabelled(known, by_bits=False)
        outcome = sum(bit << place for place, (_, _, bit) in enumerate(known))
        return np.asarray(self._spread(tuple((u, v) for u, v, _ in known))[:, outcome])

    def _outcomes(self, pairs: tuple[tuple[int, int], ...]) -> Floats:
        """Return each orbit's distribution of the bits at these pairs, over all relabellings."""
        seen = max(map(max, pairs)) + 1
        if math.perm(self._inner, seen) * len(self.graphs) > _MOST_PLACEMENTS:
            raise RefusedError(TOO_MANY)
        places, size = _placements(self._inner, seen), self._inner + 2
        entries = [places[:, u].astype(int) * size + places[:, v] for u, v in pairs]
        counts = [
            np.bincount(
                sum(flat[at] << k for k, at in enumerate(entries)), minlength=2 ** len(pairs)
            )
            for flat in self.graphs.reshape(len(self.graphs), -1).astype(np.uint16)
        ]
        return np.asarray(np.array(counts) / len(places))

    def drawn(self, orbit: int, source: random.Random) -> NDArray[np.bool_]:
        order = source.sample(range(self._inner), self._inner) + source.sample([_S, _T], 2)
        return np.asarray(self.graphs[orbit][np.ix_(order, order)])


@cache
def _placements(inner: int, seen: int) -> NDArray[np.int8]:
    """Return every way to place so many inner vertices, and then s and t."""
    ends = (inner, inner + 1), (inner + 1, inner)
    ways = itertools.product(itertools.permutations(range(inner), seen), ends)
    return np.array([(*chosen, *terminals) for chosen, terminals in ways], dtype=np.int8)


def _relabelled(known: Iterable[tuple[int, ...]], *, by_bits: bool = True) -> Knowledge:
    """Number the inner vertices by their surroundings. A tie only leaves a state in two forms."""
    around: dict[int, list[tuple[int, int]]] = {}
    for u, v, bit in (known := list(known)):
        around.setdefault(u, []).append((v, bit * by_bits))
        around.setdefault(v, []).append((u, bit * by_bits))
    forms = []
    for s, t in ((_S, _T), (_T, _S)):
        colours = dict.fromkeys(around, 0) | {s: 1, t: 2}
        for _ in range(3):
            colours = {
                u: hash((colours[u], *sorted((colours[v], bit) for v, bit in near)))
                for u, near in around.items()
            }
        inner = sorted((vertex for vertex in around if vertex >= 0), key=colours.__getitem__)
        label = {vertex: number for number, vertex in enumerate(inner)} | {s: _S, t: _T}
        forms.append(tuple(sorted((*sorted((label[u], label[v])), bit) for u, v, bit in known)))
    return min(forms, key=lambda form: form if by_bits else [pair for *pair, _ in form])


def _barely(vertices: int) -> NDArray[np.bool_]:
    """Return graphs of two parts that hold s and t, and each with one more edge between them."""
    inner, graphs = vertices - 2, {}
    for size in range(inner // 2 + 1):
        sides = (
            _sides([*part], end, vertices)
            for part, end in ((range(size), _S), (range(size, inner), _T))
        )
        for (left, starts), (right, ends) in itertools.product(*sides):
            graphs[(left | right).tobytes()] = left | right
            for u, v in {*itertools.product(starts, ends)} - {(_S, _T)}:
                (joined := left | right)[[u, v], [v, u]] = True
                graphs[joined.tobytes()] = joined
    return np.array([graphs[key] for key in sorted(graphs)])


def _sides(
    others: list[int], terminal: int, vertices: int
) -> Iterator[tuple[NDArray[np.bool_], list[int]]]:
    """Yield graphs on a terminal and some others, each with a few vertices that are not alike.

    The others form no edge, a star or a clique, and the terminal sees none, one or all of them.
    """
    spokes, clique = [(terminal, u) for u in others], list(itertools.combinations(others, 2))
    star = clique[: len(others) - 1]
    forms = [(spokes, 1), (spokes + clique, 1), (clique, 1), (spokes[:1] + clique, 2)]
    for edges, unlike in [*forms, (spokes[:1] + star, 2), (spokes[1:2] + star, 3)]:
        graph = np.zeros((vertices, vertices), dtype=bool)
        for u, v in edges:
            graph[u, v] = graph[v, u] = True
        yield graph, [terminal, *others[:unlike]]

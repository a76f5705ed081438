"""Classical rivals for questions about an adjacency matrix.

Each bound is a block sensitivity: a graph, and disjoint sets of pairs that each change the answer.
"""

from __future__ import annotations

import math
import random
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from qgraph.rivals.comparison import Comparison

if TYPE_CHECKING:  # it imports NetworkX, which most runs do without
    from qgraph.theory.graphs.patterns import Pattern

Pair = tuple[int, int]


@dataclass(frozen=True)
class Terminals:
    """Two of so many vertices. A ``parent`` holds the only pairs that can be edges."""

    vertices: int
    source: int
    sink: int
    parent: Collection[Pair] | None = None
    directed: bool = False

    @property
    def entries(self) -> int:
        pairs = math.comb(self.vertices, 2) * (1 + self.directed)
        return pairs if self.parent is None else len(self.parent)

    def connectivity(
        self, error: float, length: float = math.inf, resistance: float = math.inf
    ) -> Comparison:
        """Serve any question whose answer tells whether they are connected, under these promises.

        Two stars serve as well as two cliques, so it holds under the promise of a single path too.
        """
        vertices, entries = self.vertices, self.entries
        if self.source == self.sink:
            return Comparison.method(entries, 0, "seeing that s and t are the same")
        if self.parent is not None:
            pivots = self._pivots_in_parent(min(length, resistance))
            why = f"in some subgraph of the parent, any one of {pivots:,} pairs decides"
            return Comparison.bound(entries, pivots, error, why)
        if length >= min(3, vertices - 1):
            edges = fewest_joining(vertices, resistance)
            joining = "any one pair" if edges == 1 else f"any {edges:,} disjoint pairs"
            why = f"if s and t lie in two cliques, {joining} between those could connect them"
            return Comparison.bound(entries, vertices // 2 // edges * -(-vertices // 2), error, why)
        if resistance < length:  # many edges at both ends, which sampling might find sooner
            return Comparison.unknown(entries)
        mean = 1 + (length - 1) * 1.5 * (vertices - 2)
        return Comparison.method(entries, mean, "trying each path this short", skipped=2 * error)

    def cut(self, error: float, resistance: float, flow: float) -> Comparison:
        """The promise is of a connection, so a search may stop at the bridge between two cliques.

        No other edge carries more than 2 / k of the flow, for cliques of k vertices. The bound
        is not for any set that separates: the edges at s are one, and take n - 1 look-ups.
        """
        half = self.vertices // 2
        hidden = fewest_joining(self.vertices, resistance) == 1 and flow > 2 / half
        if self.parent is not None or not hidden:
            return Comparison.unknown(self.entries)
        why = (
            "the answer must hold the promised cut, and if that is one edge between two cliques, "
            "finding it takes half of the pairs between those"
        )
        return Comparison.bound(self.entries, (half * (self.vertices - half) - 1) // 2, error, why)

    def _pivots_in_parent(self, longest: float) -> int:
        """Count the edges of a shortest path, or those between two trees that grow in turn."""
        neighbours = defaultdict[int, list[int]](list)
        for u, v in self.parent or ():
            neighbours[u].append(v)
            neighbours[v].append(u)
        (whole,) = _grown(neighbours, self.source)
        near, far = _grown(neighbours, self.source, self.sink)
        between = (near[u] + 1 + far[v] for u in near for v in neighbours[u] if v in far)
        distance = whole.get(self.sink, 0)
        return max(distance * (distance <= longest), sum(each <= longest for each in between))


def _grown(neighbours: defaultdict[int, list[int]], *roots: int) -> list[dict[int, int]]:
    """Grow disjoint trees breadth first, a vertex each in turn. Return their vertices' depths."""
    trees = [{root: 0} for root in roots]

    def growing(tree: dict[int, int]) -> Iterator[bool]:
        for u in (queue := list(tree)):
            for v in neighbours[u]:
                if not any(v in each for each in trees):
                    tree[v] = tree[u] + 1
                    queue.append(v)
                    yield True

    active = list(map(growing, trees))
    while active:
        active = [each for each in active if next(each, False)]
    return trees


def fewest_joining(vertices: int, resistance: float) -> int:
    """Return how many disjoint edges between two cliques give at most this resistance."""
    within = 1 / max(vertices // 2, 1) + 1 / -(-vertices // 2)
    if resistance <= within:
        return vertices
    return max(1, math.ceil((1 + within) / (resistance - within)))


def joined_within_two(
    terminals: Terminals, has_edge: Callable[[int, int], bool], draw: random.Random
) -> bool:
    """Try each path of up to two edges, from an end that is drawn at random."""
    ends = [terminals.source, terminals.sink]
    others = (vertex for vertex in range(terminals.vertices) if vertex not in ends)
    return has_edge(*ends) or any(
        all(has_edge(end, vertex) for end in draw.sample(ends, 2)) for vertex in others
    )


def subgraph(vertices: int, pattern: Pattern, error: float) -> Comparison:
    """Bound the search for a clique or a forest, by a graph that one more edge would complete.

    For a triangle or a forest that graph does not even have the pattern as a minor, so the bound
    holds for ``detect`` too, which need not tell a minor from a subgraph.
    """
    import networkx as nx

    entries, size, graph = math.comb(vertices, 2), pattern.size, pattern.to_networkx()
    if size > vertices:
        return Comparison.method(entries, 0, "seeing that the graph is too small")
    if len(pattern.edges) == math.comb(size, 2):
        pivots = math.comb(vertices - size + 2, 2)
    elif nx.is_forest(graph):  # copies of its largest tree less a leaf, which an edge between adds
        largest = max(map(len, nx.connected_components(graph)))
        pivots = math.comb((vertices - size + largest) // (largest - 1), 2) * (2 * largest - 3)
    else:
        return Comparison.unknown(entries)
    why = f"in some graph without the pattern, any one of {pivots:,} pairs would complete it"
    return Comparison.bound(entries, pivots, error, why)


def connected(vertices: int, error: float) -> Comparison:
    why = "if the graph is two cliques, any one pair between those could connect it"
    return Comparison.bound(math.comb(vertices, 2), vertices**2 // 4, error, why)


def beyond_a_star(vertices: int, error: float) -> Comparison:
    """Serve any property that a star has, and no graph with a triangle."""
    why = "in a star, any one pair of leaves could close a triangle"
    return Comparison.bound(math.comb(vertices, 2), math.comb(vertices - 1, 2), error, why)

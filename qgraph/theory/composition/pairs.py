"""Parts on the pairs of a graph's vertices: a single edge, and a vector for every pair.

The vectors are those of Belovs and Reichardt, "Span programs and quantum algorithms for
st-connectivity and claw detection" (arXiv:1203.2603).
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from qgraph.theory.arrays import Floats
from qgraph.theory.graphs.numbering import pair_number
from qgraph.theory.span.parts import Child, Part, full_size, leaves, witness_bounds


@dataclass(frozen=True, eq=False)
class Index:
    """The vertex by which a family's copies differ. ``paired`` indices are never equal."""

    name: str
    values: range
    paired: Index | None = None


Vertex: TypeAlias = int | Index


@dataclass(frozen=True, eq=False)
class Edge(Part):
    """The bit of a pair that depends on an index."""

    vertices: int
    first: Vertex
    second: Vertex
    positive: float = 1.0
    negative: float = 1.0

    @cached_property
    def leaves(self) -> int:
        return 1


@dataclass(frozen=True, eq=False)
class CompleteNetwork(Part):
    """The complete graph: the vector e_u - e_v for each pair, and a unit flow as the target.

    The flow leaves the ``source``. Without a ``sink``, every vertex takes an equal share of it.

    Attributes:
        signless: the vectors are e_u + e_v, and the target is e_source. So it accepts if that
            vertex reaches an odd cycle. Loops sqrt(2) e_u are there too, but never available.
        direct: whether the pair of the two terminals can be available.
        edges: children of one shape, for the pairs in order. By default pairs read their own bits.
    """

    vertices: int
    source: Vertex
    sink: Vertex | None
    positive: float
    negative: float
    signless: bool = False
    direct: bool = True
    edges: tuple[Child, ...] = ()

    @classmethod
    def of(
        cls,
        vertices: int,
        source: Vertex,
        sink: Vertex | None,
        *,
        signless: bool = False,
        direct: bool = True,
        edges: Sequence[Child] = (),
    ) -> CompleteNetwork:
        """The longest flows follow a path, which for an odd cycle ends in a triangle."""
        n = vertices
        if signless:
            bounds = n - 2.25, n**2 + (n - 2.0) ** 2
        elif sink is None:
            bounds = (n - 1) * (2 * n - 1) / (6 * n), n**2 * (n - 1.0)
        else:
            bounds = n - 1.0, float(n**2 // 4)
        each = np.max([witness_bounds(edge) for edge in edges or [1]], axis=0)
        positive, negative = (bounds * each).tolist()
        return cls(n, source, sink, positive, negative, signless, direct, tuple(edges))

    @property
    def paid(self) -> tuple[Child, ...]:
        return self.edges

    @property
    def spreads(self) -> bool:
        return self.sink is None and not self.signless

    @property
    def form(self) -> Hashable:
        """All that its gates depend on, besides the terminals and the edges."""
        return self.vertices, self.signless, self.direct, self.sink is None

    @cached_property
    def leaves(self) -> int:
        count = math.comb(self.vertices + self.signless, 2)
        return count * leaves(self.edges[0]) if self.edges else count

    @cached_property
    def full_size(self) -> float:
        n = self.vertices
        own = 2 if self.sink is not None else 1 - (0.5 if self.signless else 1) / n
        return own / n * (full_size(self.edges[0]) if self.edges else 1)

    def approximate(self, children: Sequence[float]) -> float:
        n = self.vertices
        own = 2 * n**2 if self.signless else n**2 * (n - 1) if self.spreads else n**2 // 4
        return own * max(children, default=1.0)

    @property
    def sign(self) -> int:
        return 1 if self.signless else -1

    @property
    def target(self) -> Floats:
        assert isinstance(self.source, int)
        assert not isinstance(self.sink, Index)
        target = np.full(self.vertices, -1 / self.vertices if self.spreads else 0.0)
        target[self.source] += 1
        if self.sink is not None:
            target[self.sink] = -1
        return target

    @property
    def columns(self) -> Floats:
        """These take n^3 / 2 numbers, so only small graphs are asked for them."""
        unit, (first, second) = np.eye(self.vertices), np.triu_indices(self.vertices, 1)
        columns = unit[:, first] + self.sign * unit[:, second]
        return np.hstack([columns, 2**0.5 * unit]) if self.signless else columns

    @property
    def children(self) -> list[Child | None]:
        """Each column's child, if it can ever be available."""
        n = self.vertices
        children: list[Child | None] = [*(self.edges or range(1, math.comb(n, 2) + 1))]
        if not self.direct:
            assert isinstance(self.source, int)
            assert isinstance(self.sink, int)
            children[pair_number(n, self.source, self.sink) - 1] = None
        return children + [None] * (n * self.signless)

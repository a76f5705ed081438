"""What a search has found so far, and so which pairs it still asks about.

See Dürr, Heiligman, Høyer and Mhalla, "Quantum query complexity of some graph problems"
(arXiv:quant-ph/0401091).
"""

from __future__ import annotations

import itertools
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

from qgraph.oracles.base import GraphOracle

Pair = tuple[int, int]


@dataclass(frozen=True)
class Mask:
    """The pairs that one round searches. It follows from earlier measurements alone.

    With ``tails``, those from one of them to a vertex with the label 0. Without, those of two
    vertices with different labels, in either order.
    """

    vertices: int
    label: Callable[[int], int]
    tails: Sequence[int] | None = None

    @property
    def space(self) -> float:
        """The size of Grover's search space, divided by the items that one edge marks."""
        return self.vertices * (self.vertices / 2 if self.tails is None else len(self.tails))

    def allows(self, u: int, v: int) -> bool:
        return self.label(u) != self.label(v) if self.tails is None else not self.label(v)

    def pairs(self) -> Iterator[Pair]:
        every = range(self.vertices)
        found = itertools.combinations(every, 2)
        pairs = found if self.tails is None else itertools.product(self.tails, every)
        return (pair for pair in pairs if self.allows(*pair))


@dataclass
class Front(ABC):
    """A search that is ``done`` once it has reached its ``goal``, or all that it could."""

    oracle: GraphOracle
    goal: Pair | None = None
    edges: list[Pair] = field(default_factory=list)
    _seen: dict[Pair, bool] = field(default_factory=dict)

    @property
    @abstractmethod
    def mask(self) -> Mask:
        """The present one, which later finds do not change."""

    @property
    @abstractmethod
    def left(self) -> int:
        """The most edges that are still to find."""

    @property
    @abstractmethod
    def done(self) -> bool: ...

    @abstractmethod
    def wants(self, u: int, v: int) -> bool: ...

    @abstractmethod
    def _take(self, u: int, v: int) -> None: ...

    def confirms(self, u: int, v: int) -> bool:
        """Look a measured pair up, once, and keep it if it is an edge that is still wanted."""
        if (u, v) not in self._seen:
            self._seen[u, v] = self.oracle.has_edge(u, v)
        if self._seen[u, v] and self.wants(u, v):
            self.edges.append((u, v))
            self._take(u, v)
        return self._seen[u, v]


def _label(labels: dict[int, int], vertex: int) -> int:
    return labels.get(vertex, vertex)


@dataclass
class Forest(Front):
    """Grows a spanning forest, by any edge between two of its trees."""

    _labels: dict[int, int] = field(default_factory=dict)
    _trees: dict[int, list[int]] = field(default_factory=dict)

    @property
    def mask(self) -> Mask:
        return Mask(self.oracle.vertices, partial(_label, dict(self._labels)))

    @property
    def left(self) -> int:
        return self.oracle.vertices - 1 - len(self.edges)

    @property
    def done(self) -> bool:
        return not self.left or (self.goal is not None and not self.wants(*self.goal))

    def wants(self, u: int, v: int) -> bool:
        return _label(self._labels, u) != _label(self._labels, v)

    def confirms(self, u: int, v: int) -> bool:
        return super().confirms(min(u, v), max(u, v))

    def _take(self, u: int, v: int) -> None:
        roots = (_label(self._labels, end) for end in (u, v))
        small, large = sorted((self._trees.pop(root, [root]) for root in roots), key=len)
        self._labels |= dict.fromkeys(small, large[0])
        self._trees[large[0]] = large + small


@dataclass(kw_only=True)
class Layer(Front):
    """Finds the vertices that are one step from the ``tails``, and were not ``reached`` before."""

    tails: Sequence[int]
    reached: Collection[int]
    _new: set[int] = field(default_factory=set)

    @property
    def mask(self) -> Mask:
        reached = {*self.reached, *self._new} if self._new else self.reached
        return Mask(self.oracle.vertices, reached.__contains__, self.tails)

    @property
    def left(self) -> int:
        return self.oracle.vertices - len(self.reached) - len(self._new)

    @property
    def done(self) -> bool:
        return not self.left or (self.goal is not None and self.goal[1] in self._new)

    def wants(self, u: int, v: int) -> bool:
        return v not in self._new and v not in self.reached

    def _take(self, u: int, v: int) -> None:
        self._new.add(v)

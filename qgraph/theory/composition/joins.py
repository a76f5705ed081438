"""Series and parallel composition: of listed parts, and of a family that is never listed.

Positive witness sizes add up like resistances, and negative ones like capacitances. See
Cornelissen, "Quantum algorithms through graph composition".
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qgraph.theory.arrays import Floats
from qgraph.theory.composition.pairs import CompleteNetwork, Edge, Index, Vertex
from qgraph.theory.graphs.numbering import pair_number
from qgraph.theory.span.arc_networks import ArcNetwork
from qgraph.theory.span.parts import Child, Part, fold, full_size, leaves, witness_bounds
from qgraph.theory.span.tree import Node


@dataclass(frozen=True, eq=False)
class Join(Part):
    """Children in ``series``, which must all accept, or else in parallel, where one will do.

    A conductance divides a child's positive witness size, and multiplies its negative one.
    """

    series: bool
    children: tuple[Child, ...]
    conductances: tuple[float, ...]
    positive: float
    negative: float

    @classmethod
    def of(
        cls, series: bool, children: Sequence[Child], conductances: Sequence[float] = ()
    ) -> Join:
        weights = tuple(conductances or [1.0] * len(children))
        positive, negative = np.array([witness_bounds(child) for child in children]).T
        over, across = (np.sum, np.max) if series else (np.max, np.sum)
        bounds = float(over(positive / weights)), float(across(negative * weights))
        join = cls(series, tuple(children), weights, *bounds)
        _ = join.leaves, join.full_size  # cached here, so that no later call recurses deeply
        return join

    @property
    def paid(self) -> tuple[Child, ...]:
        return self.children

    @cached_property
    def _resistances(self) -> Floats:
        return np.asarray(np.divide([full_size(c) for c in self.children], self.conductances))

    @cached_property
    def full_size(self) -> float:
        return float(self._resistances.sum() if self.series else 1 / np.sum(1 / self._resistances))

    @property
    def amplitudes(self) -> Floats:
        """The normalised shortest witness, on those of the children."""
        shares = self._resistances / self.full_size
        return np.sqrt(shares if self.series else 1 / shares)

    def approximate(self, children: Sequence[float]) -> float:
        return float((np.max if self.series else np.sum)(np.multiply(children, self.conductances)))


@dataclass(frozen=True, eq=False)
class Family(Part):
    """Copies of a child in series or in parallel: one for each value of an index.

    Two ``indices`` run over the ordered pairs of distinct values.
    """

    series: bool
    indices: tuple[Index, ...]
    child: Child
    positive: float
    negative: float

    @classmethod
    def of(cls, series: bool, indices: tuple[Index, ...], child: Child) -> Family:
        count, (positive, negative) = _count(indices), witness_bounds(child)
        bounds = (count * positive, negative) if series else (positive, count * negative)
        return cls(series, indices, child, *bounds)

    @property
    def paid(self) -> tuple[Child, ...]:
        return (self.child,)

    @cached_property
    def leaves(self) -> int:
        return _count(self.indices) * leaves(self.child)

    @cached_property
    def full_size(self) -> float:
        return full_size(self.child) * float(_count(self.indices)) ** (1 if self.series else -1)

    def approximate(self, children: Sequence[float]) -> float:
        """Potentials L+ e_v / tr L+ serve a whole series of spreading flows, at a size up to n."""
        child, (index, *more) = self.child, self.indices
        spreading = isinstance(child, CompleteNetwork) and child.spreads and child.source is index
        if self.series and spreading and not more and index.values == range(child.vertices):  # type: ignore[union-attr]
            return len(index.values)
        return children[0] * (1 if self.series else _count(self.indices))

    @cached_property
    def members(self) -> dict[tuple[int, ...], Child]:
        """The copies by their indices' values. Only small programs are ever listed so."""
        values = itertools.permutations(self.indices[0].values, len(self.indices))
        return {v: filled_in(self.child, dict(zip(self.indices, v, strict=True))) for v in values}


def _count(indices: tuple[Index, ...]) -> int:
    size = len(indices[0].values)
    return size if len(indices) == 1 else size * (size - 1)


def filled_in(
    root: Child, values: Mapping[Index, int], literal: Callable[[int], int] = int
) -> Child:
    """Put numbers in the place of indices, and other literals in the place of the present ones."""

    def vertex(each: Vertex) -> Vertex:
        return values.get(each, each) if isinstance(each, Index) else each

    def filled(part: Part, paid: list[Child]) -> Child:
        match part:
            case Edge():
                u, v = vertex(part.first), vertex(part.second)
                if isinstance(u, int) and isinstance(v, int):
                    return pair_number(part.vertices, u, v)
                return replace(part, first=u, second=v)
            case CompleteNetwork():
                sink = None if part.sink is None else vertex(part.sink)
                return replace(part, source=vertex(part.source), sink=sink, edges=tuple(paid))
            case Family():
                return replace(part, child=paid[0])
        assert isinstance(part, Join | Node | ArcNetwork)
        return with_paid(part, paid)

    return fold(root, literal, filled)


def with_paid(part: Join | Node | ArcNetwork, paid: Sequence[Child]) -> Part:
    """Replace the paid children. A part that they leave as it is keeps its identity and caches."""
    if all(new is old for new, old in zip(paid, part.paid, strict=True)):
        return part
    new = iter(paid)
    return replace(part, children=tuple(child and next(new) for child in part.children))


def joined(series: bool, children: Sequence[Child | bool]) -> Child | bool:
    """Join children at unit conductances, and leave out those that are constant."""
    if any(child is (not series) for child in children):
        return not series
    varying = [child for child in children if not isinstance(child, bool)]
    if len(varying) < 2:
        return varying[0] if varying else series
    join = Join.of(series, varying)
    return _as_family(join) or join


def _as_family(join: Join) -> Family | None:
    """Complete graphs whose one terminal runs through a range need no table of their terminals."""
    graphs = [
        child for child in join.children if isinstance(child, CompleteNetwork) and not child.edges
    ]
    if len(graphs) < len(join.children) or len({graph.form for graph in graphs}) > 1:
        return None
    for varying, fixed in (("sink", "source"), ("source", "sink")):
        ends = [getattr(graph, varying) for graph in graphs]
        numbered = all(isinstance(end, int) for end in ends)
        if numbered and len({getattr(graph, fixed) for graph in graphs}) == 1:
            index = Index("v", range(min(ends), min(ends) + len(ends)))
            if sorted(ends) == list(index.values):
                first = graphs[0]
                child = (
                    replace(first, sink=index)
                    if fixed == "source"
                    else replace(first, source=index)
                )
                positive, negative = np.max([witness_bounds(graph) for graph in graphs], axis=0)
                child = replace(child, positive=positive, negative=negative)
                return Family(join.series, (index,), child, join.positive, join.negative)
    return None

"""What a problem's picture shows. Pictures read a whole input; no answer rests on them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # every problem imports this module, and needs only one of these
    from qgraph.oracles.base import GraphOracle
    from qgraph.oracles.neighbours import NeighbourOracle
    from qgraph.theory.span.gadgets import GadgetGraph


class Picture:
    """A description, which :mod:`qgraph.plots` draws."""


@dataclass(frozen=True)
class MarkedGraph(Picture):
    """The graph with some vertices marked, and some edges as wide as their weights."""

    oracle: GraphOracle
    vertices: Collection[str] = ()
    edges: Mapping[tuple[str, str], float] = field(default_factory=dict)


@dataclass(frozen=True)
class MarkedValues(Picture):
    values: Sequence[int]
    found: Sequence[int]


@dataclass(frozen=True)
class Gadgets(Picture):
    """A span program's graph, with the names and values of its variables."""

    graph: GadgetGraph
    names: Sequence[str]
    bits: Sequence[bool]


@dataclass(frozen=True)
class ColumnsOfTrees(Picture):
    """A walk through glued trees, by column. With ``random_time`` it has no single end."""

    oracle: NeighbourOracle
    entrance: str
    height: int
    random_time: bool

    def columns(self) -> Callable[[str], int | None] | None:
        """Return what gives a name's column, unless a user's circuit hides that."""
        return self.oracle.distances(int(self.entrance, 2))

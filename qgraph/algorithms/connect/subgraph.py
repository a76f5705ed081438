"""Two terminals in the input graph, with some vertices and edges taken out by gates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from qgraph.errors import InputError
from qgraph.gates.reversible.logic import BitPattern, between
from qgraph.oracles.base import GraphOracle, Labelling
from qgraph.oracles.bits import InputBits
from qgraph.oracles.listed import ListedGraph
from qgraph.oracles.weighted import WeightedGraph
from qgraph.span.decoder_specs import Vector
from qgraph.span.program import CompleteGraph, Program, Tree
from qgraph.theory.composition.listing import replace_bounds
from qgraph.theory.composition.networks import Wire, on_arcs
from qgraph.theory.span.arc_networks import ArcNetwork
from qgraph.theory.span.connectivity import Promise
from qgraph.theory.span.matrix import MOST_VECTORS
from qgraph.theory.span.tree import Node

Edge = tuple[int, int]
_NO_WEIGHTS = "The shallow circuits for devices have no weights. Use a noiseless backend."


def edge_of(u: int, v: int) -> Edge:
    return (u, v) if u < v else (v, u)


@dataclass(frozen=True)
class Subgraph:
    """A view of the oracle; vertices are positions.

    Attributes:
        first_steps: if given, the *labels* of the only vertices that the source may be joined to.
        on_arcs: whether a parent's walk has a state for each arc, however few those are.
        known: the look-ups so far, which all views of one run share.
    """

    oracle: GraphOracle
    source: int
    sink: int
    removed_vertices: frozenset[int] = frozenset()
    removed_edges: frozenset[Edge] = frozenset()
    first_steps: Sequence[int] | None = None
    known: dict[Edge, float] = field(default_factory=dict, compare=False)
    on_arcs: bool = False
    sees_pairs: ClassVar[bool] = True
    """Whether one look-up tells if two vertices are adjacent."""

    @property
    def labelling(self) -> Labelling:
        return Labelling(self.oracle.vertices, self.source, self.sink)

    @property
    def longest_path(self) -> int:
        if self.oracle.parent is not None and self.source != self.sink:
            return len({vertex for edge in self.parent_edges.values() for vertex in edge}) - 1
        return self.oracle.vertices - len(self.removed_vertices) - 1

    @property
    def only_direct(self) -> bool:
        """Whether nothing but an edge between them could join the terminals, whatever the input."""
        return self.longest_path < 2

    def allows(self, u: int, v: int) -> bool:
        """Say whether a pair is left, without a look-up."""
        edge, parent = edge_of(u, v), self.oracle.parent
        if u == v or edge[1] >= self.oracle.vertices or (parent is not None and edge not in parent):
            return False
        steps, other = self.first_steps, self.labelling.label(u + v - self.source)
        if steps is not None and self.source in edge and other not in steps:
            return False
        return edge not in self.removed_edges and self.removed_vertices.isdisjoint(edge)

    @property
    def entries(self) -> int:
        """The most look-ups that confirming samples can take."""
        return self.oracle.entries

    def edge(self, vector: Vector) -> Edge:
        """Return the pair of positions that a measured vector stands for."""
        if self.oracle.parent is not None:
            return self._parent_pairs[vector[0]]
        return edge_of(*map(self.labelling.position, vector))

    @cached_property
    def _parent_pairs(self) -> list[Edge]:
        return list(self.oracle.parent or ())

    def confirms(self, vector: Vector) -> bool:
        """Look up whether a measured vector is an edge."""
        return self.has_edge(*self.edge(vector))

    def has_edge(self, u: int, v: int) -> bool:
        return self.conductance(u, v) > 0

    def conductance(self, u: int, v: int) -> float:
        """Look a pair up, once in a run. The heaviest edge that there could be has 1."""
        if not self.allows(u, v):
            return 0.0
        if (edge := edge_of(u, v)) not in self.known:
            self.known[edge] = self.oracle.conductance(u, v)
        return self.known[edge]

    @property
    def direct(self) -> bool:
        return self.has_edge(self.source, self.sink)

    @property
    def direct_conductance(self) -> float:
        return self.conductance(self.source, self.sink)

    @property
    def weighted(self) -> bool:
        return isinstance(self.oracle, WeightedGraph)

    @property
    def no_shallow_form(self) -> str | None:
        """Say why the one-hot circuits cannot serve, whatever the size."""
        return _NO_WEIGHTS if self.weighted else None

    @property
    def largest_resistance(self) -> float:
        """That of a longest path of the lightest edges, in the units of :meth:`conductance`."""
        return self.longest_path * self.oracle.most / self.oracle.least

    @property
    def mask(self) -> tuple[BitPattern, ...]:
        """Patterns on two vertex registers, of which a removed pair matches an odd number.

        A pair that is removed for two reasons comes back, but only within a dead end.
        """
        label, bits = self.labelling.label, self.labelling.bits
        whole, anything = 2**bits - 1, (0, 0)
        pairs = [((whole, label(vertex)), anything) for vertex in sorted(self.removed_vertices)]
        pairs += [((whole, label(u)), (whole, label(v))) for u, v in sorted(self.removed_edges)]
        if self.first_steps is not None:
            kept = between(self.first_steps[0], self.first_steps[-1] + 1, bits)
            pairs += [((whole, label(self.source)), other) for other in (anything, *kept)]
        both = [*pairs, *((second, first) for first, second in pairs)]
        return tuple((u[0] | v[0] << bits, u[1] | v[1] << bits) for u, v in both)

    @cached_property
    def parent_edges(self) -> dict[int, Edge]:
        """The parent's edges that can lie between the terminals, by their numbers.

        The pair of terminals is left out. This rests on the known parent, and not on the input.
        """
        import networkx as nx

        terminals = edge_of(self.source, self.sink)
        numbered = enumerate(self.oracle.parent or ())
        left = {i: edge for i, edge in numbered if edge != terminals and self.allows(*edge)}
        blocks = nx.biconnected_components(nx.Graph([*left.values(), terminals]))
        block = next(block for block in blocks if block.issuperset(terminals))
        return {number: edge for number, edge in left.items() if block.issuperset(edge)}

    def program(self, promise: Promise) -> Program[Any, Any]:
        """Return the span program: on the pairs of the parent, if there is one, or on all."""
        parent = self.oracle.parent is not None
        return self._on_parent(promise) if parent else self.on_all_pairs(promise)

    def on_all_pairs(self, promise: Promise) -> Program[CompleteGraph, GraphOracle]:
        graph = CompleteGraph(self.labelling, promise, self.mask, self.allows, self.direct)
        return Program(graph, self.oracle)

    def check_walks(self) -> None:
        if self.source == self.sink or self.only_direct:
            raise InputError("One look-up at most answers this, so there is no walk.")

    @cached_property
    def _network(self) -> Node | ArcNetwork:
        edges = self.parent_edges
        vertices = sorted({vertex for edge in edges.values() for vertex in edge})
        if self.on_arcs or len(edges) > MOST_VECTORS:
            at = {v: i for i, v in enumerate(dict.fromkeys([self.source, self.sink, *vertices]))}
            return on_arcs([Wire(at[u], at[v], number + 1) for number, (u, v) in edges.items()])
        unit = dict(zip(vertices, np.eye(len(vertices), dtype=complex), strict=True))
        return Node(
            target=unit[self.source] - unit[self.sink],
            columns=np.array([unit[u] - unit[v] for u, v in edges.values()]).T,
            children=tuple(number + 1 for number in edges),
            positive=len(vertices) - 1,
            negative=min(len(edges), len(vertices) ** 2 // 4),
        )

    def _on_parent(self, promise: Promise) -> Program[Tree, InputBits]:
        """A switching network, with one vector for each edge of the parent (section 2.3)."""
        assert isinstance(self.oracle, ListedGraph)
        edges = self.parent_edges
        positive = min(promise.max_length, promise.max_resistance, self.longest_path)
        root = replace_bounds(self._network, positive, self._network.negative)
        ends = [*edges.values()]

        def pair(number: int, literal: int) -> tuple[Any, ...]:
            """The sum of an edge's two arcs has no literal."""
            named = (self.oracle.node(self.oracle.name(end)) for end in ends[number % len(ends)])
            return (*named, *["sum"] * (not literal))

        tree = Tree(root, pair, "pair", numbers=tuple(edges), approximate_bound=root.negative)
        return Program(
            tree, self.oracle.parent_bits, {"encoding": "arcs" if root.spare else "table"}
        )

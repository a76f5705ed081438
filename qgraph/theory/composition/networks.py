"""Switching networks with a program on each edge, taken apart into what is cheap to compile.

Edges in series and in parallel become joins, at any size. What is left is a complete graph, a
small matrix of its own, or a walk on arcs.

See Cornelissen, "Quantum algorithms through graph composition".
"""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from qgraph.theory.composition.joins import Join
from qgraph.theory.composition.pairs import CompleteNetwork
from qgraph.theory.composition.shapes import Shapes
from qgraph.theory.span.arc_networks import ArcNetwork
from qgraph.theory.span.parts import Child, witness_bounds
from qgraph.theory.span.tree import Node

_MOST_TRIED = 16  # vertices, over whose subsets the longest path and the largest cut are sought
_FEWEST_COMPLETE = 5
_LARGEST_MATRIX = 64  # edges; a matrix's gates grow as their square


class Wire(NamedTuple):
    """An edge of a network."""

    u: Any
    v: Any
    child: Child | bool
    conductance: float = 1.0


@dataclass(frozen=True, eq=False)
class MatrixNetwork(Node):
    """A network with no edges in series or in parallel, between the vertices 0 and 1."""

    wires: tuple[Wire, ...] = ()

    def approximate(self, children: Sequence[float]) -> float:
        return _largest_cut(self.wires, children)


@dataclass
class _Bundle:
    """Children that are being joined. Growing one list keeps a long path linear in time."""

    series: bool
    children: list[Child]
    conductances: list[float]

    def closed(self) -> tuple[Child, float]:
        if len(self.children) == 1:
            return self.children[0], self.conductances[0]
        return Join.of(self.series, self.children, self.conductances), 1.0

    def joined(self, other: _Bundle, *, series: bool) -> _Bundle:
        longer, shorter = sorted(
            (self._as(series), other._as(series)), key=lambda b: -len(b.children)
        )
        longer.children += shorter.children
        longer.conductances += shorter.conductances
        return longer

    def _as(self, series: bool) -> _Bundle:
        if self.series == series:
            return self
        child, conductance = self.closed()
        return _Bundle(series, [child], [conductance])


def network(wires: Sequence[Wire], source: Hashable, sink: Hashable) -> Child | bool:
    """Return the program that accepts if edges which accept join the terminals."""
    import networkx as nx

    same = nx.utils.UnionFind()
    for wire in wires:
        if wire.child is True:
            same.union(wire.u, wire.v)
    if same[source] == same[sink]:
        return True
    number = defaultdict(itertools.count(2).__next__, {same[source]: 0, same[sink]: 1})
    switches = [
        wire._replace(u=number[same[wire.u]], v=number[same[wire.v]])
        for wire in wires
        if not isinstance(wire.child, bool)
    ]
    if not (useful := _on_paths(switches)):
        return False
    if complete := _complete(useful):
        return complete
    left = _reduced(useful)
    if len(left) > 1:
        return _complete(left) or _core(left)
    return _weighted(left[0].child, left[0].conductance)


def _weighted(child: Child, conductance: float) -> Child:
    return child if conductance == 1 else Join.of(True, [child], [conductance])


def _on_paths(wires: Sequence[Wire]) -> list[Wire]:
    """Keep the edges that lie on some path between the terminals."""
    import networkx as nx

    blocks = nx.biconnected_components(nx.Graph([(0, 1), *(w[:2] for w in wires if w.u != w.v)]))
    block = next(block for block in blocks if {0, 1} <= block)
    return [wire for wire in wires if wire.u != wire.v and {wire.u, wire.v} <= block]


def _reduced(wires: Iterable[Wire]) -> list[Wire]:
    around: dict[Hashable, dict[Hashable, _Bundle]] = defaultdict(dict)

    def attach(u: Hashable, v: Hashable, bundle: _Bundle) -> None:
        if v in around[u]:
            bundle = around[u][v].joined(bundle, series=False)
        around[u][v] = around[v][u] = bundle

    for u, v, child, conductance in wires:
        attach(u, v, _Bundle(True, [child], [conductance]))
    waiting = list(around)[::-1]
    while waiting:
        middle = waiting.pop()
        if middle not in (0, 1) and len(around.get(middle, ())) == 2:
            (u, first), (v, second) = around.pop(middle).items()
            del around[u][middle], around[v][middle]
            attach(u, v, first.joined(second, series=True))
            waiting += [u, v]
    number = {vertex: at for at, vertex in enumerate(dict.fromkeys([0, 1, *around]))}
    return [
        Wire(number[u], number[v], *bundle.closed())
        for u in around
        for v, bundle in around[u].items()
        if number[u] < number[v]
    ]


def _complete(wires: Sequence[Wire]) -> Child | None:
    """Return the complete graph, if that is what these are, with equal parts and conductances."""
    by_ends = {frozenset(wire[:2]): wire for wire in wires}
    vertices, shapes = list(dict.fromkeys([0, 1, *(end for w in wires for end in w[:2])])), Shapes()
    if len(vertices) < _FEWEST_COMPLETE or {len(by_ends), len(wires)} != {
        math.comb(len(vertices), 2)
    }:
        return None
    if len({(shapes(wire.child), wire.conductance) for wire in wires}) > 1:
        return None
    edges = [by_ends[frozenset(pair)].child for pair in itertools.combinations(vertices, 2)]
    return _weighted(CompleteNetwork.of(len(vertices), 0, 1, edges=edges), wires[0].conductance)


def _core(wires: Sequence[Wire]) -> MatrixNetwork | ArcNetwork:
    if len(wires) > _LARGEST_MATRIX:
        return on_arcs(wires)
    unit = np.eye(_vertices(wires), dtype=complex)
    columns = np.array([(unit[w.u] - unit[w.v]) * w.conductance**0.5 for w in wires]).T
    positive, negative = zip(*(witness_bounds(wire.child) for wire in wires), strict=True)
    bounds = _longest_path(wires, positive), _largest_cut(wires, negative)
    children = tuple(wire.child for wire in wires)
    return MatrixNetwork(unit[0] - unit[1], columns, children, *bounds, wires=tuple(wires))


def on_arcs(wires: Sequence[Wire]) -> ArcNetwork:
    """Return a network between the vertices 0 and 1 with a vector for each arc."""
    positive, negative = zip(*(witness_bounds(wire.child) for wire in wires), strict=True)
    ends, conductances = np.array([w[:2] for w in wires]), np.array([w.conductance for w in wires])
    children = tuple(wire.child for wire in wires)
    network = ArcNetwork(ends, conductances, children, _longest_path(wires, positive), 0)
    return replace(network, negative=network.approximate(negative))


def _vertices(wires: Sequence[Wire]) -> int:
    return len({end for wire in wires for end in wire[:2]})


def _longest_path(wires: Sequence[Wire], sizes: Sequence[float]) -> float:
    """No subnetwork resists more than a path in it, and every path lies in a spanning tree."""
    import networkx as nx

    count = _vertices(wires)
    lengths = [(w.u, w.v, size / w.conductance) for w, size in zip(wires, sizes, strict=True)]
    if count > _MOST_TRIED:
        graph = nx.Graph()
        graph.add_weighted_edges_from(lengths)
        return float(nx.maximum_spanning_tree(graph).size(weight="weight"))
    subsets = np.arange(2**count)
    longest = np.full((count, 2**count), -np.inf)  # by its last vertex and the set of all
    longest[0, 1] = 0
    for visited in range(1, count):
        layer = subsets[np.bitwise_count(subsets) == visited]
        for first, second, length in lengths:
            for u, v in ((first, second), (second, first)):
                old = layer[layer >> v & 1 == 0]
                new = old | 1 << v
                longest[v, new] = np.maximum(longest[v, new], longest[u, old] + length)
    return float(longest[1].max())


def _largest_cut(wires: Sequence[Wire], sizes: Sequence[float]) -> float:
    count, capacities = _vertices(wires), np.multiply(sizes, [w.conductance for w in wires])
    if count > _MOST_TRIED:
        return float(np.sort(capacities)[-(count**2 // 4) :].sum())
    sides = 4 * np.arange(2 ** (count - 2)) + 1
    return float((capacities @ [(sides >> w.u ^ sides >> w.v) & 1 for w in wires]).max())

"""The oracle of a graph whose edges are listed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from typing import Any

import numpy as np
from qiskit import QuantumCircuit

from qgraph.errors import InputError
from qgraph.oracles.base import GraphOracle, Json, Labelling, StoredOracle
from qgraph.oracles.bits import InputBits
from qgraph.oracles.lists import ListedLists
from qgraph.oracles.signs import WIDEST_DENSE, SignTable
from qgraph.oracles.synthesis import bilinear
from qgraph.oracles.synthesis.method import Method
from qgraph.theory.arrays import Mask
from qgraph.theory.graphs.graph import Graph, canonical
from qgraph.words import counted, suggestion


class AdjacencyGate(SignTable):
    """|u, v> -> -|u, v> if {u, v} is an edge; two little-endian registers, u first.

    The definition is exact on every basis state. The :meth:`methods` are right where a walk has
    amplitude, on distinct u and v below ``size``, and use the rest as don't-cares.
    """

    def __init__(self, size: int, edges: Sequence[tuple[int, int]]) -> None:
        self.size, self.bits = size, (size - 1).bit_length()
        self._arcs = [*edges, *((v, u) for u, v in edges)]
        marked = [u | v << self.bits for u, v in self._arcs]
        super().__init__("adjacency_oracle", "O_G", 2 * self.bits, marked)

    def care(self) -> Mask:
        return np.pad(~np.eye(self.size, dtype=bool), (0, 2**self.bits - self.size)).ravel()

    def methods(self, ancillas: int) -> Iterator[Method]:
        yield from super().methods(ancillas)
        yield from self._bilinear(ancillas, self.size)

    def exact_methods(self, ancillas: int) -> Iterator[Method]:
        yield from super().exact_methods(ancillas)
        yield from self._bilinear(ancillas, 2**self.bits)

    def _bilinear(self, ancillas: int, limit: int) -> Iterator[Method]:
        """These are right where both registers are below the limit."""
        if ancillas and self._arcs:
            yield from bilinear.one_hot_decoding(self._arcs, self.bits, limit, ancillas)
        if ancillas and self.num_qubits <= WIDEST_DENSE:
            matrix = self._table(self.marked).reshape(2**self.bits, -1)[:limit, :limit]
            yield from bilinear.monomial_phases(matrix, self.bits, ancillas)


class ControlledAdjacencyGate(SignTable):
    """An :class:`AdjacencyGate` that acts only where a last qubit is 1."""

    def __init__(self, plain: AdjacencyGate) -> None:
        marked = [address | 1 << plain.num_qubits for address in plain.marked]
        super().__init__("adjacency_oracle", "c-O_G", plain.num_qubits + 1, marked)
        self.plain = plain

    def care(self) -> Mask:
        size, side = self.plain.size, 2**self.plain.bits
        asked = np.pad(np.ones((size, size), dtype=bool), (0, side - size))
        return np.concatenate([np.ones(side**2, dtype=bool), asked.ravel()])


class ListedGraph(GraphOracle, StoredOracle):
    """A graph from a file or from NetworkX. Building its gate reads every edge."""

    stored_as = "graph"

    def __init__(self, graph: Graph, parent: Sequence[tuple[int, int]] | None = None) -> None:
        if not graph.vertices:
            raise InputError("The graph is empty: it has no vertices.")
        self.graph, self.notes = graph, graph.notes
        if parent is not None:
            self.parent = dict.fromkeys((min(edge), max(edge)) for edge in parent)

    def to_json(self) -> Json:
        parent = {} if self.parent is None else {"parent": list(self.parent)}
        return {"vertices": self.graph.vertices, "edges": self.graph.edges, **parent}

    @classmethod
    def from_json(cls, data: Json, circuit: QuantumCircuit | None) -> ListedGraph:
        edges = tuple((u, v) for u, v in data["edges"])
        ends = (end for edge in (*edges, *data.get("parent", ())) for end in edge)
        if not all(0 <= end < len(data["vertices"]) for end in ends):
            raise ValueError("an edge ends at no vertex")
        return cls(Graph(tuple(data["vertices"]), edges), data.get("parent"))

    @cached_property
    def parent_bits(self) -> InputBits:
        """The same input, as one bit for each edge of the parent."""
        return InputBits(tuple(self._adjacent(*edge) for edge in self.parent or ()))

    @cached_property
    def lists(self) -> ListedLists:
        return ListedLists(self.vertices, self.graph.edges)

    @property
    def vertices(self) -> int:
        return len(self.graph.vertices)

    @cached_property
    def _edges(self) -> frozenset[tuple[int, int]]:
        return frozenset(self.graph.edges)

    def _adjacent(self, u: int, v: int) -> bool:
        return (u, v) in self._edges or (v, u) in self._edges

    @property
    def description(self) -> str:
        sizes = (
            f"a graph of {self.vertices:,} vertices and {counted(len(self.graph.edges), 'edge')}"
        )
        return f"{self.graph.source}, {sizes}" if self.graph.source else sizes

    def pictured_edges(self) -> dict[tuple[str, str], float]:
        return dict.fromkeys(self.graph.named_edges, 1.0)

    def position(self, name: str) -> int:
        for known in (canonical(name), canonical(self.graph.aliases.get(canonical(name), name))):
            number = int(known) if known.isdecimal() and len(known) < 10 else 0
            if self.graph.vertices[number - 1 : number] == (known,):  # with no table of millions
                return number - 1
            if known in self.graph.positions:
                return self.graph.positions[known]
        examples = ", ".join(map(repr, self.graph.vertices[:3]))
        raise InputError(
            f"There is no vertex {name!r}."
            + (
                suggestion(name, self.graph.vertices[:100_000])
                or f" The graph's {self.vertices} vertices begin with {examples}."
            )
        )

    def name(self, position: int) -> str:
        return self.graph.vertices[position]

    def node(self, name: str) -> Any:
        return self.graph.nodes.get(name, name)

    def gate(self, labelling: Labelling) -> AdjacencyGate:
        label = cache(labelling.label)
        return AdjacencyGate(labelling.size, [(label(u), label(v)) for u, v in self.graph.edges])

    def controlled_gate(self, labelling: Labelling) -> SignTable:
        return ControlledAdjacencyGate(self.gate(labelling))

"""The oracle of a graph whose edges are listed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, partial

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit.library import DiagonalGate

from qgraph.errors import InputError, suggestion
from qgraph.oracles.base import GraphOracle, Labelling, OracleGate
from qgraph.oracles.one_hot import Lattice, OneHotAdjacencyGate
from qgraph.oracles.synthesis import bilinear, gray_code, sparse
from qgraph.oracles.synthesis.method import Method, cheapest
from qgraph.oracles.synthesis.quadratic import Bits
from qgraph.theory.graph import Graph, canonical

_WIDEST_DENSE_SYNTHESIS = 18
_WIDEST_NATIVE_DIAGONAL = 22


class AdjacencyGate(OracleGate):
    """|u, v> -> -|u, v> if {u, v} is an edge; two little-endian registers, u first.

    The definition is exact on every basis state. The :meth:`methods` are right where a walk has
    amplitude, on distinct u and v below ``size``, and use the rest as don't-cares.
    """

    def __init__(self, size: int, edges: Sequence[tuple[int, int]]) -> None:
        self.size, self.bits, self.edges = size, (size - 1).bit_length(), edges
        super().__init__("adjacency_oracle", 2 * self.bits, "O_G")

    @property
    def _arcs(self) -> list[tuple[int, int]]:
        return [*self.edges, *((v, u) for u, v in self.edges)]

    @property
    def _marked(self) -> list[int]:
        return [u | v << self.bits for u, v in self._arcs]

    def _matrix(self) -> Bits:
        table = np.zeros(4**self.bits, dtype=bool)
        table[self._marked] = True
        return table.reshape(2**self.bits, -1)

    def build(self) -> QuantumCircuit:
        return cheapest(self._exact_methods()).build()

    def native(self) -> QuantumCircuit:
        if self.num_qubits > _WIDEST_NATIVE_DIAGONAL:
            return self.build()
        circuit = QuantumCircuit(self.num_qubits)
        signs = np.where(self._matrix().ravel(), -1 + 0j, 1 + 0j)
        circuit.append(DiagonalGate(signs.tolist()), circuit.qubits, copy=False)
        return circuit

    def _exact_methods(self) -> Iterator[Method]:
        yield Method(
            "multi-controlled",
            2 * len(self.edges) * sparse.multi_controlled_cost(self.num_qubits - 1),
            lambda: sparse.multi_controlled_phases(self._marked, self.num_qubits),
        )
        if self.num_qubits <= _WIDEST_DENSE_SYNTHESIS:
            angles = np.where(self._matrix().ravel(), np.pi, 0.0)
            yield Method("gray-code", gray_code.terms(angles), partial(gray_code.diagonal, angles))

    def methods(self, ancillas: int) -> Iterator[Method]:
        yield from self._exact_methods()
        if ancillas >= self.num_qubits - 2:
            yield Method(
                "unary-iteration",
                sparse.unary_cost({entry >> 1 for entry in self._marked}, self.num_qubits - 1)
                + 2 * len(self.edges),
                lambda: sparse.unary_phases(self._marked, self.num_qubits),
            )
        if ancillas and self.edges:
            yield from bilinear.one_hot_decoding(self._arcs, self.bits, self.size, ancillas)
        if self.num_qubits > _WIDEST_DENSE_SYNTHESIS:
            return
        matrix = self._matrix()
        if ancillas:
            yield from bilinear.monomial_phases(
                matrix[: self.size, : self.size], self.bits, ancillas
            )
        care = np.zeros_like(matrix)
        care[: self.size, : self.size] = ~np.eye(self.size, dtype=bool)
        angles = gray_code.fill_dont_cares(np.where(matrix.ravel(), np.pi, 0.0), care.ravel())
        yield Method(
            "gray-code-with-dont-cares",
            gray_code.terms(angles),
            partial(gray_code.diagonal, angles),
        )


class ListedGraph(GraphOracle):
    """A graph from a file or from NetworkX. Building its gate reads every edge."""

    def __init__(self, graph: Graph) -> None:
        if not graph.vertices:
            raise InputError("The graph is empty: it has no vertices.")
        self.graph = graph

    @property
    def vertices(self) -> int:
        return len(self.graph.vertices)

    @cached_property
    def _edges(self) -> frozenset[tuple[int, int]]:
        return frozenset(self.graph.edges)

    def _adjacent(self, u: int, v: int) -> bool:
        return (u, v) in self._edges or (v, u) in self._edges

    def position(self, name: str) -> int:
        for known in (canonical(name), canonical(self.graph.aliases.get(canonical(name), name))):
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

    def gate(self, labelling: Labelling) -> AdjacencyGate:
        labels = [labelling.label(position) for position in range(self.vertices)]
        return AdjacencyGate(labelling.size, [(labels[u], labels[v]) for u, v in self.graph.edges])

    def one_hot_gate(self, source: int, sink: int, lattice: Lattice) -> OneHotAdjacencyGate:
        """Return the oracle on one qubit per vertex, with the two terminals last."""
        matrix = np.zeros((self.vertices, self.vertices), dtype=bool)
        for u, v in self.graph.edges:
            matrix[u, v] = matrix[v, u] = True
        order = [v for v in range(self.vertices) if v not in (source, sink)] + [source, sink]
        return OneHotAdjacencyGate(matrix[np.ix_(order, order)], lattice)

"""Black boxes that name a vertex's neighbours: |c, a, b> -> |c, a, b xor v_c(a)>."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any

import networkx as nx
from qiskit import QuantumCircuit
from qiskit.circuit import Gate

from qgraph.errors import InputError, RefusedError
from qgraph.gates.reversible.logic import matching
from qgraph.oracles import checking
from qgraph.oracles.base import Json, Oracle, OracleGate, StoredOracle
from qgraph.oracles.circuits import GivenQuery, Part, accepted
from qgraph.oracles.synthesis.matching import Folding, foldings
from qgraph.oracles.synthesis.method import Method
from qgraph.oracles.table import SparseTable
from qgraph.theory.arrays import bits_for
from qgraph.theory.graphs.edge_labels import Neighbours, symmetric_labels, to_networkx
from qgraph.theory.graphs.graph import Graph
from qgraph.words import counted

_NAME = "neighbour_oracle"
_LABEL, _VERTEX = "c label colour color", "a name vertex node input in"
_NEIGHBOUR = "b neighbour neighbor output out result target"


class NeighbourOracle(Oracle, ABC):
    """v_c(a), the vertex that the edge labelled c leads to from a; all ones if there is none.

    Attributes:
        bits: the width of a name.
        labels: how many labels there are.
        symmetric: whether both ends of an edge give it the same label.
    """

    def __init__(self, bits: int, labels: int, symmetric: bool) -> None:
        self.bits, self.labels, self.symmetric = bits, labels, symmetric
        self.label_bits = bits_for(labels)

    def to_json(self) -> Json:
        return {"bits": self.bits, "symmetric": self.symmetric}

    @property
    def description(self) -> str:
        return f"a black box of neighbours, with names of {self.bits} bits and {self.labels} labels"

    @abstractmethod
    def gate(self, label: int | None = None) -> OracleGate:
        """Return the query on c, a, b and any work qubits; for a given label, without c."""

    @abstractmethod
    def uncounted(self, label: int, name: int) -> int | None:
        """Answer a look-up, for a caller that does its own counting."""

    def neighbour(self, label: int, name: int) -> int | None:
        """Look up one edge, and count that."""
        self.look_ups += 1
        return self.uncounted(label, name)

    @property
    def size(self) -> float:
        """About how many vertices there are. Where that is not known, a low guess."""
        return 2.0 ** min(self.bits, 12)

    @property
    def tabulated(self) -> NeighbourTable | None:
        """The oracle's truth table, from which it is synthesised anew, if it has one."""
        return None

    def text(self, name: int) -> str:
        return f"{name:0{self.bits}b}"

    def node(self, text: str) -> Any:
        """Return a vertex as the caller knows it."""
        return text

    def distances(self, entrance: int) -> Callable[[str], int | None] | None:
        """Return what gives a name's distance, if that is known. It serves pictures alone."""
        return None


class NeighbourTable(NeighbourOracle, StoredOracle):
    """A listed graph. ``vertices`` are the users' names for 0, 1, ..., if not bit strings."""

    stored_as = "neighbours"

    def __init__(
        self, table: Neighbours, bits: int, symmetric: bool, vertices: Sequence[str] = ()
    ) -> None:
        super().__init__(bits, len(table), symmetric)
        self.table, self.vertices = table, vertices
        self._nodes: Mapping[str, Any] = {}

    @classmethod
    def of(cls, graph: Any) -> NeighbourTable:
        """Name a listed graph's vertices by their positions, and label its edges symmetrically."""
        if isinstance(graph, NeighbourTable):
            return graph
        if isinstance(graph, Oracle):
            raise InputError("A walk through neighbours needs a listed graph, not a computed one.")
        listed = Graph.of(graph)
        bits = max(2, len(listed.vertices).bit_length())
        table = cls(symmetric_labels(nx.Graph(listed.edges)), bits, True, listed.vertices)
        table.notes, table._nodes = listed.notes, listed.nodes
        return table

    def node(self, text: str) -> Any:
        return self._nodes.get(text, text)

    def to_json(self) -> Json:
        table = [list(row.items()) for row in self.table]
        return {"table": table, "vertices": self.vertices, **super().to_json()}

    @classmethod
    def from_json(cls, data: Json, circuit: QuantumCircuit | None) -> NeighbourTable:
        table = list(map(dict, data["table"]))
        return cls(table, data["bits"], data["symmetric"], data["vertices"])

    @property
    def size(self) -> float:
        return max(map(len, self.table)) + 1

    @property
    def tabulated(self) -> NeighbourTable:
        return self

    def text(self, name: int) -> str:
        return self.vertices[name] if self.vertices else super().text(name)

    @property
    def description(self) -> str:
        edges = counted(sum(map(len, self.table)) // 2, "edge")
        return (
            f"a graph of {len(self.vertices):,} vertices and {edges}"
            if self.vertices
            else super().description
        )

    def pictured_graph(self) -> Any:
        """Return the graph by its users' names."""
        graph = nx.empty_graph(self.vertices)
        graph.add_edges_from((self.text(a), self.text(b)) for a, b in to_networkx(self.table).edges)
        return graph

    def distances(self, entrance: int) -> Callable[[str], int | None]:
        layers = nx.bfs_layers(to_networkx(self.table), entrance)
        return {self.text(name): at for at, layer in enumerate(layers) for name in layer}.get

    def uncounted(self, label: int, name: int) -> int | None:
        return self.table[label].get(name)

    def gate(self, label: int | None = None) -> OracleGate:
        shift = self.label_bits if label is None else 0
        rows = enumerate(self.table if label is None else [self.table[label]])
        entries = {c | a << shift: b for c, row in rows for a, b in row.items()}
        table = SparseTable(entries, shift + self.bits, self.bits, default=2**self.bits - 1)
        return table.renamed(_NAME, "O" if label is None else f"O_{label}")

    @cached_property
    def foldings(self) -> list[list[Folding]]:
        names = set(range(len(self.vertices))).union(*self.table)
        return [foldings(row, sorted(names), self.bits) for row in self.table]


class NeighbourCircuit(NeighbourOracle, StoredOracle):
    """A user's circuit on c (two qubits), a, b and any ancillas, each little-endian.

    One that is ``trusted`` comes from a run folder, which must open as it was accepted.
    """

    stored_as = "neighbour-circuit"

    def __init__(
        self, circuit: QuantumCircuit | Gate, bits: int, symmetric: bool, trusted: bool = False
    ) -> None:
        super().__init__(bits, 3, symmetric)
        parts = Part(2, _LABEL), Part(bits, _VERTEX), Part(bits, _NEIGHBOUR)
        check = None if trusted else lambda each: checking.checked(each, *self._shape)
        self.circuit, self.notes = accepted(circuit, parts, f"for names of {bits} bits", check)

    @classmethod
    def from_json(cls, data: Json, circuit: QuantumCircuit | None) -> NeighbourCircuit:
        return cls(circuit, data["bits"], data["symmetric"], trusted=True)

    @property
    def _addresses(self) -> list[int]:
        """Each label at each name, but for all ones; of a wide circuit, at the first names."""
        names = range(min(2**self.bits - 1, 2**8))
        return [label | name << 2 for name in names for label in range(3)]

    @property
    def _shape(self) -> tuple[list[int], int, int]:
        return self._addresses, 2 + self.bits, self.bits

    @cached_property
    def _edges(self) -> list[tuple[int, int, int]]:
        found = checking.table_of(self.circuit, *self._shape)
        pairs = zip(self._addresses, found, strict=True)
        return [(a >> 2, a % 4, b) for a, b in pairs if b != 2**self.bits - 1]

    def listed(self) -> list[tuple[str, int, str]]:
        """Return (name, label, neighbour) for a small circuit, to show. No algorithm uses it."""
        return [(self.text(a), label, self.text(b)) for a, label, b in self._edges]

    @cached_property
    def tabulated(self) -> NeighbourTable | None:
        if self.circuit.num_qubits > checking.WIDEST_CHECKED:
            return None
        table = [{a: b for a, c, b in self._edges if c == label} for label in range(3)]
        matched = all(row.get(b) == a != b for row in table for a, b in row.items())
        return NeighbourTable(table, self.bits, True) if matched and self.symmetric else None

    def uncounted(self, label: int, name: int) -> int | None:
        found = checking.looked_up(self.circuit, label | name << 2, 2 + self.bits, self.bits)
        return None if found == 2**self.bits - 1 else found

    def gate(self, label: int | None = None) -> OracleGate:
        return labelled_query(self.circuit, label)


def labelled_query(query: QuantumCircuit, label: int | None) -> OracleGate:
    """Return a circuit on c, a, b and work qubits as a gate. A given label takes two more."""
    if label is None:
        return GivenQuery(_NAME, "O", query)
    width = query.num_qubits
    circuit, label_qubits = QuantumCircuit(width), [width - 2, width - 1]
    with matching(circuit, label_qubits, ~label):
        circuit.compose(query, [*label_qubits, *range(width - 2)], inplace=True)
    return GivenQuery(_NAME, f"O_{label}", circuit)


class UnbuiltNeighbours(NeighbourOracle):
    """A place holder with no gates, for counting what surrounds the queries."""

    def uncounted(self, label: int, name: int) -> int | None:
        raise RefusedError("The graph was not built, so nothing can be looked up.")

    def gate(self, label: int | None = None) -> OracleGate:
        return GivenQuery(_NAME, "O", QuantumCircuit(2 * self.bits + 2 * (label is None)))


class InlinedHop(OracleGate):
    """V_c exp(-i T time) V_c on the name alone: a query, inlined with its own uncomputation.

    It stands for two oracle calls, and is right on the graph's names.
    """

    self_inverse = False
    queries = 2

    def __init__(self, oracle: NeighbourTable, label: int, time: float) -> None:
        super().__init__("inlined_hop", oracle.bits, f"V_{label} T V_{label}")
        self.oracle, self.edge_label, self.time = oracle, label, time

    def build(self) -> QuantumCircuit:
        return next(self.methods(0)).build()

    def methods(self, ancillas: int) -> Iterator[Method]:
        for folding in self.oracle.foldings[self.edge_label]:
            build = partial(folding.rotation, self.time)
            yield Method("folded-permutation", build().num_nonlocal_gates(), build)

    def exact_methods(self, ancillas: int) -> Iterator[Method]:
        return iter(())

"""Adjacency lists as gates: by arithmetic for a computed graph, by tables for a listed one."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import Self

import numpy as np
from qiskit import QuantumCircuit

from qgraph.gates.actions import Columns, Projector
from qgraph.gates.reversible.logic import registers_of
from qgraph.gates.walks.arcs import arc_registers
from qgraph.oracles.base import AdjacencyLists, OracleGate
from qgraph.oracles.rotations import RotationTable
from qgraph.oracles.synthesis.method import Method, cheapest
from qgraph.oracles.table import SparseTable, sampled_entries
from qgraph.theory.arrays import Floats, Indices, Mask, ragged
from qgraph.theory.span.arcs import ListSizes


class ListGate(OracleGate):
    """One look-up, as :meth:`AdjacencyLists.gate` describes it. ``work`` qubits come last.

    With weights it also takes ``weight`` from 0 to sqrt(w) |0> + sqrt(1 - w) |1>, or back. That
    stands for two look-ups: one writes the weight, which steers the rotation, and one erases it.
    """

    def __init__(self, sizes: ListSizes, weighted: bool = False, work: int = 0) -> None:
        self.sizes, self.queries = sizes, 1 + weighted
        self._bits = (*arc_registers(sizes, weighted).values(), sizes.length_bits)
        super().__init__("list_oracle", sum(self._bits) + work, "O_list")

    @abstractmethod
    def lengths(self) -> Indices:
        """Return the length of every list."""

    def reached(self) -> Projector:
        def naming(columns: Columns) -> tuple[Mask, Columns]:
            u, _, v, far_slot, target, *_ = columns
            erased = not (v | far_slot)[target == 0].any()
            return (target == 0) & erased, [0 * u] * len(columns)

        def members(names: Columns) -> tuple[Indices, Columns, Floats]:
            lengths, count = self.lengths(), len(names[0])
            u, slot = (np.tile(each, count) for each in ragged(lengths))
            arcs = [u, slot, *[0 * u] * 4, lengths[u] - self.sizes.lengths.start]
            return np.arange(count).repeat(self.sizes.slots), arcs, np.zeros(len(u))

        return Projector(self._bits, naming, members, None)


class ComputedLists(AdjacencyLists):
    """Lists of one length, from a ``circuit`` with ``work`` qubits. ``entry`` does as that does."""

    def __init__(
        self,
        sizes: ListSizes,
        entry: Callable[[int, int], int | None],
        circuit: Callable[[], QuantumCircuit],
        work: int = 0,
    ) -> None:
        self.sizes, self._entry, self._gate = sizes, entry, ComputedListGate(sizes, circuit, work)

    def gate(self, *, weighted: bool = False) -> ListGate:
        return self._gate

    def neighbour(self, vertex: int, slot: int) -> int | None:
        listed = vertex < self.sizes.vertices and slot < self.sizes.degree
        return self._entry(vertex, slot) if listed else None


class ComputedListGate(ListGate):
    def __init__(self, sizes: ListSizes, circuit: Callable[[], QuantumCircuit], work: int) -> None:
        super().__init__(sizes, work=work)
        self._circuit = circuit

    def lengths(self) -> Indices:
        return np.full(self.sizes.vertices, self.sizes.degree)

    def build(self) -> QuantumCircuit:
        return self._circuit()

    def methods(self, ancillas: int) -> Iterator[Method]:
        yield Method("arithmetic", 0, self.build)


class ListedLists(AdjacencyLists):
    """Each list keeps the order of the edges. ``conductances`` are at most 1."""

    def __init__(
        self, vertices: int, edges: Sequence[tuple[int, int]], conductances: Sequence[float] = ()
    ) -> None:
        tails = np.array(edges, dtype=np.int64).reshape(-1)
        order, self.lengths = np.argsort(tails, kind="stable"), np.bincount(tails, None, vertices)
        self.tails, self.slots = ragged(self.lengths)
        self.heads, self.far_slots = tails[order ^ 1], self.slots[np.argsort(order)[order ^ 1]]
        self.conductances = np.array(conductances)[order // 2] if conductances else None
        self.sizes = ListSizes(vertices, len(edges), range(self.lengths.max() + 1), len(tails))
        self._starts, self._gates = np.cumsum(self.lengths) - self.lengths, dict[bool, ListGate]()

    def gate(self, *, weighted: bool = False) -> ListGate:
        if weighted not in self._gates:
            self._gates[weighted] = ListTables(self, weighted)
        return self._gates[weighted]

    def neighbour(self, vertex: int, slot: int) -> int | None:
        listed = vertex < self.sizes.vertices and slot < self.lengths[vertex]
        return int(self.heads[self._starts[vertex] + slot]) if listed else None


class ListTables(ListGate):
    """A table of the lengths, one of the entries, and perhaps one of the weights."""

    def __init__(self, lists: ListedLists, weighted: bool) -> None:
        super().__init__(lists.sizes, weighted)
        self.lists, self._chosen = lists, np.arange(lists.sizes.slots)

    def lengths(self) -> Indices:
        return self.lists.lengths

    @property
    def entries(self) -> int:
        """At least so many gates make up its :meth:`native` circuit."""
        return len(self._chosen)

    @cached_property
    def _tables(self) -> list[tuple[OracleGate, list[int]]]:
        """An address has the slot in its low bits, so that one vertex's entries are neighbours."""
        u, slot, v, far_slot, target, weight, length = registers_of(self._bits)
        lists, chosen, address = self.lists, self._chosen, [*slot, *u, *target]
        tails = lists.tails[chosen]
        keys = (lists.slots[chosen] | tails << len(slot)).tolist()
        values = (lists.heads[chosen] | lists.far_slots[chosen] << len(v)).tolist()
        entries = SparseTable(
            dict(zip(keys, values, strict=True)), len(address), far_slot.stop - v[0]
        )
        tables: list[tuple[OracleGate, list[int]]] = [(entries, [*address, *v, *far_slot])]
        if length:
            lengths = dict(zip(tails.tolist(), lists.lengths[tails].tolist(), strict=True))
            tables.append((SparseTable(lengths, len(u), len(length)), [*u, *length]))
        if weight and lists.conductances is not None:
            angles = (2 * np.arccos(np.sqrt(lists.conductances[chosen]))).tolist()
            turns = {key: angle for key, angle in zip(keys, angles, strict=True) if angle}
            tables.append((RotationTable(turns, len(address)), [*address, *weight]))
        return tables

    def native(self) -> QuantumCircuit:
        circuit = QuantumCircuit(self.num_qubits)
        for table, wires in self._tables:
            circuit.append(table, wires, copy=False)
        return circuit

    def build(self) -> QuantumCircuit:
        return cheapest(self.methods(0)).build()

    def methods(self, ancillas: int) -> Iterator[Method]:
        """Offer each method of the entries. Another table takes the same if it can."""
        entries, *others = ([*table.methods(ancillas)] for table, _ in self._tables)
        for method in entries:
            alike = ([each for each in own if each.name == method.name] or own for own in others)
            chosen = [method, *map(cheapest, alike)]
            cost = sum(each.estimate for each in chosen)
            yield Method(method.name, cost, partial(self._joined, chosen))

    def _joined(self, methods: Sequence[Method]) -> QuantumCircuit:
        parts = [(m.build(), wires) for m, (_, wires) in zip(methods, self._tables, strict=True)]
        circuit = QuantumCircuit(self.num_qubits + max(c.num_qubits - len(w) for c, w in parts))
        for part, wires in parts:
            wires = [*wires, *range(self.num_qubits, circuit.num_qubits)]
            circuit.compose(part, wires[: part.num_qubits], inplace=True)
        return circuit

    def sample(self) -> tuple[Self, int] | None:
        if (found := sampled_entries(self.entries)) is None:
            return None
        part = self._variant()
        part._chosen = found[0]
        part.__dict__.pop("_tables", None)
        return part, found[1]

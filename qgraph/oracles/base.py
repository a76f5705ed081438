"""What every oracle has: a gate with several syntheses, and counted single look-ups."""

from __future__ import annotations

import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from qiskit import QuantumCircuit

from qgraph.errors import InputError
from qgraph.gates.base import NamedGate
from qgraph.gates.reversible.logic import transposition
from qgraph.oracles.synthesis.method import Method
from qgraph.theory.arrays import Mask
from qgraph.theory.span.arcs import ListSizes

Json = dict[str, Any]


class OracleGate(NamedGate):
    """One query. Its definition is exact; a plan may use any of its :meth:`methods` instead."""

    self_inverse = True
    queries = 1
    _in_walk = False

    def methods(self, ancillas: int) -> Iterable[Method]:
        """Offer syntheses that need at most this many ancillas."""
        yield Method("as-defined", 0, self.build)

    def exact_methods(self, ancillas: int) -> Iterable[Method]:
        """Offer those that equal the definition on every state, and so serve in any circuit."""
        return self.methods(ancillas)

    def in_walk(self) -> Self:
        """Return the gate for a place where only a walk's states reach it."""
        other = self._variant()
        other._in_walk = True
        return other

    def allowed_methods(self, ancillas: int) -> Iterable[Method]:
        return self.methods(ancillas) if self._in_walk else self.exact_methods(ancillas)


class Oracle(ABC):
    """An input behind a black box. ``look_ups`` counts the single entries read outside circuits.

    ``notes`` tell a result what was dropped from the input, or ignored. A graph that is not
    ``built`` serves reports alone.
    """

    look_ups, built = 0, True
    notes: tuple[str, ...] = ()

    @property
    @abstractmethod
    def description(self) -> str:
        """The input in a few words, for a report."""


class StoredOracle(Oracle, ABC):
    """An oracle that a run folder can hold, under the type ``stored_as``.

    If that ends in "-circuit", the attribute ``circuit`` is stored beside it.
    """

    stored_as: ClassVar[str]

    @abstractmethod
    def to_json(self) -> Json:
        """Return the data as it was understood, so that no reader's guess is made twice."""

    @classmethod
    @abstractmethod
    def from_json(cls, data: Json, circuit: QuantumCircuit | None) -> Oracle:
        """Invert :meth:`to_json`."""


@dataclass(frozen=True)
class Labelling:
    """The values that stand for vertices in a register: their positions, but with s and t last.

    An odd number of vertices is made even with one isolated vertex, at position ``vertices``.
    """

    vertices: int
    source: int
    sink: int

    @classmethod
    def plain(cls, vertices: int) -> Labelling:
        """Return the labelling by positions."""
        size = vertices + vertices % 2
        return cls(vertices, size - 2, size - 1)

    @property
    def size(self) -> int:
        return self.vertices + self.vertices % 2

    @property
    def bits(self) -> int:
        return (self.size - 1).bit_length()

    @property
    def swaps(self) -> tuple[tuple[int, int], tuple[int, int]]:
        """The two exchanges that take positions to labels, in order."""
        displaced = self.source if self.sink == self.size - 2 else self.sink
        return (self.source, self.size - 2), (displaced, self.size - 1)

    def circuit(self) -> QuantumCircuit:
        """Return what takes positions to labels, on both registers of a pair."""
        change = QuantumCircuit(self.bits)
        for swap in self.swaps:
            change.compose(transposition(self.bits, *swap), inplace=True)
        return change.tensor(change)

    def label(self, position: int) -> int:
        for first, second in self.swaps:
            position = {first: second, second: first}.get(position, position)
        return position

    def position(self, label: int) -> int:
        """Invert :meth:`label`."""
        for first, second in reversed(self.swaps):
            label = {first: second, second: first}.get(label, label)
        return label


class AdjacencyLists(ABC):
    """A graph as a list for each vertex.

    A look-up names a vertex and a slot. It gives the length of that list, the neighbour there, and
    the slot in which that neighbour lists the vertex (the graph's *rotation map*).
    """

    sizes: ListSizes

    @abstractmethod
    def gate(self, *, weighted: bool = False) -> OracleGate:
        """Return the look-up as an XOR, on the ``arc_registers`` and then the length.

        The qubit ``target`` is the slot's top bit: beyond a list's end, only its length is written.
        """

    @abstractmethod
    def neighbour(self, vertex: int, slot: int) -> int | None:
        """Return the vertex in a slot, if there is one."""


class GraphOracle(Oracle, ABC):
    """The adjacency matrix of a simple undirected graph, and perhaps its ``lists``.

    ``parent`` holds, in a fixed order, the only pairs that can be edges, if those are known.
    ``least`` and ``most`` bound the conductance of an edge.

    Examples:
        >>> isinstance(qgraph.read_graph("implicit:hypercube:20"), qgraph.GraphOracle)
        True
    """

    parent: Collection[tuple[int, int]] | None = None
    least = most = 1.0

    @property
    @abstractmethod
    def vertices(self) -> int:
        """The number of vertices."""

    @property
    def entries(self) -> int:
        """The pairs that can be edges."""
        return math.comb(self.vertices, 2) if self.parent is None else len(self.parent)

    @abstractmethod
    def gate(self, labelling: Labelling) -> OracleGate:
        """Return |u, v> -> -|u, v> if u and v are adjacent; work qubits follow the registers."""

    @abstractmethod
    def controlled_gate(self, labelling: Labelling) -> OracleGate:
        """Return the query with a control qubit, between the registers and the work qubits.

        The two vertices may be equal; where the control is 0, they may be any values.
        """

    @abstractmethod
    def _adjacent(self, u: int, v: int) -> bool: ...

    @cached_property
    def truth_table(self) -> Mask:
        """The whole matrix, from which a small oracle is synthesised anew. No decoder reads it."""
        table = np.zeros((self.vertices, self.vertices), dtype=bool)
        for u, v in itertools.combinations(range(self.vertices), 2):
            table[u, v] = table[v, u] = self._adjacent(u, v)
        return table

    @property
    def description(self) -> str:
        return f"a graph of {self.vertices:,} vertices, given by a circuit"

    def pictured_edges(self) -> dict[tuple[str, str], float] | None:
        """Return every edge's conductance, if that is at hand. It serves pictures alone."""
        return None

    def has_edge(self, u: int, v: int) -> bool:
        """Look up one pair of positions, and count that."""
        self.look_ups += 1
        return self._adjacent(u, v)

    def conductance(self, u: int, v: int) -> float:
        """Look up one pair's conductance, as a share of ``most``, and count that."""
        return float(self.has_edge(u, v))

    @cached_property
    def lists(self) -> AdjacencyLists:
        raise InputError(
            "--query-model lists needs a graph that is listed or implicit. An oracle circuit, or "
            "--vertices alone, gives only the adjacency matrix."
        )

    def neighbour(self, vertex: int, slot: int) -> int | None:
        """Look up one slot of a list, and count that."""
        self.look_ups += 1
        return self.lists.neighbour(vertex, slot)

    def name(self, position: int) -> str:
        """Invert :meth:`position`."""
        return str(position)

    def node(self, name: str) -> Any:
        """Return a vertex as the caller knows it."""
        return self.position(name)

    def position(self, name: str) -> int:
        """Return where a vertex stands. Unless a graph names them, vertices are 0, 1, ..."""
        if name.isdecimal() and len(name) < 100 and str(int(name)) == name:
            position = int(name)
            if position < self.vertices:
                return position
        raise InputError(
            f"There is no vertex {name!r}: this graph's vertices are 0 to {self.vertices - 1}."
        )

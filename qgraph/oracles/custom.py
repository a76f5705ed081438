"""A graph given by the user's own oracle circuit."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit import Gate

from qgraph.errors import InputError
from qgraph.gates.base import conjugated
from qgraph.gates.reversible.logic import flip
from qgraph.oracles import checking
from qgraph.oracles.base import Json, StoredOracle
from qgraph.oracles.checking import TOLERANCE, WIDEST_CHECKED, outcomes_of
from qgraph.oracles.circuits import LOST_LAYOUT, Part, accepted, as_gates
from qgraph.oracles.computed import MOST_BITS, ComputedGraph
from qgraph.oracles.synthesis.method import Method
from qgraph.settings import one_of, whole_number

FORMS = ("phase", "xor")
_U, _V = "u vertex_u source src row first left", "v vertex_v dst col column second right target"
_TARGET = "target tgt out output flag result edge adjacent"
_NO_EDGES = f"The oracle has no edges. Check its form and the order of its qubits. {LOST_LAYOUT}"


class CircuitGraph(ComputedGraph, StoredOracle):
    """A graph on the vertices 0 to ``vertices`` - 1, known only through a circuit.

    The circuit's qubits are the register u, the register v (each little-endian and just wide
    enough), for the ``xor`` form one target qubit, and then any ancillas. The ``phase`` form
    negates |u, v> on edges, and the ``xor`` form flips the target there. It must be symmetric,
    return its ancillas to |0>, and give no edge to the value ``vertices`` if that is odd. Circuits
    of up to 18 qubits are checked by simulation; ``checked`` says whether this one was.

    Registers whose names say what they are may come in any order, and the circuit may have been
    transpiled.

    Examples:
        >>> from qiskit import QuantumCircuit
        >>> circuit = QuantumCircuit(4)  # an edge wherever the low bits of u and v differ
        >>> _ = circuit.z([0, 2])
        >>> qgraph.run(qgraph.Connectivity(qgraph.CircuitGraph(circuit, 4), 0, 2), seed=1).answer
        True
    """

    stored_as = "graph-circuit"

    def __init__(self, circuit: QuantumCircuit | Gate, vertices: int, form: str = "phase") -> None:
        self._vertices = whole_number("The number of vertices", vertices, 2, 2**MOST_BITS)
        self.form = one_of("The oracle's form", form, FORMS)
        parts = [Part(self.bits, _U), Part(self.bits, _V), *[Part(1, _TARGET)] * (form == "xor")]
        kind = f"in {self.form} form for {self.vertices} vertices"
        self.circuit, self.notes = accepted(circuit, parts, kind, self._checked)
        self.work_qubits = self.circuit.num_qubits - 2 * self.bits
        self.checked = self.circuit.num_qubits <= WIDEST_CHECKED

    def to_json(self) -> Json:
        return {"vertices": self.vertices, "form": self.form}

    @classmethod
    def from_json(cls, data: Json, circuit: QuantumCircuit | None) -> CircuitGraph:
        return cls(circuit, data["vertices"], data["form"])

    def _checked(self, circuit: QuantumCircuit) -> tuple[QuantumCircuit, tuple[str, ...]]:
        if circuit.num_qubits > WIDEST_CHECKED:
            return circuit, ()
        circuit, edges, notes = checking.allowing_rounding(circuit, self._edges)
        return circuit, (*notes, *[_NO_EDGES] * (not edges))

    def listed(self) -> list[tuple[int, int]]:
        """Return the edges of a circuit that is ``checked``, to show them. No algorithm uses it."""
        return self._edges(self.circuit)

    @property
    def vertices(self) -> int:
        return self._vertices

    def methods(self, ancillas: int) -> Iterator[Method]:
        yield Method("as-given", 0, self._phase_form)

    def _phase_form(self, given: QuantumCircuit | None = None) -> QuantumCircuit:
        given = self.circuit if given is None else given
        circuit, minus = (QuantumCircuit(given.num_qubits) for _ in range(2))
        if self.form == "xor":
            minus.x(2 * self.bits)
            minus.h(2 * self.bits)
        with conjugated(circuit, minus):
            circuit.compose(given, inplace=True)
        return circuit

    def _edges(self, circuit: QuantumCircuit) -> list[tuple[int, int]]:
        """Query a superposition of all pairs, and refuse a circuit that is no oracle."""
        size, side = self.vertices + self.vertices % 2, 2**self.bits
        before = np.zeros((2 ** (circuit.num_qubits - 2 * self.bits), side, side), dtype=complex)
        before[0, :size, :size] = checking.random_amplitudes((size, size))
        after = checking.evolved(before, self._phase_form(circuit))
        if (dirty := np.argwhere(np.abs(after[1:]) > TOLERANCE)).size:
            raise InputError(
                f"The oracle does not return its ancillas to |0> for u = {dirty[0][2]}, "
                f"v = {dirty[0][1]}. Uncompute them, and check its form: this was read as "
                f"{self.form!r}.{checking.rounding_hint(np.abs(after[1:]).max())}"
            )
        signs = after[0, :size, :size] / before[0, :size, :size]
        signs /= signs[0, 0]  # OpenQASM files lose the global phase
        faults = {
            "does more than change the sign": np.abs(signs**2 - 1) > TOLERANCE,
            "is not symmetric in u and v": np.abs(signs - signs.T) > TOLERANCE,
            "gives a vertex a loop": np.diag(np.diag(signs).real < 0),
            "gives an edge to a value that is no vertex": (signs.real < 0)
            & (np.arange(size) >= self.vertices),
        }
        for fault, where in faults.items():
            if where.any():
                v, u = np.argwhere(where)[0]
                off = np.abs(signs - np.sign(signs.real)).max()
                hint = checking.rounding_hint(off) if off > TOLERANCE / 2 else ""
                raise InputError(f"The oracle {fault}: see u = {u}, v = {v}.{hint}")
        return [(u, v) for u, v in np.argwhere(np.triu(signs.real < 0)).tolist()]

    def pictured_edges(self) -> None:
        """Asking a user's circuit about every pair could take long."""
        return

    def _adjacent(self, u: int, v: int) -> bool:
        """Simulate one query on |u, u> + |u, v>; such a state stays simple at any width."""
        if u == v:
            return False
        pivot, *others = (self.bits + bit for bit in range(self.bits) if (u ^ v) >> bit & 1)
        split = QuantumCircuit(self.circuit.num_qubits)
        split.h(pivot)
        for other in others:
            split.cx(pivot, other)
        flip(split, range(2 * self.bits), u | u << self.bits)
        circuit = QuantumCircuit(split.num_qubits)
        with conjugated(circuit, split):
            circuit.compose(as_gates(self._phase_form()), inplace=True)
        outcomes = outcomes_of(circuit)
        if outcomes not in ({0}, {1 << pivot}):
            raise InputError(
                f"On u = {u}, v = {v} the oracle does more than change the sign. "
                "Does it return its ancillas to |0>?"
            )
        return outcomes != {0}

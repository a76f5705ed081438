"""Tables of angles, through which weights reach a circuit."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit.library import DiagonalGate

from qgraph.gates.actions import Action, Columns, Dense, Projector
from qgraph.gates.preparation import gray_code
from qgraph.oracles.base import OracleGate
from qgraph.oracles.signs import WIDEST_DENSE, WIDEST_NATIVE_DIAGONAL
from qgraph.oracles.synthesis import sparse
from qgraph.oracles.synthesis.method import Method, cheapest
from qgraph.theory.arrays import Complexes, Floats, Indices, Mask


class RotationTable(OracleGate):
    """Apply Z to the qubit after the address, and then turn it about Y by the angle there."""

    def __init__(
        self, angles: Mapping[int, float], address: int, name: str = "rotation_table"
    ) -> None:
        super().__init__(name, address + 1, "O_w")
        self.angles, self.address = angles, address

    def _after_z(
        self, turns: Callable[[Mapping[int, float], int], QuantumCircuit]
    ) -> QuantumCircuit:
        turning = turns(self.angles, self.address)
        circuit = QuantumCircuit(turning.num_qubits)
        circuit.z(self.address)
        return circuit.compose(turning, copy=False)

    def build(self) -> QuantumCircuit:
        return cheapest(self.methods(0)).build()

    def methods(self, ancillas: int) -> Iterator[Method]:
        count, address = len(self.angles), self.address
        cost = 2 * sparse.multi_controlled_cost(address) * count
        yield Method(
            "multi-controlled", cost, partial(self._after_z, sparse.multi_controlled_turns)
        )
        if ancillas >= address - 1:
            cost = sparse.unary_cost(self.angles, address) + 2 * count
            yield Method("unary-iteration", cost, partial(self._after_z, sparse.unary_turns))

    def _action(self) -> Action:
        def members(names: Columns) -> tuple[Indices, Columns, Floats]:
            angles = np.array([self.angles.get(at, 0.0) for at in names[0].tolist()]) / 4
            amplitudes = np.column_stack([-np.sin(angles), np.cos(angles)]).ravel()
            whose, turned = np.divmod(kept := np.flatnonzero(amplitudes), 2)
            return whose, [names[0][whose], turned], amplitudes[kept]

        def naming(columns: Columns) -> tuple[Mask, Columns]:
            return columns[0] >= 0, [columns[0], 0 * columns[1]]

        return Projector((self.address, 1), naming, members, lambda _: math.pi)


class ConductanceGate(RotationTable):
    """Negate |u, v> (sqrt(w) |0> + sqrt(1 - w) |1>), where w from 0 to 1 is the pair's conductance.

    The states orthogonal to those stay as they are. It stands for two calls of an oracle that
    returns weights: one writes the weight, which steers the reflection, and one erases it.
    """

    queries = 2

    def __init__(self, vertices: int, conductances: Mapping[tuple[int, int], float]) -> None:
        self.vertices, self.bits = vertices, (vertices - 1).bit_length()
        angles = (
            (u | v << self.bits, -4 * math.asin(math.sqrt(conductance)))
            for pair, conductance in conductances.items()
            for u, v in (pair, pair[::-1])
        )
        super().__init__(dict(sorted(angles)), 2 * self.bits, "conductance_oracle")

    def native(self) -> QuantumCircuit:
        narrow = self.num_qubits <= WIDEST_NATIVE_DIAGONAL
        return self._after_z(_diagonal_turns if narrow else sparse.multi_controlled_turns)

    @property
    def entries(self) -> int:
        """At least so many numbers or gates make up its :meth:`native` circuit."""
        wide = self.num_qubits > WIDEST_NATIVE_DIAGONAL
        return len(self.angles) if wide else 1 << self.num_qubits

    def methods(self, ancillas: int) -> Iterator[Method]:
        plain, *with_ancillas = super().methods(ancillas)
        yield plain
        if self.address <= WIDEST_DENSE:
            yield Method("gray-code", 2**self.address, partial(self._after_z, _multiplexed_turns))
        yield from with_ancillas

    @cached_property
    def _arrays(self) -> tuple[Indices, Indices, Floats, Floats]:
        v, u = np.divmod(np.array(list(self.angles), dtype=int), 2**self.bits)
        halves = np.array(list(self.angles.values())) / 2
        return v, u, np.cos(halves), np.sin(halves)

    def _action(self) -> Dense:
        def apply(state: Complexes, _: float) -> Complexes:
            v, u, cos, sin = self._arrays
            state[:, 1] *= -1
            zero, one = state[:, 0, v, u], state[:, 1, v, u]
            state[:, 0, v, u], state[:, 1, v, u] = cos * zero - sin * one, sin * zero + cos * one
            return state

        vertex, density = (self.bits, self.vertices), len(self.angles) / self.vertices**2
        return Dense((vertex, vertex, (1, 2)), apply, passes=1 + 10 * density)


def _in_full(angles: Mapping[int, float], address: int) -> Floats:
    table = np.zeros(2**address)
    table[list(angles)] = list(angles.values())
    return table


def _multiplexed_turns(angles: Mapping[int, float], address: int) -> QuantumCircuit:
    """Take one two-qubit gate for each address, used or not."""
    circuit = QuantumCircuit(address + 1)
    gray_code.multiplex(circuit, circuit.ry, _in_full(angles, address), address)
    return circuit


def _diagonal_turns(angles: Mapping[int, float], address: int) -> QuantumCircuit:
    """Take one wide gate, which a simulator applies in one pass."""
    circuit, halves = QuantumCircuit(address + 1), _in_full(angles, address) / 2
    phases = np.exp(1j * np.concatenate([-halves, halves]))
    circuit.sx(address)
    circuit.append(DiagonalGate(phases.tolist()), circuit.qubits, copy=False)
    circuit.sxdg(address)
    return circuit

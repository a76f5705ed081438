"""Gates on one qubit for each basis state, of which exactly one is set.

A rotation between two such states takes two CX between neighbours, and a sign takes none. Most
errors change the number of set qubits, and so show in the outcome.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit.library import XXPlusYYGate

from qgraph.gates.base import NamedGate, conjugated
from qgraph.theory.arrays import Floats
from qgraph.theory.span.givens import Givens, GivensNetwork, gathering


def givens(angle: float) -> XXPlusYYGate:
    """Take sin(angle) |first> + cos(angle) |second> to |second>."""
    return XXPlusYYGate(2 * angle, math.pi / 2)


def _circuit(width: int, moves: Iterable[Givens]) -> QuantumCircuit:
    circuit = QuantumCircuit(width)
    for source, target, angle in moves:
        circuit.append(givens(angle), [source, target])
    return circuit


class UnaryStart(NamedGate):
    """|0...0> -> a real state, up to its sign."""

    def __init__(self, amplitudes: Floats, label: str = "Start") -> None:
        super().__init__("start", len(amplitudes), label)
        self.amplitudes = amplitudes

    def build(self) -> QuantumCircuit:
        circuit, centre = QuantumCircuit(self.num_qubits), self.num_qubits // 2
        circuit.x(centre)
        return circuit.compose(
            _circuit(self.num_qubits, gathering(self.amplitudes, centre)).inverse()
        )


class UnaryGather(NamedGate):
    """Change basis so that the network's subspace is on the qubits ``inside``."""

    def __init__(self, network: GivensNetwork) -> None:
        super().__init__("gather", len(network.order), "Read Λ")
        self.network = network

    def build(self) -> QuantumCircuit:
        return _circuit(self.num_qubits, self.network.moves)


class UnaryPhase(NamedGate):
    """Multiply a network's subspace by exp(i angle)."""

    def __init__(self, network: GivensNetwork, angle: Any) -> None:
        super().__init__("kernel_phase", len(network.order), "R_Λ", [angle])
        self.network = network

    def build(self) -> QuantumCircuit:
        circuit = QuantumCircuit(self.num_qubits)
        with conjugated(circuit, _circuit(self.num_qubits, self.network.moves)):
            circuit.p(self.params[0], self.network.inside)
        return circuit

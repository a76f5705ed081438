"""The query of a span program that has one qubit for each vector."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from qiskit import QuantumCircuit

from qgraph.oracles.base import OracleGate
from qgraph.oracles.synthesis.method import Method


class UnaryQuery(OracleGate):
    """Negate the state of each available vector. A device does that without any pulse."""

    def __init__(self, available: Sequence[bool]) -> None:
        super().__init__("adjacency_oracle", len(available), "O_G")
        self.available = available

    def build(self) -> QuantumCircuit:
        circuit = QuantumCircuit(self.num_qubits)
        for qubit, available in enumerate(self.available):
            if available:
                circuit.z(qubit)
        return circuit

    def methods(self, ancillas: int) -> Iterator[Method]:
        yield Method("z-per-edge", 0, self.build)

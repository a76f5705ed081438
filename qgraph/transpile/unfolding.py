"""Replacing gates by their definitions, with no synthesis and no optimisation."""

from __future__ import annotations

from collections.abc import Container, Sequence

from qiskit import QuantumCircuit


def unfolded(circuit: QuantumCircuit, kept: Container[str]) -> QuantumCircuit:
    """Return a circuit in which only the named gates and those without a definition remain."""
    flat = QuantumCircuit(circuit.num_qubits)

    def unfold(part: QuantumCircuit, wires: Sequence[int]) -> None:
        flat.global_phase += part.global_phase
        wire_of = dict(zip(part.qubits, wires, strict=True))
        for item in part.data:
            qubits = [wire_of[qubit] for qubit in item.qubits]
            if item.name in kept or item.operation.definition is None:
                flat.append(item.operation, qubits, copy=False)
            else:
                unfold(item.operation.definition, qubits)

    unfold(circuit, range(circuit.num_qubits))
    return flat

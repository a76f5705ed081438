"""Replacing gates by their definitions, with no synthesis and no optimisation."""

from __future__ import annotations

from collections.abc import Container, Sequence

from qiskit import QuantumCircuit

from qgraph.gates.base import NamedGate


def unfolded(
    circuit: QuantumCircuit, kept: Container[str], *, native: bool = False
) -> QuantumCircuit:
    """Return a circuit in which only the named gates and those without a definition remain."""
    flat = QuantumCircuit(circuit.num_qubits)

    def unfold(part: QuantumCircuit, wires: Sequence[int]) -> None:
        flat.global_phase += part.global_phase
        wire_of = dict(zip(part.qubits, wires, strict=True))
        for item in part.data:
            qubits = [wire_of[qubit] for qubit in item.qubits]
            if native and isinstance(item.operation, NamedGate):
                unfold(item.operation.native_definition, qubits)
            elif item.name in kept or item.operation.definition is None:
                flat.append(item.operation, qubits, copy=False)
            else:
                unfold(item.operation.definition, qubits)

    unfold(circuit, range(circuit.num_qubits))
    return flat

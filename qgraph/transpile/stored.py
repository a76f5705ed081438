"""From a finished circuit, as a run folder holds it, back to its active qubits."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from qiskit import QuantumCircuit, QuantumRegister
from qiskit.circuit import CircuitInstruction, Gate
from qiskit.transpiler import Target

from qgraph.errors import InputError
from qgraph.ir.circuit import Block, BlockCircuit, Loop, Role
from qgraph.transpile.compiled import Compiled, Lowered, Region
from qgraph.transpile.devices.targets import restricted


class ActiveQubits:
    """The qubits that some of a circuit's instructions use, with those that they measure first."""

    def __init__(
        self, circuit: QuantumCircuit, items: Sequence[CircuitInstruction], bits: int
    ) -> None:
        measuring = (item for item in items if item.name == "measure")
        source = {circuit.find_bit(item.clbits[0]).index: item.qubits[0] for item in measuring}
        if len(set(source.values())) != bits:
            raise InputError(f"The circuit {circuit.name!r} does not measure each bit once.")
        used = (q for item in items if item.name not in ("delay", "barrier") for q in item.qubits)
        self._active = list(dict.fromkeys([*map(source.get, sorted(source)), *used]))
        self._physical = tuple(circuit.find_bit(qubit).index for qubit in self._active)

    def circuit(self, items: Iterable[CircuitInstruction]) -> QuantumCircuit:
        """Return their gates on these wires."""
        body = QuantumCircuit(len(self._active))
        wire_of = dict(zip(self._active, body.qubits, strict=True))
        for item in items:
            if item.name not in ("measure", "barrier") and item.qubits[0] in wire_of:
                body._append(item.replace(qubits=tuple(wire_of[qubit] for qubit in item.qubits)))
        return body

    def region(self, target: Target | None) -> Region:
        if target is None or target.build_coupling_map() is None:
            return Region(len(self._active), target)
        return Region(len(self._active), restricted(target, self._physical), self._physical, target)


def compacted(circuit: QuantumCircuit, target: Target | None) -> Compiled:
    """Return the circuit as one block, with wire i measured into bit i."""
    active = ActiveQubits(circuit, items := list(circuit.data), circuit.num_clbits)
    body = active.circuit(items)
    block = Block.of(Gate("stored", body.num_qubits, []), Role.READOUT)
    registers = (QuantumRegister(circuit.num_clbits, "q"),)
    block_circuit = BlockCircuit(
        circuit.name, registers, (Loop((block,)),), circuit.metadata.get("amplitudes")
    )
    return Compiled(
        block_circuit, active.region(target), {block: Lowered(body, body, 0)}, finished=True
    )

"""From a finished circuit, as a run folder holds it, back to its active qubits."""

from __future__ import annotations

from qiskit import QuantumCircuit, QuantumRegister
from qiskit.circuit import Gate
from qiskit.transpiler import Target

from qgraph.algorithms.schedule import Block, Loop, Role, Schedule
from qgraph.errors import InputError
from qgraph.transpile.compiled import Compiled, Lowered, Region
from qgraph.transpile.targets import restricted


def compacted(circuit: QuantumCircuit, target: Target | None) -> Compiled:
    """Return the circuit as one block, with wire i measured into bit i."""
    source = {item.clbits[0]: item.qubits[0] for item in circuit.get_instructions("measure")}
    if len(set(source.values())) != circuit.num_clbits:
        raise InputError(f"The stored circuit {circuit.name!r} does not measure each bit once.")
    gates = [item for item in circuit.data if item.name not in ("measure", "barrier")]
    measured = [source[bit] for bit in circuit.clbits]
    used = (qubit for item in gates if item.name != "delay" for qubit in item.qubits)
    active = list(dict.fromkeys([*measured, *used]))
    body = QuantumCircuit(len(active))
    wire_of = dict(zip(active, body.qubits, strict=True))
    for item in gates:
        if item.qubits[0] in wire_of:
            body._append(item.replace(qubits=tuple(wire_of[qubit] for qubit in item.qubits)))

    region = Region(len(active), target)
    if target is not None and target.build_coupling_map() is not None:
        physical = tuple(circuit.find_bit(qubit).index for qubit in active)
        region = Region(len(active), restricted(target, physical), physical, target)
    block = Block(Gate("stored", len(active), []), tuple(range(len(active))), Role.READOUT)
    registers, amplitudes = (
        (QuantumRegister(len(measured), "q"),),
        circuit.metadata.get("amplitudes"),
    )
    schedule = Schedule(circuit.name, registers, (Loop((block,)),), amplitudes)
    return Compiled(schedule, region, {block: Lowered(body, body, 0)}, finished=True)

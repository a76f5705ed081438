"""Scheduling: when each gate runs, and so how long each qubit idles."""

from __future__ import annotations

from qiskit import QuantumCircuit
from qiskit.transpiler import PassManager, Target, TranspilerError
from qiskit.transpiler.passes import ALAPScheduleAnalysis, PadDelay


def scheduled(circuit: QuantumCircuit, target: Target) -> tuple[QuantumCircuit, float]:
    """Return the circuit with its idle times as delays, and its duration in seconds.

    Gates run as late as possible, as on IBM's devices. The wait before a qubit's first gate is left
    out, since |0> does not decay. A target without durations gives the circuit itself and 0.
    """
    if not target.dt or "delay" not in target:
        return circuit, 0.0
    physical = QuantumCircuit(circuit.num_qubits)
    physical.add_register(*circuit.cregs)
    physical.compose(circuit, inplace=True)
    try:
        padded = PassManager([ALAPScheduleAnalysis(target=target), PadDelay(target=target)]).run(
            physical
        )
    except TranspilerError:
        return circuit, 0.0
    timed, started = physical.copy_empty_like(), set()
    for item in padded.data:
        if item.name != "delay" or item.qubits[0] in started:
            started.update(item.qubits)
            timed._append(item)
    return timed, float(padded.estimate_duration(target))

"""Sampling under a device's noise, on the active qubits alone.

The model is Aer's own for a device: each gate has its calibrated error and relaxation, each
measurement its readout error, and qubits relax while they wait in the schedule.
"""

from __future__ import annotations

import math
import warnings
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit import CircuitInstruction
from qiskit.transpiler import Target

from qgraph import progress
from qgraph.algorithms.protocol import Counts
from qgraph.execution.resources import power_of_two
from qgraph.execution.statevector import counts_of, run_on_aer
from qgraph.transpile.chip import coherence_times
from qgraph.transpile.compiled import Compiled
from qgraph.transpile.timing import steps_of, timeline

_WIDEST_DENSITY_MATRIX = 12
_BYTES_A_GATE = 2500
_PART_SECONDS = 5


def _gate_seconds(width: int, shots: int) -> dict[str, float]:
    times = {"statevector": 2e-5 + shots * (4e-7 + 1e-9 * power_of_two(width))}
    if width <= _WIDEST_DENSITY_MATRIX:
        times["density_matrix"] = 3e-5 + 1.5e-9 * 4**width
    return times


def _method(width: int, shots: int, options: Mapping[str, Any]) -> str:
    times = _gate_seconds(width, shots)
    return str(
        options["method"] if options.get("method") in times else min(times, key=times.__getitem__)
    )


def seconds(compiled: Compiled, shots: int, options: Mapping[str, Any]) -> float:
    return (
        compiled.size
        * _gate_seconds(compiled.width, shots)[_method(compiled.width, shots, options)]
    )


def memory(compiled: Compiled, shots: int, options: Mapping[str, Any]) -> float:
    doubled = _method(compiled.width, shots, options) == "density_matrix"
    return 32 * power_of_two(compiled.width * (1 + doubled)) + _BYTES_A_GATE * compiled.size


def noise_model(target: Target) -> Any:
    """Return the gate and readout errors of a target."""
    from qiskit_aer.noise import NoiseModel
    from qiskit_aer.noise.device import basic_device_gate_errors, basic_device_readout_errors

    model = NoiseModel(basis_gates=sorted(set(target.operation_names) - {"measure", "delay"}))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about calibrations that physics does not allow
        for name, qubits, error in basic_device_gate_errors(target=target):
            model.add_quantum_error(error, name, qubits)
    for qubits, error in basic_device_readout_errors(target=target):
        model.add_readout_error(error, qubits)
    return model


def with_idle_decay(circuit: QuantumCircuit, target: Target) -> QuantumCircuit:
    """Insert a relaxation channel wherever a qubit waits."""
    from qiskit_aer.noise import thermal_relaxation_error

    @cache
    def decay(wire: int, nanoseconds: int) -> CircuitInstruction:
        channel = thermal_relaxation_error(*coherence_times(target, wire), nanoseconds * 1e-9)
        return CircuitInstruction(
            channel.to_quantumchannel().to_instruction(), [circuit.qubits[wire]]
        )

    before = defaultdict(list)
    for index, wire, wait in timeline(steps_of(circuit), circuit.num_qubits, target).waits():
        before[index].append(decay(wire, round(wait * 1e9)))
    timed = circuit.copy_empty_like()
    for index, item in enumerate(circuit.data):
        for instruction in (*before.get(index, ()), item):
            timed._append(instruction)
    return timed


def sample(
    circuits: Sequence[Compiled],
    shots: Sequence[int],
    seeds: Sequence[int],
    options: Mapping[str, Any],
) -> list[Counts]:
    """Sample each circuit under the noise of its region."""
    from qiskit_aer import AerSimulator

    times = [seconds(c, count, options) for c, count in zip(circuits, shots, strict=True)]
    results, models = list[Counts](), {}
    with progress.task("Simulating with noise", sum(times)) as advance:
        for compiled, count, seed, time in zip(circuits, shots, seeds, times, strict=True):
            target, place = compiled.region.target, compiled.region.physical
            if place not in models:
                models[place] = noise_model(target)
            method = _method(compiled.width, count, options)
            simulator = AerSimulator(**{**options, "method": method}, noise_model=models[place])
            circuit = with_idle_decay(compiled.compact(), target)
            # Nothing interrupts Aer, so trajectories go in parts. It seeds shot i with seed + i.
            part = math.ceil(count * _PART_SECONDS / time) if method == "statevector" else count
            counts = Counter[int]()
            for done in range(0, count, part):
                now = min(part, count - done)
                data = run_on_aer(simulator, circuit, shots=now, seed_simulator=seed + done)
                counts.update(counts_of(data))
                advance(time * now / count)
            results.append(dict(sorted(counts.items())))
    return results

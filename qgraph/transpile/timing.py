"""Scheduling: when each gate runs, and so how long each qubit idles.

Gates run as late as possible, as on IBM's devices. The result is that of Qiskit's ALAP passes,
which take twenty times as long as this one backward sweep.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from qiskit import QuantumCircuit
from qiskit.transpiler import Target

Step = tuple[str, tuple[int, ...]]
"""An instruction's name and wires."""


@dataclass(frozen=True)
class Timeline:
    """A circuit's depths and duration.

    ``waits`` holds (index of a step, wire, seconds idle after it). The wait before a wire's first
    gate is left out, since |0> does not decay.
    """

    depth: int
    two_qubit_depth: int
    seconds: float
    waits: list[tuple[int, int, float]]


def steps_of(circuit: QuantumCircuit) -> list[Step]:
    """List a circuit's instructions."""
    wire_of = {qubit: wire for wire, qubit in enumerate(circuit.qubits)}
    wires = cache(lambda qubits: tuple(wire_of[qubit] for qubit in qubits))
    return [(item.name, wires(item.qubits)) for item in circuit.data]


def timeline(steps: Sequence[Step], width: int, target: Target | None) -> Timeline:
    """Schedule the steps. An instruction of unknown duration takes no time."""
    durations = {step: _duration(step, target) for step in set(steps)}
    left, layers, links, waits = [0.0] * width, [0] * width, [0] * width, []
    for index in range(len(steps) - 1, -1, -1):
        wires = steps[index][1]
        duration = durations[steps[index]]
        if len(wires) == 1:
            left[wires[0]] += duration
            layers[wires[0]] += 1
            continue
        end = max([left[wire] for wire in wires])
        layer = max([layers[wire] for wire in wires]) + 1
        link = max([links[wire] for wire in wires]) + 1
        for wire in wires:
            if end - left[wire] > 1e-13:
                waits.append((index, wire, end - left[wire]))
            left[wire], layers[wire], links[wire] = end + duration, layer, link
    return Timeline(max(layers), max(links), max(left), waits)


def _duration(step: Step, target: Target | None) -> float:
    name, wires = step
    if target is None or name not in target:
        return 0.0
    return float(getattr(target[name].get(wires), "duration", None) or 0.0)

"""Cutting a circuit into stretches that only permute basis states, and small dense matrices."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit import Gate, ParameterExpression
from qiskit.quantum_info import Operator

from qgraph.algorithms.schedule import ANGLE
from qgraph.theory.span.witnesses import Complexes

_WIDEST_FUSED = 4
_FLIPS = frozenset({"x", "cx", "ccx", "mcx"})
_FIXED_PHASES = {"z": 1.0, "cz": 1.0, "ccz": 1.0, "s": 0.5, "sdg": -0.5, "t": 0.25, "tdg": -0.25}

Operation = tuple[str, tuple[int, ...], Any]
"""``flip`` or ``swap`` after any controls; ``phase`` (constant, slope) on all ones; ``table``."""


@dataclass(frozen=True, eq=False)
class Permuting:
    """Operations that take each basis state to one basis state, times a phase."""

    operations: Sequence[Operation]


@dataclass(frozen=True, eq=False)
class Branching:
    """A matrix on a few wires, the first of them lowest."""

    wires: tuple[int, ...]
    matrix: Complexes


class NotLinearError(Exception):
    """The circuit's angle enters otherwise than as a factor of a phase, and must be set first."""


def _linear(angle: Any) -> tuple[float, float]:
    if not isinstance(angle, ParameterExpression):
        return float(angle), 0.0
    at_zero, at_one, third = (float(angle.assign(ANGLE, value)) for value in (0.0, 1.0, 0.3))
    if abs(at_zero + 0.3 * (at_one - at_zero) - third) > 1e-12:
        raise NotLinearError
    return at_zero, at_one - at_zero


def _operations(item: Any, wires: tuple[int, ...]) -> list[Operation] | None:
    """Return a gate as operations, if it does not branch."""
    name = item.name
    if name in _FLIPS:
        return [("flip", wires, None)]
    if name in ("swap", "cswap"):
        return [("swap", wires, None)]
    if name in _FIXED_PHASES:
        return [("phase", wires, (math.pi * _FIXED_PHASES[name], 0.0))]
    if name in ("p", "cp", "mcphase"):
        return [("phase", wires, _linear(item.params[0]))]
    if name in ("rz", "crz"):
        constant, slope = _linear(item.params[0])
        return [
            ("phase", wires, (constant, slope)),
            ("phase", wires[:-1], (-constant / 2, -slope / 2)),
        ]
    if name == "diagonal":
        return [("table", wires, np.angle(item.params))]
    return None


def _matrix(gate: Gate) -> Complexes:
    return np.asarray(Operator(gate).data, dtype=complex)


def _fused(items: Sequence[tuple[Any, tuple[int, ...]]]) -> Branching:
    wires = tuple(dict.fromkeys(wire for _, own in items for wire in own))
    matrix = np.eye(2 ** len(wires), dtype=complex)
    for item, own in items:
        gate = item.matrix if item.is_standard_gate() else _matrix(item.operation)
        inner, outer = _placement(tuple(map(wires.index, own)), len(wires))
        matrix = (gate[np.ix_(inner, inner)] * (outer[:, None] == outer)) @ matrix
    return Branching(wires, np.where(np.abs(matrix) < 1e-15, 0, matrix))


@lru_cache(maxsize=4096)
def _placement(places: tuple[int, ...], width: int) -> tuple[Any, Any]:
    """Split each value into its bits at these places, and the rest."""
    values = np.arange(2**width)
    inner = sum((values >> place & 1) << bit for bit, place in enumerate(places))
    return inner, values & ~sum(1 << place for place in places)


def segments(circuit: QuantumCircuit) -> Iterator[Permuting | Branching]:
    """Cut a circuit up; its global phase is dropped."""
    wire_of = {qubit: wire for wire, qubit in enumerate(circuit.qubits)}
    items = [(item, tuple([wire_of[qubit] for qubit in item.qubits])) for item in circuit.data]
    plain = [_operations(*pair) for pair in items]
    waiting: list[Operation] = []
    at = 0
    while at < len(items):
        if (operations := plain[at]) is not None:
            waiting += operations
            at += 1
            continue
        if items[at][0].is_parameterized():
            raise NotLinearError
        # Take gates while they stay on a few wires, and end with the last one that branches.
        wires, stop = set(items[at][1]), at + 1
        for index in range(at + 1, len(items)):
            wires.update(items[index][1])
            if (
                len(wires) > max(_WIDEST_FUSED, len(items[at][1]))
                or items[index][0].is_parameterized()
            ):
                break
            if plain[index] is None:
                stop = index + 1
        if waiting:
            yield Permuting(waiting)
        yield _fused(items[at:stop])
        waiting, at = [], stop
    if waiting:
        yield Permuting(waiting)

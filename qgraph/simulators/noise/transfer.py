"""Channels on one or two qubits as Pauli transfer matrices, in Qiskit's order.

They are real, a product of them is one channel after another, and the diagonal alone is what
twirling leaves of one.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import Any

import numpy as np
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.quantum_info import pauli_basis

from qgraph.theory.arrays import Floats

Channel = tuple[tuple[int, ...], Floats]
"""Wires, and what happens to them."""

_ZERO = np.array([1.0, 0.0, 0.0, 1.0])


def beside(first: Floats, second: Floats) -> Floats:
    """Return one channel on the first of two wires and one on the second."""
    return np.asarray(second[:, None, :, None] * first[None, :, None, :]).reshape(16, 16)


def exchanged(channel: Floats) -> Floats:
    """Return a two-qubit channel for its wires in the other order."""
    return channel.reshape(4, 4, 4, 4).transpose(1, 0, 3, 2).reshape(16, 16)


def twirled(channel: Floats) -> Floats:
    return np.diag(np.diag(channel))


def z_turn(angle: float) -> Floats:
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([[1, 0, 0, 0], [0, cos, -sin, 0], [0, sin, cos, 0], [0, 0, 0, 1]])


@cache
def _paulis(size: int) -> Any:
    """Return the normalised Paulis of a matrix of this size, each with its columns stacked."""
    matrices = pauli_basis(size.bit_length() // 2).to_matrix(array=True)
    return matrices.transpose(0, 2, 1).reshape(size, size).T / size**0.25


@lru_cache(maxsize=256)
def of_gate(name: str, *angles: float) -> Floats:
    """Return a standard gate."""
    if name == "rz":
        return z_turn(*angles)
    unitary = get_standard_gate_name_mapping()[name].base_class(*angles).to_matrix()
    paulis = _paulis(unitary.size)
    return np.asarray((paulis.conj().T @ np.kron(unitary.conj(), unitary) @ paulis).real)


def zz_turn(angle: float) -> Floats:
    """Return ``of_gate("rzz", angle)``, more quickly."""
    half, quarter = of_gate("rzz", math.pi), of_gate("rzz", math.pi / 2)
    still = (np.eye(16) + half) / 2
    return still + math.cos(angle) * (still - half) + math.sin(angle) * (quarter - still)


def superoperator(channel: Floats) -> Any:
    paulis = _paulis(len(channel))
    return paulis @ channel @ paulis.conj().T


def relaxation(t1: float, t2: float, seconds: float) -> Floats:
    across, along = math.exp(-seconds / t2), math.exp(-seconds / t1)
    return np.array([[1, 0, 0, 0], [0, across, 0, 0], [0, 0, across, 0], [1 - along, 0, 0, along]])


def gate_noise(error: float, relaxations: Sequence[Floats]) -> Floats:
    """Return Aer's model of a gate: relaxation, after enough depolarising to reach its error."""
    relaxed = beside(*relaxations) if len(relaxations) == 2 else relaxations[0]
    states = 2 ** len(relaxations)
    fidelity = (np.trace(relaxed) / states + 1) / (states + 1)
    missing = min(error, states / (states + 1)) - (1 - fidelity)
    share = min(states * missing / max(states * fidelity - 1, 1e-12), states**2 / (states**2 - 1))
    return np.asarray(relaxed * [1, *[1 - max(share, 0.0)] * (states**2 - 1)])


def misreading(zero_as_one: float, one_as_zero: float) -> Floats:
    """Return the channel after which a perfect measurement has these errors."""
    channel = np.diag([1.0, 0.0, 0.0, 1 - zero_as_one - one_as_zero])
    channel[3, 0] = one_as_zero - zero_as_one
    return channel


def chances(channels: Iterable[Channel], width: int, measured: int) -> Floats:
    """Apply channels to |0...0>, and return the chance of each outcome on the first wires.

    The state is the mean of every Pauli: real, so that a channel is one product of matrices.
    """
    state, order = np.ones(1), list[int]()  # the wire of each axis; a wire joins when first used
    for wires, channel in channels:
        for wire in set(wires).difference(order):
            state, order = np.multiply.outer(_ZERO, state), [wire, *order]
        front = [order.index(wire) for wire in reversed(wires)]
        moved = np.moveaxis(state.reshape([4] * len(order)), front, range(len(wires)))
        state = channel @ moved.reshape(len(channel), -1)
        order = [*reversed(wires), *(wire for wire in order if wire not in wires)]
    assert len(order) == width
    state = state.reshape([4] * width).transpose(np.argsort(order)[::-1])
    state = state[(0,) * (width - measured) + (slice(None, None, 3),) * measured]
    for _ in range(measured):  # from the means of I and Z to the chances of 0 and 1
        state = np.tensordot(state, [[0.5, 0.5], [0.5, -0.5]], (0, 0))
    return state.ravel()

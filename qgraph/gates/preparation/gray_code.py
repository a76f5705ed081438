"""Gray-code synthesis of diagonals, tables and states: a rotation for each parity of the address.

A CX between rotations adds one address bit to the parity, so the cost is the length of a tour of
the hypercube through the non-zero Walsh coefficients. A Gray code is the tour of a full table.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from qiskit import QuantumCircuit

from qgraph.theory.arrays import Floats, Mask

_LONGEST_IMPROVED_TOUR = 300


def walsh(values: Floats) -> Floats:
    """Return c with values[a] = sum over m of c[m] (-1)^(a . m)."""
    result = np.array(values, dtype=float)
    for bit in range((len(result) - 1).bit_length()):
        halves = result.reshape(-1, 2, 2**bit)
        low, high = halves[:, 0], halves[:, 1]
        result = np.stack([low + high, low - high], axis=1).ravel() / 2
    return result


def terms(values: Floats) -> int:
    """Count the rotations that these angles need, which is about the number of CX."""
    return int(np.count_nonzero(np.abs(walsh(values)) > 1e-12))


def fill_dont_cares(values: Floats, care: Mask) -> Floats:
    """Choose the free entries so that there are no more Walsh terms than entries cared about."""
    if care.all():
        return values
    if not care.any():
        return np.zeros(len(values))
    (low, high), (low_care, high_care) = np.split(values, 2), np.split(care, 2)
    odd = fill_dont_cares((low - high) / 2, low_care & high_care)
    even = fill_dont_cares(np.where(low_care, low - odd, high + odd), low_care | high_care)
    return np.concatenate([even + odd, even - odd])


def diagonal(angles: Floats, factor: Any = 1.0) -> QuantumCircuit:
    """Return |a> -> exp(i factor angles[a]) |a>, in at most len(angles) - 2 CX.

    The factor may be a circuit parameter.
    """
    coefficients = walsh(angles)
    circuit = QuantumCircuit((len(angles) - 1).bit_length())
    circuit.global_phase = factor * float(coefficients[0])
    for target in range(circuit.num_qubits):
        turns = -2 * coefficients[2**target : 2 ** (target + 1)]
        _visit(turns, target, lambda turn, qubit: circuit.rz(factor * turn, qubit), circuit.cx)
    return circuit


def state(amplitudes: NDArray[Any]) -> QuantumCircuit:
    """Return |0> -> a normalised state, in one CX for each amplitude, or two if it is complex."""
    qubits = (len(amplitudes) - 1).bit_length()
    circuit, real = QuantumCircuit(qubits), bool(np.abs(np.imag(amplitudes)).max() < 1e-14)
    for target in range(qubits):
        halves = np.linalg.norm(np.reshape(amplitudes, (-1, 2, 2**target)), axis=0)
        if real and target == qubits - 1:
            halves = np.real(amplitudes).reshape(2, -1)
        angles = fill_dont_cares(
            2 * np.arctan2(halves[1], halves[0]), np.abs(halves).sum(0) > 1e-14
        )
        _visit(walsh(angles), target, circuit.ry, circuit.cz, closed=False)
    if not real:
        phases = fill_dont_cares(np.angle(amplitudes), np.abs(amplitudes) > 1e-14)
        circuit.compose(diagonal(phases), inplace=True)
    return circuit


def xor_table(values: Sequence[int], address: int, data: int, zero_target: bool) -> QuantumCircuit:
    """Return |a, b> -> |a, b xor values[a]>, as one multiplexed half turn for each data bit.

    A half turn about X carries a phase, which one diagonal on the address removes. On a zero
    target a half turn about Y has none, and the CZ that would open its tour do nothing.
    """
    circuit = QuantumCircuit(address + data)
    columns = [np.array([value >> bit & 1 for value in values], float) for bit in range(data)]
    rotate = circuit.ry if zero_target else circuit.rx
    for bit, column in enumerate(columns):
        _visit(walsh(math.pi * column), address + bit, rotate, circuit.cz, closed=not zero_target)
    if not zero_target:
        phases = diagonal(math.pi / 2 * np.sum(columns, axis=0))
        circuit.compose(phases, range(address), inplace=True)
    return circuit


def multiplex(
    circuit: QuantumCircuit,
    rotate: Callable[[float, int], object],
    angles: Floats,
    target: int,
    closed: bool = True,
) -> None:
    """Turn a qubit about X or Y by an angle for each value of all the others.

    Unless ``closed``, the gates that would only change signs beforehand are left out.
    """

    def couple(control: int, target: int) -> None:
        circuit.cz(control + (control >= target), target)

    _visit(walsh(angles), target, rotate, couple, closed)


def _visit(
    angles: Floats,
    target: int,
    rotate: Callable[[float, int], object],
    couple: Callable[[int, int], object],
    closed: bool = True,
) -> None:
    masks = _tour(np.flatnonzero(np.abs(angles) > 1e-12).tolist())
    current = 0 if closed or not masks else masks[0]
    for mask in [*masks, None]:
        change = current ^ (mask or 0)
        for control in range(change.bit_length()):
            if change >> control & 1:
                couple(control, target)
        if mask is not None:
            rotate(float(angles[mask]), target)
            current = mask


def _tour(masks: list[int]) -> list[int]:
    """Order the masks for a short trip from zero: the best of several Gray codes, improved."""
    if len(masks) < 3:
        return masks[::-1]
    bits = max(masks).bit_length()
    if len(masks) > _LONGEST_IMPROVED_TOUR or len(masks) == 2**bits:
        return sorted(masks, key=_gray_rank, reverse=True)
    tours = [
        _uncrossed(
            sorted(masks, key=lambda m: _gray_rank((m << turn | m >> (bits - turn)) % 2**bits))[
                ::-1
            ]
        )
        for turn in range(bits)
    ]
    return min(
        tours,
        key=lambda tour: sum((a ^ b).bit_count() for a, b in itertools.pairwise([0, *tour, 0])),
    )


def _gray_rank(mask: int) -> int:
    rank = 0
    while mask:
        rank, mask = rank ^ mask, mask >> 1
    return rank


def _uncrossed(masks: list[int]) -> list[int]:
    """Reverse stretches of the tour while that shortens it (2-opt)."""
    tour = np.array([0, *masks, 0])
    while True:
        apart = np.bitwise_count(tour[:, None] ^ tour).astype(int)
        steps = np.diagonal(apart, 1)
        gains = np.triu(steps[:, None] + steps - apart[:-1, :-1] - apart[1:, 1:], 2)
        first, last = np.unravel_index(gains.argmax(), gains.shape)
        if gains[first, last] <= 0:
            return [int(mask) for mask in tour[1:-1]]
        tour[first + 1 : last + 1] = tour[first + 1 : last + 1][::-1].copy()

"""A list of basis states, stored as one large integer for each wire.

Bit i of a wire's integer is that wire's value in state i. So a Toffoli gate is one AND and one XOR,
for all states at once.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from qgraph.simulators.own.segments import Branching, Permuting
from qgraph.theory.spectrum import Floats

Indices = NDArray[np.int64]


def _unpacked(wires: Sequence[int], count: int) -> NDArray[np.uint8]:
    size = (count + 7) // 8
    packed = np.frombuffer(b"".join([w.to_bytes(size, "little") for w in wires]), np.uint8)
    return np.unpackbits(packed.reshape(len(wires), size), axis=1, count=count, bitorder="little")


def _packed(bits: NDArray[Any]) -> list[int]:
    rows = np.packbits(bits, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in rows]


def _numbers(wires: Sequence[int], count: int) -> Indices:
    """Read up to 63 wires as a number for each state."""
    numbers = np.zeros(count, dtype=np.int64)
    for at in range(0, len(wires), 8):
        byte = np.zeros(count, dtype=np.uint8)
        for bit, row in enumerate(_unpacked(wires[at : at + 8], count)):
            byte |= row << bit
        numbers |= byte.astype(np.int64) << at
    return numbers


@dataclass(frozen=True)
class Support:
    count: int
    wires: tuple[int, ...]

    @cached_property
    def ones(self) -> int:
        return (1 << self.count) - 1

    def outcomes(self, chosen: Indices, wires: int) -> list[int]:
        """Return some of the states as integers, on the first wires."""
        return _packed(_unpacked(self.wires[:wires], self.count)[:, chosen].T)

    def permuted(self, segment: Permuting) -> tuple[Support, Floats | None, Floats | None]:
        """Return the new states, their phases, and how those grow with the circuit's angle."""
        wires, ones, negated = list(self.wires), self.ones, 0
        phases: list[Any] = [None, None]

        def turn(which: int, angles: Floats) -> None:
            phases[which] = angles if phases[which] is None else phases[which] + angles

        for kind, own, value in segment.operations:
            if kind == "table":
                turn(0, value[_numbers([wires[wire] for wire in own], self.count)])
                continue
            where = ones
            for control in own if kind == "phase" else own[: -1 if kind == "flip" else -2]:
                where &= wires[control]
            if kind == "flip":
                wires[own[-1]] ^= where
            elif kind == "swap":
                where &= wires[own[-1]] ^ wires[own[-2]]
                wires[own[-1]] ^= where
                wires[own[-2]] ^= where
            elif value == (np.pi, 0.0):
                negated ^= where
            elif where:
                for which in np.flatnonzero(value).tolist():
                    turn(which, value[which] * _unpacked([where], self.count)[0])
        if negated:
            turn(0, np.pi * _unpacked([negated], self.count)[0])
        return Support(self.count, tuple(wires)), phases[0], phases[1]

    def branched(self, segment: Branching) -> Branches:
        """Group the states that differ only on the segment's wires."""
        others = {w for wire, w in enumerate(self.wires) if wire not in segment.wires}
        varying = [w for w in dict.fromkeys(self.wires) if w in others and 0 < w < self.ones]
        group = np.zeros(self.count, dtype=np.int64)
        first = group[:1]
        while varying:  # as many wires at a time as fit beside the groups found so far
            room = 63 - (len(first) - 1).bit_length()
            keys = group << min(room, len(varying)) | _numbers(varying[:room], self.count)
            _, first, group = np.unique(keys, return_index=True, return_inverse=True)
            varying = varying[room:]
        local = _numbers([self.wires[wire] for wire in segment.wires], self.count)
        columns = csr_array(segment.matrix.T)[local]
        rows = np.repeat(group << len(segment.wires), np.diff(columns.indptr)) | columns.indices
        reached, rows = np.unique(rows, return_inverse=True)
        matrix = csr_array((columns.data, rows, columns.indptr), (self.count, len(reached))).T
        return Branches(self, segment.wires, matrix, first, reached)


@dataclass(frozen=True)
class Branches:
    """A matrix from a support to all states that it can reach, each a group and a local value."""

    source: Support
    wires: tuple[int, ...]
    matrix: Any
    representatives: Indices
    reached: Indices

    def support(self, kept: Indices) -> Support:
        source, reached = self.source, self.reached[kept]
        parents, ones = self.representatives[reached >> len(self.wires)], (1 << len(kept)) - 1
        moved = {0: 0, source.ones: ones}
        for wire, old in enumerate(source.wires):
            if old not in moved and wire not in self.wires:
                (moved[old],) = _packed(_unpacked([old], source.count).take(parents, axis=1))
        wires = [moved.get(old, 0) for old in source.wires]
        for bit, wire in enumerate(self.wires):
            (wires[wire],) = _packed((reached >> bit & 1).astype(np.uint8)[None])
        return Support(len(kept), tuple(wires))

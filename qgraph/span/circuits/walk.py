"""A span program's gates. Notation is that of :mod:`qgraph.theory.signal.spectrum`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from qiskit import QuantumRegister

from qgraph.ir.circuit import Block
from qgraph.protocol.post_selection import BitTest


@dataclass(frozen=True)
class Walk:
    """A span program's gates, at one scaling of its target.

    Attributes:
        start: prepares the target's projection on the row space.
        kernel_start: prepares some state of the kernel, at about the same cost.
        query: negates the available columns, with one oracle call.
        reflection: multiplies the row space by exp(i ``ANGLE``). Where the readout needs no angle
            but pi, it may be the plain reflection.
        controlled_reflection: the plain reflection, controlled by the given qubit. Only phase
            estimation needs it.
        finish: the change of basis before measuring.
        in_row_space: after ``finish``, the outcomes that mean the row space. Phase estimation
            does not use it.
        invariants: tests that every noiseless outcome passes.
        amplitudes: see ``BlockCircuit``.
    """

    registers: tuple[QuantumRegister, ...]
    start: Block
    kernel_start: Block
    query: tuple[Block, ...]
    reflection: Block
    controlled_reflection: Callable[[int], Block] | None
    finish: tuple[Block, ...]
    in_row_space: BitTest
    invariants: tuple[BitTest, ...]
    amplitudes: float

    @property
    def width(self) -> int:
        return sum(register.size for register in self.registers)

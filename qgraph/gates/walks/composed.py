"""The walk of a composed program: its start state, and gates on its row space.

The target's basis state is the program's shortest witness w, beside one more qubit that is set. So
the target takes two rotations of that qubit, whatever the program's size.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit.library import RYGate

from qgraph.gates.actions import Dense
from qgraph.gates.base import NamedGate
from qgraph.gates.numerics.arrays import marked
from qgraph.gates.numerics.composed import ComposedRows
from qgraph.gates.preparation.start import StartGate
from qgraph.gates.reversible.ladders import Conditions, Is, Writer, X
from qgraph.gates.walks.levels import Act, Gathering, Wiring, turn
from qgraph.theory.arrays import Complexes


def work_wires(wiring: Wiring) -> int:
    """Count the work wires that the gates need."""
    writer = Writer(wiring.width, sketch=True)
    ComposedSpace(wiring, 0.5, 0).on_kernel(writer, lambda w, where, _: w.apply(X, -1, where))
    return writer.width - wiring.width


@dataclass(frozen=True)
class ComposedSpace:
    """The target has the share ``overlap`` in the row space. ``width`` includes the work wires."""

    wiring: Wiring
    overlap: float
    width: int

    @property
    def passes(self) -> int:
        """Rotations at the top are a sparse matrix, which is far slower than a sum."""
        return 40 if getattr(self.wiring.layout.top, "split", None) else 6

    @cached_property
    def numerics(self) -> ComposedRows:
        return ComposedRows(self.wiring.layout, self.overlap)

    @property
    def sizes(self) -> tuple[tuple[int, int], ...]:
        """The registers, for an action."""
        layout = self.wiring.layout
        own = [(len(wires), size) for wires, size in zip(layout.wires, layout.sizes, strict=True)]
        return *own[::-1], (1, 2), (self.width - layout.width - 1, 1)

    def prepare(self, writer: Writer, *, in_kernel: bool = False) -> None:
        angle = 2 * math.asin(math.sqrt(self.overlap)) + math.pi * in_kernel
        writer.add(RYGate(angle), self.wiring.target)
        with writer.inverted():
            Gathering(self.wiring, writer).level(self.wiring.layout.top)

    def on_kernel(self, writer: Writer, act: Act) -> None:
        wiring = self.wiring
        Gathering(wiring, writer, act).level(wiring.layout.top)
        writer.add(RYGate(-2 * math.asin(math.sqrt(self.overlap))), wiring.target)
        act(writer, [*wiring.zero(wiring.layout.top), Is(wiring.target)], 1)
        self.prepare(writer)

    def circuit(self, act: Act, *, extra: bool = False) -> QuantumCircuit:
        """Act on the kernel. With ``extra``, the act uses one more qubit after the work wires."""
        self.on_kernel(writer := Writer(self.wiring.width), act)
        assert writer.width <= self.width
        return writer.circuit(self.width + extra)


class ComposedStart(StartGate):
    """|0> -> the target's projection on the row space, or with ``in_kernel`` on the kernel."""

    def __init__(self, space: ComposedSpace, *, in_kernel: bool = False) -> None:
        name = "kernel_start" if in_kernel else "start"
        super().__init__(name, space.width, "Start in kernel" if in_kernel else "Start")
        self.space, self.in_kernel = space, in_kernel

    @property
    def sizes(self) -> tuple[tuple[int, int], ...]:
        return self.space.sizes

    def prepared(self) -> Complexes:
        return self.space.numerics.prepared(in_kernel=self.in_kernel)

    def build(self) -> QuantumCircuit:
        self.space.prepare(writer := Writer(self.space.wiring.width), in_kernel=self.in_kernel)
        return writer.circuit(self.num_qubits)

    def _action(self) -> Dense:
        return Dense(self.sizes, self._from_zero)

    def _from_zero(self, state: Complexes, _: float) -> Complexes:
        rows = state.reshape(len(state), -1)
        assert not rows[:, 1:].any()
        return np.multiply.outer(rows[:, 0], self.prepared()).reshape(state.shape)


class ComposedPhase(NamedGate):
    """Multiply the row space by exp(i angle), up to a global phase."""

    def __init__(self, space: ComposedSpace, angle: Any) -> None:
        super().__init__("kernel_phase", space.width, "R_Λ", [angle])
        self.space = space

    def build(self) -> QuantumCircuit:
        angle = self.params[0]
        return self.space.circuit(lambda writer, where, sign: turn(writer, where, -sign * angle))

    def _action(self) -> Dense:
        return Dense(self.space.sizes, self.space.numerics.turn, self.space.passes)


class ComposedReflection(NamedGate):
    """The reflection about the kernel, R_Lambda, controlled by a last qubit."""

    self_inverse = True

    def __init__(self, space: ComposedSpace) -> None:
        super().__init__("controlled_reflection", space.width + 1, "c-R_Λ")
        self.space = space

    def build(self) -> QuantumCircuit:
        control = Is(self.space.width)

        def act(writer: Writer, where: Conditions, _: int) -> None:
            turn(writer, [*where, control], math.pi)

        circuit = self.space.circuit(act, extra=True)
        circuit.z(control.wire)
        return circuit

    def _action(self) -> Dense:
        return Dense((*self.space.sizes, (1, 2)), self._reflect, self.space.passes)

    def _reflect(self, state: Complexes, _: float) -> Complexes:
        state[:, 1] = self.space.numerics.turn(state[:, 1], math.pi)
        return state


class ComposedMark(NamedGate):
    """Flip a last qubit on the kernel."""

    self_inverse = True

    def __init__(self, space: ComposedSpace) -> None:
        super().__init__("mark_kernel", space.width + 1, "Read Λ")
        self.space = space

    def build(self) -> QuantumCircuit:
        flag = self.space.width
        return self.space.circuit(lambda writer, where, _: writer.apply(X, flag, where), extra=True)

    def _action(self) -> Dense:
        def reflect(half: Complexes) -> None:
            half[...] = self.space.numerics.turn(half, math.pi)

        sizes = (*self.space.sizes, (1, 2))
        return Dense(sizes, lambda state, _: marked(state, reflect), 3 * self.space.passes)

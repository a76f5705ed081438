"""The gates of the walk on arcs that do not read the input.

:mod:`qgraph.theory.span.arcs` has the terms. A state holds both ends of an arc, each as a vertex
and a slot in its list, so reversing it is a swap. Where the qubit ``target`` is set, slot 0 is the
target's arc and slot 1 its loop. With weights, only the part in which ``weight`` is 0 is reversed.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit.library import HGate, RYGate

from qgraph.gates.actions import Columns, Projector
from qgraph.gates.base import NamedGate, conjugated
from qgraph.gates.preparation.states import uniform
from qgraph.gates.reversible.arithmetic import swap_if
from qgraph.gates.reversible.ladders import Is, Writer, X, holds
from qgraph.gates.reversible.logic import flip, flip_if_all, matching, negate_if_all, registers_of
from qgraph.gates.reversible.patterns import each_match
from qgraph.theory.arrays import Floats, Indices, Mask, ragged
from qgraph.theory.span.arcs import ListSizes

_MOST_LENGTHS, _SAMPLED_LENGTHS = 1024, 64


def arc_registers(sizes: ListSizes, weighted: bool = False) -> dict[str, int]:
    """Return the names and bits of the registers that hold an arc, in their order."""
    vertex, slot = sizes.arc_bits
    ends = {"vertex_u": vertex, "slot_u": slot, "vertex_v": vertex, "slot_v": slot}
    return {**ends, "target": 1, "weight": int(weighted)}


@dataclass(frozen=True)
class ArcSpace:
    """The registers of a walk between two ``terminals``, in which ``removed`` edges are loops."""

    sizes: ListSizes
    terminals: tuple[int, int]
    weighted: bool = False
    removed: tuple[tuple[int, int], ...] = ()

    @property
    def bits(self) -> dict[str, int]:
        return arc_registers(self.sizes, self.weighted)

    @property
    def registers(self) -> list[range]:
        return registers_of(self.bits.values())

    @property
    def width(self) -> int:
        return sum(self.bits.values())

    @property
    def work(self) -> int:
        """The qubits that reversing takes, to keep some arcs out of it."""
        return int(self.weighted or bool(self.removed))

    def reversal(self) -> QuantumCircuit:
        """Return the reversal of all arcs, controlled by a qubit after the work qubits."""
        circuit, half = QuantumCircuit(self.width + self.work + 1), sum(self.sizes.arc_bits)
        choosing, control = circuit.copy_empty_like(), circuit.num_qubits - 1
        _, _, v, _, (target,), weight = self.registers
        mask = sum(1 << qubit for qubit in (*weight, control))
        pair = (2 ** len(v) - 1) * (1 + 2**half) | 1 << target
        arcs = (a | b << half for ends in self.removed for a, b in (ends, ends[::-1]))
        patterns = [(mask, 1 << control), *((mask | pair, arc | 1 << control) for arc in arcs)]
        for ones in each_match(choosing, range(control + 1), patterns * self.work):
            flip_if_all(choosing, ones, self.width)
        with conjugated(circuit, choosing):
            swap_if(circuit, self.width, range(half), range(half, 2 * half))
        return circuit


class ArcStart(NamedGate):
    """|0> -> the flow on the target's two arcs or, if ``symmetric``, their sum."""

    def __init__(self, space: ArcSpace, *, symmetric: bool = False) -> None:
        super().__init__("start", space.width, "Start across" if symmetric else "Start")
        self.space, self.symmetric = space, symmetric

    def build(self) -> QuantumCircuit:
        circuit, (s, t) = QuantumCircuit(self.num_qubits), self.space.terminals
        u, _, v, _, target, _ = self.space.registers
        first, *others = (end[bit] for end in (u, v) for bit in range(len(u)) if (s ^ t) >> bit & 1)
        circuit.x([*target, *[first] * (not self.symmetric)])
        circuit.h(first)
        circuit.cx(first, others)
        flip(circuit, u, s)
        flip(circuit, v, t)
        return circuit


class TargetEnds(NamedGate):
    """Write or erase the far end of the target's arcs and loops, as a query does for the others."""

    self_inverse = True

    def __init__(self, space: ArcSpace) -> None:
        super().__init__("target_ends", space.width, "Target")
        self.space = space

    def build(self) -> QuantumCircuit:
        circuit, (s, t) = QuantumCircuit(self.num_qubits), self.space.terminals
        u, slot, v, far_slot, (target,), _ = self.space.registers
        circuit.ccx(target, slot[0], far_slot[0])
        for bit, (near, far) in enumerate(zip(u, v, strict=True)):
            if not (s ^ t) >> bit & 1:
                if s >> bit & 1:
                    circuit.cx(target, far)
                continue
            circuit.cx(target, far)
            circuit.cx(slot[0], near)
            circuit.ccx(target, near, far)
            circuit.cx(slot[0], near)
        return circuit


class ArcMark(NamedGate):
    """Flip a last qubit on the flows, by a swap test."""

    self_inverse = True

    def __init__(self, space: ArcSpace) -> None:
        super().__init__("mark_flows", space.width + space.work + 1, "Read flow")
        self.space = space

    def build(self) -> QuantumCircuit:
        circuit = QuantumCircuit(self.num_qubits)
        circuit.h(-1)
        circuit.compose(self.space.reversal(), inplace=True)
        circuit.h(-1)
        return circuit


class ArcReflection(NamedGate):
    """Negate all that is orthogonal to the flows, where a last qubit is 1."""

    self_inverse = True

    def __init__(self, space: ArcSpace) -> None:
        super().__init__("controlled_reflection", space.width + space.work + 1, "c-R_flow")
        self.space = space

    def build(self) -> QuantumCircuit:
        circuit = self.space.reversal()
        circuit.z(-1)
        return circuit


class ArcPhase(NamedGate):
    """Multiply the flows by exp(i angle ``sign``). A last qubit starts and ends at 0."""

    def __init__(self, space: ArcSpace, angle: Any, sign: int = 1) -> None:
        super().__init__("flow_phase", space.width + space.work + 1, "R_flow", [angle])
        self.space, self.sign = space, sign

    def build(self) -> QuantumCircuit:
        circuit = QuantumCircuit(self.num_qubits)
        with conjugated(circuit, ArcMark(self.space).build()):
            circuit.p(self.sign * self.params[0], -1)
        return circuit

    def _action(self) -> Projector:
        bits = tuple(self.space.bits.values())
        return Projector(bits, self._edges, self._arcs, lambda angle: self.sign * angle)

    def _edges(self, columns: Columns) -> tuple[Mask, Columns]:
        u, i, v, j, target, weight = columns
        pairs, shift = np.array(self.space.removed, dtype=int).reshape(-1, 2), 31
        keys = np.minimum(u, v) << shift | np.maximum(u, v)
        removed = np.isin(keys, pairs.min(axis=1) << shift | pairs.max(axis=1)) & (target == 0)
        rising = (u < v) | (u == v) & (i < j)
        ends = np.where(rising, [u, i, v, j], [v, j, u, i])
        return ((u != v) | (i != j)) & (weight == 0) & ~removed, [*ends, target, weight]

    def _arcs(self, edges: Columns) -> tuple[Indices, Columns, Floats]:
        u, i, v, j, *rest = edges
        both = zip(edges, (v, j, u, i, *rest), strict=True)
        signs = np.tile([0.5**0.5, -(0.5**0.5)], len(u))
        return np.arange(2 * len(u)) // 2, [np.column_stack(each).ravel() for each in both], signs


class StarReflection(NamedGate):
    """Negate each vertex's star, given the length of its list, less the least, in a register.

    Its qubits are the vertex, the slot, ``target``, ``weight``, that length, and work qubits.
    """

    self_inverse = True

    def __init__(self, space: ArcSpace, target_weight: float) -> None:
        self.space, self.target_weight, sizes = space, target_weight, space.sizes
        self._bits = (*sizes.arc_bits, 1, int(space.weighted), sizes.length_bits)
        self._lengths: Sequence[int] = sizes.lengths
        super().__init__("star_reflection", self._stars(sketch=True).width, "R_star")

    def _stars(self, *, sketch: bool = False) -> Writer:
        """Write the gates that take slot 0 to the star."""
        u, slot, (target,), _, length = registers_of(self._bits)
        writer, least = Writer(length.stop, sketch=sketch), self.space.sizes.lengths.start
        with writer.work(1) as (terminal,):
            for vertex in self.space.terminals:
                writer.apply(X, terminal, holds(u, vertex))
            with writer.ladder() as ladder:
                for count in writer.each(self._lengths):
                    where = ladder.to(holds(length, count - least))
                    angle = 2 * math.atan2(math.sqrt(2 * self.target_weight), math.sqrt(count))
                    writer.apply(RYGate(angle), target, [*where, Is(terminal)])
                    if count > 1:
                        with writer.where([*where, Is(target, False)]) as listed:
                            writer.compose(uniform(count), slot, listed)
            writer.apply(HGate(), slot[0], [Is(target)])
            for vertex in self.space.terminals:
                writer.apply(X, terminal, holds(u, vertex))
        return writer

    def build(self) -> QuantumCircuit:
        circuit, (u, *_, length) = QuantumCircuit(self.num_qubits), registers_of(self._bits)
        chosen, stars = range(u.stop, length.start), self._stars().circuit(self.num_qubits)
        with conjugated(circuit, stars.inverse()), matching(circuit, chosen, 0):
            negate_if_all(circuit, chosen)
        return circuit

    def sample(self) -> tuple[Self, int] | None:
        if (count := len(self._lengths)) <= _MOST_LENGTHS:
            return None
        part, times = self._variant(), count // _SAMPLED_LENGTHS
        starts = np.random.default_rng(0).choice(count - 8, _SAMPLED_LENGTHS // 8, replace=False)
        part._lengths = [length for at in sorted(starts) for length in self._lengths[at : at + 8]]
        return part, times

    def _action(self) -> Projector:
        def naming(columns: Columns) -> tuple[Mask, Columns]:
            u, _, _, weight, length = columns
            return weight == 0, [u, 0 * u, 0 * u, weight, length]

        return Projector(self._bits, naming, self._members, lambda _: math.pi)

    def _members(self, stars: Columns) -> tuple[Indices, Columns, Floats]:
        (u, *_, length), lengths = stars, self.space.sizes.lengths
        known = length < len(lengths)
        terminal = np.isin(u, self.space.terminals) & known
        slots = np.maximum((length + lengths.start) * known, ~terminal)
        whose, slot = ragged(slots + 2 * terminal)
        target = slot >= slots[whose]
        totals = slots + 2 * self.target_weight * terminal
        amplitudes = np.sqrt(np.where(target, self.target_weight, 1) / totals[whose])
        arcs = [u[whose], slot - target * slots[whose], target * 1, 0 * slot, length[whose]]
        return whose, arcs, amplitudes

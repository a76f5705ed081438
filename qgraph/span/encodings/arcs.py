"""The encoding of st-connectivity on adjacency lists: a basis state for each arc.

A query erases an arc's far end and writes the length of its list. The star is then reflected, and
a second query undoes the first. So a step takes two look-ups, or four with weights.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

from qgraph.gates.walks import arcs
from qgraph.ir.circuit import ANGLE, Block, Registers, Role
from qgraph.oracles.base import GraphOracle
from qgraph.oracles.stand_ins import typical_lists
from qgraph.oracles.weighted import WeightedGraph
from qgraph.protocol.post_selection import BitTest
from qgraph.protocol.stepwise import TARGET, By, Place, Stepwise
from qgraph.span.circuits.stepwise import in_steps
from qgraph.span.circuits.walk import Walk
from qgraph.span.circuits.witness import WitnessWalk
from qgraph.span.decoder_specs import VectorIndex
from qgraph.span.encodings.base import WitnessEncoding
from qgraph.span.encodings.pairs import ANY_PROMISE
from qgraph.span.program import ArcGraph, Program
from qgraph.theory.span.arcs import ALIASED, ArcBounds
from qgraph.theory.span.witness_scale import Interval, Scale


class Arcs(WitnessEncoding[ArcGraph, GraphOracle]):
    """The start lies wholly among the flows, and it is connected terminals that have phase zero.

    A decision ignores any weights.
    """

    takes, name, hits_accept = ArcGraph, "arcs", True

    def bounds(self, scaling: float) -> ArcBounds:
        promise = self.program.structure.promise
        resistance = min(promise.max_length, promise.max_resistance)
        return ArcBounds(self.approximate_bound, resistance, scaling)

    def stand_in(self) -> Self:
        oracle = typical_lists(self.program.structure.sizes)
        typical: Any = Program(ArcGraph(oracle.lists.sizes, (0, 1), ANY_PROMISE), oracle)
        return replace(self, program=typical)

    @property
    def sizes(self) -> Interval:
        graph = self.program.structure
        return (least := graph.sizes.least_resistance), max(least, graph.promise.max_resistance)

    @property
    def approximate_bound(self) -> float:
        return self.program.structure.sizes.slots / 2

    def scale(self, target_weight: float) -> Scale:
        return Scale(target_weight, 0, self.approximate_bound, ALIASED)

    @cached_property
    def _space(self) -> arcs.ArcSpace:
        graph, weighted = self.program.structure, isinstance(self.program.oracle, WeightedGraph)
        return arcs.ArcSpace(graph.sizes, graph.terminals, weighted, graph.removed)

    def at(self, scale: Scale) -> WitnessWalk:
        space, (vertex, slot) = self._space, self._space.sizes.arc_bits
        target, columns = 1 << space.registers[4][0], VectorIndex("arcs", vertex, slot_bits=slot)
        return WitnessWalk(self._walk(space, scale.target_weight, -1), columns, [(target, target)])

    def walk(self, scaling: float) -> Walk:
        return self._walk(replace(self._space, weighted=False), self.bounds(scaling).target_weight)

    def in_steps(self) -> Stepwise:
        """The target is as heavy as an edge can be."""
        return in_steps(self._walk(self._space, 1.0), *self.places(1))

    def places(self, overlap: float) -> tuple[By, Callable[[int], Place]]:
        """The coin is 0 along a pair and 1 against it, and 2 more for what is not reversed."""
        oracle, registers, (source, _) = (
            self.program.oracle,
            self._space.registers,
            self._space.terminals,
        )

        def place(state: int) -> Place:
            u, slot, v, _, target, weight = ((state >> r.start) % 2 ** len(r) for r in registers)
            if target:
                return Place((-1,), TARGET, (u != source) + 2 * slot)
            ends = min(u, v), max(u, v)
            pair = tuple(oracle.node(oracle.name(end)) for end in ends)
            return Place(ends, pair, 2 + slot if u == v else (u > v) + 2 * weight)

        return "pair", place

    def _walk(self, space: arcs.ArcSpace, target_weight: float, sign: int = 1) -> Walk:
        """With the ``sign`` -1 the phase is on all but the flows, as a witness walk expects."""
        gate = self.program.oracle.lists.gate(weighted=space.weighted)
        star, own = arcs.StarReflection(space, target_weight), range(space.width)
        length, ends = space.sizes.length_bits, ("vertex_u", "slot_u", "target", "weight", "length")
        work = max(gate.num_qubits, star.num_qubits + sum(space.sizes.arc_bits)) - own.stop - length
        wires = Registers(space.bits, {"length": length, "work": work, "flag": 1})
        reversing, flag = [*own, *wires["work"][: space.work]], wires["flag"]
        look_up = Block.of(gate, Role.ORACLE)
        target = Block.of(arcs.TargetEnds(space), Role.MASK)
        stars = Block.of(star, Role.MASK, wires.qubits(*ends, "work")[: star.num_qubits])
        return Walk(
            registers=wires.declared(),
            start=Block.of(arcs.ArcStart(space), Role.READOUT),
            kernel_start=Block.of(arcs.ArcStart(space, symmetric=True), Role.READOUT),
            query=(look_up, target, stars, target, look_up),
            reflection=Block.of(
                arcs.ArcPhase(space, ANGLE, sign), Role.REFLECTION, [*reversing, *flag]
            ),
            controlled_reflection=lambda control: Block.of(
                arcs.ArcReflection(space), Role.REFLECTION, [*reversing, control]
            ),
            finish=(Block.of(arcs.ArcMark(space), Role.READOUT, [*reversing, *flag]),),
            in_row_space=BitTest.on("all-nonzero", flag),
            invariants=(BitTest.zero(range(own.stop, flag.start)),),
            amplitudes=(space.sizes.slots + 4.0) * (1 + space.weighted),
        )

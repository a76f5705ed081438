"""The layered encoding of subgraph detection, where a colouring turns ranks into vertices.

See Belovs and Reichardt, "Span programs and quantum algorithms for st-connectivity and claw
detection" (arXiv:1203.2603).
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import scipy

from qgraph.gates.preparation.basis import BasisChange, ProductState
from qgraph.gates.reversible.logic import between
from qgraph.gates.walks import layered
from qgraph.gates.walks.subspace import Subspace
from qgraph.ir.circuit import ANGLE, Block, Registers, Role
from qgraph.oracles.base import GraphOracle, Labelling
from qgraph.protocol.post_selection import BitTest
from qgraph.protocol.stepwise import TARGET, By, Place
from qgraph.span.circuits.walk import Walk
from qgraph.span.encodings.base import SteppedEncoding
from qgraph.span.encodings.colour_coding import Around, Colourer
from qgraph.span.survival import UndetectedErrorRate
from qgraph.theory.arrays import Floats
from qgraph.theory.detection.layers import Construction
from qgraph.theory.signal.spectrum import WitnessBounds
from qgraph.theory.span.bases import canonical_basis
from qgraph.theory.span.splitting import gather


@dataclass(frozen=True)
class LayerRegisters:
    """The registers u, v and layer; then the queried pair, the query's control and its work qubits.

    The target is one more layer. The reflection's two flags borrow the first two ancillas.
    """

    colourer: Colourer[Any]

    @property
    def construction(self) -> Construction:
        return self.colourer.construction

    @property
    def size(self) -> int:
        return self.colourer.size

    def registers(self, work: int = 0) -> Registers:
        rank, vertex = (self.size - 1).bit_length(), Labelling.plain(self.colourer.vertices).bits
        layer = len(self.construction.layers).bit_length()
        return Registers(
            {"rank_u": rank, "rank_v": rank, "layer": layer},
            {"left_out": self.colourer.flags, "from": vertex, "to": vertex, "ask": 1, "work": work},
        )

    def around(self, colouring: Any) -> Around:
        return self.colourer.around(colouring, self.registers())

    def space(self, target_weight: float) -> tuple[layered.LayeredSpace, Floats]:
        """Return the fixed part, and the target's projection on the row space, over the layers."""
        bits, count = len(self.registers()["layer"]), len(self.construction.layers)
        slots = 2**bits
        first, second, _ = self.construction.matrices
        columns, target = self.construction.uniform_sector(self.size)
        both_zero = np.column_stack([columns, math.sqrt(target_weight) * target])
        one_zero = np.hstack([np.pad(m, ((0, 0), (0, slots - count))) for m in (second, first)])
        rotations, patterns, width = [], [], bits + 2
        for matrix, start in ((one_zero, slots), (both_zero, 3 * slots)):
            if matrix.size:
                # Reversed, the first vectors end in zeros, which take no rotations.
                rows = np.flip(canonical_basis(scipy.linalg.orth(matrix.T)[::-1]))
                rotations += gather(rows, range(start, start + len(rows)))
                patterns += between(start, start + rows.shape[1], width)
        inner = Subspace((BasisChange(rotations, width),), tuple(patterns))
        return layered.LayeredSpace(self.size, inner), np.pad(
            rows @ rows[count], (0, slots - count - 1)
        )


@dataclass(frozen=True, eq=False)
class ColouredLayers:
    """The structure of a pattern's program, under one colouring."""

    layout: LayerRegisters
    colouring: Any

    @cached_property
    def around(self) -> Around:
        return self.layout.around(self.colouring)


class Layered(SteppedEncoding[ColouredLayers, GraphOracle]):
    takes, survival = ColouredLayers, UndetectedErrorRate(0.2)

    def bounds(self, scaling: float) -> WitnessBounds:
        layout = self.program.structure.layout
        return layout.construction.bounds(layout.size, scaling)

    def walk(self, scaling: float) -> Walk:
        oracle, structure = self.program.oracle, self.program.structure
        layout, (before, after) = structure.layout, structure.around
        space, in_rows = layout.space(self.bounds(scaling).target_weight)
        in_kernel = np.eye(len(in_rows))[len(layout.construction.layers)] - in_rows
        start, kernel_start = (
            Block.of(
                layered.LayeredStart(space, ProductState([state / np.linalg.norm(state)], label)),
                Role.READOUT,
            )
            for state, label in ((in_rows, "Start"), (in_kernel, "Start in kernel"))
        )
        gate = oracle.controlled_gate(labelling := Labelling.plain(oracle.vertices))
        registers = layout.registers(gate.num_qubits - 2 * labelling.bits - 1)
        pair = registers.qubits("from", "to", "ask", "work")
        shift = 2 * space.bits
        return Walk(
            registers=registers.declared(),
            start=start,
            kernel_start=kernel_start,
            query=(*before, Block.of(gate, Role.ORACLE, pair), *after),
            reflection=Block.of(layered.LayeredPhase(space, ANGLE), Role.REFLECTION),
            controlled_reflection=lambda control: Block.of(
                layered.LayeredReflection(space), Role.REFLECTION, [*range(space.width), control]
            ),
            finish=(Block.of(layered.LayeredSectors(space), Role.READOUT),),
            in_row_space=BitTest(
                "any-of", tuple((mask << shift, v << shift) for mask, v in space.inner.patterns)
            ),
            invariants=(BitTest.zero(range(space.width, registers.width)),),
            amplitudes=float(space.size**2 * len(in_rows)),
        )

    def places(self, overlap: float) -> tuple[By, Callable[[int], Place]]:
        """A pair's coin is its layer and its two ranks. The colouring must be a table."""
        oracle, structure = self.program.oracle, self.program.structure
        layout, layers = structure.layout, structure.layout.construction.layers
        side, slots = (2 ** len(layout.registers()[name]) for name in ("rank_u", "layer"))

        def place(state: int) -> Place:
            ranks, layer = (state % side, state // side % side), state // side**2 % slots
            if layer == len(layers):
                return Place((-1,), TARGET, (layer, 0, 0), 1 / layout.size)
            classes = (structure.colouring[colour] for colour in layers[layer].colours)
            ends = sorted(each[at % len(each)] for each, at in zip(classes, ranks, strict=True))
            nodes = tuple(oracle.node(oracle.name(end)) for end in ends)
            return Place(tuple(ends), nodes, (layer, *ranks))

        return "pair", place

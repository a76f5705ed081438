"""A layered span program in qubits, with a colouring that turns ranks into vertices."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np
import scipy

from qgraph.algorithms.connect.programs import typical_oracle
from qgraph.algorithms.outcomes import BitTest
from qgraph.algorithms.protocol import Json
from qgraph.algorithms.schedule import ANGLE, Block, Registers, Role
from qgraph.algorithms.span.circuits import Readout
from qgraph.algorithms.span.walk import Walk
from qgraph.gates import layered
from qgraph.gates.basis import BasisChange, ProductState
from qgraph.gates.logic import between, registers_of
from qgraph.gates.subspace import Subspace
from qgraph.oracles.base import GraphOracle, Labelling
from qgraph.oracles.table import TableOracle
from qgraph.theory.designs import Design
from qgraph.theory.detection.colourings import Colouring
from qgraph.theory.detection.layers import Construction
from qgraph.theory.span.splitting import gather
from qgraph.theory.spectrum import Floats, WitnessBounds


@dataclass(frozen=True)
class Layout:
    """The registers u, v and layer; then the queried pair, the query's control and its work qubits.

    The target is one more layer. The reflection's two flags borrow qubits of the pair.
    """

    construction: Construction
    vertices: int

    @property
    def size(self) -> int:
        """The ranks in a class. A smaller class repeats its vertices, which changes no answer."""
        return max(2, math.ceil(self.vertices / len(self.construction.graph)))

    @property
    def widths(self) -> dict[str, int]:
        rank, vertex = (self.size - 1).bit_length(), Labelling.plain(self.vertices).bits
        layer = len(self.construction.layers).bit_length()
        return {
            "rank_u": rank,
            "rank_v": rank,
            "layer": layer,
            "from": vertex,
            "to": vertex,
            "ask": 1,
        }

    def look_ups(self, colouring: Colouring) -> tuple[Block, ...]:
        """Return the two tables that write the pair. The first also asks, except on the target."""
        u, v, layer, tail, head, ask = registers_of(self.widths.values())
        blocks = []
        for side, (rank, data) in enumerate(((u, [*tail, *ask]), (v, [*head]))):
            table = np.zeros((2 ** len(layer), 2 ** len(rank)), dtype=int)
            for row, edge in zip(table, self.construction.layers, strict=False):
                row[: self.size] = np.resize(colouring[edge.colours[side]], self.size)
                row[: self.size] |= (side == 0) << len(tail)
            gate = TableOracle(table.ravel(), len(data)).renamed("colouring", "Colour")
            blocks.append(Block.of(gate, Role.MASK, [*rank, *layer, *data]))
        return tuple(blocks)

    def space(self, target_weight: float) -> tuple[layered.LayeredSpace, Floats]:
        """Return the fixed part, and the target's projection on the row space, over the layers."""
        slots, count = 2 ** self.widths["layer"], len(self.construction.layers)
        first, second, _ = self.construction.matrices
        columns, target = self.construction.uniform_sector(self.size)
        both_zero = np.column_stack([columns, math.sqrt(target_weight) * target])
        one_zero = np.hstack([np.pad(m, ((0, 0), (0, slots - count))) for m in (second, first)])
        rotations, patterns, width = [], [], self.widths["layer"] + 2
        for matrix, start in ((one_zero, slots), (both_zero, 3 * slots)):
            if matrix.size:
                rows = scipy.linalg.orth(matrix.T)
                rotations += gather(rows, range(start, start + len(rows)))
                patterns += between(start, start + rows.shape[1], width)
        inner = Subspace((BasisChange(rotations, width),), tuple(patterns))
        return layered.LayeredSpace(self.size, inner), np.pad(
            rows @ rows[count], (0, slots - count - 1)
        )


@dataclass(frozen=True)
class LayeredProgram:
    """The program of a pattern, under the colouring that ``look_ups`` hold."""

    layout: Layout
    oracle: GraphOracle
    look_ups: tuple[Block, ...]
    readout: str
    summary: ClassVar[Json] = {}
    escape: ClassVar[float] = 0.2

    def bounds(self, scaling: float) -> WitnessBounds:
        return self.layout.construction.bounds(self.layout.size, scaling)

    def fitted_designs(self) -> Sequence[Design]:
        return ()

    def stand_in(self) -> Self:
        return replace(self, oracle=typical_oracle(self.oracle))

    def circuits(self, design: Design) -> Readout:
        return Readout.of(self.walk(design.scaling), design)

    def walk(self, scaling: float) -> Walk:
        space, in_rows = self.layout.space(self.bounds(scaling).target_weight)
        in_kernel = np.eye(len(in_rows))[len(self.layout.construction.layers)] - in_rows
        start, kernel_start = (
            Block.of(
                layered.LayeredStart(space, ProductState([state / np.linalg.norm(state)], label)),
                Role.READOUT,
            )
            for state, label in ((in_rows, "Start"), (in_kernel, "Start in kernel"))
        )
        gate, widths = (
            self.oracle.controlled_gate(Labelling.plain(self.oracle.vertices)),
            self.layout.widths,
        )
        pair = range(space.width - 2, space.width - 2 + gate.num_qubits)
        widths["work"] = pair.stop - sum(widths.values())
        shift = 2 * space.bits
        return Walk(
            registers=Registers(
                {name: widths.pop(name) for name in ("rank_u", "rank_v", "layer")}, widths
            ).declared(),
            start=start,
            kernel_start=kernel_start,
            query=(*self.look_ups, Block.of(gate, Role.ORACLE, pair), *self.look_ups),
            reflection=Block.of(layered.LayeredPhase(space, ANGLE), Role.REFLECTION),
            controlled_reflection=lambda control: Block.of(
                layered.LayeredReflection(space), Role.REFLECTION, [*range(space.width), control]
            ),
            finish=(Block.of(layered.LayeredSectors(space), Role.READOUT),),
            in_row_space=BitTest(
                "any-of", tuple((mask << shift, v << shift) for mask, v in space.inner.patterns)
            ),
            invariants=(BitTest.zero(pair[2:]),),
            amplitudes=float(space.size**2 * len(in_rows)),
        )

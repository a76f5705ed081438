"""Applying segments, and remembering what each does to each basis.

A walk visits the same basis states in every step. So from the second step on, a stretch of
reversible logic costs one multiplication at most, however many gates it has.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from qgraph.runs.budget.resources import available_memory, check_memory
from qgraph.simulators.blockwise import kernels
from qgraph.simulators.blockwise.kernels import Kernel
from qgraph.simulators.states.basis import Basis
from qgraph.simulators.states.segments import Acting, Axis, Permuting, Projecting, Segment
from qgraph.simulators.states.state import State

_MOST_REMEMBERED = 600e6
_WORTH_CHECKING = 100_000


class Stepper:
    """Applies segments to states."""

    def __init__(self, most_mb: int | None = None) -> None:
        self._kernels: dict[tuple[Segment, int], tuple[Basis, list[Kernel] | None]] = {}
        self._bases: dict[Basis, Basis] = {}
        self._circuits: dict[Acting | Projecting, list[Segment]] = {}
        self._most_mb, self._bytes = most_mb, 0.0
        self._room = min(_MOST_REMEMBERED, available_memory(most_mb) / 4)

    def zero(self, width: int) -> State:
        return State(self._shared(Basis.zero(width)), np.ones(1, dtype=complex))

    def apply(self, cut: Sequence[Segment], state: State, angle: float = 0.0) -> None:
        for segment in cut:
            if (known := self._kernels.get((segment, id(state.basis)))) is None:
                if self._bytes > self._room:
                    self._kernels, self._bases, self._bytes = {}, {}, 0.0
                known = state.basis, self._learnt(segment, state.basis)
                self._kernels[segment, id(state.basis)] = known
                self._bytes += sum(kernel.size for kernel in known[1] or ())
            if known[1] is None:
                assert isinstance(segment, Acting | Projecting)
                if segment not in self._circuits:
                    self._circuits[segment] = segment.otherwise()
                self.apply(self._circuits[segment], state, angle)
            for kernel in known[1] or ():
                state.amplitudes = kernel(state.amplitudes, angle)
                state.basis = kernel.basis

    def _shared(self, basis: Basis) -> Basis:
        if (known := self._bases.setdefault(basis, basis)) is basis:
            self._bytes += basis.rows.count * len(basis.rows.wires) / 8
        return known

    def _narrowed(self, basis: Basis, wires: Any) -> Basis:
        """List the axes that have any of these wires, and remember the denser form."""
        if (kept := basis.untouched(wires)) == len(basis.axes):
            return basis
        narrowed = basis.narrowed(kept)
        self._shared(narrowed)
        self._bases[narrowed] = basis
        return narrowed

    def _learnt(self, segment: Segment, basis: Basis) -> list[Kernel] | None:
        """Return nothing if the segment's action does not cover the basis."""
        if isinstance(segment, Permuting):
            return [kernels.Permuted(segment, self._narrowed(basis, segment.wires), self._shared)]
        if isinstance(segment, Projecting):
            rows = basis.narrowed(0).rows
            clean = not any(rows.wires[wire] for wire in segment.clean)
            return [kernels.Projected(segment, rows, self._shared)] if clean else None
        if isinstance(segment, Acting):
            room = self._spreading(basis, segment.axes)
            return None if room is None else [room, kernels.Acted(segment, room.basis)]
        dense = [wire for axis in basis.axes for wire in axis.wires]
        # Filling up an axis that the segment leaves alone would put it beyond the next action.
        apart = basis.axes[: basis.untouched(segment.wires)]
        if {*dense} >= {*segment.wires} and all(a.size == 2 ** len(a.wires) for a in apart):
            room = self._spreading(basis, [Axis(a.wires, 2 ** len(a.wires)) for a in basis.axes])
            assert room is not None
            return [room, kernels.Contracted(segment, room.basis, dense)]
        listed = self._narrowed(basis, segment.wires)
        most = basis.count * int(np.count_nonzero(segment.matrix, axis=0).max())
        self._check(most, 32 if listed.axes else 100)
        return [kernels.Branched(segment, listed, self._shared)]

    def _spreading(self, basis: Basis, axes: Sequence[Axis]) -> Kernel | None:
        if (spread := basis.spread(axes)) is None:
            return None
        if spread.target.count > basis.count:
            self._check(spread.target.count, 16)
        return kernels.Spreading(spread, self._shared)

    def _check(self, amplitudes: int, each: float) -> None:
        if amplitudes > _WORTH_CHECKING:
            check_memory(f"Simulating {amplitudes:,} amplitudes", each * amplitudes, self._most_mb)

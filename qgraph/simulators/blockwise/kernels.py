"""What one segment does to the amplitudes of one basis, worked out once and then reused."""

from __future__ import annotations

import cmath
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import scipy

from qgraph.gates.numerics.arrays import CHUNK
from qgraph.simulators.states.basis import Basis, Spread
from qgraph.simulators.states.segments import Acting, Branching, Permuting, Projecting
from qgraph.simulators.states.support import Support
from qgraph.theory.arrays import Complexes, Floats, Indices

NEGLIGIBLE = 1e-13
"""Smaller amplitudes are rounding errors, and are dropped."""
_FEW = 16  # if less than one state in this many is negated, they are listed

Shared = Callable[[Basis], Basis]
"""Returns the one object that stands for a basis, in the densest form in which it has occurred."""


class Kernel(ABC):
    """``basis`` is that of the amplitudes which the latest call returned. ``size`` is in bytes."""

    basis: Basis
    size: float = 0

    @abstractmethod
    def __call__(self, amplitudes: Complexes, angle: float) -> Complexes:
        """Take a flat array, which may be overwritten, and return one."""


class Permuted(Kernel):
    """Only the rows change, and no amplitude moves."""

    def __init__(self, segment: Permuting, basis: Basis, shared: Shared) -> None:
        rows, phases = basis.rows.permuted(segment)
        self.basis, self._rows = shared(Basis(rows, basis.axes)), rows.count
        self._negated = self._factors = self._slopes = None
        if phases.angles is not None:
            signs = 0 if phases.negated is None else np.pi * phases.negated
            self._factors = np.exp(1j * (phases.angles + signs))[:, None]
        elif phases.negated is not None and _FEW * np.count_nonzero(phases.negated) < rows.count:
            self._negated = np.flatnonzero(phases.negated)
        elif phases.negated is not None:
            self._factors = (1 - 2 * phases.negated.view(np.int8))[:, None]
        if phases.slopes is not None:
            self._slopes = np.unique(phases.slopes, return_inverse=True)
        held = (self._negated, self._factors, phases.slopes)
        self.size = sum(each.nbytes for each in held if each is not None)

    def __call__(self, amplitudes: Complexes, angle: float) -> Complexes:
        if not self.size:
            return amplitudes
        rows = amplitudes.reshape(self._rows, -1)
        if self._negated is not None:
            (amplitudes if self._rows == len(amplitudes) else rows)[self._negated] *= -1
        if self._factors is not None:
            rows *= self._factors
        if self._slopes is not None:
            slopes, which = self._slopes
            rows *= np.exp(1j * angle * slopes)[which, None]
        return amplitudes


class Branched(Kernel):
    """A matrix on the rows. Those kept only grow, so later segments soon see the same again."""

    def __init__(self, segment: Branching, basis: Basis, shared: Shared) -> None:
        self._branches, self._axes, self._shared = basis.rows.branched(segment), basis.axes, shared
        self._kept = self._dropped = np.arange(0)
        self.size = 20 * self._branches.matrix.nnz + 16 * len(self._branches.reached)

    def __call__(self, amplitudes: Complexes, angle: float) -> Complexes:
        matrix = self._branches.matrix
        rows = matrix @ (amplitudes.reshape(matrix.shape[1], -1) if self._axes else amplitudes)
        if not len(self._kept) or _matter(rows[self._dropped]).any():
            kept = _matter(rows)
            kept[self._kept] = True
            self._kept, self._dropped = np.flatnonzero(kept), np.flatnonzero(~kept)
            self.basis = self._shared(Basis(self._branches.support(self._kept), self._axes))
        return np.ravel(rows[self._kept] if len(self._dropped) else rows)


def _matter(rows: Complexes) -> Any:
    """Say which rows hold more than rounding errors."""
    large = np.abs(rows.real) + np.abs(rows.imag) > NEGLIGIBLE
    return large.any(axis=1) if large.ndim > 1 else large


class Spreading(Kernel):
    """Make room for a dense map."""

    def __init__(self, spread: Spread, shared: Shared) -> None:
        self._spread, self.basis = spread, shared(spread.target)
        self.size = getattr(spread.places, "nbytes", 0)

    def __call__(self, amplitudes: Complexes, angle: float) -> Complexes:
        return self._spread.moved(amplitudes).ravel()


class Acted(Kernel):
    """A gate's own action, on a basis that already has its axes."""

    def __init__(self, segment: Acting, basis: Basis) -> None:
        sizes = (axis.size for axis in reversed(segment.axes) if axis.size > 1)
        self._segment, self.basis, self._shape = segment, basis, (-1, *sizes)

    def __call__(self, amplitudes: Complexes, angle: float) -> Complexes:
        constant, slope = self._segment.parameter
        state = amplitudes.reshape(self._shape)
        return self._segment.action.apply(state, constant + slope * angle).ravel()


Adding = Callable[[Complexes, complex], Complexes]
"""Adds a multiple of the amplitudes' projection to them, and may overwrite them."""


def _sparse_projection(whose: Indices, places: Indices, entries: Floats, size: int) -> Adding:
    at = whose.astype(np.int32), places.astype(np.int32)
    vectors = scipy.sparse.csr_array((entries.astype(complex), at), (whose.max() + 1, size))
    spreading = vectors.T.tocsr()

    def adding(amplitudes: Complexes, factor: complex) -> Complexes:
        amplitudes += spreading @ (vectors @ amplitudes * factor)
        return amplitudes

    return adding


def _paired_projection(places: Indices, size: int) -> Adding:
    """On differences of two states, one gather does the work of two sparse products."""
    partners, gathered = np.arange(size), np.empty(size, dtype=complex)
    partners[places] = places.reshape(-1, 2)[:, ::-1].ravel()

    def adding(amplitudes: Complexes, factor: complex) -> Complexes:
        np.take(amplitudes, partners, out=gathered, mode="clip")
        amplitudes = scipy.linalg.blas.zscal(1 + factor / 2, amplitudes)
        return np.asarray(scipy.linalg.blas.zaxpy(gathered, amplitudes, a=-factor / 2))

    return adding


class Projected(Kernel):
    """A phase on some sparse vectors. The states that it reaches are appended to the rows."""

    def __init__(self, segment: Projecting, rows: Support, shared: Shared) -> None:
        self._segment, self._adding, before = segment, None, rows.count

        def holding(states: Support, columns: Sequence[Any]) -> Support:
            for wires, values in zip(segment.registers, columns, strict=True):
                states = states.holding(wires, values)
            return states

        columns = [rows.values(wires).astype(np.int64) for wires in segment.registers]
        inside, names = segment.action.naming(columns)
        if len(kept := np.flatnonzero(inside)):
            first, _ = holding(rows.selected(kept), [each[kept] for each in names]).groups()
            kept = kept[first]
            whose, reached, entries = segment.action.members([each[kept] for each in names])
            rows, places = rows.extended(holding(rows.selected(kept[whose]), reached))
            if segment.action.angle:
                in_twos = np.array_equal(whose, np.arange(2 * len(kept)) // 2)
                if in_twos and np.array_equal(entries[::2], -entries[1::2]):
                    self._adding = _paired_projection(places, rows.count)
                else:
                    self._adding = _sparse_projection(whose, places, entries, rows.count)
                self.size = 48 * len(whose)
        self.basis, self._added = shared(Basis(rows)), rows.count - before

    def __call__(self, amplitudes: Complexes, angle: float) -> Complexes:
        if self._added:
            amplitudes = np.pad(amplitudes, (0, self._added))
        if self._adding is None or (turned := self._segment.action.angle) is None:
            return amplitudes
        constant, slope = self._segment.parameter
        return self._adding(amplitudes, cmath.exp(1j * turned(constant + slope * angle)) - 1)


class Contracted(Kernel):
    """A matrix on some of the ``wires`` of the first axes, which have all their values."""

    def __init__(self, segment: Branching, basis: Basis, wires: Sequence[int]) -> None:
        self._matrix, self.basis = segment.matrix, basis
        self._shape = (-1, *[2] * len(wires))
        own = [len(wires) - wires.index(wire) for wire in reversed(segment.wires)]
        self._order = (*(axis for axis in range(len(self._shape)) if axis not in own), *own)
        self._outer = max(0, len(wires) - max(len(own), int(math.log2(CHUNK))))

    def __call__(self, amplitudes: Complexes, angle: float) -> Complexes:
        view = amplitudes.reshape(self._shape).transpose(self._order)
        for index in np.ndindex(view.shape[: self._outer + bool(self._outer)]):
            part = view[index]
            part[...] = (part.reshape(-1, len(self._matrix)) @ self._matrix.T).reshape(part.shape)
        return amplitudes

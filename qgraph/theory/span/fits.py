"""Filters fitted to every input of a small program. Nothing here sees a user's input."""

from __future__ import annotations

import itertools
from functools import lru_cache

import numpy as np

from qgraph.theory.arrays import Floats
from qgraph.theory.signal.filter_design import FilterDesign
from qgraph.theory.signal.margins import AllowedMoments, even_moments_of
from qgraph.theory.span import witnesses
from qgraph.theory.span.tree import Node

MOST_INPUTS, MOST_LEAVES = 10, 40
_MOST_FITTED_QUERIES = 5
_SCALINGS = (0.3, 0.45, 0.6, 0.75)


class EveryInput:
    """A small program on all its ``inputs``, and whether each is ``accepted``."""

    def __init__(self, root: Node, bits: int) -> None:
        flat = Node.of(root.flattened(bits), (root.positive, root.negative))
        self._root, (self._target, self._columns) = root, flat.reduced
        self.inputs = np.array(list(itertools.product((False, True), repeat=bits)))
        literals = np.array(flat.paid)
        self._available = self.inputs[:, np.abs(literals) - 1] == (literals > 0)
        spans = (witnesses.in_span(self._target, self._columns[:, m]) for m in self._available)
        self.accepted = np.array(list(spans))

    def moments(self, scaling: float) -> Floats:
        target = self._root.bounds(scaling).target_weight ** 0.5 * self._target
        signs = np.column_stack([np.ones(len(self.inputs)), np.where(self._available, -1, 1)])
        rows = witnesses.spaces(np.column_stack([target, self._columns]).conj().T)[0]
        projector = (rows @ rows.conj().T).T
        starts = np.tile(projector[0] / np.linalg.norm(projector[0]), (len(signs), 1))
        return even_moments_of(lambda states: (signs * states) @ projector, starts)


@lru_cache(maxsize=8)
def fitted_designs(root: Node, inputs: int) -> tuple[FilterDesign, ...]:
    """Return the design with the widest gap for each readout and length."""
    if inputs > MOST_INPUTS or root.leaves > MOST_LEAVES:
        return ()
    accepted = (every := EveryInput(root, inputs)).accepted
    if accepted.all() or not accepted.any():
        return ()
    best: dict[tuple[str, int], FilterDesign] = {}
    for scaling in _SCALINGS:
        moments, random = every.moments(scaling), np.random.default_rng(0)
        instances = AllowedMoments(moments[accepted], moments[~accepted])
        for queries in range(1, _MOST_FITTED_QUERIES + 1):
            for readout, values, low, high in instances.fits(queries, (0.3, 1.0), random):
                design = FilterDesign.fitted(readout, queries, scaling, low, high, values)
                if design.gap > getattr(best.get((readout, queries)), "gap", 0.05):
                    best[readout, queries] = design
    return tuple(best.values())

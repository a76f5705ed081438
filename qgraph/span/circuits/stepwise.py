"""A span program's walk in single steps, with plain reflections."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

from qgraph.protocol.stepwise import By, Place, Stepwise, WalkStep
from qgraph.span.circuits.walk import Walk

FIXED_SHARE = 0.75
"""The scaling of a walk that users handle themselves."""
STEPS_SHOWN = 12


def in_steps(
    walk: Walk, by: By, place: Callable[[int], Place], *, witness: bool = False
) -> Stepwise:
    """Return U = -R_Lambda O. A walk for the ``witness`` starts in the kernel."""
    reflection = walk.reflection
    if reflection.gate.params:
        reflection = replace(reflection, gate=reflection.gate.with_angle(math.pi))
    step = WalkStep("U", (*walk.query, reflection), (reflection,), -1 if witness else 1)
    return Stepwise(by, walk.width, (walk.start,), (step,), place, STEPS_SHOWN, walk.amplitudes)

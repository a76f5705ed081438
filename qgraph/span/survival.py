"""What post-selection keeps of a noisy circuit's shots, and how many of those are faultless.

``benchmarks.drift`` measures both, and docs/devices.md gives the reasons for the figures.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from qgraph.theory.arrays import Floats

_HARM = 5 / 4  # a two-qubit gate has a fault this much more often than its average error says
_MISSED = 0.27  # of single faults


class Survival(Protocol):
    def __call__(self, fidelities: Floats) -> tuple[Floats, Floats]:
        """Return the share of all shots that is kept, and the share of those with no fault."""


@dataclass(frozen=True)
class UndetectedErrorRate:
    """A shot with any number of faults is kept with this ``chance``."""

    chance: float = 1.0

    def __call__(self, fidelities: Floats) -> tuple[Floats, Floats]:
        kept = fidelities + (1 - fidelities) * self.chance
        return kept, fidelities / kept


@dataclass(frozen=True)
class FixedWeight:
    """Exactly so many ``ones`` among the ``qubits``: each fault has its own chance to show.

    Two faults that show can also undo one another, more often than random bits would pass.
    """

    qubits: int
    ones: int

    def __call__(self, fidelities: Floats) -> tuple[Floats, Floats]:
        faultless = fidelities**_HARM
        unseen = faultless ** (1 - _MISSED)
        by_chance = math.comb(self.qubits, self.ones) / 2**self.qubits
        kept = unseen + max(by_chance**0.5 / 2, by_chance) * (1 - unseen) ** 2
        return np.asarray(kept), np.asarray(faultless / kept)

"""Witness size estimation in few queries, on a plan that no measurement can lengthen.

Notation is that of :mod:`qgraph.theory.span.witness_scale`. First come tests against ever larger
thresholds. Amplitude estimation then narrows the bracket. As in Ito and Jeffery, "Approximate span
programs", the target is scaled anew for each round, so that a0 is near one half. Any odd number of
uses then keeps the angle of a0 in the middle of a quarter turn, where it can be read without
ambiguity.

The width of a bracket is the logarithm of the ratio of its ends.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import scipy

from qgraph.theory import statistics
from qgraph.theory.signal.filters import ChebyshevFilter
from qgraph.theory.signal.min_queries import Vote, cheapest_vote
from qgraph.theory.span.witness_scale import Interval, Scale

_GROWTH = 4  # of the threshold, which doubles the queries
_MOST_USES = 255  # longer circuits take too long to write out; more shots make up for that
_WIDEST_AMPLIFIED, _SHRINKING = 1.7, 1.8
_LEAK_SHARE, _ERROR_SHARE = 0.15, 0.5
_MOST_AMPLIFICATIONS, _MOST_TRIED = 3, 2000


def width(sizes: Interval) -> float:
    return math.log(sizes[1] / sizes[0])


@dataclass(frozen=True)
class Threshold:
    """A vote that hits up to the size that it was planned for, and misses from ``beyond`` on."""

    beyond: float
    scale: Scale
    vote: Vote


def thresholds(sizes: Interval) -> list[float]:
    """Return the sizes to test against, the largest last."""
    found = [max(sizes[1], 2 * sizes[0])]
    while found[-1] >= 2 * _GROWTH * sizes[0]:
        found.append(found[-1] / _GROWTH)
    return found[::-1]


def threshold(
    scale_at: Callable[[float], Scale], size: float, last: bool, error: float
) -> Threshold:
    """Plan a test. The ``last`` only has to miss where there is no witness at all."""
    least, leak_share = scale_at(1).full_witness_size, 1 if last else 0.5

    def scale(tolerance: float) -> Scale:
        return scale_at(tolerance / ((1 - tolerance) * size - least))

    def filter_for(tolerance: float) -> ChebyshevFilter:
        return scale(tolerance).filter(leak_share * tolerance)

    vote = cheapest_vote(filter_for, error)
    chosen = scale(vote.tolerance)
    return Threshold(chosen.size((1 - leak_share) * vote.tolerance), chosen, vote)


@dataclass(frozen=True)
class Narrowing:
    """A round that takes a bracket from the width ``before`` to ``after``, but for an ``error``.

    Its filter passes a0 and at most the ``leak``, and is used an odd number of times.
    """

    before: float
    after: float
    uses: int
    leak: float
    shots: int
    error: float

    def target_weight(self, sizes: Interval) -> float:
        return math.exp(self.before / 2) / sizes[1]

    def narrowed(self, sizes: Interval, hits: Any, shots: int) -> tuple[Any, Any]:
        """Return the new bracket, for a number of hits or an array of them."""
        rates = np.array(statistics.rate_intervals(hits, shots, self.error / 2))
        angles = np.arcsin(np.sqrt(rates)) - np.pi / 4
        angles = -angles[::-1] if self.uses // 2 % 2 else angles
        low, high = np.sin(np.pi / 4 + angles / self.uses) ** 2
        weights = np.maximum([high, low - self.leak], 1e-100)
        least, most = (1 / weights - 1) / self.target_weight(sizes)
        return np.maximum(least, sizes[0]), np.minimum(most, sizes[1])


def narrowings(before: float, after: float, error: float) -> list[Narrowing]:
    """Return the rounds. The last is the costliest, and so gets most of the error."""
    widths, found = [after], []
    while (wider := widths[-1] * _SHRINKING) < min(before, _WIDEST_AMPLIFIED):
        widths.append(wider)
    for index, (narrow, wide) in enumerate(zip(widths, [*widths[1:], before], strict=True)):
        share = (1 - _ERROR_SHARE) ** index * (_ERROR_SHARE if wide < before else 1)
        found += [_narrowing(wide, narrow, error * share)] if narrow < wide else []
    return found[::-1]


@lru_cache(maxsize=256)
def _narrowing(before: float, after: float, error: float) -> Narrowing:
    most = float(scipy.special.expit(before / 2))
    leak = _LEAK_SHARE * min(after, 1) * most * (1 - most)
    spread = math.asin(math.sqrt(most + leak)) - math.pi / 4
    uses = min(_MOST_USES, (math.floor(math.pi / 4 / spread) - 1) | 1)

    def enough(shots: int) -> bool:
        trial = Narrowing(before, after, uses, leak, shots, error)
        hits = np.linspace(0, shots, min(shots + 1, _MOST_TRIED)).round()
        low, high = trial.narrowed((math.exp(-before), 1), hits, shots)
        return bool((high <= low * math.exp(0.997 * after)).all())

    shots = statistics.least(enough)
    assert shots is not None
    return Narrowing(before, after, uses, leak, shots, error)


def amplification(
    scale: Scale, sizes: Interval, infidelity: float, *, amplify: bool
) -> tuple[int, Interval]:
    """Return how often to amplify the witness, and bounds on the chance of then measuring it."""
    weights = [scale.witness_weight((size, size)) for size in np.geomspace(*sizes, 33).tolist()]
    angles = np.arcsin(np.sqrt(np.linspace(min(weights), max(weights) * (1 + infidelity), 33)))
    most = _MOST_AMPLIFICATIONS if amplify else 0
    chances = [np.sin((2 * k + 1) * angles) ** 2 for k in range(most + 1)]
    best = max(range(len(chances)), key=lambda k: chances[k].min() / (2 * k + 1))
    return best, (float(chances[best].min()) * (1 - infidelity), float(chances[best].max()))

"""Finding all marked items when their number is unknown, in queries that have a bound.

A search passes through ever longer fixed-point searches, its *levels* (Yoder, Low and Chuang,
"Fixed-point quantum search with an optimal number of queries"). A level nearly always hits while
the marked share is at least its threshold. Each miss adds 1 to a score and each hit takes
``CREDIT`` off, down to zero. At a level's ``patience`` the search moves on: Page's CUSUM test.

What is found is masked, so the share only falls. Unless a test errs, it lies below the threshold
of each level that was passed. That bounds what is left to find, and so the queries.

An *exact* level puts a phase on the marked items, which takes two queries an iteration. The others
take one, since they only negate those. They end orthogonal to the start, which is a hit only if the
share is small. So they wait until an exact level has shown that.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import scipy

from qgraph.theory.signal.filters import ChebyshevFilter

CREDIT = 0.5
_SMALL_SHARE, _EXACT_RIPPLE, _MISS = 1 / 32, 0.03, 0.16
_RATIO, _FEWEST_COARSE = 3, 6  # of two thresholds; and the items below which the last level begins
_MOST_EMPTY_ROUNDS = 8


@dataclass(frozen=True)
class Level:
    """At most ``left`` items are still to find on reaching it. A hit resets the ``last``."""

    shape: ChebyshevFilter
    exact: bool
    patience: float
    left: int
    last: bool = False

    @property
    def queries(self) -> int:
        return self.shape.queries - self.exact


def scored(score: float, hits: int, shots: int, last: bool) -> float:
    """Return the score after a round."""
    return 0.0 if last and hits else max(0.0, score + shots - (1 + CREDIT) * hits)


def _shape(share: float, ripple: float, *, exact: bool) -> ChebyshevFilter:
    width = math.sqrt(share if exact else 4 * share * (1 - share))
    length = math.acosh(ripple**-0.5) / math.atanh(min(width, 0.9))
    return ChebyshevFilter(max(math.ceil(length) | 1, 3), ripple)


def _ripple(miss: float, most: float) -> float:
    """What stays of the start, and what is unmarked in the rest, may interfere in a miss."""
    return math.sin(math.asin(miss**0.5) - math.asin(most**0.5)) ** 2


def _patience(miss: float, finds: int, error: float) -> float:
    """The score starts afresh after each find at most, and then gets this far with z^patience."""
    z = scipy.optimize.brentq(lambda z: miss / z + (1 - miss) * z**CREDIT - 1, miss / 2, 0.999)
    return math.log(error / (finds + 1)) / math.log(z)


def _last(least: float, most: float, left: int, error: float, shots: int) -> Level:
    """Return the cheapest way to show that none is marked, if the share is at most ``most``."""
    options = []
    for rounds in range(1, _MOST_EMPTY_ROUNDS + 1):
        miss = min((error / (left + 1)) ** (1 / (rounds * shots)), _MISS)
        options.append(Level(_shape(least, miss, exact=True), True, rounds * shots, left, True))
        if miss > most:
            shape = _shape(least, _ripple(miss, most), exact=False)
            options.append(Level(shape, False, rounds * shots, left, True))
    return min(options, key=lambda level: (level.queries + 1) * level.patience)


@lru_cache(maxsize=1024)
def levels(space: float, finds: int, error: float, shots: int) -> tuple[Level, ...]:
    """Plan to find up to ``finds`` things among ``space`` items, in rounds of so many shots."""
    if space * _SMALL_SHARE < 2:
        return (_last(min(1, 1 / space), 1, finds, error, shots),)
    shares = [_SMALL_SHARE]
    while shares[-1] / _RATIO * space >= _FEWEST_COARSE:
        shares.append(shares[-1] / _RATIO)
    each, lefts = error / 2 / len(shares), [min(finds, int(most * space)) for most in shares]
    dense = _shape(_SMALL_SHARE, _EXACT_RIPPLE, exact=True)
    found = [Level(dense, True, _patience(_EXACT_RIPPLE, finds, each), finds)]
    for most, share, left in zip(shares, shares[1:], lefts, strict=False):
        shape = _shape(share, _ripple(_MISS, most), exact=False)
        found.append(Level(shape, False, _patience(_MISS, left, each), left))
    return (*found, _last(1 / space, shares[-1], lefts[-1], error / 2, shots))


def most_spent(plan: Sequence[Level], finds: int, shots: int, cost: Callable[[Level], int]) -> int:
    """Bound a search that finds so many things, given each level's ``cost`` for a round."""
    total = costliest = 0.0
    for level in plan:
        empty = math.ceil(level.patience / shots)
        each = max(costliest, cost(level) * (empty if level.last else 1 + CREDIT))
        total += empty * cost(level) + min(finds, level.left) * (each - costliest)
        costliest = each
    return math.ceil(total)

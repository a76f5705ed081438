"""Colourings that are computed from a vertex's number, for graphs of any size.

A random linear hash puts the vertices into a few buckets, and those are dealt out as vertices
otherwise are. Two vertices share a bucket with the chance 1 / buckets at most. If no two of a copy
do, its colours are as random as under a full table; that is all that Theorem 5 of Belovs and
Reichardt needs. The triangle needs more, since its bound rests on the colours along every path.

A vertex is ``low + buckets * high``, and its bucket is ``low`` XOR the hash of ``high``.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from qgraph.theory.detection.colourings import (
    Colouring,
    ColouringFamily,
    dealt,
    enough,
    right_chance,
)

_FEWEST_BUCKETS, _BUCKETS_A_PAIR = 64, 10


def buckets_for(colours: int) -> int:
    """Return a power of two at which a copy has two vertices in one bucket once in ten at most."""
    return max(_FEWEST_BUCKETS, 1 << (_BUCKETS_A_PAIR * math.comb(colours, 2) - 1).bit_length())


@dataclass(frozen=True)
class Hashed:
    """One colouring.

    Attributes:
        buckets: those of each colour.
        hashes: what each bit of ``high`` adds to the bucket.
        kept: for some colours, the range of vertices to which the class is cut down.
    """

    vertices: int
    buckets: Colouring
    hashes: tuple[int, ...]
    kept: dict[int, range] = field(default_factory=dict)

    def halves(self, colour: int) -> Iterator[Hashed]:
        """Yield the colouring with each half of a class, unless one vertex at most is left."""
        left = self.kept.get(colour, range(self.vertices))
        for half in (left[: len(left) // 2], left[len(left) // 2 :]) if len(left) > 1 else ():
            yield replace(self, kept={**self.kept, colour: half})


def hashed_family(pattern: Any, vertices: int, error: float, seed: int) -> ColouringFamily[Hashed]:
    """Return enough colourings for the error."""
    colours, count = sorted(pattern), buckets_for(len(pattern))
    chance = (1 - math.comb(len(pattern), 2) / count) * right_chance(pattern, count)
    high_bits = ((vertices - 1) // count).bit_length()

    def drawn(index: int) -> Hashed:
        random = np.random.RandomState([seed % 2**32, index])
        buckets = dealt(colours, random.permutation(count).tolist())
        return Hashed(vertices, buckets, tuple(random.randint(count, size=high_bits).tolist()))

    needed = enough(math.ceil(math.log(error) / math.log1p(-max(chance, 1e-300))))
    return ColouringFamily(needed, drawn, 1, (1 - chance) ** needed)

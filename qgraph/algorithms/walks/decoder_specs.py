"""The decoder specification and the counts of the walks through neighbours."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from qgraph.protocol.decoder_spec import DecoderSpec
from qgraph.protocol.rounds import Outcome

SHOTS = 1000


@dataclass(frozen=True, kw_only=True)
class WalkSpec(DecoderSpec):
    """Without faults, all bits from ``clean_from`` on are zero. It is 0 if there are none such.

    With ``attempts``, rounds of single shots follow, up to so many in all, until one succeeds.
    """

    clean_from: int
    noisy: bool = False
    attempts: int = 0


def names_seen(outcomes: Iterable[Outcome], bits: int) -> Counter[int]:
    """Count the names in all shots, with or without faults."""
    seen = Counter[int]()
    for counts in (counts for outcome in outcomes for counts in outcome.counts):
        for state, count in counts.items():
            seen[state % 2**bits] += count
    return seen

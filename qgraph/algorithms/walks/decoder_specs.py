"""The decoder specification, options and counts of the walks through neighbours."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from qgraph.errors import InputError
from qgraph.protocol.decoder_spec import DecoderSpec
from qgraph.protocol.rounds import Outcome
from qgraph.settings import positive_number, whole_number
from qgraph.theory.walks import product_formulas

SHOTS, _LONGEST = 1000, 1e12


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


def checked_order(order: object) -> int:
    if (number := whole_number("order", order, 1, 4)) not in product_formulas.ORDERS:
        raise InputError("order must be 1, 2 or 4.")
    return number


def checked_time(name: str, time: object) -> float:
    if (number := positive_number(name, time)) > _LONGEST:
        raise InputError(f"{name} must be at most {_LONGEST:g}, not {number:g}.")
    return number

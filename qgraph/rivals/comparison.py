"""The classical query count on inputs of one size, and who wins against it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

_SIMILAR = 1.005
_NO_RIVAL = "No fair classical rival is known here, so no winner is named."
_UNDECIDED = "The quantum count lies between that bound and the whole input"


@dataclass(frozen=True)
class Comparison:
    """Queries to read the whole input, and a classical algorithm's mean on the hardest input.

    If ``proven``, no classical algorithm with the same error can do with fewer. Otherwise they are
    those of the best known method or, unless the rival is ``fair``, of mere reading. ``basis`` says
    which, in words. ``lower_bound`` is what is proven, if anything.
    """

    input_size: int
    classical_queries: int
    proven: bool
    basis: str
    lower_bound: int | None = None
    fair: bool = True

    @classmethod
    def bound(cls, input_size: int, pivots: int, error: float, why: str) -> Comparison:
        """Some input has so many disjoint blocks, a change in any of which changes the answer.

        An algorithm that leaves one unread with a chance above twice the error then errs too often.
        """
        if pivots <= 0:
            return cls.unknown(input_size)
        queries = math.ceil(max(1 - 2 * error, 0) * pivots)
        return cls(input_size, queries, True, f"A proven lower bound: {why}.", queries)

    @classmethod
    def method(cls, input_size: int, mean: float, what: str, skipped: float = 0) -> Comparison:
        """The method never errs. So it may guess instead, in the share of runs that is ``skipped``.

        That share is the allowed error, or twice as much where the guess is of a yes or a no.
        """
        queries = min(input_size, math.ceil(max(1 - skipped, 0) * mean - 1e-9))
        return cls(input_size, queries, False, f"A known method, not a lower bound: {what}.")

    @classmethod
    def unknown(cls, input_size: int) -> Comparison:
        return cls(input_size, input_size, False, _NO_RIVAL, fair=False)

    def judged(self, queries: int | None, doubt: str | None = None) -> dict[str, Any]:
        """Return the JSON entry, with the ``winner`` against so many queries, if there were any.

        ``doubt`` says why a lower count would be no win. A lower bound cannot show that the
        classical side wins. So where the rival is one, that side wins only by reading everything.
        """
        entry = {**asdict(self), "winner": None}
        if not entry.pop("fair") or not queries:
            return entry
        lower = queries < self.classical_queries
        if not lower:
            doubt = _UNDECIDED if self.proven and queries < self.input_size else None
        if doubt:
            return entry | {"basis": f"{self.basis} {doubt}, so no winner is named."}
        return entry | {"winner": "quantum" if lower else "classical"}


def in_words(entry: Mapping[str, Any], queries: int | None, whose: str) -> str:
    """Say how so many queries compare with the entry that they were judged by."""
    theirs, size, winner = entry["classical_queries"], entry["input_size"], entry.get("winner")
    words = f"the whole input has {number(size)} {'entry' if size == 1 else 'entries'}."
    if entry["basis"] == _NO_RIVAL:
        words = words.capitalize()
    else:
        needs = "needs at least" if entry["proven"] else "takes"
        count = f"{number(theirs)} {'query' if theirs == 1 else 'queries'}"
        words = f"On the hardest input of this size, a classical algorithm {needs} {count}; {words}"
    if queries:
        side = ""
        if winner and theirs:
            ratio = max(queries / theirs, theirs / queries)
            more = "fewer" if winner == "quantum" else "as many"
            side = f": {_times(ratio)} times {more}, so the {winner} count is lower"
            side = side if ratio > _SIMILAR else ": about as many"
        words += f" {whose} {number(queries)}{side}."
    return f"{words} {entry['basis']}"


def in_a_line(entry: Mapping[str, Any], queries: int) -> str:
    """Say no more than the two counts, and who wins."""
    if entry["basis"] == _NO_RIVAL:
        return f"{number(queries)}; no fair classical rival is known"
    rival = "classical worst case at least" if entry["proven"] else "best known classical method"
    winner = f"{entry['winner']} wins" if entry.get("winner") else "no winner"
    return f"{number(queries)}; {rival} {number(entry['classical_queries'])} ({winner})"


def number(value: float) -> str:
    return f"{value:,.0f}" if value < 1e10 else f"{value:.2e}"


def _times(ratio: float) -> str:
    return f"{ratio:.3g}" if ratio < 100 else number(ratio)

"""Telling a walk that worked from a lucky guess, which look-ups would confirm just as well."""

from __future__ import annotations

from dataclasses import replace

from qgraph.protocol.rounds import Answer, Json
from qgraph.theory import statistics

RATES = ("success_rate", "blind_rate", "beats_blind_rate", "classical_rate", "success_interval")
_LUCKY = (
    "The answer is confirmed, but its rate is not significantly above the blind one: guessing and "
    "checking would have done as well, so this run is no evidence of a quantum walk."
)
_TOO_FEW = (
    "The answer is confirmed, but so few shots cannot show that the walk did better than a guess. "
    "More --shots would measure that."
)


def rates_of(
    hits: int, shots: int, error: float, blind: float, classical: float, margin: float = 0
) -> Json:
    """Return the success rate, and whether it beats the ``blind`` one at the level ``error``.

    ``classical`` is the success of a classical method that has the queries of one shot.
    """
    interval = list(statistics.rate_interval(hits, shots, error))
    beats = bool(interval[0] > blind + margin)
    figures = hits / shots, float(blind), beats, float(max(classical, blind)), interval
    return dict(zip(RATES, figures, strict=True))


def with_rates(
    answer: Answer, hits: int, shots: int, error: float, blind: float = 0, classical: float = 0
) -> Answer:
    """Add a search's rates, and a note if its answer may have been luck."""
    rates = rates_of(hits, shots, error, blind, classical)
    could = statistics.rate_interval(shots, shots, error)[0] > blind or blind > 1 / 2
    notes = (_LUCKY if could else _TOO_FEW,) if hits and not rates["beats_blind_rate"] else ()
    return replace(answer, details=rates | answer.details, notes=(*answer.notes, *notes))

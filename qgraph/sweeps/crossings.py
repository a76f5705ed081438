"""A sweep's queries and times against the classical ones, and the sizes at which the two cross."""

from __future__ import annotations

import itertools
import math
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from qgraph.plots.scaling import Contest, Line, Series
from qgraph.protocol.rounds import Json
from qgraph.settings import OBJECTIVES
from qgraph.sweeps.cells import CAN_WIN

_CLASSICAL, _BOUND = "classical", "proven bound"


def _with_rival(ours: Json, row: Json, judged: float | None, cost: float | None = 1) -> Json:
    """Add the classical lines at a cost for each look-up, if the row's contest is a fair one.

    It is not where no rival is known, or where one of ``ours`` is lower and yet no win. ``judged``
    are the queries for which the row names its winner.
    """
    count, winner = row.get("comparison_classical_queries"), row.get("comparison_winner")
    proven, least = row.get("comparison_proven"), row.get("comparison_lower_bound")
    if not (count and cost and (winner or (proven and judged and judged >= count))):
        return ours
    if not row.get(CAN_WIN, True) and any(each and each < count * cost for each in ours.values()):
        return ours
    return ours | {_CLASSICAL: count * cost, _BOUND: None if proven else least and least * cost}


def _queries(row: Json) -> Json:
    if row.get("status") == "decided":
        spent = row["queries_total"] + row["queries_classical"]
        return _with_rival({"as run": spent}, row, spent)
    ours = {f"objective {o}": row.get(f"whole_run_by_objective_{o}") for o in OBJECTIVES}
    return _with_rival(ours, row, row.get("whole_run_queries"))


def _seconds(row: Json) -> Json:
    seconds = row.get("fault_tolerant_classical_seconds")
    cost = seconds and seconds / row["comparison_classical_queries"]
    ours = {"fault-tolerant": row.get("fault_tolerant_runtime_seconds")}
    return _with_rival(ours, row, row.get("whole_run_queries"), cost)


class Measure(NamedTuple):
    """What is compared. ``lines`` gives a row's figures by the name of their line."""

    unit: str
    file: str
    title: str
    lines: Callable[[Json], Json]


MEASURES = (
    Measure(
        "queries",
        "comparison",
        "Queries in a whole run, against a classical algorithm",
        _queries,
    ),
    Measure(
        "seconds",
        "runtime",
        "Estimated time on a fault-tolerant machine, against classical look-ups",
        _seconds,
    ),
)


def _means(series: Series) -> list[tuple[float, float]]:
    """Average over the seeds."""
    values = defaultdict(list)
    for x, y in series.points:
        values[x].append(y)
    return [(x, statistics.fmean(ys)) for x, ys in sorted(values.items())]


def _crossing(
    ours: Sequence[tuple[float, float]], theirs: Sequence[tuple[float, float]]
) -> tuple[tuple[float, float] | None, str]:
    """Return where the lines last cross, straight on logarithmic axes, and who is lower after."""
    rival = dict(theirs)
    gaps = [(math.log(x), math.log(y), math.log(y / rival[x])) for x, y in ours if x in rival]
    lower = "quantum" if gaps[-1][2] < 0 else "classical"
    for (x1, y1, after), (x0, y0, before) in itertools.pairwise(reversed(gaps)):
        if (before < 0) != (after < 0):
            share = before / (before - after)
            return (math.exp(x0 + share * (x1 - x0)), math.exp(y0 + share * (y1 - y0))), lower
    return None, lower


def contests(by_line: dict[str, list[Series]]) -> Iterator[Contest]:
    """Yield one for each series that has a classical line."""
    for classical in by_line.get(_CLASSICAL, ()):
        own = {
            label: _means(series)
            for label, found in by_line.items()
            for series in found
            if series.name == classical.name
        }
        theirs, bound = own.pop(_CLASSICAL), own.pop(_BOUND, ())
        lines = [
            Line(label, ours, *_crossing(ours, theirs))
            for label, ours in own.items()
            if dict(ours).keys() & dict(theirs).keys()
        ]
        if lines:
            yield Contest(classical.name, classical.axis, theirs, lines, bound)


def records(found: Sequence[Contest], unit: str) -> list[Json]:
    return [
        {
            "series": contest.name,
            "line": line.label,
            "x": contest.axis,
            "y": unit,
            "crosses_at": line.crossing and float(f"{line.crossing[0]:.4g}"),
            "lower_at_the_end": line.lower,
        }
        for contest in found
        for line in contest.lines
    ]

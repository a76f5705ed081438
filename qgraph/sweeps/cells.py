"""One run or report of a sweep, in a form that can be sent to a worker."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from qgraph.algorithms.catalogue import problem_class
from qgraph.api.planning import checked_settings, report
from qgraph.api.running import run
from qgraph.backends.resolving import profile_of
from qgraph.errors import QGraphError
from qgraph.oracles.base import Oracle
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Json
from qgraph.runs.results import judging
from qgraph.runs.results.records import flattened
from qgraph.runs.results.result import Result
from qgraph.runs.store.profiles import Profile
from qgraph.settings import Options

_STATUSES = ("decided", "inconclusive", "reported", "failed")
RATE, EVIDENCE = ("rate", "rate_low", "rate_high"), "evidence"
CAN_WIN = "comparison_can_win"
_FIGURES = ("_queries", "_seconds", "_lower_bound", *RATE)


@dataclass(frozen=True)
class Task:
    """All that a worker needs. It holds the input itself, so workers need no shared files."""

    verb: str
    kind: str
    oracle: Oracle
    arguments: Json
    profile: Profile
    options: Options

    @classmethod
    def of(cls, verb: str, problem: Problem, backend: str, options: Options) -> Task:
        return cls(
            verb, problem.kind, problem.oracle, problem.arguments(), profile_of(backend), options
        )

    def problem(self) -> Problem:
        return problem_class(self.kind).restore(self.oracle, self.arguments)


@dataclass(frozen=True)
class Cell:
    """A point of the grid. ``key`` names its result, and ``task`` reads its input."""

    key: str
    case: str
    problem: str
    place: Json
    task: Callable[[], Task]

    def series(self, axis: str | None, usable: Callable[[Any], bool]) -> tuple[str, str | None]:
        """Name the cells that differ from this one only in x and the seed, and return x too.

        That is ``axis`` if the grid has it, or else its first key, preferring a ``usable`` value.
        """
        place = {key: value for key, value in self.place.items() if key != "seed" or key == axis}
        first = min(place, key=lambda key: not usable(place[key]), default=None)
        x = axis if axis in place else first
        return ", ".join([self.case, *(f"{k} {v}" for k, v in place.items() if k != x)]), x


def is_row(row: Any) -> bool:
    """Say whether what a cell's file holds has a status, and numbers where the tables need them."""
    if not isinstance(row, dict) or row.get("status") not in _STATUSES:
        return False
    needed = () if row["status"] == "failed" else ("queries_total", "queries_classical")
    figures = (value for key, value in row.items() if key.endswith(_FIGURES))
    return all(isinstance(row.get(key), int) for key in needed) and all(
        isinstance(value, int | float | None) for value in figures
    )


def failure(error: BaseException) -> Json:
    known = isinstance(error, QGraphError)
    return {
        "status": "failed",
        "reason": str(error) if known else f"{type(error).__name__}: {error}",
    }


def result_row(result: Result) -> Json:
    """Return a run's row, and under ``EVIDENCE`` all that it measured."""
    if result.details.get("refused"):
        return {"status": "failed", "reason": result.reason}
    data = vars(result)
    row: dict[str, Any] = {key: data[key] for key in ("backend", "seed", "status", "execution")}
    row |= {
        "answer": json.dumps(result.answer, ensure_ascii=False),
        "error_bound": result.error_bound,
        **_rate(result.details),
    }
    details = {key: value for key, value in result.details.items() if not isinstance(value, dict)}
    row |= {"queries": vars(result.queries), **details, "reason": result.reason}
    evidence = {**result.to_json(), "folder": None}
    return flattened({**row, "comparison": result.comparison}) | {EVIDENCE: evidence}


def _rate(details: Json) -> Json:
    """Return a search's success rate, or else a decision's rejection rate, with its interval."""
    rejection = details.get("rejection", {})
    rate, interval = details.get("success_rate"), details.get("success_interval")
    if rate is None:
        rate, interval = rejection.get("measured"), rejection.get("interval")
    figures = [None] * 3 if rate is None or not interval else [min(max(rate, 0), 1), *interval]
    return dict(zip(RATE, figures, strict=True))


def _report_row(task: Task) -> Json:
    """Return a report's row, and under ``CAN_WIN`` whether a low enough count would be a win.

    The report judges only the objective that was asked for, and a sweep draws both.
    """
    costs = report(problem := task.problem(), task.profile, **task.options)
    (target,), (record,) = costs.targets, costs.records()
    too_noisy = not target.feasible and target.estimated_fidelity != 1
    settings = checked_settings(problem, task.options, seed=0, reporting=True)
    winner = judging.of_bound(problem, settings, 1, too_noisy)["winner"]
    return {"status": "reported", **record, CAN_WIN: winner == "quantum"}


def perform(task: Task) -> Json:
    """Return a cell's row. It holds no times, so it is the same wherever it is computed."""
    try:
        if task.verb == "run":
            return result_row(run(task.problem(), task.profile, **task.options))
        return _report_row(task)
    except Exception as error:  # whatever goes wrong, the other cells go on
        return failure(error)

"""Building algorithms from others."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import replace
from typing import ParamSpec, TypeVar

from qgraph.algorithms.protocol import Algorithm, Answer, Batch, Machine, Outcome, Round
from qgraph.algorithms.rules import Rule

P = ParamSpec("P")
T = TypeVar("T")


class InconclusiveError(Exception):
    """A subroutine cannot go on. :func:`concluding` turns this into an answer."""


def concluding(solve: Callable[P, Algorithm[Answer]]) -> Callable[P, Algorithm[Answer]]:
    """Let an algorithm's subroutines give up by raising :class:`InconclusiveError`."""

    @functools.wraps(solve)
    def wrapped(*arguments: P.args, **keywords: P.kwargs) -> Algorithm[Answer]:
        try:
            return (yield from solve(*arguments, **keywords))
        except InconclusiveError as reason:
            return Answer(inconclusive=str(reason))

    return wrapped


def preferring(shortcut: Callable[[Machine], Batch | None], request: Round) -> Round:
    """Return a round that runs the shortcut in its place, on machines that have one."""

    def plan(machine: Machine) -> Batch:
        batch = shortcut(machine)
        return (
            replace(batch, rule=replace(batch.rule, shortcut=True))
            if batch
            else request.plan(machine)
        )

    return Round(request.stage, plan)


def unless_shortcut(
    algorithm: Algorithm[T],
    shortcut: Callable[[Machine], Batch | None],
    decode: Callable[[Outcome], T],
) -> Algorithm[T]:
    """Run an algorithm, or on machines that have one, a single batch that replaces all of it."""
    try:
        outcome = yield preferring(shortcut, next(algorithm))
        if Rule.read(outcome.rule).shortcut:
            return decode(outcome)
        while True:
            outcome = yield algorithm.send(outcome)
    except StopIteration as stop:
        value: T = stop.value
        return value


def annotated(request: Round, note: str) -> Round:
    """Add a remark for reports to a round."""

    def plan(machine: Machine) -> Batch:
        batch = request.plan(machine)
        return replace(batch, notes=(*batch.notes, note))

    return Round(request.stage, plan)

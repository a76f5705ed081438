"""Circuits and their costs, with nothing executed."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import fields
from typing import Any, Unpack

from qgraph import progress
from qgraph.api.plans import Plan
from qgraph.backends.choosing import backend_for
from qgraph.errors import InputError, RefusedError
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Json
from qgraph.reports.assessment import UNBUILT, TargetReport, assess
from qgraph.reports.page import Asked
from qgraph.reports.report import Report
from qgraph.runs.executor import Backend
from qgraph.runs.manual_run import ManualRun
from qgraph.runs.results import judging
from qgraph.settings import Options, Settings
from qgraph.words import suggestion


def checked_settings(
    problem: object, options: Options, seed: int | None = None, *, reporting: bool = False
) -> Settings:
    """Check a call's problem and options. ``seed`` stands in where they give none."""
    if not isinstance(problem, Problem):
        raise InputError(
            f"Expected a problem such as qgraph.Connectivity(...), not {type(problem).__name__}."
        )
    if not (reporting or problem.oracle.built):
        raise RefusedError(UNBUILT)
    known = [field.name for field in fields(Settings)]
    for name in options.keys() - set(known):
        raise InputError(f"There is no option {name!r}.{suggestion(name, known)}")
    if options.get("seed") is None:
        options = {**options, "seed": seed if problem.seed is None else problem.seed}
    return Settings(**options).as_asked()


def lower(problem: Problem, backend: Any = "aer", **options: Unpack[Options]) -> Plan:
    """Return the first round's circuits as they are planned for a backend.

    There are none if the problem is answered without a circuit. ``decode`` takes the plan with its
    circuits' counts.

    Examples:
        >>> qgraph.lower(qgraph.Connectivity(nx.path_graph(4), 0, 3)).summary
        {'readout': 'filter', 'encoding': 'binary'}
    """
    settings = checked_settings(problem, options, seed=0)
    target = backend_for(problem, settings, backend)
    with progress.task("Planning the circuits"):
        return Plan._following(ManualRun(problem, target.planning(settings), target))


def report(problem: Problem, backends: Any = "aer", **options: Unpack[Options]) -> Report:
    """Transpile for one backend or a list of them, and return the costs.

    Examples:
        >>> costs = qgraph.report(qgraph.GluedTrees(height=1), ["aer", "all-to-all"])
        >>> [target.backend for target in costs.targets]
        ['aer', 'all-to-all']
    """
    settings = checked_settings(problem, options, seed=0, reporting=True)
    several = isinstance(backends, Sequence) and not isinstance(backends, str | os.PathLike)
    resolved = [
        backend_for(problem, settings, each) for each in (backends if several else [backends])
    ]
    if not resolved:
        raise InputError("A report needs at least one backend.")
    targets = tuple(assess(problem, backend, settings) for backend in resolved)
    comparison = _comparison(problem, settings, resolved[0], targets[0])
    facts = problem.planned_facts(resolved[0].planning(settings))
    return Report(problem.kind, problem.arguments(), targets, facts, comparison, Asked.of(problem))


def _comparison(
    problem: Problem, settings: Settings, backend: Backend, target: TargetReport
) -> Json:
    queries = target.whole_run["queries"] if target.circuits else None
    too_noisy = backend.compiler.noisy and not target.feasible
    return judging.of_bound(problem, settings, queries, too_noisy)

"""Circuits and their costs, with nothing executed."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import Any, Unpack

from qiskit import QuantumCircuit

from qgraph.algorithms.protocol import Json, Problem
from qgraph.algorithms.schedule import Schedule
from qgraph.backends.choosing import backend_for
from qgraph.errors import InputError, RefusedError, counted, suggestion
from qgraph.readers.files import PathLike, path_text
from qgraph.reports import pictures
from qgraph.reports.assessment import assess
from qgraph.reports.drawing import save_picture
from qgraph.reports.report import Report
from qgraph.runs.resources import check_memory
from qgraph.runs.words import label
from qgraph.settings import Options, Settings, whole_number
from qgraph.transpile.structured_qasm import structured_qasm

_SHOWN = 8


def checked_settings(problem: object, options: Options, seed: int | None = None) -> Settings:
    """Check a call's problem and options. ``seed`` stands in where they give none."""
    if not isinstance(problem, Problem):
        raise InputError(
            f"Expected a problem such as qgraph.Connectivity(...), not {type(problem).__name__}."
        )
    known = [field.name for field in fields(Settings)]
    for name in options.keys() - set(known):
        raise InputError(f"There is no option {name!r}.{suggestion(name, known)}")
    if options.get("seed") is None:
        options = {**options, "seed": seed if problem.seed is None else problem.seed}
    return Settings(**options).as_asked()


def _steps(schedule: Schedule) -> list[str]:
    loops, lines = [loop for loop in schedule.loops if loop.count and loop.body], []
    for loop in loops[:_SHOWN]:
        names = ", ".join(block.label for block in loop.body[:_SHOWN])
        times = f"{loop.count:,} times: " * (loop.count > 1)
        lines.append(f"  {times}{names}{', ...' * (len(loop.body) > _SHOWN)}")
    return lines + ["  and so on"] * (len(loops) > _SHOWN)


@dataclass(frozen=True)
class Plan:
    """A round's circuits before transpiling, with the shots for each and the planner's choices."""

    schedules: tuple[Schedule, ...]
    shots: tuple[int, ...]
    summary: Json

    @cached_property
    def circuits(self) -> list[QuantumCircuit]:
        """The circuits, with named registers and one named gate for each query."""
        gates = sum(sum(schedule.uses.values()) for schedule in self.schedules)
        check_memory(f"Writing out {gates:,} gates", 1000.0 * gates)
        return [schedule.to_circuit() for schedule in self.schedules]

    def draw(self, path: PathLike) -> None:
        """Save the longest circuit's block diagram, as .svg, .png or .pdf."""
        save_picture(self._diagram(), Path(path_text(path)))

    def to_qasm(self, index: int | None = None) -> str:
        """Return a circuit as OpenQASM 3, with named gates and loops. By default, the longest."""
        longest = self._longest()
        index = longest if index is None else whole_number("index", index, 0, len(self.shots) - 1)
        if (schedule := self.schedules[index]).sketches:
            raise RefusedError("The circuit is too large to write out. Use `qgraph report`.")
        calls = sum(len(loop.body) * (loop.count if loop.angle else 1) for loop in schedule.loops)
        check_memory(f"Writing out {calls:,} gates", 1000.0 * calls)
        return structured_qasm(schedule, self.shots[index])

    def _longest(self) -> int:
        if not self.schedules:
            raise RefusedError("This instance is answered without a circuit.")
        real = (not each.name.startswith("reference") for each in self.schedules)
        ranks = [(own, each.queries) for own, each in zip(real, self.schedules, strict=True)]
        return ranks.index(max(ranks))

    def _diagram(self) -> str:
        return pictures.blocks(self.schedules[self._longest()])

    def __str__(self) -> str:
        if not self.schedules:
            return "No circuit is needed."
        choices = ", ".join(f"{label(key)} {value}" for key, value in self.summary.items())
        lines = [counted(len(self.schedules), "circuit") + f": {choices}" * bool(choices)]
        for schedule, shots in zip(self.schedules[:_SHOWN], self.shots, strict=False):
            registers = ", ".join(f"{each.name} ({each.size})" for each in schedule.registers)
            lines += [
                f"{schedule.name}: {counted(shots, 'shot')}; queries in each: {schedule.queries:,}",
                f"  qubits: {registers}",
                *_steps(schedule),
            ]
        return "\n".join(lines + ["and so on"] * (len(self.schedules) > _SHOWN))

    def _repr_html_(self) -> str:
        """Draw the longest circuit in blocks, in a notebook."""
        if not self.schedules:
            return "No circuit is needed."
        drawn = self._diagram()
        return f'<div style="overflow-x:auto"><div style="width:max-content">{drawn}</div></div>'


def lower(problem: Problem, backend: Any = "aer", **options: Unpack[Options]) -> Plan:
    """Return the first round's circuits as they are planned for a backend.

    There are none if the problem is answered without a circuit.
    """
    settings = checked_settings(problem, options, seed=0)
    target = backend_for(problem, settings, backend)
    if (request := next(problem.solve(target.planning(settings)), None)) is None:
        return Plan((), (), {})
    batch = request.plan(target.compiler)
    return Plan(batch.schedules, batch.shots, batch.summary)


def report(problem: Problem, backends: Any = "aer", **options: Unpack[Options]) -> Report:
    """Transpile for one backend or a list of them, and return the costs."""
    settings = checked_settings(problem, options, seed=0)
    several = isinstance(backends, Sequence) and not isinstance(backends, str | os.PathLike)
    resolved = [
        backend_for(problem, settings, each) for each in (backends if several else [backends])
    ]
    if not resolved:
        raise InputError("A report needs at least one backend.")
    targets = tuple(assess(problem, backend, settings) for backend in resolved)
    comparison = vars(problem.comparison(settings.error))
    facts = problem.planned_facts(resolved[0].planning(settings))
    return Report(problem.kind, problem.arguments(), targets, facts, comparison)

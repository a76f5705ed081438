"""Summing up a run: from its answer and its rounds to a result."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from qgraph.algorithms.instances import Instances
from qgraph.protocol.decoder_spec import DecoderSpec
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Answer, Json
from qgraph.runs.results import judging
from qgraph.runs.results.benchmark import BenchmarkResult
from qgraph.runs.results.measurements import Measured
from qgraph.runs.results.result import Queries, Result, compared
from qgraph.runs.store.journal import Journal
from qgraph.runs.store.manifest import RoundRecord
from qgraph.settings import Settings
from qgraph.transpile.patches import CROSSTALK
from qgraph.words import Aside

_CHOICES = ("readout", "encoding", "estimator", "noise", "objective")
_AER_METHODS = ("statevector", "density_matrix")
BY_THE_CALLER = "left to the caller"
_CALLERS = (
    "qgraph did not compile these circuits. The error bound assumes that they were twirled, that "
    "the references ran on the same qubits, with their barriers, and that all took turns."
)
UNTWIRLED = (
    "The gates were not twirled, so coherent errors can make an answer wrong more often than its "
    "bound says."
)
UNTWIRLED_ANGLES = (
    "Twirling cannot randomise an error in the angle of a fractional RZZ gate, so the error bound "
    "assumes that those angles are right."
)

_NO_PATCHES = "Patches need a noisy chip on which qgraph places the circuits, and were not used."


def results(
    journal: Journal,
    rounds: Sequence[Measured],
    answer: Answer,
    look_ups: int,
    execution: str | None,
) -> list[Result]:
    """Return one for each instance. ``execution`` says where the counts are from, if elsewhere."""
    problem, settings = journal.problem, journal.manifest.settings
    if not isinstance(problem, Instances):
        return [_result(journal, problem, settings, rounds, answer, look_ups, execution)]
    own: list[list[Measured]] = [[] for _ in problem.members]
    for measured in rounds:
        for experiment in DecoderSpec.read(measured.record.rule).experiments:
            if experiment.circuits:
                own[experiment.instance or 0].append(measured.of_instance(experiment))
    answers = answer.value or [(answer, 0)] * len(own)  # a further round may be needed
    return [
        _result(journal, each.problem, each.settings(settings), shares, found, looked, execution)
        for each, shares, (found, looked) in zip(problem.members, own, answers, strict=True)
    ]


def _result(
    journal: Journal,
    problem: Problem,
    settings: Settings,
    rounds: Sequence[Measured],
    answer: Answer,
    look_ups: int,
    execution: str | None,
) -> Result:
    backend, records = journal.manifest.backend, [each.record for each in rounds]
    stages: dict[str, Json] = {}
    spent: list[tuple[int, int]] = []
    for measured, record in zip(rounds, records, strict=True):
        pairs = [(q, sum(c.values())) for q, c in zip(record.queries, measured.counts, strict=True)]
        spent += pairs
        stage = stages.setdefault(
            record.stage, {"stage": record.stage, "rounds": 0, "shots": 0, "queries": 0}
        )
        stage["rounds"] += 1
        stage["shots"] += sum(shots for _, shots in pairs)
        stage["queries"] += Queries.of(pairs).total
        stage["plan"] = record.summary
        if record.calibration:
            stage["calibration"] = {key: record.calibration[key] for key in ("date", "qubits")}
    reason, queries = answer.inconclusive, Queries.of(spent, look_ups)
    ending = "Refused" if answer.details.get("refused") else "Inconclusive"
    scored = "points" in answer.details
    rival = {} if scored else judging.of_run(problem, settings, compared(queries, not reason))
    return (BenchmarkResult if scored else Result)(
        problem=problem.kind,
        backend=backend["name"],
        seed=settings.seed,
        status="inconclusive" if reason else "decided",
        answer=None if reason else answer.value,
        error_bound=None if reason else answer.error_bound,
        queries=queries,
        execution=(execution or backend["execution"]) if spent else "no circuit",
        sentence=f"{ending}. {reason}"
        if reason
        else answer.sentence or problem.sentence(answer.value),
        reason=reason,
        notes=(
            *problem.oracle.notes,
            *answer.notes,
            *_unused_options(settings, records),
            *_on_the_device(backend, records),
        ),
        stages=tuple(stages.values()),
        details=problem.echo() | answer.details,
        folder=journal.folder,
        qpu=journal.manifest.qpu,
        simulator=None if execution else _simulators(records),
        _asked=problem,
        _rounds=tuple(rounds),
        comparison=rival,
    )


def _unused_options(settings: Settings, records: Sequence[RoundRecord]) -> Iterator[str]:
    """Name the choices that the user made, and that no circuit of this problem has."""
    for name in _CHOICES if records else ():
        asked = getattr(settings, name)
        if asked not in (getattr(Settings, name), *(each.summary.get(name) for each in records)):
            choice = f"{asked} noise" if name == "noise" else f"{name} {asked}"
            yield f"The {choice} does not apply here, and was not used."
    if records and (settings.patches or 1) > 1:
        yield CROSSTALK if any("patches" in each.summary for each in records) else _NO_PATCHES


def _on_the_device(backend: Json, records: Sequence[RoundRecord]) -> Iterator[str]:
    """Say why the device was chosen, and what weakens the plan's view of it."""
    if choice := backend.get("choice"):
        yield Aside(choice)
    for record in records[-1:]:
        known = record.calibration
        if "remark" in known and (backend["remote"] or known["gaps_in_use"]):
            yield known["remark"]
        if record.summary.get("twirling") == BY_THE_CALLER:
            yield _CALLERS
        elif "gates" not in record.summary.get("twirling", "gates"):
            yield UNTWIRLED
        elif record.summary.get("fractional_gates"):
            yield UNTWIRLED_ANGLES


def _simulators(records: Sequence[RoundRecord]) -> str | None:
    methods = {name for each in records for name in each.summary.get("simulator", "").split(", ")}
    names = {"Aer" if method in _AER_METHODS else "qgraph" for method in methods if method}
    return " and ".join(sorted(names)) or None

"""Running a problem, at once or through a run folder."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, Unpack, overload

from qgraph.algorithms.instances import Instance, Instances
from qgraph.api.planning import checked_settings
from qgraph.api.plans import Plan
from qgraph.backends.choosing import backend_for
from qgraph.errors import InputError
from qgraph.protocol.problem import Problem
from qgraph.readers.files import PathLike
from qgraph.readers.results.counts import given_counts
from qgraph.runs.budget.consent import Consent
from qgraph.runs.driver import Run
from qgraph.runs.results.result import Result
from qgraph.runs.status import Status, cancel_run, status_of
from qgraph.runs.store.journal import Journal
from qgraph.settings import Options

Problems = Problem | Iterable[Problem]


def _begun(
    problem: Problems,
    backend: Any,
    out: PathLike | None,
    options: Options,
    consent: Consent | None = None,
) -> Run:
    if isinstance(problem, list | tuple | Iterator):
        if not (listed := list(problem)):
            raise InputError("The list of problems is empty.")
        for each in listed:
            checked_settings(each, options)
        problem = Instances([Instance(each) for each in listed])
    settings = checked_settings(problem, options)
    assert isinstance(problem, Problem)
    return Run.begin(problem, backend_for, backend, settings, out, consent)


def _as_asked(begun: Run, results: list[Result]) -> Any:
    return results if begun.shared else results[0]


@overload
def run(problem: Problem, backend: Any = ..., **options: Any) -> Result: ...


@overload
def run(problem: Iterable[Problem], backend: Any = ..., **options: Any) -> list[Result]: ...


def run(  # type: ignore[misc]
    problem: Problems,
    backend: Any = "aer",
    *,
    out: PathLike | None = None,
    yes: bool = False,
    max_qpu_seconds: float | None = None,
    **options: Unpack[Options],
) -> Any:
    """Compile, execute and decode, and return a ``Result``.

    Args:
        problem: one problem, or a list of them, which share jobs and give a list of results.
        backend: a name as on the command line, a profile file, any Qiskit ``BackendV2``, ``Target``
            or ``SamplerV2``, or a ``Setup``.
        out: a new folder in which to keep the run. A run on IBM's devices always gets one.
        yes: spend QPU time without asking.
        max_qpu_seconds: a cap on the whole run's QPU time, in place of the profile's.
        options: ``shots``, ``seed``, ``error``, ``force`` and the rest of ``Options``.

    Examples:
        >>> qgraph.run(qgraph.FormulaEvaluation("a & b", "10"), seed=1).sentence
        'The formula is false on this input.'
    """
    begun = _begun(problem, backend, out, options, Consent(yes, max_qpu_seconds))
    return _as_asked(begun, begun.finish())


def benchmark(
    problem: str | None = None,
    expression: str | None = None,
    *,
    vertices: int | None = None,
    max_length: int | None = None,
    queries: int | None = None,
    backend: Any = "aer",
    **options: Any,
) -> Result:
    """Run a ``Benchmark``, whose arguments come first. The ``options`` are those of ``run``.

    Examples:
        >>> (point,) = qgraph.benchmark("connect", vertices=4, queries=2, seed=1).points
        >>> point["classical"], point["beats_classical"]
        (0.6, True)
    """
    from qgraph.algorithms.benchmark.problem import Benchmark

    sizes = {"vertices": vertices, "max_length": max_length, "queries": queries}
    return run(Benchmark(problem, expression, **sizes), backend, **options)


def compile(
    problem: Problems, backend: Any = "aer", *, out: PathLike, **options: Unpack[Options]
) -> Status:
    """Write the run folder, with the first round's circuits, and execute nothing.

    Examples:
        >>> qgraph.compile(qgraph.FormulaEvaluation("a & b", "11"), out="run").state
        'compiled'
    """
    begun = _begun(problem, backend, out, options)
    begun.start("compile")
    return status_of(begun)


def submit(
    problem: Problems,
    backend: Any = "aer",
    *,
    out: PathLike,
    yes: bool = False,
    max_qpu_seconds: float | None = None,
    dry_run: bool = False,
    **options: Unpack[Options],
) -> Status:
    """Send the first round and return at once. A local backend runs it at ``collect``.

    Only IBM's jobs can be followed from a folder. So with any other ``BackendV2`` or a sampler,
    this compiles and sends nothing, and ``collect(folder, backend=...)`` runs the circuits.

    With ``dry_run``, IBM only validates it, free of charge, and the folder is left compiled.

    Examples:
        >>> sent = qgraph.submit(qgraph.FormulaEvaluation("a & b", "11"), out="run", seed=1)
        >>> qgraph.collect(sent.folder).answer
        True
    """
    begun = _begun(problem, backend, out, options, Consent(yes, max_qpu_seconds))
    begun.start("dry run" if dry_run else "send")
    return status_of(begun, ask=False)


def opened(folder: PathLike, backend: Any = None, consent: Consent | None = None) -> Run:
    return Run(Journal.open(folder), backend_for, backend, consent)


def status(folder: PathLike, backend: Any = None) -> Status:
    """Say where a run stands. ``backend`` is needed only if its name does not find it.

    Examples:
        >>> _ = qgraph.run(qgraph.FormulaEvaluation("a & b", "11"), out="run")
        >>> qgraph.status("run").state
        'finished'
    """
    return status_of(opened(folder, backend))


def collect(
    folder: PathLike,
    backend: Any = None,
    *,
    retry: bool = False,
    yes: bool = False,
    max_qpu_seconds: float | None = None,
) -> Any:
    """Finish a run from wherever it stands, and return what ``run`` would.

    A finished one is decoded again, offline. With ``retry``, jobs that failed or were cancelled
    are sent again.

    Examples:
        >>> _ = qgraph.compile(qgraph.FormulaEvaluation("a & b", "11"), out="run", seed=1)
        >>> qgraph.collect("run").answer
        True
    """
    stored = opened(folder, backend, Consent(yes, max_qpu_seconds, retry))
    return _as_asked(stored, stored.finish())


def cancel(folder: PathLike, backend: Any = None) -> Status:
    """Stop a run. Jobs that have already ended keep their counts.

    Examples:
        >>> _ = qgraph.compile(qgraph.FormulaEvaluation("a & b", "11"), out="run")
        >>> qgraph.cancel("run").state
        'cancelled'
    """
    return cancel_run(opened(folder, backend))


def decode(folder: PathLike | Plan, counts: Any) -> Any:
    """Turn counts into the answer, for the circuits of a run folder or of a plan from ``lower``.

    ``counts`` is what a sampler or a backend returned, a list with a counts dictionary or a
    ``BitArray`` for each circuit, a dictionary of those by circuit name, or a JSON file of these.

    If the algorithm needs another round, the result is inconclusive with ``next_round`` set. A
    folder then gets that round's circuits, and a plan gives them with ``next_round(counts)``.

    Examples:
        >>> from qiskit.primitives import StatevectorSampler
        >>> plan = qgraph.lower(qgraph.FormulaEvaluation("a & b", "11"))
        >>> pubs = [(circuit, None, shots) for circuit, shots in zip(plan.circuits, plan.shots)]
        >>> qgraph.decode(plan, StatevectorSampler(seed=1).run(pubs).result()).answer
        True
    """
    if isinstance(folder, Plan):
        return folder._given(counts).result()
    stored = opened(folder)

    def names() -> list[str]:
        return [circuit.name for circuit in stored.journal.circuits()]

    return _as_asked(stored, stored.decode(lambda widths: given_counts(counts, widths, names)))

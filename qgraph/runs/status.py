"""Where a stored run stands, and stopping it."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from qgraph.errors import QGraphError
from qgraph.protocol.rounds import Json
from qgraph.runs.budget import cap
from qgraph.runs.driver import Run
from qgraph.runs.replay import Replay
from qgraph.runs.store.manifest import rejects_qpy

_STATES = {
    "ERROR": "failed",
    "CANCELLED": "cancelled",
    "UNSENT": "compiled",
    "RUNNING": "running",
    "QUEUED": "queued",
    "DONE": "done",
}


@dataclass(frozen=True)
class Status:
    """Where a stored run stands.

    Attributes:
        state: ``compiled`` (nothing is running; ``collect`` starts it), ``queued``, ``running``,
            ``done`` (``collect`` goes on), ``finished``, ``failed`` or ``cancelled``.
        round: the number of the latest round, from 1.
        shots: for each circuit of that round.
        jobs: that round's jobs on a remote device, each with ``id``, ``tag`` and ``state``.
        command: what goes on from here, if anything can.

    Examples:
        >>> qgraph.compile(qgraph.FormulaEvaluation("a & b", "11"), out="run").round
        1
    """

    folder: Path
    problem: str
    backend: str
    state: str
    round: int
    shots: tuple[int, ...]
    jobs: tuple[Json, ...] = ()
    command: str = ""

    def to_json(self) -> Json:
        """Return what ``--json`` prints."""
        lists = {"shots": list(self.shots), "jobs": list(self.jobs)}
        return {**asdict(self), "folder": str(self.folder), **lists}


def status_of(run: Run, *, ask: bool = True) -> Status:
    """Say where a run stands, without changing it; with ``ask``, by asking its device too."""
    journal, manifest = run.journal, run.journal.manifest
    assert journal.folder is not None
    replay = Replay(journal)
    replay.catch_up(len(manifest.rounds))
    records = journal.latest.jobs if manifest.rounds else []
    jobs = [job.described for job in records]
    if replay.answer is not None:
        state = "finished"
    elif manifest.cancelled:
        state = "cancelled"
    elif replay.index == len(manifest.rounds):
        state = "done"
    else:
        jobs = run.backend.executor.states(journal) if records and ask else jobs
        seen = {job["state"] if job["state"] in _STATES else "QUEUED" for job in jobs}
        state = next((_STATES[name] for name in _STATES if name in seen), "compiled")
    shots = tuple(journal.latest.shots) if manifest.rounds else ()
    name = manifest.backend["name"]
    options = "" if state == "finished" else cap.collect_options(manifest)
    if state in ("failed", "cancelled") and not options:  # the journal has not heard of it yet
        options = " --retry"
    command = cap.resume_command(manifest, journal.folder, options)
    if any(rejects_qpy(job.reason or "") for job in records):  # it takes a new run
        command = ""
    return Status(
        journal.folder,
        manifest.problem,
        name,
        state,
        len(manifest.rounds),
        shots,
        tuple(jobs),
        command,
    )


def cancel_run(run: Run) -> Status:
    """Stop a run. Jobs that have ended keep their counts."""
    journal = run.journal
    with journal.locked():
        if status_of(run, ask=False).state != "finished" and (
            not journal.manifest.rounds
            or not journal.latest.jobs
            or run.backend.executor.cancel(journal)
        ):
            journal.manifest.cancelled = True
            journal.save()
    return status_of(run)


def seconds_spent(run: Run) -> float:
    """Return the QPU time that a run may have used, after asking for any charges still open."""
    if cap.pending(run.journal.manifest):
        with suppress(QGraphError), run.journal.locked():
            run.backend.executor.read_charges(run.journal)
    return cap.spent(run.journal.manifest)

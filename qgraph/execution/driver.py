"""The one loop that serves every algorithm and backend: plan, compile, execute, decode.

Each step replays the algorithm from its start through the counts in the journal, so a run goes on
in the same way whether it was paused for a second or taken up by another process.
"""

from __future__ import annotations

import secrets
import shlex
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any, Literal

from qgraph import progress
from qgraph.algorithms.protocol import Answer, Batch, Counts, Problem
from qgraph.errors import BackendError, InputError, QGraphError, RefusedError
from qgraph.execution.admission import Admission
from qgraph.execution.backends import resolve
from qgraph.execution.executor import Backend, Circuits, Consent
from qgraph.execution.ibm.budget import spent
from qgraph.execution.journal import Journal, reading
from qgraph.execution.manifest import Manifest
from qgraph.execution.profiles import Profile
from qgraph.execution.replay import Replay
from qgraph.execution.resources import check_elapsed
from qgraph.execution.result import Result
from qgraph.execution.storage import write_json
from qgraph.readers.files import PathLike, path_text
from qgraph.settings import Settings

Goal = Literal["compile", "send", "execute"]
_LIBRARIES = ("qgraph-compiler", "qiskit", "qiskit-aer", "qiskit-ibm-runtime", "numpy")


def seeded(settings: Settings) -> Settings:
    """Give a run without a seed a random one, so that it can be repeated."""
    return replace(settings, seed=secrets.randbelow(2**31)) if settings.seed is None else settings


class Run:
    """A problem on its way through a backend."""

    def __init__(
        self, journal: Journal, backend: Any = None, consent: Consent | None = None
    ) -> None:
        self.journal, self.consent, self._given = journal, consent or Consent(), backend
        self._began = time.monotonic()

    @classmethod
    def begin(
        cls,
        problem: Problem,
        backend: Any,
        settings: Settings,
        out: PathLike | None,
        consent: Consent | None = None,
    ) -> Run:
        manifest = Manifest(
            run=uuid.uuid4().hex,
            versions={name: version(name) for name in _LIBRARIES},
            problem=problem.kind,
            arguments=problem.arguments(),
            settings=seeded(settings),
            backend={},
        )
        run = cls(
            Journal(manifest, problem, None if out is None else Path(path_text(out))),
            backend,
            consent,
        )
        run.journal.check_vacant()
        executor = run.backend.executor
        if settings.noise and executor.remote:
            raise InputError(
                f"--noise chooses a simulation's model, and {run.backend.name} is a real device. "
                "Nothing was sent. To rehearse, use its fake_ twin."
            )
        manifest.backend = {
            "name": run.backend.name,
            "profile": run.backend.profile,
            "execution": executor.execution,
            "remote": executor.remote,
            "named": run.backend.named,
        }
        if executor.remote and out is None:
            name = f"{datetime.now():%Y-%m-%d-%H%M%S}-{manifest.run[:6]}"
            run.journal.folder = Path("qgraph-runs", name)
        return run

    @cached_property
    def backend(self) -> Backend:
        """The backend, found only when needed: a finished run decodes offline."""
        manifest, given = self.journal.manifest, self._given
        stored = manifest.backend
        if given is None and stored:
            if not stored["named"]:
                raise InputError(
                    f"This run is for the backend object {stored['name']!r}. Go on from Python, "
                    "with qgraph.collect(folder, backend=...)."
                )
            with reading(self.journal.folder):
                given = Profile.checked(stored["profile"], "its profile")
        backend = resolve(given, manifest.settings.ancillas)
        if stored and backend.name != stored["name"]:
            raise InputError(f"This run is for {stored['name']}, not for {backend.name}.")
        return backend

    def finish(self) -> Result:
        """Run every remaining round, and wait for each."""
        with self._resumable():
            while (result := self._step("execute")) is None:
                self.backend.executor.wait(self.journal)
        return result

    def start(self, goal: Literal["compile", "send"]) -> None:
        """Compile the first round, and perhaps hand it to a remote device."""
        with self._resumable():
            self._step(goal)

    @contextmanager
    def _resumable(self) -> Iterator[None]:
        """Say how to go on after an interruption or a failure; neither stops a remote job."""
        try:
            yield
        except (KeyboardInterrupt, QGraphError) as error:
            journal = self.journal
            if journal.stored and journal.manifest.rounds and not isinstance(error, InputError):
                folder = shlex.quote(str(journal.folder))
                live = any(job.sends and job.state is None for job in journal.latest.jobs)
                progress.tell(f"The run is saved. To go on: qgraph collect {folder}")
                if live:
                    progress.tell(f"Its job was left running. To stop it: qgraph cancel {folder}")
            raise

    def _step(self, goal: Goal) -> Result | None:
        """Go as far towards the goal as is possible without waiting."""
        journal = self.journal
        with journal.locked():
            replay = Replay(journal)
            replay.catch_up(len(journal.manifest.rounds))
            while replay.request is not None:
                if journal.manifest.cancelled:
                    raise BackendError(
                        "This run was cancelled. To take it up again, add --retry to "
                        "`qgraph collect`."
                    )
                if replay.index and self.backend.executor.simulates:
                    check_elapsed(self._began, journal.manifest.settings.time_limit)
                circuits = self._round(replay, execute=goal != "compile")
                if goal == "send":
                    self.backend.executor.send(circuits, journal)
                if goal != "execute" or not (
                    counts := self.backend.executor.execute(circuits, journal)
                ):
                    return None
                journal.save_counts(counts)
                with reading(journal.folder if self._given is None else None):
                    replay.send(counts)
            assert replay.answer is not None
            result = replay.result(replay.answer)
            if not journal.stored:
                journal.save_circuits(list, qasm=False)
            if journal.folder is not None and not (journal.folder / "result.json").exists():
                write_json(journal.folder / "result.json", {**result.to_json(), "folder": None})
            return result

    def retry(self) -> None:
        """Undo a cancellation, and replace the latest round's failed jobs by new ones."""
        journal = self.journal
        with journal.locked():
            jobs = journal.latest.jobs if journal.manifest.rounds else []
            if jobs and journal.counts(len(journal.manifest.rounds) - 1) is None:
                circuits = self._stored()
                self.backend.executor.prepare(circuits, journal, self.consent)
            journal.manifest.cancelled = False
            journal.save()

    def _round(self, replay: Replay, *, execute: bool) -> Circuits:
        """Return the circuits that the algorithm waits for, from the folder or the compiler."""
        journal, backend, settings = self.journal, self.backend, self.journal.manifest.settings
        rounds, executor = journal.manifest.rounds, backend.executor
        if replay.index < len(rounds) - 1:
            with reading(journal.folder):
                raise ValueError(f"the counts of round {replay.index + 1} are missing")
        fresh = replay.index == len(rounds)
        if fresh:
            assert replay.request is not None
            admitted = self._admitted(replay.request.plan(backend.compiler), execute=execute)
            seed = f"{settings.seed} {len(rounds)}"
            rounds.append(admitted.record(replay.request.stage, seed))
            circuits = Circuits(journal.latest, admitted.compiled, seed)
        else:
            circuits = self._stored()
        if execute and not journal.latest.jobs:
            executor.check(circuits, journal.latest, settings.time_limit)
            executor.prepare(circuits, journal, self.consent)
        if fresh:
            journal.save_circuits(lambda: circuits.flat, qasm=backend.target is not None)
        return circuits

    def _stored(self) -> Circuits:
        journal = self.journal
        return Circuits(journal.latest, stored=journal.circuits, target=self.backend.target)

    def _admitted(self, batch: Batch, *, execute: bool) -> Admission:
        backend, settings = self.backend, self.journal.manifest.settings
        if execute and (settings.force or not backend.compiler.noisy):
            backend.executor.precheck(batch.schedules, settings.time_limit)
        admitted = Admission(batch, backend.compiler, self._seconds_left())
        if not settings.force and (reason := admitted.objection):
            raise RefusedError(
                f"This cannot succeed on {backend.name}: {reason}. "
                f"{admitted.advice(self._replanned)} --force goes on all the same.".replace(
                    "  ", " "
                )
            )
        return admitted

    def _seconds_left(self) -> float:
        manifest = self.journal.manifest
        return self.consent.cap(manifest, self.backend.profile["max_qpu_seconds"]) - spent(manifest)

    def _replanned(self, option: str) -> Batch | None:
        """Return the first round as it would be without an option, if the user gave it."""
        manifest = self.journal.manifest
        if manifest.rounds or getattr(manifest.settings, option) is None:
            return None
        changes: dict[str, Any] = {option: None}
        with suppress(RefusedError):
            request = next(self.journal.problem.solve(replace(manifest.settings, **changes)))
            return request.plan(self.backend.compiler)
        return None

    def decode(self, read: Callable[[Sequence[int]], Sequence[Counts]]) -> Result:
        """Take counts for the latest round from elsewhere; ``read`` gets the circuits' widths.

        The folder changes only if the algorithm needs another round, which is then compiled.
        """
        journal = self.journal
        rounds = len(journal.manifest.rounds)
        replay = Replay(journal)
        replay.catch_up(rounds - 1)
        if replay.request is not None:
            with reading(journal.folder):
                if replay.index != rounds - 1:
                    raise ValueError(f"the counts of round {replay.index + 1} are missing")
            counts = read(journal.latest.widths)
            with reading(journal.folder):
                replay.send(counts)
        if replay.answer is not None:
            return replay.result(replay.answer, "supplied counts")
        with journal.locked():
            if len(journal.manifest.rounds) != rounds or journal.latest.jobs:
                raise RefusedError("This run is under way on its backend: use `qgraph collect`.")
            if journal.counts(rounds - 1) not in (None, tuple(counts)):
                raise RefusedError("The folder holds other counts for this round; they were kept.")
            journal.manifest.backend["execution"] = "supplied counts"
            journal.save_counts(counts)
            self._round(replay, execute=False)
        reason = (
            f"Round {rounds + 1} is needed, and is now in circuits.qpy: run it, and decode again."
        )
        pending = Answer(inconclusive=reason, details={"next_round": rounds + 1})
        return replay.result(pending, "supplied counts")

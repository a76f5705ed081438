"""The one loop that serves every algorithm and backend: plan, compile, execute, decode.

Each step replays the algorithm from its start through the counts in the journal, so a run goes on
in the same way whether it was paused for a second or taken up by another process.
"""

from __future__ import annotations

import json
import secrets
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any, Literal

from qgraph import progress
from qgraph.algorithms.instances import Instances
from qgraph.errors import (
    BackendError,
    FinalError,
    InputError,
    PausedError,
    QGraphError,
    RefusedError,
    TooLargeError,
)
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Answer, Counts
from qgraph.readers.files import PathLike, path_text
from qgraph.runs.budget import cap
from qgraph.runs.budget.consent import Consent
from qgraph.runs.budget.resources import check_elapsed
from qgraph.runs.budget.watchdog import Watchdog, watched
from qgraph.runs.executor import Backend, EstimateOnly, Finder
from qgraph.runs.replay import Replay
from qgraph.runs.results.result import Result
from qgraph.runs.rounds import RoundPreparer
from qgraph.runs.store.journal import Journal, reading
from qgraph.runs.store.manifest import Manifest
from qgraph.runs.store.storage import RESULT, write_json
from qgraph.runs.store.stored_input import check_storable
from qgraph.settings import Settings
from qgraph.words import argument

Goal = Literal["compile", "dry run", "send", "execute"]
_LIBRARIES = ("qgraph-compiler", "qiskit", "qiskit-aer", "qiskit-ibm-runtime", "numpy")


def seeded(settings: Settings) -> Settings:
    """Give a run without a seed a random one, so that it can be repeated."""
    return replace(settings, seed=secrets.randbelow(2**31)) if settings.seed is None else settings


class Run:
    """A problem on its way through a backend."""

    def __init__(
        self, journal: Journal, find: Finder, backend: Any = None, consent: Consent | None = None
    ) -> None:
        self.journal = journal
        self._rounds = RoundPreparer(journal, find, backend, consent or Consent())
        self._began = time.monotonic()
        self._watchdog: Watchdog | None = None

    @classmethod
    def begin(
        cls,
        problem: Problem,
        find: Finder,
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
        folder = None if out is None else Path(path_text(out))
        run = cls(Journal(manifest, problem, folder), find, backend, consent)
        run.journal.check_vacant()
        executor = run.backend.executor
        if isinstance(executor, EstimateOnly):
            raise RefusedError(f"{executor.REFUSAL} Use `qgraph report`.")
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
        if choice := run.backend.choice:
            manifest.backend["choice"] = choice
            progress.tell(choice)
        if executor.remote and out is None:
            name = f"{datetime.now():%Y-%m-%d-%H%M%S}-{manifest.run[:6]}"
            run.journal.folder = Path("qgraph-runs", name)
        if run.journal.folder is not None:
            check_storable(problem.oracle)
        return run

    @property
    def backend(self) -> Backend:
        return self._rounds.backend

    @property
    def shared(self) -> bool:
        """Whether it was given a list of problems."""
        return isinstance(self.journal.problem, Instances)

    def finish(self) -> list[Result]:
        """Run every remaining round, and wait for each."""
        with self._resumable(), watched() as self._watchdog:
            if not self.journal.stored:
                self._hold_to_time_limit()
            while (results := self._step("execute")) is None:
                self.backend.executor.wait(self.journal)
        return results

    def _hold_to_time_limit(self) -> None:
        """Only a simulation has one, and a finished run is decoded without."""
        if self._watchdog and self.backend.executor.simulates:
            self._watchdog.limit = self.journal.manifest.settings.time_limit

    def start(self, goal: Literal["compile", "dry run", "send"]) -> None:
        """Compile the first round, and perhaps hand it to a remote device."""
        with self._resumable():
            self._step(goal)

    @contextmanager
    def _resumable(self) -> Iterator[None]:
        """Say how to go on after an interruption or a failure; neither stops a remote job."""
        try:
            yield
        except (KeyboardInterrupt, QGraphError) as error:
            hopeless = isinstance(error, InputError | FinalError | RefusedError)
            if self.journal.stored:
                with suppress(QGraphError):
                    self._advise(error if isinstance(error, PausedError) else None, hopeless)
            if isinstance(error, TooLargeError) and (advice := self.journal.problem.quicker()):
                raise TooLargeError(f"{error} {advice}") from None
            raise

    def _advise(self, pause: PausedError | None, hopeless: bool) -> None:
        manifest = self.journal.reread()  # without the round that was refused
        assert self.journal.folder is not None
        folder = argument(self.journal.folder)
        if pause or not hopeless:
            options = cap.collect_options(manifest, pause.cap if pause else None)
            resume = cap.resume_command(manifest, self.journal.folder, options)
            progress.tell(f"The run is saved. To go on: {resume}")
        if any(job.id and job.state is None for job in manifest.jobs):
            progress.tell(f"Its job was left running. To stop it: qgraph cancel {folder}")

    def _step(self, goal: Goal) -> list[Result] | None:
        """Go as far towards the goal as is possible without waiting."""
        journal = self.journal
        with journal.locked():
            replay = Replay(journal)
            replay.catch_up(len(journal.manifest.rounds))
            executed = replay.request is not None
            while replay.request is not None:
                if self._rounds.consent.retry:
                    journal.manifest.cancelled = False
                elif journal.manifest.cancelled:
                    raise BackendError(
                        "This run was cancelled. To take it up again, add --retry to "
                        "`qgraph collect`."
                    )
                if replay.index and self.backend.executor.simulates:
                    check_elapsed(self._began, journal.manifest.settings.time_limit)
                self._hold_to_time_limit()
                execute = goal in ("send", "execute")
                circuits = self._rounds.ready(replay.index, replay.request, execute=execute)
                if not journal.latest.shots:  # every instance that asked was refused
                    replay.send(())
                    continue
                if goal == "dry run":
                    self.backend.executor.dry_run(circuits, journal)
                if goal == "send":
                    self.backend.executor.send(circuits, journal)
                if goal != "execute" or not (
                    counts := self.backend.executor.execute(circuits, journal)
                ):
                    return None
                journal.save_counts(counts)
                with reading(journal.folder if self._rounds.given is None else None):
                    replay.send(counts)
            assert replay.answer is not None
            if executed:
                self.backend.executor.read_charges(journal)
            with reading(journal.folder if journal.stored else None):
                results = replay.results(replay.answer)
                json.dumps([r.details for r in results], allow_nan=False)  # edited rules overflow
            if not journal.stored:
                journal.save_circuits(list, qasm=False)
            if journal.folder is not None and not (journal.folder / RESULT).exists():
                results[0]._keep(journal.folder)
                first, *_ = listed = [{**each.to_json(), "folder": None} for each in results]
                write_json(journal.folder / RESULT, {"results": listed} if self.shared else first)
            return results

    def decode(self, read: Callable[[Sequence[int]], Sequence[Counts]]) -> list[Result]:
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
            return replay.supplied(replay.answer)
        with journal.locked():
            if len(journal.manifest.rounds) != rounds or journal.latest.jobs:
                raise RefusedError("This run is under way on its backend: use `qgraph collect`.")
            if journal.counts(rounds - 1) not in (None, tuple(counts)):
                raise RefusedError("The folder holds other counts for this round; they were kept.")
            journal.manifest.backend["execution"] = "supplied counts"
            journal.save_counts(counts)
            assert replay.request is not None
            self._rounds.ready(replay.index, replay.request, execute=False)
            if not journal.latest.shots:
                replay.send(())
        if replay.answer is not None:
            return replay.supplied(replay.answer)
        reason = (
            f"Round {rounds + 1} is needed, and is now in circuits.qpy: run it, and decode again."
        )
        pending = Answer(inconclusive=reason, details={"next_round": rounds + 1})
        return replay.supplied(pending)

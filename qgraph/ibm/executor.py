"""The executor for IBM's devices."""

from __future__ import annotations

import contextlib
import itertools
import math
import re
import time
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

from qgraph import progress
from qgraph.errors import BackendError, FinalError, PausedError
from qgraph.ibm import budget, quota, sending, templates
from qgraph.ibm.account import ServiceError, guarded, harden, qpy_advice
from qgraph.ibm.jobs import Jobs
from qgraph.protocol.rounds import SHOT_OVERHEAD_SECONDS, Counts, Json
from qgraph.runs.budget import cap
from qgraph.runs.budget.consent import Consent
from qgraph.runs.circuits import Circuits
from qgraph.runs.executor import Executor
from qgraph.runs.store.journal import Journal
from qgraph.runs.store.manifest import JobRecord, RoundRecord
from qgraph.runs.store.profiles import Profile
from qgraph.transpile.devices.conformity import check_conformity
from qgraph.transpile.devices.timing import timeline
from qgraph.words import counted

CHARGE_PAUSES = (1.0, 4.0, 10.0, 15.0)


class IbmExecutor(Executor):
    execution = "hardware"
    remote = True

    def __init__(self, device: Any, profile: Profile, rep_delay: float) -> None:
        self.device, self.service, self._rep_delay = device, device.service, rep_delay
        self.instance = getattr(device, "_instance", None) or self.service.active_instance()
        fractional = "rzz" in device.target or None
        self.profile = replace(
            profile, device=device.name, instance=self.instance, fractional_gates=fractional
        )
        self._jobs = Jobs(self.service, self.instance, device.name)
        self._pubs: WeakKeyDictionary[Circuits, list[templates.Pub]] = WeakKeyDictionary()
        harden(device)

    def check(self, circuits: Circuits, record: RoundRecord, time_limit: float) -> None:
        for template in dict.fromkeys(pub.template for pub in self._items(circuits)):
            check_conformity(template.example, self.device.target, self.device.name)

    def _items(self, circuits: Circuits) -> list[templates.Pub]:
        if circuits not in self._pubs:
            record = circuits.record
            self._pubs[circuits] = templates.pubs(circuits.flat, record.groups, record.shots)
        return self._pubs[circuits]

    def read_charges(self, journal: Journal, allowed: float = math.inf) -> None:
        manifest = journal.manifest
        for pause in (0.0, *CHARGE_PAUSES):
            if pause and not cap.is_held_up(manifest, allowed):
                return
            with progress.task("Asking what earlier jobs have cost"):
                time.sleep(pause)
                for record in (waiting := cap.pending(manifest)):
                    self._jobs.read_charge(record)
            if any(record.charged for record in waiting):
                journal.save()

    def will_send(self, journal: Journal, consent: Consent) -> bool:
        jobs = journal.latest.jobs
        for record in jobs:
            if record.unsent and record.sends:  # it may have arrived after all
                sending.search_patiently(self.service, self.instance, record)
                journal.save()
        if consent.retry or any(job.unsent for job in jobs):
            for record in (job for job in jobs if job.id and job.state is None):
                self._jobs.take_results(record, journal)
        return not jobs or any(job.unsent or (job.failed and consent.retry) for job in jobs)

    def prepare(self, circuits: Circuits, journal: Journal, consent: Consent) -> None:
        manifest, latest, times = journal.manifest, journal.latest, self._shot_seconds(circuits)
        failed = [job for job in latest.jobs if job.failed and consent.retry]
        jobs = [budget.new_job(job.circuits, job.rows, job.shots, times) for job in failed]
        if not latest.jobs:
            jobs = budget.split(self._items(circuits), latest.shots, times, self.profile)
        unsent = [job for job in latest.jobs if job.unsent]  # the cap may have changed since
        if not (jobs := jobs + unsent):
            return
        for job in jobs:
            job.seconds, job.limit = max(job.seconds, cap.least_limit(manifest)), 0
        allowed = consent.cap(manifest, self.profile.max_qpu_seconds)
        warning = cap.set_limits(jobs, allowed, manifest)
        seconds = sum(job.seconds for job in jobs)
        left = self._check_service(seconds)
        if manifest.approved_seconds is None or consent.retry:
            shots = sum(job.shots * len(job.circuits) for job in jobs)
            consent.ask(
                f"{counted(len(jobs), 'job')} with {shots:,} shots for {self.device.name}, on "
                f"{self._instance_name()}: about {seconds:.3g} s of QPU time{left}. The whole run, "
                f"with any further rounds, is capped at {allowed:g} s.{warning}"
            )
        elif warning:
            progress.tell(warning.strip())
        manifest.approved_seconds = allowed
        latest.abandoned += failed
        latest.jobs = [job for job in latest.jobs if job not in (*failed, *unsent)] + jobs

    def _shot_seconds(self, circuits: Circuits) -> list[float]:
        pause, times = self._rep_delay + SHOT_OVERHEAD_SECONDS, dict[int, float]()
        for template in {pub.template for pub in self._items(circuits)}:
            timed = timeline(template.steps, template.example.num_qubits, self.device.target)
            times |= dict.fromkeys(template.angles, pause + timed.seconds)
        return [times[index] for index in sorted(times)]

    def dry_run(self, circuits: Circuits, journal: Journal) -> None:
        mock = re.sub(r"^[^_]+", "mock", self.device.name)
        if not self._jobs.ask("looking for the dry run", lambda: self._has(mock)):
            raise PausedError(
                f"IBM offers dry runs on paid plans only, and {self._instance_name()} has none for "
                f"{self.device.name}. Nothing was sent."
            )
        times, shots = self._shot_seconds(circuits), journal.latest.shots
        for record in budget.split(self._items(circuits), shots, times, self.profile):
            record.limit = cap.LONGEST_JOB_SECONDS
            with guarded("sending the dry run", self.service):
                job = self._submit(self.device, circuits, record, dry_run=True)
            record.id = job.job_id()
            self._jobs.wait_for_any([record])
            if self._jobs.ask("polling", job.status) != "DONE":
                reason, _ = self._jobs.failure(job)
                raise FinalError(f"The dry run failed: {reason}.{qpy_advice(reason)}")
            estimate = self._jobs.ask("polling", partial(getattr, job, "usage_estimation"))
            theirs = estimate["quantum_seconds"]
            progress.tell(
                f"The dry run {record.id} passed, at no charge. The real job would take about "
                f"{record.seconds:.3g} s" + (f"; IBM estimates {theirs:.3g} s." if theirs else ".")
            )

    def _has(self, mock: str) -> bool:
        found = self.service.backends(instance=self.instance, include_mocks=True)
        return any(device.name == mock for device in found)

    def _instance_name(self) -> str:
        for each in self._jobs.ask("listing instances", self.service.instances):
            if each["crn"] == self.instance:
                return f"the instance {each['name']!r} ({each['plan']} plan, {self.instance})"
        return f"the instance {self.instance}"

    def _check_service(self, seconds: float) -> str:
        """Refuse an offline device or a quota that is too small; describe what is left."""
        state = self._jobs.ask("asking for the device's state", self.device.status)
        if not state.operational:
            raise BackendError(
                f"{self.device.name} is offline ({state.status_msg}). Nothing was sent. "
                "Try later, or start a new run on another device."
            )
        if state.status_msg != "active":
            progress.tell(
                f"{self.device.name} reports {state.status_msg!r}, so jobs may wait long."
            )
        usage = self._jobs.ask("asking for the quota", self.service.usage)
        return quota.checked(usage, seconds, self._instance_name())

    def execute(self, circuits: Circuits, journal: Journal) -> Sequence[Counts] | None:
        self.send(circuits, journal)
        for record in journal.latest.jobs:
            if record.state is None:
                self._jobs.take_results(record, journal)
        for record in journal.latest.jobs:
            if record.failed:
                raise self._failure(record, journal)
        if any(record.state is None for record in journal.latest.jobs):
            return None
        merged = [Counter[int]() for _ in journal.latest.shots]
        for record in journal.latest.jobs:
            counts = journal.job_counts(record) or self._jobs.fetch(record, journal)
            for index, each in zip(record.circuits, counts, strict=True):
                merged[index].update(each)
        return [dict(sorted(each.items())) for each in merged]

    def _failure(self, record: JobRecord, journal: Journal) -> BackendError:
        ended = "was cancelled" if record.state == "CANCELLED" else f"failed: {record.reason}"
        if record.timed_out:
            ended = f"ran past its limit of {record.limit} s, which is billed"
        said = f"Job {record.id or '(never sent)'} on {self.device.name} {ended}."
        if advice := qpy_advice(record.reason or ""):
            return FinalError(said + advice)
        again = "again, with a higher limit" if record.timed_out else "again"
        options = cap.collect_options(journal.manifest).strip()
        return BackendError(f"{said} To send it {again}, add {options} to `qgraph collect`.")

    def send(self, circuits: Circuits, journal: Journal) -> None:
        waiting = [job for job in journal.latest.jobs if not job.settled and job.state is None]
        with contextlib.ExitStack() as stack:
            modes: list[Any] = []

            def submit(record: JobRecord) -> Any:
                if not modes:  # a batch is opened only when something is really sent
                    modes.append(stack.enter_context(self._mode()))
                return self._submit(modes[0], circuits, record)

            for record in waiting:
                sending.send(
                    self.service, self.instance, record, partial(submit, record), journal.save
                )
                progress.tell(
                    f"Job {record.id} is on {self.device.name}; its run is in {journal.folder}."
                )

    @contextlib.contextmanager
    def _mode(self) -> Iterator[Any]:
        from qiskit_ibm_runtime import Batch

        if self.profile.mode != "batch":
            yield self.device
            return
        batch = Batch(self.device)
        try:
            yield batch
        finally:
            with contextlib.suppress(ServiceError), guarded("closing the batch", self.service):
                batch.close()  # its queued jobs still run, and an open batch expires by itself

    def _submit(
        self, mode: Any, circuits: Circuits, record: JobRecord, dry_run: bool = False
    ) -> Any:
        from qiskit_ibm_runtime import Sampler

        options = {
            "max_execution_time": record.limit,
            "environment": {"job_tags": ["qgraph", record.tag]},
            "execution": {"rep_delay": self.profile.rep_delay},
        }
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "The backend .* has a status")  # said already
            of = {index: pub.template for pub in self._items(circuits) for index in pub.circuits}
            pubs = [of[indices[0]].item(indices) for indices in record.items]
            return Sampler(mode, options).run(pubs, shots=record.shots, dry_run=dry_run)

    def wait(self, journal: Journal) -> None:
        self._jobs.wait_for_any([record for record in journal.latest.jobs if record.state is None])

    def states(self, journal: Journal) -> list[Json]:
        return [self._jobs.described(record) for record in journal.latest.jobs]

    def withdraw(self, journal: Journal) -> None:
        records = itertools.chain(*journal.manifest.superseded.values())
        for job in (job for record in records for job in record.jobs if job.state is None):
            progress.tell(f"Job {job.id} has the circuits that were replaced, and is cancelled.")
            self._jobs.stop(job, journal)

    def cancel(self, journal: Journal) -> bool:
        self.withdraw(journal)
        for record in journal.latest.jobs:
            if record.state is None:
                self._jobs.stop(record, journal)
        return any(record.state != "DONE" for record in journal.latest.jobs)

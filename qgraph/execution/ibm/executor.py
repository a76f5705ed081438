"""The executor for IBM's devices."""

from __future__ import annotations

import contextlib
import time
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from qgraph import progress
from qgraph.algorithms.protocol import JOB_OVERHEAD_SECONDS, Counts, Json
from qgraph.algorithms.schedule import RESULT_REGISTER
from qgraph.errors import BackendError, RefusedError
from qgraph.execution.executor import Circuits, Consent, Executor
from qgraph.execution.ibm import budget, sending
from qgraph.execution.ibm.account import ServiceError, guarded, harden, scrubbed
from qgraph.execution.journal import Journal
from qgraph.execution.manifest import JobRecord, RoundRecord
from qgraph.execution.profiles import Profile
from qgraph.transpile.compiler import DEFAULT_REP_DELAY
from qgraph.transpile.conformity import check_conformity
from qgraph.transpile.timing import steps_of, timeline

POLL_SECONDS = (0.5, 30.0)  # the first pause and the longest
_MOST_FAILED_POLLS = 8


class IbmExecutor(Executor):
    execution = "hardware"
    remote = True

    def __init__(self, device: Any, profile: Profile) -> None:
        self.device, self.service = device, device.service
        self.instance = getattr(device, "_instance", None) or self.service.active_instance()
        self.profile = replace(profile, device=device.name, instance=self.instance)
        harden(device)

    def _ask(self, doing: str, call: Any) -> Any:
        return sending.patiently(doing, self.service, call)

    def check(self, circuits: Circuits, record: RoundRecord, time_limit: float) -> None:
        for circuit in circuits.flat:
            check_conformity(circuit, self.device.target, self.device.name)

    def prepare(self, circuits: Circuits, journal: Journal, consent: Consent) -> None:
        manifest, latest = journal.manifest, journal.latest
        if latest.jobs:
            failed = [job for job in latest.jobs if job.state in ("ERROR", "CANCELLED")]
            jobs = [
                JobRecord(
                    budget.new_tag(), job.circuits, job.shots, self._seconds(circuits, job), 0
                )
                for job in failed
            ]
        else:
            failed, times = [], self._shot_seconds(circuits)
            jobs = budget.split(circuits.flat, latest.shots, times, self.profile)
        if not jobs:
            return
        cap = consent.cap(manifest, self.profile.max_qpu_seconds)
        budget.set_limits(jobs, cap, budget.spent(manifest))
        seconds = sum(job.seconds for job in jobs)
        quota = self._check_service(seconds)
        if manifest.approved_seconds is None or failed:
            shots = sum(job.shots * len(job.circuits) for job in jobs)
            consent.ask(
                f"{len(jobs)} job{'s' * (len(jobs) > 1)} with {shots:,} shots for "
                f"{self.device.name}, on {self._instance_name()}: about {seconds:.3g} s of QPU "
                f"time{quota}. The whole run, with any further rounds, is capped at {cap:g} s."
            )
        manifest.approved_seconds = cap
        latest.abandoned += failed
        latest.jobs = [job for job in latest.jobs if job not in failed] + jobs

    def _shot_seconds(self, circuits: Circuits) -> list[float]:
        pause = getattr(self.device, "default_rep_delay", None) or DEFAULT_REP_DELAY
        return [
            pause + timeline(steps_of(circuit), circuit.num_qubits, self.device.target).seconds
            for circuit in circuits.flat
        ]

    def _seconds(self, circuits: Circuits, job: JobRecord) -> float:
        times = self._shot_seconds(circuits)
        return JOB_OVERHEAD_SECONDS + job.shots * sum(times[i] for i in job.circuits)

    def _instance_name(self) -> str:
        for each in self._ask("listing instances", self.service.instances):
            if each["crn"] == self.instance:
                return f"the instance {each['name']!r} ({each['plan']} plan, {self.instance})"
        return f"the instance {self.instance}"

    def _check_service(self, seconds: float) -> str:
        """Refuse an offline device or a quota that is too small; describe what is left."""
        state = self._ask("asking for the device's state", self.device.status)
        if not state.operational:
            raise BackendError(
                f"{self.device.name} is offline ({state.status_msg}). Nothing was sent. "
                "Try later, or let --backend ibm choose a device."
            )
        if state.status_msg != "active":
            progress.tell(
                f"{self.device.name} reports {state.status_msg!r}, so jobs may wait long."
            )
        usage = self._ask("asking for the quota", self.service.usage)
        left = 0 if usage.get("usage_limit_reached") else usage.get("usage_remaining_seconds")
        if left is not None and left < seconds:
            raise RefusedError(
                f"The quota of {self._instance_name()} is exhausted: {left:g} s are left, and this "
                f"needs about {seconds:.3g} s. Nothing was sent."
            )
        return "" if left is None else f", of {left:g} s left in its quota"

    def execute(self, circuits: Circuits, journal: Journal) -> Sequence[Counts] | None:
        self.send(circuits, journal)
        for record in journal.latest.jobs:
            if record.state is None:
                self._take_results(record, journal)
        for record in journal.latest.jobs:
            if record.state in ("ERROR", "CANCELLED"):
                ended = (
                    "was cancelled" if record.state == "CANCELLED" else f"failed: {record.reason}"
                )
                raise BackendError(
                    f"Job {record.id} on {self.device.name} {ended}. To send it again, add --retry "
                    "to `qgraph collect`."
                )
        if any(record.state is None for record in journal.latest.jobs):
            return None
        merged = [Counter[int]() for _ in journal.latest.shots]
        for record in journal.latest.jobs:
            counts = journal.job_counts(record) or self._fetch(record, journal)
            for index, each in zip(record.circuits, counts, strict=True):
                merged[index].update(each)
        return [dict(sorted(each.items())) for each in merged]

    def send(self, circuits: Circuits, journal: Journal) -> None:
        waiting = [job for job in journal.latest.jobs if not job.settled and job.state is None]
        with contextlib.ExitStack() as stack:
            modes: list[Any] = []

            def submit(record: JobRecord) -> Any:
                if not modes:  # a batch is opened only when something is really sent
                    modes.append(stack.enter_context(self._mode()))
                return self._submit(modes[0], [circuits.flat[i] for i in record.circuits], record)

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

    def _submit(self, mode: Any, circuits: Sequence[Any], record: JobRecord) -> Any:
        from qiskit_ibm_runtime import Sampler

        options = {
            "max_execution_time": record.limit,
            "environment": {"job_tags": ["qgraph", record.tag]},
        }
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "The backend .* has a status")  # said already
            return Sampler(mode, options).run(list(circuits), shots=record.shots)

    def _job(self, record: JobRecord) -> Any:
        return self._ask("fetching the job", lambda: self.service.job(record.id))

    def _take_results(self, record: JobRecord, journal: Journal) -> None:
        """If the job has ended, store its counts, and only then that it has."""
        job = self._job(record)
        if (state := self._ask("polling", job.status)) not in sending.ENDED:
            return
        first = record.id
        if state == "DONE" and journal.job_counts(record) is None:
            self._fetch(record, journal)
        sending.settle(self.service, self.instance, record)  # a duplicate may have shown up late
        if record.id != first:
            journal.save()
            self._take_results(record, journal)
            return
        if state == "ERROR":
            reason = self._ask("polling", job.error_message) or "no reason was given"
            record.reason = " ".join(scrubbed(reason, self.service).split())[:400].rstrip(".")
        with contextlib.suppress(ServiceError), guarded("asking for the job's usage", self.service):
            record.seconds = float(job.usage() or record.seconds)
        record.state = state
        journal.save()

    def _fetch(self, record: JobRecord, journal: Journal) -> Sequence[Counts]:
        def counts() -> list[Counts]:
            results = self.service.job(record.id).result()
            if results is None or len(results) != len(record.circuits):
                raise BackendError(f"Job {record.id} has ended, but its results did not come.")
            return [result.data[RESULT_REGISTER].get_int_counts() for result in results]

        found: list[Counts] = self._ask("fetching the results", counts)
        journal.save_job_counts(record, found)
        return found

    def wait(self, journal: Journal) -> None:
        records = [record for record in journal.latest.jobs if record.state is None]
        (pause, longest), failures = POLL_SECONDS, 0
        jobs: list[Any] = []
        with progress.task(f"Waiting for {self.device.name}"):
            while True:
                time.sleep(pause)
                pause = min(1.3 * pause, longest)
                try:
                    jobs = jobs or [self._job(record) for record in records]
                    if not jobs or any(
                        self._ask("polling", job.status) in sending.ENDED for job in jobs
                    ):
                        return
                    failures = 0
                except ServiceError as error:
                    failures += 1
                    if failures > _MOST_FAILED_POLLS or (error.status or 500) < 500:
                        raise

    def states(self, journal: Journal) -> list[Json]:
        described = []
        for record in journal.latest.jobs:
            key, state = record.id, record.state or "UNSENT"
            if record.state is None and record.sends:
                jobs = (
                    [self._job(record)]
                    if key
                    else sending.tagged(self.service, self.instance, record)
                )
                for job in jobs[:1]:
                    key, state = job.job_id(), self._ask("polling", job.status)
            described.append(
                {"id": key, "tag": record.tag, "state": state, "reason": record.reason}
            )
        return described

    def cancel(self, journal: Journal) -> bool:
        for record in journal.latest.jobs:
            if record.state is None and record.sends:
                sending.search_patiently(self.service, self.instance, record)
            if record.state is None and record.id is None:
                record.state, record.seconds = "CANCELLED", 0.0
            elif record.state is None:
                if sending.cancel(self.service, self._job(record)):
                    record.state = "CANCELLED"
                else:
                    self._take_results(record, journal)
            journal.save()
        return any(record.state != "DONE" for record in journal.latest.jobs)

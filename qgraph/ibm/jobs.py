"""Following jobs that were sent: waiting, taking their results and charges, and stopping them."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from qgraph import progress
from qgraph.errors import BackendError
from qgraph.ibm import sending
from qgraph.ibm.account import ServiceError, guarded, scrubbed
from qgraph.ir.circuit import RESULT_REGISTER
from qgraph.protocol.rounds import Counts, Json
from qgraph.runs.store.journal import Journal
from qgraph.runs.store.manifest import JobRecord

POLL_SECONDS = (0.5, 30.0)  # the first pause and the longest
_MOST_FAILED_POLLS = 8


@dataclass(frozen=True)
class Jobs:
    """The jobs of one instance on the device of this ``name``."""

    service: Any
    instance: str
    name: str

    def ask(self, doing: str, call: Any) -> Any:
        return sending.patiently(doing, self.service, call)

    def _job(self, record: JobRecord) -> Any:
        return self.ask("fetching the job", lambda: self.service.job(record.id))

    def take_results(self, record: JobRecord, journal: Journal) -> None:
        """If the job has ended, store its counts, and only then that it has."""
        job = self._job(record)
        if (state := self.ask("polling", job.status)) not in sending.ENDED:
            return
        first = record.id
        if state == "DONE" and journal.job_counts(record) is None:
            self.fetch(record, journal)
        sending.settle(self.service, self.instance, record)  # a duplicate may have shown up late
        if record.id != first:
            journal.save()
            self.take_results(record, journal)
            return
        if state == "ERROR":
            record.reason, record.timed_out = self.failure(job)
        self.read_charge(record)
        record.state = state
        journal.save()

    def fetch(self, record: JobRecord, journal: Journal) -> Sequence[Counts]:
        def counts() -> list[Counts]:
            results = self.service.job(record.id).result()
            arrays = (result.data[RESULT_REGISTER] for result in results or ())
            rows = [bits.get_int_counts(at) for bits in arrays for at in np.ndindex(bits.shape)]
            if len(rows) != len(record.circuits):
                raise BackendError(f"Job {record.id} has ended, but its results did not come.")
            return rows

        found: list[Counts] = self.ask("fetching the results", counts)
        journal.save_job_counts(record, found)
        return found

    def failure(self, job: Any) -> tuple[str, bool]:
        """Return why a job failed, and whether that was by running too long."""
        from qiskit_ibm_runtime.exceptions import RuntimeJobFailureError, RuntimeJobMaxTimeoutError

        def timed_out() -> bool:
            try:
                job.result()
            except (RuntimeJobFailureError, RuntimeJobMaxTimeoutError) as error:
                return isinstance(error, RuntimeJobMaxTimeoutError)
            return False

        reason = self.ask("polling", job.error_message) or "no reason was given"
        reason = " ".join(scrubbed(reason, self.service).split())[:400].rstrip(".")
        return reason, self.ask("polling", timed_out)

    def read_charge(self, record: JobRecord) -> None:
        """Enter what a job and its duplicates cost, if the service has that for good.

        The client's ``usage()`` gives 0 both for a free job and for one still being counted.
        """
        with contextlib.suppress(ServiceError), guarded("asking for the job's usage", self.service):
            jobs = (self.service.job(key) for key in (record.id, *record.duplicates))
            usages = [job.metrics().get("usage") or {} for job in jobs]
            charges = [usage.get("qpu_charge_time_seconds") for usage in usages]
            if None not in charges and all(u.get("status", "pending") != "pending" for u in usages):
                record.seconds, record.charged = sum(float(charge or 0) for charge in charges), True

    def wait_for_any(self, records: Sequence[JobRecord]) -> None:
        (pause, longest), failures = POLL_SECONDS, 0
        jobs: list[Any] = []
        with progress.task(f"Waiting for {self.name}"):
            while True:
                time.sleep(pause)
                pause = min(1.3 * pause, longest)
                try:
                    jobs = jobs or [self._job(record) for record in records]
                    if not jobs or any(
                        self.ask("polling", job.status) in sending.ENDED for job in jobs
                    ):
                        return
                    failures = 0
                except ServiceError as error:
                    failures += 1
                    if failures > _MOST_FAILED_POLLS or not error.passing:
                        raise

    def described(self, record: JobRecord) -> Json:
        key, state = record.id, record.state or "UNSENT"
        if record.state is None and record.sends:
            found = (
                [self._job(record)] if key else sending.tagged(self.service, self.instance, record)
            )
            for job in found[:1]:
                key, state = job.job_id(), self.ask("polling", job.status)
        return {**record.described, "id": key, "state": state, "reason": record.reason}

    def stop(self, record: JobRecord, journal: Journal) -> None:
        try:
            if record.sends:
                sending.search_patiently(self.service, self.instance, record)
            if record.unsent:
                record.drop()
            elif sending.cancel(self.service, self._job(record)):
                record.state = "CANCELLED"
                self.read_charge(record)
            else:
                self.take_results(record, journal)
        except ServiceError as error:
            if "Job not found" not in str(error):
                raise
            record.state = "CANCELLED"
        journal.save()

"""Keeping a run's QPU time within its cap, whatever its jobs turn out to cost."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path

from qgraph.errors import PausedError
from qgraph.runs.store.manifest import JobRecord, Manifest
from qgraph.words import argument

LONGEST_JOB_SECONDS = 3 * 3600
_THIN_MARGIN = 1.2


def _cost(job: JobRecord) -> float:
    return job.seconds if job.charged else job.limit * (1 + len(job.duplicates))


def spent(manifest: Manifest) -> float:
    """Return the QPU seconds that a run may have used: a job's limit, until its charge is final."""
    return sum(map(_cost, manifest.jobs))


def pending(manifest: Manifest) -> list[JobRecord]:
    """Return the jobs that have ended, and whose charge is not yet known."""
    return [job for job in manifest.jobs if job.state and not job.charged]


def is_held_up(manifest: Manifest, cap: float) -> bool:
    """Say whether a job that awaits its charge reserves more than the cap has left.

    Waiting for that charge may then free enough time.
    """
    return any(job.limit > cap - spent(manifest) for job in pending(manifest))


def least_limit(manifest: Manifest) -> int:
    """Return the least limit for a retry: above any at which the latest round timed out."""
    records = (*manifest.superseded.get(str(len(manifest.rounds)), ()), *manifest.rounds[-1:])
    limits = (job.limit for r in records for job in (*r.abandoned, *r.jobs) if job.timed_out)
    return min(math.ceil(1.25 * max(limits, default=0)), LONGEST_JOB_SECONDS)


def needed_cap(manifest: Manifest, seconds: float) -> int:
    """Return a cap that leaves room for jobs of this estimate, with a margin."""
    return math.ceil(spent(manifest) + 1.5 * seconds)


def set_limits(jobs: Sequence[JobRecord], cap: float, manifest: Manifest) -> str:
    """Share what is left of the cap among the jobs, and return a warning if that is tight."""
    needed, used = sum(math.ceil(job.seconds) for job in jobs), spent(manifest)
    if needed > (left := cap - used):
        already = f", of which {used:.3g} s are used" if used else ""
        if held := sum(map(_cost, pending(manifest))):
            already += f" or held ({held:.3g} s, until IBM has charged for earlier jobs)"
        enough = needed_cap(manifest, needed)
        raise PausedError(
            f"This needs about {needed:,} s of QPU time, and the cap is {cap:g} s{already}. "
            f"Nothing more was sent. Raise the cap with --max-qpu-seconds {enough}.",
            enough,
        )
    for job in jobs:
        share = math.floor(math.ceil(job.seconds) * left / needed + 1e-9)
        job.limit = min(share, math.ceil(3 * job.seconds + 10), LONGEST_JOB_SECONDS)
    tight = min(jobs, key=lambda job: job.limit / job.seconds)
    if tight.limit >= max(_THIN_MARGIN * tight.seconds, tight.seconds + 1):
        return ""
    return (
        f" The cap leaves hardly any margin: a job of about {tight.seconds:.3g} s is stopped after "
        f"{tight.limit} s, and is then billed without a result. --max-qpu-seconds "
        f"{needed_cap(manifest, needed + 1)} is safer."
    )


def collect_options(manifest: Manifest, cap: int | None = None) -> str:
    """Return what `qgraph collect` needs to go on with a run; ``cap`` if that is known."""
    failed = [job for record in manifest.rounds[-1:] for job in record.jobs if job.failed]
    needed = sum(max(least_limit(manifest), math.ceil(job.estimate or job.limit)) for job in failed)
    if failed and spent(manifest) + needed > (manifest.approved_seconds or 0):
        cap = cap or needed_cap(manifest, needed)
    return " --retry" * bool(failed or manifest.cancelled) + f" --max-qpu-seconds {cap}" * bool(cap)


def resume_command(manifest: Manifest, folder: Path, options: str) -> str:
    """Return what goes on with a run. One that was given objects can only go on from Python."""
    if not manifest.backend["named"]:
        return f"qgraph.collect({str(folder)!r}, backend=...), from Python"
    return f"qgraph collect {argument(folder)}{options}"

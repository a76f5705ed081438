"""Cutting a round into jobs that the service accepts, and pricing them in QPU seconds."""

from __future__ import annotations

import math
import uuid
from collections import Counter
from collections.abc import Mapping, Sequence

from qiskit import QuantumCircuit

from qgraph.algorithms.protocol import JOB_OVERHEAD_SECONDS
from qgraph.errors import RefusedError
from qgraph.execution.manifest import JobRecord, Manifest
from qgraph.execution.profiles import Profile
from qgraph.transpile.timing import steps_of

# IBM's published limits: executions per job, gates per circuit, control instructions per qubit.
LIMITS = {
    "executions": 10_000_000,
    "two_qubit_gates": 5_000_000,
    "rz": 30_000_000,
    "sx": 20_000_000,
    "instructions": 26_800_000,
}
LONGEST_JOB_SECONDS = 3 * 3600
_WEIGHTS = {"rz": 1, "delay": 1, "sx": 2, "x": 2, "cx": 5, "cz": 5, "ecr": 5, "measure": 10}
_INITIALISATION = 50


def new_tag() -> str:
    return f"qgraph-{uuid.uuid4().hex[:24]}"


def _instructions(circuit: QuantumCircuit, limits: Mapping[str, int]) -> int:
    """Check a circuit's gate counts, and return the control instructions on its busiest qubit."""
    counts = {**circuit.count_ops(), "two_qubit_gates": circuit.num_nonlocal_gates()}
    load: Counter[int] = Counter()
    for (name, wires, _), count in Counter(steps_of(circuit)).items():
        for wire in wires:
            load[wire] += count * _WEIGHTS.get(name, 5)
    counts["instructions"] = _INITIALISATION + max(load.values())
    for name, limit in limits.items():
        if counts.get(name, 0) > limit:
            raise RefusedError(
                f"The circuit {circuit.name!r} has {counts[name]:,} {name.replace('_', ' ')}, and "
                f"the service allows {limit:,}."
            )
    return int(counts["instructions"])


def split(
    circuits: Sequence[QuantumCircuit],
    shots: Sequence[int],
    shot_seconds: Sequence[float],
    profile: Profile,
) -> list[JobRecord]:
    """Return jobs within the limits. The Sampler gives all circuits of a job equal shots."""
    limits = {**LIMITS, **profile.limits}
    loads = [_instructions(circuit, limits) for circuit in circuits]
    time_limit = LONGEST_JOB_SECONDS / 3 - JOB_OVERHEAD_SECONDS
    jobs: list[JobRecord] = []
    pieces = []
    for index, wanted in enumerate(shots):
        if (room := min(limits["executions"], int(time_limit / shot_seconds[index]))) < 1:
            raise RefusedError("Not even one shot of this circuit fits in a job.")
        parts = math.ceil(wanted / room)
        pieces += [(wanted // parts + (part < wanted % parts), index) for part in range(parts)]
    for count, index in sorted(pieces):
        seconds, last = count * shot_seconds[index], jobs[-1] if jobs else None
        if (
            last is None
            or last.shots != count
            or index in last.circuits
            or count * (len(last.circuits) + 1) > limits["executions"]
            or sum(loads[other] for other in (*last.circuits, index)) > limits["instructions"]
            or last.seconds + seconds > time_limit
        ):
            jobs.append(last := JobRecord(new_tag(), [], count, JOB_OVERHEAD_SECONDS, 0))
        last.circuits.append(index)
        last.seconds += seconds
    return jobs


def spent(manifest: Manifest) -> float:
    """Return the QPU seconds that a run has used, or has allowed its unfinished jobs to use."""
    jobs = (job for record in manifest.rounds for job in (*record.jobs, *record.abandoned))
    return sum(job.seconds if job.state else job.limit for job in jobs)


def set_limits(jobs: Sequence[JobRecord], cap: float, used: float) -> None:
    """Share what is left of the cap among the jobs, so that even overruns stay within it."""
    needed, left = sum(math.ceil(job.seconds) for job in jobs), cap - used
    if needed > left:
        already = f", of which {used:.3g} s are used" if used else ""
        raise RefusedError(
            f"This needs about {needed:,} s of QPU time, and the cap is {cap:g} s{already}. "
            "Nothing more was sent. Raise the cap with --max-qpu-seconds."
        )
    for job in jobs:
        share = math.floor(math.ceil(job.seconds) * left / needed + 1e-9)
        job.limit = min(share, math.ceil(3 * job.seconds + 10), LONGEST_JOB_SECONDS)

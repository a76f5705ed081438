"""Executors that answer at once: Aer with and without noise, and any backend's own ``run``."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from qgraph import progress
from qgraph.algorithms.protocol import Counts
from qgraph.algorithms.schedule import Schedule
from qgraph.errors import BackendError
from qgraph.execution import noise, statevector
from qgraph.execution.executor import Circuits, Executor
from qgraph.execution.journal import Journal
from qgraph.execution.resources import check_memory, check_time
from qgraph.readers.counts import parse_counts

_BYTES_A_SHOT, _SECONDS_A_SHOT = 150, 3e-6


class NoiselessAer(Executor):
    execution = "noiseless simulation"

    def __init__(self, options: Mapping[str, Any]) -> None:
        self.options = options

    def _check_width(self, width: int) -> None:
        limit = self.options.get("max_memory_mb")
        check_memory(f"Simulating {width} qubits", statevector.memory(width), limit)

    def precheck(self, schedules: Sequence[Schedule], time_limit: float) -> None:
        self._check_width(max(schedule.width for schedule in schedules))
        least = max(s.queries * statevector.gate_seconds(s.width) for s in schedules)
        if least > time_limit:
            check_time(50 * least, time_limit)  # a step has some fifty gates

    def check(self, circuits: Circuits, shots: Sequence[int], time_limit: float) -> None:
        self._check_width(max(compiled.width for compiled in circuits.compiled))
        check_memory(f"Drawing {max(shots):,} shots", _BYTES_A_SHOT * max(shots))
        check_time(
            statevector.seconds(circuits.compiled) + _SECONDS_A_SHOT * sum(shots), time_limit
        )

    def execute(self, circuits: Circuits, journal: Journal) -> Sequence[Counts]:
        shots = journal.latest.shots
        return statevector.sample(circuits.compiled, shots, journal.seeds(), self.options)


class NoisyAer(NoiselessAer):
    execution = "simulated noise"

    def check(self, circuits: Circuits, shots: Sequence[int], time_limit: float) -> None:
        work = list(zip(circuits.compiled, shots, strict=True))
        check_time(sum(noise.seconds(c, count, self.options) for c, count in work), time_limit)
        needed = max(noise.memory(c, count, self.options) for c, count in work)
        check_memory("Simulating this with noise", needed, self.options.get("max_memory_mb"))

    def execute(self, circuits: Circuits, journal: Journal) -> Sequence[Counts]:
        return noise.sample(circuits.compiled, journal.latest.shots, journal.seeds(), self.options)


class OwnRun(Executor):
    """Hands the finished circuits to a ``BackendV2``."""

    def __init__(self, backend: Any, execution: str) -> None:
        self.backend, self.execution = backend, execution

    def execute(self, circuits: Circuits, journal: Journal) -> Sequence[Counts]:
        latest, seeded = journal.latest, hasattr(self.backend.options, "seed_simulator")
        results = []
        with progress.task(f"Running on {self.backend.name}", len(latest.shots)) as advance:
            for circuit, shots, seed in zip(
                circuits.flat, latest.shots, journal.seeds(), strict=True
            ):
                options = {"seed_simulator": seed} if seeded else {}
                try:
                    results.append(
                        self.backend.run(circuit, shots=shots, **options).result().get_counts()
                    )
                except Exception as error:  # a stranger's backend may raise anything
                    raise BackendError(f"{self.backend.name} failed: {error}") from error
                advance(1)
        return parse_counts(results, latest.widths, f"The counts from {self.backend.name}")

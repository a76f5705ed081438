"""Executors that answer at once: Aer without noise, and any backend's own ``run``."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from qiskit import QuantumCircuit

from qgraph import progress
from qgraph.algorithms.protocol import Counts
from qgraph.algorithms.schedule import Schedule
from qgraph.errors import BackendError
from qgraph.readers.counts import parse_counts
from qgraph.runs.executor import Circuits, Executor
from qgraph.runs.journal import Journal
from qgraph.runs.manifest import RoundRecord
from qgraph.runs.resources import check_memory, check_time
from qgraph.simulators import aer
from qgraph.simulators.sparse import sampler
from qgraph.transpile.compiled import Compiled

_BYTES_A_SHOT, _SECONDS_A_SHOT = 150, 3e-6
_QUICK_SECONDS, _WIDEST_GATE_LEVEL = 0.1, 18


class NoiselessAer(Executor):
    """Aer's state vector or, where amplitudes are few and it is faster, the sparse sampler."""

    execution, simulates = "noiseless simulation", True

    def __init__(self, options: Mapping[str, Any]) -> None:
        self.options = options

    def _may_be_sparse(self, schedules: Iterable[Schedule]) -> bool:
        method = self.options.get("method", "automatic")
        return method == "sparse" or (
            method == "automatic" and all(s.amplitudes for s in schedules)
        )

    def _is_sparse(self, circuits: Sequence[Compiled]) -> bool:
        if not self._may_be_sparse(compiled.schedule for compiled in circuits):
            return False
        # In CX and U gates, nearly every gate branches, and a state vector does better for longer.
        narrow = circuits[0].region.target is not None and circuits[0].width <= _WIDEST_GATE_LEVEL
        quick = narrow or aer.seconds(circuits) < _QUICK_SECONDS
        return self.options.get("method") == "sparse" or not quick

    def _check_width(self, width: int) -> None:
        limit = self.options.get("max_memory_mb")
        check_memory(f"Simulating {width} qubits", aer.memory(width), limit)

    def _check_amplitudes(self, schedules: Iterable[Schedule]) -> None:
        for each in schedules:
            needed, limit = (
                sampler.memory(each.amplitudes or 1, each.width),
                self.options.get("max_memory_mb"),
            )
            check_memory(f"Simulating about {each.amplitudes or 1:.2g} amplitudes", needed, limit)

    def precheck(self, schedules: Sequence[Schedule], time_limit: float) -> None:
        if self._may_be_sparse(schedules):
            self._check_amplitudes(schedules)
            return
        self._check_width(max(schedule.width for schedule in schedules))
        least = max(s.queries * aer.gate_seconds(s.width) for s in schedules)
        if least > time_limit:
            check_time(50 * least, time_limit)  # a step has some fifty gates

    def check(self, circuits: Circuits, record: RoundRecord, time_limit: float) -> None:
        shots = record.shots
        if self._is_sparse(circuits.compiled):
            schedules = [compiled.schedule for compiled in circuits.compiled]
            self._check_amplitudes(schedules)
            check_time(sum(map(sampler.least_seconds, schedules)), time_limit)
            return
        self._check_width(max(compiled.width for compiled in circuits.compiled))
        check_memory(f"Drawing {max(shots):,} shots", _BYTES_A_SHOT * max(shots))
        check_time(aer.seconds(circuits.compiled) + _SECONDS_A_SHOT * sum(shots), time_limit)

    def execute(self, circuits: Circuits, journal: Journal) -> Sequence[Counts]:
        compiled, shots, sparse = (
            circuits.compiled,
            journal.latest.shots,
            self._is_sparse(circuits.compiled),
        )
        journal.latest.summary = {
            **journal.latest.summary,
            "simulator": "sparse" if sparse else "statevector",
        }
        journal.save()
        if not sparse:
            return aer.sample(compiled, shots, journal.seeds(), self.options)
        limits = journal.manifest.settings.time_limit, self.options.get("max_memory_mb")
        return sampler.sample(compiled, shots, journal.seeds(), *limits)


class OwnRun(Executor):
    """Hands the finished circuits to a ``BackendV2``."""

    def __init__(self, backend: Any, execution: str) -> None:
        self.backend, self.execution = backend, execution

    def _jobs(self, record: RoundRecord) -> Iterator[list[int]]:
        """Yield the circuits to run together: twirls with equal shots, as many as it allows."""
        alike = defaultdict(list)
        for index, shots in enumerate(record.shots):
            alike[shots if record.flips else -index].append(index)
        for group in alike.values():
            most = self.backend.max_circuits or len(group)
            yield from (group[start : start + most] for start in range(0, len(group), most))

    def _counts(self, circuits: list[QuantumCircuit], shots: int, seed: int) -> list[Any]:
        def begun(what: Any, seed: int) -> Any:
            seeded = hasattr(self.backend.options, "seed_simulator")
            return self.backend.run(
                what, shots=shots, **({"seed_simulator": seed} if seeded else {})
            )

        try:
            job = begun(circuits, seed) if len(circuits) > 1 else None
        except (AttributeError, TypeError):  # it takes one circuit at a time
            job = None
        if job is not None:
            return list(job.result().get_counts())
        jobs = (begun(circuit, seed + shots * index) for index, circuit in enumerate(circuits))
        return [each.result().get_counts() for each in jobs]

    def execute(self, circuits: Circuits, journal: Journal) -> Sequence[Counts]:
        latest, seeds = journal.latest, journal.seeds()
        results: dict[int, Any] = {}
        with progress.task(f"Running on {self.backend.name}", len(latest.shots)) as advance:
            for job in self._jobs(latest):
                flat = [circuits.flat[index] for index in job]
                shots, seed = latest.shots[job[0]], seeds[job[0]]
                try:
                    results.update(zip(job, self._counts(flat, shots, seed), strict=True))
                except Exception as error:  # a stranger's backend may raise anything
                    raise BackendError(f"{self.backend.name} failed: {error}") from error
                advance(len(job))
        ordered = [results[index] for index in range(len(latest.shots))]
        return parse_counts(ordered, latest.widths, f"The counts from {self.backend.name}")

"""The executor for noiseless targets."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from qgraph.algorithms.protocol import Counts
from qgraph.algorithms.schedule import Schedule
from qgraph.runs.executor import Circuits, Executor
from qgraph.runs.journal import Journal
from qgraph.runs.manifest import RoundRecord
from qgraph.runs.resources import check_memory, check_time
from qgraph.simulators import aer
from qgraph.simulators.own import simulator as sampler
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

"""The executor for a user's own backend object."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from qiskit import QuantumCircuit
from qiskit.transpiler import generate_preset_pass_manager

from qgraph import progress
from qgraph.errors import BackendError, RefusedError
from qgraph.protocol.rounds import Counts
from qgraph.readers.results.counts import parse_counts
from qgraph.runs.circuits import Circuits
from qgraph.runs.executor import Executor
from qgraph.runs.store.journal import Journal
from qgraph.runs.store.manifest import RoundRecord

_STAGES = "get_translation_stage_plugin", "get_scheduling_stage_plugin"


def limits_of(backend: Any, stated: Mapping[str, int]) -> dict[str, int]:
    """Return the most shots and circuits in a job: the least that the backend or a profile states.

    ``BackendV2`` has no place for the shots, so providers use one of three.
    """
    allowed = getattr(getattr(backend, "options", None), "validator", {}).get("shots")
    configuration = getattr(backend, "configuration", None)
    shots = [
        allowed[1] if isinstance(allowed, tuple) else None,
        getattr(backend, "max_shots", None),
        getattr(configuration() if callable(configuration) else configuration, "max_shots", None),
    ]
    own = {"shots": shots, "circuits": [getattr(backend, "max_circuits", None)]}
    found = {key: [*filter(None, [*values, stated.get(key)])] for key, values in own.items()}
    return {key: int(min(values)) for key, values in found.items() if values}


class BackendExecutor(Executor):
    """Hands the circuits to a ``BackendV2``, in jobs within the ``limits``.

    They first pass through the translation and scheduling stages of ``provider``, if it has any.
    """

    def __init__(
        self, backend: Any, execution: str, limits: Mapping[str, int], provider: Any = None
    ) -> None:
        self.backend, self.execution = backend, execution
        self.limits, self.provider = limits, provider

    def finished(self, circuits: list[QuantumCircuit]) -> list[QuantumCircuit]:
        """Level 0 runs the provider's stages, and neither moves a qubit nor merges two queries."""
        if not any(hasattr(self.provider, stage) for stage in _STAGES):
            return circuits
        try:
            manager = generate_preset_pass_manager(
                0, self.provider, layout_method="trivial", routing_method="none"
            )
            return [manager.run(circuit) for circuit in circuits]
        except Exception as error:  # a stranger's pass may raise anything
            raise RefusedError(f"The passes of {self.provider.name} failed: {error}") from error

    def send(self, circuits: Circuits, journal: Journal) -> None:
        progress.tell(
            f"Nothing was sent to {self.backend.name}: qgraph can follow only IBM's jobs. "
            "qgraph.collect(folder, backend=...) runs the circuits, and waits for them."
        )

    def _jobs(self, record: RoundRecord) -> Iterator[tuple[list[int], int, int]]:
        """Yield the twirls that run together, their shots, and how many each has had before."""
        alike = defaultdict(list)
        for index, shots in enumerate(record.shots):
            alike[shots if record.flips else -index].append(index)
        for group in alike.values():
            total, circuits = record.shots[group[0]], self.limits.get("circuits", len(group))
            for done in range(0, total, most := self.limits.get("shots", total)):
                for start in range(0, len(group), circuits):
                    yield group[start : start + circuits], min(most, total - done), done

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
        latest, seeds, name = journal.latest, journal.seeds(), self.backend.name
        flat, totals = self.finished(circuits.flat), [Counter[int]() for _ in latest.shots]
        with progress.task(f"Running on {name}", sum(latest.shots)) as advance:
            for job, shots, done in self._jobs(latest):
                seed = seeds[job[0]] + done * len(job)
                try:
                    found = self._counts([flat[index] for index in job], shots, seed)
                except Exception as error:  # a stranger's backend may raise anything
                    raise BackendError(f"{name} failed: {error}") from error
                widths = [latest.widths[index] for index in job]
                parsed = parse_counts(found, widths, f"The counts from {name}", job)
                for index, counts in zip(job, parsed, strict=True):
                    totals[index].update(counts)
                advance(shots * len(job))
        return [dict(total) for total in totals]

"""The executor for a user's own ``SamplerV2``."""

from __future__ import annotations

import copy
from types import SimpleNamespace
from typing import Any

import numpy as np
from qiskit import QuantumCircuit
from qiskit.primitives import BackendSamplerV2, StatevectorSampler
from qiskit.providers import BackendV2

from qgraph.backends.user_backend import BackendExecutor, limits_of
from qgraph.errors import PausedError
from qgraph.ir.circuit import RESULT_REGISTER
from qgraph.protocol.rounds import JOB_OVERHEAD_SECONDS
from qgraph.runs.budget.consent import Consent
from qgraph.runs.circuits import Circuits
from qgraph.runs.executor import Backend
from qgraph.runs.store.journal import Journal
from qgraph.runs.store.manifest import RoundRecord
from qgraph.transpile.devices.conformity import check_conformity


def backend_of(sampler: Any) -> Any:
    """Return the ``BackendV2`` that a sampler runs on, if it tells. Aer's does so privately."""
    found = getattr(sampler, "backend", None) or getattr(sampler, "_backend", None)
    found = found() if callable(found) else found
    running = getattr(getattr(sampler, "options", None), "run_options", None)
    if found and isinstance(running, dict) and running.get("noise_model") is not None:
        found = copy.deepcopy(found)
        found.set_options(noise_model=running["noise_model"])
    return found if isinstance(found, BackendV2) else None


def _reseeded(sampler: Any, seed: int) -> Any:
    """Return a seeded local sampler with a seed for this job, so that no two jobs share shots."""
    if isinstance(own := getattr(sampler, "seed", None), int):
        other, mixed = copy.copy(sampler), (own + seed) % 2**31
        exact = isinstance(sampler, StatevectorSampler)  # it would give each circuit the same seed
        other._seed = fresh = np.random.default_rng(mixed) if exact else mixed  # it has no setter
        if other.seed != fresh:
            raise ValueError("its seed is fixed, so all jobs would share shots. Leave the seed out")
        return other
    if (
        isinstance(sampler, BackendSamplerV2)
        and (own := sampler.options.seed_simulator) is not None
    ):
        other = copy.deepcopy(sampler, {id(sampler.backend): sampler.backend})
        other.options.seed_simulator = (own + seed) % 2**31
        return other
    return sampler


class SamplerExecutor(BackendExecutor):
    """Hands the circuits to a sampler. ``paid`` is its device, if that bills QPU time."""

    def __init__(
        self, sampler: Any, execution: str, paid: Backend | None, compiled_for: Backend
    ) -> None:
        provider = getattr(compiled_for.executor, "provider", None)
        limits = limits_of(provider, compiled_for.profile["limits"])
        super().__init__(SimpleNamespace(name="the sampler"), execution, limits, provider)
        self.sampler, self.paid = sampler, paid
        self._default_cap = compiled_for.profile["max_qpu_seconds"]

    def _counts(self, circuits: list[QuantumCircuit], shots: int, seed: int) -> list[Any]:
        results = _reseeded(self.sampler, seed).run(circuits, shots=shots).result()
        return [result.data[RESULT_REGISTER].get_counts() for result in results]

    def check(self, circuits: Circuits, record: RoundRecord, time_limit: float) -> None:
        """The circuits may have been compiled for another backend than the sampler's."""
        if self.paid is not None:
            for group in record.groups:
                check_conformity(circuits.flat[group[0]], self.paid.target, self.paid.name)

    def prepare(self, circuits: Circuits, journal: Journal, consent: Consent) -> None:
        """Hold the estimates against the cap, since the sampler's own options set any limit."""
        if self.paid is None:
            return
        manifest, record = journal.manifest, journal.latest
        seconds = JOB_OVERHEAD_SECONDS * len(list(self._jobs(record)))
        times = [self.paid.compiler.forecast_of(each).seconds for each in circuits.compiled]
        times = [max(times[index] for index in pack) for pack in record.packs] or times
        for time, group in zip(times, record.groups, strict=True):
            seconds += time * sum(record.shots[index] for index in group)
        record.calibration["sampler_seconds"] = seconds
        total = sum(each.calibration.get("sampler_seconds", 0) for each in manifest.rounds)
        if total > (cap := consent.cap(manifest, self._default_cap)):
            raise PausedError(
                f"With this round the run needs about {total:.3g} s of QPU time, and the cap is "
                f"{cap:g} s. Nothing more was sent. Raise max_qpu_seconds."
            )
        if manifest.approved_seconds is None:
            consent.ask(
                f"Your sampler will use about {seconds:.3g} s of QPU time on {self.paid.name}, and "
                f"by estimate at most {cap:g} s in the whole run. qgraph does not follow its jobs."
            )
        manifest.approved_seconds = cap

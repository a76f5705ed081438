"""The executor behind ``fake_NAME``: a rehearsal under the device's noise."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from qiskit.transpiler import Target

from qgraph import progress
from qgraph.algorithms.protocol import Counts
from qgraph.algorithms.schedule import Schedule
from qgraph.runs.executor import Circuits
from qgraph.runs.journal import Journal
from qgraph.runs.manifest import RoundRecord
from qgraph.runs.profiles import Profile
from qgraph.runs.resources import check_memory, check_time
from qgraph.simulators.noise import sampling, transfer
from qgraph.simulators.noise.channels import channels
from qgraph.simulators.noise.realistic import Imperfections
from qgraph.simulators.noiseless import NoiselessAer
from qgraph.transpile import twirling
from qgraph.transpile.calibration import Calibration
from qgraph.transpile.compiled import Compiled
from qgraph.transpile.stored import compacted
from qgraph.transpile.suppression import Suppression

_FEWEST_AVERAGED = 8  # fewer twirls than this are too far from their average


class NoisyAer(NoiselessAer):
    """Simulates the average over all twirls of a circuit or, where that would mislead, each one."""

    execution = "simulated noise"

    def __init__(self, profile: Profile, target: Target, calibration: Calibration) -> None:
        super().__init__(profile.aer)
        self.noise: Mapping[str, Any] = profile.noise
        self.suppression, self.target, self.calibration = profile.suppression, target, calibration

    def _may_be_sparse(self, schedules: Iterable[Schedule]) -> bool:
        return False

    def _averages(self, compiled: Compiled, twirls: int) -> bool:
        complete = all(twirling.is_complete(block.circuit) for block in compiled.blocks.values())
        return complete and twirls >= _FEWEST_AVERAGED and not self.noise.get("each_twirl")

    def check(self, circuits: Circuits, record: RoundRecord, time_limit: float) -> None:
        seconds = needed = 0.0
        for compiled, group in zip(circuits.compiled, record.groups, strict=True):
            shots = [record.shots[index] for index in group]
            for count in [sum(shots)] if self._averages(compiled, len(group)) else shots:
                seconds += sampling.seconds(compiled, count, self.options)
                needed = max(needed, sampling.memory(compiled, count, self.options))
        check_time(seconds, time_limit)
        check_memory("Simulating this with noise", needed, self.options.get("max_memory_mb"))

    def _simulations(
        self, circuits: Circuits, record: RoundRecord
    ) -> Iterator[tuple[Compiled, list[int], Suppression, int]]:
        """Yield a circuit, those that it stands for, what is averaged, and its own flip."""
        for compiled, group in zip(circuits.compiled, record.groups, strict=True):
            if not record.flips:
                yield compiled, group, Suppression(), 0
            elif self._averages(compiled, len(group)):
                yield compiled, group, self.suppression, record.flips[group[0]] * compiled.finished
            else:
                for index in group:
                    twirl = compacted(circuits.flat[index], self.target)
                    yield twirl, [index], Suppression(), record.flips[index]

    def execute(self, circuits: Circuits, journal: Journal) -> Sequence[Counts]:
        record, settings, seeds = journal.latest, journal.manifest.settings, journal.seeds()
        model, errors = settings.noise or self.noise.get("model", "calibrated"), Imperfections()
        if model == "realistic":
            seed = settings.seed or 0
            errors = Imperfections.drawn(self.target, self.calibration, seed, self.noise)
        record.summary = {**record.summary, "noise": model}
        journal.save()

        work, results = list(self._simulations(circuits, record)), dict[int, Counts]()
        total = sum(
            sampling.seconds(compiled, sum(record.shots[index] for index in group), self.options)
            for compiled, group, *_ in work
        )
        with progress.task("Simulating with noise", total) as advance:
            for compiled, group, averaging, own_flip in work:
                noisy = channels(compiled.compact(), compiled.region, errors, averaging)
                flipped = (wire for wire in compiled.measured if own_flip >> wire & 1)
                noisy += [((wire,), transfer.of_gate("x")) for wire in flipped]
                shots, seed = [record.shots[index] for index in group], seeds[group[0]]
                found = sampling.sample(noisy, compiled, shots, seed, self.options, advance)
                for index, counts in zip(group, found, strict=True):
                    flip = record.flips[index] if record.flips else 0
                    results[index] = dict(sorted((key ^ flip, n) for key, n in counts.items()))
        return [results[index] for index in range(len(record.shots))]

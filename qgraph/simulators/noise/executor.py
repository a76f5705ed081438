"""The executor for ``fake_NAME``, and for any target that states errors: a noisy simulation."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from qiskit.transpiler import Target

from qgraph.ir.circuit import BlockCircuit
from qgraph.protocol.rounds import Counts
from qgraph.runs.budget.resources import check_memory, check_time, paced
from qgraph.runs.circuits import Circuits
from qgraph.runs.executor import Executor
from qgraph.runs.store.journal import Journal
from qgraph.runs.store.manifest import RoundRecord
from qgraph.runs.store.profiles import Profile
from qgraph.simulators import aer
from qgraph.simulators.noise import sampling, transfer
from qgraph.simulators.noise.channels import channels
from qgraph.simulators.noise.realistic import Imperfections
from qgraph.transpile.compiled import Compiled
from qgraph.transpile.devices.calibration import Calibration
from qgraph.transpile.passes import twirling
from qgraph.transpile.passes.suppression import Suppression
from qgraph.transpile.stored import compacted

_FEWEST_AVERAGED = 8  # fewer twirls than this are too far from their average


class NoisySimulator(Executor):
    """Simulates the average over all twirls of a circuit or, where that would mislead, each one."""

    execution, simulates = "simulated noise", True

    def __init__(self, profile: Profile, target: Target, calibration: Calibration) -> None:
        self.options: Mapping[str, Any] = profile.aer
        self.noise: Mapping[str, Any] = profile.noise
        self.suppression, self.target, self.calibration = profile.suppression, target, calibration

    def precheck(self, block_circuits: Sequence[BlockCircuit], time_limit: float) -> None:
        aer.check_least(block_circuits, self.options, time_limit)

    def _averages(self, compiled: Compiled, twirls: int) -> bool:
        complete = all(twirling.is_complete(block.circuit) for block in compiled.blocks.values())
        return complete and twirls >= _FEWEST_AVERAGED and not self.noise.get("each_twirl")

    def check(self, circuits: Circuits, record: RoundRecord, time_limit: float) -> None:
        seconds, needed, record = 0.0, 0.0, circuits.apart.record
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
                    twirl = compacted(circuits.apart.twirl(index), self.target)
                    yield twirl, [index], Suppression(), record.flips[index]

    def execute(self, circuits: Circuits, journal: Journal) -> Sequence[Counts]:
        record, settings = circuits.apart.record, journal.manifest.settings
        seeds = journal.seeds(len(record.shots))
        model, errors = settings.noise or self.noise.get("model", "calibrated"), Imperfections()
        if model == "realistic":
            seed = settings.seed or 0
            errors = Imperfections.drawn(self.target, self.calibration, seed, self.noise)
        work, results = list(self._simulations(circuits, record)), dict[int, Counts]()
        sizes = [(compiled, sum(record.shots[i] for i in group)) for compiled, group, *_ in work]
        method = sampling.method(sizes[0][0].width, sizes[0][1], self.options)
        journal.latest.summary = {**record.summary, "noise": model, "simulator": method}
        journal.save()

        total = sum(sampling.seconds(*size, self.options) for size in sizes)
        with paced("Simulating with noise", total, settings.time_limit) as advance:
            for compiled, group, averaging, own_flip in work:
                noisy = channels(compiled.compact(), compiled.region, errors, averaging)
                flipped = (wire for wire in compiled.measured if own_flip >> wire & 1)
                noisy += [((wire,), transfer.of_gate("x")) for wire in flipped]
                shots, seed = [record.shots[index] for index in group], seeds[group[0]]
                found = sampling.sample(noisy, compiled, shots, seed, self.options, advance)
                for index, counts in zip(group, found, strict=True):
                    flip = record.flips[index] if record.flips else 0
                    results[index] = dict(sorted((key ^ flip, n) for key, n in counts.items()))
        return circuits.apart.as_sent([results[index] for index in sorted(results)], seeds[0])

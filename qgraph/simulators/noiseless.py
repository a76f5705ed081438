"""The executor for noiseless targets, which chooses between qgraph's own simulator and Aer."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from qgraph import progress
from qgraph.ir.circuit import BlockCircuit
from qgraph.protocol.decoder_spec import DecoderSpec
from qgraph.protocol.rounds import Counts
from qgraph.runs.budget.resources import (
    LONG_SECONDS,
    available_memory,
    check_memory,
    check_time,
    paced,
)
from qgraph.runs.circuits import Circuits
from qgraph.runs.executor import Executor
from qgraph.runs.store.journal import Journal
from qgraph.runs.store.manifest import RoundRecord
from qgraph.simulators import aer
from qgraph.simulators.blockwise import estimates
from qgraph.simulators.blockwise.simulator import BlockwiseSimulator
from qgraph.simulators.engine import Engine
from qgraph.transpile.compiled import Compiled

_SECONDS_TO_CUT_A_GATE = 2e-5


def _instances(record: RoundRecord) -> list[tuple[int, ...]]:
    """Return the circuits of each instance, if several share the round."""
    listed = DecoderSpec.read(record.rule).experiments
    return [each.circuits for each in listed if each.instance is not None and each.circuits]


class NoiselessSimulator(Executor):
    execution, simulates, takes_blocks = "noiseless simulation", True, True
    _advised = False

    def __init__(self, options: Mapping[str, Any]) -> None:
        self.options, self._method = options, options.get("method", "automatic")
        self._latest: tuple[Circuits, list[tuple[Sequence[int], Engine]]] | None = None

    def _may_be_own(self, block_circuits: Iterable[BlockCircuit]) -> bool:
        known = all(block_circuit.amplitudes for block_circuit in block_circuits)
        return self._method == "sparse" or (self._method == "automatic" and known)

    def _engines(self, circuits: Circuits) -> list[tuple[Sequence[int], Engine]]:
        """Each instance of a shared round gets the engine that suits it."""
        if self._latest is None or self._latest[0] is not circuits:
            parts = _instances(circuits.record) or [tuple(range(len(circuits.compiled)))]
            engines = (self._chosen([circuits.compiled[i] for i in part]) for part in parts)
            self._latest = circuits, list(zip(parts, engines, strict=True))
        return self._latest[1]

    def _chosen(self, circuits: Sequence[Compiled]) -> Engine:
        """Take qgraph's simulator for gates with actions, and for plain ones the quicker."""
        own, plain = (
            BlockwiseSimulator(circuits, self.options),
            aer.AerSimulation(circuits, self.options),
        )
        if not self._may_be_own(compiled.block_circuit for compiled in circuits):
            return plain
        room = available_memory(self.options.get("max_memory_mb"))
        if self._method == "sparse" or circuits[0].native or plain.memory[1] > room:
            return own
        blocks = {
            block: each.blocks[block] for each in circuits for block in each.block_circuit.uses
        }
        cutting = _SECONDS_TO_CUT_A_GATE * sum(len(block.circuit) for block in blocks.values())
        return own if plain.seconds > cutting and plain.seconds > own.seconds else plain

    def precheck(self, block_circuits: Sequence[BlockCircuit], time_limit: float) -> None:
        if self._may_be_own(block_circuits):
            check_memory(*estimates.least(block_circuits), self.options.get("max_memory_mb"))
        else:
            aer.check_least(block_circuits, self.options, time_limit)

    def check(self, circuits: Circuits, record: RoundRecord, time_limit: float) -> None:
        if not _instances(record):  # those were admitted one by one
            self.precheck([compiled.block_circuit for compiled in circuits.compiled], time_limit)
        for _, engine in (engines := self._engines(circuits)):
            check_memory(*engine.memory, self.options.get("max_memory_mb"))
        check_time(sum(engine.seconds for _, engine in engines), time_limit)

    def execute(self, circuits: Circuits, journal: Journal) -> Sequence[Counts]:
        engines, record, seeds = self._engines(circuits), journal.latest, journal.seeds()
        self._latest, counts = None, list[Counts]()
        names = dict.fromkeys(engine.name for _, engine in engines)
        record.summary = {**record.summary, "simulator": ", ".join(names)}
        journal.save()
        seconds = sum(engine.seconds for _, engine in engines)
        if seconds > LONG_SECONDS and not self._advised and (advice := journal.problem.quicker()):
            self._advised = True
            progress.tell(advice)
        with paced("Simulating", seconds, journal.manifest.settings.time_limit) as advance:
            while engines:  # which lets go of each one's memory
                own, engine = engines.pop(0)
                shots = [record.shots[index] for index in own]
                counts += engine.sample(shots, [seeds[index] for index in own], advance)
        return counts

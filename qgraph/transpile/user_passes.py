"""Compiling with a user's own pass manager."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace

from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.circuit import CircuitInstruction
from qiskit.transpiler import PassManager, Target

from qgraph import progress
from qgraph.errors import RefusedError
from qgraph.ir.circuit import RESULT_REGISTER, Block, BlockCircuit, Loop, Role
from qgraph.oracles.base import OracleGate
from qgraph.protocol.rounds import Forecast
from qgraph.transpile.compiled import Compiled, Lowered, Region, multi_qubit_gates
from qgraph.transpile.compiler import Compiler
from qgraph.transpile.devices.conformity import fault
from qgraph.transpile.native import AER_GATES
from qgraph.transpile.passes.unfolding import unfolded
from qgraph.transpile.stored import ActiveQubits

_FENCE, _MOST_BLOCKS = "qgraph", 100_000
_SHARED = "noisy simulated gate_level qubits lattice least_gate_error rep_delay suppression"


class GivenPasses(Compiler):
    """Plans by the forecasts of the ``usual`` compiler, and compiles with the user's passes.

    They get all circuits of a round end to end, so that references share the real circuit's
    qubits. Barriers keep them from merging two queries, or undoing a reference.
    """

    def __init__(self, usual: Compiler, manager: PassManager, target: Target | None) -> None:
        super().__init__(usual.name)
        for name in (*_SHARED.split(), "calibration"):
            setattr(self, name, getattr(usual, name))
        self._usual, self._manager, self._target = usual, manager, target

    def _lower(
        self, uses: dict[Block, float], width: int, *, once: bool
    ) -> tuple[Region, Mapping[Block, Lowered]]:
        return self._usual._lower(uses, width, once=once)

    def forecast(self, block_circuits: Sequence[BlockCircuit]) -> list[Forecast]:
        return self._usual.forecast(block_circuits)

    def compile(self, block_circuits: Sequence[BlockCircuit]) -> list[Compiled]:
        self.check_width(max(block_circuit.width for block_circuit in block_circuits))
        size = sum(sum(block_circuit.uses.values()) for block_circuit in block_circuits)
        if size > _MOST_BLOCKS or any(block_circuit.sketches for block_circuit in block_circuits):
            raise RefusedError(
                f"A pass manager needs the round written out, which takes at most "
                f"{_MOST_BLOCKS:,} blocks. Leave it out, and qgraph compiles each step only once."
            )
        blocks = [list(block_circuit.bound()) for block_circuit in block_circuits]
        with progress.task("Running the pass manager"):
            compiled = self._passed(_joined(block_circuits, blocks))
        pieces: list[list[CircuitInstruction]] = [[]]
        for item in compiled.data:
            if item.name != "barrier":
                pieces[-1].append(item)
            elif item.label == _FENCE:
                pieces.append([])
        if len(pieces) != size + len(block_circuits) + 1:
            raise RefusedError(
                "The pass manager removed qgraph's barriers. They must stay: without them it could "
                "merge two queries, or simplify a reference circuit away."
            )
        each = iter(pieces)
        return [
            self._one(block_circuit, own, [*itertools.islice(each, len(own) + 1)], compiled)
            for block_circuit, own in zip(block_circuits, blocks, strict=True)
        ]

    def _passed(self, circuit: QuantumCircuit) -> QuantumCircuit:
        try:
            compiled = self._manager.run(circuit)
        except Exception as error:  # a stranger's pass may raise anything
            raise RefusedError(f"The pass manager failed: {error}") from error
        if self._target is not None and (found := fault(compiled, self._target)):
            raise RefusedError(f"What the pass manager made does not fit {self.name}: {found}.")
        return compiled

    def _one(
        self,
        block_circuit: BlockCircuit,
        blocks: Sequence[Block],
        pieces: Sequence[Sequence[CircuitInstruction]],
        whole: QuantumCircuit,
    ) -> Compiled:
        active, lowered = ActiveQubits(whole, [*itertools.chain(*pieces)], block_circuit.width), {}
        *earlier, last, measuring = pieces
        for block, piece in zip(blocks, (*earlier, [*last, *measuring]), strict=True):
            circuit, logical = active.circuit(piece), QuantumCircuit(block_circuit.width)
            if self._target is None:
                circuit = unfolded(circuit, {*AER_GATES, "delay"})
            logical.append(block.gate, block.qubits, copy=False)
            method = "pass manager" if block.role is Role.ORACLE else None
            lowered[block] = Lowered(circuit, logical, multi_qubit_gates(circuit), method)
        region = replace(active.region(self._target), suppression=self.suppression)
        straight = replace(block_circuit, loops=(Loop(tuple(blocks)),))
        return Compiled(straight, region, lowered, finished=self._target is None)


def _joined(
    block_circuits: Sequence[BlockCircuit], blocks: Sequence[Sequence[Block]]
) -> QuantumCircuit:
    """Put the circuits end to end, with a barrier after each block and after each measurement.

    Each can be cut out and run alone wherever routing has left its qubits, since all start in |0>.
    """
    widths = [block_circuit.width for block_circuit in block_circuits]
    circuit = QuantumCircuit(
        QuantumRegister(max(widths), "q"), ClassicalRegister(sum(widths), RESULT_REGISTER)
    )
    for own, width, stop in zip(blocks, widths, itertools.accumulate(widths), strict=True):
        for block in own:
            gate = block.gate.in_walk() if isinstance(block.gate, OracleGate) else block.gate
            circuit.append(gate, block.qubits, copy=False)
            circuit.barrier(label=_FENCE)
        circuit.measure(range(width), range(stop - width, stop))
        circuit.barrier(label=_FENCE)
    return circuit

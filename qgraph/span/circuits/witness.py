"""Witness state preparation: the circuits, and how their outcomes are read."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from qiskit import AncillaRegister
from qiskit.circuit.library import RYGate, XGate, ZGate

from qgraph.gates.preparation.start import StartPhase
from qgraph.gates.reversible.logic import BitPattern
from qgraph.gates.reversible.patterns import PatternSign
from qgraph.ir.circuit import Block, BlockCircuit, Loop, Role
from qgraph.protocol.post_selection import BitTest
from qgraph.span.circuits.qsp import AlternatingPhases
from qgraph.span.circuits.walk import Walk
from qgraph.span.decoder_specs import Sampling, VectorIndex
from qgraph.theory.signal.filters import ChebyshevFilter

CheckedCircuit = tuple[BlockCircuit, BlockCircuit, BitTest]
"""A circuit, one without queries that always hits, and the test for a hit."""


@dataclass(frozen=True)
class WitnessWalk:
    """A walk with its target available, which starts in the kernel and ends by flagging it.

    The two subspaces have changed roles, so ``walk.in_row_space`` tests the flag.
    """

    walk: Walk
    columns: VectorIndex
    target: Sequence[BitPattern] = ()

    @classmethod
    def of(
        cls,
        walk: Walk,
        target: Sequence[BitPattern],
        mark: Block,
        invariants: tuple[BitTest, ...],
        columns: VectorIndex,
    ) -> WitnessWalk:
        """Adapt a deciding walk. ``target`` is empty if the oracle makes it available itself."""
        flag = mark.qubits[-1]
        signs = [Block.of(PatternSign(target, flag, "Target"), Role.REFLECTION)] if target else []
        changed = replace(
            walk,
            registers=(*walk.registers, *[AncillaRegister(1, "flag")] * (flag == walk.width)),
            start=walk.kernel_start,
            kernel_start=walk.start,
            query=(*walk.query, *signs),
            finish=(mark,),
            in_row_space=BitTest.on("all-nonzero", range(flag, flag + 1)),
            invariants=invariants,
        )
        return cls(changed, columns, target)

    @property
    def rule(self) -> Sampling:
        walk = self.walk
        return Sampling(hit=walk.in_row_space, invariants=walk.invariants, columns=self.columns)

    def circuit(self, shape: ChebyshevFilter, amplifications: int = 0) -> BlockCircuit:
        """Return the filter, followed by rounds of amplitude amplification."""
        once = AlternatingPhases(self.walk, shape.queries, shape.phase)
        return once.block_circuit(f"witness_{shape.queries}", [math.pi] * 2 * amplifications)

    def check(self) -> BlockCircuit:
        """Return a circuit without queries that always raises the flag, as noise would not."""
        walk = self.walk
        loops = (Loop((walk.start, *walk.finish)),)
        return BlockCircuit("check", walk.registers, loops, walk.amplitudes)

    def repeated(self, shape: ChebyshevFilter, phase_factors: Sequence[float]) -> CheckedCircuit:
        """Return the filter, repeated coherently.

        Hits lie in the kernel, and a phase on that is the opposite phase on the row space.
        """
        walk, once = self.walk, AlternatingPhases(self.walk, shape.queries, shape.phase)
        signed = [phase if index % 2 else -phase for index, phase in enumerate(phase_factors)]
        circuit = once.block_circuit(f"witness_{shape.queries}x{len(phase_factors) + 1}", signed)
        return circuit, self.check(), walk.in_row_space

    def estimating(
        self, shape: ChebyshevFilter, kernel_share: float, amplifications: int
    ) -> CheckedCircuit:
        """Amplify a0 itself: a spare qubit is set with the chance that the start leaves out."""
        walk, spare = self.walk, self.walk.width
        assert walk.controlled_reflection is not None
        discount = Block.of(RYGate(2 * math.asin(math.sqrt(kernel_share))), Role.READOUT, [spare])
        on_hits = (walk.controlled_reflection(spare), Block.of(ZGate(), Role.READOUT, [spare]))
        circuit = self._amplified(shape, amplifications, (discount,), on_hits, walk.finish)
        certain = (walk.start, Block.of(XGate(), Role.READOUT, [spare]), *walk.finish)
        hit = BitTest("all-nonzero", (*walk.in_row_space.registers, (spare, 1)))
        return circuit, replace(circuit, name="check", loops=(Loop(certain),)), hit

    def sampling(self, shape: ChebyshevFilter, amplifications: int) -> CheckedCircuit:
        """Amplify the witness without the target: a spare qubit flags the kernel."""
        if not amplifications:
            return self.circuit(shape), self.check(), self.walk.in_row_space
        walk, spare, (flagging,) = self.walk, self.walk.width, self.walk.finish
        mark = replace(flagging, qubits=(*flagging.qubits[:-1], spare))
        bit = 1 << len(mark.qubits) - 1
        patterns = [(bit, bit), *((mask | bit, value | bit) for mask, value in self.target)]
        sign = replace(mark, gate=PatternSign(patterns, len(mark.qubits), "Witness"))
        circuit = self._amplified(shape, amplifications, (), (mark, sign, mark), (mark,))
        check = replace(circuit, name="check", loops=(Loop((walk.start, mark)),))
        return circuit, check, BitTest("all-nonzero", ((spare, 1),))

    def _amplified(
        self,
        shape: ChebyshevFilter,
        count: int,
        prepare: tuple[Block, ...],
        on_hits: tuple[Block, ...],
        finish: tuple[Block, ...],
    ) -> BlockCircuit:
        """Return amplitude amplification with a spare qubit, which ``prepare`` may turn."""
        walk, once = self.walk, AlternatingPhases(self.walk, shape.queries, shape.phase)
        about_start = Block.of(
            StartPhase(walk.start.gate, math.pi, spare=True),
            Role.READOUT,
            [*walk.start.qubits, walk.width],
        )
        undo = (replace(block, gate=block.gate.inverse()) for block in prepare)
        again = (Loop(on_hits), *once.backwards, Loop((*undo, about_start, *prepare)))
        return BlockCircuit(
            f"witness_{shape.queries}x{2 * count + 1}",
            (*walk.registers, AncillaRegister(1, "spare")),
            (
                Loop((walk.start, *prepare)),
                *once.forwards,
                *(*again, *once.forwards) * count,
                Loop(finish),
            ),
            2 * walk.amplitudes,
        )

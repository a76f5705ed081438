"""Quantum signal processing: a walk's queries with phases between them, used once or in turns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from qgraph.gates.preparation.start import StartPhase
from qgraph.ir.circuit import ANGLE, Block, BlockCircuit, Loop, Role
from qgraph.span.circuits.walk import Walk


@dataclass(frozen=True)
class AlternatingPhases:
    """So many ``queries`` of a walk; ``phase`` gives the angle after each but the last."""

    walk: Walk
    queries: int
    phase: Callable[[int], float]

    @property
    def forwards(self) -> tuple[Loop, Loop]:
        return self._with(self.phase)

    @property
    def backwards(self) -> tuple[Loop, Loop]:
        return self._with(lambda index: -self.phase(self.queries - 2 - index))

    def _with(self, phase: Callable[[int], float]) -> tuple[Loop, Loop]:
        query = self.walk.query
        return Loop((*query, self.walk.reflection), self.queries - 1, phase), Loop(query)

    def again(self, phase_factors: Sequence[float]) -> tuple[Loop, ...]:
        """Return two more uses for each two phases: one on the row space, one on the start."""
        start = self.walk.start
        about_start = Block.of(StartPhase(start.gate, ANGLE), Role.READOUT, start.qubits)
        return tuple(
            loop
            for of_rows, of_start in zip(phase_factors[::2], phase_factors[1::2], strict=True)
            for loop in (
                turned(self.walk.reflection, of_rows),
                *self.backwards,
                turned(about_start, of_start),
                *self.forwards,
            )
        )

    def block_circuit(self, name: str, phase_factors: Sequence[float]) -> BlockCircuit:
        """Return the whole circuit: the start, one use, the further uses, and the finish."""
        walk = self.walk
        loops = (Loop((walk.start,)), *self.forwards, *self.again(phase_factors), Loop(walk.finish))
        return BlockCircuit(name, walk.registers, loops, walk.amplitudes)


def turned(block: Block, angle: float) -> Loop:
    return Loop((block,), 1, lambda index: angle)

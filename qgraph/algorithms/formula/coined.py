"""The paper's own algorithm: phase estimation of a coined walk on the gadget graph (section 11.3).

The phase of U_x is 0 or pi exactly when that of its square is 0, so the counter drives even powers
only. Oracle calls then cancel in pairs where the control is off, and need no control.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Self

from qiskit import QuantumRegister

from qgraph.algorithms.protocol import Json
from qgraph.algorithms.schedule import Block, Loop, Role
from qgraph.algorithms.span.circuits import Counter
from qgraph.gates.coin import ControlledCoinedStep
from qgraph.oracles.bits import InputBits
from qgraph.theory.designs import Design
from qgraph.theory.span.gadgets import GadgetBounds, GadgetGraph


@dataclass(frozen=True)
class CoinedProgram:
    """A gadget graph with its oracle. The walk starts on the output edge, which is all zeros."""

    graph: GadgetGraph
    oracle: InputBits
    readout: ClassVar[str] = "phase-estimation"
    summary: ClassVar[Json] = {"method": "walk"}
    escape: ClassVar[float] = 1.0

    def bounds(self, scaling: float) -> GadgetBounds:
        return self.graph.bounds(scaling)

    def fitted_designs(self) -> Sequence[Design]:
        return ()

    def stand_in(self) -> Self:
        return replace(self, oracle=InputBits.typical(len(self.oracle.bits)))

    def circuits(self, design: Design) -> Counter:
        graph = self.graph
        tails = [[a for a, _, _ in graph.edges], [b for _, b, _ in graph.edges]]
        step = ControlledCoinedStep(tails, graph.coin_states(design.scaling))
        arcs = range(step.bits + 1)
        literals = {
            edge | side << step.bits: side * graph.leaves.get(edge, 0)
            for edge in range(len(graph.edges))
            for side in (0, 1)
        }
        query = Block.of(self.oracle.gate(literals, len(arcs)), Role.ORACLE)

        def power(bit: int, qubit: int, *, inverse: bool = False) -> list[Loop]:
            moved = Block.of(step.inverse() if inverse else step, Role.REFLECTION, [*arcs, qubit])
            return [Loop((query, moved) if inverse else (moved, query), 2 ** (bit + 1))]

        registers = (QuantumRegister(step.bits, "edge"), QuantumRegister(1, "side"))
        return _Accepting(design, registers, (), power, (), amplitudes=2.0 ** len(arcs))


class _Accepting(Counter):
    hits_accept = True

"""The coined walk on a formula's gadget graph, under phase estimation (section 11.3).

The phase of U_x is 0 or pi exactly when that of its square is 0, so the counter drives even powers
only. Oracle calls then cancel in pairs where the control is off, and need no control.

See Reichardt and Špalek, "Span-program-based quantum algorithm for evaluating formulas"
(arXiv:0710.2630).
"""

from __future__ import annotations

from qiskit import QuantumRegister
from qiskit.circuit.library import XGate

from qgraph.gates.walks.coin import ControlledCoinedStep
from qgraph.ir.circuit import Block, Loop, Role
from qgraph.oracles.bits import InputBits
from qgraph.protocol.stepwise import Place, Stepwise, WalkStep
from qgraph.span.circuits.phase_detection import PhaseEstimation
from qgraph.span.circuits.stepwise import FIXED_SHARE, STEPS_SHOWN
from qgraph.span.encodings.base import Encoding
from qgraph.span.program import Tree
from qgraph.theory.signal.filter_design import FilterDesign
from qgraph.theory.span.gadgets import GadgetBounds


class Coined(Encoding[Tree, InputBits]):
    """Only phase estimation reads it. The walk starts on the output edge, which is all zeros."""

    takes, hits_accept = Tree, True

    def bounds(self, scaling: float) -> GadgetBounds:
        return self.program.structure.gadget_graph.bounds(scaling)

    def _parts(self, scaling: float) -> tuple[ControlledCoinedStep, Block]:
        graph = self.program.structure.gadget_graph
        tails = [[a for a, _, _ in graph.edges], [b for _, b, _ in graph.edges]]
        step = ControlledCoinedStep(tails, graph.coin_states(scaling))
        literals = {
            edge | side << step.bits: side * graph.leaves.get(edge, 0)
            for edge in range(len(graph.edges))
            for side in (0, 1)
        }
        return step, Block.of(self.program.oracle.gate(literals, step.bits + 1), Role.ORACLE)

    def in_steps(self) -> Stepwise:
        """Return the walk with its control set. The coin is an edge's side."""
        step, query = self._parts(FIXED_SHARE)
        control, size = Block.of(XGate(), Role.READOUT, [step.bits + 1]), 2**step.bits

        def place(state: int) -> Place:
            return Place((state % size,), state % size, state // size % 2)

        cycle = (WalkStep("U", (Block.of(step, Role.REFLECTION), query)),)
        return Stepwise("edge", step.num_qubits, (control,), cycle, place, STEPS_SHOWN, 2.0 * size)

    def circuits(self, design: FilterDesign) -> PhaseEstimation:
        step, query = self._parts(design.scaling)
        arcs = range(step.bits + 1)

        def power(bit: int, qubit: int, *, inverse: bool = False) -> list[Loop]:
            moved = Block.of(step.inverse() if inverse else step, Role.REFLECTION, [*arcs, qubit])
            return [Loop((query, moved) if inverse else (moved, query), 2 ** (bit + 1))]

        registers = (QuantumRegister(step.bits, "edge"), QuantumRegister(1, "side"))
        return PhaseEstimation(design, registers, (), power, (), (), 2.0 ** len(arcs))

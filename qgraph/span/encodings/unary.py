"""The unary encoding of a small real span program: a qubit for each vector, and for the target."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import scipy
from qiskit import QuantumRegister

from qgraph.gates.walks.unary import UnaryGather, UnaryPhase, UnaryStart
from qgraph.ir.circuit import ANGLE, Block, Role
from qgraph.oracles.bits import InputBits
from qgraph.oracles.unary import UnaryQuery
from qgraph.protocol.post_selection import BitTest
from qgraph.span.circuits.walk import Walk
from qgraph.span.encodings.base import WalkEncoding
from qgraph.span.program import Program, Tree
from qgraph.span.survival import FixedWeight, Survival
from qgraph.theory.arrays import Floats
from qgraph.theory.signal.filter_design import FilterDesign
from qgraph.theory.signal.spectrum import WitnessBounds
from qgraph.theory.span.givens import GivensNetwork, network
from qgraph.theory.span.tree import Node


@lru_cache(maxsize=32)
def _placed(root: Node, target_weight: float) -> tuple[GivensNetwork, Floats]:
    """Return the row space's network, and the target's projection on it. The target comes last."""
    target, columns = root.reduced
    rows = scipy.linalg.orth(np.column_stack([columns, target_weight**0.5 * target]).real.T)
    return network(rows @ rows.T), rows @ rows[-1]


@lru_cache(maxsize=32)
def all_available(root: Node) -> Program[Tree, InputBits]:
    """For a program whose vector i has the literal i + 1."""
    return Program(Tree(root, inputs=root.leaves), InputBits((True,) * root.leaves))


class Unary(WalkEncoding[Tree, InputBits]):
    """For a program of one matrix."""

    takes, name = Tree, "one-hot"

    @property
    def survival(self) -> Survival:
        return FixedWeight(self.program.structure.root.leaves + 1, 1)

    def bounds(self, scaling: float) -> WitnessBounds:
        return self.program.structure.root.bounds(scaling)

    def fitted_designs(self) -> Sequence[FilterDesign]:
        return self.program.structure.fitted_designs(self.readout)

    def query(self, scaling: float) -> Block:
        root, bits = self.program.structure.node, self.program.oracle.bits
        rows, _ = _placed(root, self.bounds(scaling).target_weight)
        literals = (k for k in root.paid if isinstance(k, int))
        available = [*(bits[abs(k) - 1] == (k > 0) for k in literals), False]
        return Block.of(UnaryQuery([available[i] for i in rows.order]), Role.ORACLE)

    def walk(self, scaling: float) -> Walk:
        rows, in_rows = _placed(self.program.structure.node, self.bounds(scaling).target_weight)
        order, in_kernel = list(rows.order), np.eye(len(in_rows))[-1] - in_rows
        return Walk(
            registers=(QuantumRegister(len(order), "vector"),),
            start=Block.of(UnaryStart(in_rows[order]), Role.READOUT),
            kernel_start=Block.of(UnaryStart(in_kernel[order], "Start in kernel"), Role.READOUT),
            query=(self.query(scaling),),
            reflection=Block.of(UnaryPhase(rows, ANGLE), Role.REFLECTION),
            controlled_reflection=None,
            finish=(Block.of(UnaryGather(rows), Role.READOUT),),
            in_row_space=BitTest("any-of", tuple((1 << q, 1 << q) for q in rows.inside)),
            invariants=(BitTest.on("one-set", range(len(order))),),
            amplitudes=len(order),
        )

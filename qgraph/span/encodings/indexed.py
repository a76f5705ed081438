"""The index encoding of any span program: a basis state for each vector, and one for the target.

A balanced formula gets a digit of the index for each level. Its change of basis is then one small
unitary on each digit, side by side, whatever the number of leaves.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce

import numpy as np
from qiskit import QuantumRegister

from qgraph.gates.preparation.basis import BasisChange, ProductState
from qgraph.gates.reversible.logic import BitPattern, between
from qgraph.gates.walks.subspace import Subspace, SubspaceMark, SubspacePhase, SubspaceReflection
from qgraph.ir.circuit import ANGLE, Block, Role
from qgraph.oracles.bits import InputBits
from qgraph.protocol.post_selection import BitTest
from qgraph.protocol.stepwise import TARGET, By, Place
from qgraph.span.circuits.walk import Walk
from qgraph.span.circuits.witness import WitnessWalk
from qgraph.span.decoder_specs import VectorIndex
from qgraph.span.encodings.base import TreeEncoding
from qgraph.span.survival import Survival, UndetectedErrorRate
from qgraph.theory.arrays import Complexes, bits_for
from qgraph.theory.signal.filter_design import FilterDesign
from qgraph.theory.span.parts import Part
from qgraph.theory.span.splitting import Split, layers, rotated
from qgraph.theory.span.tree import Node, all_matrices
from qgraph.theory.span.witness_scale import Scale

_WIDEST_LAYERED, _MOST_UNEVEN = 20, 31


@dataclass(frozen=True)
class IndexLayout:
    """A program's place in qubits, at one scaling of its target.

    Attributes:
        literals: the literal at each address that can hold amplitude; 0 is the target.
        start: the target's projection on the row space, as a state of each register.
        kernel_start: its projection on the kernel.
    """

    space: Subspace
    literals: dict[int, int]
    start: tuple[Complexes, ...]
    kernel_start: tuple[Complexes, ...]

    @property
    def vectors(self) -> dict[int, tuple[int, int]]:
        """The number and the literal of the vector at each address that has one."""
        paid = ((address, literal) for address, literal in self.literals.items() if literal)
        return {address: (number, literal) for number, (address, literal) in enumerate(paid)}

    @property
    def target(self) -> dict[int, complex]:
        """The state that stands for the target: one address, or a block if there are levels."""
        start: Complexes = reduce(lambda low, high: np.outer(high, low).ravel(), self.start)
        own = {at: start[at] for at, k in self.literals.items() if not k and abs(start[at]) > 1e-14}
        norm = np.linalg.norm(list(own.values()))
        return {address: complex(amplitude / norm) for address, amplitude in own.items()}


@lru_cache(maxsize=8)
def _layered(root: Node) -> tuple[list[Split], list[int]] | None:
    if levels := layers(root):
        splits = [Split.of(level[0], lambda child: False) for level in reversed(levels)]
        if sum(bits_for(len(split.literals)) for split in splits) < _WIDEST_LAYERED:
            return splits, [c for node in levels[-1] for c in node.paid if isinstance(c, int)]
    return None


@lru_cache(maxsize=8)
def _splits(root: Node) -> tuple[list[Split], list[int]]:
    """Return a split for each register, the root's last, and the leaves' literals in order."""
    if layered := _layered(root):
        return layered
    split = Split.of(root)
    return [split], split.literals


def suits(root: Part) -> bool:
    """Say whether a tree is small, one matrix, or balanced. Others are cheaper composed."""
    if root.leaves <= _MOST_UNEVEN and not root.spare:
        return True
    return (
        isinstance(root, Node)
        and all_matrices(root)
        and (all(isinstance(child, int) for child in root.children) or _layered(root) is not None)
    )


def layout(root: Node, target_overlap: float) -> IndexLayout:
    (*lower, top), leaves = _splits(root)
    top = top.with_target(target_overlap)
    marks_rows = bool(lower) or len(top.rows) <= len(top.kernel)
    orders = [[split.output, *split.rows, *split.kernel] for split in lower]
    orders.append([*top.rows, *top.kernel] if marks_rows else [*top.kernel, *top.rows])
    splits = [split.renumbered(order) for split, order in zip([*lower, top], orders, strict=True)]
    top, widths = splits[-1], [bits_for(len(order)) for order in orders]
    shifts = [0, *itertools.accumulate(widths)]

    patterns: list[BitPattern] = []
    unused: list[BitPattern] = []
    for split, width, shift in zip(splits, widths, shifts, strict=False):
        marked = split.rows if marks_rows else split.kernel
        span = between(min(marked, default=0), max(marked, default=-1) + 1, width)
        patterns += [(mask << shift | 2**shift - 1, value << shift) for mask, value in span]
        spare = between(len(split.literals), 2**width, width) if lower else []
        unused += [(mask << shift, value << shift) for mask, value in spare]
    kept = None if lower else len(top.rows if marks_rows else top.kernel)
    changes = tuple(BasisChange(s.rotations, w, kept) for s, w in zip(splits, widths, strict=True))

    # The target's block comes last, and the oracle leaves all of it alone.
    places = [np.argsort(order) << shift for order, shift in zip(orders, shifts, strict=False)]
    addresses = (int(sum(digits)) for digits in itertools.product(*reversed(places)))
    literals = dict(zip(addresses, itertools.chain(leaves, itertools.repeat(0)), strict=False))

    def state(slot: int) -> tuple[Complexes, ...]:
        units = (
            np.eye(1, 2**w, slot * (s is top), dtype=complex)[0]
            for s, w in zip(splits, widths, strict=True)
        )
        return tuple(
            rotated(s.rotations, unit, inverse=True) for s, unit in zip(splits, units, strict=True)
        )

    space = Subspace(changes, tuple(patterns), marks_rows, tuple(unused))
    return IndexLayout(space, literals, state(top.rows[0]), state(top.kernel[0]))


def index_registers(space: Subspace) -> tuple[QuantumRegister, ...]:
    count = len(space.changes)
    names = ["index"] if count == 1 else [f"level{count - i}" for i in range(count)]
    return tuple(
        QuantumRegister(c.num_qubits, n) for c, n in zip(space.changes, names, strict=True)
    )


class Indexed(TreeEncoding[InputBits]):
    @property
    def _root(self) -> Node:
        return self.program.structure.node

    @property
    def survival(self) -> Survival:
        return UndetectedErrorRate(0.7 if len(_splits(self._root)[0]) > 1 else 1.0)

    def fitted_designs(self) -> Sequence[FilterDesign]:
        return self.program.structure.fitted_designs(self.readout)

    def vectors(self) -> Iterator[tuple[int, int, int, complex]]:
        return ((at, *each, 1) for at, each in layout(self._root, 0.5).vectors.items())

    def places(self, overlap: float) -> tuple[By, Callable[[int], Place]]:
        placed, tree = layout(self._root, overlap), self.program.structure
        places = {at: Place((each[0],), tree.name(*each)) for at, each in placed.vectors.items()}
        places |= {at: Place((-1,), TARGET, None, a.conjugate()) for at, a in placed.target.items()}
        return tree.by, lambda state: places[state % 2**placed.space.width]

    def at(self, scale: Scale) -> WitnessWalk:
        placed = layout(self._root, 1 - scale.kernel_share)
        space, paid = placed.space, list(placed.vectors)
        top = 2**space.width - 2 ** (space.width - space.changes[-1].num_qubits)
        target = next(address for address, k in placed.literals.items() if not k)
        table = tuple(zip(paid, self.program.structure.numbers or range(len(paid)), strict=True))
        mark, columns = SubspaceMark(space), VectorIndex("table", space.width, table=table)
        return WitnessWalk.of(
            self._walk(placed), [(top, target & top)], Block.of(mark, Role.READOUT), (), columns
        )

    def walk(self, scaling: float) -> Walk:
        return self._walk(layout(self._root, self.bounds(scaling).target_overlap))

    def _walk(self, placed: IndexLayout) -> Walk:
        space = placed.space
        shifts = itertools.accumulate((change.num_qubits for change in space.changes), initial=0)
        return Walk(
            registers=index_registers(space),
            start=Block.of(ProductState(placed.start), Role.READOUT),
            kernel_start=Block.of(
                ProductState(placed.kernel_start, "Start in kernel"), Role.READOUT
            ),
            query=(Block.of(self.program.oracle.gate(placed.literals, space.width), Role.ORACLE),),
            reflection=Block.of(SubspacePhase(space, ANGLE), Role.REFLECTION),
            controlled_reflection=lambda control: Block.of(
                SubspaceReflection(space), Role.REFLECTION, [*range(space.width), control]
            ),
            finish=tuple(
                Block.of(change, Role.READOUT, range(shift, shift + change.num_qubits))
                for change, shift in zip(space.changes, shifts, strict=False)
            ),
            in_row_space=BitTest("any-of" if space.marks_rows else "none-of", space.patterns),
            invariants=(BitTest("none-of", space.unused),) if space.unused else (),
            amplitudes=2.0**space.width,
        )

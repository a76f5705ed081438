"""Circuits that filter out a span program's witness state, and how their outcomes are read."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from qiskit import AncillaRegister

from qgraph.algorithms.outcomes import BitTest
from qgraph.algorithms.schedule import Block, Loop, Role, Schedule
from qgraph.algorithms.span.general import GeneralProgram, layout
from qgraph.algorithms.span.rules import Columns, Sampling
from qgraph.algorithms.span.sequences import Sequenced
from qgraph.algorithms.span.walk import Walk
from qgraph.gates.logic import Pattern
from qgraph.gates.patterns import PatternSign
from qgraph.gates.subspace import SubspaceMark
from qgraph.theory.filters import ChebyshevFilter
from qgraph.theory.witness import Scale


@dataclass(frozen=True)
class WitnessWalk:
    """A walk with its target available, which starts in the kernel and ends by flagging it.

    The two subspaces have changed roles, so ``walk.in_row_space`` tests the flag.
    """

    walk: Walk
    columns: Columns

    @classmethod
    def of(
        cls,
        walk: Walk,
        target: Sequence[Pattern],
        mark: Block,
        invariants: tuple[BitTest, ...],
        columns: Columns,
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
        return cls(changed, columns)

    @property
    def rule(self) -> Sampling:
        walk = self.walk
        return Sampling(hit=walk.in_row_space, invariants=walk.invariants, columns=self.columns)

    def circuit(self, shape: ChebyshevFilter, amplifications: int = 0) -> Schedule:
        """Return the filter, followed by rounds of amplitude amplification."""
        walk, once = self.walk, Sequenced(self.walk, shape.queries, shape.phase)
        again = once.again([math.pi] * 2 * amplifications)
        loops = (Loop((walk.start,)), *once.forwards, *again, Loop(walk.finish))
        return Schedule(f"witness_{shape.queries}", walk.registers, loops, walk.amplitudes)

    def check(self) -> Schedule:
        """Return a circuit without queries that always raises the flag, as noise would not."""
        walk = self.walk
        loops = (Loop((walk.start, *walk.finish)),)
        return Schedule("check", walk.registers, loops, walk.amplitudes)


@dataclass(frozen=True)
class WitnessProgram:
    """What witness generation needs of a span program.

    Attributes:
        sizes: the least and the largest positive witness size that an input can have.
        approximate_bound: see :class:`Scale`.
        build: returns the walk in which the target has this share in the row space.
    """

    sizes: tuple[float, float]
    approximate_bound: float
    build: Callable[[float], WitnessWalk]

    def scale(self, target_weight: float) -> Scale:
        return Scale(target_weight, self.sizes[0], self.approximate_bound)

    def at(self, scale: Scale) -> WitnessWalk:
        return self.build(1 - scale.kernel_share)

    @classmethod
    def general(
        cls, program: GeneralProgram, approximate_bound: float, numbers: Sequence[int] | None = None
    ) -> WitnessProgram:
        """Take any program. ``numbers`` name its paid vectors, which else count from 0."""

        def build(overlap: float) -> WitnessWalk:
            placed = layout(program.root, overlap)
            space, walk = placed.space, program.placed_walk(placed)
            top = 2**space.width - 2 ** (space.width - space.changes[-1].num_qubits)
            target = next(address for address, k in placed.literals.items() if not k)
            paid = [address for address, k in placed.literals.items() if k]
            table = tuple(zip(paid, numbers or range(len(paid)), strict=True))
            return WitnessWalk.of(
                walk,
                [(top, target & top)],
                Block.of(SubspaceMark(space), Role.READOUT),
                (),
                Columns("table", space.width, table=table),
            )

        return cls((program.root.full_size, program.root.positive), approximate_bound, build)

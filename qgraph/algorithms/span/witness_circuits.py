"""Circuits that filter out a span program's witness state, and how their outcomes are read."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from qiskit import AncillaRegister

from qgraph.algorithms.outcomes import BitTest, tests_to_json
from qgraph.algorithms.protocol import Counts, Json
from qgraph.algorithms.schedule import Block, Loop, Role, Schedule
from qgraph.algorithms.span.general import GeneralProgram, layout
from qgraph.algorithms.span.walk import Walk
from qgraph.gates.logic import Pattern
from qgraph.gates.patterns import PatternSign
from qgraph.gates.subspace import SubspaceMark
from qgraph.theory.filters import ChebyshevFilter
from qgraph.theory.witness import Scale

Column = tuple[int, ...]
"""A vector of the program: two vertex labels, or its number alone. The target is ``()``."""


@dataclass(frozen=True)
class WitnessWalk:
    """A walk with its target available, which starts in the kernel and ends by flagging it.

    The two subspaces have changed roles, so ``walk.in_row_space`` tests the flag. ``columns`` says
    in a rule which outcome stands for which vector; see :func:`column_of`.
    """

    walk: Walk
    columns: Json

    @classmethod
    def of(
        cls,
        walk: Walk,
        target: Sequence[Pattern],
        mark: Block,
        invariants: tuple[BitTest, ...],
        columns: Json,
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
    def rule(self) -> Json:
        walk = self.walk
        return {**tests_to_json(walk.in_row_space, walk.invariants), "columns": self.columns}

    def circuit(self, shape: ChebyshevFilter, amplifications: int = 0) -> Schedule:
        """Return the filter, followed by rounds of amplitude amplification."""
        walk, steps = self.walk, shape.queries - 1
        body, last = (*walk.query, walk.reflection), Loop(walk.query)
        forwards = (Loop(body, steps, shape.phase), last)
        backwards = (Loop(body, steps, lambda index: -shape.phase(steps - 1 - index)), last)
        width = len(walk.start.qubits)
        about_start = (
            replace(walk.start, gate=walk.start.gate.inverse()),
            Block.of(PatternSign([(2**width - 1, 0)], width, "R_0"), Role.READOUT),
            walk.start,
        )
        about_kernel = Loop((walk.reflection,), 1, lambda index: math.pi)
        amplify = (about_kernel, *backwards, Loop(about_start), *forwards)
        loops = (Loop((walk.start,)), *forwards, *amplify * amplifications, Loop(walk.finish))
        return Schedule(f"witness_{shape.queries}", walk.registers, loops)

    def check(self) -> Schedule:
        """Return a circuit without queries that always raises the flag, as noise would not."""
        walk = self.walk
        return Schedule("check", walk.registers, (Loop((walk.start, *walk.finish)),))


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
            table = [list(pair) for pair in zip(paid, numbers or range(len(paid)), strict=True)]
            return WitnessWalk.of(
                walk,
                [(top, target & top)],
                Block.of(SubspaceMark(space), Role.READOUT),
                (),
                {"encoding": "table", "bits": space.width, "table": table},
            )

        return cls((program.root.full_size, program.root.positive), approximate_bound, build)


def column_of(columns: Mapping[str, object]) -> Callable[[int], Column]:
    """Return the reading of an outcome. Stored runs name these encodings."""
    known: Json = dict(columns)
    bits, table = known["bits"], dict(known.get("table", ()))

    def read(outcome: int) -> Column:
        if known["encoding"] == "table":
            return (table[address],) if (address := outcome % 2**bits) in table else ()
        if known["encoding"] == "binary":
            pair = sorted((outcome % 2**bits, (outcome >> bits) % 2**bits))
        else:
            pair = [qubit for qubit in range(bits) if outcome >> qubit & 1]
        return () if pair == known["target"] else tuple(pair)

    return read


def flagged_columns(rule: Json, counts: Counts) -> Counter[Column]:
    """Count the vectors in the shots that raised the flag and kept the invariants."""
    tests = [BitTest.from_json(test) for test in (rule["hit"], *rule["invariants"])]
    read, found = column_of(rule["columns"]), Counter[Column]()
    for outcome, count in sorted(counts.items()):
        if all(test(outcome) for test in tests):
            found[read(outcome)] += count
    return found

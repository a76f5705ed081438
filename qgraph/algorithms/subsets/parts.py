"""The pieces of a search among subsets, and the two circuits that are made of them."""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from qgraph.algorithms.subsets.decoder_specs import SearchSpec, slot_values
from qgraph.algorithms.subsets.walk import SubsetWalk
from qgraph.ir.circuit import BlockCircuit, Loop, Registers
from qgraph.protocol.stepwise import Place, Stepwise, WalkStep
from qgraph.theory.walks.fixed_point import FixedPointSearch
from qgraph.theory.walks.johnson import Parameters


@dataclass(frozen=True)
class Parts:
    """Every circuit begins with the walk's ``start``, and ends with ``finish``.

    Attributes:
        mark: multiplies the subsets without a solution by exp(i angle).
        rule: knows where the registers are, and takes the rest of a round's rule.
        spread: how many amplitudes there are for each subset and coin.
        clean_sign: negates the states in which ``mark`` has left its own registers clean.
    """

    registers: Registers
    walk: SubsetWalk
    mark: Callable[[float], Loop]
    rule: Callable[..., SearchSpec]
    finish: Loop = Loop()  # noqa: RUF009
    spread: float = 1
    clean_sign: Loop = Loop()  # noqa: RUF009

    @property
    def start(self) -> Loop:
        return self.walk.start

    @property
    def step(self) -> Loop:
        return self.walk.step

    @cached_property
    def flip(self) -> Loop:
        return self.mark(math.pi)

    def papers(self, steps: int, rounds: int) -> BlockCircuit:
        """Return (W^t1 P)^t2."""
        return self._circuit(
            f"johnson_walk_{steps}x{rounds}", (self.flip + self.step * steps) * rounds
        )

    def in_steps(self, plan: Parameters, element: Callable[[int], Any]) -> Stepwise:
        """Return (W^t1 P)^t2 in single moves. The coin is the element that would be added."""
        walk, step = self.walk, self.step.unrolled()

        def place(state: int) -> Place:
            *members, coin = slot_values(state, (walk.indices.start, walk.bits), walk.size + 1)
            added = element(coin) if walk.size < walk.domain else None
            return Place(tuple(members), tuple(map(element, members)), added)

        flip = WalkStep("P", self.flip.unrolled(), sign=-1)
        cycle = (flip, *[WalkStep("W", step, step)] * plan.steps)
        states = math.comb(walk.domain, walk.size) * max(walk.domain - walk.size, 1)
        start, count = self.start.unrolled(), len(cycle) * max(plan.rounds, 1)
        return Stepwise("subset", self.registers.width, start, cycle, place, count, states)

    def fixed_point_steps(self, plan: FixedPointSearch, seed: int) -> Loop:
        """Return the search that cannot overshoot, with the random signs that its bound needs."""

        def signs(index: int) -> Loop:
            if random.Random(f"{seed} {index}").random() < 0.5:
                return Loop()
            return self.walk.coin_phase(math.pi) if index % 2 else self.clean_sign

        return self.walk.fixed_point(plan, self.mark, signs)

    def fixed_point(self, plan: FixedPointSearch, seed: int) -> BlockCircuit:
        name = f"johnson_search_{plan.settle.queries}x{plan.rounds}"
        return self._circuit(name, self.fixed_point_steps(plan, seed))

    def _circuit(self, name: str, body: Loop) -> BlockCircuit:
        walk = self.walk
        block_circuit = walk.build.block_circuit(
            name, self.registers, self.start, body, self.finish
        )
        if walk.build.sketch:
            return block_circuit
        larger = min(walk.size + 1, walk.domain)
        return replace(
            block_circuit, amplitudes=math.comb(walk.domain, larger) * larger * 4 * self.spread
        )

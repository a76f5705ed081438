"""A search in one shallow round on a noisy device: its plan, its refusals and its decoder."""

from __future__ import annotations

import math
import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from qgraph.algorithms.combining import first_fitting
from qgraph.algorithms.guessing import with_rates
from qgraph.algorithms.protocol import Answer, Batch, Fits, Forecast, Machine, Outcome, rounded_up
from qgraph.algorithms.subsets import one_step
from qgraph.algorithms.subsets.one_step import Members, StepRule
from qgraph.algorithms.subsets.rules import MOST_CANDIDATES, Solution
from qgraph.errors import counted
from qgraph.settings import Settings
from qgraph.theory import statistics

_LARGEST, _WIDEST, _WIDEST_TEST = 7, 16, 13
_FEWEST_SHOTS, _SHOTS_A_STATE = 1024, 96
_LEAST_FIDELITY = 0.35
_NULL = (
    "This null rests on the data that was measured with each subset, and not on the walk. Its "
    "bound assumes that noise never gives the same wrong reading in half of a subset's shots."
)


@dataclass(frozen=True)
class SmallSearch:
    """A search for ``size`` of ``domain`` elements, with data as in :class:`StepRule`.

    Attributes:
        item: the oracle's truth table, from which its gates are synthesised.
        solutions: those that a subset would hold with some data.
    """

    domain: int
    size: int
    arity: int
    bits: int
    item: Callable[[Members], int]
    solutions: Callable[[Members, Members], Iterator[Solution]]

    def plan(self, settings: Settings, machine: Machine) -> Batch | None:
        if self.domain > _LARGEST:
            return None
        groups = one_step.groups(self.domain, self.size)
        rule = StepRule(groups=groups, size=self.size, arity=self.arity, bits=self.bits)
        tested = len(rule.registers["group"]) + math.comb(self.size, self.arity) * self.bits
        if rule.registers.width > _WIDEST or tested > _WIDEST_TEST:
            return None
        circuit = one_step.schedule(rule, self.item, lambda *held: any(self.solutions(*held)))
        shots = max(_FEWEST_SHOTS, _SHOTS_A_STATE * len([*rule.subsets()]))
        steps = int(self.domain > self.size)
        return Batch(
            (circuit,),
            (settings.shots or rounded_up(shots, machine.shot_multiple),),
            rule,
            {"encoding": "one-hot", "walk_size": self.size, "t1": steps, "t2": steps},
            _objection,
        )

    def advice(self, settings: Settings, machine: Machine, fits: Fits) -> str:
        def plan(sizes: tuple[int, int]) -> Batch | None:
            def typical(members: Members) -> int:
                return random.Random(str(members)).getrandbits(sizes[1])

            smaller = replace(self, domain=sizes[0], bits=sizes[1], item=typical)
            return smaller.plan(settings, machine)

        domains, widths = (
            range(min(self.domain, _LARGEST), self.size, -1),
            range(min(self.bits, 4), 0, -1),
        )
        sizes = ((domain, bits) for bits in widths for domain in domains)
        if not (found := first_fitting(sizes, plan, fits)):
            return f"No search for {self.size} elements would fit with these options."
        what = f"values of {counted(found[1], 'bit')}" if self.arity == 1 else "vertices"
        return f"With the default walk size and method, up to {found[0]} {what} would fit."

    def decode(
        self, outcome: Outcome, confirmed: Callable[[Solution], Any], error: float
    ) -> Answer:
        """Go by each subset's most frequent data, which is the true one unless noise prevails."""
        rule, (counts,) = StepRule.read(outcome.rule), outcome.counts
        readings = defaultdict[Members, Counter[Members]](Counter)
        for state, count in sorted(counts.items()):
            if (measured := rule.measured(state)) is not None:
                readings[measured[0]][measured[1]] += count
        starts, shots = Counter(rule.subsets()), sum(counts.values())
        clear, shown = set(), dict[Members, Solution]()
        for subset, seen in sorted(readings.items(), key=lambda pair: -max(pair[1].values())):
            ((data, count),) = seen.most_common(1)
            if statistics.rate_interval(count, seen.total(), error / len(starts))[0] > 1 / 2:
                clear.add(subset)
            if solution := next(self.solutions(subset, data), None):
                shown[subset] = solution
        for subset in [*shown][:MOST_CANDIDATES]:
            if (value := confirmed(shown[subset])) is not None:
                marked = {subset} | (clear & shown.keys())
                hits = sum(readings[each].total() for each in marked)
                blind = sum(starts[each] for each in marked) / starts.total()
                return with_rates(Answer(value, 0.0), hits, shots, blind, error)
        answer = Answer(None, error, notes=(_NULL,))
        if shown:
            answer = Answer(inconclusive="Look-ups contradict the measured solutions.")
        elif unclear := len(starts) - len(clear):
            answer = Answer(inconclusive=f"Noise hides the data of {counted(unclear, 'subset')}.")
        return with_rates(answer, 0, shots, 0.0, error)


def _objection(forecasts: Sequence[Forecast]) -> str | None:
    if (fidelity := math.exp(forecasts[0].log_fidelity)) >= _LEAST_FIDELITY:
        return None
    return f"at an estimated fidelity of {fidelity:.2g}, noise would hide the stored data"

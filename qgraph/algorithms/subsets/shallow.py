"""A search in one shallow round on a noisy device: its plan, its refusals and its decoder."""

from __future__ import annotations

import itertools
import math
import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from qgraph.algorithms.subsets import one_step
from qgraph.algorithms.subsets.decoder_specs import MOST_CANDIDATES, Solution
from qgraph.algorithms.subsets.one_step import Members, OneStepSpec
from qgraph.protocol.rounds import (
    Algorithm,
    Answer,
    Batch,
    Counts,
    Forecast,
    Machine,
    Outcome,
    Round,
    rounded_up,
)
from qgraph.protocol.success_rates import with_rates
from qgraph.protocol.variants import Variants
from qgraph.rivals.values import reading_rate
from qgraph.settings import Settings
from qgraph.theory import statistics
from qgraph.words import counted

_LARGEST, _WIDEST, _WIDEST_TEST = 7, 16, 13
_FEWEST_SHOTS, _SHOTS_A_STATE = 1024, 96
_LEAST_FIDELITY, _WIDEST_ADVISED = 0.35, 6
_GAIN = (
    "Here the walk is at most one step, which without noise makes a single solution {:.2g} times "
    "as likely as a guess. The success probability above is that of the whole walk."
)
_NULL = (
    "This null rests on the data that was measured with each subset, and not on the walk. Its "
    "bound assumes that noise never gives the same wrong reading in half of a subset's shots."
)


@dataclass(frozen=True)
class SmallSearch:
    """A search for ``size`` of ``domain`` elements, with data as in :class:`OneStepSpec`.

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

    def plan(self, settings: Settings, machine: Machine, *, walking: bool = True) -> Batch | None:
        if self.domain > _LARGEST:
            return None
        groups = one_step.groups(self.domain, self.size)
        rule = OneStepSpec(groups=groups, size=self.size, arity=self.arity, bits=self.bits)
        tested = len(rule.registers["group"]) + math.comb(self.size, self.arity) * self.bits
        if rule.registers.width > _WIDEST or tested > _WIDEST_TEST:
            return None
        circuit = one_step.block_circuit(rule, self.item, self._holds if walking else None)
        shots = max(_FEWEST_SHOTS, _SHOTS_A_STATE * len([*rule.subsets()]))
        steps = int(walking and self.domain > self.size)
        choices = rule.places or len(groups)
        return Batch(
            (circuit,),
            (settings.shots or rounded_up(shots, machine.shot_multiple),),
            rule,
            {"encoding": "one-hot", "walk_size": self.size, "t1": steps, "t2": steps},
            _infeasible_reason,
            notes=(_GAIN.format((3 - 4 / choices) ** 2),),
        )

    def drawing(self, settings: Settings) -> Round:
        """Return the round without a walk."""

        def plan(machine: Machine) -> Batch:
            batch = self.plan(settings, machine, walking=False)
            assert batch is not None
            return batch

        return Round("rule out", plan)

    def classical_rate(self, solutions: Iterable[Solution], queries: int) -> float:
        """Return the chance that so many look-ups on a random subset show any of these."""
        return reading_rate(self.domain, self.arity, [each for each, _ in solutions], queries)

    def _holds(self, subset: Members, data: Members) -> bool:
        return any(self.solutions(subset, data))

    def variants(self, settings: Settings, machine: Machine) -> Variants:
        def typical(bits: int, members: Members) -> int:
            return random.Random(str(members)).getrandbits(bits)

        domains = range(min(self.domain, _LARGEST), self.size - 1, -1)
        sizes = itertools.product(domains, range(min(self.bits, _WIDEST_ADVISED), 0, -1))
        for domain, bits in sorted(sizes, key=lambda each: (each[0] == self.size, -each[1])):
            smaller = replace(self, domain=domain, bits=bits, item=partial(typical, bits))
            what = f"values of {counted(bits, 'bit')}" if self.arity == 1 else "vertices"
            said = f"By default, a typical input of up to {domain} {what} would fit."
            yield smaller.plan(settings, machine), said
        yield f"No search for {self.size} elements would fit with these options."

    def finish(
        self, walked: Outcome, confirmed: Callable[[Solution], Any], settings: Settings
    ) -> Algorithm[Answer]:
        """Decode the walk. Many solutions can cancel, so unclear subsets get a round without it."""
        rule, (counts,) = OneStepSpec.read(walked.rule), walked.counts
        seen, starts = _readings(rule, counts), Counter(rule.subsets())
        readings, level = seen, settings.error / len(starts) / 2
        clear = {subset for subset, data in seen.items() if _has_majority(data, level)}
        commonest = max(seen, key=lambda subset: seen[subset].total(), default=None)
        amplified = commonest and self._holds(commonest, _modal(seen[commonest]))
        if len(clear) < len(starts) and not amplified:
            outcome = yield self.drawing(settings)
            readings = _readings(OneStepSpec.read(outcome.rule), outcome.counts[0])
            clear = {subset for subset, data in readings.items() if _has_majority(data, level)}
        ranked = sorted(readings, key=lambda subset: -max(readings[subset].values()))
        found = (
            (each, next(self.solutions(each, _modal(readings[each])), None)) for each in ranked
        )
        shown, shots = {subset: one for subset, one in found if one}, sum(counts.values())
        error = settings.error
        for subset in [*shown][:MOST_CANDIDATES]:
            if (value := confirmed(shown[subset])) is not None:
                marked = {subset} | (clear & shown.keys())
                hits = sum(seen[each].total() for each in marked if each in seen)
                blind = sum(starts[each] for each in marked) / starts.total()
                classical = self.classical_rate([shown[each] for each in marked], walked.queries)
                return with_rates(Answer(value, 0.0), hits, shots, error, blind, classical)
        answer = Answer(None, error, notes=(_NULL,))
        if shown:
            answer = Answer(inconclusive="Look-ups contradict the measured solutions.")
        elif unclear := len(starts) - len(clear):
            answer = Answer(inconclusive=f"Noise hides the data of {counted(unclear, 'subset')}.")
        return with_rates(answer, 0, shots, error)


def _readings(rule: OneStepSpec, counts: Counts) -> dict[Members, Counter[Members]]:
    """Count the data that was measured with each subset."""
    readings = defaultdict[Members, Counter[Members]](Counter)
    for state, count in sorted(counts.items()):
        if (measured := rule.measured(state)) is not None:
            readings[measured[0]][measured[1]] += count
    return dict(readings)


def _modal(data: Counter[Members]) -> Members:
    """Return the most frequent reading, which is the true one unless noise prevails."""
    return data.most_common(1)[0][0]


def _has_majority(data: Counter[Members], error: float) -> bool:
    return statistics.rate_interval(data[_modal(data)], data.total(), error)[0] > 1 / 2


def _infeasible_reason(forecasts: Sequence[Forecast]) -> str | None:
    if (fidelity := math.exp(forecasts[0].log_fidelity)) >= _LEAST_FIDELITY:
        return None
    return f"at an estimated fidelity of {fidelity:.2g}, noise would hide the stored data"

"""Choosing the walk through glued trees that suits a machine, and its shots."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import ClassVar

import numpy as np

from qgraph.algorithms.walks import circuits, fitted, sources
from qgraph.algorithms.walks.decoder_specs import SHOTS, WalkSpec
from qgraph.algorithms.walks.exact import amplified
from qgraph.algorithms.walks.stepwise import Rank, coined_in_steps, continuous_in_steps
from qgraph.ir.circuit import BlockCircuit
from qgraph.oracles.neighbours import NeighbourOracle, UnbuiltNeighbours
from qgraph.protocol.rounds import (
    MIN_QUERIES,
    ORACLE_LEFT_OUT,
    Batch,
    Forecast,
    Json,
    Machine,
    Pricing,
    Round,
    rounded_up,
)
from qgraph.protocol.stepwise import Stepwise
from qgraph.protocol.variants import Variants
from qgraph.settings import Settings
from qgraph.theory import statistics
from qgraph.theory.glued import columns
from qgraph.theory.glued.exact import LOOK_UPS, cheapest

MOST_CANDIDATES = 3
RANDOM_ROUNDS = 8
# Steps are a time^(1 + 1 / order) + b, for the (a, b) of each order. That keeps over 80% of the
# model's peak on random instances, and the exit's probability above one half up to height 8.
_STEPS = {1: (0.4, 4.0), 2: (0.33, 1.6), 4: (0.33, 0.8)}
_KEPT_OF_MODEL, _MOST_ATTEMPTS = 0.7, 50
_TALLEST_ADVISED, _MOST_SHOTS = 3, 10**7
NO_REACH = "a fault can lead to the other copy's exit, and no look-up would tell"


@dataclass(frozen=True)
class Planner:
    """The trees, the label that their entrance lacks, and the choices that a user has made.

    This one takes many shots without noise. ``margin`` scales the steps that it adds for safety.
    """

    oracle: NeighbourOracle
    start: int
    height: int
    missing: int = sources.MISSING_LABEL
    method: str | None = None
    order: int | None = None
    time: float | str | None = None
    steps: int | None = None
    reach: str | None = None
    noisy: ClassVar[bool] = False
    may_inline: ClassVar[bool] = True
    times_a_round: ClassVar[int] = 4
    margin: ClassVar[float] = 1

    def worst(self, settings: Settings, price: Pricing) -> int:
        """Bound the queries of all rounds, and the look-ups that check their names."""
        batch = self.round(settings).plan(price.machine)
        rounds = WalkSpec.read(batch.rule.to_json()).attempts
        look_ups = LOOK_UPS * (rounds * batch.shots[0] or MOST_CANDIDATES)
        if self.time != "random":
            return max(rounds, 1) * price.queries(batch) + look_ups
        longest = price(replace(self, time=self.longest_random_time).round(settings))
        return (rounds or RANDOM_ROUNDS) * len(batch.block_circuits) * longest + look_ups

    def round(self, settings: Settings, index: int = 0) -> Round:
        return Round("walk", partial(self._plan, settings, index))

    def _plan(self, settings: Settings, index: int, machine: Machine) -> Batch:
        walks, summary = self._walks(settings, machine, index)
        shots = settings.shots or rounded_up(SHOTS, machine.shot_multiple)
        return self._batch(walks, shots, summary, settings)

    def _batch(
        self,
        walks: list[BlockCircuit],
        shots: int,
        summary: Json,
        settings: Settings,
        attempts: int = 0,
    ) -> Batch:
        bits, unbuilt = self.oracle.bits, isinstance(self.oracle, UnbuiltNeighbours)
        ancillas = walks[0].ancillas
        return Batch(
            tuple(walks),
            (shots,) * len(walks),
            WalkSpec(
                clean_from=ancillas and walks[0].width - ancillas,
                noisy=self.noisy,
                attempts=attempts,
            ),
            summary,
            lambda each: NO_REACH if self.reach else _infeasible_reason(each, bits),
            notes=(ORACLE_LEFT_OUT,) * unbuilt,
            unrunnable="The graph was not built." if unbuilt else None,
            needs=lambda each: _needed_shots(each, bits),
            flexible=settings.shots is None,
        )

    def in_steps(self, settings: Settings, rank: Rank) -> Stepwise:
        """Return the continuous walk, unless the coined one was asked for."""
        if self.method == "coined":
            steps = self.steps or columns.coined_peak(self.height)[0]
            return coined_in_steps(self.oracle, self.start, self.missing, steps, rank)
        time = self._times(settings, 0)[0]
        walk = columns.HOPPING * time, self.order or 2, self._steps(time)
        return continuous_in_steps(self.oracle, self.start, *walk, rank)

    def _walks(
        self, settings: Settings, machine: Machine, index: int
    ) -> tuple[list[BlockCircuit], Json]:
        oracle, start, missing = self.oracle, self.start, self.missing
        summary: Json = {"method": self.method or self._cheaper_method(machine)}
        if summary["method"] == "coined":
            summary["steps"] = self.steps or columns.coined_peak(self.height)[0]
            return [circuits.coined(oracle, start, missing, summary["steps"])], summary
        times, order = self._times(settings, index), self.order or 2
        steps = [self._steps(time) for time in times]
        inline = circuits.inlines(oracle, machine) and self.may_inline
        walks = [
            circuits.continuous(oracle, start, columns.HOPPING * time, order, count, inline)
            for time, count in zip(times, steps, strict=True)
        ]
        return walks, summary | {"order": order, "time": max(times), "steps": max(steps)}

    @property
    def longest_random_time(self) -> float:
        return float((self.height + 1) ** 4)

    def _times(self, settings: Settings, index: int) -> list[float]:
        if not isinstance(self.time, str):
            return [self.time or columns.first_peak(self.height)[0]]
        random = np.random.default_rng([settings.seed or 0, index])  # Theorem 5, at epsilon = 1/2
        times = random.uniform(0, self.longest_random_time, self.times_a_round)
        return [round(float(time), 4) for time in times]

    def _steps(self, time: float) -> int:
        order = self.order or 2
        slope, extra = _STEPS[order]
        return self.steps or math.ceil(slope * time ** (1 + 1 / order) + self.margin * extra)

    def _cheaper_method(self, machine: Machine) -> str:
        """Inlining makes the continuous walk cheapest; else the fewest queries an exit win."""
        time, peak = columns.first_peak(self.height)
        steps, chance = columns.coined_peak(self.height)
        if (
            not self.oracle.symmetric
            or circuits.inlines(self.oracle, machine)
            or chance < 0.85 * peak
        ):
            return "continuous"
        return "coined" if 4 * steps / chance < 8 * self._steps(time) / peak else "continuous"


class SingleShotPlanner(Planner):
    """For the fewest queries: the run ends with the first shot that reaches the exit.

    A few shots show their faults only in the ancillas, which inlining does away with.
    """

    may_inline, times_a_round = False, 1

    def _plan(self, settings: Settings, index: int, machine: Machine) -> Batch:
        walk, summary, success = self._attempt(settings, machine, index)
        tries = statistics.trials_for(1, max(success, 1 / SHOTS), settings.error)
        most = tries if self.time == "random" else _MOST_ATTEMPTS  # each has its own time
        shots = settings.shots or math.ceil(tries / most)
        return self._batch(
            [walk], shots, summary | MIN_QUERIES, settings, attempts=math.ceil(tries / shots)
        )

    def _attempt(
        self, settings: Settings, machine: Machine, index: int
    ) -> tuple[BlockCircuit, Json, float]:
        """Return a walk for single shots, and its chance to reach the exit."""
        if self.method != "continuous" and not self.steps:
            plan = cheapest(self.height, settings.error, self.oracle.symmetric)
            summary = {"method": "coined", "steps": plan.steps, "amplifications": plan.rounds}
            walk = amplified(self.oracle, self.start, self.missing, plan)
            return walk, summary, plan.success
        (walk,), summary = self._walks(settings, machine, index)
        if self.method == "coined":
            after = itertools.islice(columns.coined_probabilities(self.height), self.steps, None)
            return walk, summary, float(next(after)[-1])
        model = columns.column_probabilities(self.height, np.array([summary["time"]]))[0, -1]
        chance = 1 / (4 * self.height + 4) if self.time == "random" else float(model)
        return walk, summary, _KEPT_OF_MODEL * chance


class NoisyPlanner(Planner):
    """Takes about the fewest steps that reach the exit half of the time, fitted where it can."""

    noisy, margin = True, 0.3

    def _walks(
        self, settings: Settings, machine: Machine, index: int
    ) -> tuple[list[BlockCircuit], Json]:
        chosen = self.order or self.time or self.steps or self.method == "coined"
        if chosen or self.height not in fitted.HOPS or not circuits.inlines(self.oracle, machine):
            return super()._walks(settings, machine, index)
        factors = fitted.factors(self.height, self.missing)
        walk = circuits.hopping("fitted_walk", self.oracle, self.start, [(factors, 1)], True)
        return [walk], {"method": "continuous", "times": "fitted", "hops": len(factors)}


class FewShotPlanner(NoisyPlanner):
    """For the fewest queries under noise: no more shots than make the exit stand out."""

    times_a_round = 1

    def _plan(self, settings: Settings, index: int, machine: Machine) -> Batch:
        walks, summary = self._walks(settings, machine, index)
        needed = min(_needed_shots(machine.forecast(walks), self.oracle.bits), SHOTS)
        shots = settings.shots or rounded_up(needed, machine.shot_multiple)
        return self._batch(walks, shots, summary | MIN_QUERIES, settings)


def variants(height: int, seed: int | None, machine: Machine) -> Variants:
    for lower in range(min(height, _TALLEST_ADVISED), 0, -1):
        drawn = sources.generated(lower, None, True, None, seed or 0)
        plain = NoisyPlanner(drawn.oracle, int(drawn.entrance, 2), lower).round(Settings(seed=seed))
        yield (
            plain.plan(machine),
            f"`glued-trees --height {lower}`, with no other option, would fit.",
        )
    yield "Not even the height 1 would fit: choose another device."


def _fidelity(forecasts: Sequence[Forecast]) -> float:
    return math.exp(max(forecast.log_fidelity for forecast in forecasts))


def _needed_shots(forecasts: Sequence[Forecast], bits: int) -> float:
    """Return twice the shots n at which n f / 2 = 8 + 8 sqrt(n / 2^bits), for the fidelity f."""
    fidelity, spread = max(_fidelity(forecasts), 1e-100), 8 * 2.0 ** (-bits / 2)
    return float(2 * ((spread + math.sqrt(spread**2 + 16 * fidelity)) / fidelity) ** 2)


def _infeasible_reason(forecasts: Sequence[Forecast], bits: int) -> str | None:
    if _needed_shots(forecasts, bits) <= _MOST_SHOTS:
        return None
    return (
        f"at an estimated fidelity of {_fidelity(forecasts):.2g}, the exit would not stand out "
        "from the noise"
    )

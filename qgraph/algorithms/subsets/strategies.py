"""The strategies of a search among subsets: shallow, fixed-point, and the paper's."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from qgraph.algorithms.subsets.decoder_specs import MOST_CANDIDATES
from qgraph.algorithms.subsets.decoding import searched, success_rates
from qgraph.algorithms.subsets.fixed_point import FixedPointPlan
from qgraph.algorithms.subsets.search import R, SubsetSearch
from qgraph.errors import RefusedError
from qgraph.ir.builder import Builder
from qgraph.protocol.pictures import Picture
from qgraph.protocol.rounds import (
    ORACLE_LEFT_OUT,
    Algorithm,
    Answer,
    Batch,
    Forecast,
    History,
    Json,
    Machine,
    Pricing,
    Round,
)
from qgraph.protocol.strategies import Strategy
from qgraph.protocol.variants import Variants
from qgraph.settings import Settings

SHOTS = 1000
_SKETCHED = "Gates are counted from one of each kind; depths are as if none overlapped."
_TOO_WIDE = "Its state has too many amplitudes for any simulator."


class SubsetProblem(SubsetSearch[R]):
    """A search with its strategies, which ``subset`` and ``clique`` share."""

    def strategies(self, settings: Settings) -> list[Strategy]:
        plain = self.walk_size in (None, self.size) and self.needed == self.size
        wanted = plain and not self.unbuilt and settings.encoding != "binary"
        shallow = Strategy.shallow(
            lambda machine: self.small.plan(settings, machine) if wanted else None,
            lambda outcome: self.small.finish(outcome, self.confirmed, settings),
            lambda price: price(self.small.drawing(settings)),
        )
        return [
            shallow,
            *[self._fixed_point(settings)] * settings.min_queries,
            self._amplified(settings),
        ]

    def _amplified(self, settings: Settings) -> Strategy:
        """The paper's search, and shorter ones after it."""

        first = partial(self._round, "walk", None, settings.shots or SHOTS)

        def bound(price: Pricing) -> int:
            spent = 0
            request: Round | None = first(sketch=True)
            while request is not None:
                batch = request.plan(price.machine)
                spent += price.queries(batch)
                request = self._following(settings, self.spec_type.read(batch.rule.to_json()), True)
            return spent

        return Strategy(partial(self._searched, first(), settings), bound, first)

    def _fixed_point(self, settings: Settings) -> Strategy:
        def batch(*, sketch: bool = False) -> Batch:
            plan = self._fixed_point_plan(settings)
            build, refusal = Builder(sketch or plan.too_large), self.refusal(plan.too_large)
            return replace(
                plan.batch(build, settings), notes=self._notes(build), unrunnable=refusal
            )

        def reported(machine: Machine) -> Batch:
            found = batch(sketch=(sketch := self._fixed_point_plan(settings).only_worth_a_sketch))
            return replace(found, unrunnable=found.unrunnable or (_TOO_WIDE if sketch else None))

        return Strategy(
            partial(self._searched, Round("walk", lambda machine: batch()), settings),
            lambda price: price.queries(batch(sketch=True)),
            lambda: Round("walk", reported),
            lambda machine: not machine.noisy,
            "failure",
        )

    def _searched(self, first: Round, settings: Settings) -> Algorithm[Answer]:
        planned = self._fixed_point_plan(settings) if settings.min_queries else self
        if reason := self.refusal(planned.too_large):
            raise RefusedError(f"{reason} Use `qgraph report`.")
        return (
            yield from searched(self, first, partial(self._following, settings), settings.error)
        )

    def whole_run(self, settings: Settings, price: Pricing) -> int:
        return super().whole_run(settings, price) + MOST_CANDIDATES * self.look_ups

    def variants(self, settings: Settings, machine: Machine) -> Variants:
        yield from self.small.variants(settings, machine)

    def _following(self, settings: Settings, rule: R, sketch: bool = False) -> Round | None:
        """Walk as for one solution; then less far, as for many; and at last not at all."""
        if rule.failure or not rule.walking:
            return None
        if rule.first and rule.t2 > 1:
            shorter = [rule.t2 >> halvings for halvings in range(1, rule.t2.bit_length())]
            return self._round("walk", shorter, math.ceil((settings.shots or SHOTS) / 10), sketch)
        needed = -math.log(settings.error) / self.blind_chance(self.parameters.walk_size)
        return self._round("rule out", [0], math.ceil(needed), sketch)

    def _round(self, stage: str, t2: list[int] | None, shots: int, sketch: bool = False) -> Round:
        """Return a circuit for each t2; by default, for that which suits a single solution."""

        def plan(machine: Machine) -> Batch:
            chosen, build = self.parameters, Builder(sketch or self.too_large)
            rounds = t2 or [chosen.rounds]
            parts = self.parts(build, chosen.walk_size, walking=stage == "walk")
            summary = {"walk_size": chosen.walk_size, "t1": chosen.steps, "t2": max(rounds)}
            return Batch(
                tuple(parts.papers(chosen.steps, count) for count in rounds),
                (shots,) * len(rounds),
                parts.rule(
                    **summary,
                    walking=stage == "walk",
                    first=max(rounds) == chosen.rounds,
                    blind_chance=self.blind_chance(chosen.walk_size),
                    clean_from=parts.registers.data_width,
                ),
                summary,
                partial(_infeasible_reason, shots),
                notes=self._notes(build),
                unrunnable=self.refusal(self.too_large),
            )

        return Round(stage, plan)

    def _fixed_point_plan(self, settings: Settings) -> FixedPointPlan:
        if (error := settings.error) not in self._fixed_point_plans:
            plans = (
                FixedPointPlan.cheapest(each, error, self.walk_size) for each in self.methods()
            )
            self._fixed_point_plans[error] = min(plans, key=lambda plan: self.price(plan.steps))
        return self._fixed_point_plans[error]

    def _notes(self, build: Builder) -> tuple[str, ...]:
        return (ORACLE_LEFT_OUT,) * self.unbuilt + (_SKETCHED,) * build.sketch

    def planned_facts(self, settings: Settings) -> Json:
        if not settings.min_queries:
            return self.facts()
        plan = self._fixed_point_plan(settings)
        return {**plan.problem.facts(), "success_probability": 1 - plan.search.error}

    def measured(self, answer: Any, details: Json, rounds: History) -> Picture | None:
        return success_rates(answer, details, rounds, lambda: self.parameters.success)

    @cached_property
    def _fixed_point_plans(self) -> dict[float, FixedPointPlan]:
        return {}


def _infeasible_reason(shots: int, forecasts: Sequence[Forecast]) -> str | None:
    fidelity = math.exp(max(forecast.log_fidelity for forecast in forecasts))
    if fidelity * shots >= 10:
        return None
    return f"at an estimated fidelity of {fidelity:.2g}, hardly a shot would be free of faults"

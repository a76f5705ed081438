"""Where is the exit of the glued trees?"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from qgraph.algorithms.guessing import with_rates
from qgraph.algorithms.pictures import ColumnsOfTrees
from qgraph.algorithms.protocol import (
    Algorithm,
    Answer,
    Batch,
    Fits,
    Forecast,
    Json,
    Machine,
    Outcome,
    Problem,
    Round,
    rounded_up,
)
from qgraph.algorithms.walks import circuits, fitted, sources
from qgraph.algorithms.walks.general import SHOTS, WalkRule, checked_order, checked_time
from qgraph.errors import InputError, RefusedError
from qgraph.oracles.neighbours import NeighbourCircuit, NeighbourOracle, UnbuiltNeighbours
from qgraph.settings import Settings, one_of, whole_number
from qgraph.theory import statistics
from qgraph.theory.glued import columns, instances

METHODS = ("continuous", "coined")
MOST_CANDIDATES = 3
_TIMES_A_ROUND, _RANDOM_ROUNDS = 4, 8
# Steps are a time^(1 + 1 / order) + b, for the (a, b) of each order. That keeps over 80% of the
# model's peak on random instances, and the exit's probability above one half up to height 8.
_STEPS = {1: (0.4, 4.0), 2: (0.33, 1.6), 4: (0.33, 0.8)}
_TALLEST_ADVISED, _MOST_SHOTS = 3, 10**7
_NO_RATES = dict.fromkeys(("success_rate", "blind_rate", "beats_blind_rate"))
_NO_REACH = "a fault can lead to the other copy's exit, and no look-up would tell"


class GluedTrees(Problem):
    """Find the exit of two glued binary trees from the entrance, through a black box of neighbours.

    The continuous walk is from Childs, Cleve, Deotto, Farhi, Gutmann and Spielman, "Exponential
    algorithmic speedup by quantum walk". The coined walk is from Li, Li and Luo, "Recovering the
    original simplicity: succinct and deterministic quantum algorithm for the welded tree problem".

    Args:
        graph: a graph whose vertices are bit strings, or an oracle circuit.
            Without one, an instance of the ``height`` is drawn from the ``seed``.
        entrance: the entrance's name, with a graph or a circuit.
        name_bits: for a drawn instance, a number, "fewest" or "paper" (twice the height).
        method: ``continuous`` or ``coined``. By default, whichever is cheaper on the target.
        order: of the product formula: 1, 2 or 4.
        time: how long to walk, or "random" for Theorem 5. By default, until the first peak.
        steps: of the product formula or the coined walk.
        symmetric: whether both ends of an edge give it the same label. If not, Theorem 2 is used.
        reach: ask instead whether this exit can be reached. For a drawn instance, "same" or
            "other" says in which of two copies it lies.
        compare: also count the look-ups of a classical explorer, which has no part in the answer.
    """

    kind = "glued-trees"
    oracle: NeighbourOracle

    def __init__(
        self,
        graph: Any = None,
        entrance: str | None = None,
        *,
        height: int | None = None,
        seed: int = 0,
        name_bits: int | str | None = None,
        method: str | None = None,
        order: int | None = None,
        time: float | str | None = None,
        steps: int | None = None,
        symmetric: bool = True,
        reach: str | None = None,
        compare: bool = False,
    ) -> None:
        height = None if height is None else whole_number("height", height, 1, sources.TALLEST)
        seed = whole_number("seed", seed, 0)
        if graph is None and entrance is None and height is not None:
            made = sources.generated(height, name_bits, symmetric, reach, seed)
        elif graph is not None and entrance is not None and name_bits is None:
            made = sources.given(graph, height, entrance, symmetric, reach, seed)
        else:
            raise InputError(
                "Give either a height (and perhaps name bits), or a graph and its entrance."
            )
        self.seed = seed if graph is None else None
        self.oracle, self.height = made.oracle, made.height
        self.entrance, self.reach, self.compare = made.entrance, made.reach, bool(compare)
        self.order = None if order is None else checked_order(order)
        self.time = (
            time if time in (None, "random") else checked_time("time (unless 'random')", time)
        )
        self.steps = None if steps is None else whole_number("steps", steps, 1)
        self.method = None if method is None else one_of("method", method, METHODS)
        if self.order or self.time or not self.oracle.symmetric:
            if self.method == "coined":
                raise InputError(
                    "The coined walk takes no order or time, and needs symmetric labels."
                )
            self.method = "continuous"
        elif self.steps:
            self.method = self.method or "continuous"

    def arguments(self) -> Json:
        names = ("entrance", "height", "method", "order", "time", "steps", "reach", "compare")
        return {name: getattr(self, name) for name in names}

    def facts(self) -> Json:
        return {"height": self.height, "name_bits": self.oracle.bits}

    def preview(self, settings: Settings) -> Round | None:
        return self._round(settings, self._missing_label(), 0)

    def solve(self, settings: Settings) -> Algorithm[Answer]:
        if isinstance(self.oracle, UnbuiltNeighbours):
            raise RefusedError(
                f"qgraph builds glued trees up to the height {sources.TALLEST_BUILT}. Beyond that, "
                "`qgraph report` counts the gates around the oracle."
            )
        missing, names, checked = self._missing_label(), Counter[int](), set[int]()
        if self.reach is not None and isinstance(self.oracle, NeighbourCircuit):
            sources.check_exit(self.reach, self._degree(int(self.reach, 2)))
        for index in range(_RANDOM_ROUNDS if self.time == "random" else 1):
            outcome: Outcome = yield self._round(settings, missing, index)
            if self.reach is not None and WalkRule.read(outcome.rule).noisy:
                return Answer(inconclusive=f"Under noise, {_NO_REACH}.")
            for counts in outcome.counts:
                for state, count in counts.items():
                    names[state % 2**self.oracle.bits] += count
            for name in self._candidates(names, outcome, settings):
                if name not in checked and len(checked) < MOST_CANDIDATES:
                    checked.add(name)
                    if self._degree(name) == 2:
                        return self._found(name, names, settings)
        reason = (
            f"None of the {len(checked)} most frequent names is the exit."
            if checked
            else "No name stands out from the noise."
        )
        return Answer(inconclusive=reason, details=_NO_RATES)

    def _degree(self, name: int) -> int:
        return sum(self.oracle.neighbour(label, name) is not None for label in range(3))

    def _found(self, name: int, names: Counter[int], settings: Settings) -> Answer:
        text = self.oracle.text
        details: Json = {"counts": {text(k): n for k, n in names.most_common()}}
        notes = []
        if self.compare:
            spent = instances.explore(
                self.oracle.uncounted, int(self.entrance, 2), settings.seed or 0
            )
            details["classical_explorer_queries"] = spent
            notes.append(
                f"For comparison, a classical depth-first explorer took {spent:,} queries."
            )
        value = text(name) if self.reach is None else text(name) == self.reach
        answer, blind = (
            Answer(value, 0.0, notes=tuple(notes), details=details),
            2.0**-self.oracle.bits,
        )
        return with_rates(answer, names[name], names.total(), blind, settings.error)

    def _candidates(self, names: Counter[int], outcome: Outcome, settings: Settings) -> list[int]:
        """Return the most frequent names, of those that uniform noise would not explain."""
        bits, clean = self.oracle.bits, WalkRule.read(outcome.rule).clean_from
        faultless = clean and not any(state >> clean for c in outcome.counts for state in c)
        faultless = faultless and self.reach is None  # no look-up tells one copy from the other
        ranked = sorted(
            names.keys() - {int(self.entrance, 2), 2**bits - 1}, key=lambda k: (-names[k], k)
        )
        chance = 2.0 ** -min(bits, 60)
        return [
            name
            for name in ranked[: 1 if self.time == "random" else MOST_CANDIDATES]
            if faultless
            or statistics.rate_interval(names[name], names.total(), settings.error * chance)[0]
            > chance
        ]

    def _missing_label(self) -> int:
        """Return the label that the entrance lacks. A user's circuit is asked, and so tried out."""
        oracle, entrance = self.oracle, int(self.entrance, 2)
        if not isinstance(oracle, NeighbourCircuit):
            return sources.MISSING_LABEL
        found = [oracle.neighbour(label, entrance) for label in range(3)]
        if found.count(None) != 1:
            raise InputError(f"The oracle gives the entrance {3 - found.count(None)} edges, not 2.")
        for label, name in enumerate(found):
            if oracle.symmetric and name is not None and oracle.neighbour(label, name) != entrance:
                raise InputError("The oracle's labels are not symmetric: add --no-symmetric.")
        return found.index(None)

    def _round(self, settings: Settings, missing: int, index: int) -> Round:
        oracle, start = self.oracle, int(self.entrance, 2)
        unbuilt = isinstance(oracle, UnbuiltNeighbours)

        def plan(machine: Machine) -> Batch:
            summary: Json = {"method": self.method or self._cheaper_method(machine)}
            if summary["method"] == "coined":
                summary["steps"] = self.steps or columns.coined_peak(self.height)[0]
                walks = [circuits.coined(oracle, start, missing, summary["steps"])]
            elif self._is_fitted(machine):
                factors = fitted.factors(self.height, missing)
                walks = [circuits.hopping("fitted_walk", oracle, start, [(factors, 1)], True)]
                summary |= {"times": "fitted", "hops": len(factors)}
            else:
                times, order = self._times(settings, index), self.order or 2
                steps = [self._steps(time, machine) for time in times]
                inline = circuits.inlines(oracle, machine)
                walks = [
                    circuits.continuous(oracle, start, columns.HOPPING * time, order, count, inline)
                    for time, count in zip(times, steps, strict=True)
                ]
                summary |= {"order": order, "time": max(times), "steps": max(steps)}
            ancillas = walks[0].ancillas
            shots = settings.shots or rounded_up(SHOTS, machine.shot_multiple)
            return Batch(
                tuple(walks),
                (shots,) * len(walks),
                WalkRule(clean_from=ancillas and walks[0].width - ancillas, noisy=machine.noisy),
                summary,
                lambda each: _NO_REACH if self.reach else _objection(each, oracle.bits),
                lambda fits: self._advice(settings, machine, fits),
                notes=("The oracle's own cost is left out: only its calls are counted.",) * unbuilt,
                unrunnable="The graph was not built." if unbuilt else None,
                needs=lambda each: _needed_shots(each, oracle.bits),
                flexible=settings.shots is None,
            )

        return Round("walk", plan)

    def _is_fitted(self, machine: Machine) -> bool:
        free = self.height in fitted.HOPS and not (self.order or self.time or self.steps)
        return free and machine.noisy and circuits.inlines(self.oracle, machine)

    def _advice(self, settings: Settings, machine: Machine, fits: Fits) -> str:
        for height in range(min(self.height, _TALLEST_ADVISED), 0, -1):
            drawn = GluedTrees(height=height, seed=settings.seed or 0)
            if fits(
                drawn._round(Settings(seed=settings.seed), sources.MISSING_LABEL, 0).plan(machine)
            ):
                return f"`glued-trees --height {height}`, with no other option, would fit."
        return "Not even the height 1 would fit: choose another device."

    def _times(self, settings: Settings, index: int) -> list[float]:
        if not isinstance(self.time, str):
            return [self.time or columns.first_peak(self.height)[0]]
        random = np.random.default_rng([settings.seed or 0, index])  # Theorem 5, at epsilon = 1/2
        return [
            round(float(t), 4) for t in random.uniform(0, (self.height + 1) ** 4, _TIMES_A_ROUND)
        ]

    def _steps(self, time: float, machine: Machine) -> int:
        """Under noise, take about the fewest steps that reach the exit half of the time."""
        order = self.order or 2
        slope, extra = _STEPS[order]
        extra *= 0.3 if machine.noisy else 1
        return self.steps or math.ceil(slope * time ** (1 + 1 / order) + extra)

    def _cheaper_method(self, machine: Machine) -> str:
        """Inlining makes the continuous walk cheapest; else the fewest queries an exit win."""
        (time, peak), (steps, chance) = (
            columns.first_peak(self.height),
            columns.coined_peak(self.height),
        )
        if circuits.inlines(self.oracle, machine) or chance < 0.85 * peak:
            return "continuous"
        return (
            "coined" if 4 * steps / chance < 8 * self._steps(time, machine) / peak else "continuous"
        )

    def picture(self, answer: Any) -> ColumnsOfTrees:
        return ColumnsOfTrees(self.oracle, self.entrance, self.height, self.time == "random")

    def sentence(self, value: Any) -> str:
        if self.reach is None:
            return f"The exit is {value}."
        return f"The exit {self.reach} can{'' if value else 'not'} be reached from {self.entrance}."


def _fidelity(forecasts: Sequence[Forecast]) -> float:
    return math.exp(max(forecast.log_fidelity for forecast in forecasts))


def _needed_shots(forecasts: Sequence[Forecast], bits: int) -> float:
    """Return twice the shots n at which n f / 2 = 8 + 8 sqrt(n / 2^bits), for the fidelity f."""
    fidelity, spread = max(_fidelity(forecasts), 1e-100), 8 * 2.0 ** (-bits / 2)
    return float(2 * ((spread + math.sqrt(spread**2 + 16 * fidelity)) / fidelity) ** 2)


def _objection(forecasts: Sequence[Forecast], bits: int) -> str | None:
    if _needed_shots(forecasts, bits) <= _MOST_SHOTS:
        return None
    return (
        f"at an estimated fidelity of {_fidelity(forecasts):.2g}, the exit would not stand out "
        "from the noise"
    )

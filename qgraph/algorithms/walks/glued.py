"""The glued trees problem: where is the exit?

See Childs et al., "Exponential algorithmic speedup by quantum walk" (arXiv:quant-ph/0209131).
"""

from __future__ import annotations

from collections import Counter
from functools import cache, partial
from typing import Any

from qgraph.algorithms.walks import sources
from qgraph.algorithms.walks.decoder_specs import WalkSpec, names_seen
from qgraph.algorithms.walks.options import checked_order, checked_time
from qgraph.algorithms.walks.planning import (
    MOST_CANDIDATES,
    NO_REACH,
    RANDOM_ROUNDS,
    FewShotPlanner,
    NoisyPlanner,
    Planner,
    SingleShotPlanner,
    variants,
)
from qgraph.errors import InputError, RefusedError
from qgraph.oracles.neighbours import NeighbourCircuit, NeighbourOracle, UnbuiltNeighbours
from qgraph.protocol.pictures import ColumnsOfTrees, NamesSeen
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Algorithm, Answer, History, Json, Machine, Outcome
from qgraph.protocol.stepwise import Stepwise
from qgraph.protocol.strategies import Strategy
from qgraph.protocol.success_rates import RATES, with_rates
from qgraph.protocol.variants import Variants
from qgraph.rivals import glued_trees
from qgraph.rivals.comparison import Comparison
from qgraph.settings import Settings, one_of, whole_number
from qgraph.theory import statistics
from qgraph.words import counted

METHODS = ("continuous", "coined")
_TRYING_OUT = 8  # look-ups that a user's circuit gets before the walk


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
        compare: also count the look-ups of the classical rival, which has no part in the answer.
        computed: take a keyed instance of the ``height``, whose black box is a circuit and no
            table. Its labels are never symmetric.

    Examples:
        >>> qgraph.run(qgraph.GluedTrees(height=2), seed=1).status
        'decided'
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
        computed: bool = False,
    ) -> None:
        height = None if height is None else whole_number("height", height, 1, sources.TALLEST)
        seed = whole_number("seed", seed, 0)
        if graph is None and entrance is None and height is not None:
            made = sources.generated(height, name_bits, symmetric, reach, seed, computed)
        elif graph is not None and entrance is not None and name_bits is None and not computed:
            made = sources.given(graph, height, entrance, symmetric, reach, seed)
        else:
            raise InputError(
                "Give either a height (and perhaps name bits or --computed), or a graph and its "
                "entrance."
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
        if self.method == "coined" and (self.order or self.time or not self.oracle.symmetric):
            raise InputError("The coined walk takes no order or time, and needs symmetric labels.")
        if self.order or self.time or self.steps:
            self.method = self.method or "continuous"

    def arguments(self) -> Json:
        names = ("entrance", "height", "method", "order", "time", "steps", "reach", "compare")
        return {name: getattr(self, name) for name in names}

    def facts(self) -> Json:
        return {"height": self.height, "name_bits": self.oracle.bits}

    def comparison(self, error: float) -> Comparison:
        oracle, reach = self.oracle, self.reach is not None
        return glued_trees.comparison(self.height, oracle.bits, oracle.symmetric, reach, error)

    def overruled(self, settings: Settings) -> str | None:
        own = "steps" if self.steps else "time" if self.time else None
        return super().overruled(settings) or own

    def strategies(self, settings: Settings) -> list[Strategy]:
        sampling = cache(partial(self._planner, settings))  # it may look the entrance up
        asking = _TRYING_OUT if isinstance(self.oracle, NeighbourCircuit) else 3
        look_ups = asking if self._asks(settings) else 0

        @cache
        def check() -> None:
            self.check_built()
            sampling()
            if self.reach is not None and isinstance(self.oracle, NeighbourCircuit):
                sources.check_exit(self.reach, self._degree(int(self.reach, 2)))

        def strategy(kind: type[Planner], mark: str | None = None) -> Strategy:
            def planner() -> Planner:
                return kind(**vars(sampling()))

            def run() -> Algorithm[Answer]:
                check()
                decoded = self._attempted if kind is SingleShotPlanner else self._sampled
                return (yield from decoded(planner(), settings))

            return Strategy(
                run,
                lambda price: look_ups + planner().worst(settings, price),
                lambda: planner().round(settings),
                lambda machine: machine.noisy == kind.noisy,
                mark,
            )

        if settings.min_queries:
            return [strategy(SingleShotPlanner, "attempts"), strategy(FewShotPlanner)]
        return [strategy(NoisyPlanner, "noisy"), strategy(Planner)]

    def variants(self, settings: Settings, machine: Machine) -> Variants:
        return variants(self.height, settings.seed, machine)

    def _planner(self, settings: Settings) -> Planner:
        choices = self.method, self.order, self.time, self.steps, self.reach
        start, missing = int(self.entrance, 2), self.missing_label(settings)
        return Planner(self.oracle, start, self.height, missing, *choices)

    def check_built(self) -> None:
        if isinstance(self.oracle, UnbuiltNeighbours):
            raise RefusedError(
                f"qgraph lists glued trees up to the height {sources.TALLEST_BUILT}. Beyond that, "
                "add --computed; `qgraph report` then counts every gate."
            )

    def _sampled(self, planner: Planner, settings: Settings) -> Algorithm[Answer]:
        names, checked = Counter[int](), set[int]()
        for index in range(RANDOM_ROUNDS if self.time == "random" else 1):
            outcome: Outcome = yield planner.round(settings, index)
            if self.reach is not None and WalkSpec.read(outcome.rule).noisy:
                return Answer(inconclusive=f"Under noise, {NO_REACH}.")
            names += names_seen([outcome], self.oracle.bits)
            for name in self._candidates(names, outcome, settings):
                if name not in checked and len(checked) < MOST_CANDIDATES:
                    checked.add(name)
                    if self._degree(name) == 2:
                        return self._found(name, names, outcome.queries, settings)
        reason = (
            f"None of the {len(checked)} most frequent names is the exit."
            if checked
            else "No name stands out from the noise."
        )
        return Answer(inconclusive=reason, details=dict.fromkeys(RATES))

    def _attempted(self, planner: Planner, settings: Settings) -> Algorithm[Answer]:
        """Check each shot's name, and take another shot only if that is not the exit."""
        outcome = yield planner.round(settings)
        rule, names = WalkSpec.read(outcome.rule), Counter[int]()
        for index in range(rule.attempts):
            outcome = (yield planner.round(settings, index)) if index else outcome
            (counts,), seen = outcome.counts, {int(self.entrance, 2), *names}
            if any(state >> rule.clean_from for state in counts):
                reason = "A shot shows noise, which this plan does not allow for."
                return Answer(inconclusive=reason, details=dict.fromkeys(RATES))
            names += names_seen([outcome], self.oracle.bits)
            for name, _ in names.most_common():
                if name not in seen and self._degree(name) == 2:
                    return self._found(name, names, outcome.queries, settings)
        reason = f"None of {counted(names.total(), 'shot')} ended at the exit."
        return Answer(inconclusive=reason, details=dict.fromkeys(RATES))

    def _degree(self, name: int) -> int:
        return sum(self.oracle.neighbour(label, name) is not None for label in range(3))

    def _found(self, name: int, names: Counter[int], queries: int, settings: Settings) -> Answer:
        text = self.oracle.text
        details: Json = {"counts": {text(k): n for k, n in names.most_common()}}
        notes = []
        if self.compare:
            details["classical_explorer_queries"] = spent = self._explored(settings.seed or 0)
            notes.append(f"For comparison, meeting in the middle took {spent:,} classical queries.")
        value = text(name) if self.reach is None else text(name) == self.reach
        answer = Answer(value, 0.0, notes=tuple(notes), details=details)
        classical = glued_trees.success_within(queries, self.height, self.oracle.symmetric)
        blind = 2.0**-self.oracle.bits
        return with_rates(answer, names[name], names.total(), settings.error, blind, classical)

    def _explored(self, seed: int) -> int:
        """Count the rival's look-ups on this instance. What it finds is thrown away."""
        oracle, entrance = self.oracle, int(self.entrance, 2)
        rival = glued_trees.Explorer(
            oracle.uncounted, entrance, self.height, oracle.symmetric, seed
        )
        if self.reach is None:
            rival.exit()
        else:
            rival.reaches(int(self.reach, 2))
        return rival.look_ups

    def _candidates(self, names: Counter[int], outcome: Outcome, settings: Settings) -> list[int]:
        """Return the most frequent names, of those that uniform noise would not explain."""
        bits, clean = self.oracle.bits, WalkSpec.read(outcome.rule).clean_from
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

    def _asks(self, settings: Settings) -> bool:
        """Say whether look-ups must find the label that the entrance lacks."""
        if isinstance(self.oracle, NeighbourCircuit | UnbuiltNeighbours):
            return isinstance(self.oracle, NeighbourCircuit)
        return settings.min_queries and not self.oracle.symmetric and self.method is None

    def missing_label(self, settings: Settings) -> int:
        """Return the label that the entrance lacks. A user's circuit is asked, and so tried out."""
        oracle, entrance = self.oracle, int(self.entrance, 2)
        if not self._asks(settings):
            return sources.MISSING_LABEL
        found = [oracle.neighbour(label, entrance) for label in range(3)]
        if found.count(None) != 1:
            raise InputError(f"The oracle gives the entrance {3 - found.count(None)} edges, not 2.")
        for label, name in enumerate(found):
            if oracle.symmetric and name is not None and oracle.neighbour(label, name) != entrance:
                raise InputError("The oracle's labels are not symmetric: add --no-symmetric.")
        return found.index(None)

    def stepwise(self, settings: Settings) -> Stepwise:
        self.check_built()
        column = self.picture(None).columns() or (lambda name: 0)
        return self._planner(settings).in_steps(
            settings, lambda n: column(self.oracle.text(n)) or 0
        )

    def picture(self, answer: Any) -> ColumnsOfTrees:
        return ColumnsOfTrees(self.oracle, self.entrance, self.height, self.time == "random")

    def measured(self, answer: Any, details: Json, rounds: History) -> NamesSeen:
        seen = names_seen((outcome for _, outcome in rounds), self.oracle.bits)
        return NamesSeen({self.oracle.text(name): count for name, count in seen.items()})

    def sentence(self, value: Any) -> str:
        if self.reach is None:
            return f"The exit is {value}."
        return f"The exit {self.reach} can{'' if value else 'not'} be reached from {self.entrance}."

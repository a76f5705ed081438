"""Fixed-point search: one shot that cannot overshoot, for the fewest queries."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from qgraph.algorithms.subsets.search import SubsetSearch
from qgraph.ir.builder import Builder
from qgraph.ir.circuit import Loop
from qgraph.protocol.rounds import MIN_QUERIES, Batch
from qgraph.settings import Settings
from qgraph.theory.walks.fixed_point import FixedPointSearch, fixed_point_search

_MOST_UNROLLED, _MOST_COUNTED = 400_000, 10_000
_WIDEST_STATE = 40  # no simulator holds 2^40 amplitudes


class FixedPointPlan(NamedTuple):
    """A search, the problem whose parts it takes, and its sketched steps."""

    search: FixedPointSearch
    problem: SubsetSearch[Any]
    steps: Loop

    @classmethod
    def cheapest(
        cls, problem: SubsetSearch[Any], error: float, walk_size: int | None
    ) -> FixedPointPlan:
        """Choose M so that one shot reaches the error.

        Further shots have the same random signs, and so do not lower the bound.
        """

        def sketched(search: FixedPointSearch) -> Loop:
            parts = problem.parts(Builder(sketch=True), search.walk_size, fixed_point=search)
            return parts.start + parts.fixed_point_steps(search, 0) + parts.finish

        sizes = problem.domain, problem.size, problem.needed
        search = fixed_point_search(
            *sizes, error, lambda each: problem.price(sketched(each)), walk_size
        )
        return cls(search, problem, sketched(search))

    @property
    def too_large(self) -> bool:
        """Whether the circuit cannot be written out."""
        return self.steps.uses.total() > _MOST_UNROLLED

    @property
    def only_worth_a_sketch(self) -> bool:
        """Whether a report would take minutes to count a circuit that nothing can simulate."""
        domain, size = self.problem.domain, self.search.walk_size
        at_least = math.comb(domain, min(size, domain - size, _WIDEST_STATE + 1))
        return self.steps.uses.total() > _MOST_COUNTED and at_least > 2**_WIDEST_STATE

    def batch(self, build: Builder, settings: Settings) -> Batch:
        search, problem = self.search, self.problem
        parts = problem.parts(build, search.walk_size, fixed_point=search)
        shifts, phases = search.settle.queries, search.rounds
        summary = {"walk_size": search.walk_size, "shifts": shifts, "phases": phases}
        return Batch(
            (parts.fixed_point(search, settings.seed or 0),),
            (settings.shots or 1,),
            parts.rule(
                walk_size=search.walk_size,
                t1=shifts,
                t2=phases,
                walking=True,
                first=False,
                blind_chance=0.0,
                clean_from=parts.registers.data_width,
                failure=search.error,
            ),
            summary
            | ({"method": "recursive"} if problem.needed < problem.size else {})
            | MIN_QUERIES,
        )

"""Johnson graph search: the walk's parts, and the choice of M, t1 and t2."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Collection, Iterator
from functools import cached_property
from typing import Any, Generic, TypeVar

from qgraph.algorithms.subsets.decoder_specs import SearchSpec, Solution
from qgraph.algorithms.subsets.parts import Parts
from qgraph.algorithms.subsets.shallow import SmallSearch
from qgraph.errors import InputError, RefusedError
from qgraph.ir.builder import Builder
from qgraph.ir.circuit import Loop, Role
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Json
from qgraph.protocol.stepwise import Stepwise
from qgraph.settings import Settings, one_of, whole_number
from qgraph.theory.walks.fixed_point import FixedPointSearch
from qgraph.theory.walks.johnson import JohnsonModel, Parameters, best_parameters, share_holding

_OPTIMIZED = ("queries", "gates")
LARGEST_SIZE = 12
_MOST_DISTINCT_GATES, _MOST_GATES = 4000, 2_000_000


R = TypeVar("R", bound=SearchSpec)


class SubsetSearch(Problem, Generic[R]):
    """A search for ``size`` out of ``domain`` elements."""

    spec_type: type[R]
    unbuilt = False

    def __init__(
        self,
        domain: int,
        size: int,
        walk_size: int | None,
        optimize: str,
        needed: int | None = None,
    ) -> None:
        self.domain, self.size, self.needed = domain, size, needed or size
        if size > domain:
            raise InputError(f"The size {size} is above the number of elements, {domain}.")
        self.walk_size = (
            None if walk_size is None else whole_number("walk size", walk_size, self.needed, domain)
        )
        self.optimize = one_of("optimize", optimize, _OPTIMIZED)

    @abstractmethod
    def parts(
        self,
        build: Builder,
        walk_size: int,
        *,
        walking: bool = True,
        fixed_point: FixedPointSearch | None = None,
    ) -> Parts:
        """Return the circuit's parts. Unless ``walking``, they amplify nothing.

        They are for the paper's circuit, unless a search ``fixed_point`` is given.
        """

    @property
    @abstractmethod
    def look_ups(self) -> int:
        """How many it takes to confirm a solution."""

    def methods(self) -> list[SubsetSearch[R]]:
        """Return this problem with each method that the user has left open."""
        return [self]

    @abstractmethod
    def solutions(self, outcome: int, rule: R) -> Iterator[Solution]:
        """Yield the solutions that a measured subset holds, by its stored data alone."""

    @property
    @abstractmethod
    def small(self) -> SmallSearch:
        """The problem as a device takes it."""

    @abstractmethod
    def confirmed(self, solution: Solution) -> Any:
        """Look a solution up, and return it as the answer if it is real."""

    def blind_chance(self, walk_size: int) -> float:
        """The least chance that a circuit without a walk shows a solution, if there is any."""
        return JohnsonModel(self.domain, self.size, walk_size, self.needed).marked_share

    def blind_rate(self, solutions: Collection[Solution], rule: R) -> float:
        """Return the chance that a circuit without a walk shows any of these solutions."""
        return share_holding(self.domain, rule.walk_size, [indices for indices, _ in solutions])

    def price(self, steps: Loop) -> float:
        """Count the queries, or guess the gates from the widths of the small ones."""
        if self.optimize == "queries":
            return sum(n for block, n in steps.uses.items() if block.role is Role.ORACLE)
        return sum(
            n * (self.domain if block.role is Role.ORACLE else 4) * len(block.qubits)
            for block, n in steps.uses.items()
        )

    @cached_property
    def parameters(self) -> Parameters:
        def cost(walk_size: int) -> Callable[[int, Any], Any]:
            parts = self.parts(Builder(sketch=True), walk_size)
            fixed, flip, step = map(
                self.price, (parts.start + parts.finish, parts.flip, parts.step)
            )
            return lambda steps, rounds: fixed + rounds * (flip + steps * step)

        return best_parameters(self.domain, self.size, cost, self.walk_size, self.needed)

    @cached_property
    def too_large(self) -> bool:
        plan = self.parameters
        parts = self.parts(Builder(sketch=True), plan.walk_size)
        once = parts.start + parts.flip + parts.step
        most = (parts.flip + parts.step * plan.steps).uses.total()
        return (
            once.uses.total() > _MOST_DISTINCT_GATES * (1 + 20 * (parts.spread > 1))
            or most > _MOST_GATES
        )

    def refusal(self, too_large: bool) -> str | None:
        if self.unbuilt:
            return "There are no values, so this can only be reported."
        if too_large:
            return "The circuit is too large to write out, so it can only be reported."
        return None

    def written_out(self) -> Parts:
        """Return the parts of the paper's circuit, for those who look at one of them alone."""
        if reason := self.refusal(self.too_large):
            raise RefusedError(f"{reason} Use `qgraph report`.")
        if self.needed < self.size:
            raise InputError("Only the method simple comes in single steps. Leave the method out.")
        return self.parts(Builder(sketch=False), self.parameters.walk_size)

    def element(self, number: int) -> Any:
        """Return one of the ``domain`` as the caller knows it."""
        return number

    def stepwise(self, settings: Settings) -> Stepwise:
        return self.written_out().in_steps(self.parameters, self.element)

    def facts(self) -> Json:
        return {"success_probability": self.parameters.success}

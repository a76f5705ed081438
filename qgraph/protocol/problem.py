"""The base of all problems."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, ClassVar

from qgraph.errors import RefusedError
from qgraph.oracles.base import Json as Json
from qgraph.oracles.base import Oracle
from qgraph.protocol.pictures import Picture
from qgraph.protocol.rounds import Algorithm, Answer, History, Machine, Pricing, Round
from qgraph.protocol.stepwise import Stepwise
from qgraph.protocol.strategies import Strategy, chosen, followed, offered
from qgraph.protocol.variants import Variants
from qgraph.rivals.comparison import Comparison
from qgraph.settings import Settings

DEFINED: dict[str, type[Problem]] = {}


class Problem(ABC):
    """A question about an input that is behind ``oracle``. ``kind`` is its command-line name.

    It is the base of the problem classes. Its methods serve qgraph's verbs, and may change.

    If the input was drawn from a ``seed``, a run without its own takes that one, so that the seed
    which a result states repeats both.

    Examples:
        >>> issubclass(qgraph.Connectivity, qgraph.Problem), qgraph.Connectivity.kind
        (True, 'connect')
    """

    kind: ClassVar[str]
    oracle: Oracle
    seed: int | None = None

    def __init_subclass__(cls) -> None:
        """A run folder can hold any problem whose class has been defined."""
        super().__init_subclass__()
        if "kind" in vars(cls):
            DEFINED[cls.kind] = cls

    @abstractmethod
    def arguments(self) -> Json:
        """Return the keyword arguments that rebuild this problem around its oracle."""

    @classmethod
    def restore(cls, oracle: Oracle, arguments: Json) -> Problem:
        """Rebuild a problem from its oracle and its :meth:`arguments`."""
        build: Callable[..., Problem] = cls
        return build(oracle, **arguments)

    def facts(self) -> Json:
        """Return figures about the problem itself, for reports."""
        return {}

    def planned_facts(self, settings: Settings) -> Json:
        """Return :meth:`facts`, where they depend on the plan."""
        return self.facts()

    def echo(self) -> Json:
        """Return what a result repeats of the input, so that a user sees how it was understood."""
        return {}

    def own_value(self, answer: Any) -> Any:
        """Return an answer with the caller's own vertices in place of their names."""
        return answer

    def listing(self, answer: Any) -> list[str]:
        """Return the items of an answer that its sentence only sums up, as people read them."""
        return []

    def picture(self, answer: Any) -> Picture | None:
        """Say what to draw of an answer, which may be ``None``."""
        return None

    def pictured(self, answer: Any, details: Json) -> Picture | None:
        """Do as :meth:`picture` does, where a result's further keys are drawn too."""
        return self.picture(answer)

    def measured(self, answer: Any, details: Json, rounds: History) -> Picture | None:
        """Say what to draw of a run's counts. Without this, each circuit's hit rate is drawn."""
        return None

    def stepwise(self, settings: Settings) -> Stepwise:
        """Return the walk in single steps."""
        raise RefusedError(f"The problem {self.kind} has no walk of its own.")

    @abstractmethod
    def comparison(self, error: float) -> Comparison:
        """Say what a classical algorithm needs. It depends on sizes and promises alone."""

    def variants(self, settings: Settings, machine: Machine) -> Variants:
        """List easier problems, to advise one if the machine cannot take this."""
        return ()

    def quicker(self) -> str | None:
        """Name an option with which a long simulation of this would be far smaller."""
        return None

    def overruled(self, settings: Settings) -> str | None:
        """Name a choice of the user's under which a run may err more often than was asked."""
        return "shots" if settings.shots else None

    @abstractmethod
    def strategies(self, settings: Settings) -> Sequence[Strategy]:
        """List the ways to answer under these settings. Listing them looks nothing up."""

    def solve(self, settings: Settings) -> Algorithm[Answer]:
        return followed(self.strategies(settings))

    def preview(self, settings: Settings) -> Round | None:
        """Return the round that a report describes."""
        return offered(self.strategies(settings), Strategy.preview)

    def whole_run(self, settings: Settings, price: Pricing) -> int:
        """Bound the queries and look-ups of a run."""
        return chosen(self.strategies(settings), price.machine).worst(price)

    @abstractmethod
    def sentence(self, value: Any) -> str:
        """Say in words what an answer means."""

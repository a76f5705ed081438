"""The options that every problem shares."""

from __future__ import annotations

import math
import numbers
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypedDict

from qgraph.errors import InputError
from qgraph.words import suggestion

READOUTS = ("filter", "moments", "phase-estimation")
ENCODINGS = ("binary", "one-hot")
ESTIMATORS = ("sampling", "amplitude")
NOISE_MODELS = ("calibrated", "realistic")
OBJECTIVES = ("time", "queries")
SMALLEST_ERROR = 1e-12


class Options(TypedDict, total=False):
    """The keyword arguments that the verbs share. ``None`` leaves the choice to the planner.

    Attributes:
        shots: shots per circuit.
        seed: fixes sampling and every random choice of an algorithm.
        error: the wanted probability of a wrong answer.
        readout: how a span program's walk is read, "filter", "moments" or "phase-estimation".
        encoding: how a pair of vertices is stored, "binary" or "one-hot".
        ancillas: how many extra qubits the synthesis of an oracle may use.
        force: run although the device is too noisy.
        time_limit: refuse or stop a simulated run that takes more seconds than this.
        estimator: how the weight of a witness state is estimated, by "sampling" or "amplitude".
        noise: the model behind a simulated device, "calibrated" or "realistic".
        objective: plan for the least "time" on the target, or for the fewest "queries" in all.
        patches: run on this many parts of a device's chip at once.

    Examples:
        >>> options = qgraph.Options(seed=1, error=0.001)
        >>> qgraph.run(qgraph.FormulaEvaluation("a & b", "11"), **options).error_bound <= 0.001
        True
    """

    shots: int | None
    seed: int | None
    error: float
    readout: str | None
    encoding: str | None
    ancillas: int | None
    force: bool
    time_limit: float
    estimator: str | None
    noise: str | None
    objective: str
    patches: int | None


@dataclass(frozen=True)
class Settings:
    """How to solve a problem: :class:`Options`, checked and with their defaults."""

    shots: int | None = None
    seed: int | None = None
    error: float = 0.01
    readout: str | None = None
    encoding: str | None = None
    ancillas: int | None = None
    force: bool = False
    time_limit: float = 3600.0
    estimator: str | None = None
    noise: str | None = None
    objective: str = "time"
    patches: int | None = None

    def __post_init__(self) -> None:
        ranges = {"shots": (1, 10**9), "seed": (0, math.inf), "ancillas": (0, math.inf)}
        ranges["patches"] = 1, 1000
        for name, (least, most) in ranges.items():
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, whole_number(name, value, least, most))
        object.__setattr__(self, "error", positive_number("error", self.error))
        object.__setattr__(self, "time_limit", positive_number("time limit", self.time_limit))
        for name, choices in (
            ("readout", READOUTS),
            ("encoding", ENCODINGS),
            ("estimator", ESTIMATORS),
            ("noise", NOISE_MODELS),
        ):
            if (value := getattr(self, name)) is not None:
                one_of(name, value, choices)
        one_of("objective", self.objective, OBJECTIVES)

    @property
    def min_queries(self) -> bool:
        """Whether the plan is to take the fewest queries."""
        return self.objective == "queries"

    def as_asked(self) -> Settings:
        """Check the error that a user asks for. Its shares may be smaller."""
        if not SMALLEST_ERROR <= self.error < 0.5:
            raise InputError(
                f"error is the chance of a wrong answer, and must be at least {SMALLEST_ERROR} "
                f"and below 0.5, not {self.error}."
            )
        return self

    def sharing_error(self, parts: float) -> Settings:
        """Return the settings for one of several tests, whose errors add up."""
        return replace(self, error=self.error / parts)


def whole_number(name: str, value: object, least: float, most: float = math.inf) -> int:
    """Return ``value`` as an integer within the limits, or raise :class:`InputError`."""
    is_whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if not is_whole or not least <= (number := int(str(value))) <= most:
        limits = f"of at least {least}" if math.isinf(most) else f"from {least} to {most:,}"
        raise InputError(f"{name} must be a whole number {limits}, not {value!r}.")
    return number


def positive_number(name: str, value: object) -> float:
    """Return ``value`` as a finite float above zero, or raise :class:`InputError`."""
    is_real = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not is_real or not 0 < (number := float(value)) < math.inf:  # type: ignore[arg-type]
        raise InputError(f"{name} must be a finite number above 0, not {value!r}.")
    return number


def relative_precision(value: object) -> float:
    if not 1e-6 <= (precision := positive_number("precision", value)) < 1:
        raise InputError(f"precision is a relative error, at least 1e-06 and below 1, not {value}.")
    return precision


def one_of(name: str, value: object, choices: Sequence[str]) -> str:
    """Return ``value`` if it is among the choices, or raise :class:`InputError`."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(
            f"{name} must be one of {', '.join(choices)}, not {value!r}."
            + suggestion(str(value), choices)
        )
    return value

"""Maximum-margin filters: phases and weights with the widest gap over a set of instances.

An instance is given by the means of T_2k(x) on its spectrum, for k = 0 to ``MOST_QUERIES``.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from qgraph.theory.arrays import Floats
from qgraph.theory.signal.filters import sequence_response

MOST_QUERIES = 8
_NODES = np.cos(np.pi * (np.arange(MOST_QUERIES + 1) + 0.5) / (2 * MOST_QUERIES + 2))
_TO_CHEBYSHEV = np.linalg.inv(np.cos(2 * np.outer(np.arccos(_NODES), range(MOST_QUERIES + 1))))


def even_moments_of(step: Callable[[Any], Any], starts: NDArray[Any]) -> Floats:
    """Return a row of moments for each start state, if ``step`` applies x to all of them.

    T_2k is 2 T_k^2 - 1, so k steps of Chebyshev's recurrence give its mean.
    """
    before, current, moments = step(starts), starts, [np.ones(len(starts))]
    for _ in range(MOST_QUERIES):
        before, current = current, 2 * step(current) - before
        moments.append(2 * (np.abs(current) ** 2).sum(axis=1) - 1)
    return np.array(moments).T


def chebyshev_coefficients(readout: str, values: Floats) -> Floats:
    """Expand a readout's mean, given its phases or weights, in the T_2k."""
    if readout == "filter":
        return np.asarray(_TO_CHEBYSHEV @ sequence_response(values.tolist(), _NODES))
    padding = np.zeros(MOST_QUERIES - len(values))
    return np.asarray(np.array([values.sum(), *values, *padding]) / 2)


@dataclass
class AllowedMoments:
    """The moments of all allowed inputs, and the few that have been the worst so far."""

    yes: Floats
    no: Floats

    def __post_init__(self) -> None:
        self.hard_yes, self.hard_no = self.yes[:: len(self.yes) // 8 + 1], self.no[:1]

    def settle(
        self, readout: str, improve: Callable[[Floats], Floats], values: Floats
    ) -> tuple[Floats, float, float]:
        """Fit to the hard inputs, and add the worst of all inputs, until none is worse."""
        while True:
            values = np.round(improve(values), 6)
            coefficients = chebyshev_coefficients(readout, values)
            on_yes, on_no = self.yes @ coefficients, self.no @ coefficients
            known = (self.hard_no @ coefficients).min() - (self.hard_yes @ coefficients).max()
            if on_no.min() - on_yes.max() > known - 1e-3:
                return values, float(on_yes.max()), float(on_no.min())
            self.hard_yes = np.vstack([self.hard_yes, self.yes[on_yes.argmax()]])
            self.hard_no = np.vstack([self.hard_no, self.no[on_no.argmin()]])

    def best_weights(self, previous: Floats) -> Floats:
        """Solve the linear program for weights whose absolute values add up to 1."""
        size = len(previous)
        yes, no = self.hard_yes[:, 1 : size + 1], self.hard_no[:, 1 : size + 1]
        rows = [
            *([*row, *-row, -1, 0] for row in yes),
            *([*-row, *row, 0, 1] for row in no),
            [1] * (2 * size) + [0, 0],
        ]
        solution = scipy.optimize.linprog(
            [0] * (2 * size) + [1, -1],
            A_ub=rows,
            b_ub=[0] * (len(rows) - 1) + [1],
            bounds=[(0, 1)] * (2 * size) + [(None, None)] * 2,
        ).x
        return np.asarray(solution[:size] - solution[size : 2 * size])

    def best_phases(self, previous: Floats) -> Floats:
        """Improve the phases locally."""

        def slack(point: Floats) -> Floats:
            coefficients = chebyshev_coefficients("filter", point[2:])
            return np.concatenate(
                [point[0] - self.hard_yes @ coefficients, self.hard_no @ coefficients - point[1]]
            )

        found = scipy.optimize.minimize(
            lambda point: point[0] - point[1],
            np.concatenate([[1, 0], previous]),
            jac=lambda point: np.concatenate([[1, -1], np.zeros(len(previous))]),
            constraints={"type": "ineq", "fun": slack},
            method="SLSQP",
            options={"maxiter": 60, "ftol": 1e-5},
        )
        return np.asarray(found.x[2:] % (2 * np.pi))

    def fits(
        self, queries: int, spreads: Sequence[float], random: np.random.Generator
    ) -> Iterator[tuple[str, tuple[float, ...], float, float]]:
        """Yield (readout, values, low, high): the moments, and a filter from each random start."""
        attempts = [("moments", self.best_weights, np.zeros(queries))] + [
            ("filter", self.best_phases, random.normal(np.pi, spread, queries - 1))
            for spread in spreads
        ]
        for readout, improve, start in attempts:
            values, low, high = self.settle(readout, improve, start)
            rounded = math.ceil(low * 1e6) / 1e6, math.floor(high * 1e6) / 1e6
            yield readout, tuple(values.tolist()), *rounded

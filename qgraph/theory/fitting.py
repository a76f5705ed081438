"""Readouts fitted to *every* graph that a promise allows, for graphs of up to 8 vertices.

Witness bounds are loose at small sizes, where each step saved decides whether a device can run the
circuit. So the walk is evaluated on all graphs, up to relabelling, and phases or weights are chosen
for the widest gap between the worst yes-instance and the worst no-instance. Nothing here sees a
user's input. ``python -m qgraph.theory.fitting`` rewrites ``fitted.csv`` in about two minutes.
"""

from __future__ import annotations

import csv
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog, minimize

from qgraph.theory.connectivity import vertex_weights
from qgraph.theory.filters import sequence_response
from qgraph.theory.fitted import LARGEST_FITTED, TABLE, FittedReadout
from qgraph.theory.spectrum import Floats

MOST_QUERIES = 8
SHARES = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8)
_NODES = np.cos(np.pi * (np.arange(MOST_QUERIES + 1) + 0.5) / (2 * MOST_QUERIES + 2))
_TO_CHEBYSHEV = np.linalg.inv(np.cos(2 * np.outer(np.arccos(_NODES), range(MOST_QUERIES + 1))))


def all_graphs(vertices: int) -> NDArray[np.bool_]:
    """Return every graph without the edge {s, t}, up to relabelling; s and t come last."""
    inner = vertices - 2
    cores = [nx.to_numpy_array(core) for core in nx.graph_atlas_g() if len(core) == inner]
    subsets = (np.arange(2**inner)[:, None] >> np.arange(inner)) & 1
    first, second = np.triu_indices(2**inner)
    graphs = np.zeros((len(cores), len(first), vertices, vertices), dtype=bool)
    graphs[:, :, :inner, :inner] = np.array(cores)[:, None]
    graphs[:, :, -2, :inner] = subsets[first]
    graphs[:, :, -1, :inner] = subsets[second]
    graphs |= graphs.swapaxes(2, 3)
    return graphs.reshape(-1, vertices, vertices)


def distances(graphs: NDArray[np.bool_]) -> Floats:
    """Return the distance from s to t in each graph."""
    reached = graphs[:, -2].copy()
    found = np.full(len(graphs), np.inf)
    for length in range(2, graphs.shape[1]):
        reached |= (graphs & reached[:, None]).any(axis=2)
        found[reached[:, -1] & np.isinf(found)] = length
    return found


def even_moments(graphs: NDArray[np.bool_], terminal_share: float) -> Floats:
    """Return the mean of T_2k(x) for each graph and k = 0 to ``MOST_QUERIES``.

    On the row space a query acts as 1 - 2 L, with L the Laplacian normalised by the weights.
    """
    weights = vertex_weights(graphs.shape[1], terminal_share)
    walk = graphs * (2 * np.sqrt(np.outer(weights, weights)))
    diagonal = np.arange(len(weights))
    walk[:, diagonal, diagonal] = 1 - 2 * (graphs @ weights)
    current = np.zeros(graphs.shape[:2])
    current[:, -2:] = 0.5**0.5, -(0.5**0.5)
    before = np.einsum("guv,gv->gu", walk, current)
    moments = [np.ones(len(graphs))]
    for _ in range(MOST_QUERIES):
        before, current = current, 2 * np.einsum("guv,gv->gu", walk, current) - before
        moments.append(2 * (current**2).sum(axis=1) - 1)
    return np.array(moments).T


def chebyshev_coefficients(readout: str, values: Floats) -> Floats:
    """Expand a readout's mean, given its phases or weights, in the T_2k of :func:`even_moments`."""
    if readout == "filter":
        return np.asarray(_TO_CHEBYSHEV @ sequence_response(values.tolist(), _NODES))
    padding = np.zeros(MOST_QUERIES - len(values))
    return np.asarray(np.array([values.sum(), *values, *padding]) / 2)


@dataclass
class _Instances:
    """The moments of all allowed graphs, and the few that have been the worst so far."""

    yes: Floats
    no: Floats

    def __post_init__(self) -> None:
        self.hard_yes, self.hard_no = self.yes[:: len(self.yes) // 8 + 1], self.no[:1]

    def settle(
        self, readout: str, improve: Callable[[Floats], Floats], values: Floats
    ) -> tuple[Floats, float, float]:
        """Fit to the hard graphs, and add the worst of all graphs, until none is worse."""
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
        solution = linprog(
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

        found = minimize(
            lambda point: point[0] - point[1],
            np.concatenate([[1, 0], previous]),
            jac=lambda point: np.concatenate([[1, -1], np.zeros(len(previous))]),
            constraints={"type": "ineq", "fun": slack},
            method="SLSQP",
            options={"maxiter": 60, "ftol": 1e-5},
        )
        return np.asarray(found.x[2:] % (2 * np.pi))


def _fits(vertices: int) -> Iterator[FittedReadout]:
    graphs = all_graphs(vertices)
    lengths = distances(graphs)
    random = np.random.default_rng(vertices)
    for share in SHARES:
        moments = even_moments(graphs, share)
        for length in range(2, vertices):
            instances = _Instances(moments[lengths <= length], moments[np.isinf(lengths)])
            for queries in range(1, MOST_QUERIES + 1):
                attempts = [("moments", instances.best_weights, np.zeros(queries))] + [
                    ("filter", instances.best_phases, random.normal(np.pi, spread, queries - 1))
                    for spread in (0.3, 0.6, 1.0, 1.0, 2.0)
                ]
                for readout, improve, start in attempts:
                    values, low, high = instances.settle(readout, improve, start)
                    low, high = math.ceil(low * 1e6) / 1e6, math.floor(high * 1e6) / 1e6
                    yield FittedReadout(
                        vertices, length, readout, queries, share, low, high, tuple(values.tolist())
                    )


def fit_table() -> Iterator[FittedReadout]:
    """Yield the best fit for each size, promise and readout, wherever one more query helps."""
    for vertices in range(3, LARGEST_FITTED + 1):
        widest: dict[tuple[int, str], float] = {}
        for fit in sorted(
            _fits(vertices), key=lambda f: (f.max_length, f.readout, f.queries, f.low - f.high)
        ):
            if fit.high - fit.low > widest.get((fit.max_length, fit.readout), 0.0) + 0.02:
                widest[fit.max_length, fit.readout] = fit.high - fit.low
                yield fit


if __name__ == "__main__":
    table = [fit.to_row() for fit in fit_table()]
    with TABLE.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(table[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(table)

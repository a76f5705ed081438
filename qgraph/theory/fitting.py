"""Readouts fitted to *every* graph that a promise allows, for graphs of up to 8 vertices.

Witness bounds are loose at small sizes, where each step saved decides whether a device can run the
circuit. So the walk is evaluated on all graphs, up to relabelling, and phases or weights are chosen
for the widest gap between the worst yes-instance and the worst no-instance. Nothing here sees a
user's input. ``python -m qgraph.theory.fitting`` rewrites ``fitted.csv`` in about two minutes.
"""

from __future__ import annotations

import csv
from collections.abc import Iterator

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from qgraph.theory.arrays import Floats
from qgraph.theory.connectivity import vertex_weights
from qgraph.theory.fitted import LARGEST_FITTED, TABLE, FittedReadout
from qgraph.theory.margins import MOST_QUERIES, Instances

_SPREADS = (0.3, 0.6, 1.0, 1.0, 2.0)
SHARES = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8)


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


def _fits(vertices: int) -> Iterator[FittedReadout]:
    graphs = all_graphs(vertices)
    lengths = distances(graphs)
    random = np.random.default_rng(vertices)
    for share in SHARES:
        moments = even_moments(graphs, share)
        for length in range(2, vertices):
            instances = Instances(moments[lengths <= length], moments[np.isinf(lengths)])
            for queries in range(1, MOST_QUERIES + 1):
                for readout, values, low, high in instances.fits(queries, _SPREADS, random):
                    yield FittedReadout(
                        vertices, length, readout, queries, share, low, high, values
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

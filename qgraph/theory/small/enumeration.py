"""Every graph of a small size, and the moments of its walk, for fitting readouts."""

from __future__ import annotations

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from qgraph.theory.arrays import Floats
from qgraph.theory.signal.margins import even_moments_of
from qgraph.theory.span.connectivity import vertex_weights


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
    starts = np.zeros(graphs.shape[:2])
    starts[:, -2:] = 0.5**0.5, -(0.5**0.5)
    return even_moments_of(lambda states: np.einsum("guv,gv->gu", walk, states), starts)

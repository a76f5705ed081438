"""Weighted flows on seeded random networks, against NetworkX and the Laplacian."""

from __future__ import annotations

import random
from typing import Any

import networkx as nx
import numpy as np

import qgraph
from benchmarks.measuring import print_table

NETWORKS, SAMPLES = 200, 20_000


def network(seed: int) -> Any:
    """Return a tree with further edges, on 4 to 24 vertices. Its weights span 1 to 100."""
    draw = random.Random(seed)
    size = draw.randint(4, 24)
    graph = nx.random_labeled_tree(size, seed=seed)
    graph.add_edges_from(nx.gnm_random_graph(size, draw.randint(0, size), seed=seed).edges)
    weights = [1, 100, *(100 ** draw.random() for _ in range(len(graph.edges) - 2))]
    draw.shuffle(weights)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    return graph


def miss(seed: int, objective: Any) -> float:
    graph = network(seed)
    problem = qgraph.Resistance(graph, 0, 1, weight="weight")
    true = nx.resistance_distance(graph, 0, 1, weight="weight", invert_weight=False)
    return float(abs((qgraph.run(problem, seed=seed, objective=objective).answer or 0) / true - 1))


def distance(seed: int, objective: Any) -> float:
    """Return the total variation between the samples and flow^2 / conductance."""
    graph = network(seed)
    inverse = np.linalg.pinv(nx.laplacian_matrix(graph, sorted(graph)).toarray(), hermitian=True)
    volts = inverse[0] - inverse[1]
    problem = qgraph.EdgeSampling(graph, 0, 1, SAMPLES, weight="weight")
    answer = qgraph.run(problem, seed=seed, objective=objective).answer
    seen = {frozenset((int(u), int(v))): count / SAMPLES for u, v, count in answer}
    gaps = (
        seen.get(frozenset((u, v)), 0) - w * (volts[u] - volts[v]) ** 2 / (volts[0] - volts[1])
        for u, v, w in graph.edges(data="weight")
    )
    return float(sum(map(abs, gaps)) / 2)


def row(objective: str, networks: int) -> list[object]:
    misses = [miss(seed, objective) for seed in range(networks)]
    worst = max(distance(seed, objective) for seed in range(networks // 10))
    return [f"`{objective}`", networks, sum(m <= 0.05 for m in misses), max(misses), worst]


if __name__ == "__main__":
    print_table(
        ["Objective", "Networks", "Within 5%", "Largest relative error", "Largest distance"],
        (row(*case) for case in (("time", NETWORKS), ("queries", NETWORKS // 2))),
    )

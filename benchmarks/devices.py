"""Connectivity under simulated device noise: how many instances are decided, and how well."""

from __future__ import annotations

import itertools
import operator
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

import qgraph
from benchmarks.measuring import print_table
from qgraph.settings import Options

Case = tuple[Any, Callable[[Any], bool]]
"""A problem, and a test of its answer."""

OUTCOMES = ("Right", "Wrong", "Inconclusive", "Refused")
CASES = [
    *((device, 4, 3) for device in ("fake_kingston", "fake_miami", "fake_fez")),
    *((device, 8, 3) for device in ("fake_kingston", "fake_boston", "fake_miami")),
    ("fake_boston", 8, 7),
    ("fake_boston", 9, 3),
    ("fake_boston", 10, 3),
    ("fake_boston", 12, 2),
]


def instances(vertices: int, length: int, count: int) -> Iterator[nx.Graph]:
    """Yield every graph on 4 vertices; or a longest path, two cliques and seeded random graphs."""
    pairs = list(itertools.combinations(range(vertices), 2))
    if vertices == 4:
        for kept in itertools.product((False, True), repeat=6):
            yield nx.compose(nx.empty_graph(4), nx.Graph(list(itertools.compress(pairs, kept))))
        return
    yield nx.compose(nx.empty_graph(vertices), nx.path_graph([0, *range(2, length + 1), 1]))
    yield nx.compose(
        nx.empty_graph(vertices), nx.Graph([(u, v) for u, v in pairs if (u + v) % 2 == 0])
    )
    randoms = (
        nx.gnp_random_graph(vertices, (0.2, 0.45)[seed % 2], seed) for seed in itertools.count()
    )
    allowed = (
        graph
        for graph in randoms
        if not nx.has_path(graph, 0, 1) or 1 < nx.shortest_path_length(graph, 0, 1) <= length
    )
    yield from itertools.islice(allowed, count - 2)


def hard_graph(vertices: int, length: int, seed: int) -> nx.Graph:
    """Return, for even seeds, a longest allowed path from 0 to 1 with dead ends; else no path.

    A no-instance has two random connected halves. Two cliques would do for the walk, but their
    oracle has no two-qubit gate.
    """
    random = np.random.default_rng([vertices, seed])
    others = random.permutation(range(2, vertices)).tolist()
    if seed % 2 == 0:
        graph = nx.path_graph([0, *others[: length - 1], 1])
        for vertex in others[length - 1 :]:
            graph.add_edge(vertex, int(random.choice(list(graph))))
    else:
        graph = nx.Graph()
        for half in ([0, *others[::2]], [1, *others[1::2]]):
            nx.add_path(graph, random.permutation(half).tolist())
            graph.add_edges_from(
                p for p in itertools.combinations(half, 2) if random.random() < 0.3
            )
    return nx.compose(nx.empty_graph(vertices), graph)


def tallied(cases: Iterable[Case], device: str) -> tuple[int, int, list[int]]:
    """Run each case that fits. Return the most gates and shots, and a count of each outcome."""
    tally, gates, shots = Counter[str](), 0, 0
    for seed, (problem, is_right) in enumerate(cases):
        costs = qgraph.report(problem, device).targets[0]
        gates, shots = max(gates, costs.two_qubit_gates), max(shots, costs.shots)
        if not costs.feasible:
            tally["Refused"] += 1
        elif (result := qgraph.run(problem, device, seed=seed)).status != "decided":
            tally["Inconclusive"] += 1
        else:
            tally[
                "Right" if result.answer is not None and is_right(result.answer) else "Wrong"
            ] += 1
    return gates, shots, [tally[name] for name in OUTCOMES]


def row(device: str, vertices: int, length: int) -> list[object]:
    cases = (
        (qgraph.Connectivity(graph, 0, 1, length), partial(operator.eq, nx.has_path(graph, 0, 1)))
        for graph in instances(vertices, length, 12 if vertices < 9 else 4)
    )
    gates, shots, outcomes = tallied(cases, device)
    return [device, vertices, length, gates, shots, *outcomes]


def forced(device: str, encoding: str) -> list[object]:
    """Run 50 instances on 6 vertices, half of them connected, on a device that is too noisy."""
    tally = Counter[str]()
    graphs = list(instances(6, 5, 150))
    for connected in (True, False):
        alike = [graph for graph in graphs if nx.has_path(graph, 0, 1) == connected][:25]
        for seed, graph in enumerate(alike):
            problem = qgraph.Connectivity(graph, 0, 1)
            options: Options = {"encoding": encoding}
            tally["too deep"] += not qgraph.report(problem, device, **options).targets[0].feasible
            options.update({"seed": seed, "force": True})
            answer = qgraph.run(problem, device, **options).answer
            tally[
                "inconclusive" if answer is None else "right" if answer == connected else "wrong"
            ] += 1
    return [device, encoding, *(tally[k] for k in ("too deep", "right", "wrong", "inconclusive"))]


if __name__ == "__main__":
    asked = [(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))] if sys.argv[1:] else CASES
    print_table(
        ["Device", "Vertices", "Longest path", "Most CZ", "Shots", *OUTCOMES],
        itertools.starmap(row, asked),
    )
    if not sys.argv[1:]:
        print_table(
            ["Device", "Encoding", "Too deep", "Right", "Wrong", "Inconclusive"],
            (forced(device, "binary") for device in ("fake_fez", "fake_brisbane")),
        )

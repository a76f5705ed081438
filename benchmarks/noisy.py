"""Flows, paths and formulas under realistic noise, up to the sizes that are refused."""

from __future__ import annotations

import itertools
import random
from collections.abc import Callable

import networkx as nx

import qgraph
from benchmarks.devices import OUTCOMES, REALISTIC, Case, tallied
from benchmarks.measuring import print_table
from qgraph.runs.profiles import Profile

SEEDS = range(8)


def edges(vertices: int, seed: int) -> Case:
    """On a tree, the flow is on the one path. An answer that misses an edge of it is wrong."""
    tree = _tree(vertices, seed)
    path = set(map(frozenset, itertools.pairwise(map(str, nx.shortest_path(tree, 0, 1)))))
    return qgraph.EdgeSampling(tree, 0, 1), lambda got: {frozenset(e[:2]) for e in got} == path


def path(vertices: int, seed: int) -> Case:
    tree = _tree(vertices, seed)
    expected = list(map(str, nx.shortest_path(tree, 0, 1)))
    return qgraph.PathFinding(tree, 0, 1), lambda got: got == expected


def _tree(vertices: int, seed: int) -> nx.Graph:
    """The first is the longest path; none joins s and t directly."""
    trees = (nx.random_labeled_tree(vertices, seed=100 * seed + k) for k in itertools.count())
    longest = nx.path_graph([0, *range(2, vertices), 1])
    return next(tree for tree in trees if not tree.has_edge(0, 1)) if seed else longest


def majority(leaves: int, seed: int) -> Case:
    """Every gate is decided two to one, which is the hardest case."""
    rng, bits, depth = random.Random(seed), [seed % 2], 0
    while len(bits) < leaves:
        bits, depth = [b for bit in bits for b in rng.sample([bit, bit, 1 - bit], 3)], depth + 1
    problem = qgraph.FormulaEvaluation(f"balanced(maj, {depth})", "".join(map(str, bits)))
    return problem, lambda got: got == bool(seed % 2)


def row(case: tuple[Callable[[int, int], Case], int], device: str) -> list[object]:
    make, size = case
    gates, _, outcomes = tallied(
        (make(size, seed) for seed in SEEDS), Profile(device, noise=REALISTIC)
    )
    return [make.__name__, size, device, gates, *outcomes]


if __name__ == "__main__":
    cases = [*itertools.product((edges, path), (4, 5, 6)), *((majority, n) for n in (3, 9, 27))]
    print_table(
        ["Problem", "Size", "Device", "Most CZ", *OUTCOMES],
        itertools.starmap(row, itertools.product(cases, ("fake_kingston", "fake_boston"))),
    )

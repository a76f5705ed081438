"""The oracle of glued trees: from a height and a seed, from a graph, or from a circuit."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import networkx as nx
from qiskit import QuantumCircuit
from qiskit.circuit import Gate

from qgraph.errors import InputError
from qgraph.oracles.keyed_trees import KeyedNeighbours
from qgraph.oracles.neighbours import (
    NeighbourCircuit,
    NeighbourOracle,
    NeighbourTable,
    UnbuiltNeighbours,
)
from qgraph.settings import one_of, whole_number
from qgraph.theory.glued import instances
from qgraph.theory.glued.keyed import KeyedTrees
from qgraph.theory.graphs import edge_labels
from qgraph.theory.graphs.graph import Graph
from qgraph.words import suggestion

TALLEST_BUILT, TALLEST, WIDEST_NAME = 11, 500, 1000
MISSING_LABEL = 2
"""The label that the entrance lacks, wherever qgraph labels the edges symmetrically itself."""


@dataclass(frozen=True)
class Trees:
    oracle: NeighbourOracle
    height: int
    entrance: str
    reach: str | None


def generated(
    height: int,
    name_bits: int | str | None,
    symmetric: bool,
    reach: str | None,
    seed: int,
    computed: bool = False,
) -> Trees:
    """Draw an instance. With ``reach``, it has a second copy, and the name of one of the exits."""
    copies = 1 if reach is None else 2
    fewest = height + 1 + copies
    named = {"fewest": fewest, "paper": max(fewest, 2 * height)}
    given = "fewest" if name_bits is None else name_bits
    given = int(given) if isinstance(given, str) and given.isdecimal() else given
    what = f"At height {height}, name bits (unless 'fewest' or 'paper')"
    bits = named.get(str(given)) or whole_number(what, given, fewest, WIDEST_NAME)
    other = (
        reach is not None and one_of("With a height, reach", reach, ("same", "other")) == "other"
    )
    if computed:
        keyed = KeyedNeighbours(trees := KeyedTrees(height, bits, seed, copies))
        entrance, sought = (keyed.text(trees.root(tree)) for tree in (0, 1 + 2 * other))
        return Trees(keyed, height, entrance, reach and sought)
    if height > TALLEST_BUILT:
        unknown = reach and "1".zfill(bits)  # any name will do, since nothing can run
        return Trees(UnbuiltNeighbours(bits, 3, symmetric), height, "0" * bits, unknown)
    graph, ends = instances.random_glued_trees(height, bits, seed, copies)
    oracle = _labelled(graph, ends[0], bits, symmetric, seed)
    return Trees(oracle, height, oracle.text(ends[0]), reach and oracle.text(ends[1 + 2 * other]))


def given(
    graph: Any, height: int | None, entrance: str, symmetric: bool, reach: str | None, seed: int
) -> Trees:
    """Take a listed graph, which is validated, or an oracle, which is trusted."""
    start, bits = instances.as_name(entrance), len(entrance)
    if reach is not None and instances.as_name(reach, bits) == start:
        raise InputError("The vertex to reach is the entrance itself. Name an exit.")
    if isinstance(graph, QuantumCircuit | Gate):
        graph = NeighbourCircuit(graph, bits, symmetric)
    if isinstance(graph, NeighbourOracle):
        if height is None:
            raise InputError("With an oracle circuit, give the trees' height too.")
        return Trees(graph, height, entrance, reach)
    listed = Graph.of(graph)
    names = [instances.as_name(name, bits) for name in listed.vertices]
    for name in filter(None, (entrance, reach)):
        if name not in listed.positions:
            raise InputError(f"There is no vertex {name!r}.{suggestion(name, listed.vertices)}")
    found = instances.checked_height(listed, entrance, 1 if reach is None else 2)
    if height not in (None, found):
        raise InputError(f"These glued trees have the height {found}, not {height}.")
    numbered = nx.Graph((names[u], names[v]) for u, v in listed.edges)
    if reach is not None:
        check_exit(reach, numbered.degree[int(reach, 2)])
    return Trees(_labelled(numbered, start, bits, symmetric, seed), found, entrance, reach)


def check_exit(name: str, degree: int) -> None:
    """The walk finds exits alone, so it cannot say whether any other vertex is reachable."""
    if degree != 2:
        raise InputError(f"The vertex to reach must be an exit, but {name!r} has degree {degree}.")


def _labelled(graph: Any, entrance: int, bits: int, symmetric: bool, seed: int) -> NeighbourTable:
    if not symmetric:
        return NeighbourTable(edge_labels.arbitrary_labels(graph, seed), bits, False)
    table = sorted(edge_labels.symmetric_labels(graph), key=lambda row: entrance not in row)
    return NeighbourTable(table, bits, True)

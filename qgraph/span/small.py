"""Small programs on noisy devices: written out vector by vector, for the shallow encodings."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from qgraph.oracles.base import GraphOracle, Labelling, Oracle
from qgraph.oracles.bits import InputBits
from qgraph.oracles.listed import ListedGraph
from qgraph.span.program import CompleteGraph, Program, Tree
from qgraph.theory.composition.joins import filled_in
from qgraph.theory.composition.listing import as_node
from qgraph.theory.composition.pairs import CompleteNetwork
from qgraph.theory.graphs.graph import Graph
from qgraph.theory.graphs.numbering import pair_of
from qgraph.theory.span.connectivity import Promise
from qgraph.theory.span.parts import Part, bits_read
from qgraph.theory.span.tree import Node

MOST_WRITTEN, MOST_UNARY = 31, 12  # vectors
_LARGEST_TABULATED = 12  # vertices


@lru_cache(maxsize=64)
def _compact(root: Part, total: bool) -> tuple[Tree, list[int]]:
    """Number the bits that a program reads from 1, and also return what they were."""
    read = bits_read(written := as_node(root))
    node = filled_in(written, {}, lambda k: (read.index(abs(k)) + 1) * (1 if k > 0 else -1))
    assert isinstance(node, Node)
    return Tree(node, inputs=len(read) if total else None), read


def is_tabulated(oracle: Oracle) -> bool:
    small = isinstance(oracle, GraphOracle) and oracle.vertices <= _LARGEST_TABULATED
    return small or isinstance(oracle, InputBits)


def written_out(program: Program[Tree, Any]) -> Program[Tree, InputBits] | None:
    """Return a small program as matrices on bits. A small graph's oracle is synthesised anew."""
    tree, oracle = program.structure, program.oracle
    if tree.root.leaves > MOST_WRITTEN or not is_tabulated(oracle):
        return None
    compact, read = _compact(tree.root, tree.inputs is not None)
    if isinstance(oracle, InputBits):
        bits = (oracle.bits[number - 1] for number in read)
    else:
        bits = (bool(oracle.truth_table[pair_of(oracle.vertices, number)]) for number in read)
    return replace(program, structure=compact, oracle=InputBits(tuple(bits)))


@lru_cache(maxsize=64)
def _flat(tree: Tree) -> Tree | None:
    assert isinstance(tree.root, Node)
    last = max(bits_read(tree.root))
    flat = Node.of(tree.root.flattened(last), (tree.root.positive, tree.root.negative))
    real = np.abs(np.column_stack(flat.reduced).imag).max() < 1e-12
    return replace(tree, root=flat) if real else None


def as_one_matrix(program: Program[Tree, InputBits]) -> Program[Tree, InputBits] | None:
    """Flatten a program that was :func:`written_out`, if it has few vectors, all real."""
    flat = _flat(program.structure) if program.structure.root.leaves <= MOST_UNARY else None
    return None if flat is None else replace(program, structure=flat)


def as_complete_graph(program: Program[Tree, Any]) -> Program[CompleteGraph, GraphOracle] | None:
    """Return st-connectivity in the form that has a qubit for each vertex.

    There a pair stands for the target. So that the input's own may be an edge, the target leads to
    one more vertex, which is always joined to t.
    """
    root, oracle = program.structure.root, program.oracle
    if not (
        isinstance(root, CompleteNetwork)
        and isinstance(root.source, int)
        and isinstance(root.sink, int)
    ):
        return None
    if root.edges or not root.direct or not 2 < root.vertices < _LARGEST_TABULATED:
        return None
    n, edges = root.vertices, np.argwhere(np.triu(oracle.truth_table)).tolist()
    graph = Graph(tuple(map(str, range(n + 1))), (*((u, v) for u, v in edges), (root.sink, n)))
    structure = CompleteGraph(Labelling(n + 1, root.source, n), Promise(n, math.inf))
    return Program(structure, ListedGraph(graph))

"""Decision trees as series-parallel networks: (not x and left) or (x and right).

The weights are those of Cornelissen, Mande and Patro, "Improved quantum query upper bounds based on
classical decision trees". They are the best for a tree whose leaves are all told apart.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from qgraph.errors import InputError
from qgraph.theory.composition.joins import Join
from qgraph.theory.span.notation import as_label
from qgraph.theory.span.parts import Child, leaves

MOST_NODES = 100_000
Preorder = list[str | bool]


def preorder(tree: Any) -> Preorder:
    """List nested (bit, if 0, if 1), each node before its branches. JSON holds any depth so."""
    found: Preorder = []
    waiting: list[tuple[Any, str]] = [(tree, "")]
    while waiting:
        node, way = waiting.pop()
        where = f"The decision tree's node after {way[2:]}" if way else "The decision tree"
        if isinstance(node, tuple | list) and len(node) == 3:
            _literal(node[0], where)
            found.append(node[0])
            recent = way if len(way) < 60 else ", ..." + way[way.index(",", 20) :]
            waiting += [(node[1 + bit], f"{recent}, {node[0]} = {bit}") for bit in (1, 0)]
        elif isinstance(node, int) and node in (0, 1):
            found.append(bool(node))
        else:
            shown = (
                f"has {len(node)} items" if isinstance(node, tuple | list) else f"is {node!r:.30}"
            )
            raise InputError(f"{where} {shown}. Expected (bit, if 0, if 1), True or False.")
        if len(found) > 2 * MOST_NODES + 1:  # with the leaves
            raise InputError(f"A decision tree can have at most {MOST_NODES:,} nodes.")
    return found


def _literal(bit: Any, where: str) -> int:
    if not isinstance(bit, str) or len(label := as_label(bit, where) or ()) != 1:
        raise InputError(f"{where} must ask for one bit, such as 'x1', not {bit!r:.30}.")
    return label[0]


class _Subtree(NamedTuple):
    """A program, the tree's weighted depth, and the largest witness sizes of its leaves."""

    child: Child | bool
    depth: float
    positive: float
    negative: float


def decision_tree(nodes: Sequence[Any]) -> Child | bool:
    """Return the program of a tree in :func:`preorder`."""
    done: list[_Subtree] = []
    for place, node in reversed(list(enumerate(nodes, start=1))):
        if isinstance(node, bool):
            done.append(_Subtree(node, 0, *((0, -math.inf) if node else (-math.inf, 0))))
        elif len(done) < 2:
            raise InputError(f"The decision tree's item {place} lacks a branch.")
        else:
            done.append(_node(_literal(node, f"The tree's item {place}"), done.pop(), done.pop()))
    if len(done) != 1:
        raise InputError(f"The list holds {len(done)} decision trees, not one.")
    return done[0].child


def _node(literal: int, zero: _Subtree, one: _Subtree) -> _Subtree:
    """A positive witness pays for the edges that it follows, a negative one for those beside it."""
    if isinstance(zero.child, bool) and zero.child is one.child:
        return zero
    depth = (zero.depth + one.depth + math.hypot(zero.depth - one.depth, 2)) / 2
    branches, positive, negative = [], -math.inf, -math.inf
    for own, below, other in ((-literal, zero, one), (literal, one, zero)):
        resistance = depth - below.depth  # and the other branch's conductance
        positive = max(positive, resistance + below.positive)
        negative = max(negative, resistance * (other.child is not False) + below.negative)
        if below.child is not False:
            children = [own] if below.child is True else [own, below.child]
            branches.append(Join.of(True, children, [1 / resistance, 1.0][: len(children)]))
    join = Join.of(False, sorted(branches, key=leaves))  # so its rotations join nearby slots
    join = replace(join, positive=positive, negative=negative)
    _ = join.leaves, join.full_size  # cached here, so that no later call recurses deeply
    return _Subtree(join, depth, positive, negative)

"""Small composed programs, written out: as a tree of matrices, and as one matrix."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from qgraph.errors import RefusedError
from qgraph.theory.composition.joins import Family, Join, with_paid
from qgraph.theory.composition.pairs import CompleteNetwork
from qgraph.theory.span.arc_networks import ArcNetwork
from qgraph.theory.span.matrix import MOST_VECTORS, SpanMatrix
from qgraph.theory.span.parts import Child, Part, fold
from qgraph.theory.span.tree import Node, all_matrices

_NEVER = 10**9  # a literal that stands in while a tree is flattened


def members(part: Part) -> Sequence[Child]:
    """Return a part's children, with all copies of a family's."""
    return list(part.members.values()) if isinstance(part, Family) else part.paid


def as_node(root: Part, never: int | None = None) -> Node:
    """Give every part its matrix. Vectors that are never available go, or get this literal."""
    if root.leaves > MOST_VECTORS and not all_matrices(root):
        raise RefusedError(f"This program has {root.leaves:,} vectors, too many to write out.")

    def written(part: Part, paid: list[Child]) -> Child:
        bounds = part.positive, part.negative
        if isinstance(part, Node):
            node = with_paid(part, paid)
        elif isinstance(part, CompleteNetwork):
            children = replace(part, edges=tuple(paid)).children
            kept = {j: each for j, child in enumerate(children) if (each := child or never)}
            node = Node(
                part.target.astype(complex),
                part.columns[:, [*kept]].astype(complex),
                (*kept.values(),),
                *bounds,
                name="pairs",
            )
        elif isinstance(part, ArcNetwork):
            halves = [part.columns(-1, part.conductances), part.columns(1, part.weights)]
            columns = np.hstack([half.toarray() for half in halves[: 1 + bool(never)]]) + 0j
            unit, spare = (
                np.eye(2, len(columns), dtype=complex),
                [never] * part.spare if never else [],
            )
            node = Node(unit[0] - unit[1], columns, (*paid, *spare), *bounds, name="network")
        else:
            assert isinstance(part, Join | Family)
            scales = np.sqrt(part.conductances if isinstance(part, Join) else np.ones(len(paid)))
            columns, name = (np.diag(scales), "and") if part.series else (scales[None], "or")
            node = Node(
                np.ones(len(columns), complex),
                columns.astype(complex),
                tuple(paid),
                *bounds,
                name=name,
            )
        _ = node.leaves, node.full_size  # cached here, so that no later call recurses deeply
        return node

    node = fold(root, lambda literal: literal, written, members)
    assert isinstance(node, Node)
    return node


def as_matrix(root: Part, inputs: int) -> SpanMatrix:
    """Return the one matrix of a program, with the same witness sizes."""
    flat = as_node(replace_bounds(root, math.inf, math.inf), _NEVER).flattened(inputs)
    labels = [None if label == (_NEVER,) else label for label in flat.labels]
    return SpanMatrix._of(flat.target, flat.columns, labels, inputs)


def replace_bounds(child: Child, positive: float, negative: float) -> Part:
    """Return the same program under other bounds."""
    whole = isinstance(child, Join | Family | CompleteNetwork | Node | ArcNetwork)
    part: Any = child if whole else Join.of(True, [child])
    changed: Part = replace(part, positive=positive, negative=negative)
    return changed


def reads_pairs(root: Part) -> bool:
    """Say whether any part reads a graph's pairs without listing their bits."""

    def reads(part: Part, below: list[bool]) -> bool:
        return (
            isinstance(part, Family)
            or (isinstance(part, CompleteNetwork) and not below)
            or any(below)
        )

    return fold(root, lambda _: False, reads)

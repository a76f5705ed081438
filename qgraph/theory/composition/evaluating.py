"""Witness sizes of a composed program, by classical linear algebra on each of its parts.

This serves to study a program and to check its bounds. No answer of a run rests on it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from qgraph.theory.arrays import Floats, Mask
from qgraph.theory.composition.joins import Family, Join
from qgraph.theory.composition.listing import members
from qgraph.theory.composition.pairs import CompleteNetwork
from qgraph.theory.span import witnesses
from qgraph.theory.span.arc_networks import ArcNetwork
from qgraph.theory.span.parts import Child, Part, fold
from qgraph.theory.span.tree import Node

_ZERO = 1e-9


class Witnessed(NamedTuple):
    """For each of some inputs: whether it is accepted, and the size of its optimal witness."""

    accepted: Mask
    sizes: Floats


def witnessed(root: Child, bits: Callable[[int], Mask]) -> Witnessed:
    """``bits(i)`` gives x_i in each of the inputs."""

    def of_literal(literal: int) -> Witnessed:
        values = bits(abs(literal))
        return Witnessed(values == (literal > 0), np.ones(len(values)))

    def of_part(part: Part, below: list[Witnessed]) -> Witnessed:
        if isinstance(part, CompleteNetwork) and not part.edges:
            return _of_pairs(part, bits)
        accepted, sizes = (np.array(each).T for each in zip(*below, strict=True))
        if isinstance(part, Join | Family):
            weights = np.array(part.conductances if isinstance(part, Join) else 1.0)
            return _of_join(part.series, accepted, sizes * np.where(accepted, 1 / weights, weights))
        if isinstance(part, CompleteNetwork):
            return _of_matrix(part.target, part.columns, accepted, sizes)
        if isinstance(part, ArcNetwork):
            solved = np.array([*map(part.witness_size, accepted, sizes)])
            return Witnessed(solved[:, 0] > 0, solved[:, 1])
        assert isinstance(part, Node)
        free = np.array([child == 0 for child in part.children])
        return _of_matrix(*witnesses.without_free(part.target, part.columns, free), accepted, sizes)

    return fold(root, of_literal, of_part, members)


def _of_join(series: bool, accepted: Mask, sizes: Floats) -> Witnessed:
    """Sizes add if every child is needed. Otherwise those that suffice share the witness."""
    suffices = accepted != series
    settled = suffices.any(axis=1)
    shared = 1 / np.where(settled, (suffices / sizes).sum(axis=1), 1)
    return Witnessed(settled != series, np.where(settled, shared, sizes.sum(axis=1)))


def _of_matrix(target: Any, columns: Any, accepted: Mask, sizes: Floats) -> Witnessed:
    cases, which = np.unique(np.where(accepted, sizes, -sizes), axis=0, return_inverse=True)
    aim, vectors, found = target + 0j, columns + 0j, []
    for case in cases:
        accepts = witnesses.in_span(aim, vectors[:, case > 0])
        optimal = witnesses.positive if accepts else witnesses.negative
        found.append((accepts, optimal(aim, vectors, case > 0, np.abs(case))[1]))
    values = np.array(found)[which]
    return Witnessed(values[:, 0] > 0, values[:, 1])


def _of_pairs(part: CompleteNetwork, bits: Callable[[int], Mask]) -> Witnessed:
    """Do all inputs at once, by their Laplacians."""
    n = part.vertices
    first, second = np.triu_indices(n, 1)
    numbers = [child for child in part.children if isinstance(child, int)]
    edges, at = np.array([bits(number) for number in numbers]).T, np.subtract(numbers, 1)
    adjacency = np.zeros((len(edges), n, n))
    adjacency[:, first[at], second[at]] = adjacency[:, second[at], first[at]] = edges
    values, vectors = np.linalg.eigh(np.eye(n) * adjacency.sum(1)[:, None] + part.sign * adjacency)
    null, shares = values < _ZERO, part.target @ vectors
    accepted = ((shares * null) ** 2).sum(axis=1) < _ZERO
    positive = (shares**2 / np.where(null, np.inf, values)).sum(axis=1)
    beyond = vectors * null[:, None]
    costs = beyond.mT @ (n * np.eye(n) + part.sign) @ beyond + np.eye(n) * ~null[:, None]
    inverse = np.linalg.pinv(costs, hermitian=True, rtol=_ZERO)
    conductance = np.einsum("ai,aij,aj->a", shares * null, inverse, shares * null)
    return Witnessed(accepted, np.where(accepted, positive, 1 / np.where(accepted, 1, conductance)))

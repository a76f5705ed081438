"""Givens networks: rotations between neighbours that take a real subspace onto single places."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from qgraph.theory.arrays import Floats
from qgraph.theory.span.bases import canonical_basis

_TRIES, _ZERO = 40, 1e-9

Givens = tuple[int, int, float]
"""Take sin(angle) at a first place and cos(angle) at a second to that second place."""


@dataclass(frozen=True)
class GivensNetwork:
    """With coordinate ``order[i]`` at place i, the ``moves`` take the subspace to ``inside``."""

    order: tuple[int, ...]
    moves: tuple[Givens, ...]
    inside: tuple[int, ...]


def gathering(vector: Floats, end: int) -> Iterator[Givens]:
    """Yield the moves that gather a vector on one place, from both sides."""
    left = np.array(vector, dtype=float)
    rightwards = ((place, place + 1) for place in range(end))
    leftwards = ((place, place - 1) for place in range(len(left) - 1, end, -1))
    for source, target in (*rightwards, *leftwards):
        if abs(left[source]) > _ZERO:
            yield source, target, math.atan2(left[source], left[target])
            left[target] = math.hypot(left[source], left[target])


def _shortest(projector: Floats, random: np.random.Generator) -> tuple[Floats, int] | None:
    """Return a vector in the subspace or orthogonal to it, on few places, and one of its ends."""
    loose = np.flatnonzero(np.abs(np.diag(projector) - 0.5) < 0.5 - _ZERO)
    spans = [(a, b) for a in loose for b in loose if a < b]
    for first, last in sorted(spans, key=lambda span: span[1] - span[0] + random.random()):
        places = loose[(first <= loose) & (loose <= last)]
        values, vectors = np.linalg.eigh(projector[np.ix_(places, places)])
        for pure in (values > 1 - 1e-13, values < 1e-13):
            if pure.any():
                vector = np.zeros(len(projector))
                vector[places] = canonical_basis(vectors[:, pure])[:, 0]
                return vector, int(random.choice([first, last]))
    return None


def _attempt(projector: Floats, random: np.random.Generator) -> GivensNetwork:
    order, moves = random.permutation(len(projector)), list[Givens]()
    projector = projector[np.ix_(order, order)]
    while (found := _shortest(projector, random)) is not None:
        for source, target, angle in gathering(*found):
            turn = np.array(
                [[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]]
            )
            projector[[source, target]] = turn @ projector[[source, target]]
            projector[:, [source, target]] = projector[:, [source, target]] @ turn.T
            moves.append((source, target, angle))
    assert np.allclose(projector, np.diag(np.diag(projector).round()), atol=1e-6)
    inside = np.flatnonzero(np.diag(projector) > 0.5)
    return GivensNetwork(tuple(order.tolist()), tuple(moves), tuple(inside.tolist()))


def network(projector: Floats) -> GivensNetwork:
    """Return the shortest of many random attempts, each with an order of its own."""
    attempts = (_attempt(projector, np.random.default_rng(seed)) for seed in range(_TRIES))
    return min(attempts, key=lambda each: len(each.moves))

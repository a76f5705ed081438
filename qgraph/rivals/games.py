"""Yao's principle: the best success of any classical algorithm with a few look-ups.

Against a known distribution of inputs, no randomised algorithm does better than the best decision
tree. So that tree's success is a proven bound, and the distribution that makes it least is found by
a linear program. If the program ranges over all inputs, the bound is exact.
"""

from __future__ import annotations

import random
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import NDArray

from qgraph.errors import RefusedError
from qgraph.theory.arrays import Floats

Knowledge = tuple[tuple[int, ...], ...]
"""What look-ups have shown: entries, each followed by its bit."""
Moves = dict[Knowledge, list[tuple[Knowledge, Knowledge]]]

_MOST_STATES, _MOST_ENTRIES, _NEGLIGIBLE = 60_000, 5_000_000, 1e-7
_TIE_BREAK = 1e-4
TOO_MANY = "The classical bound is too much work for so many queries at this size. Ask for fewer."


class Orbits(ABC):
    """Inputs with their ``answers``. Each stands for all that a symmetry makes of it."""

    answers: NDArray[np.bool_]

    @abstractmethod
    def look_ups(self, known: Knowledge) -> Iterable[tuple[Knowledge, Knowledge]]:
        """Yield what each further look-up can lead to, with symmetric states made equal."""

    @abstractmethod
    def chances(self, known: Knowledge) -> Floats:
        """Return the share of each orbit that agrees with what is known."""

    @abstractmethod
    def drawn(self, orbit: int, source: random.Random) -> NDArray[np.bool_]:
        """Return a uniformly random input of an orbit."""


@dataclass(frozen=True)
class Hardest:
    """The ``weights`` of a distribution's orbits, and the best tree's ``success`` against it."""

    weights: dict[int, float]
    success: float


def hardest(orbits: Orbits, queries: int, ours: Floats | float = 0.0) -> Hardest:
    """Return the distribution over these orbits that is hardest for so many look-ups.

    Of several that are equally hard, it is the one on which ``ours``, a success by orbit, is least.
    """
    moves, leaves = _states(orbits, queries)
    weights = _solved(orbits, moves, leaves, _TIE_BREAK * ours)
    weights[weights < _NEGLIGIBLE] = 0
    weights /= weights.sum()
    found = {int(at): float(weights[at]) for at in np.flatnonzero(weights)}
    return Hardest(found, _value(orbits, moves, leaves, weights))


def _value(orbits: Orbits, moves: Moves, leaves: dict[Knowledge, Floats], weights: Floats) -> float:
    """Return the best tree's success, by dynamic programming. So no bound rests on the solver."""
    values = {
        known: max(chances @ (weights * (orbits.answers == answer)) for answer in (False, True))
        for known, chances in leaves.items()
    }
    for known in reversed(moves):
        values[known] = max(values[zero] + values[one] for zero, one in moves[known])
    return float(values[()])


def _states(orbits: Orbits, queries: int) -> tuple[Moves, dict[Knowledge, Floats]]:
    """Return the look-ups in each state, level by level, and the chances of the last level."""
    moves: Moves = {}
    level: list[Knowledge] = [()]
    for _ in range(queries):
        further = {known: sorted(set(orbits.look_ups(known))) for known in level}
        if not further[level[0]]:
            break
        moves |= further
        level = sorted({known for pairs in further.values() for pair in pairs for known in pair})
        if len(level) > _MOST_STATES or len(level) * len(orbits.answers) > 10 * _MOST_ENTRIES:
            raise RefusedError(TOO_MANY)
    return moves, {known: orbits.chances(known) for known in level}


def _solved(
    orbits: Orbits, moves: Moves, leaves: dict[Knowledge, Floats], costs: Floats | float
) -> Floats:
    """Minimise the first state's value, where each is worth at least any move or guess in it."""
    place, count = {known: at for at, known in enumerate([*moves, *leaves])}, len(orbits.answers)
    triples = [(known, *pair) for known, pairs in moves.items() for pair in pairs]
    columns = [place[known] for triple in triples for known in triple]
    looking = scipy.sparse.coo_array(
        ([-1.0, 1.0, 1.0] * len(triples), (np.arange(len(columns)) // 3, columns)),
        (len(triples), len(place)),
    )
    chances = scipy.sparse.csr_array(np.array(list(leaves.values())))
    if chances.nnz > _MOST_ENTRIES:
        raise RefusedError(TOO_MANY)
    ending = -scipy.sparse.eye_array(len(leaves), len(place), k=len(moves))
    guesses = [[ending, chances * (orbits.answers == answer)] for answer in (False, True)]
    bounded = scipy.sparse.block_array([[looking, None], *guesses])
    found = scipy.optimize.linprog(
        np.concatenate([np.eye(1, len(place))[0], np.zeros(count) + costs]),
        bounded,
        np.zeros(bounded.shape[0]),
        [[0] * len(place) + [1] * count],
        [1],
    )
    return np.asarray(found.x[len(place) :])


class TruthTable(Orbits):
    """Every input of a function of a few bits, each an orbit of its own."""

    def __init__(self, inputs: NDArray[np.bool_], answers: NDArray[np.bool_]) -> None:
        self.inputs, self.answers = inputs, answers

    def look_ups(self, known: Knowledge) -> Iterable[tuple[Knowledge, Knowledge]]:
        for entry in sorted({*range(self.inputs.shape[1])} - {entry for entry, _ in known}):
            zero, one = (tuple(sorted([*known, (entry, bit)])) for bit in (0, 1))
            yield zero, one

    def chances(self, known: Knowledge) -> Floats:
        entries, bits = np.array(known).T
        return np.asarray((self.inputs[:, entries] == bits).all(axis=1), dtype=float)

    def drawn(self, orbit: int, source: random.Random) -> NDArray[np.bool_]:
        return np.asarray(self.inputs[orbit])

"""Networks of CZ gates, shortened by changes of basis.

A network applies (-1)^q(x) for a quadratic form q over GF(2). Wrapping it in CX(c, t) adds row t of
the form's matrix to row c, at the price of two gates. A CZ on that same pair is free, because it
merges with the CX into one two-qubit gate.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from qiskit import QuantumCircuit

from qgraph.theory.arrays import Mask

_LARGEST_REDUCED = 300


@dataclass(frozen=True)
class CXStep:
    """Optionally a CZ on two wires, then optionally a CX from the first to the second."""

    control: int
    target: int
    cz: bool
    cx: bool


def network(form: Mask, linear: Mask, moves: Iterable[CXStep]) -> QuantumCircuit:
    """Build a form's circuit: the moves, a CZ or Z for what is left, and the CX undone."""
    form, linear, circuit, wrapped = form.copy(), linear.copy(), QuantumCircuit(len(form)), []
    for move in moves:
        if move.cz:
            circuit.cz(move.control, move.target)
            _toggle(form, move.control, move.target)
        if move.cx:
            circuit.cx(move.control, move.target)
            linear[move.control] ^= linear[move.target] ^ form[move.control, move.target]
            _add_row(form, move.control, move.target)
            wrapped.append(move)
    for first, second in np.argwhere(np.triu(form)).tolist():
        circuit.cz(first, second)
    for wire in np.flatnonzero(linear).tolist():
        circuit.z(wire)
    for move in reversed(wrapped):
        circuit.cx(move.control, move.target)
    return circuit


def greedy_moves(form: Mask) -> list[CXStep]:
    """Return moves that shorten a network with no coupling limits."""
    best: tuple[int, list[CXStep]] = (int(form.sum()) // 2, [])
    random = np.random.default_rng(0)
    for _ in range(0 if len(form) > _LARGEST_REDUCED else 1 + 20_000 // (len(form) ** 2 + 500)):
        left, moves = form.copy(), []
        while True:
            rows = left.astype(np.float32)
            gains = 2 * (rows @ rows + rows) - rows.sum(axis=0) - 2
            np.fill_diagonal(gains, 0)
            if gains.max() <= 0:
                break
            chosen = np.where(gains > 0, gains + 1.5 * random.random(gains.shape), 0).argmax()
            control, target = divmod(int(chosen), len(form))
            moves.append(CXStep(control, target, cz=bool(left[control, target]), cx=True))
            left[control, target] = left[target, control] = False
            _add_row(left, control, target)
        best = min(best, (2 * len(moves) + int(left.sum()) // 2, moves), key=lambda b: b[0])
    return best[1]


def awkwardness(distances: NDArray[np.int64]) -> NDArray[np.float32]:
    """Guess what each entry of a form costs, from the distance between its wires."""
    return (np.where(distances > 1, 1.3 * distances, distances) / 2).astype(np.float32)


def coupled_moves(
    forms: Mask, couplings: Sequence[tuple[int, int]], guesses: NDArray[np.float32], beam: int
) -> tuple[int, list[CXStep]] | None:
    """Search for moves on coupled wires that clear any one of the forms.

    Returns that form's index and the moves, or ``None`` if the search loses its way. States are
    kept by the gates spent, and the ``beam`` most promising at each count are expanded.
    """
    size = forms.shape[1]
    moves = [CXStep(a, b, cz=True, cx=False) for a, b in couplings] + [
        CXStep(*pair, cz=cz, cx=True)
        for a, b in couplings
        for pair in ((a, b), (b, a))
        for cz in (False, True)
    ]
    fingerprint = np.random.default_rng(0).random(size * size)
    # By gates spent: batches of forms, each with its move and its parents' indices in `kept`.
    waiting: dict[int, list[tuple[Mask, int]]] = {0: [(forms, -1)]}
    kept: list[tuple[NDArray[np.int64], NDArray[np.int64]]] = []
    expanded: set[float] = set()  # without this the search can circle in a local minimum
    for spent in range(2 * size * size):
        batches = waiting.pop(spent)
        states = np.concatenate([batch for batch, _ in batches])
        flat = states.reshape(len(states), -1)
        scores = flat @ guesses.ravel()
        best = np.argsort(scores, kind="stable")[: 8 * beam]
        marks = (flat[best] @ fingerprint).round(9)
        distinct = np.sort(np.unique(marks, return_index=True)[1])
        new = [index for index in distinct if marks[index] not in expanded][:beam] or [0]
        expanded.update(marks[new])
        best = best[new]
        last_moves = np.concatenate([np.full(len(batch), move) for batch, move in batches])
        parents = np.concatenate([np.arange(len(batch)) for batch, _ in batches])
        kept.append((last_moves[best], parents[best]))
        if scores[best[0]] == 0:
            path, index = [], 0
            while spent:
                move, index = moves[kept[spent][0][index]], kept[spent][1][index]
                path.append(move)
                spent -= 1 + move.cx
            return int(kept[0][1][index]), path[::-1]
        for number, move in enumerate(moves):
            children = states[best]
            if move.cz:
                _toggle(children, move.control, move.target)
            if move.cx:
                _add_row(children, move.control, move.target)
            waiting.setdefault(spent + 1 + move.cx, []).append((children, number))
    return None


def _toggle(forms: Mask, first: int, second: int) -> None:
    forms[..., first, second] ^= True
    forms[..., second, first] ^= True


def _add_row(forms: Mask, control: int, target: int) -> None:
    forms[..., control, :] ^= forms[..., target, :]
    forms[..., control, control] = False
    forms[..., :, control] = forms[..., control, :]

"""The adjacency oracle on one qubit per vertex: a CZ for each edge.

Exactly two qubits are set, which leaves much freedom. A Z on one qubit switches all pairs at that
vertex between edge and non-edge, and complementing the whole graph is a global sign. The walk
treats all vertices but s and t alike, so their order on the line is free as well.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from functools import cached_property
from typing import Literal

import numpy as np
import scipy
from numpy.typing import NDArray
from qiskit import QuantumCircuit

from qgraph.oracles.base import OracleGate
from qgraph.oracles.synthesis import quadratic
from qgraph.oracles.synthesis.method import Method
from qgraph.theory.arrays import Mask

Lattice = Literal["line", "square", "complete"]
LARGEST_SEARCHED = 12
_BEAM = 150


def couplings(vertices: int, lattice: Lattice) -> list[tuple[int, int]]:
    """Return the pairs of qubits taken to be neighbours; on a square lattice the line is folded."""
    if lattice == "complete":
        return list(itertools.combinations(range(vertices), 2))
    rungs = [(q, vertices - 1 - q - vertices % 2) for q in range(vertices // 2 - 1)]
    return [*itertools.pairwise(range(vertices)), *(rungs if lattice == "square" else ())]


class OneHotAdjacencyGate(OracleGate):
    """Negate the state of each edge, where qubit i stands for the vertex ``order[i]``.

    The last two vertices keep their places, and with ``keep_order`` all do. The :meth:`methods` are
    right on states with two qubits set.
    """

    def __init__(self, adjacency: Mask, lattice: Lattice, keep_order: bool = False) -> None:
        super().__init__("adjacency_oracle", len(adjacency), "O_G")
        self.adjacency, self.lattice, self.keep_order = adjacency, lattice, keep_order

    @property
    def order(self) -> list[int]:
        return self._searched[0]

    def build(self) -> QuantumCircuit:
        form = self.adjacency[np.ix_(self.order, self.order)]
        return quadratic.network(form, np.zeros(len(form), dtype=bool), [])

    def methods(self, ancillas: int) -> Iterator[Method]:
        if (circuit := self._searched[1]) is None:
            yield Method("cz-per-edge", self.adjacency.sum() / 2, self.build)
        else:
            yield Method("switched-cz-network", circuit.count_ops().get("cz", 0), lambda: circuit)

    def exact_methods(self, ancillas: int) -> Iterator[Method]:
        return iter(())

    @cached_property
    def _searched(self) -> tuple[list[int], QuantumCircuit | None]:
        size = len(self.adjacency)
        if size > LARGEST_SEARCHED:
            return list(range(size)), None
        neighbours = couplings(size, self.lattice)
        links = np.zeros((size, size))
        links[tuple(np.array(neighbours).T)] = 1
        guesses = quadratic.awkwardness(
            scipy.sparse.csgraph.shortest_path(links, directed=False).astype(np.int64)
        )
        orders, switched, complemented = _promising_forms(
            self.adjacency, guesses, 0 if self.keep_order else size - 2
        )
        forms = _forms(self.adjacency, orders, switched, complemented)
        found = quadratic.coupled_moves(forms, neighbours, guesses, _BEAM)
        index, moves = found or (0, [])
        circuit = quadratic.network(forms[index], switched[index], moves)
        circuit.global_phase += math.pi * complemented[index]
        return orders[index].tolist(), circuit


def one_hot_gate(
    table: Mask, source: int, sink: int, lattice: Lattice, *, keep_order: bool = False
) -> OneHotAdjacencyGate:
    """Return the oracle of this truth table, with the two terminals on the last qubits."""
    order = [v for v in range(len(table)) if v not in (source, sink)] + [source, sink]
    return OneHotAdjacencyGate(table[np.ix_(order, order)], lattice, keep_order)


def _forms(adjacency: Mask, orders: NDArray[np.int64], switched: Mask, complemented: Mask) -> Mask:
    """Return the reordered, switched and complemented graphs; leading axes are batches."""
    forms = adjacency[orders[..., :, None], orders[..., None, :]]
    forms = forms ^ switched[..., :, None] ^ switched[..., None, :] ^ complemented[..., None, None]
    return np.asarray(forms & ~np.eye(len(adjacency), dtype=bool))


def _promising_forms(
    adjacency: Mask, guesses: NDArray[np.float32], movable: int
) -> tuple[NDArray[np.int64], Mask, Mask]:
    """Descend from random starts, exchanging two vertices or switching one at each step."""
    size, random, starts = len(adjacency), np.random.default_rng(0), 2 * _BEAM
    exchanges = np.tile(np.arange(size), (1 + size + math.comb(movable, 2), 1))
    for row, pair in enumerate(itertools.combinations(range(movable), 2), start=1 + size):
        exchanges[row, list(pair)] = pair[::-1]
    switches = np.eye(len(exchanges), size, k=-1, dtype=bool)

    orders = np.tile(np.arange(size), (starts, 1))
    orders[:, :movable] = random.permuted(orders[:, :movable], axis=1)
    switched = (random.random((starts, size)) < 0.5) & (np.arange(starts) % 4 > 1)[:, None]
    complemented = np.arange(starts) % 2 == 1
    moving = np.arange(starts)
    while len(moving):
        near_orders = orders[moving][:, exchanges]
        near_switched = switched[moving][:, exchanges] ^ switches
        forms = _forms(adjacency, near_orders, near_switched, complemented[moving, None])
        choices = (forms.reshape(*forms.shape[:2], -1) @ guesses.ravel()).round(3).argmin(axis=1)
        rows = np.arange(len(moving))
        orders[moving], switched[moving] = near_orders[rows, choices], near_switched[rows, choices]
        moving = moving[choices > 0]
    return orders, switched, complemented

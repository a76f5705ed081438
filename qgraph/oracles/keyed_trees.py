"""The black box of keyed glued trees, as a reversible circuit of O(h log h) gates."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, cached_property, partial

from qiskit import QuantumCircuit

from qgraph.gates.base import conjugated
from qgraph.gates.reversible import arithmetic, cipher
from qgraph.gates.reversible.logic import Fixed, flip, flip_if_all, matching, registers_of
from qgraph.oracles.base import Json, OracleGate, StoredOracle
from qgraph.oracles.neighbours import NeighbourOracle, labelled_query
from qgraph.theory.glued.keyed import EXCHANGES, KeyedTrees

_NOTE = "These trees are only as hidden as their keyed permutation is strong, which is not proven."


class KeyedNeighbours(NeighbourOracle, StoredOracle):
    stored_as = "keyed-trees"
    notes = (_NOTE,)

    def __init__(self, trees: KeyedTrees) -> None:
        super().__init__(trees.bits, 3, symmetric=False)
        self.trees = trees

    def to_json(self) -> Json:
        return {key: getattr(self.trees, key) for key in ("height", "bits", "seed", "copies")}

    @classmethod
    def from_json(cls, data: Json, circuit: QuantumCircuit | None) -> KeyedNeighbours:
        return cls(KeyedTrees(data["height"], data["bits"], data["seed"], data["copies"]))

    @property
    def size(self) -> float:
        return 2.0 ** (self.trees.height + 2)

    def distances(self, entrance: int) -> Callable[[str], int | None]:
        return cache(lambda name: self.trees.column(int(name, 2)))

    def uncounted(self, label: int, name: int) -> int | None:
        return self.trees.neighbour(label, name)

    def gate(self, label: int | None = None) -> OracleGate:
        return labelled_query(self._circuit, label)

    @cached_property
    def _circuit(self) -> QuantumCircuit:
        """Find the position, move, name the result, copy that out, and undo the rest."""
        trees, bits = self.trees, self.bits
        label, name, result, moved, flags = registers_of([2, bits, bits, bits, 5])
        compute = QuantumCircuit(flags.stop)
        locate = Fixed("locate", "Locate", partial(_locate, trees), bits + 2)
        compute.append(locate, [*name, *label])
        move = Fixed("move", "Move", partial(_move, trees), 2 + 2 * bits + len(flags))
        compute.append(move, [*label, *name, *moved, *flags])
        compute.append(cipher.permutation(trees.locating).inverse(), moved)
        flip(compute, moved, trees.offset)
        circuit = compute.copy_empty_like()
        with conjugated(circuit, compute):
            circuit.cx(moved, result)
        return circuit


def _locate(trees: KeyedTrees, circuit: QuantumCircuit) -> None:
    """On a name and a label: turn them into a position and a direction."""
    low, high = trees.bits, trees.bits + 1

    def exchange(circuit: QuantumCircuit, number: int) -> None:
        pair, control = EXCHANGES[number % 3], trees.watched(number)
        if pair == (1, 2):
            circuit.cswap(control, low, high)
            return
        same, changed = (high, low) if pair == (0, 1) else (low, high)
        with matching(circuit, [same], 0):
            circuit.ccx(control, same, changed)

    flip(circuit, range(trees.bits), trees.offset)
    cipher.append_rounds(trees.locating, None, exchange, circuit)


def _move(trees: KeyedTrees, circuit: QuantumCircuit) -> None:
    """On a direction, a position, zeros and five flags: write the neighbour's position, or 0."""
    height, used = trees.height, trees.position_bits
    (down, second), here, there, flags = registers_of([2, trees.bits, trees.bits, 5])
    inner, vertex, up, child, weld = flags
    heap, leaf, side, spare = here[: height + 1], here[height], here[height + 1], here[used:]

    def set_if(flag: int, ones: list[int], zeros: list[int]) -> None:
        with matching(circuit, zeros, 0):
            flip_if_all(circuit, [*ones, *zeros], flag)

    circuit.cx(second, down)
    circuit.x([inner, vertex])
    set_if(inner, [], [*heap[1:]])  # neither a root nor 0
    set_if(vertex, [], [inner, heap[0]])
    set_if(up, [inner], [down, second, *spare])
    set_if(child, [vertex, down], [leaf, *spare])
    set_if(weld, [leaf, down], [*spare])

    tree, trees_there = here[height + 1 : used], there[height + 1 : used]
    arithmetic.xor_if(circuit, up, heap[1:], there[:height])
    arithmetic.xor_if(circuit, child, [second, *heap[:-1]], there[: height + 1])
    for flag in (up, child):
        arithmetic.xor_if(circuit, flag, tree, trees_there)

    place = cipher.permutation(trees.welding, tweaked=True)
    circuit.append(place, [*heap[:-1], side])
    circuit.cx(side, heap[:-1])  # subtracting is adding, between two complements
    arithmetic.increment_if(circuit, second, heap[:-1])
    circuit.cx(side, heap[:-1])
    circuit.x(side)
    circuit.append(place.inverse(), [*heap[:-1], side])
    arithmetic.xor_if(circuit, weld, here[:used], there[:used])

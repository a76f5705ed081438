"""The families behind ``implicit:``, whose oracles are arithmetic on the vertices' numbers."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterator
from functools import cached_property

from qiskit import QuantumCircuit

from qgraph.errors import InputError
from qgraph.gates.base import conjugated
from qgraph.gates.reversible.arithmetic import xor_if
from qgraph.gates.reversible.logic import (
    AND,
    flip_if_all,
    increment,
    matching,
    negate_if_all,
    registers_of,
)
from qgraph.gates.walks.arcs import arc_registers
from qgraph.oracles.base import Json, StoredOracle
from qgraph.oracles.computed import MOST_BITS, ComputedGraph
from qgraph.oracles.grids import GridShape
from qgraph.oracles.lists import ComputedLists
from qgraph.oracles.synthesis.method import Method
from qgraph.oracles.synthesis.sparse import multi_controlled_cost, multi_controlled_phases
from qgraph.settings import whole_number
from qgraph.theory.span.arcs import ListSizes

_MOST_LISTED = 2**21


def _difference(bits: int, width: int) -> QuantumCircuit:
    """Return v -> v xor u."""
    circuit = QuantumCircuit(width)
    circuit.cx(range(bits), range(bits, 2 * bits))
    return circuit


class ImplicitGraph(ComputedGraph, StoredOracle):
    """One of qgraph's own families, at the size that ``source`` names."""

    stored_as = "implicit"

    @property
    def description(self) -> str:
        return f"the computed {type(self).__name__.lower()} of {self.vertices:,} vertices"

    source: str

    @staticmethod
    def named(source: str) -> ImplicitGraph:
        kind, _, size = source.removeprefix("implicit:").partition(":")
        sides = kind in ("grid", "torus") and re.fullmatch("[0-9]{1,30}(x[0-9]{1,30})?", size)
        if sides:
            width, height, *_ = map(int, size.split("x") * 2)
            return (Grid if kind == "grid" else Torus)(width, height)
        families: dict[str, Callable[[int], ImplicitGraph]]
        families = {"hypercube": Hypercube, "cycle": Cycle, "path": Path}
        if kind not in families or not re.fullmatch("[0-9]{1,30}", size):
            raise InputError(
                f"There is no graph {source!r}. After implicit: comes hypercube:K, cycle:N, "
                "path:N, grid:WxH or torus:WxH, with a whole number for each letter."
            )
        return families[kind](int(size))

    def pictured_edges(self) -> dict[tuple[str, str], float] | None:
        if (lists := self.lists).sizes.slots > _MOST_LISTED:
            return None
        slots = itertools.product(range(self.vertices), range(lists.sizes.degree))
        arcs = sorted((u, v) for u, slot in slots if (v := lists.neighbour(u, slot)) and u < v)
        return {(str(u), str(v)): 1.0 for u, v in arcs}

    def to_json(self) -> Json:
        return {"source": self.source}

    @classmethod
    def from_json(cls, data: Json, circuit: QuantumCircuit | None) -> ImplicitGraph:
        return cls.named(data["source"])


def _flipped(vertex: int, bit: int) -> int:
    return vertex ^ 1 << bit


class Hypercube(ImplicitGraph):
    """The ``dimension``-bit numbers, adjacent when they differ in one bit."""

    def __init__(self, dimension: int) -> None:
        self.dimension = whole_number("A hypercube's dimension", dimension, 1, MOST_BITS)
        self.source = f"implicit:hypercube:{self.dimension}"

    @property
    def vertices(self) -> int:
        return int(2**self.dimension)

    def _adjacent(self, u: int, v: int) -> bool:
        return (u ^ v).bit_count() == 1

    def methods(self, ancillas: int) -> Iterator[Method]:
        bits = self.dimension
        yield Method("multi-controlled", bits * multi_controlled_cost(bits - 1), self._each_bit)
        if ancillas >= 2 * bits - 3 and bits > 2:
            yield Method("arithmetic", 16 * bits, self._counting)

    @cached_property
    def lists(self) -> ComputedLists:
        slots = self.vertices * (degree := self.dimension)
        sizes = ListSizes(self.vertices, slots // 2, range(degree, degree + 1), slots)
        return ComputedLists(sizes, _flipped, self._flipping)

    def _flipping(self) -> QuantumCircuit:
        u, slots, v, far_slots, (target,), _ = registers_of(
            arc_registers(self.lists.sizes).values()
        )
        circuit = QuantumCircuit(target + 1)
        with matching(circuit, [target], 0):
            xor_if(circuit, target, [*u, *slots], [*v, *far_slots])
            for slot, bit in enumerate(v):
                with matching(circuit, slots, slot):
                    flip_if_all(circuit, [target, *slots[::-1]], bit)
        return circuit

    def _each_bit(self) -> QuantumCircuit:
        bits, circuit = self.dimension, QuantumCircuit(2 * self.dimension)
        with conjugated(circuit, _difference(bits, 2 * bits)):
            phases = multi_controlled_phases((1 << bit for bit in range(bits)), bits)
            circuit.compose(phases, range(bits, 2 * bits), inplace=True)
        return circuit

    def _counting(self) -> QuantumCircuit:
        """Add up the differing bits in place: one differs if the sum is odd and never carried."""
        bits = self.dimension
        count = _difference(bits, 4 * bits - 3)
        total, fresh, no_carry = bits, iter(range(2 * bits, 4 * bits - 3)), None
        for qubit in range(bits + 1, 2 * bits):
            count.append(AND, [total, qubit, carry := next(fresh)])
            count.cx(qubit, total)
            count.x(carry)
            if no_carry is not None:
                count.append(AND, [no_carry, carry, carry := next(fresh)])
            no_carry = carry
        circuit = QuantumCircuit(count.num_qubits)
        with conjugated(circuit, count):
            circuit.cz(total, no_carry)
        return circuit


class Rows(ImplicitGraph):
    """Rows of vertices, each adjacent to those beside, above and below it."""

    shape: GridShape

    @property
    def vertices(self) -> int:
        return self.shape.sizes.vertices

    def _adjacent(self, u: int, v: int) -> bool:
        return self.shape.adjacent(u, v)

    def methods(self, ancillas: int) -> Iterator[Method]:
        yield Method("arithmetic", 0, self.shape.matrix_circuit)

    @cached_property
    def lists(self) -> ComputedLists:
        shape = self.shape
        return ComputedLists(shape.sizes, shape.neighbour, shape.list_circuit, shape.work_qubits)


class Path(Rows):
    def __init__(self, length: int) -> None:
        self.shape = GridShape(whole_number("A path's length", length, 2, 2**MOST_BITS))
        self.source, self.work_qubits = f"implicit:path:{length}", self.shape.work_qubits


class Grid(Rows):
    wraps = False

    def __init__(self, width: int, height: int) -> None:
        kind, least = type(self).__name__.lower(), 2 + self.wraps
        width = whole_number(f"A {kind}'s width", width, least, 2**MOST_BITS // least)
        height = whole_number(f"This {kind}'s height", height, least, 2**MOST_BITS // width)
        self.shape, self.source = (
            GridShape(width, height, self.wraps),
            f"implicit:{kind}:{width}x{height}",
        )
        self.work_qubits = self.shape.work_qubits


class Torus(Grid):
    wraps = True


class Cycle(Rows):
    """The numbers below ``length``, each adjacent to the next, and the last to the first."""

    def __init__(self, length: int) -> None:
        self.length = whole_number("A cycle's length", length, 3, 2**MOST_BITS)
        self.shape, self.source = (
            GridShape(self.length, wraps=True),
            f"implicit:cycle:{self.length}",
        )

    def methods(self, ancillas: int) -> Iterator[Method]:
        """A cycle has no border, and so needs no work qubits."""
        yield Method("arithmetic", 0, self._successors)

    def _successors(self) -> QuantumCircuit:
        bits, last = self.bits, self.length - 1
        circuit = QuantumCircuit(2 * bits)
        for first, second in ((0, bits), (bits, 0)):
            order = [*range(first, first + bits), *range(second, second + bits)]
            compare = QuantumCircuit(2 * bits).compose(increment(bits), range(bits))
            with (
                conjugated(circuit, compare.compose(_difference(bits, 2 * bits)), order),
                matching(circuit, order[bits:], 0),
            ):
                negate_if_all(circuit, order[bits:])
        if self.length < 2**bits:
            # Close the cycle, and cut off the unused values, which continue it in the register.
            edges = [(last, 0), (last, last + 1), (2**bits - 1, 0)]
            marked = [u | v << bits for edge in edges for u, v in (edge, edge[::-1])]
            circuit.compose(multi_controlled_phases(marked, 2 * bits), inplace=True)
        return circuit

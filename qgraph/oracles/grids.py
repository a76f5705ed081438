"""Paths, cycles, grids and tori as arithmetic on a vertex's number, which counts row by row."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from qiskit import QuantumCircuit

from qgraph.gates.base import conjugated
from qgraph.gates.reversible.arithmetic import add, subtract, xor_if
from qgraph.gates.reversible.logic import flip_if_all, matching, negate_if_all, registers_of
from qgraph.gates.walks.arcs import arc_registers
from qgraph.oracles.synthesis.sparse import multi_controlled_phases
from qgraph.theory.arrays import bits_for
from qgraph.theory.span.arcs import ListSizes


@dataclass(frozen=True)
class GridShape:
    """Slots 0 and 1 lead right and left, and 2 and 3 down and up. At a border they may wrap."""

    width: int
    height: int = 1
    wraps: bool = False

    @cached_property
    def sizes(self) -> ListSizes:
        n, sides = self.width * self.height, [self.width, *[self.height] * (self.height > 1)]
        edges, slots = sum(n - n // side * (not self.wraps) for side in sides), 2 * len(sides)
        return ListSizes(n, edges, range(slots, slots + 1), n * slots)

    @property
    def _bits(self) -> int:
        return bits_for(self.sizes.vertices)

    def _border(self, slot: int) -> int:
        """Return the coordinate at which a slot meets the border."""
        return 0 if slot % 2 else (self.width, self.height)[slot // 2] - 1

    def _moves(self, slot: int) -> Iterator[tuple[bool, int]]:
        """Yield what a slot adds to a vertex that is not at the border, and to one that is."""
        stride = (1, self.width)[slot // 2] * (-1) ** slot
        yield False, stride
        if self.wraps:
            yield True, -stride * self._border(slot & 2)

    def neighbour(self, vertex: int, slot: int) -> int | None:
        y, x = divmod(vertex, self.width) if self.height > 1 else (0, vertex)
        move = dict(self._moves(slot)).get((x, y)[slot // 2] == self._border(slot))
        return None if move is None else vertex + move

    def adjacent(self, u: int, v: int) -> bool:
        return any(self.neighbour(u, slot) == v for slot in range(self.sizes.degree))

    @property
    def _work_bits(self) -> list[int]:
        """A flag for each slot's border, a carry, a constant, a remainder and a quotient."""
        divides = self.height > 1 and self.width.bit_count() > 1
        division = self._bits * divides, self.height.bit_length() * divides
        return [self.sizes.degree, 1, self._bits, *division]

    @property
    def work_qubits(self) -> int:
        return sum(self._work_bits)

    def _at_borders(self, before: int) -> tuple[QuantumCircuit, range, int, range]:
        """Flag the borders of the vertex on the first qubits, in work qubits after ``before``.

        Also return the flags, the carry and the constant. Those last two are left at zero.
        """
        circuit, u = QuantumCircuit(before + self.work_qubits), range(self._bits)
        _, flags, (carry,), constant, x, y = registers_of([before, *self._work_bits])
        if x:  # long division
            circuit.cx(u, x)
            for place in reversed(range(len(y))):
                ones = [wire for bit, wire in enumerate(constant) if self.width << place >> bit & 1]
                circuit.x(ones)
                subtract(circuit, constant[place:], [*x[place:], y[place]], carry)
                circuit.x([*ones, y[place]])
                with matching(circuit, [y[place]], 0):
                    circuit.cx(y[place], ones)
                    add(circuit, constant[place:], x[place:], carry)
                    circuit.cx(y[place], ones)
        else:
            low = bits_for(self.width)
            x, y = u[:low], u[low:]
        for slot, flag in enumerate(flags):
            with matching(circuit, coordinate := (x, y)[slot // 2], self._border(slot)):
                flip_if_all(circuit, coordinate, flag)
        return circuit, flags, carry, constant

    def matrix_circuit(self) -> QuantumCircuit:
        """Return the phase oracle on two vertices, which tests their difference."""
        bits, n = self._bits, self.sizes.vertices
        compare, flags, carry, _ = self._at_borders(2 * bits)
        subtract(compare, range(bits), v := range(bits, 2 * bits), carry)
        circuit = compare.copy_empty_like()
        with conjugated(circuit, compare):
            for slot, flag in enumerate(flags):
                for border, move in self._moves(slot):
                    with matching(circuit, [flag, *v], border | move << 1):
                        negate_if_all(circuit, [flag, *v])
        if n % 2:  # cut off the spare vertex, which continues the rows
            spare = [self.neighbour(n, slot) for slot in range(len(flags))]
            marked = [n | end % 2**bits << bits for end in spare if end is not None]
            circuit.compose(multi_controlled_phases(marked, 2 * bits), inplace=True)
        return circuit

    def list_circuit(self) -> QuantumCircuit:
        """Return the look-up of a slot. An empty one gives the arc's own near end."""
        u, slots, v, far_slots, (target,), _ = registers_of(arc_registers(self.sizes).values())
        move, flags, carry, end = self._at_borders(target + 1)
        for slot, flag in enumerate(flags):
            for border, change in self._moves(slot):
                choice = move.copy_empty_like()
                with matching(choice, [flag, *slots], border | slot << 1):
                    flip_if_all(choice, [flag, *slots], carry)
                with conjugated(move, choice):
                    move.cx(carry, [wire for bit, wire in enumerate(end) if change >> bit & 1])
        add(move, u, end, carry)
        move.x(target)
        circuit = move.copy_empty_like()
        with conjugated(circuit, move):
            xor_if(circuit, target, [*end, *slots], [*v, *far_slots])
            circuit.cx(target, far_slots[0])
            for slot, flag in enumerate(() if self.wraps else flags):
                with matching(circuit, slots, slot):
                    flip_if_all(circuit, [target, flag, *slots], far_slots[0])
        return circuit

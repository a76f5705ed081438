"""Colour coding: the gates that turn ranks in two classes into the pair of vertices to query."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
from qiskit import QuantumCircuit

from qgraph.gates.reversible.logic import BitPattern, Fixed, between
from qgraph.gates.reversible.patterns import PatternFlip
from qgraph.ir.circuit import Block, Registers, Role
from qgraph.oracles.table import TableOracle
from qgraph.theory.detection.colourings import Colouring, ColouringFamily, family
from qgraph.theory.detection.hashed import Hashed, buckets_for, hashed_family
from qgraph.theory.detection.layers import Construction

C = TypeVar("C")
Around = tuple[tuple[Block, ...], tuple[Block, ...]]
"""The blocks before a query, and those after it."""
_SIDES = (("rank_u", "from"), ("rank_v", "to"))


@dataclass(frozen=True)
class Colourer(ABC, Generic[C]):
    """One way to colour so many ``vertices`` for a pattern."""

    construction: Construction
    vertices: int

    @property
    def flags(self) -> int:
        """The ancillas that it needs."""
        return 0

    @property
    @abstractmethod
    def size(self) -> int:
        """The ranks in a class. A smaller class repeats its vertices, which changes no answer."""

    @property
    def most_halves(self) -> int:
        """Bound the colourings that halving one class again and again can give."""
        return 2 * self.size

    @abstractmethod
    def family(self, error: float, seed: int) -> ColouringFamily[C]: ...

    @abstractmethod
    def halves(self, colouring: C, colour: int) -> Iterator[C]:
        """Yield the colouring with each half of a class, unless that has a single vertex."""

    @abstractmethod
    def around(self, colouring: C, registers: Registers) -> Around:
        """Write the pair and set ``ask``, except on the target; and erase them again."""

    def _table(self, classes: Colouring, side: int, ranks: int, layer_bits: int) -> Any:
        """Return the members of one side's class, by layer and rank."""
        table = np.zeros((2**layer_bits, 1 << (ranks - 1).bit_length()), dtype=int)
        for row, edge in zip(table, self.construction.layers, strict=False):
            row[:ranks] = np.resize(classes[edge.colours[side]], ranks)
        return table


def _look_up(table: Any, address: list[int], data: list[int]) -> Block:
    gate = TableOracle(table.ravel(), len(data)).renamed("colouring", "Colour")
    return Block.of(gate, Role.MASK, [*address, *data])


class Tables(Colourer[Colouring]):
    """A table lists each class, in O(n log n) gates."""

    @property
    def size(self) -> int:
        return max(2, math.ceil(self.vertices / len(self.construction.graph)))

    def family(self, error: float, seed: int) -> ColouringFamily[Colouring]:
        exceptions = self.construction.exceptions(self.size)
        return family(self.construction.graph, self.vertices, error, exceptions, seed)

    def halves(self, colouring: Colouring, colour: int) -> Iterator[Colouring]:
        if middle := len(rivals := colouring[colour]) // 2:
            yield from ({**colouring, colour: half} for half in (rivals[:middle], rivals[middle:]))

    def around(self, colouring: Colouring, registers: Registers) -> Around:
        blocks = []
        for side, (rank, vertex) in enumerate(_SIDES):
            table = self._table(colouring, side, self.size, len(registers["layer"]))
            if not side:
                table[: len(self.construction.layers), : self.size] |= 1 << len(registers[vertex])
            data = registers.qubits(vertex, *["ask"] * (not side))
            blocks.append(_look_up(table, registers.qubits(rank, "layer"), data))
        return tuple(blocks), tuple(blocks)


class Hashes(Colourer[Hashed]):
    """A rank's low bits choose one of the class's buckets, and its high bits are the vertex's.

    That takes a table of fixed size, and O(log n) CX gates for the hash.
    """

    @property
    def _buckets(self) -> int:
        return buckets_for(len(self.construction.graph))

    @property
    def _slot_bits(self) -> int:
        return (math.ceil(self._buckets / len(self.construction.graph)) - 1).bit_length()

    @property
    def flags(self) -> int:
        """One for each vertex of the pair, set if it is not to be asked about."""
        return 2

    @property
    def size(self) -> int:
        return -(-self.vertices // self._buckets) << self._slot_bits

    @property
    def most_halves(self) -> int:
        return 2 * self.vertices

    def family(self, error: float, seed: int) -> ColouringFamily[Hashed]:
        return hashed_family(self.construction.graph, self.vertices, error, seed)

    def halves(self, colouring: Hashed, colour: int) -> Iterator[Hashed]:
        return colouring.halves(colour)

    def around(self, colouring: Hashed, registers: Registers) -> Around:
        layer, flags, blocks = [*registers["layer"]], registers["left_out"], list[Block]()
        slot, low = self._slot_bits, self._buckets.bit_length() - 1
        for side, (rank, vertex) in enumerate((registers[r], registers[v]) for r, v in _SIDES):
            table = self._table(colouring.buckets, side, 2**slot, len(layer))
            hashing, high = QuantumCircuit(len(rank) - slot + len(vertex)), len(rank) - slot
            for bit, added in enumerate(colouring.hashes):
                targets = [low + bit, *(at for at in range(low) if added >> at & 1)]
                hashing.cx(bit, [high + target for target in targets])
            patterns = self._left_out(colouring, side, len(vertex), len(layer))
            unwanted = PatternFlip(patterns, len(vertex) + len(layer), "Out")
            blocks += [
                _look_up(table, [*rank[:slot], *layer], [*vertex[:low]]),
                Block.of(Fixed("hash", "Hash", hashing), Role.MASK, [*rank[slot:], *vertex]),
                Block.of(unwanted, Role.MASK, [*vertex, *layer, flags[side]]),
            ]
        real = between(0, len(self.construction.layers), len(layer))
        asking = PatternFlip([(m | 3 << len(layer), v) for m, v in real], len(layer) + 2, "Ask")
        blocks.append(Block.of(asking, Role.MASK, [*layer, *flags, *registers["ask"]]))
        return tuple(blocks), tuple(reversed(blocks))

    def _left_out(
        self, colouring: Hashed, side: int, bits: int, layer_bits: int
    ) -> list[BitPattern]:
        """Return disjoint patterns: of numbers past the last vertex, and of halves cut off."""
        patterns = between(self.vertices, (self.size >> self._slot_bits) * self._buckets, bits)
        for number, layer in enumerate(self.construction.layers):
            if (kept := colouring.kept.get(layer.colours[side])) is not None:
                cut = [*between(0, kept.start, bits), *between(kept.stop, self.vertices, bits)]
                patterns += [(m | 2**layer_bits - 1 << bits, v | number << bits) for m, v in cut]
        return patterns

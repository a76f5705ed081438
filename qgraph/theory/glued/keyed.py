"""Glued trees that are computed from a key, and never listed.

A vertex has a *position*: its number in a heap (the root is 1), then a bit for its tree, and a bit
for its copy if there are two. One keyed permutation turns names into positions. Another, with the
tree as its tweak, gives each leaf a place on the cycle: the left leaf at j is joined to the right
leaves at j and j + 1.

Labels are shuffled at each vertex, or they would say which way is up. After each round of the first
permutation, one bit of its state decides whether two labels are exchanged.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from qgraph.theory.cipher import Cipher

EXCHANGES = ((0, 1), (1, 2), (0, 2))
"""The labels that the rounds exchange, in turn. Afterwards 0 means the parent."""


@dataclass(frozen=True)
class KeyedTrees:
    height: int
    bits: int
    seed: int
    copies: int = 1

    @cached_property
    def locating(self) -> Cipher:
        return Cipher(self.bits, f"names {self.seed}")

    @cached_property
    def welding(self) -> Cipher:
        return Cipher(self.height, f"leaves {self.seed}")

    @cached_property
    def offset(self) -> int:
        """What is added to a name first, so that all ones has the position 0, of no vertex."""
        return self.locating.apply(0, backwards=True) ^ (1 << self.bits) - 1

    @property
    def position_bits(self) -> int:
        return self.height + 1 + self.copies

    def watched(self, number: int) -> int:
        """Return the bit that decides the exchange after this round."""
        updates = self.locating.rounds[number]
        return updates[number % len(updates)].target

    def name(self, position: int) -> int:
        return self.locating.apply(position, backwards=True) ^ self.offset

    def root(self, tree: int) -> int:
        """Return the name of a root: the entrance, the exit, and those of the other copy."""
        return self.name(1 | tree << self.height + 1)

    def column(self, name: int) -> int:
        position = self.locating.apply(name ^ self.offset)
        depth = (position % (2 << self.height)).bit_length() - 1
        return 2 * self.height + 1 - depth if position >> self.height + 1 & 1 else depth

    def neighbour(self, label: int, name: int) -> int | None:
        for number, position in enumerate(self.locating.states(name ^ self.offset)):
            first, second = EXCHANGES[number % 3]
            if position >> self.watched(number) & 1:
                label = {first: second, second: first}.get(label, label)
        tree, heap = divmod(position, 2 << self.height)
        leaves = 1 << self.height
        if tree >= 2 * self.copies or label > 2 or heap < (1 if label else 2):
            return None
        if not label or heap < leaves:
            return self.name((2 * heap + label - 1 if label else heap // 2) + 2 * leaves * tree)
        side = tree % 2
        place = (self.welding.apply(heap - leaves, side) + (label - 1) * (1 - 2 * side)) % leaves
        across = self.welding.apply(place, 1 - side, backwards=True)
        return self.name(leaves + across + 2 * leaves * (tree ^ 1))

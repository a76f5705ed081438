"""A keyed permutation of bit strings of any width, which a reversible circuit computes in place.

It is a Feistel network. In each round, every bit of one half takes in a product of two bits of the
other half, a third such bit, and a bit of the key. That is the round of the cipher Simon, except
that the key also chooses the three bits, so that a change spreads in about log n rounds. Nobody has
studied its strength: it makes instances that look random, and protects no secret.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

_ROUNDS_A_DOUBLING, _MORE_ROUNDS = 3, 8


class Update(NamedTuple):
    """target ^= (AND of ``product``) ^ (XOR of ``added``) ^ a key bit that a tweak chooses."""

    target: int
    product: tuple[int, ...]
    added: tuple[int, ...]
    keys: tuple[int, int]


@dataclass(frozen=True)
class Cipher:
    """Two permutations of ``bits`` bits, one for each value of a tweak.

    Stored runs hold only the key, so what a key gives must never change.
    """

    bits: int
    key: str

    @cached_property
    def rounds(self) -> list[list[Update]]:
        halves = range(self.bits // 2, self.bits), range(self.bits // 2)
        count = _MORE_ROUNDS + _ROUNDS_A_DOUBLING * (self.bits - 1).bit_length()
        found = (list(self._round(n, halves[n % 2], halves[1 - n % 2])) for n in range(count))
        return [updates for updates in found if updates]

    def _round(self, number: int, targets: range, sources: range) -> Iterator[Update]:
        stream = hashlib.shake_128(f"{self.key} {number}".encode()).digest(16 * self.bits)
        draws = np.frombuffer(stream, "<u4").reshape(4, -1)
        order = [sources[at] for at in np.argsort(draws[0, : len(sources)], kind="stable")]
        places = np.argsort(draws[1, : len(targets)], kind="stable").tolist()
        for target, place, first, second in zip(targets, places, draws[2], draws[3], strict=False):
            taps = tuple(order[(place + step) % len(order)] for step in range(min(3, len(order))))
            product = taps[-2:] if len(taps) > 1 else ()
            yield Update(target, product, taps[:1], (int(first) & 1, int(second) & 1))

    def states(self, value: int, tweak: int = 0, *, backwards: bool = False) -> Iterator[int]:
        """Yield the value after each round."""
        for updates in self.rounds[:: -1 if backwards else 1]:
            for target, product, added, keys in updates:
                bit = keys[tweak] ^ bool(product and value >> product[0] & value >> product[1] & 1)
                for source in added:
                    bit ^= value >> source & 1
                value ^= bit << target
            yield value

    def apply(self, value: int, tweak: int = 0, *, backwards: bool = False) -> int:
        *_, last = self.states(value, tweak, backwards=backwards)
        return last

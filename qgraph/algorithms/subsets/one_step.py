"""The circuit of a single walk step on a few elements, with nothing sorted.

A subset of L elements and its coin make a *group* of L + 1. A register names one of a few fixed
groups, which hold every subset between them, and the oracle writes that group's data. One qubit
for each member says which is the coin. After the phase flip, the walk's first coin changes only a
sign, and the last shift is left to the decoder. So a step is the diffusion of the coin's place.

With only L + 1 elements there would be one group, and nothing left to query in superposition. The
register then names the subset itself, and a step erases its data, diffuses, and queries again.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from qiskit import QuantumCircuit

from qgraph.gates.preparation import gray_code
from qgraph.gates.reversible.logic import Fixed
from qgraph.gates.walks import sorted_sets
from qgraph.gates.walks.unary import UnaryPhase, UnaryStart
from qgraph.ir.circuit import Block, BlockCircuit, Loop, Registers, Role
from qgraph.oracles.clean_query import CleanQuery
from qgraph.protocol.decoder_spec import DecoderSpec
from qgraph.theory.arrays import Floats
from qgraph.theory.span.givens import network

Members = tuple[int, ...]


@cache
def groups(domain: int, size: int) -> tuple[Members, ...]:
    """Return few groups that hold every subset: the best of some greedy choices."""
    subsets = tuple(itertools.combinations(range(domain), size))
    if domain <= size + 1:
        return subsets
    inside = {
        g: {*itertools.combinations(g, size)}
        for g in itertools.combinations(range(domain), size + 1)
    }
    if len(inside) <= 4:  # they take no more qubits than fewer would, and make the walk even
        return tuple(inside)

    def attempt(seed: int) -> tuple[Members, ...]:
        left, chosen, random = set(subsets), [], np.random.RandomState(seed)
        while left:
            chosen.append(max(inside, key=lambda g: len(inside[g] & left) + random.random()))
            left -= inside[chosen[-1]]
        return tuple(sorted(chosen))

    return min(map(attempt, range(30)), key=len)


@dataclass(frozen=True, kw_only=True)
class OneStepSpec(DecoderSpec):
    """An outcome holds a group's number, that group's data, and the coin's place if it has one.

    Data is ``bits`` wide, and stored for each member (``arity`` 1) or each pair of them (2).
    """

    groups: tuple[Members, ...]
    size: int
    arity: int
    bits: int

    @property
    def places(self) -> int:
        return len(self.groups[0]) if len(self.groups[0]) > self.size else 0

    @property
    def items(self) -> list[Members]:
        """The places in a group that each stored item is about."""
        return list(itertools.combinations(range(len(self.groups[0])), self.arity))

    @property
    def registers(self) -> Registers:
        address, data = (len(self.groups) - 1).bit_length(), len(self.items) * self.bits
        stored = ("value", "edge")[self.arity - 1]
        return Registers({"group": address, stored: data, "place": self.places})

    def subsets(self) -> Iterator[Members]:
        """Yield the subset of each basis state that the walk starts in."""
        for group in self.groups:
            yield from itertools.combinations(group, self.size)

    def qubits(self, coin: int | None = None) -> list[list[int]]:
        """Return the qubits of each item that is not about the coin."""
        first = len(self.registers["group"])
        return [
            list(range(first + number * self.bits, first + (number + 1) * self.bits))
            for number, item in enumerate(self.items)
            if coin not in item
        ]

    def measured(self, outcome: int) -> tuple[Members, Members] | None:
        """Return the subset and its data, unless the outcome plainly has a fault."""
        registers = self.registers
        number, place = outcome % 2 ** len(registers["group"]), outcome >> registers["place"].start
        if number >= len(self.groups) or (self.places and place.bit_count() != 1):
            return None
        coin = place.bit_length() - 1 if self.places else None
        subset = tuple(member for at, member in enumerate(self.groups[number]) if at != coin)
        return subset, tuple((outcome >> item[0]) % 2**self.bits for item in self.qubits(coin))


def block_circuit(
    rule: OneStepSpec,
    item: Callable[[Members], int],
    holds: Callable[[Members, Members], bool] | None,
) -> BlockCircuit:
    """Return the circuit. ``item`` is the oracle's table, and ``holds`` tests a subset's data.

    Without that there is no walk, and the circuit only draws a subset.
    """
    registers, count = rule.registers, len(rule.groups)
    address, place = registers["group"], registers["place"]

    def queries(*, erasing: bool = False) -> Iterator[Block]:
        name = ("value_oracle", "adjacency_oracle")[rule.arity - 1]
        for about, qubits in zip(rule.items, rule.qubits(), strict=True):
            values = [item(tuple(group[at] for at in about)) for group in rule.groups]
            gate = CleanQuery(name, values, rule.bits, erasing=erasing)
            yield Block.of(gate, Role.ORACLE, [*address, *qubits])

    blocks = [*queries()]
    if count > 1:
        blocks.insert(0, Block.of(sorted_sets.any_of(count, len(address)), Role.READOUT))
    if place:
        blocks.append(Block.of(UnaryStart(np.ones(len(place))), Role.READOUT, place))
    if place and holds:
        flip = QuantumCircuit(registers.width)
        for coin, qubit in enumerate(place):
            tested = [*address, *itertools.chain(*rule.qubits(coin)), qubit]
            flip.compose(_sign_if_set(_signs(rule, holds, coin)), tested, inplace=True)
        coin_2 = UnaryPhase(network(np.full((len(place),) * 2, 1 / len(place))), math.pi)
        blocks.append(Block.of(Fixed("phase_flip", "P", flip), Role.REFLECTION))
        blocks.append(Block.of(coin_2.renamed("coin_2", "C2"), Role.REFLECTION, place))
    elif count > 1 and holds:
        flip = gray_code.diagonal(_signs(rule, holds, None))
        blocks += [
            Block.of(Fixed("phase_flip", "P", flip), Role.REFLECTION),
            *queries(erasing=True),
        ]
        blocks += [
            Block.of(sorted_sets.diffusion(count, len(address)), Role.REFLECTION),
            *queries(),
        ]
    amplitudes = count * max(len(place), 1)
    return registers.block_circuit("johnson_step", Loop(tuple(blocks)), amplitudes=amplitudes)


def _signs(
    rule: OneStepSpec, holds: Callable[[Members, Members], bool], coin: int | None
) -> Floats:
    """Return pi for each group and each datum that would be a solution. No input enters."""
    subsets: Sequence[Members] = [
        tuple(member for at, member in enumerate(group) if at != coin) for group in rule.groups
    ]
    data = list(itertools.product(range(2**rule.bits), repeat=len(rule.qubits(coin))))
    table = np.zeros((len(data), 2 ** len(rule.registers["group"])))
    table[:, : len(subsets)] = [[holds(subset, each[::-1]) for subset in subsets] for each in data]
    used = np.broadcast_to(np.arange(table.shape[1]) < len(subsets), table.shape)
    return gray_code.fill_dont_cares(np.pi * table.ravel(), used.ravel())


def _sign_if_set(angles: Floats) -> QuantumCircuit:
    """Give a last qubit's 1 these phases against its 0.

    Both also get a phase that depends on the group and its data alone, which never interfere.
    """
    circuit = QuantumCircuit(len(angles).bit_length())
    circuit.h(last := circuit.num_qubits - 1)
    gray_code.multiplex(circuit, circuit.rx, angles, last)
    circuit.h(last)
    return circuit

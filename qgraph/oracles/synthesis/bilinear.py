"""Tables with many ancillas: decode two halves of the address, and join them with CZ gates.

Any function of (high, low) is a bilinear form in features of the two halves, so about
2 sqrt(N) ANDs serve N entries. The features are one-hot indicators, which suit sparse tables, or
monomials, which are cheaper to compute. :mod:`~qgraph.oracles.synthesis.quadratic` then shortens
the CZ network. Data qubits join as factors of the high features, in the Hadamard basis.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from qiskit import QuantumCircuit

from qgraph.gates.base import conjugated
from qgraph.gates.reversible.logic import AND, flip
from qgraph.oracles.synthesis import quadratic
from qgraph.oracles.synthesis.method import Method
from qgraph.theory.arrays import Mask

_ONE = -1  # the wire of the constant feature


@dataclass
class _Features:
    """Features computed so far. A step is (target,), (control, target) or an AND's three wires."""

    width: int
    steps: list[tuple[int, ...]] = field(default_factory=list)
    _monomials: dict[tuple[int, ...], int] = field(default_factory=dict)

    @property
    def cost(self) -> int:
        return 2 * sum((0, 1, 3)[len(step) - 1] for step in self.steps)

    def _fresh(self, *controls: int) -> int:
        self.steps.append((*(wire for wire in controls if wire != _ONE), self.width))
        self.width += 1
        return self.width - 1

    def monomial(self, factors: tuple[int, ...]) -> int:
        """Return a wire that holds the AND of these wires."""
        if len(factors) < 2:
            return factors[0] if factors else _ONE
        if factors not in self._monomials:
            self._monomials[factors] = self._fresh(self.monomial(factors[:-1]), factors[-1])
        return self._monomials[factors]

    def indicators(self, qubits: Sequence[int], needed: set[int], limit: int) -> dict[int, int]:
        """Return a wire for each needed value of a register that never reaches ``limit``."""
        level = {0: self._fresh()}
        for bit in reversed(range(len(qubits))):
            wanted, below = {value >> bit for value in needed}, {}
            for prefix, wire in level.items():
                if (2 * prefix + 1) << bit < limit:
                    root = bit == len(qubits) - 1
                    below[2 * prefix + 1] = self._fresh(_ONE if root else wire, qubits[bit])
                    if 2 * prefix in wanted:
                        self.steps.append((below[2 * prefix + 1], wire))
                below[2 * prefix] = wire
            level = {prefix: wire for prefix, wire in below.items() if prefix in wanted}
        return level

    def joined(self, pairs: Iterable[tuple[int, int]]) -> QuantumCircuit:
        """Compute the features, negate for each pair of them that is set, and uncompute."""
        form = np.zeros((self.width + 1, self.width + 1), dtype=bool)
        for first, second in pairs:
            form[first, second] = form[second, first] = True
        circuit = QuantumCircuit(self.width, global_phase=np.pi * form[_ONE, _ONE])
        compute = QuantumCircuit(self.width)
        for step in self.steps:
            if len(step) == 3:
                compute.append(AND, step)
            else:
                (compute.x, compute.cx)[len(step) - 1](*step)
        moves = quadratic.greedy_moves(form[:_ONE, :_ONE])
        with conjugated(circuit, compute):
            network = quadratic.network(form[:_ONE, :_ONE], form[_ONE, :_ONE], moves)
            circuit.compose(network, inplace=True)
        return circuit


def one_hot_decoding(
    pairs: Sequence[tuple[int, int]], bits: int, limit: int, ancillas: int
) -> Iterator[Method]:
    """Negate |u, v> for the listed pairs, on two registers that stay below ``limit``."""
    features = _Features(2 * bits)
    left = features.indicators(range(bits), {u for u, _ in pairs}, limit)
    right = features.indicators(range(bits, 2 * bits), {v for _, v in pairs}, limit)
    if features.width - 2 * bits <= ancillas:
        yield Method(
            "one-hot-decoding",
            features.cost + len(pairs),
            lambda: features.joined((left[u], right[v]) for u, v in pairs),
        )


def monomial_phases(matrix: Mask, bits: int, ancillas: int) -> Iterator[Method]:
    """Negate |u, v> where ``matrix`` is set, on two registers that stay within the matrix."""
    full = np.zeros((2**bits, 2**bits), dtype=bool)
    full[: len(matrix), : len(matrix)] = matrix
    # Below a limit every monomial's factors are below it too, so the other terms can be dropped.
    normal = _normal_form(full.ravel()).reshape(full.shape)[: len(matrix), : len(matrix)]
    features = _Features(2 * bits)
    pairs = [
        (features.monomial(_factors(u)), features.monomial(_factors(v << bits)))
        for u, v in np.argwhere(normal).tolist()
    ]
    if features.width - 2 * bits <= ancillas:
        yield Method("monomials", features.cost + 0.7 * len(pairs), lambda: features.joined(pairs))


def monomial_xor(
    entries: Mapping[int, int], address: int, data: int, ancillas: int
) -> Iterator[Method]:
    """Offer |a, b> -> |a, b xor entries[a]> for each split of the address that fits.

    Negating address bits changes the normal form, so the sparsest of several choices is taken.
    """
    table = np.zeros((data, 2**address), dtype=bool)
    for entry, value in entries.items():
        table[:, entry] = [value >> bit & 1 for bit in range(data)]
    addresses = np.arange(2**address)
    forms = [_normal_form(table[:, addresses ^ negated]) for negated in addresses[:64]]
    negated = min(range(len(forms)), key=lambda choice: forms[choice].sum())
    terms = np.argwhere(forms[negated]).tolist()

    def method(low: int) -> Iterator[Method]:
        features = _Features(address + data)
        pairs = [
            (
                features.monomial((address + bit, *_factors(mask >> low << low))),
                features.monomial(_factors(mask % 2**low)),
            )
            for bit, mask in terms
        ]

        def build() -> QuantumCircuit:
            circuit, change = QuantumCircuit(features.width), QuantumCircuit(features.width)
            flip(change, range(address), negated)
            change.h(range(address, address + data))
            with conjugated(circuit, change):
                circuit.compose(features.joined(pairs), inplace=True)
            return circuit

        if features.width - address - data <= ancillas:
            yield Method("monomials", features.cost + 0.7 * len(pairs), build)

    for low in range(address // 2, address + 1):
        yield from method(low)


def _factors(mask: int) -> tuple[int, ...]:
    return tuple(bit for bit in range(mask.bit_length()) if mask >> bit & 1)


def _normal_form(table: Mask) -> Mask:
    """Return the coefficients of each row's polynomial over GF(2) (the Moebius transform)."""
    form = table.copy()
    for bit in range((table.shape[-1] - 1).bit_length()):
        halves = form.reshape(-1, 2, 2**bit)
        halves[:, 1] ^= halves[:, 0]
    return form

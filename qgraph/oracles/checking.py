"""Simulating users' oracle circuits, to ask them one question or to see that they are oracles."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np
from qiskit import QuantumCircuit
from qiskit.quantum_info import Statevector

from qgraph.errors import InputError
from qgraph.gates.reversible.logic import flip
from qgraph.theory.arrays import Complexes

T = TypeVar("T")

WIDEST_CHECKED = 18
TOLERANCE = 1e-6
_ROUNDING, _FINEST_ANGLE = 2e-3, math.pi / 64
_ORDER = "Are its registers in the order that the manual gives, or named for what they hold?"


def outcomes_of(circuit: QuantumCircuit) -> set[int]:
    """Sample a circuit whose state stays simple, at any width."""
    from qiskit_aer import AerSimulator

    simulator = AerSimulator(method="matrix_product_state")
    measured = circuit.measure_all(inplace=False)
    counts = simulator.run(measured, shots=32, seed_simulator=0).result().get_counts()
    return {int(bits, 2) for bits in counts}


def looked_up(
    circuit: QuantumCircuit, address: int, address_bits: int, data_bits: int, target: int = 0
) -> int:
    """Return what an oracle |a, b> -> |a, b xor value> adds; its ancillas follow the data."""
    asked = QuantumCircuit(circuit.num_qubits)
    flip(asked, range(address_bits + data_bits), address | target << address_bits)
    first, *others = outcomes_of(asked.compose(circuit))
    value, kept = divmod(first, 2**address_bits)
    if others or kept != address or value >> data_bits:
        raise InputError(
            f"On the address {address} the oracle does more than write {data_bits} bits. "
            f"It must leave the address as it is, and return its ancillas to |0>. {_ORDER}"
        )
    return int(value ^ target)


def random_amplitudes(shape: tuple[int, ...]) -> Complexes:
    """Return amplitudes of different sizes and phases, in which no mixing can hide."""
    random = np.random.default_rng(0)
    return np.asarray((1 + random.random(shape)) * np.exp(2j * np.pi * random.random(shape)))


def evolved(amplitudes: Complexes, circuit: QuantumCircuit) -> Complexes:
    return np.asarray(Statevector(amplitudes.ravel()).evolve(circuit).data).reshape(
        amplitudes.shape
    )


def rounding_hint(deviation: float) -> str:
    """Say that a fault may be one of rounding, if it is that small."""
    if deviation > 0.1:
        return ""
    return f" It is off by only {deviation:.2g}: write its angles with more digits."


def allowing_rounding(
    circuit: QuantumCircuit, check: Callable[[QuantumCircuit], T]
) -> tuple[QuantumCircuit, T, tuple[str, ...]]:
    """Check a circuit; if it fails, try whether its angles are rounded multiples of pi / 64."""
    try:
        return circuit, check(circuit), ()
    except InputError as fault:
        mended, most = circuit.copy_empty_like(), 0.0
        for item in circuit.data:
            offsets = [math.remainder(angle, _FINEST_ANGLE) for angle in item.params]
            offsets = [offset * (abs(offset) < _ROUNDING) for offset in offsets]
            angles = [angle - offset for angle, offset in zip(item.params, offsets, strict=True)]
            most = max([most, *map(abs, offsets)])
            gate = item.operation.base_class(*angles) if angles else item.operation
            mended.append(gate, item.qubits)
        try:
            note = f"The oracle's angles were rounded, by up to {most:.2g}, and were made exact."
            return mended, check(mended), (note,)
        except InputError:
            raise fault from None


def table_of(
    circuit: QuantumCircuit,
    addresses: Sequence[int],
    address_bits: int,
    data_bits: int,
    *,
    phases: bool = False,
) -> list[int]:
    """Return the value at each address, if the circuit adds it to every target.

    With ``phases``, a query may also give phases that a second one takes back.
    """
    addresses = list(addresses)
    work, side = circuit.num_qubits - address_bits - data_bits, 2**data_bits
    before, zero = np.zeros((2, 2**work, side, 2**address_bits), dtype=complex)
    before[0][:, addresses] = random_amplitudes((side, len(addresses)))
    zero[0, 0, addresses] = 1
    after = evolved(before, circuit)
    values = np.abs(evolved(zero, circuit)[0]).argmax(axis=0)
    moved = np.take_along_axis(after[0], np.arange(side)[:, None] ^ values, axis=0)
    factors = moved[:, addresses] / before[0][:, addresses]
    if (sizes := np.abs(np.abs(factors) - 1)).max() > TOLERANCE:
        target, place = np.argwhere(sizes > sizes.max() / 2)[0]
        raise InputError(
            f"The oracle does more than write {data_bits} bits: it must take |a, b> to "
            f"|a, b xor f(a)> for every b, and return its ancillas to |0>. See a = "
            f"{addresses[place]}, b = {target}.{rounding_hint(sizes.max()) or ' ' + _ORDER}"
        )
    if phases:
        factors *= np.take_along_axis(factors, np.arange(side)[:, None] ^ values[addresses], axis=0)
    if (turns := np.abs(factors / factors[0, 0] - 1)).max() > TOLERANCE:
        target, place = np.argwhere(turns > turns.max() / 2)[0]
        raise InputError(
            f"The oracle writes its values with phases, which would spoil the walk: see a = "
            f"{addresses[place]}, b = {target}.{rounding_hint(turns.max())}"
        )
    return list(values[addresses].tolist())


def checked(
    circuit: QuantumCircuit,
    addresses: Sequence[int],
    address_bits: int,
    data_bits: int,
    *,
    phases: bool = False,
) -> tuple[QuantumCircuit, tuple[str, ...]]:
    """Return a circuit that adds a value to its target, with any notes, or else refuse it.

    One that is too wide to check in full is tried at two addresses, each with two targets.
    """
    if circuit.num_qubits <= WIDEST_CHECKED:
        circuit, _, notes = allowing_rounding(
            circuit, lambda each: table_of(each, addresses, address_bits, data_bits, phases=phases)
        )
        return circuit, notes
    for address in (addresses[0], addresses[-1]):
        targets = (0, 2**data_bits - 1)
        if len({looked_up(circuit, address, address_bits, data_bits, b) for b in targets}) > 1:
            raise InputError(
                f"The oracle must take |a, b> to |a, b xor f(a)> for every b, but what it adds at "
                f"a = {address} depends on b. {_ORDER}"
            )
    return circuit, ()

"""Unary iteration and multi-controlled gates, which visit only the entries that are not zero."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from qiskit import QuantumCircuit

from qgraph.gates.reversible.logic import AND, UNAND, flip_if_all, matching, negate_if_all
from qgraph.gates.reversible.patterns import each_match

T = TypeVar("T")


def multi_controlled_cost(controls: int) -> int:
    """Return about how many CX Qiskit spends on a multi-controlled X without ancillas."""
    return min(2 ** (controls + 1) - 2, 6 * controls**2, 100 * controls)


def multi_controlled_phases(marked: Iterable[int], address: int) -> QuantumCircuit:
    """Negate each marked address with a gate of its own. No ancillas."""
    circuit = QuantumCircuit(address)
    for ones in each_match(circuit, range(address), ((-1, entry) for entry in sorted(marked))):
        negate_if_all(circuit, ones)
    return circuit


def multi_controlled_xor(entries: Mapping[int, int], address: int, data: int) -> QuantumCircuit:
    """Write each entry with one multi-controlled X, fanned out over its bits. No ancillas."""
    circuit = QuantumCircuit(address + data)
    matches = each_match(circuit, range(address), ((-1, entry) for entry in entries))
    for ones, value in zip(matches, entries.values(), strict=True):
        first, *others = (address + bit for bit in range(data) if value >> bit & 1)
        for other in others:
            circuit.cx(first, other)
        flip_if_all(circuit, ones, first)
        for other in others:
            circuit.cx(first, other)
    return circuit


def multi_controlled_turns(angles: Mapping[int, float], address: int) -> QuantumCircuit:
    """Turn the qubit after the address about Y, with two multi-controlled X for each entry."""
    circuit = QuantumCircuit(address + 1)
    matches = each_match(circuit, range(address), ((-1, entry) for entry in angles))
    for ones, angle in zip(matches, angles.values(), strict=True):
        for half in (angle / 2, -angle / 2):
            circuit.ry(half, address)
            flip_if_all(circuit, ones, address)
    return circuit


def unary_cost(addresses: Iterable[int], address: int) -> int:
    """Return the CX that unary iteration spends on reaching these addresses."""
    cost, level = 0, set(addresses)
    for _ in range(address - 1):
        parents = {node >> 1 for node in level}
        cost, level = cost + 5 * len(parents) + len(level), parents
    return cost


def unary_phases(marked: Iterable[int], address: int) -> QuantumCircuit:
    """Negate the marked addresses by unary iteration, with ``address`` - 2 ancillas."""
    circuit = QuantumCircuit(2 * address - 2)
    pairs: dict[int, int] = {}
    for entry in marked:
        pairs[entry >> 1] = pairs.get(entry >> 1, 0) | 1 << (entry & 1)

    def leaf(wire: int, pair: int) -> None:
        if pair & 1:
            circuit.z(wire)
        if pair != 3:
            circuit.cz(wire, 0)

    _iterate(circuit, pairs, list(range(1, address)), address, leaf)
    return circuit


def unary_xor(entries: Mapping[int, int], address: int, data: int) -> QuantumCircuit:
    """Write the entries by unary iteration, with ``address`` - 1 ancillas."""
    circuit = QuantumCircuit(2 * address + data - 1)

    def leaf(wire: int, value: int) -> None:
        for bit in range(data):
            if value >> bit & 1:
                circuit.cx(wire, address + bit)

    _iterate(circuit, entries, list(range(address)), address + data, leaf)
    return circuit


def unary_turns(angles: Mapping[int, float], address: int) -> QuantumCircuit:
    """Turn the qubit after the address about Y by unary iteration, with ``address`` - 1 more."""
    circuit = QuantumCircuit(2 * address)

    def leaf(wire: int, angle: float) -> None:
        for half in (angle / 2, -angle / 2):
            circuit.ry(half, address)
            circuit.cx(wire, address)

    _iterate(circuit, angles, list(range(address)), address + 1, leaf)
    return circuit


def _iterate(
    circuit: QuantumCircuit,
    entries: Mapping[int, T],
    qubits: list[int],
    first_ancilla: int,
    leaf: Callable[[int, T], None],
) -> None:
    """Call ``leaf`` for each entry, with a wire that is 1 exactly at that entry's address.

    This is the tree walk of Babbush et al., "Encoding electronic spectra in quantum circuits with
    linear T complexity", pruned to the entries that are there.
    """

    def split(addresses: list[int], bit: int) -> list[tuple[int, list[int]]]:
        halves = [(side, [a for a in addresses if a >> bit & 1 == side]) for side in (0, 1)]
        return [(side, half) for side, half in halves if half]

    def descend(wire: int, addresses: list[int], bit: int) -> None:
        if bit < 0:
            leaf(wire, entries[addresses[0]])
            return
        child, halves = first_ancilla + bit, split(addresses, bit)
        with matching(circuit, [qubits[bit]], halves[0][0]):
            circuit.append(AND, [wire, qubits[bit], child])
        descend(child, halves[0][1], bit - 1)
        if len(halves) == 2:
            circuit.cx(wire, child)
            descend(child, halves[1][1], bit - 1)
        with matching(circuit, [qubits[bit]], halves[-1][0]):
            circuit.append(UNAND, [wire, qubits[bit], child])

    for side, half in split(list(entries), len(qubits) - 1):
        with matching(circuit, qubits[-1:], side):
            descend(qubits[-1], half, len(qubits) - 2)

"""A synthesis that is priced before it is built."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from qiskit import QuantumCircuit


@dataclass(frozen=True)
class Method:
    """One way to build an oracle gate.

    Attributes:
        name: the technique.
        estimate: about how many CX it takes with no coupling limits.
        build: returns a circuit on the gate's qubits, then ancillas that start and end in |0>.
    """

    name: str
    estimate: float
    build: Callable[[], QuantumCircuit]


def cheapest(methods: Iterable[Method]) -> Method:
    """Return the method with the lowest estimate."""
    return min(methods, key=lambda method: method.estimate)

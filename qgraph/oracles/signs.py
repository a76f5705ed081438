"""Phase oracles from a table of signs, with a synthesis for every density."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit.library import DiagonalGate

from qgraph.gates.actions import WIDEST_NUMBER, Signs
from qgraph.gates.preparation import gray_code
from qgraph.oracles.base import OracleGate
from qgraph.oracles.synthesis import sparse
from qgraph.oracles.synthesis.method import Method, cheapest
from qgraph.theory.arrays import Mask

WIDEST_DENSE = 18
WIDEST_NATIVE_DIAGONAL = 22


class SignTable(OracleGate):
    """|a> -> -|a> for the marked addresses.

    The definition is exact. The :meth:`methods` are right wherever :meth:`care` is true.
    """

    def __init__(
        self, name: str, label: str, qubits: int, marked: list[int], used: list[int] | None = None
    ) -> None:
        super().__init__(name, qubits, label)
        self.marked, self.used = marked, used

    def _table(self, addresses: list[int]) -> Mask:
        table = np.zeros(2**self.num_qubits, dtype=bool)
        table[addresses] = True
        return table

    def care(self) -> Mask:
        """Say which addresses can hold amplitude."""
        return ~self._table([]) if self.used is None else self._table(self.used)

    def build(self) -> QuantumCircuit:
        return cheapest(self.exact_methods(0)).build()

    def native(self) -> QuantumCircuit:
        if self.num_qubits > WIDEST_NATIVE_DIAGONAL:
            return sparse.multi_controlled_phases(self.marked, self.num_qubits)
        circuit = QuantumCircuit(self.num_qubits)
        signs = np.where(self._table(self.marked), -1 + 0j, 1 + 0j)
        circuit.append(DiagonalGate(signs.tolist()), circuit.qubits, copy=False)
        return circuit

    @property
    def entries(self) -> int:
        """At least so many numbers or gates make up its :meth:`native` circuit."""
        wide = self.num_qubits > WIDEST_NATIVE_DIAGONAL
        return int(len(self.marked) * self.num_qubits if wide else 1 << self.num_qubits)

    def _action(self) -> Signs | None:
        return Signs(self.marked) if self.num_qubits <= WIDEST_NUMBER else None

    def exact_methods(self, ancillas: int) -> Iterator[Method]:
        yield Method(
            "multi-controlled",
            len(self.marked) * sparse.multi_controlled_cost(self.num_qubits - 1),
            lambda: sparse.multi_controlled_phases(self.marked, self.num_qubits),
        )
        if self.num_qubits <= WIDEST_DENSE:
            angles = np.where(self._table(self.marked), np.pi, 0.0)
            yield Method("gray-code", gray_code.terms(angles), partial(gray_code.diagonal, angles))
        if 0 < self.num_qubits - 2 <= ancillas:
            pairs = {address >> 1 for address in self.marked}
            yield Method(
                "unary-iteration",
                sparse.unary_cost(pairs, self.num_qubits - 1) + len(self.marked),
                lambda: sparse.unary_phases(self.marked, self.num_qubits),
            )

    def methods(self, ancillas: int) -> Iterator[Method]:
        yield from SignTable.exact_methods(self, ancillas)
        if self.num_qubits <= WIDEST_DENSE and not (care := self.care()).all():
            angles = gray_code.fill_dont_cares(np.where(self._table(self.marked), np.pi, 0.0), care)
            yield Method(
                "gray-code-with-dont-cares",
                gray_code.terms(angles),
                partial(gray_code.diagonal, angles),
            )

"""A query into qubits that are known to be zero, at an address that a fixed table chooses."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from qiskit import QuantumCircuit

from qgraph.gates.preparation import gray_code
from qgraph.oracles.base import OracleGate


class CleanQuery(OracleGate):
    """|a, 0> -> |a, values[a]>, or with ``erasing`` the reverse; other states are don't-cares.

    Each bit takes fewer CX than there are addresses.
    """

    self_inverse = False

    def __init__(
        self, name: str, values: Sequence[int], bits: int, *, erasing: bool = False
    ) -> None:
        self.address_bits = (len(values) - 1).bit_length()
        label = {"value_oracle": "O_f", "adjacency_oracle": "O_G"}[name] + "†" * erasing
        super().__init__(name, self.address_bits + bits, label)
        self.values, self.erasing = values, erasing

    def build(self) -> QuantumCircuit:
        circuit, address = QuantumCircuit(self.num_qubits), self.address_bits
        values = np.resize(self.values, 2**address)
        for bit in range(self.num_qubits - address):
            angles = gray_code.fill_dont_cares(
                np.pi * (values >> bit & 1), np.arange(2**address) < len(self.values)
            )
            turn = QuantumCircuit(address + 1)
            gray_code.multiplex(turn, turn.ry, angles, address, closed=False)
            circuit.compose(turn, [*range(address), address + bit], inplace=True)
        return circuit.inverse() if self.erasing else circuit

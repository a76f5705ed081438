"""The oracle of a string of input bits."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from qiskit import QuantumCircuit

from qgraph.oracles.base import Json, StoredOracle
from qgraph.oracles.signs import SignTable
from qgraph.theory.span.notation import Bits, as_bits


class InputBits(StoredOracle):
    """The bits x1, x2, ... of a formula or a span program."""

    stored_as = "bits"

    def __init__(self, bits: Bits) -> None:
        self.bits = bits

    @property
    def description(self) -> str:
        return (
            "the bits "
            + "".join("01"[bit] for bit in self.bits[:60])
            + "..." * (len(self.bits) > 60)
        )

    def to_json(self) -> Json:
        return {"bits": "".join("01"[bit] for bit in self.bits)}

    @classmethod
    def from_json(cls, data: Json, circuit: QuantumCircuit | None) -> InputBits:
        return cls(as_bits(data["bits"]))

    def gate(self, literals: Mapping[int, int], qubits: int) -> SignTable:
        """Return the gate that negates each address whose literal is true; 0 is never true.

        Which bit an address reads is fixed by the program, so this is one query.
        """
        true = [a for a, k in literals.items() if k and self.bits[abs(k) - 1] == (k > 0)]
        return SignTable("input_oracle", "O_x", qubits, true, list(literals))

    @classmethod
    def typical(cls, count: int) -> InputBits:
        """Return fixed random bits, for planning."""
        return cls(tuple((np.random.default_rng(1).random(count) < 0.5).tolist()))

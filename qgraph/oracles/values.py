"""Black boxes for a list of values: |index, b> -> |index, b xor value>."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit import Gate

from qgraph.errors import InputError, RefusedError
from qgraph.oracles import checking
from qgraph.oracles.base import Json, Oracle, OracleGate, StoredOracle
from qgraph.oracles.circuits import GivenQuery, Part, accepted
from qgraph.oracles.table import TableOracle
from qgraph.settings import whole_number
from qgraph.theory.arrays import bits_for

WIDEST_VALUE, LARGEST_DOMAIN = 64, 2**40
_INDEX = "index idx address addr key input in position"
_VALUE = "value values val data output out result target"


class ValueOracle(Oracle, ABC):
    """``domain`` values of ``bits`` bits each."""

    def __init__(self, domain: object, bits: object) -> None:
        self.domain = whole_number("domain", domain, 1, LARGEST_DOMAIN)
        self.bits = whole_number("value bits", bits, 1, WIDEST_VALUE)
        self.index_bits = bits_for(self.domain)

    @property
    def description(self) -> str:
        return f"{self.domain:,} values of up to {self.bits} bits"

    @abstractmethod
    def gate(self) -> OracleGate:
        """Return the query on the index, the value and any work qubits."""

    @abstractmethod
    def uncounted(self, index: int) -> int:
        """Return a value for synthesising a small oracle anew. No decoder calls this."""

    def value(self, index: int) -> int:
        """Look up one value, and count that."""
        self.look_ups += 1
        return self.uncounted(index)


class ListedValues(ValueOracle, StoredOracle):
    stored_as = "values"

    def __init__(self, values: Iterable[Any], bits: int | None = None) -> None:
        widest = WIDEST_VALUE if bits is None else whole_number("value bits", bits, 1, WIDEST_VALUE)
        plain = (value.item() if isinstance(value, np.generic) else value for value in values)
        self.values = [
            whole_number(
                f"The value at index {index}, to fit {widest} bits,", value, 0, 2**widest - 1
            )
            for index, value in enumerate(plain)
        ]
        if not self.values:
            raise InputError("There are no values.")
        super().__init__(len(self.values), bits or max(1, max(self.values).bit_length()))

    def to_json(self) -> Json:
        return {"values": self.values, "bits": self.bits}

    @classmethod
    def from_json(cls, data: Json, circuit: QuantumCircuit | None) -> ListedValues:
        return cls(data["values"], data["bits"])

    def gate(self) -> OracleGate:
        return TableOracle(self.values, self.bits).renamed("value_oracle", "O_f")

    def uncounted(self, index: int) -> int:
        return self.values[index]


class ValueCircuit(ValueOracle, StoredOracle):
    """A user's circuit on the index, the value and any ancillas, each little-endian.

    One that is ``trusted`` comes from a run folder, which must open as it was accepted.
    """

    stored_as = "value-circuit"

    def __init__(
        self, circuit: QuantumCircuit | Gate, domain: object, bits: object, trusted: bool = False
    ) -> None:
        super().__init__(domain, bits)
        parts = Part(self.index_bits, _INDEX), Part(self.bits, _VALUE)
        kind = f"for {self.domain} values of {self.bits} bits"
        check = None if trusted else lambda each: checking.checked(each, *self._shape, phases=True)
        self.circuit, self.notes = accepted(circuit, parts, kind, check)

    def to_json(self) -> Json:
        return {"domain": self.domain, "bits": self.bits}

    @classmethod
    def from_json(cls, data: Json, circuit: QuantumCircuit | None) -> ValueCircuit:
        return cls(circuit, data["domain"], data["bits"], trusted=True)

    @property
    def _shape(self) -> tuple[range, int, int]:
        return range(self.domain), self.index_bits, self.bits

    def listed(self) -> list[int]:
        """Return the values of a small circuit, to show them. No algorithm uses it."""
        return checking.table_of(self.circuit, *self._shape, phases=True)

    def gate(self) -> OracleGate:
        return GivenQuery("value_oracle", "O_f", self.circuit)

    def uncounted(self, index: int) -> int:
        return checking.looked_up(self.circuit, index, self.index_bits, self.bits)


class UnbuiltValues(ValueOracle):
    """A place holder with no gates, for counting what surrounds the queries."""

    def gate(self) -> OracleGate:
        return GivenQuery("value_oracle", "O_f", QuantumCircuit(self.index_bits + self.bits))

    def uncounted(self, index: int) -> int:
        raise RefusedError("There are no values to look up.")

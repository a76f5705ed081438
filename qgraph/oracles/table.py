"""QROM: the XOR look-up of a table of integers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Self

import numpy as np
from qiskit import QuantumCircuit

from qgraph.errors import InputError
from qgraph.gates.actions import WIDEST_NUMBER, Lookup
from qgraph.gates.preparation import gray_code
from qgraph.gates.reversible.logic import flip
from qgraph.oracles.base import OracleGate
from qgraph.oracles.synthesis import bilinear, sparse
from qgraph.oracles.synthesis.method import Method, cheapest
from qgraph.settings import one_of, whole_number
from qgraph.theory.arrays import Indices, bits_for

_WIDEST_DENSE_ADDRESS = 16
_MOST_BUILT, _SAMPLED, _RUNS = 8192, 2048, 8  # entries, in so many runs


def sampled_entries(count: int) -> tuple[Indices, int] | None:
    """If a table is too large to build, take runs from all over it as its sample."""
    if count <= _MOST_BUILT:
        return None
    runs = np.array_split(np.arange(count // (times := count // _SAMPLED)), _RUNS)
    return np.concatenate([run + run[0] * (times - 1) for run in runs]), times


def _methods(
    entries: Mapping[int, int], address: int, data: int, ancillas: int, zero_target: bool
) -> Iterator[Method]:
    ones = sum(value.bit_count() for value in entries.values())
    yield Method(
        "multi-controlled",
        len(entries) * (sparse.multi_controlled_cost(address) - 2) + 2 * ones,
        lambda: sparse.multi_controlled_xor(entries, address, data),
    )
    if ancillas >= address - 1:
        yield Method(
            "unary-iteration",
            sparse.unary_cost(entries, address) + ones,
            lambda: sparse.unary_xor(entries, address, data),
        )
    if address <= _WIDEST_DENSE_ADDRESS:
        padded = [entries.get(at, 0) for at in range(2**address)]
        columns = [np.array([v >> bit & 1 for v in padded], float) for bit in range(data)]
        rotations = columns if zero_target else [*columns, np.sum(columns, axis=0)]
        yield Method(
            "gray-code",
            sum(map(gray_code.terms, rotations)),
            lambda: gray_code.xor_table(padded, address, data, zero_target),
        )
        if ancillas:
            yield from bilinear.monomial_xor(entries, address, data, ancillas)


class SparseTable(OracleGate):
    """|a>|b> -> |a>|b xor entries[a]> at any width; other addresses read as ``default``."""

    def __init__(
        self, entries: Mapping[int, int], address: int, data: int, default: int = 0
    ) -> None:
        super().__init__("table_oracle", address + data, "O_table")
        self.address_bits, self.bits, self.default = address, data, default
        self.changes = {at: value ^ default for at, value in entries.items() if value != default}

    def build(self) -> QuantumCircuit:
        return cheapest(self.methods(0)).build()

    def native(self) -> QuantumCircuit:
        return self._with_default(
            partial(sparse.multi_controlled_xor, self.changes, self.address_bits, self.bits)
        )

    def _action(self) -> Lookup | None:
        narrow = max(self.address_bits, self.bits) <= WIDEST_NUMBER
        return Lookup(self.address_bits, self.changes, self.default) if narrow else None

    def methods(self, ancillas: int, *, zero_target: bool = False) -> Iterator[Method]:
        for method in _methods(self.changes, self.address_bits, self.bits, ancillas, zero_target):
            yield replace(method, build=partial(self._with_default, method.build))

    def _with_default(self, build: Callable[[], QuantumCircuit]) -> QuantumCircuit:
        circuit = build()
        flip(circuit, range(self.address_bits, self.num_qubits), self.default)
        return circuit


class FunctionTable(OracleGate):
    """A :class:`SparseTable` of a ``function`` on the first ``count`` addresses, made lazily."""

    def __init__(
        self, function: Callable[[int], int], count: int, address: int, data: int, label: str
    ) -> None:
        super().__init__("function_table", address + data, label)
        self._function, self._bits = function, (address, data)
        self._addresses: Sequence[int] = range(count)

    @cached_property
    def _table(self) -> SparseTable:
        return SparseTable({at: int(self._function(at)) for at in self._addresses}, *self._bits)

    def build(self) -> QuantumCircuit:
        return self._table.build()

    def native(self) -> QuantumCircuit:
        return self._table.native()

    def methods(self, ancillas: int) -> Iterator[Method]:
        return self._table.methods(ancillas)

    def _action(self) -> Lookup | None:
        return self._table._action()

    def sample(self) -> tuple[Self, int] | None:
        if (found := sampled_entries(len(self._addresses))) is None:
            return None
        part = self._variant()
        part._addresses = found[0].tolist()
        part.__dict__.pop("_table", None)
        return part, found[1]


class TableOracle(SparseTable):
    """|a>|b> -> |a>|b xor values[a]>, exactly, with no ancillas.

    The address qubits come first, then ``bits`` data qubits, both little-endian. There are as many
    address qubits as ``values`` needs, and at least one; addresses past its end read as 0. A dense
    table of 2^k entries takes at most (bits + 1) 2^k - 2 CX, for k up to 16.

    Examples:
        >>> qgraph.TableOracle([3, 1, 2, 0], bits=2).num_qubits
        4
    """

    def __init__(self, values: Iterable[int], bits: int) -> None:
        if isinstance(values, Mapping) or not np.iterable(values):
            raise InputError(f"values must be a list, not {type(values).__name__}.")
        self.bits = whole_number("bits", bits, 1)
        self.values = tuple(
            whole_number(f"values[{index}], for {bits} bits,", value, 0, 2**self.bits - 1)
            for index, value in enumerate(
                v.item() if isinstance(v, np.generic) else v for v in values
            )
        )
        if not self.values:
            raise InputError("A table needs at least one value.")
        super().__init__(dict(enumerate(self.values)), bits_for(len(self.values)), self.bits)

    def synthesize(
        self, ancillas: int = 0, *, zero_target: bool = False, method: str | None = None
    ) -> QuantumCircuit:
        """Return the cheapest circuit for this look-up, named after its method.

        Args:
            ancillas: the most extra qubits to use. They follow the data, and start and end in |0>.
            zero_target: promise that b = 0. The circuit's inverse then erases the value again.
            method: ``gray-code``, ``multi-controlled``, ``unary-iteration`` or ``monomials``.
        """
        methods = list(self.methods(whole_number("ancillas", ancillas, 0), zero_target=zero_target))
        if method is not None:
            names = list(dict.fromkeys(each.name for each in methods))
            one_of(f"With {ancillas} ancillas, method", method, names)
            methods = [each for each in methods if each.name == method]
        chosen = cheapest(methods)
        circuit = chosen.build()
        circuit.name = chosen.name
        return circuit

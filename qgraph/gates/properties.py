"""Properties of L values, each as plain Python and as a reversible circuit."""

from __future__ import annotations

import itertools
import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import xor
from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit import Qubit

from qgraph.errors import InputError, RefusedError, suggestion
from qgraph.gates import arithmetic
from qgraph.gates.base import conjugated
from qgraph.gates.logic import Pattern, between, flip, flip_if_all, matching
from qgraph.theory.arrays import bits_for

NAMES = ("equal", "xor-zero", "sum-zero:Q", "consecutive", "coprime", "sum-free")
MOST_TABULATED = 2**16

Values = list[list[int]]


@dataclass(frozen=True)
class Test:
    """After ``compute``, the property holds where ``qubits`` match one of the disjoint patterns.

    The circuit acts on L pairs of index and value, and then on scratch qubits.
    """

    compute: QuantumCircuit
    qubits: Sequence[int]
    patterns: Sequence[Pattern]

    @classmethod
    def equals(cls, compute: QuantumCircuit, qubits: Sequence[int], value: int = 0) -> Test:
        return cls(compute, qubits, [(2 ** len(qubits) - 1, value)])


class Property(ABC):
    """A condition on L indices, in rising order, and their values.

    One that is ``symmetric`` depends on the values alone, in any order.
    """

    symmetric = False

    @abstractmethod
    def holds(self, indices: Sequence[int], values: Sequence[int]) -> bool: ...

    @abstractmethod
    def test(self, size: int, index_bits: int, value_bits: int) -> Test: ...

    @abstractmethod
    def to_json(self) -> Any:
        """Return what :func:`property_of` turns into this property again."""


@dataclass(frozen=True)
class _Named(Property):
    symmetric = True

    name: str
    check: Callable[[Sequence[int]], bool]
    build: Callable[[QuantumCircuit, Values], Test]

    def holds(self, indices: Sequence[int], values: Sequence[int]) -> bool:
        return self.check(values)

    def test(self, size: int, index_bits: int, value_bits: int) -> Test:
        slot = index_bits + value_bits
        values = [list(range(i * slot + index_bits, (i + 1) * slot)) for i in range(size)]
        return self.build(QuantumCircuit(size * slot), values)

    def to_json(self) -> Any:
        return self.name


@dataclass(frozen=True)
class _Tabulated(Property):
    """A user's predicate, as the runs of addresses on which it holds."""

    index_bits: int
    value_bits: int
    runs: tuple[tuple[int, int], ...]

    def address(self, indices: Sequence[int], values: Sequence[int]) -> int:
        """Put the values lowest, where a predicate is most likely to have long runs."""
        low = sum(value << i * self.value_bits for i, value in enumerate(values))
        high = sum(index << i * self.index_bits for i, index in enumerate(indices))
        return low | high << len(values) * self.value_bits

    def holds(self, indices: Sequence[int], values: Sequence[int]) -> bool:
        address = self.address(indices, values)
        return any(start <= address < stop for start, stop in self.runs)

    def test(self, size: int, index_bits: int, value_bits: int) -> Test:
        slot = index_bits + value_bits
        qubits = sorted(range(size * slot), key=lambda qubit: qubit % slot < index_bits)
        patterns = [pattern for run in self.runs for pattern in between(*run, len(qubits))]
        return Test(QuantumCircuit(len(qubits)), qubits, patterns)

    def to_json(self) -> Any:
        return {"runs": [list(run) for run in self.runs]}


def property_of(given: Any, size: int, domain: int, value_bits: int) -> Property:
    """Take a name, a predicate on indices and values, or a stored table of one."""
    index_bits = bits_for(domain)
    if isinstance(given, dict) and isinstance(given.get("runs"), list):
        return _Tabulated(index_bits, value_bits, tuple((a, b) for a, b in given["runs"]))
    if callable(given):
        return _tabulated(given, size, domain, _Tabulated(index_bits, value_bits, ()))
    named: dict[str, tuple[int, Callable[[Sequence[int]], bool], Any]] = {
        "equal": (2, lambda v: len(set(v)) == 1, _equal),
        "xor-zero": (1, lambda v: reduce(xor, v) == 0, _xor_zero),
        "consecutive": (2, lambda v: sorted(v) == [*range(min(v), min(v) + size)], _consecutive),
        "coprime": (
            2,
            lambda v: all(math.gcd(*p) == 1 for p in itertools.combinations(v, 2)),
            _coprime,
        ),
        "sum-free": (
            3,
            lambda v: all(a + b != c for a, b, c in itertools.permutations(v, 3)),
            _sum_free,
        ),
    }
    if match := re.fullmatch(r"sum-zero:([1-9][0-9]{0,18})", str(given)):
        q = int(match[1])
        named[given] = (1, lambda v: sum(v) % q == 0, lambda c, values: _sum_zero(c, values, q))
    if not isinstance(given, str) or given not in named:
        raise InputError(
            f"property must be one of {', '.join(NAMES)} (with a whole number for Q), not "
            f"{given!r}.{suggestion(str(given), set(NAMES) - {str(given)})}"
        )
    if size < named[given][0]:
        raise InputError(f"The property {given} needs a size of at least {named[given][0]}.")
    return _Named(given, *named[given][1:])


def _tabulated(
    predicate: Callable[..., Any], size: int, domain: int, empty: _Tabulated
) -> Property:
    """Ask the predicate about every possible argument, so that its circuit knows no input."""
    if (cases := math.comb(domain, size) << size * empty.value_bits) > MOST_TABULATED:
        raise RefusedError(
            f"A predicate becomes a circuit by trying all its arguments: at most "
            f"{MOST_TABULATED:,}, not {cases:,}. Use fewer or narrower values, or a named property."
        )
    arguments = itertools.product(
        itertools.combinations(range(domain), size),
        itertools.product(range(2**empty.value_bits), repeat=size),
    )

    def holds(indices: tuple[int, ...], values: tuple[int, ...]) -> bool:
        try:
            return bool(predicate(indices, values))
        except Exception as error:  # a user's function may raise anything
            raise InputError(
                f"The property fails on the indices {indices} and the values {values}: {error}. "
                "It is asked about all possible values, not only those in the list."
            ) from error

    runs: list[tuple[int, int]] = []
    for address in sorted(empty.address(*pair) for pair in arguments if holds(*pair)):
        runs.append((runs.pop()[0] if runs and runs[-1][1] == address else address, address + 1))
    return _Tabulated(empty.index_bits, empty.value_bits, tuple(runs))


def _fresh(circuit: QuantumCircuit, count: int) -> list[int]:
    circuit.add_bits([Qubit() for _ in range(count)])
    return list(range(circuit.num_qubits - count, circuit.num_qubits))


def _equal(circuit: QuantumCircuit, values: Values) -> Test:
    for other in values[1:]:
        circuit.cx(values[0], other)
    return Test.equals(circuit, list(itertools.chain(*values[1:])))


def _xor_zero(circuit: QuantumCircuit, values: Values) -> Test:
    for other in values[1:]:
        circuit.cx(other, values[0])
    return Test.equals(circuit, values[0])


def _sum_zero(circuit: QuantumCircuit, values: Values, modulus: int) -> Test:
    """Add the values up, and divide by long division; the quotient is left as scratch."""
    bits = len(values[0])
    width = max((len(values) * (2**bits - 1)).bit_length(), modulus.bit_length())
    total, (carry,), constant = (
        values[0] + _fresh(circuit, width - bits),
        _fresh(circuit, 1),
        _fresh(circuit, width),
    )
    for other in values[1:]:
        arithmetic.add(circuit, other + constant[bits:], total, carry)
    if modulus & (modulus - 1) == 0:
        return Test.equals(circuit, total[: modulus.bit_length() - 1])
    for shift in reversed(range(width - modulus.bit_length() + 1)):
        (fits,), ones = (
            _fresh(circuit, 1),
            [q for i, q in enumerate(constant) if modulus << shift >> i & 1],
        )
        circuit.x([*ones, fits])
        arithmetic.flip_if_less(circuit, total, constant, fits, carry)
        circuit.x(ones)
        circuit.cx(fits, ones)
        arithmetic.subtract(circuit, constant, total, carry)
        circuit.cx(fits, ones)
    return Test.equals(circuit, total)


def _consecutive(circuit: QuantumCircuit, values: Values) -> Test:
    """Sort the values, and take their differences."""
    (carry,) = _fresh(circuit, 1)
    for low, high in itertools.combinations(values, 2):
        (flag,) = _fresh(circuit, 1)
        arithmetic.flip_if_less(circuit, high, low, flag, carry)
        arithmetic.swap_if(circuit, flag, low, high)
    for high, low in itertools.pairwise(reversed(values)):
        arithmetic.subtract(circuit, low, high, carry)
        circuit.x(high[0])
    return Test.equals(circuit, list(itertools.chain(*values[1:])))


def _coprime(circuit: QuantumCircuit, values: Values) -> Test:
    """Run the binary algorithm for the greatest common divisor on each pair."""
    bits, pairs = len(values[0]), list(itertools.combinations(values, 2))
    (carry, even, odd_one), results = _fresh(circuit, 3), _fresh(circuit, len(pairs))
    copy, flags = _fresh(circuit, bits), _fresh(circuit, 4 * bits)
    for (a, b), result in zip(pairs, results, strict=True):
        divide = circuit.copy_empty_like()
        with matching(divide, a[:1], 0):
            divide.cx(a[0], even)
        arithmetic.swap_if(divide, even, a, b)
        divide.cx(a[0], odd_one)
        for odd, smaller in zip(flags[::2], flags[1::2], strict=True):
            divide.cx(b[0], odd)
            less = divide.copy_empty_like()
            arithmetic.flip_if_less(less, b, a, copy[0], carry)
            with conjugated(divide, less):
                divide.ccx(odd, copy[0], smaller)
            arithmetic.swap_if(divide, smaller, a, b)
            divide.ccx([odd] * bits, a, copy)
            arithmetic.subtract(divide, copy, b, carry)
            divide.ccx([odd] * bits, a, copy)
            b = [*b[1:], b[0]]  # halving an even number only renames its bits
        with conjugated(circuit, divide), matching(circuit, a, 1):
            flip_if_all(circuit, [*a, odd_one], result)
    return Test.equals(circuit, results, 2 ** len(results) - 1)


def _sum_free(circuit: QuantumCircuit, values: Values) -> Test:
    (carry, overflow), results = _fresh(circuit, 2), []
    for a, b, c in itertools.permutations(values, 3):
        if a < b:
            results += _fresh(circuit, 1)
            compare = circuit.copy_empty_like()
            arithmetic.add(compare, a, [*b, overflow], carry)
            compare.cx(c, b)
            flip(compare, [*b, overflow], -1)
            with conjugated(circuit, compare):
                flip_if_all(circuit, [*b, overflow], results[-1])
    return Test.equals(circuit, results)

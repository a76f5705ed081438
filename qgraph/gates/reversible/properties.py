"""Properties of L values, each as plain Python and with its reversible circuit."""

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

from qgraph.errors import InputError, RefusedError
from qgraph.gates.reversible import property_circuits
from qgraph.gates.reversible.logic import between
from qgraph.gates.reversible.property_circuits import Test, Values
from qgraph.theory.arrays import bits_for
from qgraph.words import suggestion

NAMES = ("equal", "xor-zero", "sum-zero:Q", "consecutive", "coprime", "sum-free")
MOST_TABULATED = 2**16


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
        "equal": (2, lambda v: len(set(v)) == 1, property_circuits.equal),
        "xor-zero": (1, lambda v: reduce(xor, v) == 0, property_circuits.xor_zero),
        "consecutive": (
            2,
            lambda v: sorted(v) == [*range(min(v), min(v) + size)],
            property_circuits.consecutive,
        ),
        "coprime": (
            2,
            lambda v: all(math.gcd(*p) == 1 for p in itertools.combinations(v, 2)),
            property_circuits.coprime,
        ),
        "sum-free": (
            3,
            lambda v: all(a + b != c for a, b, c in itertools.permutations(v, 3)),
            property_circuits.sum_free,
        ),
    }
    if match := re.fullmatch(r"sum-zero:([1-9][0-9]{0,18})", str(given)):
        q = int(match[1])
        named[given] = (
            1,
            lambda v: sum(v) % q == 0,
            lambda c, values: property_circuits.sum_zero(c, values, q),
        )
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

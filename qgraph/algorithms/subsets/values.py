"""Subset finding: which L of the values have this property?

See Childs and Eisenberg, "Quantum algorithms for subset finding" (arXiv:quant-ph/0311038).
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit import Gate

from qgraph.algorithms.subsets.decoder_specs import Solution, ValueSearchSpec, slot_values
from qgraph.algorithms.subsets.one_step import Members
from qgraph.algorithms.subsets.parts import Parts
from qgraph.algorithms.subsets.search import LARGEST_SIZE
from qgraph.algorithms.subsets.shallow import SmallSearch
from qgraph.algorithms.subsets.strategies import SubsetProblem
from qgraph.algorithms.subsets.value_walks import CountingWalk, ValueWalk, worth_counting
from qgraph.errors import InputError, tabulated
from qgraph.gates.reversible.properties import property_of
from qgraph.ir.builder import Builder
from qgraph.ir.circuit import Registers
from qgraph.oracles.keyed_values import KeyedValues
from qgraph.oracles.values import ListedValues, UnbuiltValues, ValueCircuit, ValueOracle
from qgraph.protocol.pictures import MarkedValues
from qgraph.protocol.rounds import Json
from qgraph.rivals.comparison import Comparison
from qgraph.rivals.values import comparison as value_comparison
from qgraph.settings import whole_number
from qgraph.theory.walks.fixed_point import FixedPointSearch

_MOST_TABULATED = 2**20


class SubsetFinding(SubsetProblem[ValueSearchSpec]):
    """Find ``size`` of N values that have a property, in O(N^(L / (L + 1))) queries.

    This is Theorem 1 of Childs and Eisenberg, "Quantum algorithms for subset finding". The answer
    is a list of zero-based indices, which look-ups have confirmed, or ``None``.

    Args:
        values: whole numbers from 0; or an oracle circuit |index, b> -> |index, b xor value>; or,
            for a report, ``None``. The last two need ``domain`` and ``value_bits``. Or a
            function of an index, which is tabulated for a ``domain`` of up to 2^20.
        property: "equal", "xor-zero", "sum-zero:Q", "consecutive", "coprime", "sum-free", or a
            function of a tuple of rising indices and the tuple of their values.
        walk_size: M, the size of the subsets that are walked on.
        optimize: choose M, t1 and t2 for the fewest "queries" or "gates".
        computed: with no values, take the outputs of a function that has the ``seed`` as its key.

    Examples:
        >>> qgraph.run(qgraph.SubsetFinding([3, 1, 2, 1], 2, "equal"), seed=1).answer
        [1, 3]
    """

    kind = "subset"
    spec_type = ValueSearchSpec
    oracle: ValueOracle

    def __init__(
        self,
        values: Any,
        size: int,
        property: Any,
        walk_size: int | None = None,
        *,
        domain: int | None = None,
        value_bits: int | None = None,
        optimize: str = "queries",
        computed: bool = False,
        seed: int = 0,
    ) -> None:
        if computed and (values is not None or domain is None or value_bits is None):
            raise InputError("A computed list takes the domain and the value bits, and no values.")
        if computed:
            values, self.seed = KeyedValues(domain, value_bits, seed), seed
        self.oracle = oracle = _oracle(values, domain, value_bits)
        self.unbuilt = isinstance(oracle, UnbuiltValues)
        super().__init__(oracle.domain, whole_number("size", size, 1), walk_size, optimize)
        size = whole_number("size", size, 1, LARGEST_SIZE)
        self.property = property_of(property, size, oracle.domain, oracle.bits)
        self._test = self.property.test(size, oracle.index_bits, oracle.bits)
        self._gate = oracle.gate()

    def arguments(self) -> Json:
        choices = {"walk_size": self.walk_size, "optimize": self.optimize}
        return {"size": self.size, "property": self.property.to_json(), **choices}

    def facts(self) -> Json:
        return {**super().facts(), "query_exponent": self.size / (self.size + 1)}

    def parts(
        self,
        build: Builder,
        walk_size: int,
        *,
        walking: bool = True,
        fixed_point: FixedPointSearch | None = None,
    ) -> Parts:
        index, value, slots = self.oracle.index_bits, self.oracle.bits, walk_size + 1
        testing = self._test.compute.num_qubits - self.size * (index + value)
        shifts = (
            2 * fixed_point.settle.queries
            if fixed_point
            else math.pi * math.sqrt(walk_size / self.size)
        )
        counting = self.property.symmetric and worth_counting(walk_size, self.size, shifts)
        count = math.comb(walk_size + counting, self.size).bit_length()
        testing += 1 + count * (not counting)
        scratch = max(2, testing, self._gate.num_qubits - index - value)
        r = Registers(
            {"index": slots * index, "value": slots * value, "count": count * counting},
            {"place": walk_size, "work": scratch},
        )
        walk = (partial(CountingWalk, count=r["count"]) if counting else ValueWalk)(
            build,
            self.domain,
            walk_size,
            r["index"],
            r["place"],
            r["work"],
            r["value"],
            self._gate,
            self._test,
            self.size,
        )
        rule = partial(ValueSearchSpec, indices=(0, index), values=(r["value"].start, value))
        return Parts(r, walk, walk.phase, rule)

    def solutions(self, outcome: int, rule: ValueSearchSpec) -> Iterator[Solution]:
        indices, values = rule.members(outcome), slot_values(outcome, rule.values, rule.walk_size)
        for pairs in itertools.combinations(zip(indices, values, strict=True), self.size):
            yield from self._held(*zip(*pairs, strict=True))

    def _held(self, indices: Members, values: Members) -> Iterator[Solution]:
        if self.property.holds(indices, values):
            yield indices, values

    @property
    def small(self) -> SmallSearch:
        table = self.oracle.uncounted
        return SmallSearch(
            self.domain, self.size, 1, self.oracle.bits, lambda at: table(*at), self._held
        )

    @property
    def look_ups(self) -> int:
        return self.size

    def comparison(self, error: float) -> Comparison:
        if not isinstance(name := self.property.to_json(), str):
            return Comparison.unknown(self.domain)
        holds = partial(self.property.holds, range(self.size))
        return value_comparison(name, holds, self.size, self.domain, self.oracle.bits, error)

    def confirmed(self, solution: Solution) -> Any:
        indices, stored = solution
        return list(indices) if tuple(map(self.oracle.value, indices)) == stored else None

    def picture(self, answer: Any) -> MarkedValues | None:
        if not isinstance(self.oracle, ListedValues):
            return None
        return MarkedValues(self.oracle.values, answer or ())

    def sentence(self, value: Any) -> str:
        name = self.property.to_json()
        wanted = f"the property {name}" if isinstance(name, str) else "the property"
        if value is None:
            return f"No {self.size} of the values have {wanted}."
        return f"The values at the indices {', '.join(map(str, value))} have {wanted}."


def _oracle(values: Any, domain: int | None, bits: int | None) -> ValueOracle:
    if isinstance(values, ValueOracle):
        return values
    if values is None or isinstance(values, QuantumCircuit | Gate):
        if domain is None or bits is None:
            raise InputError("Without listed values, give the domain and the value bits.")
        return UnbuiltValues(domain, bits) if values is None else ValueCircuit(values, domain, bits)
    if callable(values):
        count = whole_number("With a function for the values, domain", domain, 1, _MOST_TABULATED)
        values = [tabulated(values, index) for index in range(count)]
    if isinstance(values, str | dict) or not hasattr(values, "__iter__"):
        raise InputError(
            f"Expected a list of whole numbers, not {type(values).__name__}. For a file or a text "
            "such as '3,1,4', use qgraph.read_values."
        )
    listed = ListedValues(values, bits)
    if domain not in (None, listed.domain):
        raise InputError(f"The domain is {domain}, but there are {listed.domain} values.")
    return listed

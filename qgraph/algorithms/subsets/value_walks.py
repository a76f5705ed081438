"""Walks that store a value beside each index."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from qgraph.algorithms.schedule import Role
from qgraph.algorithms.steps import Steps, combinations
from qgraph.algorithms.subsets.walk import SubsetWalk
from qgraph.gates import sorted_sets
from qgraph.gates.properties import Test
from qgraph.oracles.base import OracleGate


@dataclass(frozen=True)
class ValueWalk(SubsetWalk):
    """A walk that stores one value beside each index."""

    values: range
    oracle: OracleGate
    test: Test
    wanted: int

    def value(self, slot: int) -> range:
        bits = len(self.values) // (self.size + 1)
        return self.values[slot * bits : (slot + 1) * bits]

    def query(self, slot: int) -> Steps:
        work = self.scratch[: self.oracle.num_qubits - self.bits - len(self.value(slot))]
        return self.build.gate(
            self.oracle, self.index(slot), self.value(slot), work, role=Role.ORACLE
        )

    def exchange_stored(self, flag: int, slot: int) -> Steps:
        pair = self.value(slot), self.value(slot + 1)
        return self.build.gate(sorted_sets.exchange(len(pair[0])), [flag], *pair)

    @cached_property
    def tallies(self) -> tuple[Steps, range]:
        count = math.comb(self.size, self.wanted)
        gate = sorted_sets.tally(self.test, count.bit_length())
        work = self.scratch[: gate.num_qubits - self.wanted * (self.bits + len(self.value(0)))]

        def test(slots: Sequence[int]) -> Steps:
            return self.build.gate(gate, *([*self.index(i), *self.value(i)] for i in slots), work)

        subsets = combinations(self.size, self.wanted, self.build)
        return self.build.counted(count, subsets, test), work[-count.bit_length() :]

"""The inputs of several problems, as one run holds them."""

from __future__ import annotations

from collections.abc import Sequence

from qiskit import QuantumCircuit

from qgraph.oracles.base import Json, Oracle, StoredOracle
from qgraph.words import counted


class Inputs(StoredOracle):
    """A run folder keeps each of the ``members`` in a folder of its own."""

    stored_as = "several"

    def __init__(self, members: Sequence[Oracle] = ()) -> None:
        self.members = members

    @property
    def description(self) -> str:
        return counted(len(self.members), "input") if self.members else "inputs drawn from the seed"

    def to_json(self) -> Json:
        return {"count": len(self.members)}

    @classmethod
    def from_json(cls, data: Json, circuit: QuantumCircuit | None) -> Inputs:
        return cls()

"""The oracle of a graph some of whose edges lead one way only."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np
from qiskit import QuantumCircuit

from qgraph.oracles.base import Json, Labelling
from qgraph.oracles.listed import ListedGraph
from qgraph.oracles.signs import SignTable
from qgraph.theory.arrays import Mask


class DirectedGraph(ListedGraph):
    """It answers whether an arc leads from u to v. Only a search for edges may query it."""

    stored_as = "directed-graph"

    def to_json(self) -> Json:
        return {**super().to_json(), "arcs": self.graph.arcs}

    @classmethod
    def from_json(cls, data: Json, circuit: QuantumCircuit | None) -> DirectedGraph:
        graph, arcs = ListedGraph.from_json(data, None).graph, [(u, v) for u, v in data["arcs"]]
        if {*map(frozenset, arcs)} != {*map(frozenset, graph.edges)}:
            raise ValueError("the arcs do not fit the edges")
        return cls(replace(graph, arcs=tuple(arcs)))

    @cached_property
    def _arcs(self) -> frozenset[tuple[int, int]]:
        return frozenset(self.graph.arcs or ())

    @property
    def entries(self) -> int:
        return self.vertices * (self.vertices - 1)

    def _adjacent(self, u: int, v: int) -> bool:
        return (u, v) in self._arcs

    @cached_property
    def truth_table(self) -> Mask:
        every = range(self.vertices)
        return np.array([[self._adjacent(u, v) for v in every] for u in every])

    def controlled_gate(self, labelling: Labelling) -> SignTable:
        bits, label = labelling.bits, labelling.label
        marked = [label(u) | label(v) << bits | 1 << 2 * bits for u, v in self.graph.arcs or ()]
        return SignTable("adjacency_oracle", "c-O_G", 2 * bits + 1, marked)

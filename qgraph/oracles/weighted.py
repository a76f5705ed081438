"""The oracle of a graph whose edges have conductances."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from qiskit import QuantumCircuit

from qgraph.oracles.base import Json, Labelling
from qgraph.oracles.listed import ListedGraph
from qgraph.oracles.lists import ListedLists
from qgraph.oracles.rotations import ConductanceGate
from qgraph.theory.graphs.graph import Graph
from qgraph.words import Aside

_TWO_CALLS = "A weighted query takes two calls of an oracle that returns weights; both are counted."


class WeightedGraph(ListedGraph):
    """A listed graph with a conductance for each edge, all between ``least`` and ``most``.

    Those two are sizes, as the number of vertices is. Its adjacency gate is that of the edges.
    The weights came from a ``column`` with a ``meaning``, unless a stored run did not record that.
    """

    stored_as = "weighted-graph"

    def __init__(
        self,
        graph: Graph,
        conductances: Sequence[float],
        least: float,
        most: float,
        column: str | None = None,
        meaning: str | None = None,
    ) -> None:
        super().__init__(graph)
        self.conductances, self.least, self.most = tuple(conductances), least, most
        self.column, self.meaning = column, meaning
        self.notes = (*self.notes, Aside(_TWO_CALLS))

    @property
    def reading(self) -> Json:
        return {"column": self.column, "read_as": self.meaning}

    def to_json(self) -> Json:
        sizes = {"least": self.least, "most": self.most}
        return {**super().to_json(), "conductances": self.conductances, **sizes, **self.reading}

    @classmethod
    def from_json(cls, data: Json, circuit: QuantumCircuit | None) -> WeightedGraph:
        graph, least, most = ListedGraph.from_json(data, None).graph, data["least"], data["most"]
        within = all(0 < least <= each <= most for each in (*data["conductances"], least))
        if not within or len(data["conductances"]) != len(graph.edges):
            raise ValueError("the conductances do not fit the edges and their stated range")
        return cls(
            graph, data["conductances"], least, most, data.get("column"), data.get("read_as")
        )

    @cached_property
    def lists(self) -> ListedLists:
        shares = [conductance / self.most for conductance in self.conductances]
        return ListedLists(self.vertices, self.graph.edges, shares)

    @cached_property
    def _scaled(self) -> dict[frozenset[int], float]:
        pairs = zip(self.graph.edges, self.conductances, strict=True)
        return {frozenset(edge): conductance / self.most for edge, conductance in pairs}

    @property
    def description(self) -> str:
        return f"{super().description}, with conductances from {self.least:g} to {self.most:g}"

    def pictured_edges(self) -> dict[tuple[str, str], float]:
        return dict(zip(self.graph.named_edges, self.conductances, strict=True))

    def conductance(self, u: int, v: int) -> float:
        self.look_ups += 1
        return self._scaled.get(frozenset((u, v)), 0.0)

    def conductance_gate(self, labelling: Labelling, *, masked: bool = True) -> ConductanceGate:
        """Return the query, synthesised together with a mask on the pair of terminals.

        That pair stands for the target, which is whole whatever an edge there conducts.
        """
        label, terminals = labelling.label, {labelling.source, labelling.sink}
        kept = ((pair, w) for pair, w in self._scaled.items() if pair != terminals or not masked)
        return ConductanceGate(labelling.size, {(label(u), label(v)): w for (u, v), w in kept})

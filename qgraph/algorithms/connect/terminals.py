"""What all questions about two vertices of a graph share."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from qgraph.algorithms.connect.subgraph import Subgraph
from qgraph.algorithms.pictures import MarkedGraph
from qgraph.algorithms.protocol import Json, Problem
from qgraph.oracles.base import GraphOracle
from qgraph.oracles.graphs import graph_oracle


class TerminalProblem(Problem):
    """A question about the vertices ``s`` and ``t``."""

    oracle: GraphOracle

    def __init__(self, graph: Any, s: Hashable, t: Hashable, parent: Any = None) -> None:
        self.oracle = graph_oracle(graph, parent)
        self._source, self._sink = self.oracle.position(str(s)), self.oracle.position(str(t))
        self.s, self.t = self.oracle.name(self._source), self.oracle.name(self._sink)

    def arguments(self) -> Json:
        return {"s": self.s, "t": self.t}

    def picture(self, answer: Any) -> MarkedGraph:
        return MarkedGraph(self.oracle, (self.s, self.t))

    def whole_graph(self) -> Subgraph:
        """Return a view in which nothing is removed, and nothing was looked up yet."""
        return Subgraph(self.oracle, self._source, self._sink)

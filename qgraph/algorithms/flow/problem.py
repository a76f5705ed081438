"""What the questions about the flow from s to t share."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from qgraph.algorithms.connect.subgraph import Edge, Subgraph
from qgraph.algorithms.connect.terminals import TerminalProblem
from qgraph.algorithms.flow import shallow_sampling
from qgraph.algorithms.flow.network import ElectricalNetwork
from qgraph.oracles.weighted import WeightedGraph
from qgraph.protocol.rounds import Json, Machine, Round
from qgraph.protocol.stepwise import TARGET, Place, Stepwise
from qgraph.protocol.subroutines import annotated
from qgraph.protocol.variants import Variants
from qgraph.settings import Settings
from qgraph.span.circuits.stepwise import in_steps
from qgraph.theory.span.witness_scale import Interval


class FlowProblem(TerminalProblem):
    """A question that is answered from the flow state, after probing for its scale."""

    def variants(self, settings: Settings, machine: Machine) -> Variants:
        return shallow_sampling.variants(self.whole_graph(), 0, settings, machine)

    def _costliest(
        self,
        network: ElectricalNetwork,
        at: Callable[[Interval], Round],
        resistance: float = math.inf,
    ) -> Round | None:
        """Return the round ``at`` the worst bracket of probing, if any circuit is needed."""
        if self._source == self._sink or network.graph.only_direct:
            return None
        least, most = network.encoding.sizes
        most = max(least, min(most, resistance))
        note = "The algorithm is adaptive: this is its costliest round, on the worst input."
        return annotated(at((max(least, most / 2.5), most)), note)

    def facts(self) -> Json:
        if not isinstance(self.oracle, WeightedGraph):
            return super().facts()
        sizes = {"least_conductance": self.oracle.least, "largest_conductance": self.oracle.most}
        return super().facts() | sizes | self.echo()

    def echo(self) -> Json:
        return {"weights": self.oracle.reading} if isinstance(self.oracle, WeightedGraph) else {}

    def sentence(self, value: Any) -> str:
        said = f"{self.s} is not connected to {self.t}" if value is None else self._found(value)
        if not (isinstance(self.oracle, WeightedGraph) and (column := self.oracle.column)):
            return f"{said}."
        place = f"column {column}" if column.isdigit() else repr(column)
        return f"{said}, with {place} read as {self.oracle.meaning}."

    @abstractmethod
    def _found(self, value: Any) -> str:
        """Say what an answer means, if the terminals are connected."""

    def stepwise(self, settings: Settings) -> Stepwise:
        """Half of the target lies in the kernel. A run probes for the scale that suits it."""
        (graph := self.whole_graph()).check_walks()
        encoding = ElectricalNetwork(graph, settings).encoding
        if self._on_lists:
            return encoding.in_steps()
        walk = encoding.at(encoding.scale(1 / encoding.sizes[0])).walk
        _, forwards = encoding.places(0.5)

        def place(state: int) -> Place:
            """The target closes the circle from t back to s, so that the flow is positive."""
            found = forwards(state)
            return found._replace(factor=-found.factor) if found.key == TARGET else found

        note = "The target takes the place of the edge from s to t. This is the flow of the rest."
        return replace(in_steps(walk, "pair", place, witness=True), notes=(note,) * graph.direct)

    def _adjacent_or_not(self) -> list[Subgraph]:
        """An edge between the terminals can make sampling dearer, so price that case too."""
        graph = self.hardest_graph()
        return [graph, replace(graph, known=dict.fromkeys(graph.known, True))]

    def _named(self, edges: Iterable[Edge]) -> list[list[Any]]:
        return [[self.oracle.name(u), self.oracle.name(v)] for u, v in edges]

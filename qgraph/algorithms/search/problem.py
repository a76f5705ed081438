"""Connected components and a spanning forest.

See Dürr, Heiligman, Høyer and Mhalla, "Quantum query complexity of some graph problems"
(arXiv:quant-ph/0401091).
"""

from __future__ import annotations

from typing import Any

from qgraph.algorithms.search.circuits import SearchCircuits
from qgraph.algorithms.search.fronts import Forest, Pair
from qgraph.algorithms.search.searches import ForestSearch, trees
from qgraph.oracles.base import GraphOracle, Labelling
from qgraph.oracles.graphs import graph_oracle
from qgraph.oracles.stand_ins import typical_graph
from qgraph.protocol.pictures import Mark, MarkedGraph, Picture, Rates
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Answer, History, Json, Machine
from qgraph.protocol.stepwise import Stepwise
from qgraph.protocol.strategies import Strategy
from qgraph.protocol.variants import Variants
from qgraph.rivals import graphs
from qgraph.rivals.comparison import Comparison
from qgraph.settings import Settings

_LARGEST_ADVISED, _ROUNDS_SHOWN = 7, 8


class Components(Problem):
    """Find the connected components, in O(n^1.5) queries, by Grover's search for edges.

    The answer lists each component's vertices, the largest component first. The result's
    ``forest`` has the edges of a spanning forest, each confirmed by a look-up.

    Examples:
        >>> qgraph.run(qgraph.Components(nx.Graph(["ab", "cd", "de"])), seed=1).answer
        [['c', 'd', 'e'], ['a', 'b']]
    """

    kind = "components"
    oracle: GraphOracle

    def __init__(self, graph: Any) -> None:
        self.oracle = graph_oracle(graph)

    def arguments(self) -> Json:
        return {}

    def strategies(self, settings: Settings) -> list[Strategy]:
        def answer(edges: list[Pair]) -> Answer:
            found = sorted(trees(edges, self.oracle.vertices), key=len, reverse=True)
            name = self.oracle.name
            forest = {"forest": [[name(u), name(v)] for u, v in sorted(edges)]}
            error = settings.error if found[1:] else 0.0
            return Answer([[*map(name, tree)] for tree in found], error, details=forest)

        if self.oracle.vertices == 1:
            return [Strategy.known(answer([]))]
        return ForestSearch(self.oracle, settings).strategies(answer)

    def stepwise(self, settings: Settings) -> Stepwise:
        return SearchCircuits(self.oracle, Forest(self.oracle).mask).in_steps()

    def measured(self, answer: Any, details: Json, rounds: History) -> Picture | None:
        searches = [outcome for _, outcome in rounds if "search" in outcome.rule][:_ROUNDS_SHOWN]
        if not searches or (named := self.oracle.pictured_edges()) is None:
            return None
        side, vertices = 2 ** Labelling.plain(self.oracle.vertices).bits, self.oracle.vertices
        pairs = [[*map(self.oracle.position, edge)] for edge in named]
        edges, marks = {u * side + v for pair in pairs for u, v in (pair, pair[::-1])}, []
        for number, outcome in enumerate(searches, start=1):
            shots = outcome.counts[0].items()
            hits = sum(count for state, count in shots if state % side**2 in edges)
            marks.append(Mark.of(f"round {number}", hits, sum(count for _, count in shots)))
        blind = {"a random pair": len(edges) / vertices**2}
        return Rates("Share of shots that are edges", marks, lines=blind)

    def comparison(self, error: float) -> Comparison:
        return graphs.connected(self.oracle.vertices, error)

    def variants(self, settings: Settings, machine: Machine) -> Variants:
        for size in range(min(self.oracle.vertices - 1, _LARGEST_ADVISED) * machine.noisy, 2, -1):
            batch = next(Components(typical_graph(size)).solve(settings)).plan(machine)
            yield batch, f"A graph of up to {size} vertices would fit."

    def listing(self, answer: Any) -> list[str]:
        return ["{" + ", ".join(map(str, component)) + "}" for component in answer]

    def own_value(self, answer: Any) -> Any:
        return [list(map(self.oracle.node, component)) for component in answer]

    def pictured(self, answer: Any, details: Json) -> Picture:
        forest = dict.fromkeys(map(tuple, details.get("forest", ())), 1)
        return MarkedGraph(self.oracle, edges=forest, shows="forest")

    def sentence(self, value: Any) -> str:
        if len(value) == 1:
            return "The graph is connected: it has one component."
        return f"The graph has {len(value):,} components, the largest of size {len(value[0]):,}."

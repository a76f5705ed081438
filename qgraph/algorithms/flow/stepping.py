"""Finding a path a vertex at a time: Algorithm 4 of Jeffery, Kimmel and Piedrafita, "Quantum
algorithm for path-edge sampling" (arXiv:2303.03319).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from qgraph.algorithms.connect.detection import race, race_prices
from qgraph.algorithms.connect.subgraph import Subgraph
from qgraph.protocol.rounds import Algorithm, Pricing
from qgraph.protocol.subroutines import InconclusiveError
from qgraph.settings import Settings


def next_labels(graph: Subgraph) -> Sequence[int]:
    """Return the labels of the vertices that could follow the source."""
    if graph.oracle.parent is None:
        return range(graph.labelling.size - 2)
    ends = (u + v - graph.source for u, v in graph.parent_edges.values() if graph.source in (u, v))
    return sorted(map(graph.labelling.label, ends))


def stepping(graph: Subgraph, settings: Settings) -> Algorithm[list[int] | None]:
    """Algorithm 4: halve the possible next vertices, step there, and remove the vertex left."""
    if graph.source == graph.sink:
        return [graph.source]
    found = yield from race([graph], settings, "connect")
    if found.winner is None:
        return None
    path, level = [graph.source], found.level
    while not graph.direct:
        steps, position = next_labels(graph), graph.labelling.position
        while len(steps) > 1:
            middle = len(steps) // 2
            halves = [
                half
                for half in (steps[:middle], steps[middle:])
                if any(graph.allows(graph.source, position(label)) for label in half)
            ]
            if len(halves) == 2:
                graphs = [replace(graph, first_steps=half) for half in halves]
                found = yield from race(graphs, settings, "next vertex", level)
                halves, level = [] if found.winner is None else [halves[found.winner]], found.level
            steps = halves[0] if halves else ()
        if not steps or not graph.has_edge(graph.source, position(steps[0])):
            raise InconclusiveError("The tests for the next vertex contradict one another.")
        path.append(position(steps[0]))
        graph = replace(graph, source=path[-1], removed_vertices=frozenset(path[:-1]))
        level = max(0, level - 1)
    return [*path, graph.sink]


def worst(graph: Subgraph, settings: Settings, price: Pricing) -> int:
    """Bound the queries and look-ups of :func:`stepping`.

    A step starts one level below the last, so over all steps each level is passed once, and one
    more for each step. Every other race ends at the level where it starts.
    """
    steps, halvings = graph.longest_path - 1, (graph.oracle.vertices - 3).bit_length()
    levels = race_prices(graph, 2, settings, price)
    races = steps * (halvings + 1) * max(levels) + sum(levels)
    return sum(race_prices(graph, 1, settings, price)) + races + 2 * graph.longest_path

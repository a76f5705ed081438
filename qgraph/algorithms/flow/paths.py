"""Which path joins s and t?

Algorithms 3 and 4 of Jeffery, Kimmel and Piedrafita, "Quantum algorithm for path-edge sampling".
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np

from qgraph.algorithms.combining import InconclusiveError, concluding
from qgraph.algorithms.connect.detection import connected, race
from qgraph.algorithms.connect.subgraph import Subgraph
from qgraph.algorithms.flow import device
from qgraph.algorithms.flow.network import Network
from qgraph.algorithms.flow.problem import FlowProblem
from qgraph.algorithms.pictures import MarkedGraph
from qgraph.algorithms.protocol import Algorithm, Answer, Json, Outcome, Round
from qgraph.errors import counted
from qgraph.settings import Settings
from qgraph.theory.connectivity import Promise

_SAMPLES, _INFIDELITY = 16, 0.05
_SHORT = 4  # any edge of a path this short is near enough to its middle
_DISTANCE_PRECISION = 0.2
_BROKEN_PROMISE = "No path was confirmed. If there are several, leave out --unique."


class PathFinding(FlowProblem):
    """Find a self-avoiding path from s to t, or ``None``. Look-ups confirm each of its edges.

    With ``unique``, a promise that there is at most one such path, the flow state is sampled for
    an edge near its middle, and both halves are solved in turn (Algorithm 3). Otherwise each next
    vertex is found by group testing (Algorithm 4). The path need not be a shortest one.
    """

    kind = "path"

    def __init__(
        self, graph: Any, s: Hashable, t: Hashable, unique: bool = False, *, parent: Any = None
    ) -> None:
        super().__init__(graph, s, t, parent)
        self.unique = bool(unique)

    def arguments(self) -> Json:
        return {**super().arguments(), "unique": self.unique}

    def preview(self, settings: Settings) -> Round | None:
        graph, each = self.whole_graph(), self._each_test(settings)
        network = Network(graph, each)
        if (sizes := self._worst(network)) is None or graph.direct:
            return None
        request = network.witnesses.sampling(sizes, _SAMPLES, _INFIDELITY)
        if not self.unique:
            promise = Promise(self.oracle.vertices - 1, math.inf)
            request = next(connected(replace(graph, first_steps=_steps(graph)), promise, each))
        usual = self._costliest(request)
        return usual and device.shortcut(graph, 0, settings).before(usual)

    def _each_test(self, settings: Settings) -> Settings:
        return settings.sharing_error(self.oracle.vertices * self.oracle.vertices.bit_length())

    @concluding
    def solve(self, settings: Settings) -> Algorithm[Answer]:
        graph, each = self.whole_graph(), self._each_test(settings)

        def usual() -> Algorithm[Answer]:
            calls = iter(range(2 * self.oracle.vertices))
            walk = yield from (
                _halving(graph, each, calls) if self.unique else _stepping(graph, each)
            )
            if walk is None:
                return Answer(None, 0.0 if graph.only_direct else settings.error)
            return self._confirmed(graph, walk)

        def on_device(outcome: Outcome) -> Answer:
            flow = device.decode(graph, outcome)
            if not flow.edges:
                return Answer(None, flow.error, notes=flow.notes)
            walk = nx.shortest_path(nx.Graph(list(flow.edges)), graph.source, graph.sink)
            return self._confirmed(graph, walk)

        return (yield from device.shortcut(graph, 0, settings).replacing(usual(), on_device))

    def _confirmed(self, graph: Subgraph, walk: Sequence[int]) -> Answer:
        """Erase any loops, and look every edge up."""
        path: list[int] = []
        for vertex in walk:
            path = [*path[: path.index(vertex) if vertex in path else None], vertex]
        if not all(itertools.starmap(graph.has_edge, itertools.pairwise(path))):
            raise InconclusiveError("A look-up contradicts the measurements.")
        return Answer(list(map(self.oracle.name, path)), 0.0)

    def picture(self, answer: Any) -> MarkedGraph:
        edges = dict.fromkeys(itertools.pairwise(answer or ()), 1)
        return replace(super().picture(answer), edges=edges)

    def sentence(self, value: Any) -> str:
        if value is None:
            return self._apart()
        return f"A path of {counted(len(value) - 1, 'edge')} joins {self.s} and {self.t}."


def _steps(graph: Subgraph) -> Sequence[int]:
    """Return the labels of the vertices that could follow the source."""
    if graph.oracle.parent is None:
        return range(graph.labelling.size - 2)
    ends = (u + v - graph.source for u, v in graph.parent_edges.values() if graph.source in (u, v))
    return sorted(map(graph.labelling.label, ends))


def _stepping(graph: Subgraph, settings: Settings) -> Algorithm[list[int] | None]:
    """Algorithm 4: halve the possible next vertices, step there, and remove the vertex left."""
    if graph.source == graph.sink:
        return [graph.source]
    found = yield from race([graph], settings, "connect")
    if found.winner is None:
        return None
    path, level = [graph.source], found.level
    while not graph.direct:
        steps, position = _steps(graph), graph.labelling.position
        while len(steps) > 1:
            middle = len(steps) // 2
            halves = [
                half
                for half in (steps[:middle], steps[middle:])
                if any(graph.allows(graph.source, position(label)) for label in half)
            ]
            if len(halves) == 2:
                rivals = [replace(graph, first_steps=half) for half in halves]
                found = yield from race(rivals, settings, "next vertex", level)
                halves, level = [] if found.winner is None else [halves[found.winner]], found.level
            steps = halves[0] if halves else ()
        if not steps or not graph.has_edge(graph.source, position(steps[0])):
            raise InconclusiveError("The tests for the next vertex contradict one another.")
        path.append(position(steps[0]))
        graph = replace(graph, source=path[-1], removed_vertices=frozenset(path[:-1]))
        level = max(0, level - 1)
    return [*path, graph.sink]


def _halving(
    graph: Subgraph, settings: Settings, calls: Iterator[int]
) -> Algorithm[list[int] | None]:
    """Algorithm 3: sample an edge near the middle, orient it, and find the paths to its ends."""
    if graph.source == graph.sink:
        return [graph.source]
    if graph.direct:
        return [graph.source, graph.sink]
    if (call := next(calls, None)) is None:
        raise InconclusiveError(_BROKEN_PROMISE)
    network = Network(graph, settings)
    if (sizes := (yield from network.probe())) is None:
        return None
    length = sizes[1]
    if length > _SHORT:
        length = yield from network.witnesses.size(sizes, _DISTANCE_PRECISION)
    edges, _ = yield from network.sample(sizes, _SAMPLES, _INFIDELITY)
    random, best = np.random.default_rng([settings.seed or 0, call]), None
    for edge in sorted(edges, key=lambda edge: random.exponential() / edges[edge]):
        rest = replace(graph, removed_edges=graph.removed_edges | {edge})
        ends = sorted(edge, key=lambda end: (end != graph.source, end == graph.sink))
        near = yield from race([replace(rest, sink=end) for end in ends], settings, "orient")
        if near.winner is None:
            continue
        before = replace(rest, sink=ends[near.winner])
        after = replace(rest, source=ends[1 - near.winner])
        if (yield from race([after], settings, "orient")).winner is None:
            continue
        offset = 0.0
        if length > _SHORT:
            offset = abs((yield from _distance(before, settings)) + 0.5 - length / 2)
        if best is None or offset < best[0]:
            best = offset, before, after
        if offset <= length / 4 + 0.5:
            break
    if best is None:
        raise InconclusiveError(_BROKEN_PROMISE)
    first = yield from _halving(best[1], settings, calls)
    second = yield from _halving(best[2], settings, calls)
    if first is None or second is None:
        raise InconclusiveError(_BROKEN_PROMISE)
    return first + second


def _distance(graph: Subgraph, settings: Settings) -> Algorithm[float]:
    """Estimate the length of the only path, which is its resistance."""
    if graph.source == graph.sink or graph.direct:
        return float(graph.source != graph.sink)
    network = Network(graph, settings)
    if (sizes := (yield from network.probe())) is None:
        return math.inf
    return (yield from network.witnesses.size(sizes, _DISTANCE_PRECISION))

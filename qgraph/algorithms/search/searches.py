"""Whole searches: for a spanning forest, and breadth first. Each gives a problem its strategies."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace

import networkx as nx

from qgraph.algorithms.search.fronts import Forest, Front, Layer, Pair
from qgraph.algorithms.search.noiseless import NoiselessSearch
from qgraph.algorithms.search.shallow import MOST_PAIRS, MOST_ROUNDS, ShallowSearch, SuccessTally
from qgraph.oracles.base import GraphOracle
from qgraph.protocol.rounds import Algorithm, Answer, Pricing, Round
from qgraph.protocol.strategies import Strategy
from qgraph.protocol.subroutines import annotated
from qgraph.protocol.success_rates import with_rates
from qgraph.settings import Settings
from qgraph.words import NoiseAssumption

Finder = Callable[[Front, Settings], Algorithm[None]]
_COSTLIEST = "The algorithm is adaptive: this is its costliest kind of round."
_ON_DEVICE = NoiseAssumption(
    "Look-ups confirm each edge. That none was missed assumes that an edge stands out at least "
    "half as far as the planted value does."
)


@dataclass(frozen=True)
class Search(ABC):
    """It stops early once it has joined the vertices of its ``goal``."""

    oracle: GraphOracle
    settings: Settings
    goal: Pair | None = None

    @abstractmethod
    def _grown(self, find: Finder) -> Algorithm[list[Pair]]:
        """Return the edges of a forest. Each was confirmed, and none that counts was missed."""

    @property
    @abstractmethod
    def _widest(self) -> Front:
        """A front with the most pairs."""

    @property
    @abstractmethod
    def _searches(self) -> int:
        """The most fronts of one run, which share the error."""

    @abstractmethod
    def worst(self, price: Pricing) -> int:
        """Bound the queries and look-ups without noise."""

    def route(self, edges: list[Pair]) -> list[int] | None:
        """Return the way to the goal along the edges that were found, if there is one."""
        assert self.goal
        forest = nx.Graph([*edges, *((end, end) for end in self.goal)])
        return nx.shortest_path(forest, *self.goal) if nx.has_path(forest, *self.goal) else None

    @property
    def _each(self) -> Settings:
        return self.settings.sharing_error(self._searches)

    def noiseless(self, answer: Callable[[list[Pair]], Answer]) -> Strategy:
        def run() -> Algorithm[Answer]:
            edges = yield from self._grown(lambda *both: NoiselessSearch(*both).run())
            return _naming(answer(edges))

        def costliest() -> Round:
            return annotated(NoiselessSearch(self._widest, self._each).costliest(), _COSTLIEST)

        return Strategy(run, self.worst, costliest, mark="search")

    def strategies(self, answer: Callable[[list[Pair]], Answer]) -> list[Strategy]:
        """The first is for a device."""

        def run() -> Algorithm[Answer]:
            tally = SuccessTally()
            edges = yield from self._grown(
                lambda front, each: ShallowSearch(front, each, tally).run()
            )
            found = _naming(answer(edges))
            found = replace(found, notes=(*found.notes, *[_ON_DEVICE] * bool(found.error_bound)))
            chances = tally.blind / tally.shots, tally.classical / tally.shots
            return with_rates(found, tally.hits, tally.shots, self.settings.error, *chances)

        def first() -> Round:
            return ShallowSearch(self._widest, self._each).first()

        def bound(price: Pricing) -> int:
            return self._searches * MOST_ROUNDS * (price(first()) + MOST_PAIRS)

        small = (
            self.oracle.vertices <= MOST_PAIRS and len([*self._widest.mask.pairs()]) <= MOST_PAIRS
        )
        shallow = Strategy(run, bound, first, lambda machine: machine.noisy and small, "planted")
        return [shallow, replace(self.noiseless(answer), mark=None)]


def _naming(answer: Answer) -> Answer:
    return replace(answer, details={"method": "search", **answer.details})


class ForestSearch(Search):
    """O(n^1.5) queries: with r edges left to find, the next takes n / sqrt(r)."""

    @property
    def _widest(self) -> Forest:
        return Forest(self.oracle, self.goal)

    @property
    def _searches(self) -> int:
        return 1

    def _grown(self, find: Finder) -> Algorithm[list[Pair]]:
        yield from find(forest := self._widest, self.settings)
        return forest.edges

    def worst(self, price: Pricing) -> int:
        return NoiselessSearch(self._widest, self.settings).worst(price, self._widest.left)[0]


@dataclass(frozen=True)
class LayerSearch(Search):
    """Breadth first from the goal's first vertex, for up to ``depth`` layers.

    A layer of f vertices with k in the next takes about sqrt(f k n) queries, so all take O(n^1.5),
    times a logarithm for the error of each.
    """

    depth: int | None = None

    def _layer(self, tails: int, reached: int) -> Layer:
        return Layer(self.oracle, tails=range(tails), reached=range(reached))

    @property
    def _widest(self) -> Layer:
        return self._layer(half := (self.oracle.vertices + 1) // 2, half)

    @property
    def _searches(self) -> int:
        return min(self.depth or self.oracle.vertices, self.oracle.vertices - 1)

    def _grown(self, find: Finder) -> Algorithm[list[Pair]]:
        assert self.goal
        tails, reached, edges = [self.goal[0]], frozenset(self.goal[:1]), list[Pair]()
        for _ in range(self._searches):
            yield from find(
                layer := Layer(self.oracle, self.goal, tails=tails, reached=reached), self._each
            )
            tails, edges = sorted(v for _, v in layer.edges), edges + layer.edges
            if layer.done or not tails:
                break
            reached |= {*tails}
        return edges

    def worst(self, price: Pricing) -> int:
        """Each vertex is found once, and is a tail once. So share a layer's cost among those.

        Sizes are taken in bands, at a band's highest cost and its fewest vertices.
        """
        n = self.oracle.vertices
        tops = sorted({min(n - 1, math.ceil(1.25**power)) for power in range(4 * n.bit_length())})
        bands = list(zip([1, *(top + 1 for top in tops)], tops, strict=False))
        finds, most = [(0, 0), *bands], 0.0
        for fewest, top in bands:
            search = NoiselessSearch(self._layer(top, fewest), self._each)
            costs = search.worst(price, *(k for _, k in finds))
            most = max(
                most,
                *(cost / (fewest + max(k, 1)) for cost, (k, _) in zip(costs, finds, strict=True)),
            )
        return math.ceil(2 * n * most)


def trees(edges: list[Pair], vertices: int) -> list[list[int]]:
    """Return the vertices of each tree in a forest that was found."""
    forest = nx.empty_graph(vertices)
    forest.add_edges_from(edges)
    return list(map(sorted, nx.connected_components(forest)))

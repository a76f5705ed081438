"""Clique finding: which L vertices form a clique, or hold a given subgraph?

See Childs and Eisenberg, "Quantum algorithms for subset finding" (arXiv:quant-ph/0311038).
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Collection, Iterator
from functools import cache, partial
from typing import Any

import networkx as nx

from qgraph.algorithms.subsets.decoder_specs import Solution, SubgraphSearchSpec, slot_values
from qgraph.algorithms.subsets.one_step import Members
from qgraph.algorithms.subsets.parts import Parts
from qgraph.algorithms.subsets.search import LARGEST_SIZE, SubsetSearch
from qgraph.algorithms.subsets.shallow import SmallSearch
from qgraph.algorithms.subsets.strategies import SubsetProblem
from qgraph.algorithms.subsets.subgraphs import ApexWalk, Copy, SubgraphWalk
from qgraph.algorithms.subsets.walk import pair_number
from qgraph.errors import InputError
from qgraph.ir.builder import Builder
from qgraph.ir.circuit import Loop, Registers
from qgraph.oracles.base import GraphOracle, Labelling
from qgraph.oracles.graphs import graph_oracle
from qgraph.oracles.xor import XorQuery
from qgraph.protocol.pictures import MarkedGraph
from qgraph.protocol.rounds import Json
from qgraph.rivals import graphs
from qgraph.rivals.comparison import Comparison
from qgraph.settings import one_of, whole_number
from qgraph.theory.arrays import bits_for
from qgraph.theory.graphs.patterns import Pattern
from qgraph.theory.walks.fixed_point import FixedPointSearch, inner_search
from qgraph.theory.walks.johnson import JohnsonModel, Parameters, best_parameters, share_holding

METHODS = ("simple", "recursive")
LARGEST_PATTERN = 7


class CliqueFinding(SubsetProblem[SubgraphSearchSpec]):
    """Find a clique of ``size`` vertices, or the vertices of any small subgraph.

    This is section IV of Childs and Eisenberg, "Quantum algorithms for subset finding". The answer
    is a list of vertices, which look-ups have confirmed, or ``None``. For a ``pattern`` (a graph,
    or a name as in ``PatternDetection``), they stand in the order of the pattern's vertices.

    Args:
        method: ``simple`` stores the whole solution. ``recursive`` stores all but one of its
            vertices, and searches for the last with an inner walk. By default the first or, for
            the fewest queries, whichever takes fewer.
        walk_size: M, the size of the subsets that are walked on.
        optimize: choose M, t1 and t2 for the fewest "queries" or "gates".

    Examples:
        >>> qgraph.run(qgraph.CliqueFinding(nx.lollipop_graph(3, 2), 3), seed=1).answer
        ['0', '1', '2']
    """

    kind = "clique"
    spec_type = SubgraphSearchSpec
    oracle: GraphOracle

    def __init__(
        self,
        graph: Any,
        size: int | None = None,
        pattern: Any = None,
        *,
        method: str | None = None,
        walk_size: int | None = None,
        optimize: str = "queries",
    ) -> None:
        self.oracle, self._given_method = graph_oracle(graph), method
        self.method = "simple" if method is None else one_of("method", method, METHODS)
        if (size is None) == (pattern is None):
            raise InputError("Give either a size, for a clique, or a pattern.")
        self.pattern = None if pattern is None else Pattern.of(pattern)
        size = self.pattern.size if self.pattern else whole_number("size", size, 2)
        recursive = method == "recursive"
        super().__init__(self.oracle.vertices, size, walk_size, optimize, size - recursive)
        whole_number(
            "The number of vertices sought",
            size,
            2,
            LARGEST_PATTERN if self.pattern else LARGEST_SIZE,
        )
        self._shape = shape = self.pattern or Pattern.of(nx.complete_graph(size))
        orders = itertools.permutations(range(size)) if self.pattern else [tuple(range(size))]
        labelling = Labelling.plain(self.domain)
        self.edges = shape.edges
        self._gate = XorQuery(self.oracle.controlled_gate(labelling), 2 * labelling.bits)
        self._copies: dict[Copy, tuple[int, ...]] = {}
        for order in orders:
            pairs = ((order[u], order[v]) for u, v in shape.edges)
            self._copies.setdefault(tuple(sorted((min(p), max(p)) for p in pairs)), order)

    def arguments(self) -> Json:
        sought = {"pattern": self.pattern.to_json()} if self.pattern else {"size": self.size}
        return {
            **sought,
            "method": self._given_method,
            "walk_size": self.walk_size,
            "optimize": self.optimize,
        }

    def facts(self) -> Json:
        """The exponents are those of Table I and, from L = 5 on, of the paper's closing note."""
        size = self.size
        recursive = (5 * size - 2) / (2 * size + 4) if size < 5 else 2 * (size - 1) / size
        exponent = 2 * size / (size + 1) if self.method == "simple" else recursive
        return {**super().facts(), "query_exponent": exponent}

    def blind_chance(self, walk_size: int) -> float:
        chance = super().blind_chance(walk_size)
        if self.method == "simple":
            return chance
        inner = JohnsonModel(
            walk_size, self.needed, _inner_plan(walk_size, self.needed).walk_size, self.needed
        )
        return chance * inner.marked_share / self.domain

    def parts(
        self,
        build: Builder,
        walk_size: int,
        *,
        walking: bool = True,
        fixed_point: FixedPointSearch | None = None,
    ) -> Parts:
        bits, slots = Labelling.plain(self.domain).bits, walk_size + 1
        data = {"vertex": slots * bits, "edge": math.comb(slots, 2)}
        counting = 1 + (math.comb(walk_size, self.needed) * len(self._copies)).bit_length()
        if self.method == "recursive" and len(self.edges) < math.comb(self.size, 2):
            counting += walk_size
        scratch = max(
            2, counting, self._gate.num_qubits - 2 * bits - 1 + bits * (self.method != "simple")
        )
        rule = partial(SubgraphSearchSpec, vertices=(0, bits), edges=data["vertex"])
        if self.method == "recursive":
            plan = (inner_search if fixed_point else _inner_plan)(walk_size, self.needed)
            slot_bits = bits_for(walk_size)
            data |= {"apex": bits, "slot": (plan.walk_size + 1) * slot_bits}
            data |= {"inner_place": plan.walk_size, "adjacent": plan.walk_size + 1}
        r = Registers(data, {"place": walk_size, "work": scratch})
        walk = SubgraphWalk(
            build,
            self.domain,
            walk_size,
            r["vertex"],
            r["place"],
            r["work"],
            r["edge"],
            self._gate,
            list(self._copies),
            self.needed,
        )
        if self.method == "simple":
            return Parts(r, walk, walk.phase, rule)
        inner = ApexWalk(
            build,
            walk_size,
            plan.walk_size,
            r["slot"],
            r["inner_place"],
            r["work"],
            r["adjacent"],
            r["apex"],
            walk,
        )
        if isinstance(plan, FixedPointSearch):
            assert fixed_point is not None
            search = inner.search(inner.attempt(plan), 1 - plan.error, fixed_point.marking_error)
        elif walking:
            # The errors of the phase flips add up in amplitude, over about 1 / sqrt(marked) rounds.
            marked = JohnsonModel(self.domain, self.size, walk_size, self.needed).marked_share
            search = inner.search(inner.attempt(plan), plan.success, min(0.02, marked / 20))
        else:
            search = inner.attempt(Parameters(plan.walk_size, 0, 0, 1))
        rule = partial(rule, apex=(r["apex"].start, bits), slots=(r["slot"].start, slot_bits))
        rule = partial(rule, adjacent=r["adjacent"].start, inner_size=plan.walk_size)
        spread = (
            1.0 if build.sketch else self.domain * math.comb(walk_size, plan.walk_size) * walk_size
        )

        def mark(angle: float) -> Loop:
            return search.around(inner.phase(angle))

        return Parts(r, walk, mark, rule, search, spread, inner.fresh_phase(math.pi))

    def solutions(self, outcome: int, rule: SubgraphSearchSpec) -> Iterator[Solution]:
        vertices = rule.members(outcome)

        def stored(first: int, second: int) -> bool:
            return bool(outcome >> rule.edges + pair_number(first, second) & 1)

        if rule.apex is None:
            for slots in itertools.combinations(range(len(vertices)), self.size):
                edges = tuple(itertools.starmap(stored, itertools.combinations(slots, 2)))
                yield from self._held(tuple(vertices[slot] for slot in slots), edges)
            return
        (apex,) = slot_values(outcome, rule.apex, 1)
        inner = enumerate(slot_values(outcome, rule.slots, rule.inner_size))
        near = {slot: outcome >> rule.adjacent + i & 1 for i, slot in inner if slot < len(vertices)}
        for slots in itertools.combinations(sorted(near), self.size - 1):
            found = (*(vertices[slot] for slot in slots), apex)
            if len(set(found)) == self.size and apex < self.domain:
                pairs = itertools.combinations((*slots, -1), 2)
                bits = tuple(near[u] if v < 0 else stored(u, v) for u, v in pairs)
                for copy, data in self._held(found, bits):
                    yield copy if self.pattern else tuple(sorted(copy)), data

    def _held(self, vertices: Members, edges: Members) -> Iterator[Solution]:
        """Yield the copies on these vertices, given a bit for each of their pairs."""
        present = set(itertools.compress(itertools.combinations(range(self.size), 2), edges))
        for copy, order in self._copies.items():
            if present.issuperset(copy):
                yield tuple(vertices[place] for place in order), ()

    @property
    def small(self) -> SmallSearch:
        def edge(pair: Members) -> int:
            return int(self.oracle.truth_table[pair])

        return SmallSearch(self.domain, self.size, 2, 1, edge, self._held)

    def blind_rate(self, solutions: Collection[Solution], rule: SubgraphSearchSpec) -> float:
        if rule.apex is None:
            return super().blind_rate(solutions, rule)
        return share_holding(self.domain, rule.inner_size, [s for s, _ in solutions], apex=True)

    @property
    def look_ups(self) -> int:
        return len(self.edges)

    def comparison(self, error: float) -> Comparison:
        return graphs.subgraph(self.domain, self._shape, error)

    def methods(self) -> list[SubsetSearch[SubgraphSearchSpec]]:
        if self._given_method:
            return [self]
        return [self, CliqueFinding(self.oracle, **{**self.arguments(), "method": "recursive"})]

    def confirmed(self, solution: Solution) -> Any:
        vertices = solution[0]
        real = all(self.oracle.has_edge(vertices[u], vertices[v]) for u, v in self.edges)
        return list(map(self.oracle.name, vertices)) if real else None

    def element(self, number: int) -> Any:
        return self.oracle.node(self.oracle.name(number))

    def own_value(self, answer: Any) -> Any:
        return list(map(self.oracle.node, answer))

    def picture(self, answer: Any) -> MarkedGraph:
        edges = {(answer[u], answer[v]): 1 for u, v in self.edges} if answer else {}
        return MarkedGraph(self.oracle, answer or (), edges)

    def sentence(self, value: Any) -> str:
        sought = self.pattern or f"a clique of {self.size} vertices"
        if value is None:
            return f"The graph does not have {sought}."
        return f"The graph has {sought} on {', '.join(value)}."


@cache
def _inner_plan(slots: int, wanted: int) -> Parameters:
    """For many slots, take the paper's M, which is then near enough to the best."""
    size = None if slots < 100 else min(round(slots ** (wanted / (wanted + 1))), slots // 2)
    return best_parameters(slots, wanted, lambda m: lambda t1, t2: m + 2 * t1 * t2, size)

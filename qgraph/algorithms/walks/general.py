"""Continuous-time quantum walk on a graph: where does it end?

See Childs et al., "Exponential algorithmic speedup by quantum walk" (arXiv:quant-ph/0209131).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from functools import partial
from typing import Any

from qgraph.algorithms.walks import circuits
from qgraph.algorithms.walks.decoder_specs import SHOTS, WalkSpec, names_seen
from qgraph.algorithms.walks.options import checked_order, checked_time
from qgraph.algorithms.walks.stepwise import continuous_in_steps
from qgraph.errors import InputError
from qgraph.oracles.neighbours import NeighbourTable
from qgraph.protocol.pictures import MarkedGraph, Picture, WalkEnds
from qgraph.protocol.post_selection import clean_counts, faultless
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Algorithm, Answer, Batch, History, Json, Machine, Round
from qgraph.protocol.stepwise import Stepwise
from qgraph.protocol.strategies import Strategy
from qgraph.rivals.comparison import Comparison
from qgraph.settings import SMALLEST_ERROR, Settings, positive_number, whole_number
from qgraph.theory.graphs.graph import canonical
from qgraph.theory.walks import product_formulas
from qgraph.words import counted, shares, suggestion

_PRECISION = 0.05


class GraphWalk(Problem):
    """Sample the walk exp(-i A time) on any graph of bounded degree, with adjacency matrix A.

    This is Theorem 1 of Childs, Cleve, Deotto, Farhi, Gutmann and Spielman, "Exponential
    algorithmic speedup by quantum walk". The answer lists ``[vertex, count]``, most frequent first.

    Args:
        order: of the product formula: 1, 2 or 4.
        steps: of the product formula. By default, enough for the ``precision`` in norm.

    Examples:
        >>> qgraph.run(qgraph.GraphWalk(nx.path_graph(3), 0, time=1.0), seed=1).status
        'decided'
    """

    kind = "walk"
    oracle: NeighbourTable

    def __init__(
        self,
        graph: Any,
        start: Hashable,
        time: float,
        order: int = 2,
        steps: int | None = None,
        precision: float = _PRECISION,
    ) -> None:
        self.oracle = graph = NeighbourTable.of(graph)
        self.start = canonical(start)
        if self.start not in graph.vertices:
            raise InputError(
                f"There is no vertex {self.start!r}.{suggestion(self.start, graph.vertices)}"
            )
        self.time, self.order = checked_time("time", time), checked_order(order)
        if (precision := positive_number("precision", precision)) < SMALLEST_ERROR:
            raise InputError(f"precision must be at least {SMALLEST_ERROR}, not {precision:g}.")
        enough = product_formulas.steps_for(graph.labels, self.order, self.time, precision)
        self.steps = enough if steps is None else whole_number("steps", steps, 1)

    def arguments(self) -> Json:
        return {"start": self.start, "time": self.time, "order": self.order, "steps": self.steps}

    def listing(self, answer: Any) -> list[str]:
        return shares(answer)

    def own_value(self, answer: Any) -> Any:
        return [(self.oracle.node(name), count) for name, count in answer]

    def stepwise(self, settings: Settings) -> Stepwise:
        start = self.oracle.vertices.index(self.start)
        return continuous_in_steps(self.oracle, start, self.time, self.order, self.steps)

    def comparison(self, error: float) -> Comparison:
        return Comparison.unknown(len(self.oracle.vertices) * self.oracle.labels)

    def strategies(self, settings: Settings) -> list[Strategy]:
        return [Strategy(partial(self._walked, settings))]

    def _walked(self, settings: Settings) -> Algorithm[Answer]:
        oracle, shots = self.oracle, settings.shots or SHOTS

        def plan(machine: Machine) -> Batch:
            start, inline = oracle.vertices.index(self.start), circuits.inlines(oracle, machine)
            walk = circuits.continuous(oracle, start, self.time, self.order, self.steps, inline)
            return Batch(
                (walk,),
                (shots,),
                WalkSpec(clean_from=oracle.bits),
                {"order": self.order, "steps": self.steps},
                faultless(shots),
            )

        outcome = yield Round("walk", plan)
        found = clean_counts(outcome.counts, WalkSpec.read(outcome.rule).clean_from)
        names = Counter({name: n for name, n in found.items() if name < len(oracle.vertices)})
        if broken := sum(outcome.counts[0].values()) - names.total():
            return Answer(inconclusive=f"Noise shows in {counted(broken, 'shot')}.")
        enough = product_formulas.steps_for(oracle.labels, self.order, self.time, _PRECISION)
        rough = (
            f"It takes {counted(enough, 'step')} to keep the product formula's error below "
            f"{_PRECISION}. With {self.steps:,}, the samples may be far from the exact walk."
        )
        ends = [[oracle.text(name), count] for name, count in names.most_common()]
        return Answer(ends, notes=(rough,) * (self.steps < enough))

    def picture(self, answer: Any) -> MarkedGraph:
        return MarkedGraph(self.oracle, (self.start,))

    def measured(self, answer: Any, details: Json, rounds: History) -> Picture | None:
        seen = names_seen((outcome for _, outcome in rounds), self.oracle.bits)
        vertices = self.oracle.vertices
        counts = {vertices[name]: n for name, n in seen.items() if name < len(vertices)}
        return WalkEnds(self.oracle, self.start, self.time, counts) if counts else None

    def sentence(self, value: Any) -> str:
        return f"After the time {self.time:g}, the walk was most often found at {value[0][0]}."

"""Subgraph detection: does the graph hold this path, star, caterpillar or triangle?

See Belovs and Reichardt, "Span programs and quantum algorithms for st-connectivity and claw
detection" (arXiv:1203.2603).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from qgraph.algorithms.detect import shallow
from qgraph.errors import InputError, RefusedError
from qgraph.oracles.base import GraphOracle, Oracle
from qgraph.oracles.graphs import graph_oracle
from qgraph.protocol.pictures import MarkedGraph, Picture
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Algorithm, Answer, Batch, History, Json, Machine, Pricing, Round
from qgraph.protocol.sharing import joined
from qgraph.protocol.stepwise import Stepwise
from qgraph.protocol.strategies import Strategy
from qgraph.protocol.subroutines import conclusive
from qgraph.protocol.variants import Variants
from qgraph.rivals import graphs
from qgraph.rivals.comparison import Comparison
from qgraph.settings import Settings, one_of
from qgraph.span.decoder_specs import decision
from qgraph.span.detection.rejection_rates import decisions
from qgraph.span.detection.verdicts import tests_of, verdict
from qgraph.span.encodings.colour_coding import Hashes, Tables
from qgraph.span.encodings.layered import ColouredLayers, Layered, LayerRegisters
from qgraph.span.engine import plan_decision, with_blocks
from qgraph.span.program import Program
from qgraph.theory import statistics
from qgraph.theory.detection.colourings import ColouringFamily
from qgraph.theory.detection.hashed import buckets_for
from qgraph.theory.detection.layers import Construction, construction
from qgraph.theory.graphs.patterns import Pattern

COLOURINGS = ("table", "computed")
MOST_IN_TABLES = 2**14
_FEWEST_IN_A_BUCKET = 2  # up to there, a table has fewer gates than the hash loses
_NOT_RANDOM_ENOUGH = "its error bound rests on more randomness than a small hash has."
_USE_COMPUTED = "Leave out --colourings."
_FIRST_BATCH, _LARGEST_BATCH = 8, 64


def _kind_of_colourings(built: Construction, vertices: int, asked: str | None) -> str:
    buckets, triangle = buckets_for(len(built.graph)), built.overlaps is None
    cheaper = "table" if triangle or vertices <= _FEWEST_IN_A_BUCKET * buckets else "computed"
    kind = cheaper if asked is None else one_of("colourings", asked, COLOURINGS)
    if kind == "computed" and triangle:
        raise InputError(f"The triangle cannot have computed colourings: {_NOT_RANDOM_ENOUGH}")
    if kind == "computed" and vertices <= buckets:
        raise InputError(f"For this pattern, computed colourings need over {buckets} vertices.")
    if kind == "table" and vertices > MOST_IN_TABLES:
        raise RefusedError(
            f"qgraph builds tables of colours for at most {MOST_IN_TABLES:,} vertices, not "
            f"{vertices:,}. "
            + (f"The triangle needs them: {_NOT_RANDOM_ENOUGH}" if triangle else _USE_COMPUTED)
        )
    return kind


class PatternDetection(Problem):
    """Decide whether a graph holds a fixed pattern, in O(n) queries to the adjacency matrix.

    These are Theorems 5, 7, 8 and 14 of Belovs and Reichardt, "Span programs and quantum
    algorithms for st-connectivity and claw detection". False always means that the pattern is no
    subgraph. The result's ``proves`` says whether true means a ``subgraph`` or only a ``minor``.

    Args:
        graph: as for ``Connectivity``.
        pattern: a graph, or a name such as "triangle", "path:3", "star:1,1,2" or "path:1+claw".
        colourings: ``table``, or ``computed`` by a hash. By default, whichever takes fewer gates.

    Examples:
        >>> qgraph.run(qgraph.PatternDetection(nx.star_graph(3), "claw"), seed=1).answer
        True
    """

    kind = "detect"
    oracle: GraphOracle

    def __init__(self, graph: Any, pattern: Any, *, colourings: str | None = None) -> None:
        self.oracle, self.pattern = graph_oracle(graph), Pattern.of(pattern)
        self.construction = construction(self.pattern)
        self.colourings = _kind_of_colourings(self.construction, self.oracle.vertices, colourings)
        colourer = Hashes if self.colourings == "computed" else Tables
        self._layout = LayerRegisters(colourer(self.construction, self.oracle.vertices))

    def arguments(self) -> Json:
        return {"pattern": self.pattern.to_json(), "colourings": self.colourings}

    @classmethod
    def restore(cls, oracle: Oracle, arguments: Json) -> Problem:
        """A run that names no kind of colourings had tables."""
        return super().restore(oracle, {"colourings": "table", **arguments})

    def facts(self) -> Json:
        return {"proves": "subgraph" if self.construction.exact else "minor"}

    @property
    def _any_rate(self) -> bool:
        """Whether a mere minor, or an unlucky colouring, may lie between the two answers."""
        built = self.construction
        return bool(not built.exact or built.lone_hubs or built.exceptions(self._layout.size))

    def _family(self, settings: Settings) -> ColouringFamily[Any]:
        return self._layout.colourer.family(settings.error / 2, settings.seed or 0)

    def strategies(self, settings: Settings) -> list[Strategy]:
        if self.pattern.size > self.oracle.vertices:
            note = "The pattern has more vertices than the graph; no circuit was needed."
            details = {**self.facts(), "colourings": 0}
            return [Strategy.known(Answer(False, 0.0, notes=(note,), details=details))]
        plan = partial(shallow.plan, self.oracle, self.pattern, settings)
        return [
            Strategy.shallow(plan, partial(shallow.decode, self.pattern)),
            Strategy(
                partial(self._screened, settings),
                partial(self._bound, settings),
                partial(self._all_colourings, settings),
            ),
        ]

    def variants(self, settings: Settings, machine: Machine) -> Variants:
        return shallow.variants(self.oracle.vertices, self.pattern, settings, machine)

    def _all_colourings(self, settings: Settings) -> Round:
        colourings = self._family(settings)
        request = self._round(
            [colourings.colouring(0)], settings.sharing_error(4), "screen", colourings.count
        )

        def plan(machine: Machine) -> Batch:
            one = request.plan(machine)
            own = len(one.shots) - decision(one.rule.to_json()).checks
            return replace(
                one,
                shots=tuple(each * colourings.count for each in one.shots[:own]) + one.shots[own:],
                summary={**one.summary, "colourings": colourings.count},
                notes=("One colouring stands for all: shots and queries add up over them.",),
                flexible=False,
            )

        return Round(request.stage, plan)

    @property
    def _most_confirmations(self) -> int:
        """The tests of :meth:`_confirmed` for one colouring, if every half is a decoy."""
        return int(self._layout.colourer.most_halves ** len(self.construction.lone_hubs))

    def _strictness(
        self, colourings: ColouringFamily[Any], settings: Settings
    ) -> tuple[Settings, Settings]:
        """A false acceptance must get past a test so strict that all of them together stay rare."""
        tests = colourings.count * self._most_confirmations
        return settings.sharing_error(4 * colourings.needed), settings.sharing_error(4 * tests)

    def comparison(self, error: float) -> Comparison:
        return graphs.subgraph(self.oracle.vertices, self.pattern, error)

    def _bound(self, settings: Settings, price: Pricing) -> int:
        colourings = self._family(settings)
        lenient, strict = self._strictness(colourings, settings)
        first, passing = [colourings.colouring(0)], colourings.count
        if not self._any_rate:
            strays = statistics.most_successes(passing, lenient.error, settings.error / 100)
            passing = min(passing, strays + colourings.needed)
        confirming = self._most_confirmations * price(self._round(first, strict, "confirm"))
        screening = price(self._round(first, lenient, "screen"))
        return colourings.count * screening + passing * confirming

    def _screened(self, settings: Settings) -> Algorithm[Answer]:
        colourings, tried, accepted = self._family(settings), 0, 0
        lenient, strict = self._strictness(colourings, settings)
        while tried < colourings.count and accepted < colourings.needed:
            # A whole batch runs, even if its first colouring ends the search.
            size = max(tried // 8, 1) if settings.min_queries else max(tried, _FIRST_BATCH)
            stop = min(tried + min(size, _LARGEST_BATCH), colourings.count)
            batch, tried = list(map(colourings.colouring, range(tried, stop))), stop
            for colouring in (yield from self._accepted(batch, lenient, "screen")):
                if accepted < colourings.needed:
                    accepted += yield from self._confirmed(colouring, strict)
        return Answer(
            accepted >= colourings.needed,
            colourings.error + settings.error / 2,
            details={**self.facts(), "colourings": tried},
        )

    def _confirmed(self, colouring: Any, settings: Settings) -> Algorithm[bool]:
        """Test again, and halve the hub's class until a single vertex accepts.

        Theorem 14 overlooks that a star's two long legs may run through the same second vertex of
        the hub's colour. With one such vertex they cannot.
        """
        if not (yield from self._accepted([colouring], settings, "confirm")):
            return False
        for hub in self.construction.lone_hubs:
            if halves := list(self._layout.colourer.halves(colouring, hub)):
                for half in halves:
                    if (yield from self._confirmed(half, settings)):
                        return True
                return False
        return True

    def _accepted(
        self, colourings: Sequence[Any], settings: Settings, stage: str
    ) -> Algorithm[list[Any]]:
        outcome = yield self._round(colourings, settings, stage)
        answers = [conclusive(verdict(test, guessed=self._any_rate)) for test in tests_of(outcome)]
        return [each for each, answer in zip(colourings, answers, strict=True) if answer.value]

    def _round(
        self, colourings: Sequence[Any], settings: Settings, stage: str, copies: int = 0
    ) -> Round:
        """Plan for the first colouring; the others differ only in their tables."""

        def plan(machine: Machine) -> Batch:
            first, *_ = layers = [ColouredLayers(self._layout, each) for each in colourings]
            program = Program(first, self.oracle)
            one = plan_decision(program, settings, machine, Layered, copies or len(layers))
            swaps = [dict(zip(first.around[0], own.around[0], strict=True)) for own in layers]
            return joined([with_blocks(one, swap) for swap in swaps])

        return Round(stage, plan)

    def stepwise(self, settings: Settings) -> Stepwise:
        if self.pattern.size > self.oracle.vertices:
            raise InputError("The pattern has more vertices than the graph, so there is no walk.")
        _kind_of_colourings(self.construction, self.oracle.vertices, "table")
        tables = Tables(self.construction, self.oracle.vertices)
        colourings = tables.family(settings.error / 2, settings.seed or 0)
        note = (
            f"This is the first of {colourings.count:,} colourings; the walk sees only the copies "
            "of the pattern that it colours rightly."
        )
        program = Program(
            ColouredLayers(LayerRegisters(tables), colourings.colouring(0)), self.oracle
        )
        return replace(Layered(program).in_steps(), notes=(note,))

    def picture(self, answer: Any) -> MarkedGraph:
        return MarkedGraph(self.oracle)

    def measured(self, answer: Any, details: Json, rounds: History) -> Picture | None:
        return decisions(rounds, "the colouring shows the pattern", "there is none")

    def sentence(self, value: Any) -> str:
        if not value:
            return f"The graph does not have {self.pattern} as a subgraph."
        if self.construction.exact:
            return f"The graph has {self.pattern} as a subgraph."
        if self.construction.overlaps is None:
            return "The graph has a triangle, or at least a longer cycle: it is not a forest."
        return (
            f"The graph has {self.pattern} as a subgraph, or at least as a minor: that is, after "
            "contracting some edges."
        )

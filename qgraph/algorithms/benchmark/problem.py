"""The benchmark: one shot of a walk against every classical algorithm with as many queries.

Inputs are drawn from the distribution that is hardest for a classical algorithm (Yao's principle).
Pokharel and Lidar made such a comparison for Grover's search on a device.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from qgraph import progress
from qgraph.algorithms.benchmark import scoring
from qgraph.algorithms.benchmark.cases import Case, ConnectCase, FormulaCase
from qgraph.errors import InputError
from qgraph.oracles.base import Oracle
from qgraph.oracles.one_hot import LARGEST_SEARCHED
from qgraph.oracles.several import Inputs
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Algorithm, Answer, Batch, Json, Machine, Round, rounded_up
from qgraph.protocol.sharing import joined
from qgraph.protocol.strategies import Strategy
from qgraph.rivals.comparison import Comparison
from qgraph.rivals.games import TruthTable
from qgraph.settings import Settings, one_of, whole_number
from qgraph.span.circuits.phase_detection import QSPSequence
from qgraph.theory.signal import one_shot
from qgraph.theory.signal.margins import MOST_QUERIES

_QUERIES, _DRAWS, _TWIRLS = 3, 24, 8
_SHOTS_A_POINT, _MOST_SHOTS, _FEWEST_SHOTS = 32_000, 140_000, 32
_FORMULAS = ("(a & b) | (c & d) | (e & f)", "balanced(nand, 3)", "balanced(maj, 2)")


def _standard(queries: int) -> list[Case]:
    return [
        *(ConnectCase(queries, vertices, 2) for vertices in (5, 6, 7, 8, 10)),
        *(ConnectCase(queries, vertices, vertices - 1) for vertices in (4, 5, 6)),
        *(FormulaCase(queries, expression) for expression in _FORMULAS),
    ]


class Benchmark(Problem):
    """Measure one shot's success on hard inputs, beside a proven bound for classical algorithms.

    Its result has ``points``, and ``plot`` and ``to_csv`` give those as a figure and a table.

    Args:
        problem: "connect" or "formula". Without either, it is a standard set of both.
        expression: the formula, of up to 10 variables.
        vertices: the size of the graphs, from 3 to 12. s and t are never neighbours.
        max_length: a promise that, if s and t are connected, a path this short joins them.
        queries: how many either side may make; by default, 3.

    Examples:
        >>> sent = qgraph.submit(qgraph.Benchmark("formula", "a ^ b", queries=1), out="run", seed=1)
        >>> qgraph.collect(sent.folder).points[0]["classical"]
        0.5
    """

    kind = "benchmark"

    def __init__(
        self,
        problem: str | None = None,
        expression: str | None = None,
        *,
        vertices: int | None = None,
        max_length: int | None = None,
        queries: int | None = None,
    ) -> None:
        count = whole_number("queries", _QUERIES if queries is None else queries, 1, MOST_QUERIES)
        sizes = vertices is not None or max_length is not None
        if problem is not None:
            one_of("A benchmark's problem", problem, ("connect", "formula"))
        if sizes and problem != "connect":
            raise InputError("--vertices and --max-length are for `benchmark connect`.")
        if (problem == "formula") != isinstance(expression, str):
            raise InputError(
                "`benchmark formula` takes an expression, and no other benchmark does."
            )
        self._cases: list[Case] = _standard(count) if problem is None else []
        if problem == "connect":
            if vertices is None:
                raise InputError("`benchmark connect` needs --vertices N.")
            vertices = whole_number("vertices", vertices, 3, LARGEST_SEARCHED)
            max_length = None if max_length is None else whole_number("max length", max_length, 2)
            self._cases = [ConnectCase(count, vertices, min(max_length or vertices, vertices - 1))]
        elif expression is not None:
            self._cases = [case := FormulaCase(count, expression)]
            case.check()
        self.oracle = Inputs()
        self._arguments = {"problem": problem, "expression": expression, "queries": count}
        self._arguments |= {"vertices": vertices, "max_length": max_length}

    def arguments(self) -> Json:
        return self._arguments

    @classmethod
    def restore(cls, oracle: Oracle, arguments: Json) -> Benchmark:
        return cls(**arguments)

    def strategies(self, settings: Settings) -> list[Strategy]:
        def run() -> Algorithm[Answer]:
            points = scoring.points((yield Round("benchmark", partial(self._plan, settings))))
            wins = [point["beats_classical"] for point in points]
            return Answer(wins, settings.error, details={"points": points})

        return [Strategy(run)]

    def _plan(self, settings: Settings, machine: Machine) -> Batch:
        source, trials, points = random.Random(settings.seed), list[Batch](), []
        with progress.task("Finding the hardest inputs", len(self._cases)) as advance:
            for number, case in enumerate(self._cases):
                trials += _trials(case, number, source, machine)
                points.append(_point(case))
                advance(1)
        total = min(_SHOTS_A_POINT * len(points), _MOST_SHOTS)
        shots = settings.shots or rounded_up(total / len(trials), _FEWEST_SHOTS)
        flexible = settings.shots is None
        whole = joined([replace(trial, shots=(shots,), flexible=flexible) for trial in trials])
        pairs = zip(whole.rule.experiments, trials, strict=True)
        listed = tuple(replace(each, rule=trial.rule.to_json()) for each, trial in pairs)
        rule = scoring.Scoring(points=tuple(points), error=settings.error, experiments=listed)
        return replace(whole, rule=rule, twirls=_TWIRLS)

    def comparison(self, error: float) -> Comparison:
        return Comparison.unknown(0)

    def sentence(self, value: Any) -> str:
        rival = "every classical algorithm with as many queries"
        if len(value) == 1:
            return f"One shot {'beats' if value[0] else 'is not shown to beat'} {rival}."
        return f"At {sum(value)} of {len(value)} points, one shot beats {rival}."


def _point(case: Case) -> scoring.Point:
    weights = case.hardest.weights
    figures = {
        "queries": case.queries,
        "classical": round(case.hardest.success, 9),
        "noiseless": float(case.noiseless[list(weights)] @ list(weights.values())),
        "noiseless_worst": one_shot.worst_success(case.design.low, case.design.high),
    }
    return scoring.Point(case.description | figures, case.coin)


def _trials(case: Case, point: int, source: random.Random, machine: Machine) -> Iterator[Batch]:
    """Draw from each orbit in proportion to its weight, and often enough to see their spread.

    Every input gets the same circuit, but for its oracle.
    """
    design, orbits = case.design, case.orbits
    forms = [each.stand_in() for each in case.encodings(orbits.drawn(0, random.Random(0)), machine)]
    readouts = [QSPSequence(form.walk(design.scaling), design) for form in forms]
    circuits, best = [readout.circuit(design.queries) for readout in readouts], 0
    if len(forms) > 1:
        best = int(np.argmax([machine.forecast([each])[0].log_fidelity for each in circuits]))
    readout = readouts[best]
    for orbit, weight in case.hardest.weights.items():
        for _ in range(max(round(_DRAWS * weight), 1 if isinstance(orbits, TruthTable) else 2)):
            given = orbits.drawn(orbit, source)
            query = case.encodings(given, machine)[best].walk(design.scaling).query
            circuit = circuits[best].substituted(dict(zip(readout.walk.query, query, strict=True)))
            rule = scoring.Trial(
                hit=readout.hit,
                invariants=readout.invariants,
                point=point,
                input=case.text(given),
                answer=bool(orbits.answers[orbit]),
                orbit=orbit,
                weight=weight,
            )
            name = f"point_{point + 1}_input_{source.getrandbits(40):010x}"
            yield Batch((replace(circuit, name=name),), (1,), rule, needs=lambda _: _FEWEST_SHOTS)

"""Many instances in one run: their algorithms advance in step, and each round is shared."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from qgraph.algorithms.catalogue import problem_class
from qgraph.oracles.base import Oracle
from qgraph.oracles.several import Inputs
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Algorithm, Answer, Json
from qgraph.protocol.sharing import in_step
from qgraph.protocol.strategies import Strategy
from qgraph.rivals.comparison import Comparison
from qgraph.settings import Settings


@dataclass(frozen=True)
class Instance:
    """A problem, with ``options`` that replace the run's, and a sweep's ``label`` for it."""

    problem: Problem
    options: Json = field(default_factory=dict)
    label: str = ""

    def settings(self, shared: Settings) -> Settings:
        return replace(shared, **self.options)


class Instances(Problem):
    """Its answer's value has each instance's own answer, and the look-ups that it made."""

    kind = "instances"

    def __init__(self, members: Sequence[Instance]) -> None:
        self.members, self.oracle = members, Inputs([each.problem.oracle for each in members])

    def arguments(self) -> Json:
        listed = [
            {"problem": each.problem.kind, "arguments": each.problem.arguments()}
            | {"options": each.options, "label": each.label}
            for each in self.members
        ]
        return {"instances": listed}

    @classmethod
    def restore(cls, oracle: Oracle, arguments: Json) -> Instances:
        inputs: Any = oracle
        return cls(
            [
                Instance(
                    problem_class(each["problem"]).restore(own, each["arguments"]),
                    dict(each["options"]),
                    each["label"],
                )
                for each, own in zip(arguments["instances"], inputs.members, strict=True)
            ]
        )

    def strategies(self, settings: Settings) -> list[Strategy]:
        return [Strategy(partial(self.solve, settings))]

    def solve(self, settings: Settings) -> Algorithm[Answer]:
        look_ups = [0] * len(self.members)

        def counting(index: int, member: Instance) -> Algorithm[Answer]:
            """Several instances may have the same oracle."""
            algorithm = member.problem.solve(member.settings(settings))
            oracle = member.problem.oracle
            outcome: Any = None
            while True:
                before = oracle.look_ups
                try:
                    request = algorithm.send(outcome)
                except StopIteration as stop:
                    answer: Answer = stop.value
                    return answer
                finally:
                    look_ups[index] += oracle.look_ups - before
                outcome = yield request

        answers = yield from in_step([counting(*each) for each in enumerate(self.members)])
        return Answer(list(zip(answers, look_ups, strict=True)))

    def comparison(self, error: float) -> Comparison:
        return Comparison.unknown(0)

    def sentence(self, value: Any) -> str:
        return ""

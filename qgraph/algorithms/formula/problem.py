"""Formula evaluation: what does a formula give on these bits?

See Reichardt and Špalek, "Span-program-based quantum algorithm for evaluating formulas"
(arXiv:0710.2630).
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Any

from qgraph.errors import InputError
from qgraph.oracles.base import Oracle
from qgraph.oracles.bits import InputBits
from qgraph.protocol.pictures import Gadgets
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Json, Machine
from qgraph.protocol.strategies import Strategy
from qgraph.protocol.variants import Variants
from qgraph.rivals import formulas
from qgraph.rivals.comparison import Comparison
from qgraph.settings import Settings, one_of
from qgraph.span.encodings.coined import Coined
from qgraph.span.problem import SpanProblem
from qgraph.span.program import Program, Tree
from qgraph.theory.formula.composing import compose_formula
from qgraph.theory.formula.syntax import parse, precedence_notes
from qgraph.theory.span.gadgets import GadgetGraph
from qgraph.theory.span.notation import as_input
from qgraph.theory.span.tree import Node

METHODS = ("span", "walk")
_ADVISED_DEPTHS = (3, 2, 1)


def majorities_that_fit(inputs: int, settings: Settings, machine: Machine) -> Variants:
    """Name the largest recursive majority that fits, as a yardstick."""
    for depth in (depth for depth in _ADVISED_DEPTHS if 3**depth <= inputs):
        majority = FormulaEvaluation(f"balanced(maj, {depth})", InputBits.typical(3**depth))
        said = f"Of the recursive majorities, that of {3**depth} inputs is the largest that fits."
        yield next(majority.solve(settings)).plan(machine), said
    yield "A program with a smaller witness size or fewer vectors may fit."


class FormulaEvaluation(SpanProblem):
    """Evaluate a Boolean formula in a number of queries proportional to its adversary bound.

    The gates' programs and the method ``walk`` are from Reichardt and Špalek,
    "Span-program-based quantum algorithm for evaluating formulas".

    Args:
        expression: such as "maj(x1, x2, x3 & !x4)"; docs/formula.md has the grammar.
        input: one bit for each variable, in the natural order of their names; or by name, as in
            "sun=1,rain=0" or a dictionary.
        method: ``span`` (the composed span program) or ``walk`` (the paper's coined walk).
            The first is the default, and far cheaper.
        optimize: solve for the optimal program of the whole formula, of up to 6 variables.

    Examples:
        >>> qgraph.run(qgraph.FormulaEvaluation("maj(a, b, c)", "110"), seed=1).answer
        True
    """

    kind = "formula"
    oracle: InputBits

    def __init__(
        self, expression: str, input: Any = "", method: str | None = None, optimize: bool = False
    ) -> None:
        self.expression, self.optimize = expression, bool(optimize)
        self.method = None if method is None else one_of("method", method, METHODS)
        self.encoding = Coined if self.method == "walk" else None
        self.composed = compose_formula(expression, optimize=self.optimize)
        names = self.composed.variables
        self.oracle = input if isinstance(input, InputBits) else InputBits(as_input(input, names))
        self.oracle.notes = precedence_notes(expression)

    def echo(self) -> Json:
        bits = map(int, self.oracle.bits)
        return {"assignment": dict(zip(self.composed.variables, bits, strict=True))}

    @cached_property
    def gadget_graph(self) -> GadgetGraph:
        if not isinstance(self.composed.tree, Node):
            raise InputError("A constant formula has no gadget graph.")
        return GadgetGraph(self.composed.tree)

    def arguments(self) -> Json:
        return {"expression": self.expression, "method": self.method, "optimize": self.optimize}

    @classmethod
    def restore(cls, oracle: Oracle, arguments: Json) -> Problem:
        return cls(input=oracle, **arguments)

    def facts(self) -> Json:
        """The witness size bounds the adversary bound from above, and often equals it."""
        size = self.composed.witness_size
        bound = "adversary_bound" if self.composed.optimal else "adversary_bound_at_most"
        return {"witness_size": size, bound: size}

    def comparison(self, error: float) -> Comparison:
        return formulas.comparison(parse(self.expression), error)

    def span_program(self) -> Program[Tree, InputBits] | bool:
        composed = self.composed
        if not isinstance(composed.tree, Node):
            return composed.tree
        tree = Tree.of_literals(composed.tree, composed.variables, total=not composed.partial)
        return Program(tree, self.oracle, {"method": self.method or "span"})

    def strategies(self, settings: Settings) -> list[Strategy]:
        if self.encoding and isinstance(self.composed.tree, Node):
            if settings.readout not in (None, "phase-estimation"):
                raise InputError("The method walk is read by phase estimation only.")
            settings = replace(settings, readout="phase-estimation")
        return super().strategies(settings)

    def variants(self, settings: Settings, machine: Machine) -> Variants:
        return majorities_that_fit(len(self.oracle.bits), settings, machine)

    def picture(self, answer: Any) -> Gadgets:
        return Gadgets(self.gadget_graph, self.composed.variables, self.oracle.bits)

    def sentence(self, value: Any) -> str:
        return f"The formula is {'true' if value else 'false'} on this input."

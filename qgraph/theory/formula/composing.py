"""From a formula's text to the tree of its span programs."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache, lru_cache

from qgraph.errors import InputError, RefusedError
from qgraph.theory.formula import simplifying, syntax
from qgraph.theory.formula.library import gate_program
from qgraph.theory.formula.syntax import Formula
from qgraph.theory.span.matrix import SpanMatrix
from qgraph.theory.span.tree import Node, constant_program


@dataclass(frozen=True)
class ComposedFormula:
    """``tree`` is the constant itself if the formula is one. ``variables`` are in input order.

    ``optimal`` says that the witness size is known to equal the general adversary bound, and
    ``partial`` that some inputs never occur.
    """

    variables: tuple[str, ...]
    tree: Node | bool
    optimal: bool
    partial: bool = False

    @property
    def witness_size(self) -> float:
        return self.tree.positive if isinstance(self.tree, Node) else 0.0

    def program(self) -> SpanMatrix:
        if isinstance(self.tree, Node):
            return self.tree.flattened(len(self.variables), promised=self.partial)
        return constant_program(self.tree, len(self.variables))


def compose_formula(text: str, *, optimize: bool = False) -> ComposedFormula:
    """Compose the gates' programs; with ``optimize``, solve for the whole formula as one gate."""
    if not isinstance(text, str):
        raise InputError(f"A formula is text, not {type(text).__name__}.")
    return _composed(text, bool(optimize))


@lru_cache(maxsize=32)
def _composed(text: str, optimize: bool) -> ComposedFormula:
    parsed = syntax.parse(text)
    variables = syntax.natural_order(parsed.variables)
    if optimize and len(variables) > syntax.MOST_TABLE_INPUTS:
        raise InputError(
            f"Optimising takes up to {syntax.MOST_TABLE_INPUTS} variables, not {len(variables)}."
        )
    formula = simplifying.as_one_table(parsed) if optimize else simplifying.simplified(parsed)
    if formula.kind == "const":
        return ComposedFormula(tuple(variables), formula.text == "1", True)
    number, exact = {name: index + 1 for index, name in enumerate(variables)}, [True]

    @cache
    def build(part: Formula, negated: bool) -> Node | int:
        kind, children = part.kind, part.children
        if kind == "var":
            return -number[part.text] if negated else number[part.text]
        if kind == "not":
            return build(children[0], not negated)
        # These gates are negated by negating inputs, which keeps a balanced formula's gates alike.
        flips = [
            negated and (kind in ("and", "or", "maj") or (kind == "xor" and not i))
            for i in range(len(children))
        ]
        if negated and kind in ("and", "or"):
            kind = "or" if kind == "and" else "and"
        below = (build(child, flip) for child, flip in zip(children, flips, strict=True))
        costs = tuple(round(each.positive, 12) if isinstance(each, Node) else 1.0 for each in below)
        gate = gate_program(kind, part.text, costs)
        # A gate's program is known to be optimal for at most this many different costs.
        tuned = {"maj": 2, "equal": 1}.get(
            kind, 1 if part.text == simplifying.CLAIM_9_8 else len(costs)
        )
        exact[0] &= len(set(costs)) <= tuned and ("-" not in part.text or part is formula)
        dual = negated and not any(flips)
        node = Node.of(
            gate.program.dual() if dual else gate.program,
            (gate.size, gate.size),
            lambda literal: build(
                children[abs(literal) - 1], flips[abs(literal) - 1] != (literal < 0)
            ),
            gate.cases,
        )
        if node.leaves > 5 * syntax.MOST_LEAVES:
            raise RefusedError(
                f"The span program would have over {5 * syntax.MOST_LEAVES:,} vectors: each xor, "
                "equal or table needs several copies of what is below it."
            )
        return replace(node, name="not " * dual + f"{kind} {part.text}".strip())

    root = build(formula, False)
    if isinstance(root, int):
        literal = root
        root = Node.of(
            SpanMatrix([1], [[1]], ["x1"]), (1, 1), lambda _: literal, [(False,), (True,)]
        )
    read_once = formula.leaves == len(formula.variables) or len(formula.variables) <= 3
    return ComposedFormula(tuple(variables), root, exact[0] and read_once, "-" in text)

"""Rewriting a formula into gates whose optimal programs are known. No input is involved."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from functools import cache

from qgraph.theory.formula.syntax import Formula, natural_order, parse

_WIDEST = {"and": 8, "or": 8, "xor": 32}
CLAIM_9_8 = "11000001"
"""The table of (x1 and x2 and x3) or (not x1 and not x2), which has a program of its own."""

# Table 1 of Reichardt and Špalek, less the constant. Composing these gives each its bound.
_CLASSES = (
    "a",
    "a & b",
    "a ^ b",
    "a & b & c",
    "a ^ b ^ c",
    "a ^ (b & c)",
    "a | (b & c)",
    "(a & b) | (!a & c)",
    "a | !(b ^ c)",
    "maj(a, b, c)",
    "maj(a, b, c) | (!a & !b & !c)",
    "equal(a, b, c)",
    f"table({CLAIM_9_8}, a, b, c)",
)


def negation(formula: Formula) -> Formula:
    if formula.kind == "const":
        return Formula("const", text="10"[int(formula.text)])
    return formula.children[0] if formula.kind == "not" else Formula("not", (formula,))


def truth_table(formula: Formula, names: Sequence[str]) -> str:
    rows = itertools.product((False, True), repeat=len(names))
    return "".join(formula.output(dict(zip(names, row, strict=True))) for row in rows)


def _substituted(formula: Formula, inputs: dict[str, Formula]) -> Formula:
    if formula.kind == "var":
        return inputs[formula.text]
    children = tuple(_substituted(child, inputs) for child in formula.children)
    return (
        negation(children[0])
        if formula.kind == "not"
        else Formula(formula.kind, children, formula.text)
    )


@cache
def _three_bit_forms() -> dict[str, Formula]:
    """Return an optimal formula on a, b and c for each table that is not constant."""
    forms: dict[str, Formula] = {}
    variables = [Formula("var", text=name) for name in "abc"]
    for form in map(parse, _CLASSES):
        for order in itertools.permutations(variables):
            for flips in itertools.product((False, True), repeat=3):
                inputs = (negation(v) if flip else v for v, flip in zip(order, flips, strict=True))
                variant = _substituted(form, dict(zip("abc", inputs, strict=True)))
                for each in (variant, negation(variant)):
                    forms.setdefault(truth_table(each, "abc"), each)
    return forms


def _from_table(table: str, inputs: Sequence[Formula]) -> Formula:
    for index, child in enumerate(inputs):
        step = 2 ** (len(inputs) - 1 - index)
        halves = [
            "".join(out for row, out in enumerate(table) if bool(row & step) == bit)
            for bit in (0, 1)
        ]
        if child.kind == "const" or halves[0] == halves[1]:
            return _from_table(halves[child.text == "1"], [*inputs[:index], *inputs[index + 1 :]])
    if not {"0", "1"} <= set(table):
        return Formula("const", text="01"["1" in table])
    if len(inputs) > 3 or "-" in table:
        return Formula("table", tuple(inputs), table)
    padded = "".join(output * (8 // len(table)) for output in table)
    return _substituted(_three_bit_forms()[padded], dict(zip("abc", inputs, strict=False)))


def as_one_table(formula: Formula) -> Formula:
    """Treat a formula as a single gate on its variables."""
    names = natural_order(formula.variables)
    return _from_table(truth_table(formula, names), [Formula("var", text=name) for name in names])


def simplified(formula: Formula) -> Formula:
    """Fold constants, split wide gates, and replace what has three variables by its best form."""
    if formula.kind in ("var", "const"):
        return formula
    if not _has_better_form(formula):
        formula = _folded(formula)
    return as_one_table(formula) if _has_better_form(formula) else formula


def _has_better_form(formula: Formula) -> bool:
    return 0 < len(formula.variables) <= 3 and formula.leaves > len(formula.variables)


def _folded(formula: Formula) -> Formula:
    kind = formula.kind
    children = [simplified(child) for child in formula.children]
    constants = [child.text for child in children if child.kind == "const"]
    others = [child for child in children if child.kind != "const"]
    if kind == "not":
        return negation(children[0])
    if kind == "table" or (kind == "maj" and constants):
        return _from_table(formula.text or "00010111", children)
    if kind == "equal" and constants:
        wanted = [child if constants[0] == "1" else negation(child) for child in children]
        return simplified(Formula("and", tuple(wanted)))
    if kind not in _WIDEST:
        return Formula(kind, tuple(children))
    neutral = "01"[kind == "and"]
    if kind != "xor" and set(constants) - {neutral}:
        return Formula("const", text="01"[kind == "or"])
    while len(others) > (widest := _WIDEST[kind]):
        groups = (others[i : i + widest] for i in range(0, len(others), widest))
        others = [Formula(kind, tuple(group)) if len(group) > 1 else group[0] for group in groups]
    rest = (
        Formula(kind, tuple(others))
        if len(others) > 1
        else next(iter(others), Formula("const", text=neutral))
    )
    return negation(rest) if kind == "xor" and constants.count("1") % 2 else rest

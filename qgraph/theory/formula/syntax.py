"""The formula language: its parser, and what a formula means. docs/formula.md has the grammar."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from qgraph.errors import InputError
from qgraph.words import suggestion

MOST_NESTING = 60
MOST_LEAVES = 20_000
MOST_TABLE_INPUTS = 6

_TOKEN = re.compile(r"\s*(?:([A-Za-z_]\w*)|([0-9-]+)|(&&|\|\||[&|^!~(),])|(\S))", re.ASCII)
_OPERATORS = {"or": ("|", "||", "or"), "xor": ("^", "xor"), "and": ("&", "&&", "and")}
_NEGATED = {"nand": "and", "nor": "or", "xnor": "xor"}
_GATES = ("and", "or", "xor", "parity", *_NEGATED, "maj", "equal")
_FUNCTIONS = (*_GATES, "table", "atleast", "balanced")
_CONSTANTS = {"0": False, "1": True, "false": False, "true": True}


@dataclass(frozen=True, eq=False)
class Formula:
    """``kind`` is var, const, not, and, or, xor, maj (of three), equal or table.

    ``text`` is a variable's name, a constant's bit, or a table's outputs.
    """

    kind: str
    children: tuple[Formula, ...] = ()
    text: str = ""

    @cached_property
    def variables(self) -> frozenset[str]:
        own = [self.text] if self.kind == "var" else []
        return frozenset(own).union(*(child.variables for child in self.children))

    @cached_property
    def leaves(self) -> int:
        return (self.kind == "var") + sum(child.leaves for child in self.children)

    def output(self, values: Mapping[str, bool]) -> str:
        """Return "0" or "1", or "-" where a partial table's promise is broken."""
        if self.kind in ("var", "const"):
            return "01"[values[self.text]] if self.kind == "var" else self.text
        below = "".join(child.output(values) for child in self.children)
        if "-" in below or self.kind == "table":
            return "-" if "-" in below else self.text[int(below, 2)]
        ones, count = below.count("1"), len(below)
        holds = {"not": ones == 0, "and": ones == count, "or": ones > 0, "xor": ones % 2 == 1}
        return "01"[{**holds, "maj": 2 * ones > count, "equal": ones in (0, count)}[self.kind]]


def natural_order(names: frozenset[str]) -> list[str]:
    """Sort names so that x2 comes before x10."""
    return sorted(names, key=lambda name: (re.sub(r"\d+", lambda m: m[0].zfill(30), name), name))


def parse(text: str) -> Formula:
    """Parse a formula, or raise :class:`InputError` with the column of the fault."""
    parser = _Parser(text)
    formula = parser.expression()
    if parser.token:
        raise parser.error("expected an operator such as & or |")
    if formula.leaves > MOST_LEAVES:
        raise InputError(f"A formula can have at most {MOST_LEAVES:,} leaves.")
    return formula


def precedence_notes(text: str) -> tuple[str, ...]:
    """Show the brackets of a formula that Python would read otherwise."""
    if "not" not in text and "and" not in text:
        return ()
    parser, marked = _Parser(text), [*text, ""]
    parser.expression()
    for start, stop in parser.bracketed:
        (_, first), (word, last) = parser.tokens[start], parser.tokens[stop - 1]
        marked[first - 1] = "(" + marked[first - 1]
        marked[last + len(word) - 2] += ")"
    shown = textwrap.shorten("".join(marked), 200, placeholder=" ...")
    note = (
        f"The formula was read as {shown}. Python binds 'not' and 'and' more loosely than &, ^, |."
    )
    return (note,) * bool(parser.bracketed)


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = [
            (m[m.lastindex or 0], m.start(m.lastindex or 0) + 1) for m in _TOKEN.finditer(text)
        ]
        self.tokens.append(("", len(text.rstrip()) + 1))
        self.at = self.depth = self.fresh = 0
        # The tokens of the latest term, if a word of Python's joins them; and of each such term
        # that is an operand of a symbol, which Python would bind first.
        self.worded: tuple[int, int] | None = None
        self.bracketed: list[tuple[int, int]] = []

    @property
    def token(self) -> str:
        return self.tokens[self.at][0]

    def error(self, message: str, at: int | None = None) -> InputError:
        token, column = self.tokens[self.at if at is None else at]
        found = "" if at is not None else f", found {repr(token[:20]) if token else 'the end'}"
        return InputError(f"Syntax error in the formula at column {column}: {message}{found}.")

    def limit(self, message: str, at: int) -> InputError:
        return InputError(f"The formula is too large at column {self.tokens[at][1]}: {message}.")

    def take(self, *choices: str) -> bool:
        found = self.token.lower() in choices
        self.at += found
        return found

    def expect(self, token: str) -> None:
        if not self.take(token):
            raise self.error(f"expected {token!r}")

    def expression(self, operators: tuple[str, ...] = tuple(_OPERATORS)) -> Formula:
        start = self.at
        if not operators:
            negated = False
            while self.take("!", "~", "not"):
                negated = not negated
            worded = "not" in (word for word, _ in self.tokens[start : self.at])
            formula = Formula("not", (self.atom(),)) if negated else self.atom()
            self.worded = (start, self.at) if worded else None
            return formula
        terms, words, spans = [self.expression(operators[1:])], set[str](), [self.worded]
        while (word := self.token) and self.take(*_OPERATORS[operators[0]]):
            words.add(word)
            terms.append(self.expression(operators[1:]))
            spans.append(self.worded)
        if not words.isdisjoint("&|^"):
            self.bracketed += filter(None, spans)
        if words:
            self.worded = (start, self.at) if "and" in words else None
        return Formula(operators[0], tuple(terms)) if words else terms[0]

    def atom(self) -> Formula:
        start, word = self.at, self.token.lower()
        if self.take(*_CONSTANTS):
            return Formula("const", text="01"[_CONSTANTS[word]])
        is_name = word.isidentifier() and word.isascii()
        if is_name and self.tokens[start + 1][0] != "(" and word not in _FUNCTIONS:
            self.at += 1
            return Formula("var", text=self.tokens[start][0])
        if is_name and word not in _FUNCTIONS:
            hint = (
                suggestion(word, _FUNCTIONS).rstrip("?")
                or f" The gates are {', '.join(_FUNCTIONS)}"
            )
            raise self.error(f"there is no gate {word[:20]!r}.{hint}", start)
        if word != "(" and (not is_name or self.tokens[start + 1][0] != "("):
            raise self.error("expected a variable, a gate with its inputs, or '('")
        self.at += 1 + is_name
        self.depth += 1
        if self.depth > MOST_NESTING:
            raise self.limit(f"nesting is limited to {MOST_NESTING} levels", start)
        formula = self.call(word, start) if is_name else self.expression()
        self.expect(")")
        self.depth -= 1
        return formula

    def word(self, pattern: str, what: str) -> str:
        if not re.fullmatch(pattern, word := self.token.lower()):
            raise self.error(f"expected {what}")
        self.at += 1
        return word

    def call(self, name: str, start: int) -> Formula:
        if name == "balanced":
            return self.balanced(start)
        first = ""
        if name in ("table", "atleast"):
            pattern, what = (
                ("[01-]+", "outputs such as 0110") if name == "table" else (r"\d{1,18}", "a number")
            )
            first = self.word(pattern, what)
            self.expect(",")
        inputs = [self.expression()]
        while self.take(","):
            inputs.append(self.expression())
        if self.token != ")":
            raise self.error("expected ',' or ')'")
        return self.gate(name, tuple(inputs), start, first)

    def gate(self, name: str, inputs: tuple[Formula, ...], start: int, first: str = "") -> Formula:
        count = len(inputs)
        if name in _NEGATED:
            return Formula("not", (Formula(_NEGATED[name], inputs),))
        if name == "maj" and count % 2 == 0:
            raise self.error(f"maj takes an odd number of inputs, not {count}", start)
        if name == "equal" and not 2 <= count <= 64:
            raise (self.error if count < 2 else self.limit)(
                f"equal takes 2 to 64 inputs, not {count}", start
            )
        if name not in ("table", "atleast") and (name != "maj" or count == 3):
            return Formula("xor" if name == "parity" else name, inputs)
        if name == "atleast" and int(first) in (1, count):
            return Formula("or" if int(first) == 1 else "and", inputs)
        if count > MOST_TABLE_INPUTS:
            raise self.limit(f"{name} takes at most {MOST_TABLE_INPUTS} inputs, not {count}", start)
        if name != "table":
            least = int(first or count // 2 + 1)
            first = "".join("01"[row.bit_count() >= least] for row in range(2**count))
        if len(first) != 2**count:
            raise self.error(
                f"a table of {count} inputs has {2**count} outputs, not {len(first)}", start
            )
        return Formula("table", inputs, first)

    def balanced(self, start: int) -> Formula:
        name = self.word("|".join(_GATES), "a gate such as maj or nand")
        self.expect(",")
        depth = int(self.word(r"\d{1,18}", "a depth"))
        fan_in = 3 if name in ("maj", "equal") else 2
        if self.take(","):
            fan_in = int(self.word(r"[2-9]|[1-9]\d{1,17}", "a fan-in of 2 or more"))
        if depth > MOST_NESTING or self.fresh + fan_in**depth > MOST_LEAVES:
            raise self.limit(f"a formula can have at most {MOST_LEAVES:,} leaves", start)
        level = [Formula("var", text=f"x{self.fresh + i + 1}") for i in range(fan_in**depth)]
        self.fresh += len(level)
        while len(level) > 1:
            groups = (tuple(level[i : i + fan_in]) for i in range(0, len(level), fan_in))
            level = [self.gate(name, group, start) for group in groups]
        return level[0]

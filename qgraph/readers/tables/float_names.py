"""Vertex numbers that a program wrote as floats, such as 1.000000000000000000e+00 or 1.0."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal

from qgraph.readers.parsed import Parsed
from qgraph.readers.tables.table import Row, is_whole

_SCIENTIFIC = re.compile(r"[0-9]\.[0-9]{1,30}e\+[01][0-9]")
_EXPONENT = re.compile(r"[0-9](\.[0-9]{1,30})?[eE]\+[01]?[0-9]")
_POINTED = re.compile(r"([0-9]{1,18})\.0*")


def restore_whole_numbers(rows: Sequence[Row], notes: list[str]) -> dict[str, str]:
    """Rewrite a table in NumPy's notation, and return the new spelling of each old one."""
    if not rows or not all(map(_SCIENTIFIC.fullmatch, rows[-1].cells[:2])):
        return {}
    cells = {cell for row in rows for cell in row.cells}
    numbers = {cell: Decimal(cell) for cell in cells if _SCIENTIFIC.fullmatch(cell)}
    spelled = {cell: str(int(number)) for cell, number in numbers.items() if number == int(number)}
    if not all(cell in spelled for row in rows[1:] or rows for cell in row.cells[:2]):
        return {}
    for row in rows:
        row.cells[:] = [spelled.get(cell, cell) for cell in row.cells]
    notes.append(_respelled(*min(spelled.items())))
    return spelled


def match_exponents(parsed: Parsed) -> None:
    """Read 1e+05 as 100000 among whole numbers, as R and spreadsheets shorten them."""
    names = {name for edge in parsed.edges for name in edge if not is_whole(name)}
    plain = {name: without_exponent(name) for name in sorted(names)}
    if plain and all(old != new for old, new in plain.items()):
        parsed.rename(plain)
        parsed.notes.append(_respelled(*next(iter(plain.items()))))


def without_exponent(cell: str) -> str:
    """Spell a whole number such as 3.0e+00 out, and leave any other cell as it is."""
    if _EXPONENT.fullmatch(cell) and (number := Decimal(cell)) == int(number):
        return str(int(number))
    return cell


def _respelled(old: str, new: str) -> str:
    return f"Numbers such as {old} were read as whole numbers, here {new}."


def match_pointed_names(parsed: Parsed) -> None:
    """Let 1 find the vertex 1.0, and join the two where only one column has decimal points."""
    if not parsed.edges or not any(map(_POINTED.fullmatch, parsed.edges[0])):
        return
    columns = [{edge[end] for edge in parsed.edges} for end in (0, 1)]
    pointed = [column for column in columns if not all(map(is_whole, column))]
    matches = {name: _POINTED.fullmatch(name) for column in pointed for name in column}
    plain = {name: match[1] for name, match in matches.items() if match}
    if len(set(plain.values())) < len(matches):
        return
    if len(pointed) == 2:
        parsed.aliases = {whole: name for name, whole in plain.items()}
    else:
        parsed.rename(plain)
        parsed.notes.append("One column has decimal points, so 1.0 and 1 are the same vertex.")

"""Edge lists: two names a row, perhaps under a title and a header, perhaps with more columns."""

from __future__ import annotations

import re
from collections.abc import Sequence

from qgraph.readers.files import shown
from qgraph.readers.parsed import Parsed
from qgraph.readers.rows import SEPARATORS
from qgraph.readers.table import Row, Table, is_number

_TITLE_ROWS = 20
_THING = "(node|vertex|id|name|label|person|user|city|character|actor|gene|protein)"
_ENDS = [
    (
        re.compile(f"{_THING}*(source|src|from|origin){_THING}*"),
        re.compile(f"{_THING}*(target|tgt|dst|dest|destination|to){_THING}*"),
    ),
    (re.compile(f"{_THING}+[1a]"), re.compile(f"{_THING}+[2b]")),
]
_DIRECTED_COMMENT = re.compile(r"#\s*Directed graph|%\s*asym\b")


def _key(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.casefold())


def _end_columns(cells: Sequence[str]) -> tuple[int, int] | None:
    """Return the columns that a header gives to the two ends of an edge."""
    keys = [_key(cell) if len(cell) < 60 else "" for cell in cells]
    for patterns in _ENDS:
        first, second = ([i for i, key in enumerate(keys) if p.fullmatch(key)] for p in patterns)
        if first and second:
            return min(first, key=lambda i: len(keys[i])), min(second, key=lambda i: len(keys[i]))
    return None


def named_header(table: Table) -> int | None:
    """Return the index of the row that names a source and a target column, if one does."""
    for index, row in enumerate(table.rows[:_TITLE_ROWS]):
        if ends := _end_columns(row.cells):
            if _ENDS[0][0].fullmatch(_key(row.cells[ends[0]])):
                return index
            # "node1, node2" is an edge if the other rows have such names too.
            stem = _key(row.cells[ends[0]])[:-1]
            others = (other for other in table.rows[: 2 * _TITLE_ROWS] if other is not row)
            alike = any(_key(cell).startswith(stem) for other in others for cell in other.cells)
            return None if alike else index
    return None


def read_edges(table: Table, header: bool | None, *, told: bool) -> Parsed:
    """Read rows as edges. ``told`` means that the user named this format."""
    parsed = Parsed(notes=table.notes)
    titles, rows = _below_header(table, header, parsed)
    first, second = _end_columns(titles) or ((1, 2) if titles and not titles[0] else (0, 1))
    if not titles and not told:
        _refuse_other_readings(table, rows)
    keys = [_key(title) for title in titles]
    kinds = [i for i, key in enumerate(keys) if key in ("type", "directed", "direction")]
    needed = max(first, second) + 1
    for line, cells in rows:
        if cells == titles:
            continue
        if len(cells) < needed or not cells[first] or not cells[second]:
            raise table.text.error(line, _missing_name(table, cells))
        if titles and len(cells) > len(titles) and not told:
            raise table.text.error(
                line,
                f"{len(cells)} cells under a header of {len(titles)}. Put quotation marks round "
                "a name that holds the separator, or give --format edgelist to ignore the rest.",
            )
        parsed.edges.append((cells[first], cells[second]))
        if len(cells) > 2 and not titles and cells[2] != "{}":
            parsed.weighted = True
        for column in kinds:
            kind = cells[column].casefold() if column < len(cells) else ""
            if kind == "directed" or (keys[column] == "directed" and kind in ("true", "1", "yes")):
                parsed.directed = parsed.directed or line
    parsed.weighted |= any("weight" in key for key in keys)
    for line, comment in table.comments:
        if _DIRECTED_COMMENT.match(comment):
            parsed.directed = line
    return parsed


def _below_header(table: Table, header: bool | None, parsed: Parsed) -> tuple[list[str], list[Row]]:
    """Return the header's cells, if there is one, and the rows of edges."""
    rows = table.rows
    if header is False or not rows:
        return [], rows
    index = named_header(table)
    if index is not None and header is None:
        _refuse_doubtful_header(table, index)
    if index is None:
        index = next((i for i, row in enumerate(rows[:_TITLE_ROWS]) if len(row.cells) > 1), 0)
        if not header and not _differs_in_kind(rows[index], rows[index + 1 :]):
            if table.separator and len(rows) > 1 and _stands_alone(rows[0], rows[1:]):
                parsed.notes.append(
                    f"Line {rows[0].line} was read as an edge, though its names occur nowhere "
                    "else. If it is a header, give --header; --no-header confirms the edge."
                )
            return [], rows
        if not header:
            parsed.notes.append(
                f"Line {rows[index].line} was read as a header. If it is an edge, give --no-header."
            )
    if index:
        parsed.notes.append(f"Skipped the title above the header on line {rows[index].line}.")
    return rows[index].cells, rows[index + 1 :]


def _refuse_doubtful_header(table: Table, index: int) -> None:
    line, cells = table.rows[index]
    ends = _end_columns(cells)
    assert ends is not None
    names = {cells[column] for column in ends}
    others = (row for row in table.rows if row.cells != cells)
    used = any(row.cells[c] in names for row in others for c in ends if c < len(row.cells))
    if used:
        raise table.text.error(
            line,
            f"{' and '.join(map(shown, sorted(names)))} could be a header or an edge, since such "
            "a name also occurs as a vertex. Give --header or --no-header.",
        )


def _differs_in_kind(first: Row, rest: Sequence[Row]) -> bool:
    """Say whether a row has only words, where a column below it has only numbers."""
    if not rest or len(first.cells) < 2 or any(map(is_number, first.cells)):
        return False
    numeric = [
        all(column < len(row.cells) and is_number(row.cells[column]) for row in rest)
        for column in range(min(len(first.cells), 8))
    ]
    return (all(numeric[:2]) or any(numeric[2:])) and _stands_alone(first, rest)


def _stands_alone(first: Row, rest: Sequence[Row]) -> bool:
    names = set(first.cells[:2])
    if any(map(is_number, names)):
        return False
    return not any(name in names for row in rest for name in row.cells[:2])


def _refuse_other_readings(table: Table, rows: Sequence[Row]) -> None:
    """Refuse where further cells could be neighbours or parts of names, rather than weights."""
    long = [row for row in rows if len(row.cells) > 2 and not row.cells[2].startswith("{")]
    if not long:
        return
    extras = [cell for row in long for cell in row.cells[2:]]
    if all(is_number(cell) and not cell.isdigit() for cell in extras):
        return
    if len({len(row.cells) for row in rows}) == 1:
        if table.separator is not None or all(map(is_number, extras)):
            neighbours = {row.cells[0]: set(row.cells[1:]) for row in rows}
            mutual = all(u in neighbours.get(v, ()) for u, near in neighbours.items() for v in near)
            if not (mutual and len(neighbours) == len(rows)):
                return
    elif all(map(is_number, extras)) and not any(is_number(row.cells[0]) for row in rows):
        return
    raise table.text.error(
        long[0].line,
        f"{len(long[0].cells)} names, expected two. Give --format adjlist if they are a vertex and "
        "its neighbours, or --format edgelist to ignore all but two. A name that holds the "
        "separator needs quotation marks.",
    )


def _missing_name(table: Table, cells: list[str]) -> str:
    for mark in SEPARATORS:
        if mark != table.separator and mark in cells[0]:
            return f"one name, expected two; is the separator {mark!r} on this line?"
    found = next(filter(None, cells))
    return (
        f"one name ({shown(found)}), expected two. Remove the line or begin it with '#'; "
        "if it is a vertex without edges, give --format adjlist."
    )

"""Finding an edge table's header, and the two columns that hold the ends of its edges."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from qgraph.readers.files import shown
from qgraph.readers.tables import titles
from qgraph.readers.tables.ambiguity import ambiguity
from qgraph.readers.tables.table import Row, Table, cells_of, is_number, is_whole
from qgraph.readers.tables.titles import Ends, key, named_ends, paired_ends
from qgraph.words import counted, suggestion

Columns = tuple[str, str]

_TITLE_ROWS, _SAMPLE_ROWS = 20, 200
_NO_UNIT = re.compile(r"[-\u2013\u2014#]*|[(\[].*[)\]]")


@dataclass
class Body:
    """The rows of edges. ``ends`` is ``None`` unless the titles or the user name two columns."""

    titles: list[str]
    rows: list[Row]
    ends: Ends | None = None


def named_header(table: Table) -> int | None:
    """Return the index of the row that names a source and a target column, if one does."""
    if table.layout in ("edges", "neighbours"):
        return None
    for index, row in enumerate(table.rows[:_TITLE_ROWS]):
        if ends := named_ends(row.cells):
            if titles.SOURCE.fullmatch(key(row.cells[ends[0]])):
                return index
            # "node1, node2" is an edge if the other rows have such names too.
            stem = key(row.cells[ends[0]])[:-1]
            others = (other for other in table.rows[: 2 * _TITLE_ROWS] if other is not row)
            alike = any(key(cell).startswith(stem) for other in others for cell in other.cells)
            return None if alike else index
    return None


def header_with(table: Table, columns: Columns) -> int | None:
    """Return the index of the row that has the titles among ``columns``, if there are any."""
    wanted = {column.strip().casefold() for column in columns if not _is_position(column)}
    for index, row in enumerate(table.rows[:_TITLE_ROWS] if wanted else ()):
        if wanted <= {cell.casefold() for cell in row.cells}:
            return index
    return None


def body_of(table: Table, header: bool | None, columns: Columns | None) -> Body:
    """Split a table at its header, and note what that leaves out."""
    index = None
    if header is not False and table.rows:
        index = header_with(table, columns) if columns else None
        if _skip_units(table, index):
            header = True
        index = _header(table, header) if index is None else index
    if index is None:
        body = Body([], table.rows)
        names = _commented_titles(table)
        body.ends = paired_ends(names)
        if body.ends == (0, 1):
            body.ends = None  # a comment may be prose, so the rows must still bear it out
    else:
        if index:
            table.notes.append(
                f"Skipped the title above the header on line {table.rows[index].line} "
                f"({counted(index, 'row')})."
            )
        names = table.rows[index].cells
        body = Body(names, table.rows[index + 1 :], named_ends(names) or paired_ends(names))
        if body.ends is None and not names[0] and len(names) == 3:
            body.ends = (1, 2)
    if columns:
        body.ends = picked(table, names, columns)
    return body


def _skip_units(table: Table, header: int | None) -> bool:
    """Drop a row of units from below the header, and say whether there was one.

    Neither row has a number. A unit stands above a column of numbers, or else is empty, a dash or
    in brackets, and is no name in the rows below.
    """
    rows = table.rows
    wide = (index for index, row in enumerate(rows[:_TITLE_ROWS]) if len(row.cells) > 2)
    index = next((i for i in (header, named_header(table), *wide) if i is not None), len(rows))
    if index + 2 >= len(rows) or table.layout is not None:
        return False
    (_, names), (line, units), *rest = rows[index : index + _SAMPLE_ROWS]
    if any(map(is_number, names + units)) or units == names or paired_ends(units):
        return False
    columns = [{c for row in rest for c in row.cells[at : at + 1] if c} for at in range(len(names))]
    numeric = [bool(column) and all(map(is_number, column)) for column in columns]
    fitting = (
        number or _NO_UNIT.fullmatch(unit) for number, unit in zip(numeric, units, strict=False)
    )
    if not (any(numeric) and all(fitting) and (columns[0] | columns[1]).isdisjoint(units)):
        return False
    del rows[index + 1]
    table.notes.append(f"Skipped the units on line {line}. If they are an edge, give --no-header.")
    return True


def picked(table: Table, names: Sequence[str], columns: Columns) -> Ends:
    """Return the columns that a user named, by title or by number from 1."""
    width = max((len(row.cells) for row in table.rows), default=0)
    folded, found = [name.casefold() for name in names], []
    for column in (column.strip() for column in columns):
        if _is_position(column) and int(column) <= width:
            found.append(int(column) - 1)
        elif column and folded.count(column.casefold()) == 1:
            found.append(folded.index(column.casefold()))
        elif column and column.casefold() in folded:
            raise table.text.error(None, f"two columns are titled {shown(column)}; give a number.")
        else:
            raise table.text.error(
                None,
                f"there is no column {shown(column)}.{suggestion(column, list(names))} "
                f"--columns takes titles from the header, or numbers from 1 to {width}.",
            )
    if found[0] == found[1]:
        raise table.text.error(None, "--columns names the same column twice.")
    return found[0], found[1]


def note_lone_first_row(table: Table, rows: Sequence[Row], ends: Ends) -> None:
    """Note a first edge that may be a header, though nothing shows it to be one."""
    if table.separator and len(rows) > 1 and _stands_alone(rows[0], rows[1:], ends):
        table.notes.append(
            f"Line {rows[0].line} was read as an edge, though its names occur nowhere "
            "else. If it is a header, give --header; --no-header confirms the edge."
        )


def is_numbering(cells: Sequence[str]) -> bool:
    """Say whether a row is 0, 1, 2, ..., as pandas writes above columns that have no titles."""
    return len(cells) > 1 and all(cell == str(column) for column, cell in enumerate(cells))


def note_numbering(table: Table, rows: Sequence[Row]) -> None:
    """Note a first edge 0, 1, 2 that may number the columns, unless that edge comes again."""
    if not (table.separator and len(rows) > 1 and len(rows[0].cells) > 2):
        return
    if is_numbering(rows[0].cells) and all({*row.cells[:2]} != {"0", "1"} for row in rows[1:]):
        table.notes.append(
            f"Line {rows[0].line} was read as an edge. If it numbers the columns, give --header."
        )


def _numbers_columns(table: Table, first: Row, rest: Sequence[Row]) -> bool:
    """Say whether a row 0, 1, 2, ... stands above a column of another kind."""
    width = len(first.cells)
    if not rest or not is_numbering(first.cells) or any(len(r.cells) > width for r in rest):
        return False
    columns = [{c for row in rest for c in row.cells[i : i + 1]} for i in range(min(width, 8))]
    other = [bool(column) and not any(map(is_whole, column)) for column in columns]
    # 2 may be a weight among 0.5 and 1.5, but a program that writes 1.0 would write 2.0.
    if any(
        differs and any(is_number(cell) and cell.endswith(".0") for cell in column)
        for differs, column in zip(other[2:], columns[2:], strict=True)
    ):
        return True
    if all(other[:2]) and all(map(is_number, columns[0] | columns[1])):
        return not any(cell.startswith("-") for cell in columns[0] | columns[1])
    if table.separator is None:
        return False
    worded = [bool(column) and not any(map(is_number, column)) for column in columns]
    apart = len(rest) > 1 and {"0", "1"}.isdisjoint(columns[0] | columns[1])
    return all(worded[:2]) or any(worded[2:]) or (any(worded) and apart)


def _is_position(column: str) -> bool:
    return is_whole(column.strip()) and int(column) > 0


def _header(table: Table, header: bool | None) -> int | None:
    rows, index = table.rows, named_header(table)
    if index is not None:
        if header is None:
            _refuse_doubtful_header(table, index)
        return index
    index = next((i for i, row in enumerate(rows[:_TITLE_ROWS]) if len(row.cells) > 1), 0)
    if header:
        return index
    if table.layout == "edges":
        return None
    worded = len(rows) == 1 and all(map(key, rows[0].cells))
    if worded and paired_ends(rows[0].cells) in ((0, 2), (1, 2)):
        return 0  # a header such as id,u,v above no edges
    below = rows[index + 1].cells if index + 2 < len(rows) else []
    if (
        len(below) > 2
        and paired_ends(below)
        and _differs_in_kind(rows[index + 1], rows[index + 2 :])
    ):
        index += 1  # the row above groups the columns
    elif not (
        _differs_in_kind(rows[index], rows[index + 1 :])
        or _titles_weights(rows[index], rows[index + 1 :])
        or (table.layout is None and _numbers_columns(table, rows[index], rows[index + 1 :]))
    ):
        return None
    table.notes.append(
        f"Line {rows[index].line} was read as a header. If it is an edge, give --no-header."
    )
    return index


def _titles_weights(first: Row, rest: Sequence[Row]) -> bool:
    """Know u, v, weight for a header, even above weights that are missing or no numbers."""
    named = {
        key(cell)
        for cell in first.cells[2:]
        if len(cell) > 2 and titles.ATTRIBUTE.fullmatch(key(cell))
    }
    below = {key(cell) for row in rest[:_TITLE_ROWS] for cell in row.cells}
    return paired_ends(first.cells) is not None and bool(named - below)


def _commented_titles(table: Table) -> list[str]:
    """Return the words of the last comment above the rows, if there is one for each column."""
    above = [text for line, text in table.comments if table.rows and line < table.rows[0].line]
    names = cells_of(above[-1].lstrip("#%/ \t"), table.separator) if above else []
    return names if names and len(names) == len(table.rows[0].cells) else []


def _refuse_doubtful_header(table: Table, index: int) -> None:
    line, cells = table.rows[index]
    ends = named_ends(cells)
    assert ends is not None
    names = {cells[column] for column in ends}
    others = (row for row in table.rows if row.cells != cells)
    used = any(row.cells[c] in names for row in others for c in ends if c < len(row.cells))
    if used:
        raise ambiguity(
            table.text,
            line,
            f"{' and '.join(map(shown, sorted(names)))} could be a header or an edge, since such "
            "a name also occurs as a vertex.",
            {"--header": "", "--no-header": ""},
        )


def _differs_in_kind(first: Row, rest: Sequence[Row]) -> bool:
    """Say whether a row has only words, and either familiar titles or numbers below it."""
    cells = first.cells
    if rest and len(cells) > 2 and cells == ["", *map(str, range(len(cells) - 1))]:
        return True  # pandas numbers the columns that have no titles
    if not rest or len(cells) < 2 or any(map(is_number, cells)):
        return False
    numeric = [
        all(column < len(row.cells) and is_number(row.cells[column]) for row in rest)
        for column in range(min(len(cells), 12))
    ]
    if (ends := paired_ends(cells)) and all(numeric[column] for column in ends):
        return True
    familiar = len(cells) > 2 and any(
        titles.describes_edge(title)
        and (len(title) > 1 or not title or cells == ["h", "r", "t"])
        and (
            any(numeric) or paired_ends(cells) is not None or titles.RELATION.fullmatch(key(title))
        )
        and not any(title in row.cells for row in rest)
        for title in cells[:2]
    )
    if familiar and not any(row.cells[c : c + 1] == [cells[c]] for row in rest for c in range(3)):
        return True
    return (all(numeric[:2]) or any(numeric[2:])) and _stands_alone(first, rest, (0, 1))


def _stands_alone(first: Row, rest: Sequence[Row], ends: Ends) -> bool:
    names = {first.cells[column] for column in ends if column < len(first.cells)} - {""}
    if any(map(is_number, names)):
        return False
    return not any(row.cells[c] in names for row in rest for c in ends if c < len(row.cells))

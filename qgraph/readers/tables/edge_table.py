"""Edge lists: two names a row, perhaps under a title and a header, perhaps with more columns."""

from __future__ import annotations

import re
from collections.abc import Sequence

from qgraph.errors import InputError
from qgraph.readers.files import shown
from qgraph.readers.parsed import Parsed, all_mirrored
from qgraph.readers.tables import float_names, headers
from qgraph.readers.tables.ambiguity import ambiguity
from qgraph.readers.tables.count_line import below_counts
from qgraph.readers.tables.endpoint_columns import first_two, option_for
from qgraph.readers.tables.headers import Body, Columns
from qgraph.readers.tables.rows import SEPARATORS
from qgraph.readers.tables.table import Row, Table, is_number, is_total
from qgraph.readers.tables.titles import ID, Ends, key, named_ends
from qgraph.readers.tables.two_rows import transposed
from qgraph.words import counted

_DIRECTED_COMMENT = re.compile(r"#\s*Directed graph|%\s*asym\b")
_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!")
_ATTRIBUTE = re.compile(r"""['"]([^'"]+)['"]: *([^,}]*)""")
_UNDIRECTED_COMMENT = re.compile(r"#\s*Undirected graph|%\s*sym\b")
_TWO_WAY: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("type", "direction"), ("undirected", "mutual", "both")),
    **dict.fromkeys(("directed", "oneway"), ("undirected", "false", "0", "no")),
}
_ARROWS = ("->", "-->", "=>", "\u2192")


def read_edges(
    table: Table, header: bool | None, *, told: bool, columns: Columns | None = None
) -> Parsed:
    """Read rows as edges.

    Args:
        table: the rows.
        header: whether the first row is a header or a row of counts, if the user said.
        told: the user named this format.
        columns: the source and the target column, each by title or by number from 1.
    """
    parsed = Parsed(notes=table.notes)
    respelled = float_names.restore_whole_numbers(table.rows, parsed.notes)
    body = _body(table, header, columns, parsed, told=told)
    ends = body.ends or ((1, 2) if len(body.titles) > 2 and not body.titles[0] else (0, 1))
    if body.ends is None and not told and table.layout != "edges":
        if edges := transposed(table, body, header):
            body, ends = Body([], edges, (0, 1)), (0, 1)
        else:
            ends = first_two(table, body)
    elif ends != (0, 1) and not columns and not named_ends(body.titles):
        parsed.notes.append(f"The ends of the edges were read as with {option_for(body, ends)}.")
    if header is None and not body.titles and table.layout is None:
        headers.note_lone_first_row(table, body.rows, ends)
        if body.rows is table.rows:
            headers.note_numbering(table, body.rows)
    if not told:
        _refuse_spreadsheet_leftovers(table, body, ends)
    _add_edges(table, body, ends, parsed, told=told)
    _note_other_cells(body, ends, parsed)
    if "e+" in table.text.content or "E+" in table.text.content:
        float_names.match_exponents(parsed)
    float_names.match_pointed_names(parsed)
    _settle_direction(table, body, ends, parsed)
    if respelled:
        names = {name for edge in parsed.edges for name in edge}
        parsed.aliases = {old: new for old, new in respelled.items() if new in names}
    return parsed


def _body(
    table: Table, header: bool | None, columns: Columns | None, parsed: Parsed, *, told: bool
) -> Body:
    plain = (columns is None or set(columns) == {"1", "2"}) and table.layout is None
    rows = below_counts(table, header, parsed, told=told or columns is not None) if plain else None
    if rows is not None:
        return Body([], rows, headers.picked(table, [], columns) if columns else None)
    body = headers.body_of(table, header, columns)
    if body.titles and not headers.is_numbering(body.titles):
        rows = [row for row in body.rows if row.cells != body.titles]
        if repeats := len(body.rows) - len(rows):
            parsed.notes.append(f"Skipped {counted(repeats, 'repeat')} of the header.")
        body.rows = rows
    return body


def _refuse_spreadsheet_leftovers(table: Table, body: Body, ends: Ends) -> None:
    """Refuse a row of totals, and an error that would join unrelated edges in one vertex."""
    if body.rows and 0 not in ends and is_total(body.rows[-1].cells[0]):
        raise table.text.error(body.rows[-1].line, "this row looks like a total. Remove it.")
    if "#" in table.text.content and any(error in table.text.content for error in _ERRORS):
        for line, cells in body.rows:
            for name in (cells[c] for c in ends if c < len(cells) and cells[c] in _ERRORS):
                raise table.text.error(
                    line, f"a cell holds the error {shown(name)}. Mend it, or remove the row."
                )


def _add_edges(table: Table, body: Body, ends: Ends, parsed: Parsed, *, told: bool) -> None:
    (first, second), needed = ends, max(ends) + 1
    most = 0 if told else len(body.titles)
    titles = [] if headers.is_numbering(body.titles) else body.titles
    if headers.is_numbering(titles[1:]):  # after an index
        titles = ["", *(str(column) for column in range(2, len(titles) + 1))]
    titles = ["" if ID.fullmatch(key(title)) else title for title in titles]
    parsed.data.numbered = {str(c + 1): t for c, t in enumerate(titles) if t and c not in ends}
    for line, cells in body.rows:
        if len(cells) < needed or not cells[first] or not cells[second]:
            raise _missing_name(table, body, Row(line, cells), ends)
        if most and len(cells) > most:
            raise ambiguity(
                table.text,
                line,
                f"{len(cells)} cells under a header of {most}.",
                {"--format edgelist": "to ignore the rest"},
                "Put quotation marks round a name that holds the separator.",
            )
        parsed.add_edge(cells[first], cells[second], line, None)
        for name, value in _values(cells, ends, titles) if len(cells) > 2 else ():
            parsed.data.set(name, value)


def _values(cells: list[str], ends: Ends, titles: Sequence[str]) -> list[tuple[str, str]]:
    """Return a row's other cells by title or number, or the attributes that NetworkX wrote."""
    if cells[2].startswith("{") and not titles:
        return _ATTRIBUTE.findall(",".join(cells[2:]))
    named = ((titles[c] if c < len(titles) else str(c + 1), c) for c in range(len(cells)))
    return [(name, cells[c]) for name, c in named if c not in ends and name]


def _note_other_cells(body: Body, ends: Ends, parsed: Parsed) -> None:
    """Count the cells outside the two columns of names."""
    parsed.weighted = any("weight" in key(title) for title in body.titles)
    wide = [cells for _, cells in body.rows if len(cells) > 2]
    count = sum(len(cells) - cells.count("") - cells.count("{}") - 2 for cells in wide)
    if count <= 0:
        return
    others = [column for column in range(max(map(len, wide))) if column not in ends]
    titled = dict(enumerate(body.titles))
    names = [shown(titled[c]) if titled.get(c) else str(c + 1) for c in others[:6]]
    listed = ", ".join(names) + ", ..." * (len(others) > 6)
    parsed.notes.append(
        f"Ignored {counted(count, 'cell')} in column{'s' * (len(others) > 1)} {listed}."
    )
    parsed.data.outdated += (parsed.notes[-1],)
    if (not body.titles or headers.is_numbering(body.titles)) and ends == (0, 1):
        parsed.weighted = any(is_number(cells[2]) or "weight" in cells[2] for cells in wide)


def _settle_direction(table: Table, body: Body, ends: Ends, parsed: Parsed) -> None:
    """Find what marks the graph as directed, which is harmless if every arc has its opposite."""
    marks = [line for line, comment in table.comments if _DIRECTED_COMMENT.match(comment)]
    for column, title in enumerate(map(key, body.titles)):
        if title in ("type", "directed", "direction"):
            words = ("directed", "true", "1", "yes") if title == "directed" else ("directed",)
            marks += (
                line
                for line, cells in body.rows
                if column < len(cells) and cells[column].casefold() in words
            )
    if set(ends) == {0, 2}:
        marks += (line for line, cells in body.rows if cells[1] in _ARROWS)
    _mark_two_way(table, body, parsed)
    if not marks:
        return
    if parsed.edges and all_mirrored(parsed.edges):
        parsed.drop_opposites()
        parsed.notes.append(
            f"Line {min(marks)} calls the graph directed, but every arc has its opposite, so "
            f"{counted(len(body.rows), 'arc')} became {counted(len(parsed.edges), 'edge')}."
        )
    else:
        parsed.directed = min(marks)


def _mark_two_way(table: Table, body: Body, parsed: Parsed) -> None:
    """A comment can call all edges undirected, and a column or an arrow some of them."""
    if any(_UNDIRECTED_COMMENT.match(comment) for _, comment in table.comments):
        parsed.leads_both_ways(len(parsed.edges))
        return
    titles = enumerate(map(key, body.titles))
    words = {1: ("--", "<->", "\u2194")} | {at: _TWO_WAY[t] for at, t in titles if t in _TWO_WAY}
    lines = {
        line
        for line, cells in body.rows
        if len(cells) > 2
        and any(at < len(cells) and cells[at].casefold() in own for at, own in words.items())
    }
    parsed.two_way.extend(at for at, line in enumerate(parsed.data.lines) if line in lines)


def _missing_name(table: Table, body: Body, row: Row, ends: Ends) -> InputError:
    (line, cells), text = row, table.text
    for mark in SEPARATORS:
        if mark != table.separator and mark in cells[0] and cells[0][0] not in "([":
            return text.error(
                line, f"one name, expected two; is the separator {mark!r} on this line?"
            )
    names = [cells[column] for column in ends if column < len(cells) and cells[column]]
    if not names:
        return text.error(
            line, f"no names in columns {ends[0] + 1} and {ends[1] + 1}. Remove the line."
        )
    # An adjacency list would take titles, counts and weights for vertices.
    plain = body.rows is table.rows and all(len(row.cells) <= 2 for row in body.rows)
    lone = plain and len(cells) == 1 and not (cells is body.rows[0].cells and is_number(cells[0]))
    return ambiguity(
        text,
        line,
        f"one name ({shown(names[0])}), expected two.",
        {"--format adjlist": "if it is a vertex without edges"} if lone else {},
        "If the line is no edge, remove it or begin it with '# '.",
    )

"""Lists of whole numbers, from the command line or a file."""

from __future__ import annotations

import os
import re

from qgraph import progress
from qgraph.readers import files, rows
from qgraph.readers.files import PathLike, Text, shown
from qgraph.readers.table import Row, Table
from qgraph.readers.spreadsheet import is_workbook, read_sheet

_VALUE = re.compile(r"\+?([0-9]{1,30})([.,]00?)?")
_LISTED = re.compile(
    r"\s*[\[(]?[-+\d.eE]*\d[-+\d.eE]*[\])]?\s*|[^/\\]*\d\s*[,; ][^/\\.]*|[-+\d\s.,;]{2,}"
)


def read_values(
    source: PathLike,
    *,
    column: str | None = None,
    sheet: str | None = None,
    charset: str | None = None,
) -> list[int]:
    """Read values from a text such as "3,1,4,1", or from a text, CSV, JSON or xlsx file.

    They stand in one row or one column. Of a wider table, ``column`` picks one, by its title or by
    its number from 1; a column titled "value" needs no picking.
    """
    if isinstance(source, str) and _LISTED.fullmatch(source) and not os.path.exists(source):
        table = _table(Text("The values", source))
    elif is_workbook(data := files.read_bytes(source)):
        table = read_sheet(files.name_of(source), data, sheet)
    else:
        table = _table(files.decoded(files.name_of(source), data, charset))
    found = _cells(table, column)
    if not found:
        raise table.text.error(None, "there are no values.")
    for line, cell in found:
        if not _VALUE.fullmatch(cell):
            what = shown(cell) if cell else "an empty cell"
            raise table.text.error(line, f"expected a whole number from 0, found {what}.")
    for note in table.notes:
        progress.tell(note)
    return [int(re.split("[.,]", cell)[0]) for _, cell in found]


def _table(text: Text) -> Table:
    if listed := re.fullmatch(r"(\s*)[\[(](.*)[\])]\s*", text.content, re.DOTALL):
        # Brackets say that this is one list, however its lines are broken.
        table, line = Table(text, ","), 1 + listed[1].count("\n")
        for item in re.split(r",|(?<=[^\s,])\s+(?=[^\s,])", listed[2].strip().removesuffix(",")):
            table.rows.append(Row(line := line + item.count("\n"), [item.strip().strip('"')]))
        return table
    table = rows.split_plainly(text)
    if len(table.rows) > 1:
        table.trim_margin()
    return table


def _is_words(row: Row) -> bool:
    return not any(
        re.match(r"[-+\u2212.]?\d|#|(nan?|n/a|null|none|inf)$", c, re.I) for c in row.cells
    )


def _cells(table: Table, column: str | None) -> list[tuple[int, str]]:
    body, titles = list(table.rows), list[str]()
    while len(body) > 1 and any(body[0].cells) and _is_words(body[0]):
        table.notes.append(f"Line {body[0].line} was read as a title, not as values.")
        titles = [cell.casefold() for cell in body.pop(0).cells]
    wanted = (
        column.casefold() if column else next((t for t in titles if t in ("value", "values")), None)
    )
    if wanted is None and len(body) == 1:
        return [(body[0].line, cell) for cell in body[0].cells]
    widest = max((len(row.cells) for row in body), default=1)
    if wanted is None and widest > 1:
        raise table.text.error(
            next(row.line for row in body if len(row.cells) > 1),
            "values stand in one row or one column. Pick a column with --column; "
            "a number may hold no comma.",
        )
    if wanted in titles and len(titles) == 1 == len(body):
        return [(body[0].line, cell) for cell in body[0].cells]
    if wanted in titles:
        index = titles.index(wanted)
    elif wanted is None or (wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= widest):
        index = int(wanted or 1) - 1
    else:
        raise table.text.error(None, f"there is no column {shown(column or '')}.")
    for line, cells in body:
        if re.fullmatch(r"(grand |sub)?(total|sum):?", cells[0], re.IGNORECASE):
            raise table.text.error(line, "this row looks like a total, not a value. Remove it.")
        if titles and len(cells) > len(titles):
            raise table.text.error(line, f"{len(cells)} cells under a header of {len(titles)}.")
    return [(line, cells[index] if index < len(cells) else "") for line, cells in body]

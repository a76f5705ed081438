"""Lists of whole numbers, from the command line or a file."""

from __future__ import annotations

import os
import re

from qgraph import progress
from qgraph.readers import files
from qgraph.readers.files import PathLike, Text, shown
from qgraph.readers.tables import rows
from qgraph.readers.tables.comments import marked_rows
from qgraph.readers.tables.float_names import without_exponent
from qgraph.readers.tables.spreadsheet import is_workbook, read_sheet
from qgraph.readers.tables.table import Row, Table, is_number, is_total
from qgraph.readers.unused import unused
from qgraph.words import counted

_VALUE = re.compile(r"\+?([0-9]{1,30})([.,]00?)?")
_LISTED = re.compile(
    r"\s*[\[(]?[-+\d.eE]*\d[-+\d.eE]*[\])]?\s*|[^/\\]*\d\s*[,; ][^/\\.]*|[-+\d\s.,;]{2,}"
)
_ERROR = re.compile(r"#(N/[AD]|NV|[^\W\d][\w/]*[!?]|[\u00a1\u00bf].*)")
_MISSING = re.compile(
    r"[-+\u2212.]?\d|#\S|(nan?|n[/.]a\.?|<na>|null|none|nil|-?inf|missing|unknown|error|err:\d+|\W+)$",
    re.IGNORECASE,
)
_GAP = "an empty row, where a value is missing. Fill it in, or remove the row."


def read_values(
    source: PathLike,
    *,
    column: str | int | None = None,
    sheet: str | None = None,
    charset: str | None = None,
) -> list[int]:
    """Read values from a text such as "3,1,4,1", or from a text, CSV, JSON or xlsx file.

    They stand in one row or one column. Of a wider table, ``column`` picks one, by its title or by
    its number from 1; a column titled "value" needs no picking.

    Examples:
        >>> qgraph.read_values("3,1,4")
        [3, 1, 4]
    """
    if isinstance(source, str) and _LISTED.fullmatch(source) and not os.path.exists(source):
        table = _table(Text("The values", source))
        table.notes += unused("a list of values", sheet=sheet, charset=charset)
    elif is_workbook(data := files.read_bytes(source)):
        table = read_sheet(files.name_of(source), data, sheet)
        table.notes += unused(files.name_of(source), charset=charset)
    else:
        table = _table(files.decoded(files.name_of(source), data, charset))
        table.notes += unused(files.name_of(source), sheet=sheet)
    cells = _cells(table, None if column is None else str(column))
    found = [(line, _spelled_out(cell)) for line, cell in cells]
    if not found:
        raise table.text.error(None, "there are no values.")
    for line, cell in found:
        if not _VALUE.fullmatch(cell):
            what = shown(cell) if cell else "an empty cell"
            raise table.text.error(line, f"expected a whole number from 0, found {what}.")
    for note in table.notes:
        progress.tell(note)
    return [int(re.split("[.,]", cell)[0]) for _, cell in found]


def _spelled_out(cell: str) -> str:
    """Read an exponent only where every digit is written, since 1.2E+11 may be rounded."""
    plain = without_exponent(cell)
    written = sum(map(str.isdigit, cell.lower().partition("e")[0]))
    return plain if len(plain) <= min(written, 15) else cell


def _table(text: Text) -> Table:
    if listed := re.fullmatch(r"(\s*)[\[(](.*)[\])]\s*", text.content, re.DOTALL):
        # Brackets say that this is one list, however its lines are broken.
        table, line = Table(text, ","), 1 + listed[1].count("\n")
        for item in re.split(r",|(?<=[^\s,])\s+(?=[^\s,])", listed[2].strip().removesuffix(",")):
            table.rows.append(Row(line := line + item.count("\n"), [item.strip().strip('"')]))
        return table
    table = rows.split_plainly(text)
    _restore_marked_rows(table)
    if len(table.rows) > 1:
        table.trim_margin()
    return table


def _restore_marked_rows(table: Table) -> None:
    """Take back what only looks like a comment: a spreadsheet's error, or a row with a tag."""
    first = table.rows[0].line if table.rows else 0
    last = table.rows[-1] if table.rows else Row(0, [""])
    # A column that is too narrow shows its numbers as ####.
    found = [
        Row(n, [text]) for n, text in table.comments if n > first and re.fullmatch("##+", text)
    ]
    skipped = []
    for row in marked_rows(table):
        fits = len(row.cells) == len(last.cells) > 1 and any(map(is_number, row.cells))
        header = row.cells[0] == "#" and row.line < first and len(row.cells) == len(last.cells)
        if header or _ERROR.fullmatch(row.cells[0]) or (fits and not is_number(last.cells[0])):
            found.append(row)
        elif row.line > first or any(is_number(cell.lstrip("#%/")) for cell in row.cells):
            skipped.append(row.line)
    table.restore(found)
    if skipped:
        table.notes.append(
            f"Skipped {counted(len(skipped), 'row')} as comments, from line {skipped[0]}."
        )


def _refuse_gaps(table: Table, title: int, start: int, body: list[Row]) -> None:
    """Refuse an empty row from line ``start`` on, since it would move every later index."""
    lines = table.text.content.split("\n")
    wide, spacers = all(len(row.cells) > 1 for row in body), 0
    for line in table.blanks:
        written = lines[line - 1].strip() if line <= len(lines) else ""
        inside = bool(body) and start <= line < body[-1].line
        # Among rows of several cells, a missing value would have left its separators behind.
        if inside and wide and table.text.content and not lines[line - 1].strip(" "):
            spacers += 1
        elif inside or (written == '""' and line > title):
            raise table.text.error(line, _GAP)
    if spacers:
        table.notes.append(f"Skipped {counted(spacers, 'blank line')} between the rows.")


def _is_words(row: Row) -> bool:
    cells = row.cells[len(row.cells) > 1 and row.cells[0] == "#" :]
    return not any(map(_MISSING.match, cells))


def _cells(table: Table, column: str | None) -> list[tuple[int, str]]:
    body, titles = list(table.rows), list[str]()
    known, start = (column.casefold(),) if column else ("value", "values"), 0
    while len(body) > 1 and any(body[0].cells) and _is_words(body[0]):
        again = any(cell.casefold() in known for cell in body[0].cells)
        if (
            any(title in known for title in titles)
            and len(titles) >= len(body[0].cells)
            and not again
        ):
            break  # below the column's own title, a word is a faulty value
        line, cells = body.pop(0)
        table.notes.append(f"Line {line} was read as a title, not as values.")
        titles = [cell.casefold() for cell in cells]
        # A blank line may follow a heading such as "My list", but not a column's title.
        heading = " " in cells[0] or cells[0].endswith(":") or len(cells) != len(body[0].cells)
        start = 0 if heading and set(known).isdisjoint(titles) else line
    wanted = known[0] if column else next((t for t in titles if t in known), None)
    if body:
        title = table.rows[-len(body) - 1].line if titles else 0
        _refuse_gaps(table, title, start or body[0].line, body)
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
        if is_total(cells[0]):
            raise table.text.error(line, "this row looks like a total, not a value. Remove it.")
        if titles and len(cells) > len(titles):
            raise table.text.error(line, f"{len(cells)} cells under a header of {len(titles)}.")
        if table.separator is None and index < len(cells) < widest:
            raise table.text.error(line, f"{len(cells)} cells, where other rows have {widest}.")
    others = sum(bool(c) for row in body for i, c in enumerate(row.cells) if i != index)
    if others:
        table.notes.append(f"Read column {index + 1}, and ignored {counted(others, 'other cell')}.")
    return [(line, cells[index] if index < len(cells) else "") for line, cells in body]

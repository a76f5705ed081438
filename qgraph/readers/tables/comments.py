"""Telling comments from rows whose first name begins with #, % or //."""

from __future__ import annotations

import re

from qgraph.readers.tables.table import Row, Table, cells_of, is_number
from qgraph.readers.tables.titles import named_ends, paired_ends
from qgraph.words import counted

CLEAR_COMMENT = re.compile(r"\s*([#%]+|//)(\s|[-=]{3}|$)")


def marked_rows(table: Table) -> list[Row]:
    """Return the comments that could be data, having no space after their mark, as rows."""
    unclear = (pair for pair in table.comments if not CLEAR_COMMENT.match(pair[1]))
    return [Row(line, cells_of(comment, table.separator)) for line, comment in unclear]


def sort_out_comments(table: Table) -> None:
    """Read lines such as ``#tag,b`` as rows if the others bear that out, and note the choice."""
    rows = table.rows
    start = next((row for row in rows[:20] if len(row.cells) > 1), None)
    headed = start is not None and bool(
        named_ends(start.cells) or (len(start.cells[0]) > 1 and paired_ends(start.cells))
    )
    top = start.line if start and headed else 0
    marked = [row for row in marked_rows(table) if len(row.cells) > 1 and row.line > top]
    if marked and (not rows or marked[0].line < rows[0].line):
        titles = marked[0].cells
        marked = marked[bool(named_ends(titles) or paired_ends(titles)) :]
    if not marked:
        return
    body, widths = [row for row in rows if row.line > top], {len(row.cells) for row in rows}
    if len(widths) == 1 or headed:
        marked = [row for row in marked if min(widths) <= len(row.cells) <= max(widths)]
    names = {cell for row in body for cell in row.cells}
    numbered = bool(body) and all(is_number(row.cells[0]) for row in body)
    # A known name behind the mark is an edge that someone switched off.
    new = [row for row in marked if row.cells[0].lstrip("#%/") not in names]
    delimited = table.separator is not None and (headed or not rows)
    linked = any(not names.isdisjoint(row.cells[1:2]) for row in new)
    if new and not numbered and (delimited or linked):
        table.restore(marked)
        table.notes.append(
            f"Read {counted(len(marked), 'row')} beginning with {marked[0].cells[0][0]!r} as data, "
            f"from line {marked[0].line}. A comment needs a space after its mark."
        )
    elif marked:
        table.notes.append(
            f"Skipped {counted(len(marked), 'row')} beginning with {marked[0].cells[0][0]!r} as "
            f"comments, from line {marked[0].line}. A name that begins so needs quotation marks."
        )

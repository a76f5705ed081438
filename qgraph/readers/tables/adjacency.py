"""Adjacency matrices, with or without labels, and adjacency lists."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from qgraph.readers.files import shown
from qgraph.readers.parsed import Parsed, weight
from qgraph.readers.tables.ambiguity import ambiguity
from qgraph.readers.tables.table import Row, Table, faults_as_edges, is_number, is_whole
from qgraph.words import counted

_WORDS = {"": 0.0, "false": 0.0, "true": 1.0}


@dataclass(frozen=True)
class _Matrix:
    """Rows of entries, with the names of the rows and of the columns.

    It is ``certain`` if the table has the same labels on both.
    """

    rows: list[Row]
    row_names: list[str]
    column_names: list[str]
    certain: bool = False


def _entry(cell: str) -> float | None:
    if is_number(cell) and cell.count(".") + cell.count(",") < 2:
        return float(cell.replace(",", ".").replace("\u2212", "-"))
    return _WORDS.get(cell.casefold())


def _all_entries(rows: Sequence[Row], start: int = 0) -> bool:
    return all(_entry(cell) is not None for row in rows[:50] for cell in row.cells[start:])


def _shape(table: Table) -> _Matrix | None:
    """Find the labels of a square table, below any title."""
    rows, titles = table.rows, 0
    while (
        titles < len(rows) - 2 and len(cells := rows[titles].cells) == 1 and not is_number(cells[0])
    ):
        titles += 1
    rows = rows[titles:]
    if not rows or len(rows) > max(len(row.cells) for row in rows[:50]) + 1:
        return None
    top, below, firsts = rows[0].cells, rows[1:], [row.cells[0] for row in rows]
    # Labels without a corner are one cell fewer than each row below them.
    even = all(len(row.cells) == len(top) and all(row.cells) for row in below)
    for names in [top[1:]] if even and all(map(is_number, top)) else [top[1:], top]:
        # The first row and column of a symmetric matrix agree too, so labels must not be entries.
        numbering = len(names) > 2 and names in (_numbers(0, len(names)), _numbers(1, len(names)))
        plain = len(names) < len(top) and all(map(is_number, top)) and not numbering
        distinct = below and len(set(names)) == len(names) == len(below) and not plain
        if distinct and set(names) == set(firsts[1:]) and _all_entries(below, 1):
            return _Matrix([Row(line, cells[1:]) for line, cells in below], firsts[1:], names, True)
    square = len(top) == len(below) == len(set(top)) > 2 and _all_entries(below)
    if square and all(len(row.cells) == len(top) for row in below) and _hollow(below):
        return _Matrix(below, top, top)
    if len(top) == len(rows) + 1 > 3 and not any(map(is_number, firsts)) and _all_entries(rows, 1):
        return _Matrix([Row(line, cells[1:]) for line, cells in rows], firsts, firsts)
    if len(top) == len(rows) and _all_entries(rows):
        names = _numbers(0, len(rows))
        return _Matrix(rows, names, names)
    return None


def _numbers(first: int, count: int) -> list[str]:
    return list(map(str, range(first, first + count)))


def _hollow(rows: Sequence[Row]) -> bool:
    return all(i >= len(row.cells) or _entry(row.cells[i]) == 0 for i, row in enumerate(rows))


def _symmetric(rows: Sequence[Row]) -> bool:
    entries = {(i, j): _entry(c) for i, row in enumerate(rows) for j, c in enumerate(row.cells)}
    return all(entries.get((j, i), 0) == entry for (i, j), entry in entries.items())


def is_matrix(table: Table) -> bool:
    """Say whether a table is an adjacency matrix; refuse one that could as well be edges."""
    if table.layout == "edges":
        return False
    if (matrix := _shape(table)) is None:
        _refuse_broken_matrix(table)
    elif matrix.certain:
        return True
    rows = table.rows if matrix is None else matrix.rows
    binary = bool(rows) and all(_entry(cell) in (0, 1) for row in rows for cell in row.cells)
    if matrix is None:
        if binary and len(rows[0].cells) > 2 and len(rows) > 1:
            raise ambiguity(
                table.text,
                rows[0].line,
                f"a table of 0 and 1 with {len(rows)} rows of {len(rows[0].cells)} is no adjacency "
                "matrix, which is square.",
                {"--format edgelist": "if it lists edges"},
            )
        return False
    labelled = matrix.row_names != _numbers(0, len(rows))
    shaped, large = binary or _hollow(rows) or _symmetric(rows), len(rows) > 3 or labelled
    whole = all(is_whole(cell) for row in rows for cell in row.cells[:2])
    if shaped and large and (not whole or faults_as_edges(rows)):
        return True
    if not (large or binary or (len(rows) == 3 and _hollow(rows))):
        return False
    edges = "--columns 2,3" if rows[-1].cells != table.rows[-1].cells else "--format edgelist"
    raise ambiguity(
        table.text,
        rows[0].line,
        "this square table could be an adjacency matrix or a list of edges.",
        {"--format matrix": "", edges: ""},
    )


def _refuse_broken_matrix(table: Table) -> None:
    """Name the fault of a table that most of its labels show to be meant as a matrix."""
    if len(table.rows) < 4 or (corner_and_labels := table.rows[0].cells)[0]:
        return
    labels, below = set(corner_and_labels[1:]), table.rows[1:]
    if corner_and_labels[1:] in (["0", "1"], ["0", "1", "2"]) and len(below) > len(labels):
        return  # edges, as pandas saves them without titles
    if 2 * len(labels & {row.cells[0] for row in below}) > len(below):
        for line, (label, *cells) in below:
            if label not in labels:
                raise table.text.error(
                    line, f"the matrix has no column for the row {shown(label)}."
                )
            for cell in cells:
                if _entry(cell) is None:
                    raise table.text.error(line, f"the entry {shown(cell)} is not a number.")
        fault = f"the matrix has {len(below)} rows, and {len(labels)} distinct columns."
        raise table.text.error(table.rows[0].line, fault)


def read_matrix(table: Table) -> Parsed:
    """Read a matrix. Any entry but 0 is an edge; without labels, vertices are 0, 1, ..."""
    matrix = _shape(table)
    if matrix is None:
        raise table.text.error(
            table.rows[0].line if table.rows else None,
            "not an adjacency matrix: expected a square table of numbers, with the same labels "
            "on its rows and columns if it has both.",
        )
    parsed, lines, size = Parsed(matrix.row_names, notes=table.notes), {}, len(matrix.row_names)
    above = [row for row in table.rows if row.line < matrix.rows[0].line and len(row.cells) == 1]
    if above:
        parsed.notes.append(f"Skipped the title above the matrix ({counted(len(above), 'row')}).")
    if len(set(matrix.row_names)) < size:
        raise table.text.error(matrix.rows[0].line, "two rows have the same label.")
    for name, (line, cells) in zip(matrix.row_names, matrix.rows, strict=True):
        # Empty cells may stand for 0, but not in a row that spells its zeros out.
        short = len(cells) < size and (table.separator is None or "0" in cells)
        if short or len(cells) > size:
            raise table.text.error(line, f"{len(cells)} entries, expected {size}.")
        for other, cell in zip(matrix.column_names, cells, strict=False):
            if cell != "0" and (entry := _entry(cell)) != 0:
                if entry is None:
                    raise table.text.error(line, f"the entry {shown(cell)} is not a number.")
                lines[name, other] = line
                parsed.weighted |= entry != 1
                parsed.data.add((name, other), line, weight(cell if is_number(cell) else entry))
    parsed.add_matrix(lines)
    return parsed


def is_adjacency_list(table: Table) -> bool:
    """Say whether the first row has the form ``name: neighbours``, and each other a colon too."""
    if table.layout is not None:
        return table.layout == "neighbours"

    def marked(cells: list[str]) -> bool:
        return any(cell.endswith(":") for cell in cells) or ": " in cells[0]

    top = table.rows[0].cells if table.rows else [""]
    return (marked(top[:1]) or top[1:2] == [":"]) and all(marked(row.cells) for row in table.rows)


def read_adjacency_list(table: Table, *, told: bool) -> Parsed:
    """Read rows of a vertex and its neighbours; an edge may be listed at one end or at both."""
    parsed, arcs = Parsed(notes=table.notes), []
    colons = table.layout is None and is_adjacency_list(table)
    for line, (vertex, *neighbours) in table.rows:
        if colons:
            vertex, _, first = (vertex + " ").partition(": ")
            neighbours = [*([first.strip()] if table.separator else first.split()), *neighbours]
        if not (vertex := vertex.strip()):
            raise table.text.error(line, "the row has neighbours but no vertex.")
        if neighbours and table.layout is None and not vertex.startswith("["):
            neighbours = _unbracketed(neighbours)
        parsed.vertices.append(vertex)
        arcs += [(vertex, other) for other in neighbours if other and not (colons and other == ":")]
    if colons and not told:
        _refuse_other_rows(table, parsed.vertices, {other for _, other in arcs})
    parsed.add_once(arcs)
    return parsed


def _refuse_other_rows(table: Table, vertices: list[str], listed: set[str]) -> None:
    """Refuse rows that only look like a vertex's: a second graph, or such as ``Radius: 1``."""
    seen = set[str]()
    for row, vertex in zip(table.rows, vertices, strict=True):
        if is_whole(vertices[0]) and not is_whole(vertex) and vertex not in listed:
            fault = f"{shown(vertex)} is unlike the vertices above it, and is no one's neighbour"
        elif vertex in seen and row.line - 1 in table.blanks:
            fault = f"{shown(vertex)} has a second row, so another graph seems to begin"
        else:
            seen.add(vertex)
            continue
        raise table.text.error(row.line, f"{fault}. Remove all that is not part of the graph.")


def _unbracketed(cells: list[str]) -> list[str]:
    """Return the names in a printed list such as ``[1, 2]``, or else the cells as they are."""
    listed = cells[cells[0] == ":" :]
    if not listed or listed[0][:1] + listed[-1][-1:] not in ("[]", "{}"):
        return cells
    inner = ",".join(listed)[1:-1]
    if "[" in inner or "(" in inner:
        return cells
    return [name.strip().strip("'\"") for name in inner.split(",")]

"""Evidence that a table's first two columns are not the ends of its edges."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence

from qgraph.readers import titles
from qgraph.readers.files import shown
from qgraph.readers.headers import Body
from qgraph.readers.table import Row, Table, is_number, is_whole
from qgraph.readers.titles import Ends

_SAMPLE_ROWS = 200
_FEW_ROWS = 8
_EDGE_ID = re.compile(r"(e|edge|id|r|row)\D?\d+", re.IGNORECASE)
_RELATIONS = re.compile(
    r"pp|pd|knows|likes|follows|cites|binds|activates|inhibits|interacts|links?"
    r"|is[-_ ]?a|has[-_ ].+|.+[-_ ](of|to|with|by|in)|<?[-=]+>?|[\u2192\u2194\u2013\u2014]",
    re.IGNORECASE,
)


def refuse_other_readings(table: Table, body: Body) -> None:
    """Refuse a table that may hold its edges elsewhere, and name what settles it."""
    _refuse_brackets(table, body.rows)
    long = [row for row in body.rows if len(row.cells) > 2 and not row.cells[2].startswith("{")]
    if not long:
        return
    if not (len(body.titles) > 2 and _is_figure(body.titles[2], body.titles[1])):
        _refuse_relation(table, body, long)
        if len(long) == len(body.rows) > 1:
            _refuse_leading_column(table, body)
    if not body.titles:
        _refuse_neighbours(table, body.rows, long)


def _is_figure(third: str, second: str) -> bool:
    """Say whether titles rule the third column out as an end, and not the second."""
    return titles.describes_edge(third) and not titles.describes_edge(second)


def _refuse_brackets(table: Table, rows: Sequence[Row]) -> None:
    if not any(bracket in table.text.content for bracket in "([{"):
        return
    listed = not any(row.cells[0].startswith("[") for row in rows)
    for line, cells in rows:
        if listed and len(cells) == 2 and re.fullmatch(r"\[.*,.*\]", cells[1]):
            raise table.text.error(
                line,
                f"{shown(cells[1])} could be a list of neighbours or one name. Give "
                "--format adjlist for a list, or --format edgelist for a name.",
            )
        if len(cells) > 1 and re.fullmatch(r"\{('.*:.*)?\}", cells[1]):
            raise table.text.error(
                line, "attributes stand where a second name should. Write two names a row."
            )
        for name in cells[:2]:
            for opener, closer in ("()", "[]", "{}"):
                if name.startswith(opener) and name.count(opener) > name.count(closer):
                    raise table.text.error(
                        line,
                        f"{shown(name)} opens a bracket and does not close it, so it looks like "
                        "part of a name or of a list. Write one edge a row, with quotation marks "
                        "round names that hold the separator. If the bracket does belong to this "
                        "name, give --format edgelist.",
                    )


def _column(rows: Sequence[Row], column: int) -> set[str]:
    return {row.cells[column] for row in rows}


def _kind(rows: Sequence[Row], column: int) -> str:
    cells = _column(rows[:_SAMPLE_ROWS], column)
    if all(map(is_whole, cells)):
        return "whole"
    return (
        "figure"
        if all(re.fullmatch(r"[-+\u2212\d.,:/ eETZ%]*\d[Z%]?", c) for c in cells)
        else "word"
    )


def _shared(first: set[str], second: set[str]) -> float:
    both = len(first & second)
    return both / (len(first) + len(second) - both)


def _option(body: Body, ends: Ends) -> str:
    names = [body.titles[column] if column < len(body.titles) else "" for column in ends]
    plain = all(re.fullmatch(r"[^\W\d]\w*", name) for name in names)
    if not plain or len({title.casefold() for title in body.titles}) < len(body.titles):
        names = [str(column + 1) for column in ends]
    return f"--columns {','.join(names)}"


def _refuse_relation(table: Table, body: Body, long: Sequence[Row]) -> None:
    """Refuse rows of a name, a relation or a weight, and one or more other names."""
    kinds = [_kind(long, column) for column in range(3)]
    if kinds[0] != kinds[2] or kinds[0] == "figure" or any(len(r.cells) == 2 for r in body.rows):
        return
    heads, middle, tails = (_column(long, column) for column in range(3))
    if kinds == ["whole"] * 3:
        few = 5 * len(middle) <= min(len(heads), len(tails))
        found = few and _shared(heads, tails) > 0.5
        hubs = len(middle) == 1 or len(heads) == len(long)
    else:
        few = 2 * len(middle) <= len(long) and len(middle) < len(tails)
        titled = len(body.titles) > 1 and titles.describes_edge(body.titles[1])
        familiar = titled or all(map(_RELATIONS.fullmatch, middle))
        uneven = len(middle) == 1 and len({len(row.cells) for row in body.rows}) > 1
        signs = familiar or uneven or kinds[1] == "figure" or not heads.isdisjoint(tails)
        found = (few or signs) and middle.isdisjoint(heads) and middle.isdisjoint(tails)
        verbs = all(cell.endswith(("s", "ed")) for cell in middle)
        labels = len(tails) < len(long) or (len(long) < _FEW_ROWS and not verbs)
        hubs = not signs and labels and len(heads) == len(long) and table.separator is not None
    if not found:
        return
    if hubs:
        table.notes.append(
            "The second column has few names, and was read as vertices. If it holds relations, "
            f"give {_option(body, (0, 2))}."
        )
        return
    triples = all(len(row.cells) == 3 for row in body.rows)
    sif = table.separator in (None, "\t") and not body.titles and kinds[1] == "word"
    if sif and not triples:
        advice = "Give --format sif if the names after it are all targets"
        if len({len(row.cells) for row in body.rows}) == 1:
            advice += f", or {_option(body, (0, 2))} if only the first is"
    else:
        advice = f"Give {_option(body, (0, 2))} if edges join the first column and the third"
    if all(len(row.cells) > 1 for row in body.rows):
        advice += f", or {_option(body, (0, 1))} if the second column holds vertices"
    raise table.text.error(
        long[0].line,
        f"{shown(long[0].cells[1])} looks like a relation between two vertices, not a vertex. "
        f"{advice}.",
    )


def _refuse_leading_column(table: Table, body: Body) -> None:
    """Refuse rows that begin with an id, a time or a tag, before the two names."""
    rows = body.rows
    titled = bool(body.titles) and titles.describes_edge(body.titles[0])
    counter, leading = _counts_rows(rows), _kind(rows, 0)
    width = min(len(row.cells) for row in rows)
    first, second = _column(rows, 0), _column(rows, 1)
    naive, naive_loops = _shared(first, second), _loops(rows, 0)
    if naive and not (counter or (titled and len(first) == len(rows))):
        return
    for start in range(1, min(width - 1, 4 if counter or titled else 2)):
        kind = _kind(rows, start)
        if kind == "figure" or kind != _kind(rows, start + 1):
            continue
        sources, targets = _column(rows, start), _column(rows, start + 1)
        shared, loops = _shared(sources, targets), _loops(rows, start)
        if loops > naive_loops + len(rows) // 10:
            continue
        alike = start == 1 and len(targets) > 1 and 2 * len(targets) >= len(sources)
        if counter or titled:
            found = shared > naive or naive_loops > loops or (not naive and alike)
            found = found or (kind != leading and start == 1 and 2 * len(sources) > len(rows))
            found = found or (kind == "whole" and shared > 0 and _ascend(rows, start))
        elif kind == leading == "whole":
            # Times lie above every vertex's number; a weight may equal one by chance.
            found = shared >= 0.2 and _above(first, sources | targets)
        else:
            tag = len(first) == 1 and kind == "whole" and len(targets) > 1
            found = shared >= 0.2 or (shared > 0 and (kind == "word" or tag))
        if found and (titled or kind != leading or _outweighs_first_two(rows, start)):
            raise table.text.error(
                rows[0].line,
                "the first column looks like an id or a label of each edge, not a vertex. Give "
                f"{_option(body, (start, start + 1))} if edges join columns {start + 1} and "
                f"{start + 2}, or {_option(body, (0, 1))} if they join the first two.",
            )
        alike = start == 1 and kind == leading and len(rows) > 2 and len(targets) > 1
        if found or (counter and alike):
            table.notes.append(
                f"The first column {'counts up, and ' * counter}was read as vertices. If it only "
                f"{'numbers' if counter else 'labels'} the edges, give "
                f"{_option(body, (start, start + 1))}."
            )


def _outweighs_first_two(rows: Sequence[Row], start: int) -> bool:
    """Say whether two later columns are ends by more than a weight or a label is by chance."""
    first, second = _column(rows, 0), _column(rows, 1)
    sources, targets = _column(rows, start), _column(rows, start + 1)
    names, shared = sources | targets, _shared(sources, targets)
    if not all(map(is_whole, first | second | names)):
        return shared > 0 or all(map(_EDGE_ID.fullmatch, first))
    if not _counts_rows(rows):
        far = min(map(int, first)) > 5 * max(map(int, names))
        return len(rows) > 2 and (far or (len(rows) >= 2 * _FEW_ROWS and shared > 0.5))
    faults = faults_as_edges(rows, start)
    if faults_as_edges(rows, 0) > faults:
        return True
    if len(sources) == 1 or len(rows) < 3 or _pairs(rows, 0) == _pairs(rows, start):
        return False
    if first.isdisjoint(names):
        return shared > 0 and faults <= len(rows) // 10
    closer = len(rows) >= _FEW_ROWS and shared > _shared(first, second)
    tree = len(second - first) < 2 and all(int(cells[1]) < int(cells[0]) for _, cells in rows)
    if closer and not tree:
        return faults <= len(rows) // 10
    # Rows of child, parent and weight are seldom a sorted list of pairs as well.
    ends = [(int(cells[start]), int(cells[start + 1])) for _, cells in rows]
    listed = not faults and ends == sorted(ends) and all(u < v for u, v in ends)
    return listed and (closer or (len(rows) > 3 and len(sources - targets) == 1))


def _above(high: set[str], low: set[str]) -> bool:
    return min(map(int, filter(is_whole, high))) > max(map(int, filter(is_whole, low)))


def _ascend(rows: Sequence[Row], start: int) -> bool:
    """Say whether two columns list pairs with the lower number first, and not a weighted path."""
    sample = [row.cells for row in rows[:_SAMPLE_ROWS]]
    path = all(a[1] == b[0] for a, b in itertools.pairwise(sample))
    return not path and all(int(cells[start]) < int(cells[start + 1]) for cells in sample)


def _loops(rows: Sequence[Row], column: int) -> int:
    return sum(cells[column] == cells[column + 1] for _, cells in rows)


def _pairs(rows: Sequence[Row], column: int) -> set[frozenset[str]]:
    return {frozenset(cells[column : column + 2]) for _, cells in rows}


def faults_as_edges(rows: Sequence[Row], column: int) -> int:
    """Count the loops and repeats among the edges in a column and the next."""
    return len(rows) - sum(len(pair) == 2 for pair in _pairs(rows, column))


def _counts_rows(rows: Sequence[Row]) -> bool:
    """Say whether the first column runs like 1, 2, 3 or e1, e2, e3."""
    found = [re.fullmatch(r"(\D*)([0-9]{1,18})", row.cells[0]) for row in rows[:_SAMPLE_ROWS]]
    return all(
        a and b and a[1] == b[1] and int(a[2]) + 1 == int(b[2])
        for a, b in itertools.pairwise(found)
    )


def _refuse_neighbours(table: Table, rows: Sequence[Row], long: Sequence[Row]) -> None:
    """Refuse where further cells could be neighbours or parts of names, rather than weights."""
    extras = {cell for row in long for cell in row.cells[2:]}
    numbers = all(map(is_number, extras))
    if numbers and not any(cell.isdigit() for cell in extras):
        return
    widths = {len(row.cells) for row in rows}
    if len(widths) == 1:
        if (table.separator is not None or numbers) and not _are_neighbours(rows, extras):
            return
    elif numbers and not any(is_number(row.cells[0]) for row in rows):
        return
    line, top = rows[0]
    if len(top) < 3 and all(map(is_whole, top)) and int(top[0]) == len(rows) - 1:
        raise table.text.error(
            line,
            "this row may count the rows below it, which vary in length. If it does, remove it. "
            "Then give --format adjlist if each row is a vertex and its neighbours.",
        )
    raise table.text.error(
        long[0].line,
        f"{len(long[0].cells)} names, expected two. Give --format adjlist if they are a vertex and "
        "its neighbours"
        + ", or --format edgelist if only the first two are vertices" * (1 not in widths)
        + ". A name that holds the separator needs quotation marks.",
    )


def _are_neighbours(rows: Sequence[Row], extras: set[str]) -> bool:
    firsts = _column(rows, 0)
    if len(firsts) < len(rows):
        return False
    if not any(map(is_number, extras)) and 2 * len(extras & (firsts | _column(rows, 1))) >= len(
        extras
    ):
        return True
    neighbours = {row.cells[0]: set(row.cells[1:]) for row in rows}
    return all(u in neighbours.get(v, ()) for u, near in neighbours.items() for v in near)

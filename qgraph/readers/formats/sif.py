"""Cytoscape's SIF: a source, a relation and any number of targets a line, or a lone vertex."""

from __future__ import annotations

import io
import itertools
import re
from collections.abc import Iterator

from qgraph.readers.files import Text, shown
from qgraph.readers.parsed import Parsed
from qgraph.readers.tables.table import is_number
from qgraph.readers.tables.titles import key

_SAMPLE_LINES = 1000
_USUAL_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}
_PARTICLES = ("with", "to", "of", "by")  # as in "interacts with"
_WORD = re.compile(r'"[^"]*"(?!\S)|\S+')
_HEADER = re.compile(
    r"(source|from|head|subject|(node|participant|gene|protein)[1a])(node)? "
    r"(interaction|relation(ship)?|predicate|edge|type)(type)? "
    r"(target|to|tail|object|(node|participant|gene|protein)[2b])(node)?"
)


def _has_tabs(text: Text) -> bool:
    """Say whether a tab parts two cells, outside the comments."""
    between = r"(?m)^(?!#\s).*?\S *+\t[ \t]*+\S"
    return "\t" in text.content and re.search(between, text.content) is not None


def _rows(text: Text) -> Iterator[tuple[int, list[str]]]:
    """Yield cells. As in Cytoscape, spaces part them only in a file without tabs."""
    tabs = _has_tabs(text)
    for line, content in enumerate(io.StringIO(text.content), start=1):
        if (content := content.strip()) and not re.match(r"(#+|%+|//)(\s|$)", content):
            cells = content.split("\t") if tabs else _WORD.findall(content.replace("\xa0", "\0"))
            yield line, [_unquoted(cell.replace("\0", " ").strip()) for cell in cells]


def _unquoted(cell: str) -> str:
    quoted = len(cell) > 1 and cell[0] == cell[-1] == '"'
    return cell[1:-1].replace('""', '"').strip() if quoted else cell


def is_sif(text: Text, *, by_ending: bool) -> bool:
    """Say whether rows have Cytoscape's usual relations; or, in a ``.sif``, are no plain pairs."""
    if not by_ending and not re.search(r"\s[prcgm][pdrclm]\s", text.content[:100_000]):
        return False
    rows = [cells for _, cells in itertools.islice(_rows(text), _SAMPLE_LINES)]
    long = [cells for cells in rows if len(cells) > 1]
    if by_ending:
        return any(len(cells) > 2 for cells in long) or not (
            long or any(re.search("[,;|]", cells[0]) for cells in rows)
        )
    ends = {cell for cells in long for cell in (cells[0], *cells[2:])}
    return (
        all(len(cells) > 2 and cells[1] in _USUAL_RELATIONS for cells in long)
        and not ends & _USUAL_RELATIONS
        and not all(is_number(cells[2]) and not is_number(cells[0]) for cells in long)
    )


def read_sif(text: Text, header: bool | None = None) -> Parsed:
    """Read every relation as an edge. Under a header, only the third column holds targets."""
    parsed, rows = Parsed(), list(_rows(text))
    if header is None and rows:
        header = _HEADER.fullmatch(" ".join(map(key, rows[0][1][:3]))) is not None
    width, spaces = 0, not _has_tabs(text)
    if header and rows:
        line, cells = rows.pop(0)
        width = len(cells)
        parsed.notes.append(
            f"Line {line} was read as a header. If it is an edge, give --no-header."
        )
    plain = (cells for _, cells in rows if len(cells) > 2 and not cells[0].startswith("#"))
    relations = {cells[1] for cells in plain}
    for line, (source, *rest) in rows:
        if source.startswith("#") and relations and "".join(rest[:1]) not in relations:
            parsed.ignore(1, "line", "beginning with '#'")
            continue
        if not rest and relations.intersection(source.split()[1:-1]):
            raise text.error(line, "spaces part the cells of this line, and tabs those of others.")
        if rest and (len(rest) < 2 or not rest[0] or not source):
            raise text.error(
                line,
                "expected a source, a relation and targets, parted by tabs or spaces; "
                f"found {shown(' '.join([source, *rest]))}.",
            )
        if spaces and rest and (re.search("[,;]", rest[0]) or (rest[2:] and rest[1] in _PARTICLES)):
            raise text.error(
                line,
                f"{shown(' '.join(rest[:2]))} does not look like a relation and a target. "
                "Part the cells with tabs, so that they may hold spaces.",
            )
        targets = [cell for cell in rest[1 : 2 if width > 3 else None] if cell]
        if not is_number(source) and any(re.fullmatch(r"-?\d*\.\d+", cell) for cell in targets):
            parsed.notes[:] = parsed.notes or [
                f"Line {line} has a target that looks like a weight, but SIF has no weights."
            ]
        parsed.vertices += [source, *targets] if source else []
        parsed.edges += [(source, target) for target in targets]
        parsed.ignore(bool(rest), "cell", "naming a relation, with any direction that it implies")
        parsed.ignore(len(rest) - 2 if width > 3 else 0, "cell", "after the targets")
    return parsed

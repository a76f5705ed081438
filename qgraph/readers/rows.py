"""Splitting delimited text into rows of cells, whatever the separator."""

from __future__ import annotations

import csv
import io
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from qgraph.readers.files import Text

SEPARATORS = "\t;,|"
_SAMPLE_LINES = 400
_COMMENT = re.compile(r"\s*(#|%|//)")
_CLEAR_COMMENT = re.compile(r"\s*([#%]+|//)(\s|[-=]{3}|$)")
_WORD = re.compile(r'"((?:[^"]|"")*)"(?=\s|$)|(\{.*\}\s*$)|(\S+)')
_NUMBER = re.compile(r"[-+\u2212]?(\d+([.,]\d*)*|[.,]\d+)([eE][-+]?\d+)?")


class Row(NamedTuple):
    """Trimmed cells, without the empty ones at the end."""

    line: int
    cells: list[str]


@dataclass
class Table:
    """The rows that hold anything. ``separator`` is ``None`` for runs of spaces."""

    text: Text
    separator: str | None
    rows: list[Row] = field(default_factory=list)
    comments: list[tuple[int, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def add(self, line: int, cells: list[str]) -> None:
        cells = [cell.strip().strip("\u200b") for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            self.rows.append(Row(line, cells))

    def trim_margin(self) -> None:
        """Drop the columns on the left that are empty throughout."""
        while self.rows and not any(row.cells[0] for row in self.rows):
            for row in self.rows:
                del row.cells[0]


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def split(text: Text, separator: str | None = None, *, trim: bool = True) -> Table:
    """Split a file into rows. Comment lines begin with #, % or //, unless names do too."""
    hint = re.match(r'\s*"?sep=(.)"?\n', text.content)
    separator = hint[1] if hint else separator or _separator(text)
    table = Table(text, separator)
    lines = _Lines(table, names_like_comments=_has_marked_names(text, separator))
    if hint:
        next(lines)
    if separator is None:
        for line in lines:
            if line.count('"') % 2 and re.search(r'(^|\s)"', line):
                raise text.error(lines.number, "a quotation mark is never closed.")
            table.add(lines.number, _words(line))
            lines.inside_row = False
    else:
        try:
            for cells in csv.reader(lines, delimiter=separator, skipinitialspace=True):
                if lines.exhausted:
                    raise csv.Error("a quotation mark is never closed")
                table.add(lines.first_of_row, cells)
                lines.inside_row = False
        except csv.Error as error:
            raise text.error(lines.first_of_row, f"{error}.") from None
    if trim or len(table.rows) > 1:
        table.trim_margin()
    return table


class _Lines(Iterator[str]):
    """A file's lines without the comments, which a quoted name may well contain."""

    def __init__(self, table: Table, *, names_like_comments: bool) -> None:
        self._table, self._lines = table, io.StringIO(table.text.content + "\n", newline="\n")
        self._comment = _CLEAR_COMMENT if names_like_comments else _COMMENT
        self.number = self.first_of_row = 0
        self.inside_row = self.exhausted = False

    def __next__(self) -> str:
        for line in self._lines:
            self.number += 1
            if not self.inside_row and self._comment.match(line):
                self._table.comments.append((self.number, line.strip()))
                continue
            if not self.inside_row:
                self.first_of_row = self.number
            self.inside_row = not (self.number == 1 and line.lstrip('"').startswith("sep="))
            return line
        self.exhausted = True
        raise StopIteration


def _has_marked_names(text: Text, separator: str | None) -> bool:
    """Say whether a second name on a line begins like a comment, as hashtags do."""
    gap = re.escape(separator) if separator else r"[ \t]"
    name = rf"[^\n{re.escape(separator)}]" if separator else r"\S"
    pattern = rf'^(?![#%]+\s){name}+{gap}[ "]*[#%]\w'
    return re.search(pattern, text.content, re.MULTILINE) is not None


def _words(line: str) -> list[str]:
    if '"' not in line and "{" not in line and "#" not in line:
        return line.split()
    words: list[str] = []
    for match in _WORD.finditer(line):
        if match[3] == "#" or (match[3] and len(words) > 1 and match[3].startswith("#")):
            break
        words.append(match[2] or match[3] or match[1].replace('""', '"'))
    return words


def _separator(text: Text) -> str | None:
    lines = (line.strip(" \n") for line in io.StringIO(text.content, newline="\n"))
    kept = (line for line in lines if line.strip() and not _CLEAR_COMMENT.match(line))
    start = "\n".join(itertools.islice(kept, _SAMPLE_LINES))
    # Neither quoted names nor NetworkX's attribute dictionaries hold separators.
    start = re.sub(r'(?<![^\s;,|])"(?:[^"]|"")*"', "x", start)
    sample = re.sub(r"(?m)\s(\{.*\}|# .*)$", "", start).split("\n")
    if all(re.fullmatch(r"[^\s;,]+ +[^\s;,]+ +-?\d+,\d+", line) for line in sample):
        return None  # weights with a decimal comma
    found = {mark: sum(mark in line.strip() for line in sample) for mark in SEPARATORS}
    most = max(found.values())
    if not most or (2 * most < len(sample) and most < sum(" " in line for line in sample)):
        return None
    rivals = [mark for mark in SEPARATORS if found[mark] == most]

    def clean(mark: str) -> bool:
        """Whether no rival is left inside the names that this mark splits off."""
        names = (name.strip() for line in sample for name in line.split(mark)[:2])
        return not any(rival in name for name in names for rival in rivals)

    best = next(filter(clean, rivals), rivals[0])
    tabbed = [line.split("\t") for line in sample if "\t" in line]
    mixed = most < len(sample) and all(len(line.split()) == 2 for line in sample)
    if best == "\t" and mixed and all(len(cells) == 2 for cells in tabbed):
        return None
    return best

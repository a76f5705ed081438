"""Pajek networks. NetworkX's reader drops edges of the list sections without a word."""

from __future__ import annotations

import io
import re

from qgraph.readers.files import Text, shown
from qgraph.readers.parsed import Parsed, weight
from qgraph.readers.tables.table import is_number

_VERTEX = re.compile(r'\s*\S+(?:\s+(?:"((?:[^"\\]|\\.)*)"|"([^"]*)"|([^\s"]\S*))(\s.*)?)?\s*')
_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_IGNORED = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


class _Reader:
    def __init__(self, text: Text) -> None:
        self.text, self.parsed, self.labels = text, Parsed(), dict[str, str]()
        self.section, self.started, self.first_mode, self.matrix_row = "", False, 0, 0
        self.arcs: dict[tuple[str, str], int] = {}

    def begin(self, line: int, words: list[str]) -> None:
        self.check_matrix(line)
        kind = words[0].lower()
        if kind == "*vertices" and self.section in _IGNORED:
            return
        if kind == "*vertices":
            if self.started:
                raise self.text.error(
                    line, "a second network begins here. Save each in a file of its own."
                )
            size = self.text.whole(line, "".join(words[1:2]), "the number of vertices")
            self.parsed.vertices, self.started = [str(n) for n in range(1, size + 1)], True
            if len(words) > 2 and words[2].isdigit():
                self.first_mode = self.text.whole(line, words[2], "the first mode's size", size)
        elif kind not in ("*network", *_IGNORED) and not (kind in _LINKS and self.started):
            expected = "*Edges, *Arcs or their like" if self.started else "*Vertices"
            raise self.text.error(line, f"expected {expected}, found {shown(words[0])}.")
        self.section, self.matrix_row = kind, 0

    @property
    def matrix_rows(self) -> int:
        """A two-mode matrix has rows for the first mode, and columns for the second."""
        return self.first_mode or len(self.parsed.vertices)

    def check_matrix(self, line: int) -> None:
        if self.section == "*matrix" and self.matrix_row != self.matrix_rows:
            raise self.text.error(
                line, f"the matrix ends after {self.matrix_row} rows; is it cut short?"
            )

    def vertex(self, line: int, word: str) -> str:
        vertices = self.parsed.vertices
        number = self.text.vertex(line, word, len(vertices), "Pajek", "a vertex's number")
        return vertices[number - 1]

    def row(self, line: int, content: str, words: list[str]) -> None:
        if self.section == "*vertices":
            name, match = self.vertex(line, words[0]), _VERTEX.fullmatch(content)
            if match is None or name in self.labels:
                fault = (
                    "is described twice" if match else "has a quotation mark that is never closed"
                )
                raise self.text.error(line, f"the vertex {name} {fault}.")
            label = (match[1] or "").replace('\\"', '"') or match[2] or match[3] or ""
            self.labels[name] = label.replace("&#34;", '"').strip()
            self.parsed.ignore(len((match[4] or "").split()), "cell", "after the vertices' labels")
        elif self.section == "*matrix":
            self.matrix_row += 1
            rows, columns = self.matrix_rows, self.parsed.vertices[self.first_mode :]
            size = len(columns)
            if len(words) != size or self.matrix_row > rows or not all(map(is_number, words)):
                raise self.text.error(line, f"expected a matrix of {rows} by {size} numbers.")
            for other, word in zip(columns, words, strict=True):
                if re.match(r"[^eE]*[1-9]", word):
                    self.arcs[str(self.matrix_row), other] = line
                    self.parsed.data.add((str(self.matrix_row), other), line, weight(word))
                    self.parsed.weighted |= not re.fullmatch(r"1([.,]0*)?", word)
        elif self.section in _LINKS:
            words = words[words[0].endswith(":") :]  # the number of a relation
            listed = self.section.endswith("list")
            if len(words) < 2 - listed:
                raise self.text.error(line, "one vertex, expected two.")
            first, *others = (self.vertex(line, word) for word in words[: None if listed else 2])
            for other in others:
                self.parsed.add_edge(first, other, line, None if listed else weight(*words[2:]))
            self.parsed.weighted |= not listed and words[2:3] not in ([], ["1"], ["1.0"])
            if others and self.section.startswith("*arcs"):
                self.parsed.directed = self.parsed.directed or line
            else:
                self.parsed.leads_both_ways(len(others))
            self.parsed.ignore(0 if listed else len(words) - 3, "cell", "after the weights")
        else:
            which = "of partitions, vectors and the like" if self.started else "above *Vertices"
            self.parsed.ignore(1, "line", which)


def read_pajek(text: Text) -> Parsed:
    """Read the one network of a file. Labels name the vertices, or numbers where there are none."""
    reader, line = _Reader(text), 0
    for line, content in enumerate(io.StringIO(text.content), start=1):
        words = content.split()
        if words and words[0].startswith("*"):
            reader.begin(line, words)
        elif words and not words[0].startswith(("%", "#")):
            reader.row(line, content, words)
    reader.check_matrix(line)
    reader.parsed.add_matrix(reader.arcs, mirrored=reader.first_mode > 0)
    reader.parsed.name_by(reader.labels)
    return reader.parsed

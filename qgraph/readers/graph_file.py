"""Reading a graph file: which format it has, and which reader takes it."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePath

from qgraph.readers import adjacency, edge_table, files, rows
from qgraph.readers.dimacs import read_dimacs
from qgraph.readers.files import PathLike, Text
from qgraph.readers.gml import read_gml
from qgraph.readers.markup import read_markup
from qgraph.readers.parsed import Parsed
from qgraph.settings import one_of
from qgraph.theory.graph import Graph

_READERS: dict[str, Callable[[Text], Parsed]] = {
    "graphml": read_markup,
    "gml": read_gml,
    "dimacs": read_dimacs,
}
_SEPARATORS = {"csv": None, "tsv": "\t", "edgelist": None, "matrix": None, "adjlist": None}
FORMATS = (*_SEPARATORS, *_READERS)

# Content decides first, since an ending is often wrong or missing.
_SIGNATURES = {
    "graphml": r"\A\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml)",
    "gml": r"(?i)^[ \t]*graph\s*\[",
    "dimacs": r"^[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*$",
}
_ENDINGS = {
    **{f".{name}": name for name in ("graphml", "gml", "dimacs", "adjlist")},
    **{".col": "dimacs", ".clq": "dimacs"},
}


def ending(path: PathLike) -> str:
    return PurePath(files.name_of(path).lower().removesuffix(".gz")).suffix


def read_graph_file(
    path: PathLike,
    *,
    format: str | None = None,
    header: bool | None = None,
    undirected: bool = False,
    charset: str | None = None,
) -> Graph:
    """Read a listed graph. The options are those of :func:`qgraph.read_graph`."""
    if format is not None:
        one_of("format", format, FORMATS)
    text = files.read_text(path, charset)
    if not text.content.strip():
        raise text.error(None, "the file is empty, so the graph has no vertices.")
    format = format or _detected(text) or _ENDINGS.get(ending(path))
    if format in _READERS:
        parsed = _READERS[format](text)
    else:
        format, parsed = _read_table(
            rows.split(text, _SEPARATORS.get(format or "")), format, header
        )
    parsed.notes[:0] = text.notes
    return replace(parsed.graph(text.name, undirected=undirected), format=format)


def _detected(text: Text) -> str | None:
    start = text.content[:100_000]
    return next((name for name, mark in _SIGNATURES.items() if re.search(mark, start, re.M)), None)


def _read_table(table: rows.Table, format: str | None, header: bool | None) -> tuple[str, Parsed]:
    if format in (None, "csv", "tsv") and edge_table.named_header(table) is None:
        if adjacency.is_adjacency_list(table):
            format = "adjlist"
        elif adjacency.is_matrix(table):
            format = "matrix"
    if format == "matrix":
        return format, adjacency.read_matrix(table)
    if format == "adjlist":
        return format, adjacency.read_adjacency_list(table)
    return "edgelist", edge_table.read_edges(table, header, told=format == "edgelist")

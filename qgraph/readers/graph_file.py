"""Reading a graph file: which format it has, and which reader takes it."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from qgraph.readers import adjacency, edge_table, files, graph6, rows
from qgraph.readers.dimacs import read_dimacs
from qgraph.readers.files import PathLike, Text
from qgraph.readers.gml import read_gml
from qgraph.readers.markup import read_markup
from qgraph.readers.matrix_market import read_matrix_market
from qgraph.readers.node_link import read_node_link
from qgraph.readers.pajek import read_pajek
from qgraph.readers.parsed import Parsed
from qgraph.readers.spreadsheet import is_workbook, read_sheet
from qgraph.settings import one_of
from qgraph.theory.graph import Graph

_READERS: dict[str, Callable[[Text], Parsed]] = {
    "graphml": read_markup,
    "gexf": read_markup,
    "gml": read_gml,
    "pajek": read_pajek,
    "dimacs": read_dimacs,
    "graph6": graph6.read_graph6,
    "sparse6": graph6.read_graph6,
    "mtx": read_matrix_market,
    "json": read_node_link,
}
_SEPARATORS = {"csv": None, "tsv": "\t", "edgelist": None, "matrix": None, "adjlist": None}
FORMATS = (*_SEPARATORS, "xlsx", *_READERS)

# Content decides first, since an ending is often wrong or missing.
_SIGNATURES = {
    "gexf": r"\A\s*(<[?!](?s:.)*)?<(\w+:)?gexf\b",
    "graphml": r"\A\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml)",
    "json": r'\A\s*(\{\s*"[^"\n]*"\s*:|\[\s*[\[{])',
    "mtx": r"(?i)\A\s*%+\s*MatrixMarket",
    "gml": r"(?i)^[ \t]*graph\s*\[",
    "pajek": r"(?i)^[ \t]*\*vertices\b",
    "dimacs": r"^[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*$",
}
# .net is left out, since many a plain edge list has that ending.
_ENDINGS = {
    **{f".{name}": name for name in ("graphml", "gexf", "gml", "dimacs", "adjlist", "mtx", "json")},
    **{".col": "dimacs", ".clq": "dimacs", ".g6": "graph6", ".s6": "sparse6", ".paj": "pajek"},
}
_UNSUPPORTED = (
    r"(?i)\A\s*((strict\s+)?(di)?graph\b[^\n{]*\s*\{|dl\s+n\s*=|nodedef>|leda\.graph|\(tlp)"
)


def read_graph_file(
    path: PathLike,
    *,
    format: str | None = None,
    header: bool | None = None,
    undirected: bool = False,
    charset: str | None = None,
    sheet: str | None = None,
) -> Graph:
    """Read a listed graph. The options are those of :func:`qgraph.read_graph`."""
    if format is not None:
        one_of("format", format, FORMATS)
    name, data = files.name_of(path), files.read_bytes(path)
    if format == "xlsx" or is_workbook(data):
        kind = format if format in _SEPARATORS else None
        format, parsed = "xlsx", _read_table(read_sheet(name, data, sheet), kind, header)[1]
    else:
        text = files.decoded(name, data, charset)
        del data
        if not text.content.strip():
            raise text.error(None, "the file is empty, so the graph has no vertices.")
        format = format or _detected(text) or _ENDINGS.get(files.ending(path))
        if format in _READERS:
            parsed = _READERS[format](text)
        else:
            table = rows.split(text, _SEPARATORS.get(format or ""))
            format, parsed = _read_table(table, format, header)
        parsed.notes[:0] = text.notes
    return replace(parsed.graph(name, undirected=undirected), format=format)


def _detected(text: Text) -> str | None:
    start = text.content[:100_000]
    if re.search(_UNSUPPORTED, start):
        raise text.error(
            1, f"this format is not supported. Save the graph as one of {', '.join(FORMATS)}."
        )
    marked = (name for name, mark in _SIGNATURES.items() if re.search(mark, start, re.MULTILINE))
    return next(marked, None) or graph6.detected(text)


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

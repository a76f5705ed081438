"""Reading a graph file: which reader takes it, and with which options."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from qgraph import progress
from qgraph.readers import files
from qgraph.readers.files import PathLike, Text
from qgraph.readers.formats import graph6
from qgraph.readers.formats.detection import binary_format, text_format
from qgraph.readers.formats.dimacs import read_dimacs
from qgraph.readers.formats.dot import read_dot
from qgraph.readers.formats.gml import read_gml
from qgraph.readers.formats.json_graph import is_list_of_lists, read_json_graph
from qgraph.readers.formats.konect import read_konect
from qgraph.readers.formats.markup import read_markup
from qgraph.readers.formats.matrix_market import read_matrix_market
from qgraph.readers.formats.metis import read_metis
from qgraph.readers.formats.pace import read_pace
from qgraph.readers.formats.pajek import read_pajek
from qgraph.readers.formats.sif import read_sif
from qgraph.readers.parsed import Parsed
from qgraph.readers.tables import adjacency, edge_table, rows
from qgraph.readers.tables.ambiguity import AmbiguityError, with_tried_advice
from qgraph.readers.tables.headers import Columns, named_header
from qgraph.readers.tables.repeats import read_once
from qgraph.readers.tables.spreadsheet import read_sheet
from qgraph.readers.tables.table import Table
from qgraph.readers.unused import unused
from qgraph.settings import one_of
from qgraph.theory.graphs.graph import Graph

_READERS: dict[str, Callable[[Text], Parsed]] = {
    "graphml": read_markup,
    "gexf": read_markup,
    "gml": read_gml,
    "pajek": read_pajek,
    "dimacs": read_dimacs,
    "graph6": graph6.read_graph6,
    "sparse6": graph6.read_graph6,
    "mtx": read_matrix_market,
    "json": read_json_graph,
    "metis": read_metis,
    "pace": read_pace,
    "konect": read_konect,
    "dot": read_dot,
}
_SEPARATORS = {"csv": None, "tsv": "\t", "edgelist": None, "matrix": None, "adjlist": None}
_BINARY = ("xlsx", "npy", "npz")
FORMATS = (*_SEPARATORS, *_BINARY, *_READERS, "sif")


def read_graph_file(
    path: PathLike,
    *,
    format: str | None = None,
    header: bool | None = None,
    undirected: bool = False,
    charset: str | None = None,
    sheet: str | None = None,
    columns: Columns | None = None,
    add_arcs: bool = False,
    directed: bool = False,
) -> Graph:
    """Read a listed graph. The options are those of :func:`qgraph.read_graph`."""
    if format is not None:
        one_of("format", format, FORMATS)
    name = files.name_of(path)
    source = name, files.read_bytes(path), files.ending(path), charset, sheet
    read = partial(_read, *source, format=format, header=header, columns=columns)
    with progress.task(f"Reading {name}"):
        try:
            parsed = read()
        except AmbiguityError as error:
            raise with_tried_advice(lambda advised: read(**advised), error) from None
        return parsed.graph(
            name, undirected=undirected or add_arcs, add_arcs=add_arcs, directed=directed
        )


def _read(
    name: str,
    data: bytes,
    ending: str,
    charset: str | None,
    sheet: str | None,
    *,
    format: str | None,
    header: bool | None,
    columns: Columns | None,
) -> Parsed:
    given = {"format": format, "header": header, "charset": charset, "sheet": sheet}
    kind = format if format in _SEPARATORS else None
    shape = format if format in ("matrix", "edgelist") else None
    binary = binary_format(name, data) or (format if format in _BINARY else None)
    if binary == "xlsx":
        layout, parsed = _read_table(
            read_sheet(name, data, sheet, columns=columns), kind, header, columns
        )
        found, used = binary, {"sheet": True, "format": format in (binary, kind)}
    elif binary:
        from qgraph.readers.formats.numpy_files import read_npy, read_npz

        parsed = (
            read_npy(name, data, shape) if binary == "npy" else read_npz(name, data, shape, sheet)
        )
        found = layout = binary
        used = {"sheet": binary == "npz", "format": format in (binary, shape)}
    else:
        text = files.decoded(name, data, charset)
        found, parsed = _read_text(text, format, ending, header, columns)
        layout, used = found, {"charset": True, "format": True}
        parsed.notes[:0] = text.notes
    used |= {"header": layout in ("edgelist", "sif"), "columns": layout == "edgelist"}
    given["columns"] = columns and ",".join(columns)
    parsed.notes += unused(name, **{key: given[key] for key in given if not used.get(key)})
    parsed.format = found
    return parsed


def _read_text(
    text: Text, told: str | None, ending: str, header: bool | None, columns: Columns | None
) -> tuple[str, Parsed]:
    if not text.content.strip():
        raise text.error(None, "the file is empty, so the graph has no vertices.")
    format = told or text_format(text, ending, table=columns is not None)
    if format in _READERS:
        return format, _READERS[format](text)
    if format == "sif":
        return format, read_sif(text, header)
    if format in ("matrix", "edgelist") and is_list_of_lists(text):
        return "json", read_json_graph(text, format)
    separator = _SEPARATORS.get(format or "")
    found, parsed = read_once(
        text, lambda kept: _read_table(rows.split(kept, separator), format, header, columns)
    )
    if ending == ".graph" and not (told or columns):
        parsed.notes.append(f"The file is not valid METIS, and was read as --format {found}.")
    return found, parsed


def _read_table(
    table: Table, format: str | None, header: bool | None, columns: Columns | None
) -> tuple[str, Parsed]:
    if format in (None, "csv", "tsv") and not columns and named_header(table) is None:
        if adjacency.is_adjacency_list(table):
            return "adjlist", adjacency.read_adjacency_list(table, told=False)
        if adjacency.is_matrix(table):
            format = "matrix"
    if format == "adjlist":
        return format, adjacency.read_adjacency_list(table, told=True)
    if format == "matrix":
        parsed = adjacency.read_matrix(table)
    else:
        told, format = format == "edgelist", "edgelist"
        parsed = edge_table.read_edges(table, header, told=told, columns=columns)
    if table.separator == ";":  # as spreadsheets write where the comma is decimal
        parsed.data.decimal = None
    return format, parsed

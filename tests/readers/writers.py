"""A graph in each format, written by another library wherever one can."""

import csv
import io
import json

import networkx as nx
import openpyxl
import scipy.io


def workbook(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


def _by(write, **options):
    def written(graph):
        write(graph, data := io.BytesIO(), **options)
        return data.getvalue()

    return written


def _delimited(rows, delimiter):
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
    return text.getvalue().encode()


def _matrix(graph):
    entries = nx.to_numpy_array(graph, dtype=int).tolist()
    return [["", *graph], *([name, *row] for name, row in zip(graph, entries, strict=True))]


def _market(convert, symmetry):
    return _by(lambda graph, file: scipy.io.mmwrite(file, convert(graph), symmetry=symmetry))


def _dimacs(graph):
    edges = nx.convert_node_labels_to_integers(graph, 1).edges
    return (
        f"p edge {len(graph)} {len(edges)}\n" + "".join(f"e {u} {v}\n" for u, v in edges)
    ).encode()


# Each has its writer and what becomes of the vertices: they keep their names, or only those with
# edges do, or they are numbered from 0 or 1.
WRITERS = {
    "csv": (lambda g: _delimited([["Target", "Source"], *g.edges], ","), "with edges"),
    "tsv": (lambda g: _delimited([["from", "to"], *g.edges], "\t"), "with edges"),
    "xlsx": (lambda g: workbook(edges=[["Source", "Target"], *g.edges]), "with edges"),
    "matrix.xlsx": (lambda g: workbook(matrix=_matrix(g)), "named"),
    "matrix.csv": (lambda g: _delimited(_matrix(g), ";"), "named"),
    "adjlist": (lambda g: _by(nx.write_adjlist)(nx.convert_node_labels_to_integers(g)), 0),
    "graphml": (_by(nx.write_graphml), "named"),
    "gexf": (_by(nx.write_gexf), "named"),
    "gml": (_by(nx.write_gml), "named"),
    "net": (_by(nx.write_pajek), "named"),
    "json": (lambda g: json.dumps(nx.node_link_data(g, edges="links")).encode(), "named"),
    "col": (_dimacs, 1),
    "g6": (_by(nx.write_graph6, header=False), 0),
    "s6": (lambda g: nx.to_sparse6_bytes(nx.convert_node_labels_to_integers(g)), 0),
    "mtx": (_market(nx.to_scipy_sparse_array, "symmetric"), 1),
    "general.mtx": (_market(nx.to_scipy_sparse_array, "general"), 1),
    "dense.mtx": (_market(nx.to_numpy_array, "symmetric"), 1),
}

"""A graph in each format, written by another library wherever one can."""

import csv
import io
import json

import networkx as nx
import numpy as np
import openpyxl
import scipy.io
import scipy.sparse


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


def _lines(*rows, gap=" "):
    return "".join(gap.join(map(str, row)) + "\n" for row in rows).encode()


def _from_one(graph):
    return nx.convert_node_labels_to_integers(graph, 1)


def _sif(graph):
    rows = ([u, "pp", *graph[u]] if graph[u] else [u] for u in graph)
    return _lines(*rows, gap="\t")


def _metis(graph, weighted=False):
    graph = _from_one(graph)
    header = [len(graph), graph.size(), *["011", 2] * weighted]
    rows = (
        [5, 6] * weighted + [x for v in graph[u] for x in [v] + [u + v] * weighted] for u in graph
    )
    return _lines(["% a comment"], header, *rows)


def _konect(graph):
    sizes = ["%", graph.size(), len(graph), len(graph)]
    return _lines(["% sym unweighted"], sizes, *_from_one(graph).edges)


def _dot(graph):
    quoted = {name: json.dumps(name, ensure_ascii=False) for name in graph}
    edges = ([quoted[u], "-- {", *(quoted[v] for v in graph[u]), "} [color=red];"] for u in graph)
    return _lines(["// a comment\nstrict graph G {"], *edges, ["}"])


def _elements(graph):
    elements = nx.cytoscape_data(graph)["elements"]
    return json.dumps({"elements": elements["edges"] + elements["nodes"]}).encode()


def saved(save, *arrays, **named):
    save(data := io.BytesIO(), *arrays, **named)
    return data.getvalue()


def _pairs(graph):
    """Every edge three times, so that the array is never 2 x 2."""
    return np.array(3 * list(graph.edges))


def _sparse(layout):
    return lambda g: saved(scipy.sparse.save_npz, nx.to_scipy_sparse_array(g, format=layout))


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
    "sif": (_sif, "named"),
    "graph": (_metis, 1),
    "weighted.graph": (lambda g: _metis(g, weighted=True), 1),
    "gr": (lambda g: _lines(["c x"], ["p tw", len(g), g.size()], *_from_one(g).edges), 1),
    "konect": (_konect, 1),
    "dot": (_dot, "named"),
    "cyjs": (lambda g: json.dumps(nx.cytoscape_data(g)).encode(), "named"),
    "elements.json": (_elements, "named"),
    "pairs.json": (lambda g: json.dumps(list(g.edges)).encode(), "with edges"),
    "npy": (lambda g: saved(np.save, nx.to_numpy_array(g)), 0),
    "rows.npy": (lambda g: saved(np.save, _pairs(g)), "with edges"),
    "columns.npz": (lambda g: saved(np.savez_compressed, _pairs(g).T), "with edges"),
    **{f"{layout}.npz": (_sparse(layout), 0) for layout in ("csr", "csc", "coo", "bsr", "dia")},
}

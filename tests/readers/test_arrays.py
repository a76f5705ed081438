"""NumPy's and SciPy's files."""

import io
import tracemalloc
import zipfile

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import qgraph
from qgraph.readers import files
from tests.readers.writers import saved

HOUSE = nx.house_graph()
EDGES, MATRIX = np.array(HOUSE.edges), nx.to_numpy_array(HOUSE)
SPARSE = scipy.sparse.csr_array(MATRIX)
PARTS = {"data": SPARSE.data, "indices": SPARSE.indices, "indptr": SPARSE.indptr, "shape": (5, 5)}


def npy(array):
    return saved(np.save, np.asanyarray(array))


def npz(**named):
    return saved(np.savez, **named)


def header(shape, kind="<i8"):
    fields = {"descr": kind, "fortran_order": False, "shape": shape}
    return saved(np.lib.format.write_array_header_1_0, fields)


def edges(graph):
    return sorted(sorted(map(int, edge)) for edge in graph.named_edges)


@pytest.mark.parametrize(
    "data",
    [
        *(npy(MATRIX.astype(kind)) for kind in ("?", "u1", ">i4", "f2", "c16")),
        *(npy(EDGES.astype(kind)) for kind in ("u8", ">i2", "f4", "S2", "U2")),
        npy(EDGES.T),
        npz(**PARTS | {"data": SPARSE.data.astype(">f8")}),
        npy(np.ascontiguousarray(EDGES.T)),
        npy(np.c_[EDGES, np.full(6, 0.5)]),
        npz(x=np.ones((5, 5)), edge_index=EDGES.T, notes=np.array([{}])),
        npz(**{f"adj_{key}": part for key, part in PARTS.items()}, labels=np.arange(5)),
        saved(scipy.sparse.save_npz, scipy.sparse.coo_matrix(MATRIX), compressed=False),
    ],
    ids=lambda _: "",
)
def test_arrays_give_their_graph(load, data):
    assert edges(load(data)) == sorted(map(sorted, HOUSE.edges))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (npy([[0, 1], [2, 3]]), "2 x 2 .*--format matrix.*each row.*each column"),
        (npy([[0, 1, 5], [1, 2, 5], [2, 3, 5]]), "3 x 3 .*--format matrix or --format edgelist"),
        (npy(np.ones((5, 3), int)), "5 x 3 is neither"),
        (npy(np.arange(4)), r"the shape \(4,\)"),
        (npy(EDGES / 2), "edge 1 ends at 0.5"),
        (npy(EDGES - 1), "edge 1 ends at -1"),
        (npy(np.triu(MATRIX)), "graph: the graph is directed"),
        (npy(np.where(MATRIX, 1, np.inf)), r"entry \[0, 0\] is inf"),
        (npy(np.array([{}])), "never loaded"),
        (npz(edges=np.array([{}])), "never loaded"),
        (npy(EDGES)[:-1], "cut short"),
        (npy(EDGES) * 2, "a second array"),
        (header((10**9, 10**9)), "cut short"),
        (header((10**9, 2), "<U0"), "plain array"),
        (header((10**9, 0)), "is neither"),
        (npz(a=EDGES, b=EDGES), "'a', 'b'.*--sheet"),
        (npz(**PARTS | {"shape": (10**9, 10**9)}), "limit of 5,000,000"),
        (npz(**PARTS | {"shape": (5, 6)}), "square"),
        (npz(**PARTS | {"indices": SPARSE.indices + 10**6}), "not a readable sparse"),
        (npz(**PARTS | {"indptr": [0, 10**6, 0, 0, 0, 0]}), "not a readable sparse"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(load, data, message):
    with pytest.raises(qgraph.InputError, match=message):
        load(data)


def test_options_settle_a_second_reading(load):
    assert edges(load(npy([[0, 1], [2, 3]]), format="edgelist")) == [[0, 1], [2, 3]]
    assert edges(load(npy([[0, 7], [7, 0]]), format="matrix")) == [[0, 1]]
    assert edges(load(npy([[0, 1, 2], [1, 2, 3]]))) == [[0, 1], [1, 2], [2, 3]]
    assert edges(load(npy([[0, 1, 2], [1, 2, 3]]), format="edgelist")) == [[0, 1], [1, 2]]
    assert edges(load(npy(np.tril(MATRIX)), undirected=True)) == edges(load(npy(MATRIX)))
    with pytest.raises(qgraph.InputError, match="has no array 0"):
        load(npz(a=EDGES, b=EDGES), sheet=0)
    picked = load(npz(a=EDGES, b=EDGES[:1]), sheet="b")
    assert (edges(picked), picked.notes) == ([[0, 1]], ("Ignored 1 other array ('a').",))


def test_a_stored_zero_is_no_edge(load):
    graph = load(npz(**PARTS | {"data": 0 * SPARSE.data}))
    assert (len(graph.vertices), graph.edges) == (5, ())


def test_repeated_entries_are_summed(load):
    matrix = scipy.sparse.csr_array(([1, -1], [1, 1], [0, 2, 2]), shape=(2, 2))
    assert not matrix.toarray().any()
    assert load(saved(scipy.sparse.save_npz, matrix)).edges == ()


def test_a_zip_bomb_is_not_unpacked(load):
    with (
        zipfile.ZipFile(
            data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as archive,
        archive.open("a.npy", "w") as file,
    ):
        for _ in range(257):
            file.write(bytes(2**20))
    honest = data.getvalue()
    understated = honest.replace((257 * 2**20).to_bytes(4, "little"), (99).to_bytes(4, "little"))
    load(npy(EDGES))  # imports are not to be measured
    tracemalloc.start()
    try:
        for bomb, message in ((honest, "limit of 256 MiB"), (understated, "not a readable")):
            with pytest.raises(qgraph.InputError, match=message):
                load(bomb)
        assert tracemalloc.get_traced_memory()[1] < 30 * 2**20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("data", [npy(EDGES), npy(MATRIX), npz(**PARTS)], ids=lambda _: "")
@pytest.mark.parametrize(("limit", "needed"), [("MOST_EDGES", 6), ("MOST_VERTICES", 5)])
def test_limits_hold(load, monkeypatch, data, limit, needed):
    monkeypatch.setattr(files, limit, needed)
    assert len(load(data).edges) == 6
    monkeypatch.setattr(files, limit, needed - 1)
    with pytest.raises(qgraph.InputError, match=f"limit of {needed - 1}"):
        load(data)

"""Formats that are not read are named, and never taken for a list of edges."""

import bz2
import gzip
import io
import lzma
import pickle
import tarfile
import zipfile

import networkx as nx
import pytest
import scipy.io

import qgraph
from tests.readers.writers import saved


def zipped(name, content):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr(name, content)
    return data.getvalue()


@pytest.mark.parametrize(
    ("content", "what"),
    [
        (pickle.dumps(nx.path_graph(3)), "pickle"),
        (saved(scipy.io.savemat, {"A": [[0]]}), "MATLAB"),
        (b"\x89HDF\r\n\x1a\n", "HDF5"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old .xls"),
        (zipped("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), ".ods"),
        (zipped("edges.csv", "a,b\n"), "zip archive"),
        (zipped("archive/data.pkl", ""), "PyTorch"),
        (gzip.compress(tarfile.TarInfo("edges.csv").tobuf()), "tar archive"),
        (bz2.compress(b"a b\n"), "bzip2"),
        (lzma.compress(b"a b\n"), "xz"),
        ("# x\n@prefix a: <urn:a> .\na:b a:c a:d .\n", "Turtle"),
        ("<urn:a> <urn:b> <urn:c> .\n", "N-Triples"),
        ("DL N=2\nformat=edgelist1\ndata:\n1 2\n", "UCINET"),
        ("1 Ann\n2 Bob\n#\n1 2\n", "Trivial Graph"),
        ("# x\nLEDA.GRAPH\nstring\n", "LEDA"),
        ('(tlp "2.3"\n(nodes 0 1))', "Tulip"),
        ('<?xml version="1.0"?>\n<graph a="1" xmlns="urn:XGMML"/>', "XGMML"),
        ("graph TD\nA-->B\n", "Mermaid"),
        ("c x\np hs 3 1\n1 2\n", "hypergraph"),
        ("p cnf 2 1\n1 2 0\n", "CNF"),
        ("version https://git-lfs.invalid/spec/v1\noid sha256:0\nsize 9\n", "LFS"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_a_format_is_named_with_what_to_do(load, content, what):
    with pytest.raises(qgraph.InputError, match=rf"{what}.*not supported\. \w+"):
        load(content)


@pytest.mark.parametrize(
    "content", ["a b\n#\nb c\n", "dl n\nn b\n", "graph TD\nTD x\n", "PAR1 BZh9\nBZh9 x\n"]
)
def test_edge_lists_that_only_resemble_one_are_read(load, content):
    assert load(content).named_edges == list(nx.parse_edgelist(content.splitlines()).edges)


def test_an_ending_yields_to_the_option(load):
    with pytest.raises(qgraph.InputError, match="--format edgelist"):
        load("a b\n", "g.tgf")
    assert load("a b\n", "g.tgf", format="edgelist").named_edges == [("a", "b")]

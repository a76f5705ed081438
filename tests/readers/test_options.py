"""Reading options, from the command line."""

from pathlib import Path

import pytest

import qgraph

SAMPLES = Path(__file__).parent / "samples"


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("when,caller,callee\n1,a,b\n2,b,c\n", "caller,callee"),
        ("a pp b\nb pp c\n", "1,3"),
        ('"x,y";w;z\na;7;b\nb;7;c\n', '"x,y",z'),
    ],
)
def test_the_user_names_the_columns(cli, text, columns):
    Path("calls.txt").write_text(text)
    shown = cli("inspect", "calls.txt", "--columns", columns, "--json").json
    assert (shown["format"], shown["edges"]) == ("edgelist", [["a", "b"], ["b", "c"]])


def test_columns_from_python_wrong_or_out_of_place(cli):
    Path("calls.txt").write_text("9 a b\n7 b c\n")
    assert qgraph.read_graph("calls.txt", columns=(2, 3)).vertices == ("a", "b", "c")
    assert "must name two" in cli("inspect", "calls.txt", "--columns", "2").err
    Path("g.dot").write_text("graph { a -- b }")
    assert "--columns" in cli("inspect", "g.dot", "--columns", "1,2").err


def test_graphology_names_its_nodes_by_key(tmp_path):
    nodes, edges = '[{"key": 2}, {"key": 0}, {"key": 1}]', '[{"source": 0, "target": 2}]'
    (path := tmp_path / "g.json").write_text(f'{{"nodes": {nodes}, "edges": {edges}}}')
    graph = qgraph.read_graph(path)
    assert (graph.vertices, graph.edges) == (("2", "0", "1"), ((1, 0),))


def test_options_that_trees_and_values_have_no_use_for(cli):
    assert "--sheet" in cli("report", "glued-trees", "--height", 1, "--sheet", "a").err
    assert cli("report", "glued-trees", "--height", 1).err == ""
    Path("values.txt").write_text("1\n2\n1\n")
    ask = ("--size", 2, "--property", "equal", "--sheet", "a", "--domain", 4, "--value-bits", 2)
    assert "--sheet" in cli("report", "subset", SAMPLES / "data_first.qasm", *ask).err
    assert "--sheet" in cli("report", "subset", "values.txt", *ask[:6]).err

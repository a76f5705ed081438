import csv
import io
import json
import pickle
import re

import networkx as nx
import pytest

import qgraph
from qgraph.runs.results.records import to_csv
from tests.helpers import long_path, planned


@pytest.fixture(scope="module")
def report():
    graph = nx.relabel_nodes(long_path(4), {0: "<script>alert(1)</script>"})
    problem = qgraph.Connectivity(graph, "<script>alert(1)</script>", 1)
    return qgraph.report(problem, ["fake_kingston", "fake_miami", "all-to-all", "aer"])


@pytest.mark.slow
def test_figures_are_those_of_the_largest_built_circuit(report):
    target = json.loads(json.dumps(report.to_json()))["targets"][0]
    batch, compiled = planned(qgraph.Connectivity(long_path(4), 0, 1), "fake_kingston")
    flat = max((c.flat() for c in compiled), key=lambda circuit: circuit.count_ops()["cz"])
    assert target["two_qubit_gates"] == flat.count_ops()["cz"] == sum(target["gates"].values())
    assert (target["depth"], target["qubits"], target["shots"]) == (
        flat.depth(),
        4,
        sum(batch.shots),
    )
    assert (target["feasible"], target["exact"]) == (True, True)
    assert 0.8 < target["estimated_fidelity"] < 1
    assert target["qpu_seconds"] == pytest.approx(3 + target["shots"] * 260.5e-6, rel=0.01)


def test_the_page_stands_alone_and_keeps_text_as_text(report):
    page = report.to_html()
    assert "<script" not in page
    assert "&lt;script&gt;" in page
    assert not re.search("https?:|src=|href=", page)
    assert page.count("<svg") == 1 + 2 + 3 + 2  # two targets share their circuit


def test_the_page_says_what_was_asked_and_of_which_graph(cli, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/<roads>.txt").write_text("a b\nb c\n")
    cli("report", "connect", "in/<roads>.txt", "-s", "a", "-t", "c", "--html", "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<h1>Is s connected to t?</h1>" in page
    assert "connect, s = a, t = c" in page
    assert "Input: &lt;roads&gt;.txt, a graph of 3 vertices and 2 edges" in page
    assert page.count("<circle") == 3


def test_a_report_is_written_as_csv(report):
    rows = list(csv.DictReader(io.StringIO(report.to_csv())))
    assert [int(row["two_qubit_gates"]) for row in rows] == [
        t.two_qubit_gates for t in report.targets
    ]
    assert to_csv([{"name": "=1+1", "number": -1}]).split() == ["name,number", "'=1+1,-1"]


@pytest.mark.slow
def test_a_million_vertices_are_reported_without_building_the_circuit():
    problem = qgraph.Connectivity(qgraph.read_graph("implicit:hypercube:20"), 0, 3)
    for target in qgraph.report(problem, ["aer", "all-to-all", "fake_manila"]).targets:
        assert (target.exact, target.feasible) == (False, False)
        assert target.two_qubit_gates > target.queries.per_shot > 10**8


def test_a_report_and_a_result_can_be_pickled():
    problem = qgraph.Connectivity(nx.path_graph(5), 0, 4)
    for made in (qgraph.report(problem), qgraph.run(problem)):
        assert pickle.loads(pickle.dumps(made)).to_json() == made.to_json()


@pytest.mark.slow
def test_a_report_says_when_its_targets_have_different_plans():
    problem = qgraph.Connectivity(qgraph.read_graph("implicit:cycle:6"), 0, 3)
    mixed = qgraph.report(problem, ["all-to-all", "fake_kingston"])
    for text in (str(mixed), mixed.to_html()):
        assert "different plans, which differ in readout, encoding, queries per shot" in text
    assert "different plans" not in str(qgraph.report(problem, ["aer", "all-to-all"]))


@pytest.mark.slow
def test_the_chip_map_shows_every_patch():
    report = qgraph.report(qgraph.Connectivity(nx.path_graph(4), 0, 3), "fake_kingston", patches=2)
    blue = re.findall(r'r="11" fill="#0072b2"></circle><text[^>]*>(\d+)<', report.to_html())
    assert len(blue) == 8
    assert set(map(int, blue)) == set(report.targets[0].physical_qubits)

"""A result says little by default, and the help begins with an example that works."""

import math
import re
import shlex
import shutil
from pathlib import Path

import networkx as nx
import pytest

import qgraph
from qgraph.cli.problems import PROBLEMS
from qgraph.rivals.comparison import Comparison, in_a_line

ROOT = Path(__file__).parents[2]
KARATE = "connect", "example:karate", "-s", 16, "-t", 26, "--seed", 1


@pytest.fixture(autouse=True)
def narrow(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


def test_a_result_is_four_lines_and_verbose_has_the_rest(cli):
    sentence, *short = cli("run", *KARATE, "--out", "run").out.splitlines()
    assert sentence == "16 is connected to 26."
    assert [line.split("  ")[1] for line in short] == [
        "Error bound",
        "Backend",
        "Queries",
        "Run folder",
    ]
    assert short[2].endswith("4,852; classical worst case at least 284 (classical wins)")
    for whole in (cli("run", *KARATE, "--verbose"), cli("collect", "run", "--verbose")):
        assert all(name in whole.out for name in ("Simulator", "Rejection rate", "Stage decide"))


@pytest.mark.slow
@pytest.mark.parametrize(
    "question",
    [
        "formula maj(x1,x2,x3&!x4) --input 1010",
        "connect implicit:cycle:6 -s 0 -t 3",
        "subset 3,1,2,1 --size 2 --property equal",
        "edge implicit:cycle:5 -s 0 -t 2",
        "cut implicit:path:4 -s 0 -t 3 --max-resistance 3 --min-flow 1",
        "components implicit:path:4",
        "detect implicit:path:5 --pattern claw --patches 2",
    ],
)
def test_a_device_run_is_at_most_ten_lines(cli, question):
    done = cli("run", *question.split(), "--backend", "fake_boston", "--seed", 1, "--out", "run")
    assert "(simulated noise)" in done.out
    assert len(done.out.splitlines()) <= 10


def test_the_bound_says_if_it_assumes_anything_of_the_noise():
    problem = qgraph.FormulaEvaluation("a & b", "11")
    noisy = qgraph.run(problem, "fake_manila", seed=1)
    assert "  Error bound: 0.01, if the noise is as assumed (see --verbose)" in str(noisy)
    assert "contrast" not in str(noisy)
    assert any(name == "Note" and "contrast" in text for name, text in noisy.facts())
    assert "assumed" not in str(qgraph.run(problem, seed=1))


def test_the_line_on_queries_claims_no_more_than_the_comparison():
    bound, method = Comparison.bound(100, 50, 0, "why"), Comparison.method(100, 50, "how")
    assert in_a_line(bound.judged(70), 70) == "70; classical worst case at least 50 (no winner)"
    assert in_a_line(method.judged(9), 9) == "9; best known classical method 50 (quantum wins)"
    assert in_a_line(method.judged(9, "Easy"), 9).endswith("(no winner)")
    assert "no fair" in in_a_line(Comparison.unknown(100).judged(9), 9)


def test_only_notes_that_could_change_the_answer_are_printed():
    graph = nx.MultiGraph([(0, 1, {"weight": 2}), (0, 1, {"weight": 1}), (1, 2, {"weight": 1})])
    result = qgraph.run(qgraph.Resistance(graph, 0, 2, weight="weight"), seed=1)
    assert "parallel edge" in str(result)
    assert "two calls" not in str(result)
    assert any("two calls" in note for note in result.to_json()["notes"])


@pytest.mark.parametrize(
    ("problem", "listing"),
    [
        (qgraph.PathFinding(nx.path_graph(3), 0, 2), "0, 1, 2"),
        (qgraph.Cut(nx.path_graph(3), 0, 2, 2, 1), "0 - 1, 1 - 2"),
        (qgraph.Components(nx.Graph([(0, 1), (1, 2), (3, 4)])), "{0, 1, 2}, {3, 4}"),
        (qgraph.EdgeSampling(nx.path_graph(2), 0, 1), "0 - 1 (100%)"),
        (qgraph.GraphWalk(nx.path_graph(2), 0, time=math.pi / 2), "1 (100%)"),
    ],
    ids=lambda each: getattr(each, "kind", ""),
)
def test_an_answer_that_the_sentence_lacks_is_listed(problem, listing):
    assert f"  Answer: {listing}" in str(qgraph.run(problem, seed=1)).splitlines()


def test_a_long_answer_is_cut_short_and_verbose_has_it_all(cli):
    flow = "run", "edge", *KARATE[1:]
    short = cli(*flow).out
    assert len(short.splitlines()) == 6
    assert "(--verbose lists all)" in " ".join(short.split())
    rows = re.findall(r"(?m)^\d+ - \d+ ", cli(*flow, "--verbose").out)
    assert len(rows) == len(cli(*flow, "--json").json["answer"]) > 20


def test_a_list_prints_each_note_once_with_its_instances(cli):
    problems = [
        qgraph.FormulaEvaluation(text, "11") for text in ("not a | b", "a & b", "not a | b")
    ]
    qgraph.compile(problems, out="run", seed=1, noise="realistic")
    printed = " ".join(cli("collect", "run").out.split())
    assert printed.count("Note The realistic noise does not apply") == 1
    assert printed.count("Note") == 2
    assert "(instances 1, 3)" in printed


def test_a_report_has_no_empty_row():
    rows = qgraph.report(qgraph.Connectivity(nx.path_graph(4), 0, 3), "all-to-all").rows()
    labels = {label.strip() for label, _ in rows}
    assert "oracle" in labels
    assert not labels & {"mask", "routing", "QPU time"}


@pytest.mark.slow
@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_helps_example_runs(cli, monkeypatch, problem):
    monkeypatch.setenv("COLUMNS", "200")
    shutil.copy(ROOT / "configs/inputs/majority.json", ".")
    text = " ".join(cli("run", problem, "--help").out.partition("╭")[0].split())
    assert cli(*shlex.split(text.partition("Example: qgraph ")[2]), "--seed", 1).status == 0


def test_the_help_has_a_problems_own_options_first(cli):
    own = cli("run", "connect", "--help").out.partition("Backend and output")[0]
    assert "--max-length" in own
    assert not any(shared in own for shared in ("--backend", "--json", "--shots", "--format"))

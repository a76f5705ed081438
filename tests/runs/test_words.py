"""What is printed can be read without knowing the papers' symbols."""

import networkx as nx

import qgraph
from tests.helpers import in_full

PATH = qgraph.Connectivity(nx.path_graph(4), 0, 3)


def test_shots_without_queries_are_counted_apart():
    result = qgraph.run(qgraph.FormulaEvaluation("a & b", "11"), seed=1)
    asking = sum(entry["shots"] for entry in result.measurements if entry["queries"])
    idle = result.stages[0]["shots"] - asking
    assert idle
    assert f"{result.queries.total} queries in {asking} shots, and {idle} shots" in in_full(result)


def test_a_walks_lengths_are_no_coherence_times():
    problem = qgraph.SubsetFinding([3, 1, 4, 1, 5, 2], 2, "equal")
    for text in (in_full(qgraph.run(problem, seed=1)), str(qgraph.report(problem))):
        assert "between phase flips" in text
        assert "t1" not in text.lower()


def test_a_report_says_when_wide_gates_count_as_one():
    assert "Two-qubit gates, or wider" in str(qgraph.report(PATH))
    assert "or wider" not in str(qgraph.report(PATH, "all-to-all"))


def test_a_plan_prints_its_steps():
    plan = qgraph.lower(PATH)
    lines = str(plan).splitlines()
    assert f"  {plan.schedules[0].queries - 1} times: O_G, R_Λ" in lines
    assert max(map(len, lines)) <= 80


def test_text_wraps_between_words_and_a_flow_is_a_table(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    question = ("edge", "example:karate", "-s", "16", "-t", "26", "--seed", "1")
    answer = cli("run", *question, "--json").json["answer"]
    lines = cli("run", *question, "--verbose").out
    assert max(map(len, (lines + cli("report", *question).out).splitlines())) <= 80
    (u, v, count), words = answer[0], " ".join(lines.split())
    assert f"{u} - {v} {count} {count / 10:.1f}%" in words
    assert "{} - {} {}".format(*answer[-1]) in words
    assert "any one pair between those could connect them" in words


def test_a_page_shows_a_shared_circuit_once():
    page = qgraph.report(PATH, ["aer", "all-to-all", "fake_kingston"]).to_html()
    assert "The largest circuit on aer, all-to-all<" in page
    assert page.count("The circuit in blocks") == 2

"""What is printed can be read without knowing the papers' symbols."""

import networkx as nx

import qgraph

PATH = qgraph.Connectivity(nx.path_graph(4), 0, 3)


def test_shots_without_queries_are_counted_apart():
    result = qgraph.run(qgraph.FormulaEvaluation("a & b", "11"), seed=1)
    asking = sum(entry["shots"] for entry in result.measurements if entry["queries"])
    idle = result.stages[0]["shots"] - asking
    assert idle
    assert f"{result.queries.total} queries in {asking} shots, and {idle} shots" in str(result)


def test_a_walks_lengths_are_no_coherence_times():
    problem = qgraph.SubsetFinding([3, 1, 4, 1, 5, 2], 2, "equal")
    for text in (str(qgraph.run(problem, seed=1)), str(qgraph.report(problem))):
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

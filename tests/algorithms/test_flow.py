"""Witness states, against the Laplacian's pseudo-inverse and NetworkX."""

import itertools
import json

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qgraph
from qgraph.runs.store.profiles import Profile
from tests.helpers import (
    RandomBits,
    counts_from_elsewhere,
    evolved,
    graph_of,
    long_path,
    two_cliques,
)
from tests.theory.examples import MAJORITY

FLORENTINE, KARATE = nx.florentine_families_graph(), nx.Graph(nx.karate_club_graph().edges)
NETWORKS = {
    "dead ends": (graph_of(8, [(0, 2), (2, 3), (3, 1), (2, 4), (4, 5), (3, 6), (1, 7)]), 0, 1),
    "two paths": (nx.cycle_graph(7), 0, 2),
    "bridge": (graph_of(5, [(0, 2), (0, 3), (2, 3), (2, 1), (3, 4), (4, 1)]), 0, 1),
    "neighbours": (nx.cycle_graph(4), 0, 1),
    "florentine": (FLORENTINE, "Pazzi", "Lamberteschi"),
}


def flows(graph, s, t):
    """The unit flow along each arc, by names."""
    names, laplacian = list(graph), nx.laplacian_matrix(graph, weight=None).toarray()
    potentials = np.linalg.pinv(laplacian) @ [(v == s) - (v == t) for v in names]
    at = dict(zip(names, potentials, strict=True))
    return {(str(u), str(v)): at[u] - at[v] for e in graph.edges for u, v in (e, e[::-1])}


def distance_from_flow(answer, graph, s, t):
    energy = {frozenset(arc): flow**2 for arc, flow in flows(graph, s, t).items()}
    seen = {frozenset((u, v)): count for u, v, count in answer}
    assert seen.keys() <= energy.keys()
    total, resistance = sum(seen.values()), sum(energy.values())
    return sum(abs(seen.get(e, 0) / total - energy[e] / resistance) for e in energy) / 2


def is_path(answer, graph, s, t):
    named = nx.relabel_nodes(graph, str)
    return [answer[0], answer[-1]] == [str(s), str(t)] and nx.is_simple_path(named, answer)


@pytest.mark.parametrize("name", NETWORKS)
@pytest.mark.parametrize("known", [False, True])
def test_edges_follow_the_flow(name, known):
    graph, s, t = NETWORKS[name]
    parent = nx.compose(graph, nx.path_graph(graph)) if known else None
    result = qgraph.run(qgraph.EdgeSampling(graph, s, t, 4000, parent=parent), seed=1)
    assert sum(count for *_, count in result.answer) == 4000
    assert distance_from_flow(result.answer, graph, s, t) < 0.05
    assert [stage["stage"] for stage in result.stages] == ["probe", "sample"]


def fidelity(state, wanted):
    amplitudes = evolved(state.circuit, [1])[list(state.basis)]
    wanted = np.array([wanted(name) for name in state.basis.values()])
    assert np.linalg.norm(amplitudes) ** 2 >= state.success_probability
    return (
        abs(np.vdot(amplitudes, wanted) / np.linalg.norm(amplitudes) / np.linalg.norm(wanted)) ** 2
    )


@pytest.mark.slow
@pytest.mark.parametrize("known", [False, True])
def test_the_state_is_the_flow(known):
    graph, s, t = NETWORKS["bridge"]
    problem = qgraph.Connectivity(graph, s, t, parent=nx.complete_graph(5) if known else None)
    state, flow = qgraph.witness_state(problem, seed=1), flows(graph, s, t)
    assert fidelity(state, lambda arc: flow.get(arc, 0)) > 0.995
    assert state.succeeded(f"{min(state.basis):b}")
    assert not state.succeeded(0)


@pytest.mark.parametrize("bits", ["110", "011", "111"])
def test_the_state_is_the_optimal_witness_of_any_program(bits):
    state = qgraph.witness_state(qgraph.SpanEvaluation(MAJORITY, bits), seed=1)
    assert fidelity(state, lambda name: MAJORITY.positive_witness(bits)[name[0]]) > 0.995
    assert (
        state.witness_size[0] - 1e-9 <= MAJORITY.witness_size(bits) <= state.witness_size[1] + 1e-9
    )


def test_a_layered_formula_has_its_witness_state():
    formula, bits = "(a | b) & (c | d)", "1101"
    program = qgraph.SpanProgram.from_formula(formula)
    by_literal = dict(zip(program.labels, program.positive_witness(bits), strict=True))
    state = qgraph.witness_state(qgraph.FormulaEvaluation(formula, bits), seed=1)
    assert fidelity(state, lambda name: by_literal[int(name[1][1:]),]) > 0.995


def test_a_rejected_input_has_no_witness_state():
    with pytest.raises(qgraph.RefusedError, match="no positive witness"):
        qgraph.witness_state(qgraph.SpanEvaluation(MAJORITY, "100"), seed=1)


@pytest.mark.parametrize(
    ("graph", "s", "t", "expected"),
    [
        (KARATE, 0, 33, 0.253802),
        (KARATE, 16, 26, 1.644497),
        (FLORENTINE, "Medici", "Strozzi", 0.784768),
        (FLORENTINE, "Pazzi", "Lamberteschi", 3.705298),
        (nx.complete_graph(5), 0, 1, 0.4),
        (nx.path_graph(2), 0, 1, 1),
        (nx.path_graph(4), 1, 2, 1),
        (nx.path_graph(4), 1, 1, 0),
        (qgraph.read_graph("implicit:hypercube:3"), 0, 7, 5 / 6),
    ],
)
def test_resistance_is_within_its_precision(graph, s, t, expected):
    answer = qgraph.run(qgraph.Resistance(graph, s, t), seed=2).answer
    assert answer == pytest.approx(expected, rel=0.05)


def test_amplitude_estimation_takes_fewer_queries_than_sampling():
    problem = qgraph.Resistance(nx.cycle_graph(4), 0, 2, 0.1)
    plain, amplified = (qgraph.run(problem, seed=1, estimator=e) for e in ("sampling", "amplitude"))
    assert amplified.answer == pytest.approx(1, rel=0.1)
    assert amplified.queries.total < plain.queries.total


def joined_cubic_graphs():
    graph = nx.disjoint_union(*(nx.random_regular_graph(3, 8, seed) for seed in (1, 2)))
    graph.add_edge(5, 12)
    return graph


def test_cut_finds_the_bridge():
    assert qgraph.run(qgraph.Cut(joined_cubic_graphs(), 0, 15, 3, 1), seed=1).answer == [
        ["5", "12"]
    ]


@pytest.mark.parametrize(("s", "t"), [(0, 3), (0, 1)])
def test_a_cut_separates(s, t):
    graph = nx.cycle_graph(6)
    cut = qgraph.run(qgraph.Cut(graph, s, t, 2, 0.15), seed=1).answer
    graph.remove_edges_from((int(u), int(v)) for u, v in cut)
    assert not nx.has_path(graph, s, t)


def test_a_broken_promise_gives_no_false_cut():
    result = qgraph.run(qgraph.Cut(nx.cycle_graph(8), 0, 4, 2, 1), seed=1)
    assert (result.status, result.answer) == ("inconclusive", None)
    assert "--min-flow" in result.reason


@settings(max_examples=10)
@given(st.integers(3, 12), st.integers(0, 1000), st.booleans(), st.booleans())
def test_paths_are_real(vertices, seed, unique, known):
    graph = nx.gnp_random_graph(vertices, 2.2 / vertices, seed)
    graph.remove_edges_from([(0, 1)])
    parent = nx.compose(graph, nx.cycle_graph(vertices)) if known else None
    result = qgraph.run(qgraph.PathFinding(graph, 0, 1, unique, parent=parent), seed=seed)
    if result.status == "inconclusive":
        assert unique
        assert not nx.is_forest(graph)
    else:
        assert (
            is_path(result.answer, graph, 0, 1) if nx.has_path(graph, 0, 1) else not result.answer
        )


@pytest.mark.parametrize("unique", [False, True])
def test_the_longest_path_of_a_tree(unique):
    tree = nx.random_labeled_tree(16, seed=3)
    s, t = max(itertools.combinations(tree, 2), key=lambda e: nx.shortest_path_length(tree, *e))
    result = qgraph.run(qgraph.PathFinding(tree, s, t, unique), seed=1)
    assert result.answer == list(map(str, nx.shortest_path(tree, s, t)))


def test_a_path_in_the_karate_club():
    result = qgraph.run(qgraph.PathFinding(KARATE, 16, 26), seed=1)
    assert is_path(result.answer, KARATE, 16, 26)
    assert result.queries.classical <= 2 * len(result.answer)


def test_a_path_in_a_computed_graph():
    result = qgraph.run(qgraph.PathFinding(qgraph.read_graph("implicit:cycle:7"), 0, 3), seed=1)
    assert is_path(result.answer, nx.cycle_graph(7), 0, 3)


PROBLEMS = {
    "edge": lambda graph: qgraph.EdgeSampling(graph, 0, 1, 50),
    "resistance": lambda graph: qgraph.Resistance(graph, 0, 1),
    "cut": lambda graph: qgraph.Cut(graph, 0, 1, 5, 1),
    "path": lambda graph: qgraph.PathFinding(graph, 0, 1),
    "unique": lambda graph: qgraph.PathFinding(graph, 0, 1, unique=True),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_disconnected_terminals_give_null(name):
    result = qgraph.run(PROBLEMS[name](two_cliques(6)), seed=1)
    assert (result.status, result.answer) == ("decided", None)


@pytest.mark.slow
@pytest.mark.parametrize("name", PROBLEMS)
@pytest.mark.parametrize("noisy", [False, True])
def test_random_bits_give_no_answer(name, noisy):
    problem = PROBLEMS[name](long_path(4))
    assert qgraph.run(problem, RandomBits(noisy), seed=1, force=True).status == "inconclusive"


def test_stopping_early_is_cheaper_on_an_easy_input():
    graph = nx.complete_bipartite_graph(8, 8)
    early, whole = (
        qgraph.run(qgraph.Connectivity(graph, 0, 1, stop_early=e), seed=1) for e in (1, 0)
    )
    assert early.answer is whole.answer is True
    assert early.queries.per_shot < whole.queries.per_shot / 2
    for hard, expected in ((long_path(12), True), (two_cliques(12), False)):
        assert (
            qgraph.run(qgraph.Connectivity(hard, 0, 1, stop_early=True), seed=1).answer is expected
        )


def test_a_sparse_parent_saves_queries():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 4))
    alone, known = (
        qgraph.run(qgraph.Connectivity(grid, 0, 15, parent=p), seed=1) for p in (None, grid)
    )
    assert alone.answer is known.answer is True
    assert known.queries.per_shot < alone.queries.per_shot
    with pytest.raises(qgraph.InputError, match="'0' - '4' is not in the parent"):
        qgraph.Connectivity(grid, 0, 15, parent=nx.path_graph(16))


@pytest.mark.parametrize("parent", [None, nx.complete_graph(4)])
def test_every_round_can_be_run_elsewhere(tmp_path, parent):
    qgraph.compile(qgraph.PathFinding(long_path(4), 0, 1, parent=parent), out=tmp_path, seed=1)
    while (
        "next_round" in (result := qgraph.decode(tmp_path, counts_from_elsewhere(tmp_path))).details
    ):
        assert result.status == "inconclusive"
    assert result.answer == ["0", "2", "3", "1"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "edges",
    [
        [(0, 2), (2, 3), (3, 1)],
        [(0, 2), (2, 1), (2, 3)],
        [(0, 2), (1, 3)],
        [(0, 2), (2, 1), (0, 3), (3, 1)],
    ],
)
def test_flows_on_four_vertices_survive_noise(edges):
    graph = graph_of(4, edges)
    sampled, path = (
        qgraph.run(kind(graph, 0, 1), "fake_kingston", seed=1)
        for kind in (qgraph.EdgeSampling, qgraph.PathFinding)
    )
    assert sampled.status == path.status == "decided"
    if nx.has_path(graph, 0, 1):
        assert distance_from_flow(sampled.answer, graph, 0, 1) < 0.15
        assert is_path(path.answer, graph, 0, 1)
    else:
        assert sampled.answer is path.answer is None


@pytest.mark.parametrize("kind", [qgraph.EdgeSampling, qgraph.PathFinding])
def test_a_flow_with_a_gap_is_inconclusive(tmp_path, kind):
    problem = kind(long_path(4), 0, 1)
    unflipped = Profile("fake_kingston", twirling={"enable_gates": False, "enable_measure": False})
    assert qgraph.run(problem, unflipped, seed=1, out=tmp_path).status == "decided"
    main, *references = json.loads((tmp_path / "rounds/1/counts.json").read_text())
    middle, first = "10011", "10101"  # the flag, then t, s and the two inner vertices
    main[first] += main.pop(middle)
    result = qgraph.decode(tmp_path, [main, *references])
    assert result.status == "inconclusive"
    assert "do not join them" in result.reason


@pytest.mark.slow
def test_a_noisy_flow_keeps_its_weak_edges_or_says_how_much_is_missing():
    cycle, problem = nx.cycle_graph(6), qgraph.EdgeSampling(nx.cycle_graph(6), 0, 2)
    result = qgraph.run(problem, "fake_kingston", seed=1, noise="realistic")
    assert max(distance_from_flow(result.answer, cycle, 0, 2), result.flow_left_out) < 0.08
    assert "bound does not cover the counts" in result.notes[-1]
    starved = qgraph.run(problem, "fake_boston", seed=2, shots=512)
    missing = (6 - len(starved.answer)) / 12
    assert starved.flow_left_out == pytest.approx(missing, abs=0.1)
    assert missing > 0.15


def test_a_device_refuses_what_it_cannot_do():
    with pytest.raises(qgraph.RefusedError, match="faultless shots"):
        qgraph.run(qgraph.Resistance(long_path(7), 0, 1), "fake_kingston")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("edge --samples 0", "samples must be"),
        ("resistance --precision 2", "relative error"),
        ("cut --max-resistance 2 --min-flow 3", "share of a unit flow"),
        ("path --parent implicit:cycle:5", "must both be listed"),
        ("resistance --estimator guess", "estimator must be"),
    ],
)
def test_bad_flow_arguments_are_refused(cli, arguments, message):
    finished = cli("run", *arguments.split(), "example:karate", "-s", 0, "-t", 33)
    assert finished.status == 2
    assert message in finished.err


def test_an_empty_set_is_no_cut():
    problem = qgraph.Cut(nx.path_graph(5), 0, 4, 0.5, 1)
    assert all(qgraph.run(problem, seed=seed, error=0.4).answer != [] for seed in range(12))

"""The walk on adjacency lists, against linear algebra and NetworkX."""

import math
import random
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qgraph
from qgraph import SpanProgram as P
from qgraph.algorithms.flow.network import ElectricalNetwork
from qgraph.oracles import table
from qgraph.settings import OBJECTIVES, READOUTS, Settings
from qgraph.theory.span.arcs import ALIASED, ArcBounds
from tests.helpers import PLAIN_AER, graph_of, ideal_chances
from tests.theory.examples import labelled

LISTS = {"query_model": "lists"}


def grid(side):
    return nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))


def network(seed, most=40):
    """A tree, a graph with hubs, a bipartite graph or a sparse random one, with weights."""
    draws = random.Random(seed)
    n = draws.randint(4, most)
    graph = [
        nx.random_labeled_tree(n, seed=seed),
        nx.barabasi_albert_graph(n, 2, seed),
        grid(math.isqrt(n)),
        nx.connected_watts_strogatz_graph(n + 1, 4, 0.3, seed=seed),
    ][seed % 4]
    nx.set_edge_attributes(graph, {e: draws.uniform(1, 20) for e in graph.edges}, "weight")
    return graph, *draws.sample(list(graph), 2)


def resistance(graph, s, t, weight=None):
    joined = graph.subgraph(nx.node_connected_component(graph, s))
    return nx.resistance_distance(joined, s, t, weight, invert_weight=False)


def distance_from_the_flow(samples, graph, s, t, weight):
    voltage = np.linalg.pinv(nx.laplacian_matrix(graph, sorted(graph), weight).toarray())
    voltage, total = voltage[s] - voltage[t], sum(count for *_, count in samples)
    seen = {frozenset((u, v)): count / total for u, v, count in samples}
    assert all(graph.has_edge(*edge) for edge in seen)
    energies = (
        (seen.get(frozenset((u, v)), 0), w * (voltage[u] - voltage[v]) ** 2)
        for u, v, w in graph.edges(data=weight or "none", default=1)
    )
    return sum(abs(share - energy / (voltage[s] - voltage[t])) for share, energy in energies) / 2


@given(st.integers(0, 10**6), st.floats(0.01, 3))
def test_the_spectral_bounds_hold_even_on_bipartite_graphs(seed, c):
    graph = nx.gnm_random_graph(7, random.Random(seed).randint(1, 9), seed)
    edges = [(0, 1, c), *((u, v, 1) for u, v in graph.edges)]
    degrees = [graph.degree[v] + 2 * c * (v < 2) or 1 for v in graph]
    stars = np.array([(np.eye(7)[u] - np.eye(7)[v]) * math.sqrt(w / 2) for u, v, w in edges])
    sines, vectors = np.linalg.eigh(stars / degrees @ stars.T)
    weights, zero = vectors[0] ** 2, sines < 1e-10
    mean = weights[~zero] @ (1 / (4 * sines[~zero] * (1 - sines[~zero])))
    rest = 1 - 1 / (1 + c * resistance(graph, 0, 1)) if nx.has_path(graph, 0, 1) else 1
    assert weights[zero].sum() == pytest.approx(1 - rest, abs=1e-8)
    assert 4 * mean <= rest**2 * (1 + graph.size() / c) + ALIASED
    assert mean <= ArcBounds(graph.size(), 1, 1 / (1 + c)).inverse_gap + 1e-9  # it can be tight


@pytest.mark.parametrize("weight", [None, "weight"])
def test_the_states_are_those_of_the_walk_on_arcs(weight):
    graph, s, t = network(1, 8)
    most = max(w for *_, w in graph.edges(data="weight"))
    arcs = {("target", coin): (end, 1.0) for coin, end in enumerate((s, t, s, t))}
    for u, v, w in graph.to_directed().edges(data="weight"):
        share, pair = w / most if weight else 1, (min(u, v), max(u, v))
        arcs |= {(pair, u > v): (u, share), (pair, 2 + (u > v)): (u, 1 - share)}
    stars = np.array([[(end == v) * w**0.5 for end, w in arcs.values()] for v in graph])
    stars /= np.linalg.norm(stars, axis=1, keepdims=True)
    back = [[*arcs].index((place, coin ^ (coin < 2))) for place, coin in arcs]
    found = qgraph.states(qgraph.Resistance(graph, s, t, weight=weight, **LISTS), 6).amplitudes
    state = np.array([found[0].get(key, 0) for key in arcs])
    assert abs(state[0] - state[1]) == pytest.approx(2**0.5)
    for step in found[1:]:
        state = -(state - 2 * stars.T @ (stars @ state))[back]
        assert [step.get(key, 0) for key in arcs] == pytest.approx(state, abs=1e-9)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("weight", [None, "weight"])
def test_resistances_are_within_their_precision_and_their_bound(objective, weight):
    for seed in range(4):
        graph, s, t = network(seed)
        problem = qgraph.Resistance(graph, s, t, weight=weight, **LISTS)
        result = qgraph.run(problem, seed=seed, objective=objective)
        assert result.answer == pytest.approx(resistance(graph, s, t, weight), rel=0.05)
        assert result.queries.classical == 0
    whole_run = qgraph.report(problem, objective=objective).targets[0].whole_run
    assert result.queries.total <= whole_run["queries"]


@pytest.mark.slow
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_resistances_err_no_more_often_than_the_bound_says(objective):
    def errs(seed):
        graph, s, t = network(seed)
        problem = qgraph.Resistance(graph, s, t, 0.1, weight="weight", **LISTS)
        found = qgraph.run(problem, seed=seed, objective=objective, error=0.1).answer
        return found != pytest.approx(resistance(graph, s, t, "weight"), rel=0.1)

    assert sum(map(errs, range(30))) <= 3


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize(("seed", "weight"), [(1, "weight"), (2, None), (3, "weight")])
def test_sampled_edges_follow_the_flow(seed, weight, objective):
    graph, s, t = network(seed, 20)
    t = next(iter(graph[s])) if seed == 3 else t
    problem = qgraph.EdgeSampling(graph, s, t, 20_000, weight=weight, **LISTS)
    result = qgraph.run(problem, seed=1, objective=objective)
    assert distance_from_the_flow(result.value, graph, s, t, weight) < 0.025
    assert len(result.answer) <= result.queries.classical <= graph.size()


@given(st.integers(0, 10**6), st.sampled_from(READOUTS), st.sampled_from(OBJECTIVES))
def test_connectivity_agrees_with_networkx(seed, readout, objective):
    graph = nx.gnm_random_graph(n := 2 + seed % 11, seed % 13 % (n + 1), seed)
    problem = qgraph.Connectivity(graph, 0, 1, stop_early=seed % 5 == 0, **LISTS)
    result = qgraph.run(problem, seed=seed, readout=readout, objective=objective, error=1e-3)
    assert result.answer is nx.has_path(graph, 0, 1)
    assert result.queries.classical == 0


def test_a_promise_of_one_edge_still_needs_the_walk():
    assert qgraph.run(qgraph.Connectivity(grid(3), 0, 1, 1, **LISTS), seed=1).answer is True


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_cut_takes_an_edge_between_the_terminals_like_any_other(objective):
    graph = nx.barbell_graph(5, 0)
    graph.add_edge(0, 9)
    result = qgraph.run(qgraph.Cut(graph, 0, 9, 1, 0.3, **LISTS), seed=1, objective=objective)
    assert {(0, 9), (4, 5)} <= set(result.value)


@pytest.mark.parametrize(("weight", "each"), [(None, 2), ("weight", 4)])
def test_a_step_counts_its_look_ups(weight, each):
    problem = qgraph.Resistance(*network(1), weight=weight, **LISTS)
    encoding = ElectricalNetwork(problem.whole_graph(), Settings()).encoding
    shape = (scale := encoding.scale(1)).filter(0.1)
    assert encoding.at(scale).circuit(shape).queries == each * shape.queries


def test_the_queries_grow_as_the_root_of_the_edges():
    sides = (64, 256, 1024, 4096)
    tori = (qgraph.read_graph(f"implicit:torus:{side}") for side in sides)
    reports = (qgraph.report(qgraph.Connectivity(torus, 0, 9, 8, **LISTS)) for torus in tori)
    queries = [report.targets[0].queries.total for report in reports]
    assert np.polyfit(2 * np.log(sides), np.log(queries), 1)[0] == pytest.approx(0.5, abs=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("backend", [PLAIN_AER, "all-to-all"], ids=["Aer", "all-to-all"])
def test_the_real_gates_give_the_same_run(backend):
    graph = nx.Graph([(0, 1, {"weight": 1}), (1, 2, {"weight": 2})])
    problem = qgraph.EdgeSampling(graph, 0, 2, 50, weight="weight", **LISTS)
    own, gates = (qgraph.run(problem, each, seed=2) for each in ("aer", backend))
    assert (own.answer, own.queries) == (gates.answer, gates.queries)


@pytest.mark.slow
@pytest.mark.parametrize("backend", ["aer", "fault-tolerant"])
def test_a_sample_of_the_tables_counts_nearly_what_all_of_them_do(backend, monkeypatch):
    def counted():
        problem = qgraph.Connectivity(nx.barabasi_albert_graph(160, 2, 1), 0, 9, 4, **LISTS)
        return qgraph.report(problem, backend).targets[0]

    whole = counted()
    monkeypatch.setattr(table, "_MOST_BUILT", 200)
    monkeypatch.setattr(table, "_SAMPLED", 200)
    monkeypatch.setattr(table, "_RUNS", 3)
    sampled = counted()
    assert (sampled.queries, sampled.exact) == (whole.queries, False)
    assert sampled.feasible == (backend == "aer")
    assert sampled.toffolis == pytest.approx(whole.toffolis, rel=0.1)
    assert any("from a sample" in note for note in sampled.notes)


def test_a_star_of_thousands_is_reported_from_a_sample():
    problem = qgraph.Connectivity(nx.star_graph(5000), 1, 2, 2, **LISTS)
    target = qgraph.report(problem).targets[0]
    assert 10 * 5000 < target.gates["mask"] / (target.queries.per_shot / 2) < 200 * 5000
    assert qgraph.run(problem, seed=1).answer is True


@pytest.mark.slow
def test_a_simulated_run_beats_the_proven_bound():
    wide = qgraph.Connectivity(nx.random_regular_graph(40, 1000, 1), 0, 1, 5, **LISTS)
    result = qgraph.run(wide, seed=1, objective="queries")
    assert (result.answer, result.comparison["winner"]) == (True, "quantum")


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_parents_arcs_give_the_flow(objective):
    parent = grid(5)
    graph = nx.restricted_view(parent, (), random.Random(1).sample([*parent.edges], 7)).copy()
    problem = qgraph.EdgeSampling(graph, 6, 24, 20_000, parent=parent, **LISTS)
    samples = qgraph.run(problem, seed=1, objective=objective).value
    assert distance_from_the_flow(samples, graph, 6, 24, None) < 0.025
    assert ((5, 6, "sum")) in qgraph.states(problem, 2).places


@pytest.mark.slow
@pytest.mark.parametrize("joined", [True, False])
def test_a_parent_or_a_network_may_pass_4095_edges(joined):
    parent = grid(47)
    graph = nx.restricted_view(parent, (), [(u, u + 1) for u in range(1, 47**2, 47)][joined:])
    program = P.from_network(labelled(parent.copy()), 0, 3, bounds=(5, parent.size()))
    problems = [
        qgraph.Connectivity(graph.copy(), 0, 3, 5, parent=parent),
        qgraph.SpanEvaluation(program, [graph.has_edge(*edge) for edge in parent.edges]),
    ]
    assert [qgraph.run(problem, seed=1).answer for problem in problems] == [joined] * 2


@pytest.mark.parametrize("seed", range(4))
def test_a_network_on_arcs_has_the_witnesses_of_its_matrix(seed):
    draws, parent = random.Random(seed), grid(7)
    labels = [f"x{k} & x{k + 1}" if k % 9 == 1 else f"x{k}" for k in range(1, parent.size() + 1)]
    program = P.from_network(labelled(parent, lambda k: labels[k - 1]), 8, 40)
    bits = [draws.random() < 0.45 + 0.1 * seed for _ in range(program.inputs)]
    written = [entry["label"] for entry in program.expanded().to_json()["vectors"]]
    flat = P(program.target, program.columns.T, written, program.inputs, bounds=(1e3, 1e3))
    assert "never" in written
    assert program.evaluate(bits) == flat.evaluate(bits)
    assert program.witness_size(bits) == pytest.approx(flat.witness_size(bits))
    assert program.witness_size(bits) <= program.witness_sizes[not program.evaluate(bits)]
    size = qgraph.run(qgraph.WitnessSize(program, bits), seed=1).answer
    assert size == (
        pytest.approx(flat.witness_size(bits), rel=0.05) if flat.evaluate(bits) else None
    )


def test_the_witness_state_names_its_arcs():
    problem = qgraph.Connectivity(graph_of(3, [(0, 1), (1, 2)]), 0, 2, **LISTS)
    state = qgraph.witness_state(problem, witness_size=2)
    assert sorted(state.basis.values()) == [("0", "1"), ("1", "0"), ("1", "2"), ("2", "1")]
    chances = ideal_chances(state.circuit.measure_all(inplace=False))
    assert sum(chances[at] for at in state.basis) >= state.success_probability


def test_a_run_folder_keeps_the_model(tmp_path):
    problem = qgraph.Resistance(*network(1, 8), weight="weight", **LISTS)
    qgraph.compile(problem, out=tmp_path, seed=1)
    assert qgraph.collect(tmp_path).queries == qgraph.run(problem, seed=1).queries


def test_a_sparse_graph_that_is_too_slow_is_offered_lists(cli):
    ask = ("implicit:grid:100", "-s", 0, "-t", 5, "--time-limit", 60)
    assert "--query-model lists the walk has 40,000 amplitudes" in cli("run", "connect", *ask).err
    assert "--query-model lists" in cli("report", "connect", *ask, "--json").out
    assert "--query-model" not in cli("run", "path", *ask).err


def test_what_has_no_lists_says_so(cli):
    ask = ("-s", 0, "-t", 2, "--query-model")
    assert (
        "only the adjacency matrix" in cli("report", "connect", "--vertices", 9, *ask, "lists").err
    )
    assert "matrix, lists" in cli("run", "connect", "implicit:path:3", *ask, "list").err


def test_many_pairs_make_a_table(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("pairs.csv").write_text("source,target\n0,4\n3,1\n")
    ask = ("resistance", "implicit:path:5", "--pairs", "pairs.csv", "--seed", 1)
    rows = cli("run", *ask, "--query-model", "lists", "--json").json["results"]
    assert [(r["s"], r["t"], round(r["answer"])) for r in rows] == [("0", "4", 4), ("3", "1", 2)]
    printed = cli("run", *ask, "--out", "run").out
    assert printed.split()[:4] == ["s", "t", "Resistance", "Within"]
    assert cli("collect", "run").out == printed
    Path("roads.csv").write_text("id,q,r\n7,1,2\n8,2,3\n")
    own = cli(
        "run", "resistance", "roads.csv", "--columns", "q,r", "--pairs", "roads.csv", "--json"
    )
    assert [row["s"] + row["t"] for row in own.json["results"]] == ["12", "23"]
    assert "gives a table" in cli("run", *ask, "--plot", "table.png").err
    assert "either both -s and -t, or --pairs" in cli("run", *ask, "-s", 0).err
    assert "--pairs goes with qgraph run" in cli("report", *ask).err


def test_a_large_flow_is_drawn_by_its_heaviest_edges():
    figure = qgraph.run(qgraph.EdgeSampling(grid(21), 0, 440, **LISTS), seed=1).plot()
    names = {text.get_text() for text in figure.axes[0].texts}
    assert {"0", "1", "21", "440", "439"} <= names
    assert len(names) < 35
    assert "only the 14 heaviest" in figure.get_supxlabel().replace("\n", " ")

"""The public gates' other encodings, their angles and the filter, against linear algebra."""

import io
import itertools
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from qiskit import qpy, transpile
from qiskit.circuit import Parameter, ParameterVector
from qiskit.quantum_info import Operator

import qgraph
from qgraph import library
from tests.helpers import evolved, holding, random_state

PATH = nx.path_graph(5)
MIXED = qgraph.SpanProgram.any_of([qgraph.SpanProgram.all_of(["x1", "!x2"]), "x3"])
REFLECTED = [
    *(("Connectivity", (PATH, 3, 1), encoding) for encoding in ("binary", "one-hot")),
    *(
        ("Span", (program,), encoding)
        for program in ("a & b & c", "a | b | c", MIXED)
        for encoding in ("binary", "one-hot", "composed")
    ),
]


def fixed_share(step, start):
    """The start state's weight on the eigenvalue 1, from the space that its steps span."""
    circuit, states = holding(step), [evolved(holding(start), [1])]
    for _ in range(40):
        image = evolved(circuit, states[-1])
        for _ in range(2):
            image = image - np.transpose(states) @ (np.conj(states) @ image)
        if np.linalg.norm(image) < 1e-7:
            break
        states.append(image / np.linalg.norm(image))
    matrix = np.conj(states) @ np.transpose([evolved(circuit, state) for state in states])
    _, sizes, vectors = np.linalg.svd(matrix - np.eye(len(states)))
    return np.linalg.norm(vectors[sizes < 1e-7, 0]) ** 2


@pytest.mark.slow
@given(st.integers(3, 6), st.integers(0, 999), st.sampled_from([0.5, 0.9]), st.data())
def test_a_one_hot_share_stays_exactly_if_the_terminals_are_apart(vertices, seed, share, data):
    graph = nx.gnp_random_graph(vertices, 0.3, seed)
    given = graph, *data.draw(st.permutations(range(vertices)))[:2], share, "one-hot"
    found = fixed_share(library.ConnectivityStep(*given), library.ConnectivityStart(*given))
    assert found < 1e-12 if nx.has_path(*given[:3]) else found >= share - 1e-9


@pytest.mark.parametrize("graph", [nx.cycle_graph(6), nx.complete_graph(5), nx.star_graph(4)])
def test_a_one_hot_step_is_made_of_the_public_oracle_and_reflection(graph):
    pairs = list(itertools.combinations(graph, 2))
    states = np.ix_(*[[1 << u | 1 << v for u, v in pairs]] * 2)
    oracle = Operator(library.AdjacencyOracle(graph, "one-hot")).data[states]
    np.testing.assert_allclose(
        oracle, np.diag([1 - 2 * graph.has_edge(*p) for p in pairs]), atol=1e-9
    )
    step, reflection = (
        Operator(kind(graph, 2, 0, encoding="one-hot")).data[states]
        for kind in (library.ConnectivityStep, library.ConnectivityReflection)
    )
    np.testing.assert_allclose(step, -reflection @ oracle, atol=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["one-hot", "composed"])
@pytest.mark.parametrize("program", [MIXED, "a & !b | c"])
def test_an_encoded_share_stays_exactly_if_the_program_rejects(program, encoding):
    start = library.SpanStart(program, 0.6, encoding)
    for a, b, c in itertools.product((0, 1), repeat=3):
        found = fixed_share(library.SpanStep(program, (a, b, c), 0.6, encoding), start)
        assert found < 1e-12 if (a and not b) or c else found >= 0.6 - 1e-9


@pytest.mark.parametrize("encoding", ["one-hot", "composed"])
def test_an_encoded_oracle_negates_the_true_literals(encoding):
    oracle = library.LiteralOracle("a & !b | c", "100", encoding)
    assert library.LiteralOracle("a & !b | c", iter([1, 0, 0]), encoding) == oracle
    signs = evolved(holding(oracle), np.ones(2**oracle.num_qubits)).real.round()
    found = {name: signs[at] for at, name in oracle.literals.items()}
    assert found == {"a": -1, "!b": -1, "c": 1}


@pytest.mark.slow
@pytest.mark.parametrize("edges", [[(0, 1), (1, 2)], [(0, 1)], [(0, 2)], []])
def test_a_list_steps_share_stays_exactly_if_the_terminals_are_connected(edges):
    graph = nx.empty_graph(3)
    graph.add_edges_from(edges)
    found = fixed_share(library.ListStep(graph, 0, 2, 0.6), library.ListStart(graph, 0, 2))
    assert found >= 0.6 - 1e-9 if nx.has_path(graph, 0, 2) else found < 1e-12


def test_the_list_oracle_gives_each_neighbour_and_the_way_back():
    oracle = library.ListOracle(graph := nx.lollipop_graph(3, 1))
    assert [each.size for each in oracle.registers] == [2, 2, 2, 2, 1, 2]

    def looked_up(u, slot):
        state = np.abs(evolved(holding(oracle), np.eye(16)[u | slot << 2])).argmax()
        return state >> 4 & 3, state >> 6 & 3, state >> 9

    for u in graph:
        found = [looked_up(u, slot) for slot in range(graph.degree[u])]
        assert sorted(v for v, _, _ in found) == sorted(graph[u])
        assert {(looked_up(v, j)[0], length) for v, j, length in found} == {(u, graph.degree[u])}


def test_the_weighted_oracle_negates_each_pairs_share():
    graph = nx.Graph([(0, 1, {"c": 4}), (1, 2, {"c": 1}), (2, 3, {"c": 2})])
    shares = nx.to_numpy_array(graph, weight="c").ravel() / 4
    negated = np.vstack([np.diag(shares**0.5), np.diag((1 - shares) ** 0.5)])
    found = Operator(library.WeightedOracle(graph, "c")).data
    np.testing.assert_allclose(found, np.eye(32) - 2 * negated @ negated.T, atol=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(("walk", "given", "encoding"), REFLECTED)
def test_an_angle_turns_the_row_space_alone_whether_bound_early_or_late(walk, given, encoding):
    kind, start = (getattr(library, walk + part) for part in ("Reflection", "Start"))
    rows = evolved(holding(start(*given, encoding=encoding)), [1])
    oracle = (
        library.AdjacencyOracle(PATH, encoding)
        if walk == "Connectivity"
        else library.LiteralOracle(*given, "100", encoding)
    )
    state = evolved(holding(oracle), rows)
    kernel = (state + evolved(holding(kind(*given, encoding=encoding)), state)) / 2
    assert np.linalg.norm(kernel) > 0.1 > abs(np.vdot(kernel, rows)) * 1e7
    unbound = holding(kind(*given, encoding=encoding, angle=2 * Parameter("a")))
    for angle in (0.7, -5.0):
        early = holding(kind(*given, encoding=encoding, angle=angle))
        for circuit in (early, unbound.assign_parameters([angle / 2])):
            expected = kernel + np.exp(1j * angle) * (state - kernel)
            np.testing.assert_allclose(evolved(circuit, state), expected, atol=1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["binary", "one-hot"])
def test_the_filter_keeps_the_fixed_share_and_no_more(encoding):
    for graph in (nx.path_graph(4), nx.Graph([(0, 1), (2, 3)])):
        step = library.ConnectivityStep(graph, 0, 3, encoding=encoding)
        start = library.ConnectivityStart(graph, 0, 3, encoding=encoding)
        circuit = holding(start, library.Filter(step, 21, 1e-4), start.inverse())
        assert abs(evolved(circuit, [1])[0]) == pytest.approx(fixed_share(step, start), abs=0.01)


def test_a_filter_with_the_angle_pi_is_the_walk():
    step = library.SpanStep("maj(a, b, c)", "110")
    walked = holding(step, step, library.LiteralOracle("maj(a, b, c)", "110"))
    assert Operator(library.Filter(step, angles=[math.pi] * 2)) == Operator(walked)


def stored(circuit):
    qpy.dump(circuit, file := io.BytesIO())
    return qpy.load(io.BytesIO(file.getvalue()))[0]


def lowered(circuit):
    return transpile(circuit, basis_gates=["cx", "u"], qubits_initially_zero=False)


@pytest.mark.slow
@pytest.mark.parametrize("through", [lambda circuit: circuit, lowered, stored])
@pytest.mark.parametrize(
    "gate",
    [
        lambda a, b: library.ContinuousStep(nx.path_graph(3), a + b),
        lambda a, b: library.Filter(library.SpanStep("a & b", "10"), angles=[b, 1, a, -b]),
        lambda a, b: library.Filter(
            library.ConnectivityStep(PATH, 0, 2, encoding="one-hot"), angles=[a, b]
        ).inverse(),
    ],
)
def test_parameters_may_be_bound_at_any_stage(gate, through):
    unbound = through(holding(gate(*ParameterVector("a", 2))))
    state = random_state(2**unbound.num_qubits)
    for values in ([0.3, 0.9], [4.0, 0.1]):
        found = evolved(unbound.assign_parameters(values), state)
        np.testing.assert_allclose(found, evolved(holding(gate(*values)), state), atol=1e-7)

"""The public gates against linear algebra, and as citizens of Qiskit."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st
from qiskit import QuantumCircuit, qasm2, qasm3, transpile
from qiskit.quantum_info import Operator

import qgraph
from qgraph import library
from qgraph.backends.snapshots import fake_device
from tests.gates.examples import LIBRARY
from tests.helpers import evolved, graph_and_exit, holding, random_state
from tests.theory.examples import MAJORITY

each_gate = pytest.mark.parametrize("gate", LIBRARY, ids=lambda gate: type(gate).__name__)


def fixed_share(step, start):
    """The start state's weight on the eigenvalue 1."""
    state = evolved(holding(start), [1])
    fixed = scipy.linalg.null_space(Operator(step).data - np.eye(len(state)), 1e-8)
    return np.linalg.norm(fixed.conj().T @ state) ** 2


def test_every_public_gate_is_tested():
    assert sorted({type(gate).__name__ for gate in LIBRARY}) == library.__all__
    assert qgraph.library is library


@pytest.mark.slow
@each_gate
def test_a_gate_can_be_controlled_inverted_and_transpiled(gate):
    state = random_state(2**gate.num_qubits)
    image = evolved(holding(gate), state)
    for annotated in (False, True):
        controlled = transpile(
            holding(gate.inverse().control(1, annotated=annotated)),
            basis_gates=["cx", "u"],
            optimization_level=0,
            qubits_initially_zero=False,
        )
        after = evolved(controlled, np.stack([image, image], axis=1).ravel())
        np.testing.assert_allclose(after, np.stack([image, state], axis=1).ravel(), atol=1e-7)
    placed = transpile(
        holding(gate), fake_device("fake_kingston"), optimization_level=1, seed_transpiler=0
    )
    assert set(placed.count_ops()) <= {"cz", "rz", "sx", "x"}


@pytest.mark.slow
@each_gate
@pytest.mark.parametrize("version", [2, 3])
def test_a_gate_survives_openqasm(gate, version):
    circuit, state = holding(gate), random_state(2**gate.num_qubits)
    text = (qasm2 if version == 2 else qasm3).dumps(circuit)
    loaded = QuantumCircuit.from_qasm_str(text) if version == 2 else qasm3.loads(text)
    assert abs(np.vdot(evolved(loaded, state), evolved(circuit, state))) == pytest.approx(1)


@pytest.mark.parametrize("version", [2, 3])
def test_steps_on_different_graphs_stay_apart_in_openqasm(version):
    graphs = nx.path_graph(4), nx.star_graph(3), nx.path_graph(4)
    circuit = holding(
        library.AdjacencyOracle(nx.cycle_graph(4)),
        *(library.ConnectivityStep(graph, 0, 3) for graph in graphs),
    )
    text = (qasm2 if version == 2 else qasm3).dumps(circuit)
    loaded = QuantumCircuit.from_qasm_str(text) if version == 2 else qasm3.loads(text)
    assert Operator(loaded).equiv(Operator(circuit))


@pytest.mark.parametrize("vertices", [1, 2, 3, 4, 5, 8])
def test_the_adjacency_oracle_numbers_vertices_in_the_graphs_order(vertices):
    graph = nx.empty_graph(list("hgfedcba"[:vertices]))
    graph.add_edges_from(list(itertools.combinations(graph, 2))[::2])
    side = 2 ** max(1, math.ceil(math.log2(vertices)))
    signs = 1 - 2 * np.pad(nx.to_numpy_array(graph), (0, side - vertices))
    assert Operator(library.AdjacencyOracle(graph)) == Operator(np.diag(signs.ravel()))


def test_a_computed_graph_has_the_oracle_of_the_listed_one():
    computed = library.AdjacencyOracle(qgraph.read_graph("implicit:cycle:8"))
    listed, state = library.AdjacencyOracle(nx.cycle_graph(8)), random_state(64)
    np.testing.assert_allclose(
        evolved(holding(computed), state)[:64], evolved(holding(listed), state), atol=1e-9
    )


def test_a_step_and_its_filter_have_the_work_qubits_of_their_oracle():
    circuit = QuantumCircuit(5)
    circuit.cx([0, 2], 4)
    graphs = qgraph.CircuitGraph(circuit, 4, "xor"), nx.cycle_graph(4)
    given, listed = (library.ConnectivityStep(graph, 0, 2) for graph in graphs)
    assert given.registers == library.AdjacencyOracle(graphs[0]).registers
    state = random_state(16)
    for gates in ((given, listed), (library.Filter(given, 3), library.Filter(listed, 3))):
        found, expected = (evolved(holding(gate), state) for gate in gates)
        np.testing.assert_allclose(found[:16], expected, atol=1e-9)


@pytest.mark.slow
@given(st.integers(3, 7), st.integers(0, 999), st.sampled_from([0.5, 0.75, 0.9]), st.data())
def test_a_share_stays_exactly_if_the_terminals_are_apart(vertices, seed, share, data):
    graph = nx.gnp_random_graph(vertices, 0.3, seed)
    s, t, *_ = data.draw(st.permutations(range(vertices)))
    step = library.ConnectivityStep(graph, s, t, share)
    found = fixed_share(step, library.ConnectivityStart(graph, s, t, share))
    assert found < 1e-12 if nx.has_path(graph, s, t) else found >= share - 1e-9


def test_the_reflection_keeps_circulations_and_negates_the_start():
    graph, circulation = nx.empty_graph(6), np.zeros((8, 8))
    for u, v in ((0, 3), (3, 5), (5, 0)):
        circulation[u, v], circulation[v, u] = 1, -1
    reflection = holding(library.ConnectivityReflection(graph, 4, 1))
    start = evolved(holding(library.ConnectivityStart(graph, 4, 1)), [1])
    np.testing.assert_allclose(
        evolved(reflection, circulation.ravel()), circulation.ravel(), atol=1e-9
    )
    np.testing.assert_allclose(evolved(reflection, start), -start, atol=1e-9)


@pytest.mark.parametrize(
    ("program", "value"),
    [
        (MAJORITY, lambda a, b, c: a + b + c > 1),
        ("a & b & c", lambda a, b, c: a and b and c),
        ("a | b | !c", lambda a, b, c: a or b or not c),
        ("(a ^ b) | c", lambda a, b, c: a != b or c),
    ],
)
def test_a_share_stays_exactly_if_the_program_rejects(program, value):
    for bits in itertools.product((0, 1), repeat=3):
        found = fixed_share(library.SpanStep(program, bits, 0.6), library.SpanStart(program, 0.6))
        assert found < 1e-12 if value(*bits) else found >= 0.6 - 1e-9


def test_the_literal_oracle_negates_the_true_literals():
    oracle = library.LiteralOracle("sun & !rain | wind", {"sun": 1, "rain": 0, "wind": 0})
    signs = Operator(oracle).data.diagonal().real.round()
    assert {name: signs[at] for at, name in oracle.literals.items()} == {
        "sun": -1,
        "!rain": -1,
        "wind": 1,
    }


def test_the_neighbour_oracle_lists_each_neighbour_once():
    graph = nx.lollipop_graph(3, 2)
    oracle = library.NeighbourOracle(graph)
    labels, bits, _ = (register.size for register in oracle.registers)
    images = np.abs(Operator(oracle).data).argmax(axis=0) >> labels + bits
    for vertex in graph:
        found = [images[label | vertex << labels] for label in range(2**labels)]
        assert sorted(name for name in found if name != 2**bits - 1) == sorted(graph[vertex])


@pytest.mark.parametrize(("order", "error"), [(1, 0.02), (2, 2e-3), (4, 1e-5)])
def test_a_continuous_step_follows_the_exponential(order, error):
    graph, state = nx.lollipop_graph(3, 2), random_state(5)
    exact = scipy.linalg.expm(-0.1j * nx.to_numpy_array(graph)) @ state
    after = evolved(holding(library.ContinuousStep(graph, 0.1, order)), state)
    assert error / 100 < np.linalg.norm(after[:5] - exact) < error


def test_coined_steps_reach_the_exit():
    trees = qgraph.GluedTrees(height=1, seed=3)
    step, state = library.CoinedStep(trees), np.zeros(32)
    state[[int(trees.entrance, 2) | label << 3 for label in (0, 1)]] = 0.5**0.5
    chances = np.abs(evolved(holding(*[step] * 3), state))[:32].reshape(4, 8) ** 2
    assert chances.sum(axis=0)[int(graph_and_exit(trees)[1], 2)] == pytest.approx(64 / 81)


def test_the_subset_gates_have_the_papers_signs():
    problem = qgraph.SubsetFinding([1, 0, 1], 2, "equal", 2)
    start = evolved(holding(library.SubsetStart(problem)), [1])
    np.testing.assert_allclose(
        evolved(holding(library.SubsetStep(problem)), start), start, atol=1e-9
    )
    solution = np.arange(len(start)) % 16 == 0 | 2 << 2
    flipped = evolved(holding(library.SubsetFlip(problem)), start)
    np.testing.assert_allclose(flipped, np.where(solution, -start, start), atol=1e-9)
    assert np.linalg.norm(start[solution]) ** 2 == pytest.approx(1 / 3)


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: library.ConnectivityStep(nx.path_graph(4), 1, 1), "two different"),
        (lambda: library.ConnectivityStart(nx.path_graph(4), 0, 9), "no vertex '9'"),
        (lambda: library.SpanStart("a | b", 1), "below 1"),
        (lambda: library.SpanStart([1]), "SpanProgram or a formula"),
        (lambda: library.SpanStart("true"), "same on every input"),
        (lambda: library.CoinedStep(nx.path_graph(3)), "GluedTrees"),
        (lambda: library.NeighbourOracle(qgraph.GluedTrees(height=40)), "--computed"),
        (lambda: library.NeighbourOracle(qgraph.read_graph("implicit:cycle:8")), "listed"),
        (lambda: library.SubsetStep([1, 2]), "SubsetFinding"),
        (lambda: library.AdjacencyOracle(nx.path_graph(3), "unary"), "binary"),
        (lambda: library.AdjacencyOracle(nx.path_graph(65), "one-hot"), "3 to 64"),
        (lambda: library.SpanStart("balanced(maj, 3)", encoding="one-hot"), "at most 12"),
        (lambda: library.SpanReflection("a | b", angle="pi"), "number or a Qiskit Parameter"),
        (lambda: library.Filter(library.SpanStart("a | b"), 3), "not SpanStart"),
        (lambda: library.Filter(library.SpanStep("a | b", "00").inverse(), 3), "an inverse"),
        (lambda: library.Filter(library.SpanStep("a | b", "00"), 4), "odd"),
        (lambda: library.Filter(library.SpanStep("a | b", "00")), "either"),
        (lambda: library.Filter(library.SpanStep("a | b", "00"), 3, 2), "below 1"),
        (lambda: library.WeightedOracle(nx.path_graph(3)), "weight"),
    ],
)
def test_bad_arguments_are_named(build, cause):
    with pytest.raises(qgraph.QGraphError, match=cause):
        build()

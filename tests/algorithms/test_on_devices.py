"""Every problem under Boston's realistic noise. benchmarks/noisy.py takes many more inputs."""

import networkx as nx
from qiskit import QuantumCircuit

import qgraph
from qgraph.runs.profiles import Profile

BOSTON = Profile("fake_boston", noise={"model": "realistic"})


def run(problem, seed=1, **options):
    return qgraph.run(problem, BOSTON, seed=seed, **options)


def costs(problem):
    return qgraph.report(problem, BOSTON).targets[0]


def test_a_computed_graph_costs_what_the_same_list_does():
    computed, listed = (
        qgraph.Connectivity(graph, 0, 3)
        for graph in (qgraph.read_graph("implicit:cycle:6"), nx.cycle_graph(6))
    )
    assert costs(computed).two_qubit_gates == costs(listed).two_qubit_gates
    assert run(computed).answer is True


def test_a_users_graph_circuit_is_synthesised_anew():
    circuit = QuantumCircuit(4)  # u and v differ in the high bit alone
    circuit.cx([0, 1], [2, 3])
    circuit.z(3)
    circuit.cz(2, 3)
    circuit.cx([0, 1], [2, 3])
    result = run(qgraph.Connectivity(qgraph.CircuitGraph(circuit, 4), 0, 1))
    assert (result.answer, result.stages[0]["plan"]["encoding"]) == (False, "one-hot")


def test_a_users_neighbour_circuit_is_inlined():
    drawn = qgraph.GluedTrees(height=1)
    given = qgraph.GluedTrees(drawn.oracle.gate().definition, drawn.entrance, height=1)
    assert costs(given).two_qubit_gates == costs(drawn).two_qubit_gates
    assert run(given).answer == qgraph.run(drawn).answer

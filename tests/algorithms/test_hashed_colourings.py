"""Colourings that a hash computes: their gates, their chance of success, and runs with them."""

import itertools
from collections import defaultdict
from dataclasses import replace

import networkx as nx
import pytest
from qiskit import QuantumCircuit
from scipy import stats

import qgraph
from qgraph.settings import Settings
from qgraph.theory.detection.colourings import ColouringFamily
from qgraph.theory.detection.hashed import Hashed
from tests.helpers import compiled_from, graph_of, outcome_chances


def computed(graph, pattern):
    return qgraph.PatternDetection(graph, pattern, colourings="computed")


def colour_of(colouring, vertex):
    """Work the definition out the other way round, from the vertex."""
    high, bucket = divmod(vertex, sum(map(len, colouring.buckets.values())))
    for bit, added in enumerate(colouring.hashes):
        bucket ^= added * (high >> bit & 1)
    (colour,) = (colour for colour, buckets in colouring.buckets.items() if bucket in buckets)
    return colour if vertex in colouring.kept.get(colour, range(colouring.vertices)) else None


@pytest.mark.parametrize(
    ("pattern", "vertices", "kept"),
    [("path:1", 128, {}), ("path:2", 75, {}), ("claw", 131, {0: range(40, 90)})],
)
def test_the_gates_ask_about_exactly_the_pairs_between_two_classes(pattern, vertices, kept):
    problem = computed(nx.empty_graph(vertices), pattern)
    colouring = replace(problem._family(Settings(seed=1)).colouring(3), kept=kept)
    registers, (before, after) = problem._layout.registers(), problem._layout.around(colouring)
    circuit, size = QuantumCircuit(registers.width), problem._layout.size
    circuit.h(registers.qubits("rank_u", "rank_v", "layer"))
    for block in before:
        circuit.append(block.gate, block.qubits)
    asked = defaultdict(set)
    for state in outcome_chances(compiled_from(circuit)):
        u, v, layer, tail, head, ask = (
            state >> registers[name].start & 2 ** len(registers[name]) - 1
            for name in ("rank_u", "rank_v", "layer", "from", "to", "ask")
        )
        if ask and max(u, v) < size:
            asked[layer].add((tail, head))
    classes = defaultdict(list)
    for vertex in range(vertices):
        classes[colour_of(colouring, vertex)].append(vertex)
    assert asked == {
        number: set(itertools.product(*(classes[colour] for colour in layer.colours)))
        for number, layer in enumerate(problem.construction.layers)
    }
    for block in after:
        circuit.append(block.gate, block.qubits)
    assert max(outcome_chances(compiled_from(circuit))) < 2 ** registers["left_out"].start


@pytest.mark.slow
@pytest.mark.parametrize(
    "copy", [(0, 1, 2, 3), (0, 64, 128, 192), (5, 5 + 2**10, 5 + 2**19, 5 + 2**10 + 2**19)]
)
def test_a_copy_is_coloured_correctly_as_often_as_the_bound_assumes(copy):
    """The vertices of these copies add up to zero, which is the worst for a linear hash."""
    problem = computed(qgraph.read_graph("implicit:hypercube:20"), "claw")
    family, trials = problem._family(Settings(seed=0)), 6000
    assumed = 1 - family.error ** (1 / family.count)
    right = 0
    for colouring in map(family.colouring, range(trials)):
        colours = [colour_of(colouring, vertex) for vertex in copy]
        right += problem.construction.graph.degree[colours[0]] == 3 and len(set(colours)) == 4
    assert family.error <= 0.005
    assert stats.binom.cdf(right, trials, assumed) > 0.01


@pytest.mark.slow
@pytest.mark.parametrize("present", [True, False])
def test_a_run_gives_either_answer(present):
    graph = graph_of(70, [(3, 69), (10, 11), (20, 64), *[(69, 5)] * present])
    result = qgraph.run(computed(graph, "path:2"), seed=1)
    assert result.answer is present
    assert result.error_bound <= 0.01


@pytest.mark.parametrize("present", [True, False])
def test_halving_a_computed_class_tells_a_second_hub_apart(monkeypatch, present):
    from tests.theory.test_detection import two_hubs

    _, graph, classes = two_hubs("star:2,2,1,1,1", 5, [1, 3])
    graph.add_edges_from([(0, 1), (0, 3)] * present)
    buckets = {c: [list(graph).index(v) for v in members] for c, members in classes.items()}
    monkeypatch.setattr("qgraph.span.encodings.colour_coding.buckets_for", lambda colours: 16)
    monkeypatch.setattr("qgraph.algorithms.detect.problem.buckets_for", lambda colours: 16)
    family = ColouringFamily(1, lambda _: Hashed(20, buckets, (0,)), 1, 0)
    monkeypatch.setattr(qgraph.PatternDetection, "_family", lambda *_: family)
    graph.add_nodes_from(range(100, 120 - len(graph)))
    result = qgraph.run(computed(graph, "star:2,2,1,1,1"), seed=1)
    assert (result.answer, result.stages[-1]["stage"]) == (present, "confirm")


@pytest.mark.slow
def test_gates_a_query_grow_little_up_to_a_million_vertices():
    def gates(dimension, **options):
        graph = qgraph.read_graph(f"implicit:hypercube:{dimension}")
        (target,) = qgraph.report(qgraph.PatternDetection(graph, "claw", **options)).targets
        return target.two_qubit_gates / target.queries.per_shot

    assert gates(20) < 3 * gates(10)
    assert gates(10) < gates(10, colourings="table") / 4


def test_a_stored_run_keeps_its_tables():
    problem = qgraph.PatternDetection(qgraph.read_graph("implicit:cycle:1000"), "claw")
    assert problem.arguments()["colourings"] == "computed"
    assert type(problem).restore(problem.oracle, problem.arguments()).colourings == "computed"
    assert type(problem).restore(problem.oracle, {"pattern": "claw"}).colourings == "table"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("implicit:hypercube:20 --pattern triangle", "more randomness"),
        ("implicit:hypercube:8 --pattern triangle --colourings computed", "more randomness"),
        ("implicit:hypercube:20 --pattern claw --colourings table", "Leave out --colourings"),
        ("implicit:hypercube:5 --pattern claw --colourings computed", "over 64 vertices"),
        ("implicit:hypercube:20 --pattern path:199", "colourings, and qgraph runs at most"),
    ],
)
def test_unsuitable_colourings_are_refused(cli, arguments, message):
    finished = cli("report", "detect", *arguments.split())
    assert finished.status == 2
    assert message in finished.err

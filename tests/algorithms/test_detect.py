"""Pattern detection at gate level, against NetworkX and dense linear algebra."""

import networkx as nx
import numpy as np
import pytest
from networkx.algorithms.isomorphism import GraphMatcher
from qiskit import QuantumCircuit

import qgraph
from qgraph.backends.resolving import resolve
from qgraph.gates.walks.layered import LayeredPhase
from qgraph.protocol.rounds import Outcome
from qgraph.settings import Settings
from qgraph.span.detection import verdicts
from qgraph.span.encodings.colour_coding import Tables
from qgraph.span.encodings.layered import LayerRegisters
from qgraph.theory.detection.layers import construction
from qgraph.theory.graphs.patterns import Pattern
from tests.helpers import RandomBits, evolved, graph_of, random_state


@pytest.mark.parametrize(
    ("pattern", "vertices"),
    [("path:1", 6), ("triangle", 9), ("star:2,2,2", 14), ("path:1+claw", 18)],
)
def test_the_reflection_equals_the_dense_one(pattern, vertices):
    layout = LayerRegisters(Tables(construction(Pattern.of(pattern)), vertices))
    (space, start), size, count = layout.space(0.7), layout.size, len(layout.construction.layers)
    columns, target = layout.construction.dense(size)
    columns = np.column_stack([columns, 0.7**0.5 * target])
    rows = np.linalg.pinv(columns) @ columns
    embedding = np.zeros((2**space.width, count * size**2 + 1))
    for index, (layer, v, u) in enumerate(np.ndindex(count + 1, size, size)):
        address = u | v << space.bits | layer << 2 * space.bits
        embedding[address, min(index, count * size**2)] = 1 if layer < count else 1 / size
    circuit, state = QuantumCircuit(space.width), random_state(len(rows))
    circuit.append(LayeredPhase(space, 1.1), circuit.qubits)
    expected = embedding @ (state + (np.exp(1.1j) - 1) * rows @ state)
    assert abs(np.vdot(expected, evolved(circuit, embedding @ state))) == pytest.approx(1)
    assert start[count] == pytest.approx(rows[-1, -1])


TREE = graph_of(7, [(0, 1), (1, 2), (2, 3), (3, 4), (2, 5), (5, 6)])
TWO_EDGES = graph_of(4, [(0, 1), (2, 3)])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pattern", "yes", "no"),
    [
        ("path:3", nx.path_graph(8), nx.star_graph(7)),
        ("star:1,1,1", TREE, nx.cycle_graph(8)),
        ("star:1,1,2", TREE, nx.star_graph(5)),
        ("triangle", graph_of(8, [(1, 4), (4, 6), (6, 1), (0, 1)]), TREE),
        (TWO_EDGES, nx.path_graph(6), nx.star_graph(6)),
        ("star:1,1,1,2", nx.wheel_graph(6), graph_of(6, [(0, 1), (0, 2), (0, 3), (1, 4), (1, 5)])),
    ],
    ids=str,
)
def test_detection_agrees_with_networkx(pattern, yes, no):
    for graph, expected in ((yes, True), (no, False)):
        wanted = Pattern.of(pattern).to_networkx()
        assert GraphMatcher(graph, wanted).subgraph_is_monomorphic() == expected
        result = qgraph.run(qgraph.PatternDetection(graph, pattern), seed=1)
        assert result.answer is expected
        assert result.error_bound <= 0.01
        assert result.queries.classical == 0
        assert result.proves == ("minor" if pattern == "triangle" else "subgraph")


@pytest.mark.parametrize("pattern", ["claw", "triangle"])
def test_patterns_are_detected_in_the_florentine_families(cli, pattern):
    result = cli("run", "detect", "example:florentine", "--pattern", pattern, "--seed", 1, "--json")
    assert result.json["answer"] is True


def test_a_second_hub_does_not_fool_theorem_14(monkeypatch):
    from qgraph.theory.detection.colourings import ColouringFamily
    from tests.theory.test_detection import two_hubs

    _, graph, colouring = two_hubs("star:2,2,1,1,1", 5, [1, 3])
    positions = {c: [list(graph).index(v) for v in members] for c, members in colouring.items()}
    monkeypatch.setattr(
        qgraph.PatternDetection, "_family", lambda *_: ColouringFamily(1, lambda _: positions, 1, 0)
    )
    result = qgraph.run(qgraph.PatternDetection(graph, "star:2,2,1,1,1"), seed=1)
    assert (result.answer, result.stages[-1]["stage"]) == (False, "confirm")
    graph.add_edge(0, 1)
    graph.add_edge(0, 3)
    assert qgraph.run(qgraph.PatternDetection(graph, "star:2,2,1,1,1"), seed=1).answer is True


@pytest.mark.parametrize("readout", ["moments", "phase-estimation"])
def test_other_readouts_detect_the_pattern(readout):
    for graph, expected in ((nx.path_graph(4), True), (graph_of(4, [(0, 1), (2, 3)]), False)):
        problem = qgraph.PatternDetection(graph, "path:2")
        assert qgraph.run(problem, seed=1, readout=readout).answer is expected


@pytest.mark.slow
@pytest.mark.parametrize("pattern", ["claw", "triangle"])
def test_queries_are_linear_and_steps_polylogarithmic(pattern):
    small, large = (
        qgraph.report(
            qgraph.PatternDetection(qgraph.read_graph(f"implicit:cycle:{n}"), pattern), "all-to-all"
        ).targets[0]
        for n in (16, 1024)
    )
    assert np.log(large.queries.per_shot / small.queries.per_shot) / np.log(64) == pytest.approx(
        1, abs=0.08
    )
    steps = [target.gates["reflection"] / target.queries.per_shot for target in (small, large)]
    assert steps[1] < 4 * steps[0]


def test_random_bits_give_no_answer():
    problem = qgraph.PatternDetection(nx.path_graph(4), "path:1")
    assert qgraph.run(problem, RandomBits(), seed=1, force=True).status == "inconclusive"


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("cycle:4", "clique GRAPH --pattern"),
        ("triangle+path:1", "section 4.3"),
        ("path:7", ",000. Try a smaller pattern"),
        ("path:30", "about 10^"),
        ("path:0", "There is no pattern"),
        ("star:1,,2", "There is no pattern"),
        ("path:99999999", "at most 200 vertices"),
        ("missing.txt", "missing.txt"),
    ],
)
def test_bad_detection_problems_are_refused(cli, pattern, message):
    finished = cli("run", "detect", "example:karate", "--pattern", pattern)
    assert finished.status == 2
    assert message in finished.err


@pytest.mark.slow
@pytest.mark.parametrize("vertices", [4, 26])
def test_isolated_vertices_beside_a_triangle(vertices):
    pattern, graph = nx.compose(nx.empty_graph(4), nx.complete_graph(3)), nx.path_graph(vertices)
    graph.add_edge(0, 2)
    result = qgraph.run(qgraph.PatternDetection(graph, pattern), seed=1)
    assert result.answer is True
    assert result.error_bound <= 0.01


def test_the_change_of_basis_takes_few_rotations():
    problem = qgraph.PatternDetection(nx.path_graph(8), "path:4")
    (target,) = qgraph.report(problem, "all-to-all").targets
    assert target.two_qubit_gates < 8000  # a basis without trailing zeros takes 10,784


@pytest.mark.slow
def test_colourings_on_a_device_share_two_references():
    problem = qgraph.PatternDetection(nx.path_graph(5), "path:2")
    settings = Settings(encoding="binary", seed=1)
    colourings = list(map(problem._family(settings).colouring, range(3)))
    batch = problem._round(colourings, settings, "screen").plan(resolve("fake_boston").compiler)
    names = [{each.name: 1} for each in batch.block_circuits]
    tests = list(verdicts.tests_of(Outcome(batch.rule.to_json(), tuple(names))))
    assert len(tests) == len(colourings)
    assert all(str(test.counts).count("reference") == 2 for test in tests)

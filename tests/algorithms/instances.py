"""For each problem, two inputs of one size with different answers, and a check of each."""

import qgraph
from qgraph.algorithms.flow.scale import WitnessScale
from tests.helpers import long_path, two_cliques
from tests.theory.examples import MAJORITY


def equals(expected):
    return lambda answer: answer == expected


def _both(build, yes, no):
    return [(build(yes), equals(True)), (build(no), equals(False))]


def _joined_or_not(build, is_right):
    return [(build(long_path(5)), is_right), (build(two_cliques(5)), equals(None))]


INSTANCES = {
    "detect": lambda: _both(
        lambda graph: qgraph.PatternDetection(graph, "path:3"), long_path(5), two_cliques(5)
    ),
    "edge": lambda: _joined_or_not(
        lambda graph: qgraph.EdgeSampling(graph, 0, 1, 100), lambda edges: len(edges) == 4
    ),
    "resistance": lambda: _joined_or_not(
        lambda graph: qgraph.Resistance(graph, 0, 1), lambda value: 3.8 <= value <= 4.2
    ),
    "cut": lambda: _joined_or_not(
        lambda graph: qgraph.Cut(graph, 0, 1, 4, 1), lambda edges: len(edges) == 4
    ),
    "path": lambda: _joined_or_not(
        lambda graph: qgraph.PathFinding(graph, 0, 1), equals(list("02341"))
    ),
    "path unique": lambda: _joined_or_not(
        lambda graph: qgraph.PathFinding(graph, 0, 1, True), equals(list("02341"))
    ),
    "witness-scale": lambda: _joined_or_not(
        lambda graph: WitnessScale(qgraph.Connectivity(graph, 0, 1)), lambda s: s[0] <= 4 <= s[1]
    ),
    "formula": lambda: _both(
        lambda bits: qgraph.FormulaEvaluation("maj(a, b, c ^ d)", bits), "1010", "1011"
    ),
    "formula walk": lambda: _both(
        lambda bits: qgraph.FormulaEvaluation("a & b", bits, "walk"), "11", "10"
    ),
    "span": lambda: _both(lambda bits: qgraph.SpanEvaluation(MAJORITY, bits), "101", "001"),
    "connect": lambda: [
        (qgraph.Connectivity(long_path(5), 0, 1), equals(True)),
        (qgraph.Connectivity(two_cliques(5), 0, 1), equals(False)),
    ],
}

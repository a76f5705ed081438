"""For each problem, two inputs of one size with different answers, and a check of each."""

import qgraph
from tests.helpers import long_path, two_cliques
from tests.theory.examples import MAJORITY


def equals(expected):
    return lambda answer: answer == expected


def _both(build, yes, no):
    return [(build(yes), equals(True)), (build(no), equals(False))]


INSTANCES = {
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

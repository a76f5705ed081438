"""For each problem, two inputs of one size with different answers, and a check of each."""

import qgraph
from tests.helpers import long_path, two_cliques


def equals(expected):
    return lambda answer: answer == expected


INSTANCES = {
    "connect": lambda: [
        (qgraph.Connectivity(long_path(5), 0, 1), equals(True)),
        (qgraph.Connectivity(two_cliques(5), 0, 1), equals(False)),
    ],
}

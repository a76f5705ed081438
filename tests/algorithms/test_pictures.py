"""Every answer can be drawn."""

import pytest

import qgraph
from tests.algorithms.instances import INSTANCES


@pytest.mark.parametrize(
    "name", [name for name in INSTANCES if name not in ("walk", "witness-scale")]
)
def test_both_answers_have_a_picture(name):
    for problem, _ in INSTANCES[name]():
        result = qgraph.run(problem, seed=1)
        assert result.plot().axes


def test_a_cut_marks_its_edges_and_its_terminals():
    picture = INSTANCES["cut"]()[0][0].picture([["0", "2"]])
    assert (picture.vertices, picture.edges) == (("0", "1"), {("0", "2"): 1})

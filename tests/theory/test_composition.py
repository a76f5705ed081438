"""Programs that are built from parts: their outputs, witness sizes, bounds, JSON and errors."""

import functools
import itertools
import json
import operator
import random
import tracemalloc

import networkx as nx
import numpy as np
import pytest

import qgraph
from qgraph import InputError
from qgraph import SpanProgram as P
from qgraph.theory.composition import decision_trees
from qgraph.theory.graphs.numbering import pair_number, pair_of
from qgraph.theory.span import witness_scale
from qgraph.theory.span.parts import witness_bounds
from tests.helpers import all_graphs
from tests.theory.examples import bridge, decision_list, labelled, random_composition


def again(program):
    return P.from_json(json.loads(json.dumps(program.to_json())))


@pytest.mark.parametrize("seed", range(12))
def test_a_composed_program_agrees_with_networkx_its_matrix_and_its_json(seed):
    program, holds = random_composition(draws := random.Random(seed))
    flat, stored = P(program.target, program.columns.T, labels_of(program), 6), again(program)
    assert stored.to_json() == program.to_json()
    composed = witness_bounds(program._recipe.child)
    for graph in draws.sample(list(all_graphs(4)), 10):
        bits = [graph.has_edge(*pair) for pair in itertools.combinations(range(4), 2)]
        assert (
            program.evaluate(graph) == stored.evaluate(graph) == flat.evaluate(bits) == holds(graph)
        )
        assert program.witness_size(graph) == pytest.approx(flat.witness_size(bits))
        assert program.witness_size(graph) <= composed[not holds(graph)] * (1 + 1e-9)


def labels_of(program):
    return [entry["label"] for entry in program.expanded().to_json()["vectors"]]


@pytest.mark.parametrize("seed", range(15))
def test_a_networks_witness_size_is_its_resistance_and_its_bounds_hold(seed):
    draws = random.Random(seed)
    size = draws.choice([5, 7, 20])
    network = nx.MultiGraph(nx.empty_graph(size))
    for number in range(1, 3 * size):
        ends = draws.choices(range(size), k=2)
        network.add_edge(*ends, label=f"x{number}", weight=draws.uniform(0.2, 5), number=number)
    program = P.from_network(network, 0, 1)
    for share in (0.3, 0.5, 0.9):
        bits = [draws.random() < share for _ in range(program.inputs)]
        closed = nx.MultiGraph(nx.empty_graph(size))
        closed.add_edges_from(e for e in network.edges(data=True) if bits[e[2]["number"] - 1])
        joined = nx.has_path(closed, 0, 1)
        assert program.evaluate(bits) == joined
        assert program.witness_size(bits) <= program.witness_sizes[not joined] * (1 + 1e-9)
        if joined:
            inverse = np.linalg.pinv(nx.laplacian_matrix(closed).toarray(), rtol=1e-10)
            resistance = inverse[0, 0] + inverse[1, 1] - 2 * inverse[0, 1]
            assert program.witness_size(bits) == pytest.approx(resistance)


def test_free_edges_merge_vertices_and_constants_fold():
    assert bridge("x1", "x2", "free", "x3", "never").truth_table() == "00010101"
    assert bridge("free", "x1", "x1", "free", "x1").truth_table() == "11"
    assert (P.all_of([]).evaluate(""), P.any_of([]).evaluate("")) == (True, False)
    assert P.connects(3, 1, 1).truth_table() == "1" * 8


def test_parts_share_their_bits():
    program = P.from_formula("x3 & x4") | P([1], [[1]], ["!x3"]) & "x1"
    assert program.inputs == 4
    assert [program.evaluate(bits) for bits in ("0011", "1000", "1010", "1100")] == [1, 1, 0, 1]
    assert ("x1" & P.any_of(["!x1"])).truth_table() == "00"


def test_sizes_add_in_series_and_share_in_parallel_at_any_size():
    labels = [f"x{number}" for number in range(1, 10_001)]
    assert P.all_of(labels).witness_sizes == (10_000, 1)
    assert P.any_of(labels).witness_size("0001" * 2500) == pytest.approx(1 / 2500)
    assert P.from_network(labelled(nx.path_graph(10_001)), 0, 10_000).witness_sizes == (10_000, 1)


@pytest.mark.parametrize("seed", range(10))
def test_a_decision_tree_is_followed_and_its_own_bounds_hold(seed):
    draws = random.Random(seed)

    def grown(depth):
        leaf = depth == 0 or (depth < 4 and draws.random() < 0.3)
        return (
            draws.random() < 0.5
            if leaf
            else (f"x{draws.randint(1, 5)}", grown(depth - 1), grown(depth - 1))
        )

    program = P.from_decision_tree(tree := grown(5))
    for bits in program.all_inputs():
        node = tree
        while not isinstance(node, bool):
            node = node[1 + bits[int(node[0][1:]) - 1]]
        assert program.evaluate(bits) == again(program).evaluate(bits) == node
    own = witness_bounds(program._recipe.child)
    assert all(a <= b * (1 + 1e-9) for a, b in zip(program.witness_sizes, own, strict=True))


def test_a_decision_tree_may_have_as_many_nodes_as_its_limit(monkeypatch):
    monkeypatch.setattr(decision_trees, "MOST_NODES", 2)
    tree = ("x1", False, ("x2", False, True))
    assert P.from_decision_tree(tree).truth_table() == "0001"
    with pytest.raises(InputError, match="at most 2 nodes"):
        P.from_decision_tree(("x3", False, tree))


def test_a_decision_list_has_the_root_of_its_length_as_witness_size():
    assert again(decision_list(1500)).witness_size() == pytest.approx(3000**0.5, rel=0.01)


def test_evaluating_a_complete_graph_does_not_write_out_its_matrix():
    n = 150
    tracemalloc.start()
    try:
        assert P.connects(n, 0, n - 1).witness_size(nx.path_graph(n)) == pytest.approx(n - 1)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 8 * n**3 / 2


def test_deep_and_shared_parts_keep_a_short_json():
    joins = itertools.cycle([operator.and_, operator.or_])
    deep = functools.reduce(lambda p, k: next(joins)(p, f"x{k}"), range(2, 1500), P.all_of(["x1"]))
    assert again(deep).witness_sizes == deep.witness_sizes
    doubled = functools.reduce(lambda p, _: P.any_of([p & p, p]), range(30), P.connects(9, 0, 1))
    assert len(json.dumps(again(doubled).to_json())) < 5000


@pytest.mark.parametrize("n", [3, 4, 5])
def test_the_bounds_of_complete_graphs_are_reached(n):
    for program in (P.connects(n, 0, 1), P.connects(n, 0), P.odd_cycle(n, 0)):
        assert program.witness_sizes == pytest.approx(witness_bounds(program._recipe.child))


@pytest.mark.parametrize(
    "program",
    [
        bridge(),
        P.odd_cycle(4, 0),
        P.connects(4, 0),
        qgraph.IsConnected.program(4),
        decision_list(5),
    ],
)
def test_the_composed_approximate_bound_covers_every_input(program):
    tried = witness_scale._on_every_input(program.expanded())
    assert tried <= witness_scale.approximate_bound(program._recipe.root) * (1 + 1e-9)


def test_stated_bounds_are_checked_up_to_14_bits_and_trusted_beyond():
    with pytest.raises(InputError, match=r"positive bound 2 .* is 3 on the graph with the edges"):
        P.connects(4, 0, 1, bounds=(2, 4))
    with pytest.raises(InputError, match=r"negative bound 1 .* is 2 on all zeros"):
        P.any_of(["x100", "x200"], bounds=(1, 1))
    assert again(P.connects(6, 0, 1, bounds=(2, 9))).witness_sizes == (2, 9)
    assert (P.connects(6, 0, 1, bounds=(2, 9)) & "x1").witness_sizes == (3, 9)


def test_bounds_within_a_family_are_checked_on_every_copy():
    def copies(bounds):
        return P.any_of(lambda v: P.all_of([P.connects(4, 0, v), "!x1"], bounds), over=range(1, 3))

    assert copies((4, 4)).witness_sizes == pytest.approx(copies(None).witness_sizes)
    with pytest.raises(InputError, match=r"positive bound 3 .* is 4 on the graph with the edges"):
        copies((3, 4))
    assert P.any_of(lambda u, v: P.connects(4, u, v, (3, 4)), over=4).evaluate("000001")


def test_pairs_are_numbered_in_order_whatever_the_order_of_the_nodes():
    for number, pair in enumerate(itertools.combinations(range(7), 2), start=1):
        assert (pair_number(7, *pair[::-1]), pair_of(7, number)) == (number, pair)
    assert P.edge(4, 0, 2).evaluate(nx.Graph([(3, 1), (2, 0)]))
    assert not P.connects(4, 0, 3).evaluate(nx.Graph([(2, 1), (1, 0)]))


@pytest.mark.parametrize(
    "test",
    [
        lambda u, v: u == v,
        lambda u, v: u != v,
        lambda u, v: v == np.int64(0),
        lambda u, v: v == 1.0,
        lambda u, v: v in {0, 1},
        lambda u, v: nx.path_graph(3).has_edge(u, v),
        lambda u, v: v // 2,
        lambda u, v: str(v),
    ],
)
def test_a_familys_function_cannot_branch_on_its_vertex(test):
    with pytest.raises(InputError, match="stands for every vertex"):
        P.any_of(lambda u: P.any_of(lambda v: "x1" if test(u, v) else "x2", over=3), over=3)


def test_a_familys_function_may_be_cached():
    cached = functools.cache(lambda v: P.edge(3, 0, v))
    assert P.any_of(cached, over=range(1, 3)).truth_table() == "00111111"


def test_indices_compare_where_every_copy_agrees():
    program = P.any_of(lambda u, v: "x1" if u != v and v == v else "x2", over=3)
    assert program.truth_table() == "01"


def one_edge(**data):
    return P.from_network(nx.Graph([("a", "b", data)]), "a", "b")


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (one_edge, "edge 'a' - 'b' has no label"),
        (lambda: one_edge(label="y1"), "edge 'a' - 'b': the label 'y1'"),
        (lambda: one_edge(label="x1", weight=-1), "edge 'a' - 'b': weight must"),
        (
            lambda: bridge(P.connects(4, 0, 1), *["x1"] * 3, P.connects(5, 0, 1)),
            "edge 'b' - 't' is",
        ),
        (lambda: P.from_network(nx.DiGraph(), 0, 1), "not a DiGraph"),
        (lambda: P.from_network(labelled(nx.path_graph(2)), 0, 5), "t is 5, which is no vertex"),
        (lambda: P.connects(4, 0, 1) & "x7", "6 pairs, so no x7"),
        (lambda: P.connects(4, 0, 4), "t must be a whole number from 0 to 3"),
        (lambda: P.all_of("x1"), "takes a list"),
        (lambda: P.all_of(["x1", 3.5]), "Part 2"),
        (lambda: P.all_of(lambda v: P.connects(4, 0, v), over=4), "0 and v are equal in some"),
        (lambda: P.all_of(lambda v: P.connects(4, v), over=5), "v reaches 4"),
        (lambda: P.all_of(lambda v: f"x{v}", over=4), "v stands for every vertex"),
        (lambda: P.all_of(lambda v: "x1" if v == 0 else "x2", over=4), "v stands for every vertex"),
        (lambda: P.from_decision_tree(("x1", False, ("x2", True))), "after x1 = 1 has 2 items"),
        (lambda: P.from_decision_tree(("x1 & x2", False, True)), "must ask for one bit"),
        (lambda: P.from_json({"allof": []}), "Did you mean 'all_of'"),
        (lambda: P.from_json({"any_of": [{"part": 1}]}), "Part 1: There is no part 1"),
        (
            lambda: P.from_json(
                {"network": [{"ends": [1, 2], "label": {"edge": [3]}}], "s": 1, "t": 2}
            ),
            "edge '1' - '2': edge must be a list of 3",
        ),
    ],
)
def test_an_error_names_its_cause(build, cause):
    with pytest.raises(InputError, match=cause):
        build()

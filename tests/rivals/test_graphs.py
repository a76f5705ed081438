"""Each proven bound is checked on the graph that proves it, and each method is run."""

import itertools
import math
import random
import statistics

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qgraph
from qgraph.rivals import graphs
from qgraph.theory.graphs.patterns import Pattern
from tests.helpers import graph_of, long_path, two_cliques


def pivots(graph, answer):
    """Count the absent pairs, any one of which changes the answer."""
    assert not answer(graph)
    return sum(answer(nx.compose(graph, nx.Graph([pair]))) for pair in nx.non_edges(graph))


@pytest.mark.parametrize("size", [4, 9, 12])
def test_connectivity_needs_the_pairs_between_two_cliques(size):
    found = qgraph.Connectivity(long_path(size), 0, 1).comparison(0)
    assert found.input_size == math.comb(size, 2)
    assert found.classical_queries == pivots(two_cliques(size), lambda g: nx.has_path(g, 0, 1))
    assert qgraph.Connectivity(long_path(size), 0, 1).comparison(0.25).classical_queries == (
        math.ceil(found.classical_queries / 2)
    )


@pytest.mark.parametrize("resistance", [2, 1, 0.6, 0.4])
def test_a_promise_of_low_resistance_weakens_the_bound(resistance):
    problem = qgraph.Connectivity(long_path(24), 0, 1, max_resistance=resistance)
    edges, graph = graphs.fewest_joining(24, resistance), two_cliques(24)
    graph.add_edges_from((2 * i + 2, 2 * i + 3) for i in range(edges))
    assert nx.resistance_distance(graph, 0, 1) <= resistance + 1e-9
    assert problem.comparison(0).classical_queries == 12 // edges * 12


@pytest.mark.parametrize("promises", [{}, {"max_length": 2}])
def test_a_very_low_resistance_leaves_no_fair_rival(promises):
    problem = qgraph.Connectivity(long_path(9), 0, 1, max_resistance=0.3, **promises)
    assert not problem.comparison(0).fair


def test_paths_of_two_edges_take_the_stated_look_ups():
    def look_ups(graph, seed):
        oracle = qgraph.Connectivity(graph, 0, 1).oracle
        terminals = graphs.Terminals(40, 0, 1)
        found = graphs.joined_within_two(terminals, oracle.has_edge, random.Random(seed))
        assert found == nx.has_path(graph, 0, 1)
        return oracle.look_ups

    hardest = graph_of(40, ((vertex % 2, vertex) for vertex in range(2, 40)))
    stated = qgraph.Connectivity(hardest, 0, 1, 2).comparison(0)
    assert (stated.proven, stated.classical_queries) == (False, 58)
    assert statistics.mean(look_ups(hardest, seed) for seed in range(100)) == pytest.approx(
        58, 0.02
    )
    assert look_ups(graph_of(40, [(0, 20), (1, 20)]), 0) < 58


def test_two_look_ups_decide_between_the_leaves_of_a_star():
    star = nx.star_graph(1000)
    result = qgraph.run(qgraph.Connectivity(star, 1, 2, parent=star), objective="queries")
    assert result.comparison["classical_queries"] == 2
    assert result.comparison["winner"] != "quantum"


def test_a_complete_parent_has_the_bound_of_no_parent():
    within = qgraph.Connectivity(long_path(9), 0, 1, parent=nx.complete_graph(9)).comparison(0)
    assert (within.proven, within.classical_queries) == (True, 20)


@given(st.integers(0, 10**6), st.integers(1, 5))
def test_a_parent_has_a_subgraph_with_as_many_pivots_as_stated(seed, longest):
    parent = nx.gnm_random_graph(6, 7, seed)
    stated = graphs.Terminals(6, 0, 1, list(parent.edges)).connectivity(0, longest)

    def distance(edges):
        return nx.single_source_shortest_path_length(graph_of(6, edges), 0).get(1, math.inf)

    subsets = (itertools.combinations(parent.edges, size) for size in range(8))
    lengths = {frozenset(edges): distance(edges) for edges in itertools.chain(*subsets)}
    allowed = {g: d < math.inf for g, d in lengths.items() if not longest < d < math.inf}
    most = max(
        sum(allowed.get(edges ^ {edge}, joined) != joined for edge in parent.edges)
        for edges, joined in allowed.items()
    )
    assert stated.classical_queries <= most if stated.fair else most == 0


def test_a_promised_bridge_is_found_half_way():
    def stated(resistance, flow, **options):
        return qgraph.Cut(long_path(20), 0, 1, resistance, flow, **options).comparison(0)

    assert stated(3, 1).classical_queries == (10 * 10 - 1) // 2
    assert not stated(3, 0.2).fair  # the edges at s may be such a cut
    assert not stated(1, 1).fair
    assert not stated(3, 1, parent=long_path(20)).fair


def test_the_bound_for_a_cut_says_that_it_needs_the_promised_one():
    graph = nx.barbell_graph(10, 0)
    stated = qgraph.Cut(graph, 0, 19, 3, 1).comparison(0)
    graph.remove_edges_from([(0, vertex) for vertex in range(1, 20)])
    assert not nx.has_path(graph, 0, 19)
    assert stated.classical_queries > 19  # the look-ups that find this other cut
    assert "must hold the promised cut" in stated.basis


@pytest.mark.parametrize(
    ("name", "graph"),
    [
        ("triangle", nx.star_graph(7)),
        ("claw", nx.disjoint_union_all([nx.path_graph(3)] * 3)),
        ("path:3", nx.disjoint_union_all([nx.path_graph(3)] * 3)),
        ("path:1+claw", nx.disjoint_union_all([nx.path_graph(3)] * 3 + [nx.path_graph(2)])),
    ],
)
def test_one_more_edge_completes_a_pattern_as_often_as_stated(name, graph):
    def holds(host):
        matcher = nx.isomorphism.GraphMatcher(host, Pattern.of(name).to_networkx())
        return matcher.subgraph_is_monomorphic()

    found = qgraph.PatternDetection(graph, name).comparison(0)
    assert found.proven
    assert found == qgraph.CliqueFinding(graph, pattern=name).comparison(0)
    assert found.classical_queries <= pivots(graph, holds) < 2 * found.classical_queries


def test_other_patterns_have_no_fair_rival():
    assert not qgraph.CliqueFinding(long_path(9), pattern="cycle:4").comparison(0).fair

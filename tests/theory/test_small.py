"""What is fitted to all small inputs, against NetworkX and linear algebra."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qgraph.theory.detection import small
from qgraph.theory.graphs.patterns import Pattern
from qgraph.theory.small import fitting, resistance_levels
from qgraph.theory.small.fitted import fitted_readouts
from qgraph.theory.span import connectivity
from qgraph.theory.span.givens import network
from qgraph.theory.walks.johnson import share_holding
from tests.helpers import all_graphs


@pytest.mark.slow
@pytest.mark.parametrize(("vertices", "precision"), [(4, 0.25), (4, 0.05), (5, 0.25)])
def test_scores_keep_resistances_apart(vertices, precision):
    s, t = vertices - 2, vertices - 1
    for graph in itertools.islice(all_graphs(vertices), 0, None, 1 if vertices == 4 else 7):
        direct, joined = graph.has_edge(s, t), nx.has_path(graph, s, t)
        part = graph.subgraph(nx.node_connected_component(graph, s))
        conductance = 1 / nx.resistance_distance(part, s, t) if joined else 0
        design = resistance_levels.designs(vertices, direct, precision)[0]
        rest = nx.to_numpy_array(graph, dtype=bool)
        rest[s, t] = rest[t, s] = False
        weights = connectivity.vertex_weights(vertices, design.scaling)
        spectrum = connectivity.spectrum(rest, np.outer(weights, weights))
        score = sum(w * design.hit_rate(q, spectrum) for q, w in design.weights().items())
        reach = 0.99 * design.gap
        levels = resistance_levels.levels(vertices, direct, design)
        near = [value for value, low, high in levels if low - reach <= score <= high + reach]
        assert any(value == pytest.approx(conductance) for value in near)
        assert resistance_levels.within(min(near), max(near), precision)


@pytest.mark.parametrize(
    "name", ["path:1", "path:2", "path:3", "claw", "triangle", "path:1+path:1"]
)
@pytest.mark.parametrize("vertices", [4, 6])
def test_some_colouring_accepts_exactly_the_graphs_with_a_copy(name, vertices):
    pattern = Pattern.of(name)
    assert small.choices(pattern, vertices)
    for classes, seed in itertools.product(small.choices(pattern, vertices), range(15)):
        graph = nx.gnm_random_graph(vertices, seed % 8, seed=seed)
        program = classes.root.flattened(classes.root.leaves)
        inputs = ([graph.has_edge(*p) for p in classes.pairs(each)] for each in classes.covering)
        matcher = nx.isomorphism.GraphMatcher(graph, pattern.to_networkx())
        assert any(map(program.evaluate, inputs)) == matcher.subgraph_is_monomorphic()


@given(st.integers(0, 10**6))
def test_a_network_takes_a_subspace_onto_single_places(seed):
    random = np.random.default_rng(seed)
    vectors = random.integers(-1, 2, (size := random.integers(2, 7), random.integers(1, size)))
    projector = vectors @ np.linalg.pinv(vectors)
    found = network(projector)
    moved = vectors[list(found.order)].astype(float)
    for source, target, angle in found.moves:
        assert abs(source - target) == 1
        turn = [[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]]
        moved[[source, target]] = turn @ moved[[source, target]]
    assert len(found.inside) == np.linalg.matrix_rank(vectors)
    np.testing.assert_allclose(np.delete(moved, found.inside, axis=0), 0, atol=1e-7)


@pytest.mark.parametrize("solutions", [[(0, 1, 2)], [(0, 1, 2), (1, 2, 3), (2, 4, 6)]])
@pytest.mark.parametrize("apex", [False, True])
def test_the_share_of_subsets_that_hold_a_solution(solutions, apex):
    draws = itertools.product(itertools.combinations(range(7), 4), range(7))
    held = [
        any({*s} <= {*subset, last} and last in s if apex else {*s} <= {*subset} for s in solutions)
        for subset, last in draws
    ]
    assert share_holding(7, 4, solutions, apex=apex) == pytest.approx(np.mean(held))


@pytest.mark.slow
def test_fitting_again_gives_the_tables_gaps(monkeypatch):
    monkeypatch.setattr(fitting, "LARGEST_FITTED", 3)
    stored = {(f.readout, f.queries): f.high - f.low for f in fitted_readouts() if f.vertices == 3}
    fits = list(fitting.fit_table())
    assert {(f.readout, f.queries): f.high - f.low for f in fits} == pytest.approx(stored, abs=0.02)
    assert [type(f).from_row(f.to_row()) for f in fits] == fits

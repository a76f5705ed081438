"""Adjacency lists and computed graphs: every entry of their gates, against NetworkX."""

import itertools

import networkx as nx
import numpy as np
import pytest

import qgraph
from qgraph.gates.reversible.logic import registers_of
from qgraph.oracles.base import Labelling
from qgraph.oracles.graphs import graph_oracle
from qgraph.simulators.blockwise import cutting
from qgraph.simulators.blockwise.stepper import Stepper
from qgraph.simulators.states.basis import Basis
from qgraph.simulators.states.state import State
from qgraph.simulators.states.support import Support
from tests.helpers import amplitudes_of


def rows(width, height, periodic=False):
    grid = nx.grid_2d_graph(height, width, periodic)
    return nx.relabel_nodes(grid, {(y, x): y * width + x for y, x in grid})


COMPUTED = {
    **{f"path:{n}": nx.path_graph(n) for n in (2, 3, 7, 8, 12)},
    **{f"cycle:{n}": nx.cycle_graph(n) for n in (3, 8, 11)},
    **{f"grid:{w}x{h}": rows(w, h) for w, h in [(2, 2), (3, 5), (4, 3), (6, 2), (7, 9), (5, 4)]},
    **{f"torus:{w}x{h}": rows(w, h, True) for w, h in [(3, 3), (4, 4), (5, 3), (3, 8)]},
    "grid:3": rows(3, 3),
    "hypercube:3": nx.Graph((u, u ^ 1 << bit) for u in range(8) for bit in range(3)),
    "hypercube:1": nx.path_graph(2),
}


def images(circuit, states):
    """Return where each basis state goes, and with which sign beside the first one's."""
    wires = tuple(range(circuit.num_qubits))
    listed = Support(len(states), (0,) * len(wires)).holding(wires[:62], np.array(states))
    state = State(Basis(listed), np.arange(1, len(states) + 1, dtype=complex))
    Stepper().apply(cutting.of_circuit(circuit, wires), state)
    found = sorted(amplitudes_of(state, len(wires)).items(), key=lambda item: abs(item[1]))
    kept = found[-len(states) :]
    assert [abs(amplitude) for _, amplitude in kept] == pytest.approx(range(1, len(states) + 1))
    return [(image, round((a / kept[0][1]).real / abs(a))) for image, a in kept]


def check_lists(oracle, graph, circuit):
    sizes = oracle.lists.sizes
    places = registers_of([*sizes.arc_bits * 2, 1, sizes.length_bits])
    asked = list(itertools.product(range(sizes.vertices), range(sizes.degree), (0, 1)))
    states = [u | slot << places[1].start | beyond << places[4].start for u, slot, beyond in asked]
    arcs = {}
    for image, sign in images(circuit, states):
        u, slot, v, back, beyond, length = ((image >> at.start) % 2 ** len(at) for at in places)
        assert (sign, image >> places[-1].stop) == (1, 0)
        assert sizes.lengths[length] == (graph.degree[u] if places[-1] else sizes.degree)
        if beyond or slot >= sizes.lengths[length]:
            assert (v, back) == (0, 0)
        else:
            arcs[u, slot] = v, back
            assert oracle.neighbour(u, slot) == (None if u == v else v)
    assert all(arcs[far] == near for near, far in arcs.items())
    assert sorted((u, v) for (u, _), (v, _) in arcs.items() if u != v) == sorted(
        graph.to_directed().edges
    )
    assert (len(arcs), graph.size()) == (sizes.slots, sizes.edges)


@pytest.mark.parametrize("name", COMPUTED)
def test_a_computed_graph_answers_in_both_models(name):
    oracle, graph = qgraph.read_graph(f"implicit:{name}"), COMPUTED[name]
    check_lists(oracle, graph, oracle.lists.gate().definition)
    labelling = Labelling.plain(len(graph))
    pairs = [(0, 0), *itertools.permutations(range(labelling.size), 2)]
    states = [u | v << labelling.bits for u, v in pairs]
    expected = [(at, -1 if graph.has_edge(*p) else 1) for at, p in zip(states, pairs, strict=True)]
    assert images(oracle.gate(labelling).definition, states) == expected
    assert {frozenset(map(int, e)) for e in oracle.pictured_edges()} == {
        *map(frozenset, graph.edges)
    }
    assert qgraph.read_graph(oracle.source).vertices == len(graph)


@pytest.mark.parametrize("seed", range(4))
def test_every_synthesis_of_a_listed_graph_is_its_rotation_map(seed):
    graph = nx.gnm_random_graph(5 + 2 * seed, 4 + 3 * seed, seed)
    oracle = graph_oracle(graph)
    methods = list(oracle.lists.gate().methods(40))
    assert {"unary-iteration", "multi-controlled"} <= {method.name for method in methods}
    for method in methods:
        check_lists(oracle, graph, method.build())


@pytest.mark.parametrize("vertices", [1, 3])
def test_the_look_up_of_a_graph_without_edges_is_empty(vertices):
    gate = graph_oracle(nx.empty_graph(vertices)).lists.gate()
    assert not gate.definition.data
    assert all(images(each.build(), [0, 1]) == [(0, 1), (1, 1)] for each in gate.methods(40))


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("grid:1x9", "width"),
        ("torus:3x2", "height"),
        ("path:1", "length"),
        ("grid:9999999x9999999", "height"),
        ("grid:3x", "grid:WxH"),
        ("path:3x3", "path:N"),
    ],
)
def test_a_size_that_makes_no_graph_is_named(name, said):
    with pytest.raises(qgraph.InputError, match=said):
        qgraph.read_graph(f"implicit:{name}")

"""A small instance of every gate."""

from dataclasses import replace

import networkx as nx
import numpy as np

import qgraph
from qgraph import library
from qgraph.gates import search
from qgraph.gates.preparation import basis, start
from qgraph.gates.reversible import logic, patterns
from qgraph.gates.walks import (
    arcs,
    coin,
    composed,
    layered,
    one_hot,
    pairs,
    sorted_sets,
    subspace,
    unary,
)
from qgraph.gates.walks import neighbours as walks
from qgraph.gates.walks.addressing import Address, Addressing
from qgraph.gates.walks.levels import Wiring
from qgraph.ir.circuit import Block, Role
from qgraph.library.base import Assembled, Reflection, RowPhase, Step
from qgraph.oracles.base import Labelling
from qgraph.oracles.circuits import GivenQuery
from qgraph.oracles.clean_query import CleanQuery
from qgraph.oracles.implicit import Cycle, Hypercube
from qgraph.oracles.listed import ListedGraph
from qgraph.oracles.neighbours import InlinedHop, NeighbourTable
from qgraph.oracles.one_hot import one_hot_gate
from qgraph.oracles.rotations import RotationTable
from qgraph.oracles.signs import SignTable
from qgraph.oracles.table import FunctionTable, SparseTable
from qgraph.oracles.unary import UnaryQuery
from qgraph.oracles.weighted import WeightedGraph
from qgraph.oracles.xor import XorQuery
from qgraph.span.encodings.colour_coding import Tables
from qgraph.span.encodings.indexed import layout
from qgraph.span.encodings.layered import LayerRegisters
from qgraph.theory.composition.levels import Layout
from qgraph.theory.detection.layers import construction
from qgraph.theory.formula.composing import compose_formula
from qgraph.theory.graphs.graph import Graph
from qgraph.theory.graphs.patterns import Pattern
from qgraph.theory.span.givens import network
from qgraph.theory.span.splitting import gather

_PAIRS, _ONE_HOT = pairs.PairSpace(6, 0.6, True), one_hot.OneHotSpace(4, 0.6)
_PATH = ListedGraph(Graph.of(nx.path_graph(4)))
_WEIGHTED = replace(_PAIRS, weight_qubit=True)

_ROTATIONS = gather(np.array([[0.5], [0.5j], [0.5**0.5]]), [0, 3, 5])
_SPACE = subspace.Subspace((basis.BasisChange(_ROTATIONS, 3, 1),), ((7, 0),))
_LAYERED = LayerRegisters(Tables(construction(Pattern.of("path:2")), 9)).space(0.4)[0]
_TWO_LEVELS = layout(compose_formula("balanced(maj, 2)").tree, 0.4).space
_FOUR_LEVELS = layout(compose_formula("balanced(maj, 4)").tree, 0.4).space
_PRODUCT = basis.ProductState([np.array([0.6, 0.8j]), np.array([0.5, -0.5, 0.5, 0.5])])
_LAYERED_START = layered.LayeredStart(_LAYERED, basis.ProductState([np.array([0.6, 0, 0.8, 0])]))
_NETWORK = network(np.full((4, 4), 0.25))
_NEIGHBOURS = NeighbourTable([{0: 1, 1: 0}, {1: 2, 2: 1}], 2, True)

_PAIR = qgraph.SubsetFinding([1, 0, 1], 2, "equal", 2)

LIBRARY = [
    library.AdjacencyOracle(nx.path_graph(3)),
    library.ConnectivityStart(nx.path_graph(4), 0, 2),
    library.ConnectivityReflection(nx.path_graph(5), 3, 1),
    library.ConnectivityStep(nx.path_graph(4), 0, 3),
    library.LiteralOracle("a ^ b", "10"),
    library.SpanStart("maj(a, b, c)"),
    library.SpanReflection("a & b & c"),
    library.SpanStep("balanced(maj, 2)", "101001110"),
    library.NeighbourOracle(nx.path_graph(3)),
    library.ContinuousStep(nx.path_graph(3), 0.4),
    library.CoinedStep(qgraph.GluedTrees(height=1)),
    library.SubsetStart(_PAIR),
    library.SubsetStep(_PAIR),
    library.SubsetFlip(_PAIR),
    library.TableOracle([1, 3, 0], 2),
    library.WeightedOracle(nx.Graph([(0, 1, {"weight": 4}), (1, 2, {"weight": 1})])),
    library.AdjacencyOracle(nx.cycle_graph(5), "one-hot"),
    library.ConnectivityStart(nx.path_graph(4), 1, 2, encoding="one-hot"),
    library.ConnectivityReflection(nx.path_graph(4), 2, 0, encoding="one-hot", angle=4),
    library.ConnectivityStep(nx.star_graph(4), 3, 1, encoding="one-hot"),
    library.SpanStep("a & !b", "10", encoding="one-hot"),
    library.SpanStep("a | b", "10", encoding="composed"),
    library.Filter(library.SpanStep("a & b", "10"), 3),
    library.ListOracle(nx.path_graph(3)),
    library.ListStart(nx.path_graph(2), 0, 1),
    library.ListStep(nx.path_graph(2), 0, 1),
]
_TURN = Reflection("turn", LIBRARY[0].registers, LIBRARY[3]._reflection._phase, 0.7)
_WIRING = Wiring(Layout(qgraph.SpanProgram.any_of(["x1", "!x2", "x3"])._recipe.root))
_COMPOSED = composed.ComposedSpace(_WIRING, 0.3, 5)
ON_PART_OF_THEIR_STATES = [  # test_composed.py holds these against their actions
    composed.ComposedStart(_COMPOSED),
    composed.ComposedPhase(_COMPOSED, 0.7),
    composed.ComposedReflection(_COMPOSED),
    composed.ComposedMark(_COMPOSED),
]
_FORK = WeightedGraph(Graph.of(nx.Graph([(0, 1), (0, 2)])), [1, 5], 1, 5).lists
_ARCS = arcs.ArcSpace(_FORK.sizes, (2, 1))
_MASKED_ARCS = replace(_ARCS, weighted=True, removed=((1, 2), (0, 2)))
_CLAW = arcs.ArcSpace(replace(_FORK.sizes, lengths=range(6)), (0, 2), weighted=True)
ON_CLEAN_WORK_QUBITS = [arcs.StarReflection(space, 0.3) for space in (_ARCS, _CLAW)]
GATES = [
    *ON_PART_OF_THEIR_STATES,
    Addressing(_WIRING, Address((4, 5), 3, 6, None), 8, negating=True),
    *ON_CLEAN_WORK_QUBITS,
    search.UniformStart([(2, 3), (1, 1)]),
    search.Diffusion([(2, 3), (3, 5)], 0.7),
    search.Diffusion([(2, 4), (1, 1)], 0.7),
    search.MarkedPhase(0.7),
    FunctionTable(abs, 3, 2, 2, "Labels"),
    arcs.ArcStart(_ARCS),
    arcs.TargetEnds(_ARCS),
    arcs.ArcMark(_MASKED_ARCS),
    arcs.ArcReflection(_ARCS),
    arcs.ArcPhase(_ARCS, 0.7),
    arcs.ArcPhase(_MASKED_ARCS, 0.7, -1),
    _FORK.gate(weighted=True),
    Hypercube(2).lists.gate(),
    RotationTable({1: 0.4, 2: 2.5}, 2),
    *LIBRARY,
    Assembled("plain", "P", LIBRARY[0].registers, [Block.of(LIBRARY[0], Role.ORACLE)]),
    _TURN,
    Step("step", [Block.of(LIBRARY[0], Role.ORACLE)], _TURN),
    RowPhase(4, _TURN._phase, 0.7),
    subspace.SubspaceReflection(replace(_SPACE, marks_rows=False), controlled=False),
    basis.BasisChange(_ROTATIONS, 3),
    _PRODUCT,
    subspace.SubspacePhase(_SPACE, 0.7),
    *(subspace.SubspacePhase(space, 0.7) for space in (_TWO_LEVELS, _FOUR_LEVELS)),
    subspace.SubspacePhase(replace(_SPACE, marks_rows=False), 0.7),
    subspace.SubspaceReflection(_SPACE),
    subspace.SubspaceMark(_SPACE),
    coin.ControlledCoinedStep([[0, 0], [1, 2]], [np.array([0.6, 0.8]), np.ones(2)]),
    SignTable("signs", "S", 3, [1, 6]),
    *(logic.AND, logic.UNAND, logic.CARRY, logic.UNCARRY),
    logic.Fixed("increment", "+1", logic.increment(2)),
    sorted_sets.diffusion(5, 3),
    walks.SwapRotation(1, 0.7),
    walks.RegisterSwap(2),
    walks.GroverCoin(2),
    GivenQuery("query", "O", logic.transposition(2, 0, 3)),
    _NEIGHBOURS.gate(),
    InlinedHop(_NEIGHBOURS, 0, 0.7),
    _LAYERED_START,
    layered.LayeredPhase(_LAYERED, 0.7),
    layered.LayeredReflection(_LAYERED),
    layered.LayeredSectors(_LAYERED),
    patterns.PatternFlip([(0, 0), (3, 1), (6, 4)], 3, "Keep"),
    patterns.PatternSign([(3, 1), (6, 4)], 3, "Target"),
    one_hot.OneHotKernelTarget(_ONE_HOT),
    one_hot.OneHotMark(_ONE_HOT),
    _PATH.controlled_gate(Labelling(4, 0, 3)),
    XorQuery(_PATH.controlled_gate(Labelling(4, 0, 3)), 4),
    Cycle(4).controlled_gate(Labelling(4, 0, 2)),
    pairs.PairStart(_PAIRS),
    start.StartPhase(pairs.PairStart(_PAIRS), 0.7),
    start.StartPhase(pairs.PairStart(_PAIRS, in_kernel=True), 0.7, spare=True),
    start.StartPhase(_PRODUCT, 0.7),
    start.StartPhase(_LAYERED_START, 0.7),
    start.StartPhase(one_hot.OneHotStart(_ONE_HOT), 0.7),
    pairs.PairReflection(pairs.PairSpace(4, 0.6, False)),
    pairs.PairPhase(_PAIRS, 0.7, flag=True),
    pairs.PairPhase(pairs.PairSpace(8, 0.3, False), -2.1, flag=False),
    pairs.PairReflection(_PAIRS, controlled=True),
    pairs.PairPhase(pairs.PairSpace(32, 0.3, True), 1.1, flag=False),
    pairs.SwapTest(3),
    pairs.PairUnprepare(_PAIRS),
    pairs.PairMark(_PAIRS),
    pairs.PairMark(_WEIGHTED),
    pairs.PairPhase(_WEIGHTED, 0.7, flag=True),
    pairs.PairReflection(_WEIGHTED, controlled=True),
    start.StartPhase(pairs.PairStart(_WEIGHTED, in_kernel=True), 0.7, spare=True),
    WeightedGraph(_PATH.graph, [1, 5, 2], 1, 5).conductance_gate(Labelling(4, 0, 3)),
    pairs.SwapTest(2),
    one_hot.OneHotStart(_ONE_HOT),
    one_hot.OneHotPhase(_ONE_HOT, 0.7),
    one_hot.OneHotReflection(_ONE_HOT),
    unary.UnaryStart(np.array([0.5, -0.5, 0.0, 0.5, 0.5])),
    unary.UnaryPhase(_NETWORK, 0.7),
    unary.UnaryGather(_NETWORK),
    CleanQuery("value_oracle", [1, 3, 2], 2),
    UnaryQuery([True, False, True]),
    one_hot.OneHotGather(_ONE_HOT),
    _PATH.gate(Labelling(4, 0, 3)),
    one_hot_gate(_PATH.truth_table, 0, 3, "line"),
    Cycle(5).gate(Labelling(5, 0, 2)),
    SparseTable({5: 1, 2: 6}, 3, 3, default=3),
]

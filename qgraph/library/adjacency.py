"""Queries to a graph's adjacency matrix."""

from __future__ import annotations

from typing import Any

from qiskit import QuantumRegister

from qgraph.errors import InputError
from qgraph.gates.reversible.logic import Fixed, negate
from qgraph.ir.circuit import Block, Registers, Role
from qgraph.library.base import Assembled
from qgraph.oracles.base import GraphOracle, Labelling
from qgraph.oracles.graphs import graph_oracle, weighted_oracle
from qgraph.oracles.one_hot import one_hot_gate
from qgraph.settings import one_of
from qgraph.span.engine import LARGEST_ONE_HOT


def pair_registers(bits: int, work: int = 0) -> Any:
    return Registers({"vertex_u": bits, "vertex_v": bits}, {"work": work}).declared()


def is_one_hot(encoding: str, oracle: GraphOracle) -> bool:
    if one_of("encoding", encoding, ("binary", "one-hot")) == "binary":
        return False
    if not 3 <= oracle.vertices <= LARGEST_ONE_HOT:
        raise InputError(f"The one-hot encoding takes 3 to {LARGEST_ONE_HOT} vertices.")
    return True


def line_order(labelling: Labelling) -> list[int]:
    """Return the vertices in the order in which one-hot gates couple them."""
    ends = labelling.source, labelling.sink
    return [*(vertex for vertex in range(labelling.vertices) if vertex not in ends), *ends]


def one_hot_oracle(
    oracle: GraphOracle, labelling: Labelling
) -> tuple[list[QuantumRegister], Block]:
    ends = labelling.source, labelling.sink
    network = next(one_hot_gate(oracle.truth_table, *ends, "line", keep_order=True).methods(0))
    circuit = network.build().copy()
    if circuit.global_phase:
        circuit.global_phase = 0
        negate(circuit)
    block = Block.of(Fixed("cz_network", "O_G", circuit), Role.ORACLE, line_order(labelling))
    return [QuantumRegister(oracle.vertices, "vertex")], block


class AdjacencyOracle(Assembled):
    """One query to a graph: |u, v> -> -|u, v> if u and v are adjacent, and else |u, v>.

    The registers are ``vertex_u`` and then ``vertex_v``, each just wide enough. Vertices are
    numbered in the graph's order. The oracle of a computed graph may add ancillas, ``work``.

    A listed graph of n vertices costs O(n^2) gates at most, and fewer if it is sparse. Above 512
    vertices, that bound needs ancillas. This is the adjacency-matrix oracle of Belovs and
    Reichardt, "Span programs and quantum algorithms for st-connectivity and claw detection".

    Args:
        graph: a NetworkX graph, or the result of ``read_graph``.
        encoding: with ``"one-hot"``, the one register ``vertex`` has a qubit for each vertex, and
            a pair is the state in which its two are set. The map holds on those states only. This
            suits devices. Up to 12 vertices, its gates are searched for among neighbours on a line,
            and so may outnumber the edges. A larger graph takes a CZ for each edge.

    Examples:
        >>> qgraph.library.AdjacencyOracle(nx.path_graph(4)).num_qubits
        4
    """

    self_inverse = True

    def __init__(self, graph: Any, encoding: str = "binary") -> None:
        oracle = graph_oracle(graph)
        if is_one_hot(encoding, oracle):
            last_two = Labelling(oracle.vertices, oracle.vertices - 2, oracle.vertices - 1)
            registers, block = one_hot_oracle(oracle, last_two)
        else:
            gate = oracle.gate(labelling := Labelling.plain(oracle.vertices))
            registers = pair_registers(labelling.bits, gate.num_qubits - 2 * labelling.bits)
            block = Block.of(gate, Role.ORACLE)
        super().__init__("adjacency_oracle", "O_G", registers, [block])


class WeightedOracle(Assembled):
    """Negate |u, v> (sqrt(w) |0> + sqrt(1 - w) |1>), and keep the states orthogonal to those.

    w is the pair's conductance as a share of the largest, and 0 if it is no edge. The registers
    are ``vertex_u``, ``vertex_v`` and the qubit ``weight``. With that qubit at 0 and equal
    weights, this is ``AdjacencyOracle``.

    It stands for two calls of an oracle that returns weights, and has the bound on gates of
    ``AdjacencyOracle``. It lets the walk of Jarret, Jeffery, Kimmel and Piedrafita, "Quantum
    algorithms for connectivity and related problems", take weights that it does not know
    beforehand.

    Args:
        graph: a NetworkX graph, or the result of ``read_graph``.
        weight: the attribute or column that holds the weights.
        weights_are: what they mean, as for ``Resistance``.

    Examples:
        >>> graph = nx.Graph([(0, 1, {"weight": 4}), (1, 2, {"weight": 1})])
        >>> qgraph.library.WeightedOracle(graph).num_qubits
        5
    """

    self_inverse = True

    def __init__(self, graph: Any, weight: str = "weight", weights_are: str | None = None) -> None:
        oracle = weighted_oracle(graph, weight or "", weights_are)
        labelling = Labelling.plain(oracle.vertices)
        block = Block.of(oracle.conductance_gate(labelling, masked=False), Role.ORACLE)
        registers = *pair_registers(labelling.bits), QuantumRegister(1, "weight")
        super().__init__("weighted_oracle", "O_w", registers, [block])

"""Walks through a black box of neighbours."""

from __future__ import annotations

from typing import Any

from qiskit.circuit import ParameterExpression

from qgraph.algorithms.walks import circuits
from qgraph.algorithms.walks.glued import GluedTrees
from qgraph.algorithms.walks.options import checked_order, checked_time
from qgraph.errors import InputError
from qgraph.ir.circuit import Block, Registers, Role
from qgraph.library.base import Angle, Assembled
from qgraph.oracles import neighbours
from qgraph.settings import Settings


def _oracle(graph: Any) -> neighbours.NeighbourOracle:
    if not isinstance(graph, GluedTrees):
        return neighbours.NeighbourTable.of(graph)
    graph.check_built()
    return graph.oracle


class NeighbourOracle(Assembled):
    """One query for a neighbour: |c, a, b> -> |c, a, b xor v_c(a)>.

    v_c(a) is the vertex that the edge labelled c leads to from a, or all ones if there is none. The
    registers are the label ``c`` and the names ``a`` and ``b``; a computed oracle adds ancillas,
    ``work``. A graph's vertices are named by their positions, and both ends of an edge give it the
    same label. Glued trees keep their own names and labels.

    A listed graph of n vertices and degree d costs O(n d log n) gates. This is the oracle of
    Childs, Cleve, Deotto, Farhi, Gutmann and Spielman, "Exponential algorithmic speedup by quantum
    walk".

    Args:
        graph: a NetworkX graph, the result of ``read_graph``, or a ``GluedTrees`` problem.

    Examples:
        >>> qgraph.library.NeighbourOracle(qgraph.GluedTrees(height=1)).num_qubits
        8
    """

    self_inverse = True

    def __init__(self, graph: Any) -> None:
        oracle = _oracle(graph)
        gate, data = oracle.gate(), {"c": oracle.label_bits, "a": oracle.bits, "b": oracle.bits}
        registers = Registers(data, {"work": gate.num_qubits - sum(data.values())}).declared()
        super().__init__("neighbour_oracle", "O", registers, [Block.of(gate, Role.ORACLE)])


class ContinuousStep(Assembled):
    """One step of a product formula for exp(-i A time), where A is the adjacency matrix.

    The register ``a`` holds the vertex, named as in ``NeighbourOracle``, and ancillas follow. If
    the labels are not symmetric, the qubit ``side`` comes between, and is 0 at the start's side of
    the bipartite graph. The error is of the order time^(order + 1).

    With d labels, a step of order 2 takes 4 d - 2 queries, or 8 d^2 - 4 if they are not symmetric,
    and O(log n) other gates for each. These are Theorems 1 and 2 of Childs, Cleve, Deotto, Farhi,
    Gutmann and Spielman, "Exponential algorithmic speedup by quantum walk".

    Args:
        graph: as for ``NeighbourOracle``.
        time: the length of the step. It may be a Qiskit ``Parameter``.
        order: of the product formula: 1, 2 or 4.

    Examples:
        >>> qgraph.library.ContinuousStep(qgraph.GluedTrees(height=1), time=0.5).num_qubits
        8
    """

    def __init__(self, graph: Any, time: Angle, order: int = 2) -> None:
        if not isinstance(time, ParameterExpression):
            time = checked_time("time", time)
        registers, blocks = circuits.continuous_step(_oracle(graph), time, checked_order(order))
        super().__init__("continuous_step", "exp(-iAt)", registers.declared(), blocks)


class CoinedStep(Assembled):
    """Grover's coin, and then the shift |a, c> -> |v_c(a), c>, on glued trees.

    The registers are the name ``a``, the label ``c``, and ancillas. The coin reflects c about the
    uniform state on the labels that a has: three, or two at the entrance and the exit.

    It takes 4 queries and O(log n) other gates. This is the discrete counterpart of the walk in
    Childs, Cleve, Deotto, Farhi, Gutmann and Spielman, "Exponential algorithmic speedup by quantum
    walk".

    Args:
        trees: a ``GluedTrees`` problem with symmetric labels.

    Examples:
        >>> qgraph.library.CoinedStep(qgraph.GluedTrees(height=1)).num_qubits
        9
    """

    def __init__(self, trees: GluedTrees) -> None:
        if not isinstance(trees, GluedTrees) or not _oracle(trees).symmetric:
            raise InputError("The coined walk needs a GluedTrees problem with symmetric labels.")
        walk = circuits.coined_step(trees.oracle, trees.missing_label(Settings()))
        super().__init__("coined_step", "S·C", walk.registers.declared(), walk.coin + walk.shift)

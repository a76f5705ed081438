"""The walk that decides whether s is connected to t."""

from __future__ import annotations

import math
from collections.abc import Hashable
from functools import partial
from typing import Any

from qiskit import QuantumCircuit, QuantumRegister
from qiskit.circuit import ParameterExpression

from qgraph.errors import InputError
from qgraph.gates.base import conjugated
from qgraph.gates.reversible.logic import Fixed
from qgraph.gates.walks.one_hot import OneHotPhase, OneHotSpace, OneHotStart
from qgraph.gates.walks.pairs import PairPhase, PairReflection, PairSpace, PairStart
from qgraph.ir.circuit import Block, Role
from qgraph.library.adjacency import (
    AdjacencyOracle,
    is_one_hot,
    line_order,
    one_hot_oracle,
    pair_registers,
)
from qgraph.library.base import Angle, Assembled, Reflection, Step, checked_share
from qgraph.oracles.base import GraphOracle, Labelling
from qgraph.oracles.graphs import graph_oracle
from qgraph.span.circuits.stepwise import FIXED_SHARE
from qgraph.theory.span.connectivity import Promise, unit_bounds


def terminals(oracle: GraphOracle, s: Hashable, t: Hashable, fewest: int = 3) -> Labelling:
    labelling = Labelling(oracle.vertices, oracle.position(str(s)), oracle.position(str(t)))
    if labelling.source == labelling.sink or oracle.vertices < fewest:
        raise InputError(
            f"The walk needs at least {fewest} vertices, and two different ones as s and t."
        )
    return labelling


def _space(labelling: Labelling, share: float) -> PairSpace:
    """Return the walk's fixed part, which has s and t last."""
    size = labelling.size
    bounds = unit_bounds(size, Promise(size, size), checked_share(share))
    return PairSpace(size, bounds.target_overlap, True)


def _pair_phase(space: PairSpace, labelling: Labelling, angle: Angle) -> QuantumCircuit:
    circuit = QuantumCircuit(space.width)
    with conjugated(circuit, labelling.circuit()):
        circuit.compose(PairPhase(space, angle, flag=False).build(), inplace=True)
    return circuit


def _one_hot_phase(space: OneHotSpace, line: list[int], angle: Angle) -> QuantumCircuit:
    """``OneHotPhase`` saves a rotation, but holds only from -pi to pi, as a parameter may not."""
    circuit = QuantumCircuit(space.vertices)
    if not isinstance(angle, ParameterExpression):
        return circuit.compose(OneHotPhase(space, math.remainder(angle, math.tau)).build(), line)
    with conjugated(circuit, space.gather(), line):
        circuit.p(angle, line[space.centre])
    return circuit


class ConnectivityStart(Assembled):
    """|0, 0> -> the start state of the connectivity walk, on the registers of ``AdjacencyOracle``.

    It leaves out the oracle's ancillas, ``work``, which come last.

    The pair {u, v} is the state (|u, v> - |v, u>) / sqrt(2), and stands for the vector |u> - |v>.
    The pair {s, t} is scaled up, and serves as the target. The start state is its projection on
    the row space: the current that would flow from s to t if every pair were an edge. An odd
    number of vertices is made even by one that is isolated.

    It takes O(log n) gates and no query. See Belovs and Reichardt, "Span programs and quantum
    algorithms for st-connectivity and claw detection", section 3.

    Args:
        graph: only its vertices are used.
        s: a vertex.
        t: another vertex.
        fixed_share: if s and t are not connected, ``ConnectivityStep`` leaves at least this share
            of the start state unchanged. A larger one takes more steps to detect a connection.
        encoding: see ``AdjacencyOracle``. In the one-hot encoding, the gates couple only neighbours
            on a line: the other vertices in order, then s, then t. A pair points along that line.
            Every edge at s or t weighs more, and no vertex is added. It takes O(n) gates.

    Examples:
        >>> qgraph.library.ConnectivityStart(nx.path_graph(4), 0, 3).num_qubits
        4
    """

    def __init__(
        self,
        graph: Any,
        s: Hashable,
        t: Hashable,
        fixed_share: float = FIXED_SHARE,
        encoding: str = "binary",
    ) -> None:
        labelling = terminals(oracle := graph_oracle(graph), s, t)
        if one_hot := is_one_hot(encoding, oracle):
            gate = OneHotStart(OneHotSpace(oracle.vertices, checked_share(fixed_share)))
            registers = [QuantumRegister(oracle.vertices, "vertex")]
            block = Block.of(gate, Role.READOUT, line_order(labelling))
        else:
            circuit = PairStart(_space(labelling, fixed_share)).build()
            circuit.compose(labelling.circuit().inverse(), inplace=True)
            registers = pair_registers(labelling.bits)
            block = Block.of(Fixed("start", "Start", circuit), Role.READOUT)
        super().__init__("connectivity_start", "Start", registers, [block], negated=not one_hot)


class ConnectivityReflection(Reflection):
    """R_Lambda = 2 Lambda - 1, where Lambda projects on the kernel of the connectivity program.

    On the states of pairs, it keeps every flow that goes round in circles, and negates the
    differences of potentials, such as the start state. The registers and the arguments are those
    of ``ConnectivityStart``. With an ``angle``, which may be a Qiskit ``Parameter``, it multiplies
    the row space by exp(i angle) and not by -1.

    It takes O(log n) gates and no query, and is exact. It replaces the inner phase estimation in
    Theorem 9 of Belovs and Reichardt, "Span programs and quantum algorithms for st-connectivity
    and claw detection".

    Examples:
        >>> qgraph.library.ConnectivityReflection(nx.path_graph(4), 0, 3).num_qubits
        4
    """

    def __init__(
        self,
        graph: Any,
        s: Hashable,
        t: Hashable,
        fixed_share: float = FIXED_SHARE,
        encoding: str = "binary",
        *,
        angle: Angle = math.pi,
    ) -> None:
        labelling, plain = terminals(oracle := graph_oracle(graph), s, t), None
        if is_one_hot(encoding, oracle):
            registers = [QuantumRegister(oracle.vertices, "vertex")]
            line = OneHotSpace(oracle.vertices, checked_share(fixed_share))
            phase = partial(_one_hot_phase, line, line_order(labelling))
        else:
            space, change = _space(labelling, fixed_share), labelling.circuit()
            circuit = change.compose(PairReflection(space).build()).compose(change.inverse())
            registers, plain = pair_registers(space.bits), Fixed("reflection", "R_Λ", circuit)
            phase = partial(_pair_phase, space, labelling)
        super().__init__("connectivity_reflection", registers, phase, angle, plain)


class ConnectivityStep(Step):
    """U = -R_Lambda O_G: an ``AdjacencyOracle``, a ``ConnectivityReflection``, and a sign.

    If s and t are not connected, at least the ``fixed_share`` of the start state has the
    eigenvalue 1. If they are, none has, and O(n sqrt(d)) steps tell that apart, for a path of d
    edges. The registers are the oracle's, and the arguments those of ``ConnectivityStart``.

    It takes one query and O(log n) other gates. This is the walk of Theorem 3 of Belovs and
    Reichardt, "Span programs and quantum algorithms for st-connectivity and claw detection".

    Examples:
        >>> qgraph.library.ConnectivityStep(nx.path_graph(4), 0, 3).num_qubits
        4
    """

    def __init__(
        self,
        graph: Any,
        s: Hashable,
        t: Hashable,
        fixed_share: float = FIXED_SHARE,
        encoding: str = "binary",
    ) -> None:
        reflection = ConnectivityReflection(
            oracle := graph_oracle(graph), s, t, fixed_share, encoding
        )
        if encoding == "binary":
            query: Assembled = AdjacencyOracle(oracle)
        else:  # the same map as the public gate's, found for the reflection's line
            registers, block = one_hot_oracle(oracle, terminals(oracle, s, t))
            query = Assembled("adjacency_oracle", "O_G", registers, [block])
        super().__init__(
            "connectivity_step", [Block.of(query, Role.ORACLE)], reflection, query.registers
        )

"""The walk on adjacency lists."""

from __future__ import annotations

import math
from collections.abc import Hashable
from functools import partial
from typing import Any

from qgraph.gates.walks.arcs import arc_registers
from qgraph.ir.circuit import Block, Registers, Role
from qgraph.library.base import Assembled, Reflection, Step, checked_share, walk_phase
from qgraph.library.connectivity import terminals
from qgraph.oracles.graphs import graph_oracle, weighted_oracle
from qgraph.span.circuits.stepwise import FIXED_SHARE
from qgraph.span.circuits.walk import Walk
from qgraph.span.encodings.arcs import Arcs
from qgraph.span.program import ArcGraph, Program
from qgraph.theory.span.connectivity import Promise


class ListOracle(Assembled):
    """One look-up in the adjacency lists: |u, i, 0, 0> -> |u, i, v, j>, and back.

    v is the neighbour in slot i of u's list, and j is the slot of u in v's list. The registers are
    ``vertex_u``, ``slot_u``, ``vertex_v``, ``slot_v`` and ``target``, which is 0 in a look-up.
    For a listed graph, the register ``length`` gets that of u's list. With a
    ``weight``, a qubit of that name comes before it, and turns from 0 to sqrt(w) |0> +
    sqrt(1 - w) |1>, for the share w of the largest conductance.

    A listed graph of m edges costs O(m log m) gates. This is the adjacency-array model of Dürr,
    Heiligman, Høyer and Mhalla, "Quantum query complexity of some graph problems".

    Args:
        graph: a NetworkX graph, or the result of ``read_graph``.
        weight: the attribute or column that holds conductances.

    Examples:
        >>> qgraph.library.ListOracle(nx.cycle_graph(4)).num_qubits
        9
    """

    self_inverse = True

    def __init__(self, graph: Any, weight: str | None = None) -> None:
        lists, weighted = graph_oracle(weighted_oracle(graph, weight)).lists, weight is not None
        gate = lists.gate(weighted=weighted)
        data = {**arc_registers(lists.sizes, weighted), "length": lists.sizes.length_bits}
        registers = Registers(data, {"work": gate.num_qubits - sum(data.values())}).declared()
        super().__init__("list_oracle", "O_list", registers, [Block.of(gate, Role.ORACLE)])


def _walk(graph: Any, s: Hashable, t: Hashable, share: float) -> Walk:
    ends = terminals(oracle := graph_oracle(graph), s, t, fewest=2)
    promise = Promise(oracle.vertices - 1, math.inf)
    structure = ArcGraph(oracle.lists.sizes, (ends.source, ends.sink), promise)
    return Arcs(Program(structure, oracle)).walk(checked_share(share))


class ListStart(Assembled):
    """|0> -> a unit of flow on the target, which is an extra edge between s and t.

    An arc is a state |u, i, v, j> of ``ListOracle``, whose registers are followed by ancillas. A
    flow along an edge is one of its two arcs less the other. It takes O(log n) gates and no query.
    See Belovs, "Quantum walks and electric networks".

    Args:
        graph: only its sizes are used.
        s: a vertex.
        t: another vertex.

    Examples:
        >>> qgraph.library.ListStart(nx.cycle_graph(4), 0, 2).registers[4].name
        'target'
    """

    def __init__(self, graph: Any, s: Hashable, t: Hashable) -> None:
        walk = _walk(graph, s, t, FIXED_SHARE)
        super().__init__("list_start", "Start", walk.registers, [walk.start])


class ListStep(Step):
    """U = -R_flow R_star: negate each vertex's star of arcs, then all flows, and then everything.

    If s and t are connected, at least the ``fixed_share`` of the start state has the eigenvalue 1.
    If they are not, none has. That is the other way round from ``ConnectivityStep``. The registers
    and the other arguments are those of ``ListStart``.

    It takes two look-ups, and O(sqrt(m R)) steps tell the cases apart, for m edges and the
    resistance R. This is the walk of Belovs, "Quantum walks and electric networks".

    Examples:
        >>> qgraph.library.ListStep(nx.cycle_graph(4), 0, 2).registers[4].name
        'target'
    """

    def __init__(
        self, graph: Any, s: Hashable, t: Hashable, fixed_share: float = FIXED_SHARE
    ) -> None:
        walk = _walk(graph, s, t, fixed_share)
        phase = partial(walk_phase, walk.reflection, walk.width)
        reflection = Reflection("flow_reflection", walk.registers, phase, math.pi)
        reflection.label = "R_flow"
        super().__init__("list_step", walk.query, reflection)

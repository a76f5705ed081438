"""Is s connected to t?"""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

from qgraph.algorithms.connect.programs import BinaryProgram, OneHotProgram
from qgraph.algorithms.protocol import Algorithm, Answer, Json, Machine, Problem
from qgraph.algorithms.span import noisy
from qgraph.algorithms.span.engine import decide
from qgraph.algorithms.span.program import Program
from qgraph.errors import InputError
from qgraph.oracles.base import GraphOracle, Labelling
from qgraph.oracles.listed import ListedGraph
from qgraph.oracles.one_hot import LARGEST_SEARCHED
from qgraph.settings import Settings, positive_number, whole_number
from qgraph.theory.connectivity import Promise
from qgraph.theory.graph import Graph

_LARGEST_ONE_HOT = 64
_LARGEST_QUICKLY_SIMULATED = 9


def graph_oracle(graph: Any) -> GraphOracle:
    """Put a NetworkX graph, or one that qgraph read, behind an oracle."""
    if isinstance(graph, GraphOracle):
        return graph
    if isinstance(graph, Graph):
        return ListedGraph(graph)
    if hasattr(graph, "is_directed") and hasattr(graph, "edges"):
        return ListedGraph(Graph.from_networkx(graph))
    raise InputError(
        f"Expected a NetworkX graph, not {type(graph).__name__}. For a file or a name such as "
        "'example:karate', use qgraph.read_graph; for an oracle circuit, qgraph.CircuitGraph."
    )


class Connectivity(Problem):
    """Decide whether a path joins s and t, in O(n sqrt(d)) queries to the adjacency matrix.

    This is Theorem 3 of Belovs and Reichardt, "Span programs and quantum algorithms for
    st-connectivity and claw detection". The pair {s, t} itself is looked up classically.

    Args:
        graph: a NetworkX graph, the result of ``read_graph``, or a ``CircuitGraph``.
        s: a vertex. Vertices are matched by their names as text.
        t: another vertex, or the same.
        max_length: a promise that, if s and t are connected, a path of at most d edges joins them.
        max_resistance: a promise that, if so, their effective resistance is at most this.

    A broken promise can turn a true answer into false, but not a false one into true.
    """

    kind = "connect"
    oracle: GraphOracle

    def __init__(
        self,
        graph: Any,
        s: Hashable,
        t: Hashable,
        max_length: int | None = None,
        max_resistance: float | None = None,
    ) -> None:
        self.oracle = graph_oracle(graph)
        self._source, self._sink = self.oracle.position(str(s)), self.oracle.position(str(t))
        self.s, self.t = self.oracle.name(self._source), self.oracle.name(self._sink)
        if max_length is not None:
            max_length = whole_number("max length", max_length, 1)
        if max_resistance is not None:
            max_resistance = positive_number("max resistance", max_resistance)
        self.max_length, self.max_resistance = max_length, max_resistance
        longest = self.oracle.vertices - 1
        self._promise = Promise(min(max_length or longest, longest), max_resistance or math.inf)

    def arguments(self) -> Json:
        return {
            "s": self.s,
            "t": self.t,
            "max_length": self.max_length,
            "max_resistance": self.max_resistance,
        }

    def solve(self, settings: Settings) -> Algorithm[Answer]:
        if self._source == self._sink:
            return Answer(True, 0.0, notes=("s and t are the same vertex; no circuit was needed.",))
        if self.oracle.has_edge(self._source, self._sink):
            return Answer(True, 0.0, notes=("One look-up found the edge; no circuit was needed.",))
        if self._promise.max_length == 1:
            note = "Only a direct edge could join them, and one look-up found none."
            return Answer(False, 0.0, notes=(note,))
        return (
            yield from decide(
                partial(self._program, settings), settings, partial(self._advice, settings)
            )
        )

    def sentence(self, value: Any) -> str:
        if value:
            return f"{self.s} is connected to {self.t}."
        promises = [f"a path of length at most {self.max_length}"] if self.max_length else []
        promises += [f"resistance at most {self.max_resistance:g}"] if self.max_resistance else []
        given = f", given the promise of {' and '.join(promises)}" if promises else ""
        return f"{self.s} is not connected to {self.t}{given}."

    def _program(self, settings: Settings, readout: str, machine: Machine) -> Program:
        oracle = self.oracle
        if (settings.encoding or self._best_encoding(settings, machine)) == "binary":
            labelling = Labelling(oracle.vertices, self._source, self._sink)
            return BinaryProgram(oracle, labelling, self._promise, readout, machine.noisy)
        if not isinstance(oracle, ListedGraph) or oracle.vertices > _LARGEST_ONE_HOT:
            raise InputError(
                f"The one-hot encoding needs a listed graph of at most {_LARGEST_ONE_HOT} vertices."
            )
        query = oracle.one_hot_gate(self._source, self._sink, machine.lattice)
        return OneHotProgram(query, machine.lattice, self._promise, readout)

    def _best_encoding(self, settings: Settings, machine: Machine) -> str:
        """One-hot has the fewest gates on a device, wherever its oracle can be searched for."""
        vertices = self.oracle.vertices
        spare = 3 if settings.readout == "phase-estimation" else 0
        fits = vertices <= LARGEST_SEARCHED and vertices + spare <= (machine.qubits or math.inf)
        if not (machine.noisy and fits and isinstance(self.oracle, ListedGraph)):
            return "binary"
        slow = settings.force and machine.simulated and vertices > _LARGEST_QUICKLY_SIMULATED
        if slow and not _fits(vertices, self._promise, machine, settings):
            return "binary"  # noise drowns either encoding, and this one simulates far faster
        return "one-hot"

    def _advice(self, settings: Settings, machine: Machine) -> str:
        vertices, largest = self.oracle.vertices, min(LARGEST_SEARCHED, machine.qubits or 2**62)
        if vertices <= largest and isinstance(self.oracle, ListedGraph):
            for length in range(self._promise.max_length - 1, 1, -1):
                if _fits(vertices, Promise(length, math.inf), machine, settings):
                    return f"With the promise --max-length {length}, this graph would fit."
        length = min(self._promise.max_length, 3)
        for size in range(min(vertices, largest), 2, -1):
            if _fits(size, Promise(min(length, size - 1), math.inf), machine, settings):
                promise = f" with --max-length {length}" if length < size - 1 else ""
                return f"A listed graph of up to {size} vertices would fit{promise}."
        return "Not even 3 vertices would fit: choose another device."


def _fits(vertices: int, promise: Promise, machine: Machine, settings: Settings) -> bool:
    """Say whether a typical graph of this size can be decided on the machine."""
    program = OneHotProgram.typical(vertices, machine.lattice, promise, "filter")
    return noisy.choose([program], machine, replace(settings, shots=None)).feasible

"""st-connectivity: is s connected to t?

See Belovs and Reichardt, "Span programs and quantum algorithms for st-connectivity and claw
detection" (arXiv:1203.2603).
"""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

from qgraph.algorithms.connect.detection import (
    SAME_VERTEX,
    connected,
    connected_price,
    race,
    race_prices,
)
from qgraph.algorithms.connect.terminals import SMALL_SEARCHES, TerminalProblem
from qgraph.errors import InputError
from qgraph.oracles.one_hot import LARGEST_SEARCHED
from qgraph.protocol.rounds import Algorithm, Answer, Json, Machine, Pricing
from qgraph.protocol.stepwise import Stepwise
from qgraph.protocol.strategies import Strategy
from qgraph.protocol.variants import Variant, Variants
from qgraph.rivals.comparison import Comparison
from qgraph.settings import Settings, one_of, positive_number, whole_number
from qgraph.span.encodings.one_hot import typical
from qgraph.span.engine import is_hopeless, plan_decision, usual_encoding
from qgraph.theory.span.connectivity import Promise

_METHODS = ("span", "search")
_PROMISE = (
    "If you know that s and t are either not connected or joined by a path of at most {0} edges, "
    "say so with --max-length {0}: that fits. If it is untrue, the answer can be a wrong "
    "'not connected'."
)


class Connectivity(TerminalProblem):
    """Decide whether a path joins s and t, in O(n sqrt(d)) queries to the adjacency matrix.

    This is Theorem 3 of Belovs and Reichardt, "Span programs and quantum algorithms for
    st-connectivity and claw detection". The pair {s, t} itself is looked up classically.

    Args:
        graph: a NetworkX graph, the result of ``read_graph``, or a ``CircuitGraph``.
        s: a vertex. Vertices are matched by their names as text.
        t: another vertex, or the same.
        max_length: a promise that, if s and t are connected, a path of at most d edges joins them.
        max_resistance: a promise that, if so, their effective resistance is at most this.
        parent: a known graph, of which the input is a subgraph.
        stop_early: try short circuits first, and stop at the first that finds a connection.
        query_model: "lists" walks on the adjacency lists, in O(sqrt(m d)) queries for m edges. That
            is the walk of Belovs, "Quantum walks and electric networks".
        method: "search" grows a spanning forest by Grover's search, in O(n^1.5) queries with
            smaller constants than those of "span". It needs a table of n entries in each step.
        directed: follow arcs one way only, which takes the search.

    A broken promise can turn a true answer into false, but not a false one into true.

    Examples:
        >>> qgraph.run(qgraph.Connectivity(nx.path_graph(4), 0, 3), seed=1).answer
        True
    """

    kind = "connect"

    def __init__(
        self,
        graph: Any,
        s: Hashable,
        t: Hashable,
        max_length: int | None = None,
        max_resistance: float | None = None,
        *,
        parent: Any = None,
        stop_early: bool = False,
        query_model: str = "matrix",
        method: str | None = None,
        directed: bool = False,
    ) -> None:
        super().__init__(graph, s, t, parent, query_model, directed)
        self.method = one_of("method", method or ("search" if directed else "span"), _METHODS)
        if self.directed and (self.method == "span" or max_resistance is not None):
            raise InputError("--directed needs the search, and has no use for --max-resistance.")
        if self.method == "search" and self.query_model == "lists":
            raise InputError("The search for edges asks the adjacency matrix, and no lists.")
        self.searches = self.method == "search" and self.s != self.t
        if max_length is not None:
            max_length = whole_number("max length", max_length, 1)
        if max_resistance is not None:
            max_resistance = positive_number("max resistance", max_resistance)
        self.max_length, self.max_resistance = max_length, max_resistance
        self.stop_early = bool(stop_early)
        longest = self.oracle.vertices - 1
        self._promise = Promise(min(max_length or longest, longest), max_resistance or math.inf)

    def arguments(self) -> Json:
        promises = {"max_length": self.max_length, "max_resistance": self.max_resistance}
        return {
            **super().arguments(),
            **promises,
            **({"stop_early": True} if self.stop_early else {}),
            **({"method": "search"} if self.method == "search" else {}),
        }

    def echo(self) -> Json:
        return {"method": self.method}

    def stepwise(self, settings: Settings) -> Stepwise:
        (graph := self.whole_graph()).check_walks()
        return usual_encoding(graph.program(Promise(graph.longest_path, math.inf))).in_steps()

    def comparison(self, error: float) -> Comparison:
        promises = self.max_length or math.inf, self._promise.max_resistance
        return self._terminals.connectivity(error, *promises)

    def strategies(self, settings: Settings) -> list[Strategy]:
        if self.searches:
            search = self._search(settings, layers=self.directed, depth=self.max_length)

            def answer(edges: list[tuple[int, int]]) -> Answer:
                joined = search.route(edges) is not None
                return Answer(joined, 0.0 if joined else settings.error)

            return search.strategies(answer)
        if self.directed:
            return [Strategy.known(Answer(True, 0.0, notes=(SAME_VERTEX,)))]
        graph, hardest, promise = self.whole_graph(), self.hardest_graph(), self._promise
        once = partial(connected, graph, promise, settings)
        if not self.stop_early:
            return [Strategy(once, partial(connected_price, hardest, promise, settings))]

        def racing() -> Algorithm[Answer]:
            found = yield from race([graph], settings, "decide", promise=promise)
            return Answer(found.winner is not None, found.error)

        def bound(price: Pricing) -> int:
            return sum(race_prices(hardest, 1, settings, price, promise=promise))

        return [Strategy(racing, bound, Strategy(once).preview)]

    def variants(self, settings: Settings, machine: Machine) -> Variants:
        if not machine.noisy:
            return
        if self.searches:
            yield SMALL_SEARCHES
            return
        if self.oracle.parent is not None:
            yield "A smaller graph, with no parent, may fit."
        if reason := self.whole_graph().no_shallow_form:
            yield reason

        def promising(length: int) -> Variant:
            program = self.whole_graph().program(replace(self._promise, max_length=length))
            return plan_decision(program, settings, machine), _PROMISE.format(length)

        vertices, largest = self.oracle.vertices, min(LARGEST_SEARCHED, machine.qubits or 2**62)
        if vertices <= largest:
            yield map(promising, range(2, self._promise.max_length))
        for size in range(min(vertices - 1, largest), 2, -1):
            promise = replace(self._promise, max_length=min(self._promise.max_length, size - 1))
            if not is_hopeless(size, promise, machine, settings):
                batch = plan_decision(typical(size, promise), settings, machine)
                yield batch, f"A typical graph of up to {size} vertices would fit."
        yield "No smaller graph would fit with these options."

    def sentence(self, value: Any) -> str:
        if value:
            return f"{self.s} {'leads' if self.directed else 'is connected'} to {self.t}."
        promises = [f"a path of length at most {self.max_length}"] if self.max_length else []
        promises += [f"resistance at most {self.max_resistance:g}"] if self.max_resistance else []
        given = f", given the promise of {' and '.join(promises)}" if promises else ""
        apart = "does not lead" if self.directed else "is not connected"
        return f"{self.s} {apart} to {self.t}{given}."

"""The ways to compose, with their checks. ``qgraph.SpanProgram`` describes the arguments."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Container, Hashable, Sequence
from dataclasses import replace
from typing import Any, NoReturn

from qgraph.errors import InputError
from qgraph.settings import positive_number, whole_number
from qgraph.theory.composition import decision_trees, networks
from qgraph.theory.composition.joins import Family, joined
from qgraph.theory.composition.pairs import CompleteNetwork, Edge, Index, Vertex
from qgraph.theory.composition.recipes import Reach, Recipe
from qgraph.theory.graphs.numbering import pair_number
from qgraph.theory.span.notation import as_label

JOINS = {True: "all_of", False: "any_of"}
MOST_VERTICES = 2**40
_WIDEST_RATIO = 1e12
WrittenEdge = tuple[Hashable, Hashable, Recipe, Any]
"""Its ends, its program and its weight."""


class Placeholder:
    """What a family's function gets for a vertex.

    The function runs once for all copies, so any use whose result could differ between them raises.
    That includes hashing, by which a set or a graph would say that it has no such vertex.
    """

    def __init__(self, index: Index) -> None:
        self.index = index

    def _unknown(self, *_: object) -> NoReturn:
        raise InputError(
            f"The index {self.index.name} stands for every vertex of its family at once, so it can "
            "only be passed to connects, odd_cycle and edge. To compute with it, list the parts "
            "instead."
        )

    __bool__ = __index__ = __hash__ = __str__ = __format__ = __neg__ = _unknown
    __lt__ = __gt__ = __le__ = __ge__ = __add__ = __radd__ = __sub__ = __rsub__ = _unknown
    __mul__ = __rmul__ = __floordiv__ = __mod__ = __xor__ = __rshift__ = _unknown

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Placeholder):
            return self is other or (_may_meet(self.index, other.index) and self._unknown())
        return isinstance(other, numbers.Number) and self._unknown()

    def __repr__(self) -> str:
        return f"<the index {self.index.name}>"


def _reach(parts: Sequence[Recipe], name: Callable[[int], str]) -> Reach:
    reach = Reach()
    for place, part in enumerate(parts):
        reach = reach.beside(part.reach, name(place))
    return reach


def join(series: bool, parts: Sequence[Recipe]) -> Recipe:
    reach = _reach(parts, lambda place: f"Part {place + 1}")
    child = joined(series, [part.child for part in parts])
    return Recipe({JOINS[series]: list(parts)}, child, reach, parts)


def indices(names: Sequence[str], over: object) -> tuple[Index, ...]:
    if not isinstance(over, range):
        over = range(whole_number("over", over, 0, MOST_VERTICES))
    if over.step != 1 or over.start < 0 or over.stop > MOST_VERTICES:
        raise InputError(
            f"over must be a number n, or a range of vertices in steps of 1, not {over}."
        )
    if len(names) not in (1, 2):
        raise InputError(f"A family has one index, or two for distinct pairs, not {len(names)}.")
    first = Index(names[0], over)
    return first, *(Index(name, over, first) for name in names[1:])


def family(series: bool, own: tuple[Index, ...], part: Recipe) -> Recipe:
    values, child = own[0].values, part.child
    if len(values) < len(own):
        child = series
    elif not isinstance(child, bool):
        child = Family.of(series, own, child)
    written = {JOINS[series]: part, "for": list(own), "in": [values.start, values.stop]}
    return Recipe(written, child, replace(part.reach, unbound=part.reach.unbound - {*own}), [part])


def edge_name(u: Hashable, v: Hashable) -> str:
    return f"The edge {u!r} - {v!r}"


def network(
    edges: Sequence[WrittenEdge], source: Hashable, sink: Hashable, known: Container[Hashable]
) -> Recipe:
    for name, end in (("s", source), ("t", sink)):
        if end not in known:
            raise InputError(f"{name} is {end!r}, which is no vertex of the network.")
    wires, written = [], []
    vertices = dict.fromkeys([source, sink, *(end for edge in edges for end in edge[:2])])
    spelt = str if len({*map(str, vertices)}) == len(vertices) else repr
    for u, v, part, weight in edges:
        conductance = positive_number(f"{edge_name(u, v)}: weight", 1 if weight is None else weight)
        if not 1 / _WIDEST_RATIO <= conductance <= _WIDEST_RATIO:
            raise InputError(f"{edge_name(u, v)} has the weight {weight:g}, beyond 1e-12 to 1e12.")
        wires.append(networks.Wire(u, v, part.child, conductance))
        stated = {} if conductance == 1 else {"weight": conductance}
        written.append({"ends": [spelt(u), spelt(v)], "label": part, **stated})
    parts = [edge[2] for edge in edges]
    for end in {source, sink}.difference(*(edge[:2] for edge in edges)):
        written.append({"ends": [spelt(end)] * 2, "label": "never"})  # so that it is a vertex
    reach = _reach(parts, lambda place: edge_name(*edges[place][:2]))
    data = {"network": written, "s": spelt(source), "t": spelt(sink)}
    return Recipe(data, networks.network(wires, source, sink), reach, parts)


def decision_tree(nodes: decision_trees.Preorder) -> Recipe:
    child = decision_trees.decision_tree(nodes)
    literals = (k for node in nodes if isinstance(node, str) for k in as_label(node, "") or ())
    return Recipe({"decision_tree": nodes}, child, Reach.of_literals(literals))


def _graph(vertices: object, **ends: object) -> tuple[int, list[Vertex]]:
    """Check a graph's size, and vertices of which it must be known whether they are equal."""
    n, checked = whole_number("n", vertices, 1, MOST_VERTICES), list[Vertex]()
    for name, given in ends.items():
        end = given.index if isinstance(given, Placeholder) else given
        if isinstance(end, Index) and end.values.stop > n:
            raise InputError(f"The index {end.name} reaches {end.values[-1]}, but n is {n}.")
        checked.append(end if isinstance(end, Index) else whole_number(name, end, 0, n - 1))
    if len(checked) == 2 and checked[0] != checked[1] and _may_meet(*checked):
        first, second = (getattr(end, "name", end) for end in checked)
        raise InputError(
            f"The vertices {first} and {second} are equal in some of the family's parts. Give it a "
            "range that keeps them apart, or a function of two indices, which are never equal."
        )
    return n, checked


def _may_meet(u: Vertex, v: Vertex) -> bool:
    if getattr(u, "paired", None) is v or getattr(v, "paired", None) is u:
        return False
    first, second = (
        end.values if isinstance(end, Index) else range(end, end + 1) for end in (u, v)
    )
    return max(first.start, second.start) < min(first.stop, second.stop)


def connects(vertices: object, s: object, t: object, direct: object = True) -> Recipe:
    n, ends = _graph(vertices, s=s, **({} if t is None else {"t": t}))
    if not isinstance(direct, bool) or (t is None and not direct):
        raise InputError("direct is true or false, and can be false only with both s and t.")
    source, sink = (*ends, None)[:2]
    assert source is not None
    child: CompleteNetwork | bool = n == 1 or source == sink
    if not child and (direct or n > 2):
        child = CompleteNetwork.of(n, source, sink, direct=direct)
    written = {"connects": [n, *ends], **({} if direct else {"direct": False})}
    return Recipe(written, child, Reach.of_graph(n, *ends))


def odd_cycle(vertices: object, s: object) -> Recipe:
    n, (source,) = _graph(vertices, s=s)
    child = n > 2 and CompleteNetwork.of(n, source, None, signless=True)
    return Recipe({"odd_cycle": [n, source]}, child, Reach.of_graph(n, source))


def edge(vertices: object, first: object, second: object) -> Recipe:
    n, (u, v) = _graph(vertices, u=first, v=second)
    known = isinstance(u, int) and isinstance(v, int)
    child = u != v and (pair_number(n, u, v) if known else Edge(n, u, v))  # type: ignore[arg-type]
    return Recipe({"edge": [n, u, v]}, child, Reach.of_graph(n, u, v))

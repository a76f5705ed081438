"""From the values that a graph's edges were listed with to one conductance for each edge."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from dataclasses import replace
from typing import NamedTuple

from qgraph.theory.graphs.edge_data import USUAL_NAME, EdgeData
from qgraph.theory.graphs.graph import Graph, canonical
from qgraph.words import counted

MEANINGS = ("conductances", "resistances", "lengths")
_LARGEST = 1e150  # so that no sum, product or ratio of two overflows
_ROUNDING = 1e-9
_TITLES = {
    "resistances": re.compile(r"resistances?|[km]?ohms?|\u03c9"),
    "lengths": re.compile(r"lengths?|len|distances?|dist|km|miles|(kilo)?met(re|er)s"),
}
_DERIVED = re.compile(r"/|per|h|inv(erse)?|reciprocal|conductances?|speed|weighted")
Arc = tuple[int, int]


class _Listing(NamedTuple):
    conductance: float
    record: int


class Weighted(NamedTuple):
    """A graph without its edges of weight 0, and the conductances of the others.

    They come from a ``column``, whose numbers were read with one of the ``MEANINGS``.
    """

    graph: Graph
    conductances: tuple[float, ...]
    column: str
    meaning: str


def meaning_of(title: str) -> str:
    """Return what a title plainly says its numbers are. By default they are conductances."""
    words = re.findall(r"[^\W\d_]+|/", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title).lower())
    plain = (name for name, titles in _TITLES.items() if any(map(titles.fullmatch, words)))
    return MEANINGS[0] if any(map(_DERIVED.fullmatch, words)) else next(plain, MEANINGS[0])


def weighted(graph: Graph, name: str, meaning: str | None = None) -> Weighted:
    """Read the column ``name``, by default with the meaning of its title. Parallel edges add up."""
    data = graph.data or EdgeData()
    if not graph.edges:
        return Weighted(graph, (), name, meaning or meaning_of(name))
    column = data.column(name)
    meaning = meaning or meaning_of(column)
    notes, inverted = [n for n in graph.notes if n not in data.outdated], meaning != MEANINGS[0]
    if name == USUAL_NAME != column.casefold():
        place = f"column {column}" if column.isdigit() else repr(column)
        notes.append(f"Read the weights from {place}, the only one that holds numbers.")
    arcs, left_out = defaultdict[Arc, list[_Listing]](list), Counter[str]()
    for record, (ends, value) in enumerate(zip(data.ends, data.numbers(column), strict=True)):
        u, v = (graph.positions[canonical(end)] for end in ends)
        if u != v and inverted and not value:
            raise data.error(record, "has no resistance. Merge its two ends, or remove it.")
        if value and not 1 / _LARGEST < value < _LARGEST:
            raise data.error(record, f"has the weight {value:g}, which is out of range.")
        if u == v or not value:
            left_out["loop" if u == v else "edge"] += 1
        else:
            arcs[u, v].append(_Listing(1 / value if inverted else value, record))

    notes += _join_directions(data, arcs)
    listed = {(u, v): arcs.get((u, v), []) + arcs.get((v, u), []) for u, v in graph.edges}
    totals = {edge: sum(one.conductance for one in each) for edge, each in listed.items() if each}
    if parallel := sum(map(len, arcs.values())) - len(totals):
        notes.append(f"Added {counted(parallel, 'parallel edge')} to the others.")
    notes += (
        f"Dropped {counted(count, kind)}{' of weight 0' * (kind == 'edge')}."
        for kind, count in left_out.items()
    )
    kept = replace(graph, edges=tuple(totals), notes=tuple(notes), data=None)
    return Weighted(kept, tuple(totals.values()), column, meaning)


def _join_directions(data: EdgeData, arcs: dict[Arc, list[_Listing]]) -> list[str]:
    """Count two opposite arcs of equal weight as one edge, and return the notes.

    In a graph that is undirected by its own word they are parallel edges, unless all are mirrored.
    """
    if data.add_arcs:
        return []
    opposite = [(u, v) for u, v in arcs if u > v and (v, u) in arcs]
    left = {arc: _unmatched(arcs[arc], arcs[arc[::-1]]) for arc in opposite}
    joined = sum(len(arcs[arc]) - len(rest) for arc, rest in left.items())
    mirrored = data.source and joined > 1 and 2 * joined == sum(map(len, arcs.values()))
    if not (data.of_arcs or data.paired or mirrored):
        return []
    if data.paired and not data.undirected:
        for rest in filter(None, left.values()):
            remedy = "Give --undirected to add them up" if data.source else "Make it symmetric"
            raise data.error(
                rest[0].record, f"has another weight in the opposite direction. {remedy}."
            )
    arcs.update(left)
    if data.paired or not joined:
        return []
    return [
        f"Counted {counted(joined, 'pair')} of opposite arcs with equal weights as one edge each; "
        "--add-arcs adds them up."
    ]


def _unmatched(listings: list[_Listing], opposites: list[_Listing]) -> list[_Listing]:
    """Return the listings that are left when each opposite has taken one of its own weight."""
    others, left = sorted(each.conductance for each in opposites), []
    for each in sorted(listings, reverse=True):
        while others and others[-1] > each.conductance * (1 + _ROUNDING):
            others.pop()
        if others and others[-1] >= each.conductance * (1 - _ROUNDING):
            others.pop()
        else:
            left.append(each)
    return left

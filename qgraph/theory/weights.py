"""From the values that a graph's edges were listed with to one conductance for each edge."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from qgraph.errors import counted
from qgraph.theory.edge_data import USUAL_NAME, EdgeData
from qgraph.theory.graph import Graph, canonical

MEANINGS = ("conductances", "resistances", "lengths")
_LARGEST = 1e150  # so that no sum, product or ratio of two overflows
Arc = tuple[int, int]


class Weighted(NamedTuple):
    """A graph without its edges of weight 0, and the conductances of the others."""

    graph: Graph
    conductances: tuple[float, ...]


def weighted(graph: Graph, name: str, *, inverted: bool = False) -> Weighted:
    """Read the column ``name``; if ``inverted``, as resistances. Parallel edges add up."""
    data = graph.data or EdgeData()
    if not graph.edges:
        return Weighted(graph, ())
    column = data.column(name)
    notes = [note for note in graph.notes if note not in data.outdated]
    if name == USUAL_NAME != column.casefold():
        place = f"column {column}" if column.isdigit() else repr(column)
        meaning = "inverted" if inverted else "as conductances unless --weights-are says otherwise"
        notes.append(f"Read the weights from {place}, {meaning}.")
    arcs, records, left_out = dict[Arc, float](), dict[Arc, list[int]](), Counter[str]()
    for record, (ends, value) in enumerate(zip(data.ends, data.numbers(column), strict=True)):
        u, v = (graph.positions[canonical(end)] for end in ends)
        if u != v and inverted and not value:
            raise data.error(record, "has no resistance. Merge its two ends, or remove it.")
        if value and not 1 / _LARGEST < value < _LARGEST:
            raise data.error(record, f"has the weight {value:g}, which is out of range.")
        if u == v or not value:
            left_out["loop" if u == v else "edge"] += 1
        else:
            arcs[u, v] = arcs.get((u, v), 0) + (1 / value if inverted else value)
            records.setdefault((u, v), []).append(record)

    notes += _join_directions(data, arcs, records)
    totals = {(u, v): arcs.get((u, v), 0) + arcs.get((v, u), 0) for u, v in graph.edges}
    totals = {edge: total for edge, total in totals.items() if total}
    if parallel := sum(map(len, records.values())) - len(totals):
        notes.append(f"Added {counted(parallel, 'parallel edge')} to the others.")
    notes += (
        f"Dropped {counted(count, kind)}{' of weight 0' * (kind == 'edge')}."
        for kind, count in left_out.items()
    )
    kept = replace(graph, edges=tuple(totals), notes=tuple(notes), data=None)
    return Weighted(kept, tuple(totals.values()))


def _join_directions(
    data: EdgeData, arcs: dict[Arc, float], records: dict[Arc, list[int]]
) -> list[str]:
    """Where a listing gives each edge in both directions, drop the second. Return the notes."""
    both = [(u, v) for u, v in arcs if u < v and (v, u) in arcs]
    equal = {arc for arc in both if math.isclose(arcs[arc], arcs[arc[::-1]], rel_tol=1e-9)}
    odd = [arc for arc in arcs if (min(arc), max(arc)) not in equal]
    notes, edges = [], len(arcs) - len(both)
    if data.paired:
        if odd and data.add_up:
            return []
        for u, v in (arc for arc in both if arc not in equal):
            remedy = "Give --undirected to add them up" if data.source else "Make it symmetric"
            raise data.error(
                records[v, u][0], f"has another weight in the opposite direction. {remedy}."
            )
    elif not data.source or len(equal) < 2 or 2 * len(equal) <= edges or (odd and data.add_up):
        return []
    elif odd:
        raise data.error(
            records[odd[0]][0],
            "has no opposite of the same weight, as most edges here do. Give it one, and each "
            "edge counts once; or give --undirected, and the two directions add up.",
        )
    else:
        notes.append("Every edge is listed in both directions with one weight, and counts once.")
    for u, v in both:
        del arcs[v, u], records[v, u]
    return notes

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
        notes.append(
            f"Read the weights from {f'column {column}' if column.isdigit() else repr(column)}."
        )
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

    both = [(u, v) for u, v in arcs if u < v and (v, u) in arcs]
    unequal = [arc for arc in both if not math.isclose(arcs[arc], arcs[arc[::-1]], rel_tol=1e-9)]
    mirrored = 2 * len(both) == len(arcs) > 0 and not unequal
    if mirrored and not data.paired:
        notes.append("Every edge is listed in both directions with one weight, and counts once.")
    if mirrored or (data.paired and not data.add_up):
        for u, v in unequal:
            raise data.error(
                records[v, u][0],
                "has another weight in the opposite direction. Give --undirected to add them up.",
            )
        for u, v in both:
            del arcs[v, u], records[v, u]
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

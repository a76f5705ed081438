"""A formula's gadget graph, as in the figures of Reichardt and Špalek."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import networkx as nx

from qgraph.plots.canvas import BLUE, GREY, ORANGE, literal
from qgraph.theory.span.gadgets import GadgetGraph

MOST_EDGES = 2500
_MOST_LABELLED = 40


def _places(graph: GadgetGraph) -> dict[int, tuple[float, float]]:
    """Space the leaves evenly, and let every other vertex settle among its neighbours."""
    linked = nx.Graph((a, b) for a, b, _ in graph.edges)
    across = {graph.edges[edge][1]: float(rank) for rank, edge in enumerate(sorted(graph.leaves))}
    inner = sorted(set(linked) - set(across), key=lambda vertex: -graph.depths[vertex])
    for vertex in inner * 2:
        known = [other for other in linked[vertex] if other in across]
        below = [other for other in known if graph.depths[other] > graph.depths[vertex]] or known
        across[vertex] = sum(across[other] for other in below) / max(len(below), 1)
    taken: set[tuple[float, float]] = set()
    for vertex in inner:
        while (place := (round(across[vertex], 1), graph.depths[vertex])) in taken:
            across[vertex] += 0.4
        taken.add(place)
    return {vertex: (across[vertex], -graph.depths[vertex]) for vertex in linked}


def draw_gadgets(axes: Any, graph: GadgetGraph, names: Sequence[str], bits: Sequence[bool]) -> None:
    """Draw the graph. A true literal cuts its leaf off, which a dashed edge shows."""
    places = _places(graph)
    for edge, (a, b, weight) in enumerate(graph.edges):
        k = graph.leaves.get(edge, 0)
        cut = bool(k) and bits[abs(k) - 1] == (k > 0)
        axes.plot(
            *zip(places[a], places[b], strict=True),
            color=ORANGE if cut else GREY,
            linestyle="--" if cut else "-",
            linewidth=min(0.4 + 1.2 * abs(weight), 3),
            zorder=1,
        )
        if k and len(graph.leaves) <= _MOST_LABELLED:
            name = "¬" * (k < 0) + literal(names[abs(k) - 1], 8)
            x, y = places[b]
            axes.text(x, y - 0.25, name, ha="center", va="top", fontsize=8, parse_math=False)
    size = min(45, 3000 / len(places))
    for side, (face, label) in enumerate([(BLUE, "a: vectors"), ("white", "b: coordinates")]):
        points = zip(*(places[edge[side]] for edge in graph.edges), strict=True)  # type: ignore[index]
        axes.scatter(*points, s=size, facecolor=face, edgecolor=BLUE, zorder=2, label=label)
    axes.annotate("output", places[0], (8, -3), textcoords="offset points", fontsize=9)
    for vertex, name in graph.gates.items() if len(graph.gates) <= _MOST_LABELLED else ():
        style = {"fontsize": 8, "fontweight": "bold", "color": BLUE, "parse_math": False}
        axes.annotate(
            literal(name, 16), places[vertex], (6, 3), textcoords="offset points", **style
        )
    axes.plot([], [], "--", color=ORANGE, label="true literal: cut off")
    axes.legend(loc="upper left", frameon=False, fontsize=8)
    axes.margins(0.06, 0.1)
    axes.set_axis_off()

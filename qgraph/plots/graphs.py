"""The input graph, with an answer drawn on it."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np

from qgraph.errors import InputError
from qgraph.oracles.base import GraphOracle
from qgraph.oracles.directed import DirectedGraph
from qgraph.plots.canvas import BLUE, GREY, ORANGE, literal
from qgraph.plots.exact import potentials
from qgraph.plots.labels import Labels, room
from qgraph.protocol.pictures import MarkedGraph
from qgraph.theory.graphs.graph import canonical

MOST_VERTICES = 400
_MOST_LABELLED, _MOST_VALUES, _HEAVIEST = 40, 20, 14
_MOST_STRETCH = 1.7
_Edges = dict[tuple[str, str], float]
_PAPER = {"facecolor": "white", "edgecolor": "none", "pad": 0.6, "alpha": 0.85}
_SIDES = "#9ecae1", "#a1d99b", "#fdd0a2", "#bcbddc", "#fa9fb5", "#ffed6f"
_REMARKS = {
    "cut": "The cut is dashed. Each terminal's side has a colour.",
    "forest": "The spanning forest is orange, and each tree has a colour.",
}


def drawn_graph(picture: MarkedGraph) -> tuple[Any, str]:
    """Return the graph by names, and what its widths mean. A circuit's edges are not shown."""
    if not isinstance(oracle := picture.oracle, GraphOracle):
        return oracle.pictured_graph(), ""
    graph = nx.empty_graph(map(oracle.name, range(oracle.vertices)))
    if oracle.least == oracle.most:
        graph.add_edges_from(oracle.pictured_edges() or ())
        return graph, ""
    for edge, conductance in (oracle.pictured_edges() or {}).items():
        graph.add_edge(*edge, width=0.3 + 3.5 * conductance / oracle.most)
    span = f"{oracle.least:.3g} to {oracle.most:.3g}"
    return graph, f"Grey edges are wider for a higher conductance, {span}. "


def layout(graph: Any) -> dict[str, Any]:
    """Return places with the components in rows, each lying along the page's width."""
    parts = sorted(nx.connected_components(graph), key=len, reverse=True)
    places, page = dict[str, Any](), 1.7 * len(graph) ** 0.5
    x = y = tallest = 0.0
    for part in parts:
        own = nx.Graph(graph.edges(names := [name for name in graph if name in part]))
        found = nx.kamada_kawai_layout(own, scale=(len(part) - 1) ** 0.5 / 1.5) if own else {}
        points = np.array([found.get(name, (0.0, 0.0)) for name in names])
        points = points @ np.linalg.eigh(points.T @ points).eigenvectors[:, ::-1]
        width, height = np.ptp(points, axis=0)
        if x and x + width > page:
            x, y, tallest = 0.0, y - tallest - 0.7, 0.0
        corner = np.array([x - points[:, 0].min(), y - points[:, 1].max()])
        places |= dict(zip(names, points + corner, strict=True))
        x, tallest = x + width + 0.7, max(tallest, height)
    return places


def _widened(places: dict[str, Any], axes: Any) -> dict[str, Any]:
    """Stretch a crowded graph towards the shape of the axes, which makes room for names."""
    if len(places) <= _MOST_LABELLED:
        return places
    width, height = np.ptp(list(places.values()), axis=0) / room(axes)
    factor = np.clip(height / width, 1, _MOST_STRETCH)
    return {name: place * (factor, 1) for name, place in places.items()}


def _arrows(picture: MarkedGraph) -> tuple[_Edges, bool, str]:
    """Return the answer's edges, whether they have a direction, and what that means."""
    if picture.shows != "flow" or not picture.edges:
        return dict(picture.edges), picture.shows == "path", ""
    assert isinstance(picture.oracle, GraphOracle)
    remark = "Widths and numbers are shares of the samples. "
    if (voltage := potentials(picture.oracle, *picture.vertices)) is None:
        return dict(picture.edges), False, remark
    edges = {
        (u, v) if voltage.get(u, 0) >= voltage.get(v, 0) else (v, u): weight
        for (u, v), weight in picture.edges.items()
    }
    return edges, True, f"{remark}Samples have no direction, so the arrows are the exact flow's."


def _sides(graph: Any, picture: MarkedGraph) -> dict[str, str]:
    """Colour what is left joined to each terminal, or each tree of a forest."""
    if picture.shows == "forest":
        trees = sorted(nx.connected_components(nx.Graph([*picture.edges])), key=len, reverse=True)
        return {name: c for tree, c in zip(trees, itertools.cycle(_SIDES)) for name in tree}
    if picture.shows != "cut" or not picture.edges:
        return {}
    rest = nx.restricted_view(graph, (), list(picture.edges))
    parts = (nx.node_connected_component(rest, terminal) for terminal in picture.vertices)
    return {name: colour for part, colour in zip(parts, _SIDES, strict=False) for name in part}


def _given_places(graph: Any, pos: Mapping[Any, Any]) -> dict[str, Any]:
    """Take places by a user's own nodes, or by their names."""
    if not isinstance(pos, Mapping):
        raise InputError(f"pos must map each vertex to a place, not be a {type(pos).__name__}.")
    given, places = {canonical(node): place for node, place in pos.items()}, {}
    for name in graph:
        try:
            places[name] = np.array(given[name], dtype=float).reshape(2)
        except (KeyError, TypeError, ValueError):
            raise InputError(f"pos needs a place (x, y) for the vertex {name!r}.") from None
    return places


def draw_graph(axes: Any, picture: MarkedGraph, pos: Mapping[Any, Any] | None = None) -> str:
    """Draw the graph with its marks, and return a remark on how to read it."""
    edges, directed, remark = _arrows(picture)
    total = sum(edges.values())
    if picture.size > MOST_VERTICES:
        picture = replace(picture, edges=(edges := dict(Counter(edges).most_common(_HEAVIEST))))
        graph = nx.empty_graph(picture.vertices)
        widths = (
            f"The graph has {picture.size:,} vertices, so only the {len(edges)} heaviest edges are "
            f"drawn. They hold {sum(edges.values()) / total:.0%} of the samples. "
        )
    else:
        graph, widths = drawn_graph(picture)
    graph.add_edges_from(edges)
    places = _widened(layout(graph), axes) if pos is None else _given_places(graph, pos)
    sides = _sides(graph, picture)
    for u, v, width in graph.edges(data="width", default=0.8):
        axes.plot(*zip(places[u], places[v], strict=True), color=GREY, linewidth=width, zorder=1)
    if isinstance(oracle := picture.oracle, DirectedGraph):
        for u, v in oracle.graph.arcs or ():
            _draw_arrow(axes, places[oracle.name(u)], places[oracle.name(v)], GREY, 0.8)
    heaviest = max(edges.values(), default=1)
    for (u, v), weight in edges.items():
        width = 0.4 + (3.6 if picture.shows == "flow" else 2.2) * weight / heaviest
        line = {
            "color": ORANGE,
            "linewidth": width,
            "linestyle": "--" if picture.shows == "cut" else "-",
        }
        axes.plot(*zip(places[u], places[v], strict=True), zorder=2, **line)
        if directed:
            _draw_arrow(axes, places[u], places[v], ORANGE, width)
    _draw_vertices(axes, places, picture, sides)
    axes.margins(0.1)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
    shares = {edge: weight / total for edge, weight in edges.items()}
    unnamed = _draw_labels(Labels(axes), graph, places, picture, shares)
    return widths + remark + (_REMARKS[picture.shows] if sides else "") + unnamed


def _draw_arrow(axes: Any, start: Any, end: Any, colour: str, width: float) -> None:
    tail, head = (start + share * (end - start) for share in (0.8, 0.82))
    size = {"mutation_scale": 9 + 3.5 * width, "linewidth": 0, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", head, tail, arrowprops={"arrowstyle": "-|>", "color": colour, **size})


def _draw_vertices(
    axes: Any, places: dict[str, Any], picture: MarkedGraph, sides: dict[str, str]
) -> None:
    for name, place in places.items():
        marked = name in picture.vertices
        size = (130 if marked else 50) * min(1, 60 / len(places)) ** 0.5
        face = sides.get(name, BLUE if marked else "white")
        axes.scatter(*place, s=size, facecolor=face, edgecolor=BLUE, zorder=4)


def _draw_labels(
    labels: Labels, graph: Any, places: dict[str, Any], picture: MarkedGraph, edges: _Edges
) -> str:
    """Name the marked vertices and a small answer's, and others as room allows.

    ``edges`` are the answer's as they are drawn, with their shares of its whole weight.
    """
    part, flow = Counter[str](), picture.shows == "flow"
    for edge, share in edges.items():
        part.update(dict.fromkeys(edge, share))
    heaviest = Counter(edges).most_common(_MOST_VALUES)
    main = {edge: share for edge, share in heaviest if share >= 0.01}
    main = main if flow or len(edges) <= _MOST_VALUES else {}
    labels.keep_clear(list(places.values()), 2.5)
    for (u, v), share in main.items() if flow else ():
        ink = {"fontsize": 7, "color": "#8a3b00", "bbox": _PAPER, "zorder": 5}
        labels.on_line(places[u], places[v], f"{share:.0%}", **ink)
    labels.keep_clear(list(places.values()), 5.5)  # so that a name is nearest to its own vertex
    for u, v in main:
        labels.keep_line_clear(places[u], places[v], 2.5)
    marked, ends = dict.fromkeys(picture.vertices), {name for edge in main for name in edge}
    others = sorted(graph.nodes - marked, key=lambda name: (-part[name], -graph.degree[name], name))
    few, named = len(graph) <= _MOST_LABELLED, 0
    for name in [*marked, *others[: _MOST_LABELLED // (1 if few else 2)]]:
        style: dict[str, Any] = {"fontsize": 8, "zorder": 5, "bbox": _PAPER | {"alpha": 0.6}}
        style |= {"fontweight": "bold"} if name in marked else {}
        needed = name in marked or name in ends
        named += labels.beside(places[name], literal(name), needed=needed, **style)
        if name in marked:  # its dot is larger
            labels.keep_clear(places[name], 12)
    return " Some vertices are left unnamed, for want of room." * (named < len(graph))

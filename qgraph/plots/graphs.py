"""The input graph, with an answer drawn on it."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Mapping
from typing import Any

import networkx as nx
import numpy as np

from qgraph.errors import RefusedError
from qgraph.oracles.base import GraphOracle
from qgraph.oracles.computed import Cycle, Hypercube
from qgraph.oracles.listed import ListedGraph
from qgraph.oracles.weighted import WeightedGraph
from qgraph.plots.canvas import BLUE, GREY, ORANGE, literal, new_figure

MOST_VERTICES = 400
_MOST_LABELLED = 40


def _drawn_graph(oracle: GraphOracle) -> Any:
    """Return the graph by names. Of one known only by a circuit, no edges are shown."""
    if oracle.vertices > MOST_VERTICES:
        raise RefusedError(f"A graph of over {MOST_VERTICES} vertices is too large to draw.")
    graph = nx.empty_graph(map(oracle.name, range(oracle.vertices)))
    if isinstance(oracle, WeightedGraph):
        widths = (0.3 + 3.5 * each / oracle.most for each in oracle.conductances)
        for edge, width in zip(oracle.graph.named_edges, widths, strict=True):
            graph.add_edge(*edge, width=width)
    elif isinstance(oracle, ListedGraph):
        graph.add_edges_from(oracle.graph.named_edges)
    elif isinstance(oracle, Cycle | Hypercube):
        pairs = itertools.combinations(range(oracle.vertices), 2)
        graph.add_edges_from((str(u), str(v)) for u, v in pairs if oracle._adjacent(u, v))
    return graph


def _layout(graph: Any) -> tuple[dict[str, Any], float]:
    """Return places that lie along the page's width, and their height as a share of that."""
    connected = nx.is_connected(graph)
    places = nx.kamada_kawai_layout(graph) if connected else nx.spring_layout(graph, 0.6, seed=1)
    points = np.array(list(places.values()))
    points = points @ np.linalg.eigh(points.T @ points).eigenvectors[:, ::-1]
    width, height = np.ptp(points, axis=0)
    return dict(zip(places, points, strict=True)), min(height / max(width, 1e-9), 0.75)


def graph_figure(
    oracle: GraphOracle,
    title: str,
    vertices: Collection[str] = (),
    edges: Mapping[tuple[str, str], float] | None = None,
) -> Any:
    """Draw the graph with some vertices marked, and some edges as wide as their weights."""
    graph, edges = _drawn_graph(oracle), edges or {}
    graph.add_edges_from(edges)
    places, shape = _layout(graph)
    figure = new_figure(title, (7, 1.2 + 5.6 * shape))
    (axes,) = figure.axes
    for u, v, width in graph.edges(data="width", default=0.8):
        axes.plot(*zip(places[u], places[v], strict=True), color=GREY, linewidth=width, zorder=1)
    if isinstance(oracle, WeightedGraph):
        span = f"{oracle.least:.3g} to {oracle.most:.3g}"
        figure.supxlabel(f"Grey edges are wider for a higher conductance, {span}.", fontsize=8)
    heaviest = max(edges.values(), default=1)
    for (u, v), weight in edges.items():
        width = 0.3 + 4.5 * weight / heaviest
        axes.plot(*zip(places[u], places[v], strict=True), color=ORANGE, linewidth=width, zorder=2)
    on_answer = {*vertices, *itertools.chain(*edges)}
    for name, place in places.items():
        marked = name in vertices
        size = (110 if marked else 45) * min(1, 60 / len(graph)) ** 0.5
        axes.scatter(
            *place, s=size, facecolor=BLUE if marked else "white", edgecolor=BLUE, zorder=3
        )
        if marked or len(graph if name not in on_answer else on_answer) <= _MOST_LABELLED:
            axes.annotate(
                literal(name),
                place,
                (6, 6),
                textcoords="offset points",
                fontsize=8,
                fontweight="bold" if marked else "normal",
                parse_math=False,
            )
    axes.margins(0.1)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
    return figure

"""From what a user passes as a graph to its oracle."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgraph.errors import InputError
from qgraph.oracles.base import GraphOracle
from qgraph.oracles.listed import ListedGraph
from qgraph.theory.graph import Graph


def graph_oracle(graph: Any, parent: Any = None) -> GraphOracle:
    """Put a graph behind an oracle. ``parent`` is a known graph of which it is a subgraph."""
    if parent is None:
        return graph if isinstance(graph, GraphOracle) else ListedGraph(Graph.of(graph))
    if isinstance(graph, GraphOracle) or isinstance(parent, GraphOracle):
        raise InputError("A parent graph and its subgraph must both be listed, not computed.")
    inner, outer = Graph.of(graph), Graph.of(parent)
    allowed = set(map(frozenset, outer.named_edges))
    for u, v in inner.named_edges:
        if frozenset((u, v)) not in allowed:
            raise InputError(f"The edge {u!r} - {v!r} is not in the parent graph.")
    # The parent fixes the order of the vertices, so that no circuit depends on the input's order.
    whole = Graph.from_names((*outer.vertices, *inner.vertices), inner.named_edges)
    return ListedGraph(replace(whole, notes=inner.notes), outer.edges)

"""Drawing the picture that a problem asks for."""

from __future__ import annotations

from typing import Any

from qgraph.algorithms.pictures import ColumnsOfTrees, Gadgets, MarkedGraph, MarkedValues
from qgraph.algorithms.protocol import Json, Problem
from qgraph.errors import RefusedError
from qgraph.plots.columns import columns_figure
from qgraph.plots.gadgets import gadget_figure
from qgraph.plots.graphs import graph_figure
from qgraph.plots.values import values_figure


def answer_figure(problem: Problem, title: str, answer: Any, details: Json, plan: Json) -> Any:
    """Draw a problem with its answer, which may be ``None``."""
    match problem.picture(answer):
        case MarkedGraph(oracle, vertices, edges):
            return graph_figure(oracle, title, vertices, edges)
        case MarkedValues(values, found):
            return values_figure(values, title, found)
        case Gadgets(graph, names, bits):
            return gadget_figure(graph, title, names, bits)
        case ColumnsOfTrees() as trees:
            return columns_figure(trees, title, details, plan)
    raise RefusedError(f"There is no picture of this input to {problem.kind}.")

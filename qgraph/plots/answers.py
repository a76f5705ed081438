"""The picture that suits each problem. Pictures read a whole input; no answer rests on them."""

from __future__ import annotations

import itertools
from typing import Any

from qgraph.algorithms.formula.problem import FormulaEvaluation, SpanEvaluation
from qgraph.algorithms.protocol import Json, Problem
from qgraph.algorithms.subsets.clique import CliqueFinding
from qgraph.algorithms.walks.glued import GluedTrees
from qgraph.errors import RefusedError
from qgraph.oracles.base import GraphOracle
from qgraph.oracles.values import ListedValues
from qgraph.plots.columns import columns_figure
from qgraph.plots.gadgets import gadget_figure
from qgraph.plots.graphs import graph_figure
from qgraph.plots.values import values_figure
from qgraph.theory.span.gadgets import GadgetGraph


def answer_figure(problem: Problem, title: str, answer: Any, details: Json, plan: Json) -> Any:
    """Draw a problem with its answer, which may be ``None``."""
    if isinstance(problem, FormulaEvaluation):
        names = problem.composed.variables
        return gadget_figure(problem.gadget_graph, title, names, problem.oracle.bits)
    if isinstance(problem, SpanEvaluation):
        names = tuple(f"x{index + 1}" for index in range(problem.program.inputs))
        return gadget_figure(GadgetGraph(problem.tree), title, names, problem.oracle.bits)
    if isinstance(problem, GluedTrees):
        return columns_figure(problem, title, details, plan)
    if isinstance(problem.oracle, ListedValues):
        return values_figure(problem.oracle.values, title, answer or ())
    if not isinstance(problem.oracle, GraphOracle):
        raise RefusedError(f"There is no picture of this input to {problem.kind}.")
    found = answer if isinstance(answer, list) else []
    vertices = [getattr(problem, name) for name in ("s", "t") if hasattr(problem, name)]
    edges: dict[tuple[str, str], float] = {}
    if problem.kind in ("edge", "cut"):
        edges = {(u, v): sum(count) or 1 for u, v, *count in found}
    elif isinstance(problem, CliqueFinding) and found:
        vertices, edges = found, {(found[u], found[v]): 1 for u, v in problem.edges}
    elif problem.kind == "path":
        edges = dict.fromkeys(itertools.pairwise(found), 1)
    return graph_figure(problem.oracle, title, vertices, edges)

"""The problems by their names on the command line and in run folders."""

from __future__ import annotations

from importlib import import_module

from qgraph.algorithms.protocol import Problem

KINDS = {
    "connect": "connect.problem.Connectivity",
    "edge": "flow.problems.EdgeSampling",
    "resistance": "flow.problems.Resistance",
    "cut": "flow.problems.Cut",
    "path": "flow.paths.PathFinding",
    "witness-scale": "flow.scale.WitnessScale",
    "detect": "detect.problem.PatternDetection",
    "glued-trees": "walks.glued.GluedTrees",
    "walk": "walks.general.GraphWalk",
    "subset": "subsets.values.SubsetFinding",
    "clique": "subsets.clique.CliqueFinding",
    "formula": "formula.problem.FormulaEvaluation",
    "span": "formula.problem.SpanEvaluation",
}


def problem_class(kind: str) -> type[Problem]:
    if kind not in KINDS:
        raise ValueError(f"the problem {kind!r} is unknown to this version of qgraph")
    module, _, name = KINDS[kind].rpartition(".")
    found: type[Problem] = getattr(import_module(f"qgraph.algorithms.{module}"), name)
    return found

"""A Qiskit compiler for quantum graph and query algorithms.

The names in ``__all__`` and the gates of ``qgraph.library`` are the public interface; other modules
may change. They load on first use, so that importing qgraph is instant.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qgraph import library as library
    from qgraph.algorithms.benchmark.problem import Benchmark
    from qgraph.algorithms.connect.problem import Connectivity
    from qgraph.algorithms.detect.problem import PatternDetection
    from qgraph.algorithms.flow.cuts import Cut
    from qgraph.algorithms.flow.edges import EdgeSampling
    from qgraph.algorithms.flow.paths import PathFinding
    from qgraph.algorithms.flow.resistance import Resistance
    from qgraph.algorithms.formula.problem import FormulaEvaluation
    from qgraph.algorithms.formula.programs import SpanEvaluation, WitnessSize
    from qgraph.algorithms.properties.problem import IsBipartite, IsConnected, IsForest
    from qgraph.algorithms.search.problem import Components
    from qgraph.algorithms.subsets.clique import CliqueFinding
    from qgraph.algorithms.subsets.values import SubsetFinding
    from qgraph.algorithms.walks.general import GraphWalk
    from qgraph.algorithms.walks.glued import GluedTrees
    from qgraph.api.planning import lower, report
    from qgraph.api.plans import Plan
    from qgraph.api.running import benchmark, cancel, collect, compile, decode, run, status, submit
    from qgraph.api.states import States, states
    from qgraph.api.witness import WitnessState, witness_state
    from qgraph.backends.setups import Setup
    from qgraph.cli.sweep_files import sweep
    from qgraph.errors import BackendError, InputError, QGraphError, RefusedError
    from qgraph.oracles.base import GraphOracle
    from qgraph.oracles.custom import CircuitGraph
    from qgraph.oracles.table import TableOracle
    from qgraph.protocol.problem import Problem
    from qgraph.readers.inputs.values import read_values
    from qgraph.readers.sources import read_graph
    from qgraph.reports.assessment import TargetReport
    from qgraph.reports.report import Report
    from qgraph.runs.results.result import Queries, Result
    from qgraph.runs.status import Status
    from qgraph.settings import Options
    from qgraph.theory.graphs.graph import Graph
    from qgraph.theory.span_program import SpanProgram

__all__ = [
    "BackendError",
    "Benchmark",
    "CircuitGraph",
    "CliqueFinding",
    "Components",
    "Connectivity",
    "Cut",
    "EdgeSampling",
    "FormulaEvaluation",
    "GluedTrees",
    "Graph",
    "GraphOracle",
    "GraphWalk",
    "InputError",
    "IsBipartite",
    "IsConnected",
    "IsForest",
    "Options",
    "PathFinding",
    "PatternDetection",
    "Plan",
    "Problem",
    "QGraphError",
    "Queries",
    "RefusedError",
    "Report",
    "Resistance",
    "Result",
    "Setup",
    "SpanEvaluation",
    "SpanProgram",
    "States",
    "Status",
    "SubsetFinding",
    "TableOracle",
    "TargetReport",
    "WitnessSize",
    "WitnessState",
    "benchmark",
    "cancel",
    "collect",
    "compile",
    "decode",
    "lower",
    "read_graph",
    "read_values",
    "report",
    "run",
    "states",
    "status",
    "submit",
    "sweep",
    "witness_state",
]

_HOMES = {
    "protocol.problem": ("Problem",),
    "api.planning": ("lower", "report"),
    "api.plans": ("Plan",),
    "backends.setups": ("Setup",),
    "oracles.base": ("GraphOracle",),
    "reports.assessment": ("TargetReport",),
    "settings": ("Options",),
    "theory.graphs.graph": ("Graph",),
    "algorithms.benchmark.problem": ("Benchmark",),
    "api.running": (
        "benchmark",
        "cancel",
        "collect",
        "compile",
        "decode",
        "run",
        "status",
        "submit",
    ),
    "api.states": ("States", "states"),
    "api.witness": ("WitnessState", "witness_state"),
    "cli.sweep_files": ("sweep",),
    "errors": ("BackendError", "InputError", "QGraphError", "RefusedError"),
    "runs.results.result": ("Queries", "Result"),
    "runs.status": ("Status",),
    "oracles.custom": ("CircuitGraph",),
    "oracles.table": ("TableOracle",),
    "readers.sources": ("read_graph",),
    "readers.inputs.values": ("read_values",),
    "reports.report": ("Report",),
    "theory.span_program": ("SpanProgram",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version("qgraph-compiler")
        if name == "library":
            return import_module("qgraph.library")
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"qgraph.{module}"), name)
        if name in __all__:  # a problem
            catalogue = import_module("qgraph.algorithms.catalogue")
            kinds = {each.home.rpartition(".")[2]: kind for kind, each in catalogue.KINDS.items()}
            return catalogue.problem_class(kinds[name])
        raise AttributeError(f"module 'qgraph' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "library"]

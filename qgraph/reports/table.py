"""A report's figures as text, a column for each backend."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qgraph.reports.assessment import TargetReport
from qgraph.rivals.comparison import number
from qgraph.settings import OBJECTIVES
from qgraph.transpile.passes.synthesis import TRANSPILER_SEED
from qgraph.words import duration_text
from qgraph.words import label as plan_label

METHOD = (
    f"Figures are of the largest circuit, with transpiler seed {TRANSPILER_SEED} at level 3 "
    "(lower for very large blocks). ≈ marks figures extrapolated from a few steps. Fidelity and "
    "times are estimates from calibration data; nothing was run."
)
_EMPTY = {"-", "0", "≈0"}
_OF_COMPILING = ("oracle", "twirling", "decoupling", "fractional_gates")


def _counted(figure: Callable[[TargetReport], int]) -> Callable[[TargetReport], str]:
    return lambda target: ("" if target.exact else "≈") + number(figure(target))


def time(seconds: float | None) -> str:
    return "-" if seconds is None else duration_text(seconds)


def _share(role: str) -> Callable[[TargetReport], str]:
    return _counted(lambda target: target.gates.get(role, 0))


_ROWS: dict[str, Callable[[TargetReport], str]] = {
    "Feasible": lambda t: ("yes" if t.within_cap else "over the cap") if t.feasible else "no",
    "Qubits (ancillas)": lambda t: f"{t.qubits:,} ({t.ancillas:,})",
    "Depth": _counted(lambda t: t.depth),
    "Two-qubit depth": _counted(lambda t: t.two_qubit_depth),
    "Two-qubit gates": _counted(lambda t: t.two_qubit_gates),
    **{
        f"  {role}": _share(role) for role in ("oracle", "mask", "reflection", "readout", "routing")
    },
    "Toffolis": _counted(lambda t: t.toffolis),
    "Rotations": _counted(lambda t: t.rotations),
    "Duration": lambda t: time(t.duration_seconds),
    "Estimated fidelity": lambda t: (
        "unknown" if t.estimated_fidelity is None else f"{t.estimated_fidelity:.2g}"
    ),
    "Queries per shot": lambda t: number(t.queries.per_shot),
    "Queries in this round": lambda t: number(t.queries.total),
    "Circuits": lambda t: number(t.circuits),
    "Shots in this round": lambda t: number(t.shots),
    "QPU time": lambda t: time(t.qpu_seconds),
}
# On some targets a gate on many qubits counts as one.
_WITH_WIDE_GATES = {
    "Two-qubit gates": "Two-qubit gates, or wider",
    "Toffolis": "Toffolis, with wide gates split",
}

_LOGICAL: dict[str, tuple[str, Callable[[float], str]]] = {
    "Whole run: logical qubits": ("logical_qubits", number),
    "  Toffolis": ("toffolis", number),
    "  T gates": ("t_gates", number),
    "  arbitrary rotations": ("rotations", number),
    "  T gates for each of those": ("t_per_rotation", number),
    "  code distance": ("code_distance", number),
    "  physical qubits": ("physical_qubits", number),
    "  time": ("runtime_seconds", time),
    "  classical time": ("classical_seconds", time),
}


def _bound(queries: int | None) -> str:
    return "-" if queries is None else number(queries)


def rows(targets: Sequence[TargetReport]) -> list[list[str]]:
    """Return a label, and then a cell for each backend. Empty rows are left out."""
    wide = any(target.largest and target.largest.region.target is None for target in targets)
    labels = _WITH_WIDE_GATES if wide else {}
    found = [[labels.get(label, label), *map(cell, targets)] for label, cell in _ROWS.items()]
    found.append(
        ["Queries in a whole run, at most", *(_bound(t.whole_run["queries"]) for t in targets)]
    )
    for objective in OBJECTIVES:
        if any(target.whole_run["objective"] != objective for target in targets):
            bounds = (target.whole_run["by_objective"][objective] for target in targets)
            found.append([f"  with --objective {objective}", *map(_bound, bounds)])
    for label, (key, text) in _LOGICAL.items() if any(t.fault_tolerant for t in targets) else ():
        values = ((target.fault_tolerant or {}).get(key) for target in targets)
        found.append([label, *("-" if value is None else text(value) for value in values)])
    for key in dict.fromkeys(key for target in targets for key in target.plan):
        cells = (str(target.plan.get(key, "-")) for target in targets)
        found.append([plan_label(key).capitalize(), *cells])
    return [row for row in found if not _EMPTY.issuperset(row[1:])]


def plan_differences(targets: Sequence[TargetReport]) -> str:
    """Name what the planner chose differently, apart from how the same circuit is compiled."""
    plans = [{**t.plan, "queries_per_shot": t.queries.per_shot} for t in targets]
    keys = dict.fromkeys(key for plan in plans for key in plan if key not in _OF_COMPILING)
    return ", ".join(plan_label(k) for k in keys if any(p.get(k) != plans[0].get(k) for p in plans))

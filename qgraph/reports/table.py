"""A report's figures as text, a column for each backend."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qgraph.algorithms.comparison import number
from qgraph.reports.assessment import TargetReport
from qgraph.runs.resources import duration_text
from qgraph.settings import OBJECTIVES
from qgraph.transpile.synthesis import TRANSPILER_SEED

METHOD = (
    f"Figures are of the largest circuit, with transpiler seed {TRANSPILER_SEED} at level 3 "
    "(level 1 for very large blocks). ≈ marks figures extrapolated from a few steps. Fidelity and "
    "times are estimates from calibration data; nothing was run."
)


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


def rows(targets: Sequence[TargetReport]) -> list[list[str]]:
    """Return a label, and then a cell for each backend."""
    found = [[label, *map(cell, targets)] for label, cell in _ROWS.items()]
    asked = targets[0].whole_run["objective"]
    for objective in sorted(OBJECTIVES, key=lambda each: each != asked):
        bounds = (target.whole_run["by_objective"][objective] for target in targets)
        label = (
            "Queries in a whole run, at most"
            if objective == asked
            else f"  with --objective {objective}"
        )
        found.append([label, *("-" if bound is None else number(bound) for bound in bounds)])
    for key in dict.fromkeys(key for target in targets for key in target.plan):
        cells = (str(target.plan.get(key, "-")) for target in targets)
        found.append([key.replace("_", " ").capitalize(), *cells])
    return found

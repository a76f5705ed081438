"""A report as one HTML page, with no scripts and nothing to fetch."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from qgraph.algorithms.protocol import Json
from qgraph.reports import pictures
from qgraph.reports.assessment import TargetReport
from qgraph.reports.table import METHOD, rows

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff;
       max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .15rem .9rem; border-bottom: 1px solid #e5e5e5; text-align: right; }
th:first-child { text-align: left; font-weight: normal; white-space: pre; }
thead th { border-bottom: 2px solid #555; }
.wide { overflow-x: auto; }
.small { color: #666; font-size: 13px; }
"""


def _paragraph(text: str, style: str = "") -> str:
    return f'<p class="{style}">{escape(text)}</p>'


def _wide(markup: str) -> str:
    return f'<div class="wide">{markup}</div>'


def table(targets: Sequence[TargetReport], remarks: Sequence[str]) -> str:
    """Return the figures and the remarks on them."""
    head = "".join(f"<th>{escape(target.backend)}</th>" for target in targets)
    body = "".join(
        f"<tr><th>{escape(label)}</th>{''.join(f'<td>{escape(c)}</td>' for c in cells)}</tr>"
        for label, *cells in rows(targets)
    )
    figures = f"<table><thead><tr><th></th>{head}</tr></thead><tbody>{body}</tbody></table>"
    return _wide(figures) + "".join(map(_paragraph, remarks)) + _paragraph(METHOD, "small")


def summary(targets: Sequence[TargetReport], remarks: Sequence[str]) -> str:
    """Return the table and the gates' shares, for a notebook."""
    built = [target for target in targets if target.largest is not None]
    shares = pictures.gate_shares(built) if built else ""
    return f'<div class="tex2jax_ignore mathjax_ignore">{table(targets, remarks)}{shares}</div>'


def page(
    problem: str, arguments: Json, targets: Sequence[TargetReport], remarks: Sequence[str]
) -> str:
    """Return the whole page."""
    title = escape(f"qgraph report: {problem}")
    given = (f"{k.replace('_', ' ')} = {v}" for k, v in arguments.items() if v is not None)
    parts = [f"<h1>{title}</h1>", _paragraph(", ".join(given)[:500]), table(targets, remarks)]
    if built := [target for target in targets if target.largest is not None]:
        parts += ["<h2>Where the two-qubit gates go</h2>", _wide(pictures.gate_shares(built))]
    if noisy := [
        target
        for target in built
        if target.physical_qubits and target.estimated_fidelity is not None
    ]:
        parts += ["<h2>Estimated fidelity of one shot</h2>", _wide(pictures.fidelities(noisy))]
    circuits: dict[str, list[str]] = {}
    for target in built:
        assert target.largest is not None
        circuits.setdefault(pictures.blocks(target.largest.schedule), []).append(target.backend)
    for drawn, names in circuits.items():
        parts += [f"<h2>The largest circuit on {escape(', '.join(names))}</h2>", _wide(drawn)]
    for target in built:
        if target.largest and target.physical_qubits:
            parts.append(f"<h2>The qubits of {escape(target.backend)}</h2>")
            parts.append(_wide(pictures.chip_map(target.largest.region)))
            parts.append(_paragraph("Blue qubits are in use. Dashed couplings are dead.", "small"))
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{title}</title><style>{_STYLE}</style></head><body>{''.join(parts)}</body></html>\n"
    )

"""A report as one HTML page, with no scripts and nothing to fetch."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from qgraph.algorithms.catalogue import KINDS
from qgraph.oracles.bits import InputBits
from qgraph.protocol.pictures import MarkedGraph
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Json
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


_MOST_DRAWN = 80


class Asked(NamedTuple):
    """A problem's question and input in words, and its graph if that is small enough to draw."""

    question: str = ""
    input: str = ""
    graph: MarkedGraph | None = None

    @classmethod
    def of(cls, problem: Problem) -> Asked:
        graph = None if isinstance(problem.oracle, InputBits) else problem.picture(None)
        small = graph if isinstance(graph, MarkedGraph) and graph.size <= _MOST_DRAWN else None
        question = problem.kind in KINDS and KINDS[problem.kind].question
        return cls(question or "", problem.oracle.description, small)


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
    problem: str,
    arguments: Json,
    asked: Asked,
    targets: Sequence[TargetReport],
    remarks: Sequence[str],
) -> str:
    """Return the whole page."""
    title = escape(f"qgraph report: {problem}")
    given = (
        f"{k.replace('_', ' ')} = {v}"
        for k, v in arguments.items()
        if v is not None and v is not False
    )
    parts = [
        f"<h1>{escape(asked.question) or title}</h1>",
        _paragraph(f"Problem: {', '.join([problem, *given])[:500]}"),
        _paragraph(f"Input: {asked.input}"),
        _wide(pictures.input_graph(asked.graph)) if asked.graph else "",
        "<h2>Costs</h2>",
        table(targets, remarks),
    ]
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
        block_circuit = target.largest.block_circuit
        drawn = _wide(pictures.blocks(block_circuit)) + _paragraph(
            f"Its name is {block_circuit.name}.", "small"
        )
        circuits.setdefault(drawn, []).append(target.backend)
    for drawn, names in circuits.items():
        parts += [f"<h2>The largest circuit on {escape(', '.join(names))}</h2>", drawn]
    for target in built:
        if target.largest and target.physical_qubits:
            parts.append(f"<h2>The qubits of {escape(target.backend)}</h2>")
            parts.append(_wide(pictures.chip_map(target.largest.region, target.physical_qubits)))
            parts.append(_paragraph("Blue qubits are in use. Dashed couplings are dead.", "small"))
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{title}</title><style>{_STYLE}</style></head><body>{''.join(parts)}</body></html>\n"
    )

"""The verbs that only show something."""

from collections.abc import Callable
from typing import Any

import qgraph
from qgraph.cli import terminal
from qgraph.cli.options import AsJson, GraphSource
from qgraph.errors import InputError

_SHOWN = 12


def inspect(graph: GraphSource, reading: dict[str, Any], as_json: AsJson = False) -> None:
    """Show how a graph file was read."""
    from qgraph.theory.graph import Graph

    found = qgraph.read_graph(graph, **reading)
    if not isinstance(found, Graph):
        raise InputError(f"{graph} has {found.vertices:,} vertices, and is computed, not listed.")
    if as_json:
        for note in found.notes:
            terminal.warn(note)
        lists = {"vertices": found.vertices, "edges": found.named_edges, "notes": found.notes}
        terminal.print_json({"format": found.format, **lists})
        return
    names = found.vertices
    edges = [f"{names[u]!r} - {names[v]!r}" for u, v in found.edges[: _SHOWN + 1]]
    read_as = f", read as {found.format}" if found.format else ""
    print(f"{len(names):,} vertices, {len(found.edges):,} edges{read_as}")
    for title, items in (("Vertices", list(map(repr, names[: _SHOWN + 1]))), ("Edges", edges)):
        more = ", ..." * (len(items) > _SHOWN)
        print(terminal.plain(f"  {title}: {', '.join(items[:_SHOWN])}{more}"))
    for note in found.notes:
        terminal.warn(note)


def backends(as_json: AsJson = False) -> None:
    """List what can be targeted."""
    from qgraph.execution.backends import catalogue

    found = catalogue()
    if as_json:
        terminal.print_json({"backends": found})
        return
    rows = [
        [
            each["name"],
            str(each["qubits"] or "any"),
            *(_percent(each[key]) for key in ("two_qubit_error", "readout_error")),
            each["snapshot"] or "",
            each["description"],
        ]
        for each in found
    ]
    head = ["Backend", "Qubits", "Two-qubit error", "Readout error", "Snapshot", "What it is"]
    terminal.print_table(head, rows)
    print("Errors are medians over the device.")


def _percent(error: float | None) -> str:
    return "" if error is None else f"{error:.2%}"


COMMANDS: list[Callable[..., None]] = [inspect, backends]

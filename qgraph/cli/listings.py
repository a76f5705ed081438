"""The verbs that only show something."""

from collections.abc import Callable
from typing import Annotated, Any

from typer import Option

import qgraph
from qgraph.algorithms.declaration import WEIGHTS
from qgraph.cli import terminal
from qgraph.cli.options import AsJson, GraphSource
from qgraph.errors import InputError
from qgraph.settings import whole_number
from qgraph.words import counted

_SHOWN = 12


def _size(help: str) -> Any:
    return Option(metavar="N", help=help, rich_help_panel="For other oracle circuits")


def _small(oracle: Any, source: str) -> Any:
    from qgraph.oracles.checking import WIDEST_CHECKED

    if (width := oracle.circuit.num_qubits) > WIDEST_CHECKED:
        raise InputError(f"{source} has {width} qubits; at most {WIDEST_CHECKED} can be shown.")
    return oracle.listed()


def _show_table(
    source: str, domain: int | None, value_bits: int | None, name_bits: int | None, as_json: bool
) -> None:
    from qgraph.oracles.neighbours import NeighbourCircuit
    from qgraph.oracles.values import ValueCircuit
    from qgraph.readers.circuits import read_circuit

    oracle: Any
    if name_bits is not None:
        oracle = NeighbourCircuit(
            read_circuit(source), whole_number("name bits", name_bits, 2), True
        )
        key, head, rows = "neighbours", ["Name", "Label", "Neighbour"], _small(oracle, source)
    elif domain is None or value_bits is None:
        raise InputError("For an oracle of values, give both --domain and --value-bits.")
    else:
        oracle = ValueCircuit(read_circuit(source), domain, value_bits)
        key, head, rows = "values", ["Index", "Value"], _small(oracle, source)
    for note in oracle.notes:
        terminal.warn(note)
    if as_json:
        terminal.print_json({"format": "circuit", key: rows, "notes": oracle.notes})
    else:
        cells = enumerate(rows) if key == "values" else rows
        terminal.print_table(head, [list(map(str, row)) for row in cells])


def _with_weights(graph: Any, name: str) -> tuple[Any, list[float] | None]:
    """Unless a ``name`` asks for them, weights are shown if they are sound, and change nothing."""
    from qgraph.theory.graphs.weights import MEANINGS, weighted

    if name:
        kept, values, *_ = weighted(graph, name, MEANINGS[0])
        return kept, list(values)
    try:
        kept, values, *_ = weighted(graph, "weight", MEANINGS[0])
    except InputError:
        return graph, None
    known = dict(zip(kept.edges, values, strict=True))
    return graph, [known.get(edge, 0.0) for edge in graph.edges] if set(values) - {1} else None


def inspect(
    graph: GraphSource,
    reading: dict[str, Any],
    domain: Annotated[int | None, _size("Of `subset`: how many values.")] = None,
    value_bits: Annotated[int | None, _size("Of `subset`: the width of a value.")] = None,
    name_bits: Annotated[int | None, _size("Of `glued-trees`: the width of a name.")] = None,
    weighted: Annotated[
        bool, Option("--weighted", help="Insist on weights, and check them.")
    ] = False,
    weight: Annotated[str | None, Option(metavar="NAME|N", help=WEIGHTS[1].help)] = None,
    as_json: AsJson = False,
) -> None:
    """Show how a graph file or a small oracle circuit was read."""
    from qgraph.theory.graphs.graph import Graph

    if (domain, value_bits, name_bits) != (None, None, None):
        _show_table(graph, domain, value_bits, name_bits, as_json)
        return
    found = qgraph.read_graph(graph, **reading)
    if not isinstance(found, Graph) and hasattr(found, "listed"):
        edges, names = tuple(_small(found, graph)), tuple(map(str, range(found.vertices)))
        found = Graph(names, edges, notes=found.notes, format="circuit")
    if not isinstance(found, Graph):
        raise InputError(f"{graph} has {found.vertices:,} vertices, and is computed, not listed.")
    found, weights = _with_weights(found, weight or "weight" * weighted)
    if as_json:
        for note in found.notes:
            terminal.warn(note)
        lists: dict[str, Any] = {
            "vertices": found.vertices,
            "edges": found.named_edges,
            "notes": found.notes,
        }
        lists |= {} if weights is None else {"weights": weights}
        terminal.print_json({"format": found.format, **lists})
        return
    names = found.vertices
    shown = [f"{names[u]!r} - {names[v]!r}" for u, v in found.edges[: _SHOWN + 1]]
    if weights is not None:
        shown = [f"{edge} ({value:g})" for edge, value in zip(shown, weights, strict=False)]
    read_as = f", read as {found.format}" if found.format else ""
    print(f"{len(names):,} vertices, {counted(len(found.edges), 'edge')}{read_as}")
    for title, items in (("Vertices", list(map(repr, names[: _SHOWN + 1]))), ("Edges", shown)):
        more = ", ..." * (len(items) > _SHOWN)
        print(terminal.wrapped(f"{', '.join(items[:_SHOWN])}{more}", f"  {title}: "))
    if weights:
        print(f"  Weights: from {min(weights):g} to {max(weights):g}")
    for note in found.notes:
        terminal.warn(note)


def backends(as_json: AsJson = False) -> None:
    """List what can be targeted."""
    from qgraph.backends.snapshots import catalogue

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

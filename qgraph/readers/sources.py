"""Every way to name a graph: a file, an example, a computed graph or an oracle circuit."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import TYPE_CHECKING

from qgraph.errors import InputError
from qgraph.readers.circuits import is_circuit_file, read_circuit
from qgraph.readers.files import PathLike, name_of
from qgraph.readers.graph_file import read_graph_file
from qgraph.settings import one_of
from qgraph.theory.graph import Graph

if TYPE_CHECKING:
    from qgraph.oracles.base import GraphOracle

_EXAMPLES = {
    "karate": "karate_club_graph",
    "florentine": "florentine_families_graph",
    "les-miserables": "les_miserables_graph",
}


def read_graph(
    source: PathLike,
    *,
    format: str | None = None,
    header: bool | None = None,
    undirected: bool = False,
    charset: str | None = None,
    vertices: int | None = None,
    oracle_form: str = "phase",
    sheet: str | None = None,
) -> Graph | GraphOracle:
    """Read a graph for any problem class, from what the command line takes as GRAPH.

    Args:
        source: a file, ``-`` for standard input, ``example:NAME``, ``implicit:hypercube:K``,
            ``implicit:cycle:N``, or an oracle circuit in a ``.qpy`` or ``.qasm`` file.
        format: the file's format, if it should not be detected.
        header: whether a table's first row is a header, if that should not be detected.
        undirected: accept a directed graph, and ignore its directions.
        charset: the file's text encoding, if it should not be detected.
        vertices: for an oracle circuit, the number of vertices.
        oracle_form: for an oracle circuit, ``phase`` or ``xor``; see ``CircuitGraph``.
        sheet: for a workbook, the sheet to read.
    """
    if isinstance(source, str) and source.startswith("example:"):
        import networkx as nx

        name = one_of("The example", source.removeprefix("example:"), list(_EXAMPLES))
        return replace(Graph.of(getattr(nx, _EXAMPLES[name])()), notes=())
    if isinstance(source, str) and source.startswith("implicit:"):
        return _implicit(source)
    if is_circuit_file(source) or vertices is not None:
        from qgraph.oracles.custom import CircuitGraph

        if vertices is None:
            raise InputError(
                f"{name_of(source)} is an oracle circuit: say how many vertices its graph has, "
                "with --vertices."
            )
        try:
            circuit = read_circuit(source)
        except InputError as error:
            hint = ". For a listed graph, leave --vertices out." * (not is_circuit_file(source))
            raise InputError(f"{error}{hint}") from None
        return CircuitGraph(circuit, vertices, oracle_form)
    return read_graph_file(
        source, format=format, header=header, undirected=undirected, charset=charset, sheet=sheet
    )


def _implicit(source: str) -> GraphOracle:
    from qgraph.oracles.computed import Cycle, Hypercube

    match = re.fullmatch(r"implicit:(hypercube|cycle):([0-9]{1,30})", source)
    if match is None:
        raise InputError(
            f"There is no graph {source!r}. Use implicit:hypercube:K or implicit:cycle:N, "
            "with a whole number for K or N."
        )
    return (Hypercube if match[1] == "hypercube" else Cycle)(int(match[2]))

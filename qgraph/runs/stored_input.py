"""The copy of the input in a run folder, from which the problem is rebuilt."""

from __future__ import annotations

from pathlib import Path

from qiskit import qpy

from qgraph.algorithms.protocol import Json
from qgraph.oracles.base import GraphOracle, Oracle
from qgraph.oracles.bits import InputBits
from qgraph.oracles.computed import Cycle, Hypercube
from qgraph.oracles.custom import CircuitGraph
from qgraph.oracles.listed import ListedGraph
from qgraph.oracles.neighbours import NeighbourCircuit, NeighbourOracle, NeighbourTable
from qgraph.oracles.values import ListedValues, ValueCircuit
from qgraph.readers.circuits import read_circuit
from qgraph.readers.sources import read_graph
from qgraph.readers.structured import read_json
from qgraph.runs.storage import replacing, write_json
from qgraph.theory.graph import Graph
from qgraph.theory.span.notation import as_bits

_DESCRIPTION, _CIRCUIT = "input.json", "oracle.qpy"


def save_input(oracle: Oracle, folder: Path) -> None:
    """Store an oracle's data as it was understood, so that no reader's guess is made twice."""
    data: Json
    if isinstance(oracle, ListedGraph):
        data = {"type": "graph", "vertices": oracle.graph.vertices, "edges": oracle.graph.edges}
        if oracle.parent is not None:
            data["parent"] = list(oracle.parent)
    elif isinstance(oracle, InputBits):
        data = {"type": "bits", "bits": "".join("01"[bit] for bit in oracle.bits)}
    elif isinstance(oracle, Hypercube | Cycle):
        data = {"type": "implicit", "source": oracle.source}
    elif isinstance(oracle, NeighbourTable):
        table = [list(row.items()) for row in oracle.table]
        data = {"type": "neighbours", "table": table, "vertices": oracle.vertices}
    elif isinstance(oracle, ListedValues):
        data = {"type": "values", "values": oracle.values, "bits": oracle.bits}
    elif isinstance(oracle, ValueCircuit):
        data = {"type": "value-circuit", "domain": oracle.domain, "bits": oracle.bits}
    elif isinstance(oracle, NeighbourCircuit):
        data = {"type": "neighbour-circuit"}
    else:
        assert isinstance(oracle, CircuitGraph)
        data = {"type": "graph-circuit", "vertices": oracle.vertices, "form": oracle.form}
    if isinstance(oracle, NeighbourOracle):
        data |= {"bits": oracle.bits, "symmetric": oracle.symmetric}
    if (circuit := getattr(oracle, "circuit", None)) is not None:
        with replacing(folder / _CIRCUIT) as file:
            qpy.dump(circuit, file)
    write_json(folder / _DESCRIPTION, data, indent=None)


def load_input(folder: Path) -> Oracle:
    """Invert :func:`save_input`."""
    data = read_json(folder / _DESCRIPTION)
    match data["type"]:
        case "graph":
            edges = tuple((u, v) for u, v in data["edges"])
            ends = (end for edge in (*edges, *data.get("parent", ())) for end in edge)
            if not all(0 <= end < len(data["vertices"]) for end in ends):
                raise ValueError("an edge ends at no vertex")
            return ListedGraph(Graph(tuple(data["vertices"]), edges), data.get("parent"))
        case "bits":
            return InputBits(as_bits(data["bits"]))
        case "implicit" if data["source"].startswith("implicit:"):
            graph = read_graph(data["source"])
            assert isinstance(graph, GraphOracle)
            return graph
        case "values":
            return ListedValues(data["values"], data["bits"])
        case "value-circuit":
            return ValueCircuit(
                read_circuit(folder / _CIRCUIT), data["domain"], data["bits"], trusted=True
            )
        case "neighbours":
            table = list(map(dict, data["table"]))
            return NeighbourTable(table, data["bits"], data["symmetric"], data["vertices"])
        case "neighbour-circuit":
            return NeighbourCircuit(
                read_circuit(folder / _CIRCUIT), data["bits"], data["symmetric"], trusted=True
            )
        case "graph-circuit":
            return CircuitGraph(read_circuit(folder / _CIRCUIT), data["vertices"], data["form"])
    raise ValueError(f"unknown type of input {data['type']!r}")

"""Time and memory to read 100,000 to 1,000,000 edges, in each format that can be that large."""

from __future__ import annotations

import gzip
import json
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np

from benchmarks.measuring import measured, print_table

SIZES = (100_000, 300_000, 1_000_000)
Edges = list[tuple[int, int]]


def _lines(template: str, items: object) -> str:
    return "".join(template.format(*item) + "\n" for item in items)  # type: ignore[attr-defined]


def _numbered(template: str, vertices: int) -> str:
    return _lines(template, ((v,) for v in range(1, vertices + 1)))


WRITERS: dict[str, Callable[[int, Edges], str]] = {
    "edgelist": lambda n, edges: _lines("{} {}", edges),
    "csv.gz": lambda n, edges: "Source,Target\n" + _lines("v{},v{}", edges),
    "dimacs": lambda n, edges: f"p edge {n} {len(edges)}\n" + _lines("e {} {}", edges),
    "net": lambda n, edges: f"*Vertices {n}\n*Edges\n" + _lines("{} {}", edges),
    "mtx": lambda n, edges: (
        f"%%MatrixMarket matrix coordinate pattern symmetric\n{n} {n} {len(edges)}\n"
        + _lines("{} {}", edges)
    ),
    "gml": lambda n, edges: (
        "graph [\n"
        + _numbered("node [ id {} ]", n)
        + _lines("edge [ source {} target {} ]", edges)
        + "]"
    ),
    "graphml": lambda n, edges: (
        "<graphml><graph>"
        + _numbered('<node id="{}"/>', n)
        + _lines('<edge source="{}" target="{}"/>', edges)
        + "</graph></graphml>"
    ),
    "json": lambda n, edges: json.dumps({"links": [{"source": u, "target": v} for u, v in edges]}),
}


def _write(name: str, size: int, path: Path) -> None:
    edges = [(u, v) for u, v in np.random.default_rng(0).integers(1, size // 5, (size, 2)).tolist()]
    data = WRITERS[name](size // 5, edges).encode()
    path.write_bytes(gzip.compress(data, 1) if name.endswith(".gz") else data)


def _read(path: Path) -> None:
    import qgraph

    qgraph.read_graph(path)


def row(name: str) -> list[object]:
    cells: list[object] = [name]
    with tempfile.TemporaryDirectory() as folder:
        for size in SIZES:
            measured(_write, name, size, path := Path(folder, f"graph.{name}"))
            _, seconds, memory = measured(_read, path)
            cells.append(f"{seconds:.1f} s, {memory:.0f} MiB")
    return cells


if __name__ == "__main__":
    print_table(
        ["Format", *(f"{size:,} edges" for size in SIZES)], map(row, sys.argv[1:] or WRITERS)
    )

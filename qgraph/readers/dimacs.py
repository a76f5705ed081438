"""DIMACS files: ``p edge N M`` and then ``e U V``; arcs (``a U V``) make the graph directed."""

from __future__ import annotations

import io

from qgraph.readers.files import Text, shown
from qgraph.readers.parsed import Parsed, weight


def read_dimacs(text: Text) -> Parsed:
    """Read a graph on the vertices 1 to N."""
    parsed, declared, start = Parsed(), 0, 0
    for line, content in enumerate(io.StringIO(text.content), start=1):
        kind, *words = content.split() or ["c"]
        kind = kind.lower()
        if kind[0] in "c#%":
            continue
        if kind in ("n", "v", "d", "x"):
            parsed.ignore(1, "line", "of vertex data or parameters")
        elif kind == "p" and not start and len(words) in (2, 3):
            size = text.whole(line, words[-2], "the number of vertices")
            declared, start = text.whole(line, words[-1], "the number of edges", 10**12), line
            parsed.vertices = [str(number) for number in range(1, size + 1)]
        elif kind in ("e", "a") and start and 2 <= len(words) <= 5:
            u, v = (text.whole(line, word, "a vertex", len(parsed.vertices)) for word in words[:2])
            if not (u and v):
                raise text.error(line, "DIMACS numbers its vertices from 1, not from 0.")
            parsed.add_edge(
                parsed.vertices[u - 1], parsed.vertices[v - 1], line, weight(*words[2:])
            )
            parsed.weighted |= len(words) > 2
            parsed.ignore(len(words) - 3, "cell", "after the weights")
            if kind == "a":
                parsed.directed = parsed.directed or line
        else:
            expected = "'e U V'" if start else "'p edge VERTICES EDGES'"
            raise text.error(line, f"expected {expected}, found {shown(content.strip())}.")
    check_count(text, start, declared, parsed)
    return parsed


def check_count(text: Text, line: int, declared: int, parsed: Parsed) -> None:
    """Refuse fewer edges than ``line`` declares, and note any other difference."""
    # Published files count each edge once or twice, and list it once or twice.
    if len(parsed.edges) < declared != 2 * len(parsed.edges):
        raise text.error(
            line,
            f"{declared:,} edges are declared but {len(parsed.edges):,} listed; is it cut short?",
        )
    if len(parsed.edges) != declared:
        parsed.notes.append(f"{declared:,} edges are declared, and {len(parsed.edges):,} listed.")

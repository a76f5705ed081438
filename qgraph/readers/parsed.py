"""What a format's reader finds, before the rules that all formats share are applied."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from qgraph.errors import InputError
from qgraph.readers.files import Text, check_size
from qgraph.theory.graphs.edge_data import USUAL_NAME, EdgeData
from qgraph.theory.graphs.graph import Graph, once
from qgraph.words import counted

AFTER_ENDS = "after the ends of edges, such as weights"
_TWO_WAY = "Every edge of this graph leads both ways."
_DRAWN = "The attribute dir only says how to draw an edge, and was ignored."
_SAY_IF_DIRECTED = ("graphml", "gexf", "gml", "dot", "pajek", "json")
_UNDIRECTED_UNLESS_MARKED = (
    *("graphml", "gexf", "gml", "dot", "pajek", "dimacs"),
    *("graph6", "sparse6", "metis", "pace", "konect"),
)


def weight(*values: object) -> dict[str, object]:
    """Return the values of an edge whose format allows one weight: the first of these, if any."""
    return {USUAL_NAME: values[0]} if values else {}


def all_mirrored(arcs: Iterable[tuple[str, str]]) -> bool:
    """Say whether every arc has its opposite."""
    known = set(arcs)
    return all((v, u) in known for u, v in known)


@dataclass
class Parsed:
    """Vertices and edges by name.

    Attributes:
        directed: the first line that marks the graph as directed, if any does; 0 in a file
            without lines.
        two_way: the places of the edges that the file says lead both ways, if it can mix them.
        aliases: other names by which a user may refer to vertices.
        ignored: how many lines, cells or the like were left out, by kind and reason.
        data: every listing of an edge, with its further values.
    """

    vertices: list[str] = field(default_factory=list)
    edges: list[tuple[str, str]] = field(default_factory=list)
    directed: int | None = None
    weighted: bool = False
    notes: list[str] = field(default_factory=list)
    aliases: dict[str, str] = field(default_factory=dict)
    ignored: Counter[tuple[str, str]] = field(default_factory=Counter)
    data: EdgeData = field(default_factory=EdgeData)
    format: str | None = None
    two_way: array[int] = field(default_factory=lambda: array("q"))

    def add_edge(self, u: str, v: str, line: int, values: Mapping[str, object] | None) -> None:
        self.edges.append(ends := (u, v))
        self.data.add(ends, line, values)

    def leads_both_ways(self, count: int = 1) -> None:
        """Say so of the latest edges."""
        self.two_way.extend(range(len(self.edges) - count, len(self.edges)))

    def add_once(self, arcs: Collection[tuple[str, str]], *, mirrored: bool = False) -> None:
        """Add one edge for an arc and its opposite."""
        known, edges = set(arcs), once(arcs)
        numbered = enumerate(edges, len(self.edges))
        self.two_way.extend(at for at, (u, v) in numbered if mirrored or (v, u) in known)
        self.edges += edges

    def drop_opposites(self) -> None:
        """Keep one direction of each edge, in a file that lists both."""
        arcs, self.edges, self.two_way, self.data.paired = self.edges, [], array("q"), True
        self.add_once(arcs)

    def _arcs(self) -> Iterator[tuple[str, str]]:
        """A plain list has no word for directions, and so is taken for one of arcs."""
        plain = self.directed is None and self.format in _UNDIRECTED_UNLESS_MARKED
        yield from self.edges
        yield from (
            self.edges[at][::-1] for at in (range(len(self.edges)) if plain else self.two_way)
        )

    def rename(self, names: Mapping[str, str]) -> None:
        """Change the ends of the edges. Whoever asks by an old name finds the new one."""
        for edges in (self.edges, self.data.ends):
            edges[:] = [(names.get(u, u), names.get(v, v)) for u, v in edges]
        self.aliases = {old: new for old, new in names.items() if old != new}

    def ignore(self, count: int, thing: str, which: str) -> None:
        """Count what is left out, for a note such as "Ignored 2 lines of vertex data."."""
        if count > 0:
            self.ignored[thing, which] += count

    def name_by(self, labels: Mapping[str, str], *, prefer_labels: bool = True) -> None:
        """Call the vertices by their labels if those tell them apart; either name stays usable."""
        names = {vertex: labels.get(vertex) or vertex for vertex in self.vertices}
        if len(set(names.values())) < len(names):
            self.notes.append("Labels are repeated, so vertices go by their ids.")
        elif not prefer_labels:
            self.aliases = {name: vertex for vertex, name in names.items() if name != vertex}
        elif labels:
            self.vertices = list(names.values())
            self.rename(names)

    def add_matrix(self, arcs: Mapping[tuple[str, str], int], *, mirrored: bool = False) -> None:
        """Add a matrix's entries, by their lines. Unless ``mirrored``, each needs its opposite."""
        lone = (line for (u, v), line in arcs.items() if not mirrored and (v, u) not in arcs)
        self.directed = self.directed or next(lone, None)
        self.add_once(arcs, mirrored=mirrored)
        self.data.paired |= bool(arcs)

    def check_count(
        self, text: Text, line: int, declared: int, also: int | None = None, advice: str = ""
    ) -> None:
        """Refuse fewer edges than a line declares, unless it could ``also`` count them so."""
        if (listed := len(self.edges)) < declared != also:
            fault = f"{declared:,} edges are declared but {listed:,} listed; is it cut short?"
            raise text.error(line, fault + advice)
        if listed != declared:
            self.notes.append(f"{declared:,} edges are declared, and {listed:,} listed.")

    def graph(
        self, source: str, *, undirected: bool, add_arcs: bool = False, directed: bool = False
    ) -> Graph:
        """Return the simple graph, with its arcs if it is to be ``directed``."""
        if self.directed is not None and not (undirected or directed):
            place = f"{source} line {self.directed}" if self.directed else source
            raise InputError(
                f"{place}: the graph is directed, and ignoring directions "
                "could change the answer. Give --undirected to ignore them, or for connect and "
                "path --directed to follow them."
            )
        ignored = {
            (thing, which): f"Ignored {counted(count, thing)} {which}."
            for (thing, which), count in self.ignored.items()
        }
        outdated = (*self.data.outdated, ignored.get(("cell", AFTER_ENDS), ""))
        of_arcs = self.directed is not None or self.format not in _SAY_IF_DIRECTED
        data = replace(self.data, source=source, of_arcs=of_arcs, outdated=outdated)
        data.undirected, data.add_arcs = undirected, add_arcs
        if not data.columns and not data.defaults:
            data = EdgeData(source)
        edges = once(self.edges) if directed else self.edges
        graph = Graph.from_names(self.vertices, edges, weighted=self.weighted, data=data)
        if directed:
            graph = graph.with_arcs(self._arcs())
            self.notes += [_TWO_WAY] * (len(graph.arcs or ()) == 2 * len(graph.edges))
            self.notes += [_DRAWN] * (self.format == "dot" and "dir" in self.data.columns)
        if not graph.vertices:
            raise InputError(f"{source}: the graph is empty; it has no vertices.")
        check_size(source, vertices=len(graph.vertices))
        notes = (*self.notes, *ignored.values(), *graph.notes)
        return replace(graph, notes=notes, aliases=self.aliases, format=self.format)

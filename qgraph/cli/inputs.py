"""Loading what a problem's options name: graphs, patterns, programs and values."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import qgraph
from qgraph import progress
from qgraph.algorithms.declaration import PATTERNS, Input
from qgraph.cli import options
from qgraph.errors import InputError
from qgraph.words import Aside

Reading = dict[str, Any]
_EXPRESSION = r"(?s)(?!-\Z)[^./\\]*|.*[&|^(].*"  # a formula has no dot and no slash
_BITS = r"(?s)(?!-\Z)[^.:/\\]*|.*=.*"


def _told(graph: Any) -> Any:
    """Pass on what the reader has to say, so that the result need not repeat it."""
    from qgraph.theory.graphs.graph import Graph

    for note in getattr(graph, "notes", ()):
        if not isinstance(note, Aside):
            progress.tell(note)
    return replace(graph, notes=()) if isinstance(graph, Graph) else graph


def _graph(source: str | None, reading: Reading) -> Any:
    return _told(None if source is None else qgraph.read_graph(source, **reading))


def _main_graph(source: str | None, reading: Reading) -> Any:
    return _told(qgraph.read_graph(source, **reading))


def _program_input(text: str, reading: Reading) -> Any:
    from qgraph.readers.circuits import is_circuit_file, read_circuit

    if reading["vertices"] is None and is_circuit_file(text):
        return read_circuit(text)
    is_bits = re.fullmatch(_BITS, text) and (text or reading["vertices"] is None)
    return text if is_bits else _main_graph(text or None, reading)


def weighted_graph(source: str | None, reading: Reading, weighted: bool, **weights: Any) -> Any:
    """Read a graph, and its weights if they are asked for. Those change what there is to say."""
    from qgraph.oracles.graphs import weighted_oracle

    if weighted and weights["weight"] is None:
        weights["weight"] = "weight"
    graph = _told(weighted_oracle(qgraph.read_graph(source, **reading), **weights))
    if weights["weight"] is not None:
        graph.notes = tuple(note for note in graph.notes if isinstance(note, Aside))
    return graph


def each_pair(values: dict[str, Any], source: str | None, reading: Reading) -> list[dict[str, Any]]:
    """Return a problem's arguments for each of its ``pairs``, on the graph from this ``source``."""
    from qgraph.oracles.graphs import graph_oracle

    pairs, given = values.pop("pairs"), [values["s"] is not None, values["t"] is not None]
    if given != [pairs is None] * 2:
        raise InputError("Give either both -s and -t, or --pairs.")
    if pairs is None:
        return []
    if pairs == source:
        listed = getattr(values["graph"], "graph", values["graph"])
    else:
        table = {key: reading[key] for key in ("header", "charset")}
        listed = qgraph.read_graph(pairs, format="edgelist", undirected=True, **table)
        for note in (note for note in listed.notes if "weight" not in note):
            progress.tell(f"{pairs}: {note}")
    if not (edges := getattr(listed, "named_edges", None)):
        raise InputError("--pairs needs a file that lists pairs of vertices, as edges are listed.")
    shared = {} if values["parent"] else {"graph": graph_oracle(values["graph"])}
    return [values | shared | {"s": s, "t": t} for s, t in edges]


def _or_circuit(load: Callable[[str, Reading], Any], absent: str) -> Callable[..., Any]:
    """Let a source also be an oracle circuit or be left out; no reading option applies then."""

    def loaded(source: str | None, reading: Reading) -> Any:
        from qgraph.readers.circuits import is_circuit_file, read_circuit
        from qgraph.readers.unused import unused

        if source is not None and not is_circuit_file(source):
            return load(source, reading)
        defaults = options.reading()
        given = {key: value for key, value in reading.items() if value != defaults.get(key)}
        for note in unused(source or absent, **given):
            progress.tell(note)
        return source and read_circuit(source)

    return loaded


def _values(source: str, reading: Reading) -> Any:
    return qgraph.read_values(source, **reading)


def _pattern(text: str | None, reading: Reading) -> Any:
    from qgraph.theory.graphs.patterns import is_name

    if text is None or is_name(text):
        return text
    if re.fullmatch(r"\w+", text) and not os.path.exists(text):
        raise InputError(f"{text!r} is neither a file nor a pattern's name. Use {PATTERNS}")
    return _graph(text, {})


def _program(path: str, reading: Reading) -> Any:
    from qgraph.readers.inputs.programs import read_span_program

    return read_span_program(path)


def _formula(text: str, reading: Reading) -> Any:
    from qgraph.readers.inputs.cnf import read_cnf

    return text if re.fullmatch(_EXPRESSION, text) and not _is_odd_file(text) else read_cnf(text)


def _is_odd_file(text: str) -> bool:
    """Say whether a name such as ``a(1).cnf`` is a file's, although it holds an operator."""
    return "." in text and os.path.isfile(text)


def _number_or_word(text: str | None, reading: Reading) -> Any:
    try:
        return text and float(text)
    except ValueError:
        return text


@dataclass(frozen=True)
class Loader:
    """How to load one kind of input, with the options that ``reading`` gathers.

    Text names a file unless it matches ``inline``.
    """

    load: Callable[[Any, Reading], Any]
    inline: str
    reading: Callable[..., Reading] | None = None


_GRAPHS = r"-|(example|implicit):.*"
LOADERS: dict[Input, Loader] = {
    "main graph": Loader(_main_graph, _GRAPHS, options.reading),
    "program input": Loader(_program_input, f"{_BITS}|{_GRAPHS}", options.reading),
    "graph": Loader(_graph, _GRAPHS, options.reading),
    "trees": Loader(_or_circuit(_graph, "drawn trees"), _GRAPHS, options.reading),
    "values": Loader(
        _or_circuit(_values, "a report with no values"),
        r"[-+\d\s.,;\[\]()]*",
        options.reading_values,
    ),
    "pairs": Loader(lambda source, _: source, _GRAPHS),
    "pattern": Loader(_pattern, r"(triangle|claw)(\+.*)?|(path|star|cycle|example):.*"),
    "formula": Loader(_formula, _EXPRESSION),
    "program": Loader(_program, "-"),
    "number or word": Loader(_number_or_word, "(?s).*"),
}

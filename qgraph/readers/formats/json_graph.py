"""Graphs in JSON: which of node-link data, Cytoscape's elements and a plain list a file holds."""

from __future__ import annotations

import re
from typing import Any

from qgraph.readers.files import Text, shown
from qgraph.readers.formats.node_link import read_node_link, vertex_name
from qgraph.readers.parsed import AFTER_ENDS, Parsed
from qgraph.readers.structured import parse_json

_HEADERS = (("source", "target"), ("from", "to"))


def read_json_graph(text: Text, reading: str | None = None) -> Parsed:
    """Read a graph. For a list of lists, ``reading`` may be "matrix" or "edgelist"."""
    data = parse_json(text)
    if isinstance(data, list) and not any(isinstance(item, dict) for item in data):
        return _read_lists(text, data, reading)
    if (elements := _elements(text, data)) is not None:
        return read_node_link(text, elements, prefer_labels=True)
    return read_node_link(text, {"links": data} if isinstance(data, list) else data)


def _is_element(item: Any) -> bool:
    return (
        isinstance(item, dict)
        and isinstance(item.get("data"), dict)
        and not item.keys() & {"id", "name", "source", "from"}
    )


def _elements(text: Text, data: Any) -> dict[str, Any] | None:
    """Return Cytoscape's elements, in one list or in two, as node-link data."""
    wrapped = isinstance(data, dict) and "elements" in data and not data.keys() & {"links", "edges"}
    elements = data["elements"] if wrapped else data
    if isinstance(elements, list):
        items = [("", item) for item in elements]
    elif isinstance(elements, dict) and all(
        isinstance(elements.get(group, []), list) for group in ("nodes", "edges")
    ):
        items = [(group, item) for group in ("nodes", "edges") for item in elements.get(group, [])]
    else:
        return None
    if not wrapped and not (items and all(_is_element(item) for _, item in items)):
        return None
    if isinstance(elements, dict) and "links" in elements:
        return None
    found: dict[str, Any] = {"nodes": [], "edges": []}
    for index, (group, item) in enumerate(items, start=1):
        if not isinstance(item, dict) or not isinstance(fields := item.get("data"), dict):
            raise text.error(None, f'element {index} has no "data".')
        group = group or item.get("group", "edges" if {"source", "target"} <= set(fields) else "")
        if group == "edges":
            found["edges"].append(fields)
        elif not group and len(fields.keys() & {"source", "target"}) == 1:
            raise text.error(None, f'element {index} has only one of "source" and "target".')
        else:
            found["nodes"].append({"id": None, **fields})
    return {**found, "directed": data.get("directed") if isinstance(data, dict) else None}


def _read_lists(text: Text, rows: list[Any], reading: str | None) -> Parsed:
    """Read pairs, perhaps each with a weight; or what an array's ``tolist`` gives."""
    for index, row in enumerate(rows, start=1):
        if not isinstance(row, list) or (len(row) < 2 and reading != "matrix"):
            raise text.error(
                None, f"item {index} is {shown(str(row))}, expected a pair of vertices."
            )
    widths = set(map(len, rows))
    numeric = all(isinstance(cell, int | float) for row in rows for cell in row)
    if reading == "matrix" and not (numeric and len(widths) == 1):
        raise text.error(None, "an adjacency matrix is a square list of lists of numbers.")
    if numeric and len(widths) == 1 and (reading == "matrix" or widths != {2}):
        return _read_numbers(text, rows, reading)
    parsed = Parsed()
    titled = bool(rows) and tuple(str(cell).casefold() for cell in rows[0][:2]) in _HEADERS
    titled = titled and not any(cell in rows[0][:2] for row in rows[1:] for cell in row[:2])
    parsed.ignore(titled, "item", "that names the columns")
    for index, row in enumerate(rows[titled:], start=1 + titled):
        # After the ends may come a weight or attributes, as NetworkX lists them.
        extra = row[2:]
        plain = all(isinstance(cell, dict) for cell in extra[-1:]) or (
            len(extra) == 1 and not numeric and isinstance(extra[0], int | float | None)
        )
        if not (plain or reading):
            raise text.error(
                None,
                f"item {index} has {len(row)} entries, expected a pair of vertices. If each item "
                "begins with the two ends of an edge, give --format edgelist.",
            )
        names = map(str, rows[0][2:] if titled else range(3, len(row) + 1))
        named = extra and isinstance(extra[-1], dict)
        values = extra[-1] if named else dict(zip(names, extra, strict=False))
        parsed.add_edge(_end(text, index, row[0]), _end(text, index, row[1]), 0, values)
        parsed.ignore(sum(cell != {} for cell in extra), "cell", AFTER_ENDS)
    if numeric and len(rows) == 2 and not reading and rows[0][1] != rows[1][0]:
        parsed.notes.append(
            "Each of the two lists was read as an edge, not as sources and targets."
        )
    return parsed


def _end(text: Text, index: int, value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool | float) or (name := vertex_name(value)) is None:
        raise text.error(
            None, f"item {index} ends at {shown(str(value))}, expected a name or a whole number."
        )
    return name


def _read_numbers(text: Text, rows: list[list[float]], reading: str | None) -> Parsed:
    import numpy as np

    from qgraph.readers.formats.arrays import read_array

    array = np.array(rows)
    if array.dtype.kind == "O" or (array.dtype.kind == "f" and (abs(array) > 2**53).any()):
        raise text.error(None, "a number is too large. Put quotation marks round such a name.")
    if array.shape == (2, 3) and not reading:
        if array.dtype.kind != "f":
            raise text.error(
                None,
                "these could be two edges with weights (give --format edgelist), or the sources "
                "and the targets of three edges (save them as pairs).",
            )
        reading = "edgelist"
    return read_array(text.name, array, reading)


def is_list_of_lists(text: Text) -> bool:
    """Say whether a file that is said to be a matrix or an edge list is one in JSON."""
    return bool(re.match(r"\s*\[\s*\[[^]]*,", text.content)) and text.content.rstrip()[-1] == "]"

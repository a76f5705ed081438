"""Node-link JSON, as NetworkX, rustworkx and D3 write it."""

from __future__ import annotations

from typing import Any

from qgraph.readers.files import Text, shown
from qgraph.readers.parsed import AFTER_ENDS, Parsed, weight


def vertex_name(value: Any) -> str | None:
    """JSON has no tuples, so a list gets the name that its tuple has in Python."""

    def restored(item: Any) -> Any:
        return tuple(map(restored, item)) if isinstance(item, list) else item

    return (
        None if value is None or isinstance(value, dict) else str(restored(value)).strip() or None
    )


def _attributes(item: dict[str, Any]) -> dict[str, Any]:
    """graphology and rustworkx keep them one level down."""
    nested = [key for key in ("attributes", "data") if isinstance(item.get(key), dict)]
    outer = {key: value for key, value in item.items() if key not in nested}
    return outer | (item[nested[0]] if nested else {})


def read_node_link(text: Text, data: Any, *, prefer_labels: bool = False) -> Parsed:
    """Read ``nodes``, and ``links`` or ``edges``. Links name ids, or else positions.

    With ``prefer_labels``, labels name the vertices where the ids are mere numbers.
    """
    keys = [key for key in ("links", "edges") if isinstance(data, dict) and key in data]
    if (
        len(keys) != 1
        or not isinstance(data[keys[0]], list)
        or not isinstance(data.get("nodes", []), list)
    ):
        raise text.error(
            1,
            'expected an object with a list of "nodes", and one of "links" or "edges"; '
            'or Cytoscape\'s "elements"; or a list of pairs.',
        )
    parsed, ids, labels = Parsed(), dict[str, None](), {}
    kind = options.get("type") if isinstance(options := data.get("options"), dict) else None
    undirected = kind == "undirected" or data.get("directed") in (False, "false")
    nodes = [node if isinstance(node, dict) else {"id": node} for node in data.get("nodes", [])]
    id_key = "id" if any("id" in node for node in nodes) else "key"  # which graphology writes
    by_position = not any(id_key in node for node in nodes)
    for index, node in enumerate(nodes):
        label = vertex_name((own := _attributes(node)).get("name", own.get("label")))
        name = str(index) if by_position else vertex_name(node.get(id_key))
        if name is None or name in ids:
            fault = "has no id" if name is None else f"repeats the id {shown(name)}"
            raise text.error(None, f"node {index + 1} {fault}.")
        ids[name], labels[name] = None, label or ""
    by_label = {label: name for name, label in labels.items()} if by_position else {}
    for index, link in enumerate(data[keys[0]], start=1):
        pair = isinstance(link, list) and len(link) > 1
        fields = (
            {"source": link[0], "target": link[1]}
            if pair
            else link
            if isinstance(link, dict)
            else {}
        )
        ends = []
        for key, other in (("source", "from"), ("target", "to")):
            end = fields.get(key, fields.get(other))
            end = by_label.get(end, end) if isinstance(end, str) else end
            name = vertex_name(end.get("id") if isinstance(end, dict) else end)
            if name is None or (ids and name not in ids):
                fault = (
                    f"has no {key}"
                    if name is None
                    else f"ends at {shown(name)}, which is not a node"
                )
                raise text.error(None, f"link {index} {fault}.")
            ends.append(name)
        if pair and len(link) > 2:
            values = link[-1] if isinstance(link[-1], dict) else weight(link[2])
        else:
            values = _attributes(fields)
        parsed.add_edge(ends[0], ends[1], 0, values)
        parsed.weighted |= not {"weight", "value"}.isdisjoint(_attributes(fields))
        parsed.ignore(len(link) - 2 if pair else 0, "cell", AFTER_ENDS)
        if fields.get("directed") is True and parsed.directed is None:
            parsed.directed = 0
        own = fields.get("directed", not (undirected or fields.get("undirected") is True))
        parsed.leads_both_ways(own is False)
    if kind == "directed" or data.get("directed") not in (None, False, "false"):
        parsed.directed = text.line_at(text.content.find('"directed"'))
    parsed.vertices = list(ids)
    if ids:
        indexed = prefer_labels or any("data" in node for node in nodes)
        numbered = indexed and all(map(str.isdecimal, ids))
        parsed.name_by(labels, prefer_labels=by_position or numbered)
    return parsed

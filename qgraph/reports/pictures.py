"""The report's pictures: the graph, where the gates go, the fidelity, the blocks, and the chip."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from qgraph.ir.circuit import BlockCircuit
from qgraph.plots.canvas import literal
from qgraph.protocol.pictures import MarkedGraph
from qgraph.reports import svg
from qgraph.reports.assessment import TargetReport
from qgraph.rivals.comparison import number
from qgraph.transpile.compiled import Region
from qgraph.transpile.devices.chip import Chip

_LEFT, _BAR, _ROW = 130, 520, 30
_MOST_BLOCKS = _MOST_NAMED = 40


def input_graph(picture: MarkedGraph) -> str:
    """Draw the graph, with its terminals filled."""
    from qgraph.plots.graphs import drawn_graph, layout

    graph, _ = drawn_graph(picture)
    places = layout(graph)
    points = np.array(list(places.values()))
    spans = np.maximum(np.ptp(points, axis=0), 1e-9)
    scale = min(*((_BAR, 300) / spans), 120)
    moved = ((points - points.min(axis=0)) * scale + 22).tolist()
    spots = {name: (x, y) for name, (x, y) in zip(places, moved, strict=True)}
    parts = [svg.line(*spots[u], *spots[v], "#bbb") for u, v in graph.edges]
    for name, (x, y) in spots.items():
        marked = name in picture.vertices
        fill = "#0072b2" if marked else "#fff"
        parts.append(
            svg.element("circle", cx=x, cy=y, r=4 + 2 * marked, fill=fill, stroke="#0072b2")
        )
        if marked or len(spots) <= _MOST_NAMED:
            parts.append(svg.text(x + 7, y - 9, literal(name), font_size=11))
    width, height = spans * scale
    return svg.picture(width + 180, height + 44, "The input graph", parts)


def gate_shares(targets: Sequence[TargetReport]) -> str:
    """Draw each backend's two-qubit gates by role, as shares of its total."""
    parts = []
    for index, (role, colour) in enumerate(svg.COLOURS.items()):
        x = _LEFT + 110 * index
        parts += [svg.box(x, 4, 12, 12, colour), svg.text(x + 17, 10, role)]
    for row, target in enumerate(targets, start=1):
        left, y = float(_LEFT), row * _ROW
        parts.append(svg.text(_LEFT - 8, y + 10, target.backend, "end"))
        for role, gates in target.gates.items():
            width = _BAR * gates / max(target.two_qubit_gates, 1)
            parts.append(svg.box(left, y, width, 20, svg.COLOURS[role], f"{role}: {gates:,}"))
            if width > 9 * len(number(gates)):
                parts.append(
                    svg.text(left + width / 2, y + 10, number(gates), "middle", fill="#fff")
                )
            left += width
        parts.append(svg.text(_LEFT + _BAR + 8, y + 10, f"{number(target.two_qubit_gates)} in all"))
    return svg.picture(_LEFT + _BAR + 140, (len(targets) + 1) * _ROW, "Gates by role", parts)


def fidelities(targets: Sequence[TargetReport]) -> str:
    """Draw the chance that a shot has no fault."""
    parts = []
    for row, target in enumerate(targets):
        y, colour = row * _ROW + 4, "#009e73" if target.feasible else "#d55e00"
        verdict = f"{target.estimated_fidelity:.2g}, {'' if target.feasible else 'not '}feasible"
        parts += [
            svg.text(_LEFT - 8, y + 10, target.backend, "end"),
            svg.box(_LEFT, y, _BAR, 20, "#eee"),
            svg.box(_LEFT, y, _BAR * (target.estimated_fidelity or 0), 20, colour),
            svg.text(_LEFT + _BAR + 8, y + 10, verdict),
        ]
    return svg.picture(_LEFT + _BAR + 140, len(targets) * _ROW, "Estimated fidelity", parts)


def blocks(block_circuit: BlockCircuit) -> str:
    """Draw one wire for each register, and each repeated step once."""
    row_of = [row for row, register in enumerate(block_circuit.registers) for _ in register]
    heights = [48 + 40 * row for row in range(len(block_circuit.registers))]
    bottom, x, drawn, parts = heights[-1] + 22, 125.0, 0, []
    for loop in (loop for loop in block_circuit.loops if loop.count):
        if (drawn := drawn + len(loop.blocks)) > _MOST_BLOCKS:
            parts.append(svg.text(x, 14, "and so on"))
            x += 70
            break
        start, x = x, x + 8 * (loop.count > 1)
        for block in loop.blocks:
            label = block.label
            rows = sorted({row_of[qubit] for qubit in block.qubits})
            top, end, width = heights[rows[0]] - 15, heights[rows[-1]] + 15, 18 + 7.5 * len(label)
            parts.append(svg.box(x, top, width, end - top, svg.COLOURS[block.role], block.role))
            for row in set(range(rows[0], rows[-1])) - set(rows):
                parts.append(svg.line(x, heights[row], x + width, heights[row], "#fff"))
            level = (top + end) / 2 if len(rows) > rows[-1] - rows[0] else top + 15
            parts.append(svg.text(x + width / 2, level, label, "middle", fill="#fff"))
            x += width + 10
        if loop.count > 1:
            frame = {"x": start, "y": 26, "width": x - start - 2, "height": bottom - 26}
            parts.append(
                svg.element("rect", fill="none", stroke="#555", stroke_dasharray="4 3", **frame)
            )
            parts.append(svg.text((start + x) / 2, 14, f"{number(loop.count)} times", "middle"))
            x += 8
    wires = []
    for register, y in zip(block_circuit.registers, heights, strict=True):
        wires += [
            svg.text(105, y, f"{register.name} ({register.size})", "end"),
            svg.line(112, y, x, y, "#333"),
            svg.box(x, y - 13, 70, 26, "#e5e5e5"),
            svg.text(x + 35, y, "measure", "middle"),
        ]
    return svg.picture(x + 80, bottom + 8, "The circuit in blocks", [*wires, *parts])


def chip_map(region: Region, qubits: Sequence[int]) -> str:
    """Draw the device, with the ``qubits`` in use filled and dead couplings dashed."""
    import networkx as nx

    used, working = set(qubits), Chip(region.device).graph
    graph = nx.Graph(list(region.device.build_coupling_map().get_edges()))  # type: ignore[union-attr]
    spots = {q: (20 + 32 * x, 20 + 32 * y) for q, (x, y) in _coordinates(graph).items()}
    parts = []
    for a, b in graph.edges:
        colour, width = ("#0072b2", 4) if {a, b} <= used else ("#bbb", 2)
        if working.has_edge(a, b):
            parts.append(svg.line(*spots[a], *spots[b], colour, width))
        else:
            parts.append(svg.line(*spots[a], *spots[b], "#d55e00", 2, stroke_dasharray="2 2"))
    for qubit, (x, y) in spots.items():
        fill, ink = ("#0072b2", "#fff") if qubit in used else ("#eee", "#666")
        parts.append(svg.element("circle", cx=x, cy=y, r=11, fill=fill))
        parts.append(svg.text(x, y, str(qubit), "middle", fill=ink, font_size=9))
    right, bottom = (max(spot[axis] for spot in spots.values()) + 20 for axis in (0, 1))
    return svg.picture(right, bottom, "The qubits used on the chip", parts)


def _coordinates(graph: Any) -> dict[int, tuple[float, float]]:
    """Lay out a chip whose qubits are numbered row by row, as IBM's are, or else by springs."""
    import networkx as nx

    rows = nx.Graph([(a, b) for a, b in graph.edges if abs(a - b) == 1])
    rows.add_nodes_from(graph)
    spots: dict[int, tuple[float, float]] = {}
    for row in sorted(map(sorted, nx.connected_components(rows))):
        anchors = [(q, above) for q in row for above in graph[q] if above in spots]
        qubit, (x, y) = (anchors[0][0], spots[anchors[0][1]]) if anchors else (row[0], (0, -1))
        spots.update({q: (x + q - qubit, y + 1) for q in row})
    lengths = (
        sum(abs(p - q) for p, q in zip(spots[a], spots[b], strict=True)) for a, b in graph.edges
    )
    if len(set(spots.values())) < len(spots) or any(length > 1 for length in lengths):
        springs = nx.kamada_kawai_layout(graph, scale=1.2 * len(graph) ** 0.5)
        spots = {qubit: (float(x), float(y)) for qubit, (x, y) in springs.items()}
    left, top = (min(spot[axis] for spot in spots.values()) for axis in (0, 1))
    return {qubit: (x - left, y - top) for qubit, (x, y) in spots.items()}

"""A sweep's results as a tidy CSV, with exponents fitted to how its figures grow."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from qgraph import progress
from qgraph.algorithms.protocol import Json
from qgraph.errors import RefusedError
from qgraph.plots.scaling import Series, scaling_figure
from qgraph.reports.report import to_csv
from qgraph.runs.storage import save_figure, write_text
from qgraph.sweeps.cells import Cell

_FIGURES = ("queries_per_shot", "queries_total", "two_qubit_gates", "depth", "qubits")


def write_tables(
    cells: Sequence[Cell], rows: Mapping[str, Json], folder: Path, axis: str | None
) -> Json:
    """Write the files, and return their names and the fits."""
    records = []
    for cell in cells:
        own = {"cell": cell.key, "case": cell.case, "problem": cell.problem, **cell.place}
        # Where the grid and a result share a name, the grid's value stands.
        records.append({**own, **rows[cell.key], **own})
    written, fits = [folder / "results.csv"], list[Json]()
    write_text(written[0], to_csv(records))
    plotted = {y: found for y in _FIGURES if (found := list(_series(cells, rows, axis, y)))}
    for y, series in plotted.items():
        fits += [
            {"series": s.name, "x": s.axis, "y": y, "exponent": round(s.fit[0], 4)} for s in series
        ]
    if fits:
        written.append(folder / "fits.csv")
        write_text(written[-1], to_csv(fits))
    try:
        for y, series in plotted.items():
            save_figure(scaling_figure(y, series), folder / f"{y}.png")
            written.append(folder / f"{y}.png")
    except RefusedError as missing:
        progress.tell(f"No plots were drawn. {missing}")
    return {"files": list(map(str, written)), "fits": fits}


def _is_positive(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and value > 0


def _series(
    cells: Sequence[Cell], rows: Mapping[str, Json], axis: str | None, y: str
) -> Iterator[Series]:
    """Group the cells that differ only in x and the seed. By default, x is the first number."""
    groups: dict[tuple[str, str], list[tuple[float, float]]] = {}
    for cell in cells:
        place = {key: value for key, value in cell.place.items() if key != "seed"}
        x = axis if axis in place else next((k for k, v in place.items() if _is_positive(v)), None)
        if x and _is_positive(place[x]) and _is_positive(rows[cell.key].get(y)):
            name = ", ".join([cell.case, *(f"{k} {v}" for k, v in place.items() if k != x)])
            groups.setdefault((name, x), []).append((place[x], rows[cell.key][y]))
    for (name, x), points in groups.items():
        if len({x for x, _ in points}) > 1:
            yield Series(name, x, points)

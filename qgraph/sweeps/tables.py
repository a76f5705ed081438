"""A sweep's results as a tidy CSV, with exponents fitted to how its figures grow."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from qgraph import progress
from qgraph.errors import RefusedError
from qgraph.plots.scaling import Series, contest_figure, rates_figure, scaling_figure
from qgraph.protocol.rounds import Json
from qgraph.runs.results.records import to_csv
from qgraph.runs.store.outputs import save, save_figure
from qgraph.sweeps import crossings, rates
from qgraph.sweeps.cells import Cell

_FIGURES = (
    "queries_per_shot",
    "queries_total",
    "whole_run_queries",
    "two_qubit_gates",
    "depth",
    "qubits",
)


def write_tables(
    cells: Sequence[Cell], rows: Mapping[str, Json], folder: Path, axis: str | None
) -> Json:
    """Write the files, and return their names, the fits, the crossings and the rates."""
    records = []
    for cell in cells:
        own = {"cell": cell.key, "case": cell.case, "problem": cell.problem, **cell.place}
        # Where the grid and a result share a name, the grid's value stands.
        records.append({**own, **rows[cell.key], **own})
    written, fits = [folder / "results.csv"], list[Json]()
    save(written[0], to_csv(records))
    plotted = {y: found for y in _FIGURES if (found := list(_series(cells, rows, axis, y)))}
    for y, series in plotted.items():
        fits += [
            {"series": s.name, "x": s.axis, "y": y, "exponent": round(fit[0], 4)}
            for s in series
            if (fit := s.fit)
        ]
    figures = {y: partial(scaling_figure, y, series) for y, series in plotted.items()}
    tables = {"fits": fits, "crossings": [], "rates": list(rates.records(cells, rows, axis))}
    if tables["rates"]:
        figures["rates"] = partial(rates_figure, tables["rates"])
    for unit, file, title, lines in crossings.MEASURES:
        rivals = {key: lines(row) for key, row in rows.items()}
        labels = dict.fromkeys(label for row in rivals.values() for label in row)
        by_line = {label: list(_series(cells, rivals, axis, label)) for label in labels}
        if contests := list(crossings.contests(by_line)):
            tables["crossings"] += crossings.records(contests, unit)
            figures[file] = partial(contest_figure, title, unit, contests)
    for name, table in tables.items():
        if table:
            written.append(folder / f"{name}.csv")
            save(written[-1], to_csv(table))
    try:
        for name, figure in figures.items():
            save_figure(figure(), folder / f"{name}.png")
            written.append(folder / f"{name}.png")
    except RefusedError as missing:
        progress.tell(f"No plots were drawn. {missing}")
    pictures = [*_FIGURES, "rates", *(measure.file for measure in crossings.MEASURES)]
    for name in [*(f"{each}.csv" for each in tables), *(f"{each}.png" for each in pictures)]:
        if folder / name not in written:  # an earlier grid's
            (folder / name).unlink(missing_ok=True)
    return {"files": list(map(str, written)), **tables}


def _is_positive(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and value > 0


def _series(
    cells: Sequence[Cell], rows: Mapping[str, Json], axis: str | None, y: str
) -> Iterator[Series]:
    """Yield each series that has two sizes or more, with the points that have logarithms."""
    groups: dict[tuple[str, str], list[tuple[float, float]]] = {}
    for cell in cells:
        name, x = cell.series(axis, _is_positive)
        if x and _is_positive(cell.place[x]) and _is_positive(rows[cell.key].get(y)):
            groups.setdefault((name, x), []).append((cell.place[x], rows[cell.key][y]))
    for (name, x), points in groups.items():
        if len({x for x, _ in points}) > 1:
            yield Series(name, x, points)

"""A benchmark's result: its points as text, as a table and as a figure."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Any

from qgraph.errors import InputError, RefusedError
from qgraph.protocol.rounds import Json
from qgraph.readers.files import PathLike, path_text
from qgraph.runs.results.records import to_csv
from qgraph.runs.results.result import Result, with_ends
from qgraph.runs.store.outputs import save, save_figure
from qgraph.words import Aside

_KEPT = ("Backend", "QPU time", "Note", "Run folder")


class BenchmarkResult(Result):
    def to_csv(self) -> str:
        """Return a row for each point."""
        run = {key: getattr(self, key) for key in ("backend", "execution", "seed")}
        return to_csv(with_ends(point) | run for point in self.details["points"])

    def plot(self, path: PathLike | None = None, *, ax: Any = None, pos: Any = None) -> Any:
        """Return the figure. A path saves it, and its data beside it with the ending .csv."""
        from qgraph.plots.benchmark import benchmark_figure

        if ax is not None or pos is not None:
            raise InputError("A benchmark draws a figure of its own. to_csv() has its data.")
        caption = (
            "Inputs are drawn from a distribution that is hard for classical algorithms.\n"
            f"Error bars are {self._level} intervals over inputs and shots. Seed {self.seed}."
        )
        measured = f"{self.backend} ({self.execution})"
        figure = benchmark_figure(self.details["points"], measured, caption)
        if path is not None:
            save_figure(figure, file := Path(path_text(path)))
            save(file.with_suffix(".csv"), self.to_csv())
        return figure

    def _keep(self, folder: Path) -> None:
        save(folder / "benchmark.csv", self.to_csv())
        with suppress(RefusedError):  # without the extra `plot`
            figure = self.plot()
            for ending in ("pdf", "png"):
                save_figure(figure, folder / f"benchmark.{ending}")

    @property
    def _level(self) -> str:
        return f"{100 * (1 - (self.error_bound or 0)):.10g}%"

    def facts(self) -> list[tuple[str, str]]:
        points = [(_name(point), _figures(point)) for point in self.details["points"]]
        return points + [(name, text) for name, text in super().facts() if name in _KEPT]

    def _brief(self) -> list[tuple[str, str]]:
        return [fact for fact in self.facts() if not isinstance(fact[1], Aside)]


def _name(point: Json) -> str:
    if point["problem"] == "formula":
        return f"Formula of {point['size']}"
    return f"{point['size']} vertices" + f", paths of {point['max_length']}" * bool(
        point["max_length"]
    )


def _figures(point: Json) -> str:
    half = max(abs(end - point["success"]) for end in point["interval"])
    sign = ">" if point["beats_classical"] else "vs"
    return (
        f"{point['success']:.3f} +- {half:.3f} {sign} classical {point['classical']:.3f}; "
        f"noiseless {point['noiseless']:.3f}"
    )

"""How a figure grows, on logarithmic axes, with a power law fitted to it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from qgraph.plots.canvas import literal, new_figure

_MOST_NAMED = 16


@dataclass(frozen=True)
class Series:
    name: str
    axis: str
    points: Sequence[tuple[float, float]]

    @property
    def fit(self) -> list[float]:
        """The exponent and the log of the factor, by least squares on the logarithms."""
        x, y = np.log(np.array(self.points, dtype=float)).T
        return list(np.polyfit(x, y, 1).tolist())


def scaling_figure(figure_name: str, series: Sequence[Series]) -> Any:
    figure = new_figure(figure_name.replace("_", " ").capitalize())
    (axes,) = figure.axes
    for each in series:
        (x, y), (exponent, factor) = np.array(each.points, dtype=float).T, each.fit
        (dots,) = axes.loglog(x, y, "o", label=f"{literal(each.name, 60)}: exponent {exponent:.2f}")
        ends = np.array([x.min(), x.max()])
        axes.plot(ends, np.exp(factor) * ends**exponent, color=dots.get_color(), linewidth=1)
    axes.set_xlabel(literal(", ".join(dict.fromkeys(s.axis for s in series)), 60), parse_math=False)
    if len(series) <= _MOST_NAMED:
        for text in axes.legend(frameon=False, fontsize=8).get_texts():
            text.set_parse_math(False)
    return figure

"""A list of values, with the subset that was found."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgraph.plots.canvas import GREY, ORANGE, new_figure


def values_figure(values: Sequence[int], title: str, found: Sequence[int]) -> Any:
    figure = new_figure(title, (7, 3))
    (axes,) = figure.axes
    heights = list(map(float, values))
    colours = [ORANGE if index in found else GREY for index in range(len(values))]
    axes.vlines(range(len(values)), 0, heights, colors=colours)
    axes.scatter(range(len(values)), heights, c=colours, zorder=2)
    axes.set(xlabel="index", ylabel="value")
    axes.locator_params(integer=True)
    return figure

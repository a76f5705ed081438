"""A list of values, with the subset that was found."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgraph.plots.canvas import GREY, ORANGE


def draw_values(axes: Any, values: Sequence[int], found: Sequence[int]) -> None:
    heights = list(map(float, values))
    colours = [ORANGE if index in found else GREY for index in range(len(values))]
    axes.vlines(range(len(values)), 0, heights, colors=colours)
    axes.scatter(range(len(values)), heights, c=colours, zorder=2)
    axes.set(xlabel="index", ylabel="value")
    axes.locator_params(integer=True)

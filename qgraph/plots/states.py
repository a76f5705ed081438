"""A walk's states, step by step."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from qgraph.plots.canvas import BLUE, GREY, ORANGE, literal, new_figure


def states_figure(
    title: str,
    what: str,
    names: Sequence[str],
    rows: Any,
    moves: Sequence[str],
    overlaps: Sequence[complex],
) -> Any:
    """Draw a row for each place and a column for each state, above the overlap with the start."""
    tall = max(1.2, 0.17 * len(names))
    figure = new_figure(title, (7.5, tall + 2.3), 0)
    from matplotlib.colors import Normalize, PowerNorm

    top, bottom = figure.subplots(2, 1, sharex=True, height_ratios=(tall, 1.1))
    peak, signed = np.abs(rows).max(), what == "amplitude"
    # The root shows small probabilities beside a large one, as amplitudes would.
    norm = Normalize(-peak, peak) if signed else PowerNorm(0.5, 0, peak)
    scale = {"cmap": "RdBu" if signed else "Blues", "norm": norm}
    image = top.imshow(rows.T, aspect="auto", interpolation="nearest", **scale)
    figure.colorbar(image, ax=top, label=what)
    top.set_yticks(range(len(names)), list(map(literal, names)), fontsize=8, parse_math=False)
    values = np.real_if_close(overlaps, 1e6)
    sizes = np.iscomplexobj(values)
    values = np.abs(values) if sizes else values
    bottom.axhline(0, color=GREY, linewidth=0.8)
    bottom.plot(values, "o-", color=BLUE, markersize=4 if len(moves) < 60 else 0)
    if flips := [step for step, move in enumerate(moves) if move == "P"]:
        bottom.plot(flips, values[flips], "s", color=ORANGE, label="after a phase flip, P")
        bottom.legend(frameon=False, fontsize=8)
    bottom.set(xlabel="step", ylabel="size of the " * sizes + "overlap\nwith the start")
    bottom.yaxis.label.set_fontsize(8)
    bottom.set_ylim(-0.05 if sizes else -1.1, 1.1)
    bottom.spines[["top", "right"]].set_visible(False)
    bottom.xaxis.get_major_locator().set_params(integer=True)
    return figure

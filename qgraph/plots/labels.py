"""Labels that cover neither one another nor what must stay in sight."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np

_WAYS = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)])
_NEAR, _FAR = 6, (15, 25, 40, 60, 90)  # points from a vertex to its name
_PADDING = np.array([3, 0.5])  # points, so that two numbers do not read as one
_ON_TEXT = 1000  # what covering another text counts for, in points
_SHRUNK = 0.92  # the share of the axes that the figure's layout may leave
_POINTER = {"arrowstyle": "-", "color": "#30343a", "linewidth": 0.6, "shrinkA": 0, "shrinkB": 3}


class Labels:
    """Writes on axes of equal scales, whose limits are set. What comes first has the best place.

    Places are in the axes' coordinates, and sizes in points.
    """

    def __init__(self, axes: Any) -> None:
        self._axes, self._boxes, self._discs = axes, np.zeros((0, 4)), np.zeros((0, 3))
        spans = np.ptp([axes.get_xlim(), axes.get_ylim()], axis=1)
        self._scale = _SHRUNK * min(room(axes) / spans)

    def keep_clear(self, places: Any, radius: float) -> None:
        centres = np.reshape(places, (-1, 2)) * self._scale
        self._discs = np.vstack([self._discs, np.insert(centres, 2, radius, axis=1)])

    def keep_line_clear(self, start: Any, end: Any, radius: float) -> None:
        self.keep_clear(np.linspace(start, end, 60), radius)

    def _covered(self, centre: Any, size: Any) -> float:
        """Return by how many points a box reaches into what is kept clear, or into other texts."""
        low, high = centre - size / 2, centre + size / 2
        boxes, centres, radii = self._boxes, self._discs[:, :2], self._discs[:, 2]
        texts = ((boxes[:, :2] < high) & (low < boxes[:, 2:])).all(axis=1).sum()
        depths = radii - np.linalg.norm(centres - centres.clip(low, high), axis=1)
        return float(depths.clip(0).sum() + _ON_TEXT * texts)

    def _claim(self, centre: Any, size: Any) -> None:
        half = size / 2 + _PADDING
        self._boxes = np.vstack([self._boxes, [*centre - half, *centre + half]])

    def on_line(self, start: Any, end: Any, text: str, **style: Any) -> None:
        """Write near the middle of a line, if there is room."""
        size = _size(text, style)
        for place in (start + share * (end - start) for share in (0.42, 0.55, 0.3, 0.65)):
            if not self._covered(place * self._scale, size):
                self._claim(place * self._scale, size)
                self._axes.text(*place, text, ha="center", va="center", parse_math=False, **style)
                return

    def beside(self, place: Any, text: str, *, needed: bool, **style: Any) -> bool:
        """Write next to a place if there is room, and say whether it was written.

        A ``needed`` text goes where it covers least, if need be further off and with a pointer.
        """
        size, origin, found = _size(text, style), place * self._scale, []
        for gap, way in itertools.product((_NEAR, *_FAR * needed), _WAYS):
            unit = way / np.linalg.norm(way)
            centre = origin + gap * unit + way * size / 2
            if (covered := self._covered(centre, size)) and not needed:
                continue
            pointer = origin + np.outer(range(_NEAR, gap, 2), unit)
            misleads = (np.linalg.norm(pointer[:, None] - self._discs[:, :2], axis=2) < 3).any()
            found.append((gap + 10 * covered + 30 * misleads, gap * unit, way, centre, pointer))
        if not found:
            return False
        _, offset, way, centre, pointer = min(found, key=lambda each: each[0])
        self._claim(centre, size)
        at = {"xytext": offset, "textcoords": "offset points"}
        if len(pointer):  # in the axes' coordinates, so that it moves with its neighbours
            at = {"xytext": place + offset / self._scale}
            self._axes.annotate("", place, arrowprops=_POINTER, zorder=5, **at)
            self.keep_clear(pointer / self._scale, 2)
        ha, va = ("center", "left", "right")[way[0]], ("center", "bottom", "top")[way[1]]
        self._axes.annotate(text, place, parse_math=False, ha=ha, va=va, **at, **style)
        return True


def room(axes: Any) -> Any:
    """Return the width and height of the axes, in points."""
    figure = axes.get_figure()
    return axes.get_position(original=True).size * figure.bbox.size * 72 / figure.dpi


def _size(text: str, style: dict[str, Any]) -> Any:
    """Guess a text's width and height in points."""
    width = sum(0.64 if ord(each) < 0x2E80 else 1 for each in text)
    return style["fontsize"] * np.array([width * (1.15 if "fontweight" in style else 1), 1.15])

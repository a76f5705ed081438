"""Just enough SVG for the report's pictures, so that a page needs no plotting library."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape

COLOURS = {
    "oracle": "#d55e00",
    "mask": "#e69f00",
    "reflection": "#0072b2",
    "readout": "#009e73",
    "routing": "#999",
}


def element(tag: str, content: str = "", /, **attributes: object) -> str:
    """Return an element. Attribute values are escaped; ``content`` is markup."""
    pairs = (
        f'{name.replace("_", "-")}="{escape(f"{v:.1f}" if isinstance(v, float) else str(v))}"'
        for name, v in attributes.items()
    )
    return f"<{tag} {' '.join(pairs)}>{content}</{tag}>"


def text(x: float, y: float, words: str, anchor: str = "start", **attributes: object) -> str:
    return element("text", escape(words), x=x, y=y, dy="0.35em", text_anchor=anchor, **attributes)


def line(
    x1: float, y1: float, x2: float, y2: float, colour: str, width: float = 1, **attributes: object
) -> str:
    return element(
        "line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=colour, stroke_width=width, **attributes
    )


def box(x: float, y: float, width: float, height: float, colour: str, hint: str = "") -> str:
    title = element("title", escape(hint)) if hint else ""
    return element("rect", title, x=x, y=y, width=width, height=height, fill=colour)


def picture(width: float, height: float, label: str, parts: Iterable[str]) -> str:
    return element(
        "svg",
        "".join(parts),
        viewBox=f"0 0 {width:.0f} {height:.0f}",
        width=round(width),
        role="img",
        aria_label=label,
        font_size=13,
        font_family="system-ui, sans-serif",
    )

"""Fonts for names in scripts that Matplotlib's own font lacks."""

from __future__ import annotations

from contextlib import suppress
from functools import cache
from typing import Any


@cache
def _characters(path: str) -> frozenset[int]:
    from matplotlib.ft2font import FT2Font

    with suppress(OSError, RuntimeError):
        if (font := FT2Font(path)).scalable:  # a bitmap font cannot be sized
            return frozenset(font.get_charmap())
    return frozenset()


@cache
def _families(wanted: frozenset[int]) -> list[str]:
    """Return installed families that have these characters, sans-serif and regular ones first."""
    from matplotlib import font_manager

    wanted -= _characters(font_manager.findfont(font_manager.FontProperties()))
    fonts = (font for font in font_manager.fontManager.ttflist if "Last Resort" not in font.name)
    found = []
    for font in sorted(fonts, key=lambda f: ("Sans" not in f.name, f.weight != 400, f.name)):
        if not wanted:
            break
        if (own := wanted & _characters(font.fname)) and font.style == "normal":
            found.append(font.name)
            wanted -= own
    return found


def add_fallbacks(figure: Any) -> None:
    """Give each text of a figure the families that its characters need."""
    from matplotlib.text import Text

    texts = [text for text in figure.findobj(Text) if not text.get_text().isascii()]
    if families := _families(frozenset(ord(c) for text in texts for c in text.get_text())):
        for text in texts:
            text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), *families])))

"""Plain words for counts, sizes, times, paths and a plan's keys, as messages print them."""

from __future__ import annotations

import difflib
import os
import re
import shlex
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

# The paper's t1 and t2 would read as coherence times.
_LABELS = {"t1": "steps between phase flips", "t2": "phase flips"}


class Aside(str):
    """A note that cannot change the answer, so that a short result leaves it out."""


class NoiseAssumption(Aside):
    """What an error bound assumes of the noise. A short result only says that there is one."""


def counted(number: int, noun: str) -> str:
    """Return such as "1 edge" or "1,200 edges"."""
    return f"{number:,} {noun}{'s' * (number != 1)}"


def shares(counts: Sequence[tuple[str, int]]) -> list[str]:
    """Return such as "a (75%)" for each name and its count."""
    total = sum(count for _, count in counts)
    return [f"{name} ({count / total:.0%})" for name, count in counts]


def suggestion(name: str, known: Iterable[str]) -> str:
    """Return a sentence that offers the known names nearest to ``name``, or nothing."""
    folded = {other.casefold(): other for other in known}
    near = difflib.get_close_matches(name.casefold(), folded, n=3)
    if not near:
        return ""
    return " Did you mean " + " or ".join(repr(folded[match]) for match in near) + "?"


def label(key: str) -> str:
    return _LABELS.get(key, key.replace("_", " "))


def size_text(size: float) -> str:
    for unit, scale in (("MB", 1e6), ("GB", 1e9), ("TB", 1e12)):
        if size < 999 * scale:
            return f"{size / scale:.3g} {unit}"
    return "more than 1,000 TB"


def duration_text(seconds: float) -> str:
    units = (
        ("years", 31_557_600),
        ("days", 86_400),
        ("h", 3600),
        ("min", 60),
        ("s", 1),
        ("ms", 1e-3),
    )
    unit, size = next(((u, s) for u, s in units if seconds >= 2 * s), ("µs", 1e-6))
    number = seconds / size
    return f"{number:,.0f} {unit}" if 100 <= number < 1e6 else f"{number:.3g} {unit}"


def argument(path: Path) -> str:
    """Return a path as one word of a command, for this system's shell."""
    text = os.path.join(".", path) if str(path).startswith("-") else str(path)
    if sys.platform == "win32":  # cmd.exe would keep single quotation marks
        return text if re.fullmatch(r"[\w.:/\\-]+", text) else f'"{text}"'
    return shlex.quote(text)


def qpu_text(times: Mapping[str, Any]) -> str:
    """Set a charge beside its estimate."""
    charge, estimate = times["charged_seconds"], f"{times['estimated_seconds']:.3g} s estimated"
    return estimate if charge is None else f"{charge:g} s charged, {estimate}"

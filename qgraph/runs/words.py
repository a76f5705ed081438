"""Plain words for the keys of a plan, as results and reports print them."""

from __future__ import annotations

# The paper's t1 and t2 would read as coherence times.
_LABELS = {"t1": "steps between phase flips", "t2": "phase flips"}


def label(key: str) -> str:
    return _LABELS.get(key, key.replace("_", " "))

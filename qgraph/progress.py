"""Progress of long work. The library only announces it; the command line draws the bars."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

Advance = Callable[[float], None]
Display = Callable[[str, float | None], AbstractContextManager[Advance]]

_display: ContextVar[Display | None] = ContextVar("display", default=None)


def tell(message: str) -> None:
    """Say something that a user should see at once, through the logger ``qgraph``."""
    logging.getLogger("qgraph").warning("%s", message)


@contextmanager
def task(label: str, total: float | None = None) -> Iterator[Advance]:
    """Announce a piece of work, and yield a function to call with each amount done."""
    display = _display.get()
    if display is None:
        yield lambda amount: None
    else:
        with display(label, total) as advance:
            yield advance


@contextmanager
def shown_by(display: Display | None) -> Iterator[None]:
    """Send the tasks announced inside the block to ``display``."""
    token = _display.set(display)
    try:
        yield
    finally:
        _display.reset(token)

"""The standard streams while a command runs: their encoding, and messages and progress."""

from __future__ import annotations

import codecs
import io
import logging
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from qgraph import progress
from qgraph.cli.terminal import plain, warn
from qgraph.words import duration_text

_QUIET_SECONDS = 8.0
_PLAIN_SIGNS = str.maketrans({"≈": "~", "µ": "u", "…": "..."})


class _Warnings(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        warn(record.getMessage())


@contextmanager
def _bar(label: str, total: float | None) -> Iterator[progress.Advance]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bars:
        console.show_cursor()  # a process that is killed could not bring it back
        task = bars.add_task(plain(label), total=total)
        yield lambda amount: bars.advance(task, amount)


@contextmanager
def _lines() -> Iterator[progress.Display]:
    """Show progress in a log: name the task at hand after a while, and then ever more rarely."""
    labels, over, began = list[str](), threading.Event(), time.monotonic()

    @contextmanager
    def display(label: str, total: float | None) -> Iterator[progress.Advance]:
        labels.append(label)
        try:
            yield lambda amount: None
        finally:
            labels.pop()

    def remind() -> None:
        due = _QUIET_SECONDS
        while not over.wait(0.25):
            if (spent := time.monotonic() - began) > due and (latest := labels[-1:]):
                warn(f"{latest[0]}... ({duration_text(spent)} so far)")
                due = 3 * spent

    threading.Thread(target=remind, daemon=True).start()
    try:
        yield display
    finally:
        over.set()


def _spelt(error: Any) -> tuple[str, int]:
    """Replace what the stream's encoding lacks: our own signs by plain ones, else by escapes."""
    missing = error.object[error.start : error.end].translate(_PLAIN_SIGNS)
    return missing.encode("ascii", "backslashreplace").decode(), error.end


@contextmanager
def attached() -> Iterator[None]:
    """Send the library's messages to standard error, with progress as bars or as lines."""
    logger, handler = logging.getLogger("qgraph"), _Warnings()
    logger.addHandler(handler)
    codecs.register_error("qgraph", _spelt)
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:  # it was closed
            setattr(sys, name, io.StringIO())
        elif hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="qgraph")
    try:
        displays = nullcontext(_bar) if sys.stderr.isatty() else _lines()
        with displays as display, progress.in_a_command(display):
            yield
    finally:
        logger.removeHandler(handler)
        sys.stdout.flush()  # here a full disk can still be reported

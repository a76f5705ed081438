"""What the command line prints. Users' text is never taken for markup or control codes."""

from __future__ import annotations

import json
import re
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from qgraph.errors import QGraphError

_NARROWEST = 30
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def plain(text: str) -> str:
    """Spell out line breaks and escape codes."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def wrapped(text: str, lead: str = "") -> str:
    """Break between words at the terminal's width, or else at 80 columns, indented by ``lead``."""
    return textwrap.fill(
        plain(text),
        max(shutil.get_terminal_size().columns, len(lead) + _NARROWEST),
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )


def warn(text: str) -> None:
    """In a log, each message stays one line. The work goes on if nobody listens."""
    with suppress(OSError):
        print(wrapped(text) if sys.stderr.isatty() else plain(text), file=sys.stderr)


def print_json(data: Any) -> None:
    print(json.dumps(data, allow_nan=False))


def print_table(
    head: Sequence[str], rows: Sequence[Sequence[str]], *, numbers: bool = False
) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, title in enumerate(head):
        table.add_column(
            Text(plain(title)), justify="right" if numbers and index else "left", overflow="fold"
        )
    for row in rows:
        table.add_row(*(Text(plain(cell)) for cell in row))
    Console(width=None if sys.stdout.isatty() else 200).print(table)


@contextmanager
def saved_first(*outputs: tuple[Path | None, Callable[[Path], object]]) -> Iterator[None]:
    """Write each output that has a path before the block prints, since a pipe may end early.

    If one fails, the others are still written and the block still runs, so that nothing is lost.
    """
    failures = []
    for path, write in outputs:
        try:
            if path is not None:
                write(path)
        except QGraphError as error:
            failures.append(error)
    yield
    if failures:
        raise failures[0]


def text_output(content: Callable[[], str]) -> Callable[[Path], None]:
    from qgraph.runs.store.outputs import save

    return lambda path: save(path, content())

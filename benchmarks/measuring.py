"""Timing a piece of work in a process of its own, and printing tables."""

from __future__ import annotations

import contextlib
import io
import json
import multiprocessing
import resource
import shlex
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

T = TypeVar("T")


def _measured(work: Callable[..., T], arguments: Sequence[Any]) -> tuple[T, float, float]:
    start = time.perf_counter()
    value = work(*arguments)
    return (
        value,
        time.perf_counter() - start,
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    )


def measured(work: Callable[..., T], *arguments: Any) -> tuple[T, float, float]:
    """Return the work's value, its seconds, and its process's peak memory in MiB (on Linux)."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measured, work, arguments).result()


def printed_json(line: str) -> Any:
    """Run a command in this process, and return its JSON. It must not be refused."""
    from qgraph.cli.main import main

    with (
        contextlib.redirect_stdout(io.StringIO()) as printed,
        contextlib.redirect_stderr(io.StringIO()) as complaints,
        contextlib.suppress(SystemExit),
    ):
        main([*shlex.split(line), "--json"])
    found = json.loads(printed.getvalue() or "{}")
    if not ("answer" in found or "targets" in found):
        raise RuntimeError(f"{line[:80]} failed: {complaints.getvalue() or found}")
    return found


def print_table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print Markdown, a row at a time."""

    def cell(value: object) -> str:
        if isinstance(value, float):
            return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
        return f"{value:,}" if type(value) is int else str(value)

    print(f"\n| {' | '.join(head)} |\n|{'---|' * len(head)}")
    for row in rows:
        print(f"| {' | '.join(map(cell, row))} |", flush=True)

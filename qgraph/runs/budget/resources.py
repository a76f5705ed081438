"""Refusing work that this computer cannot hold, or finish in time."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from qgraph import progress
from qgraph.errors import TooLargeError
from qgraph.runs.budget.watchdog import out_of_time
from qgraph.transpile.compiled import Compiled
from qgraph.transpile.costs import table_entries
from qgraph.words import duration_text, size_text

LONG_SECONDS, _SECONDS_TO_MEASURE, _MISJUDGED = 10, 5, 2
_BYTES_A_GATE, _MOST_WRITTEN = 250, 1e9
_BYTES_A_TABLE_ENTRY = 80


def available_memory(most_mb: int | None = None) -> float:
    """Return the bytes at hand, within a profile's limit and any on this process or container."""
    limits = [float(psutil.virtual_memory().available), (most_mb or math.inf) * 2**20]
    process = psutil.Process()
    if hasattr(process, "rlimit") and (most := process.rlimit(psutil.RLIMIT_AS)[0]) > 0:
        limits.append(most - process.memory_info().vms)
    with suppress(OSError, ValueError):
        limits.append(
            int(Path("/sys/fs/cgroup/memory.max").read_text()) - process.memory_info().rss
        )
    return min(limits)


def power_of_two(exponent: float) -> float:
    """Return 2 to a power, or infinity where a float cannot hold that."""
    return 2.0**exponent if exponent < 900 else math.inf


def check_memory(what: str, needed: float, most_mb: int | None = None) -> None:
    at_hand = available_memory(most_mb)
    if needed > at_hand:
        raise TooLargeError(
            f"{what} needs {size_text(needed)} of memory, and {size_text(at_hand)} is at hand. "
            "Try a smaller input; `qgraph report` gives the costs at any size."
        )


def check_time(seconds: float, limit: float) -> None:
    if seconds > limit:
        raise TooLargeError(
            f"Simulating this would take roughly {duration_text(seconds)}, and the limit is "
            f"{duration_text(limit)}. Try a smaller input or a tighter promise, or raise "
            "--time-limit."
        )


def check_elapsed(began: float, limit: float) -> None:
    """Stop a simulation that started at this ``time.monotonic()``."""
    if time.monotonic() - began > limit:
        raise out_of_time(limit)


@contextmanager
def paced(label: str, seconds: float, limit: float) -> Iterator[progress.Advance]:
    """Announce a simulation, and yield a function to call with each estimate of work done.

    A long one says how long it will take, and says so again if its pace proves that wrong. It stops
    at the time ``limit``.
    """
    began, done, said = time.monotonic(), 0.0, seconds
    next_look = began + _SECONDS_TO_MEASURE
    if seconds > LONG_SECONDS:
        progress.tell(f"{label} will take roughly {duration_text(seconds)}.")

    def advance(amount: float) -> None:
        nonlocal done, said, next_look
        done, now = done + amount, time.monotonic()
        shown(amount)
        if now - began > limit:
            check_elapsed(began, limit)
        if now > next_look and done:
            total, next_look = (now - began) * seconds / done, 2 * now - began
            left, unsaid = total - (now - began), said <= LONG_SECONDS
            if left > LONG_SECONDS and (unsaid or not 1 / _MISJUDGED < total / said < _MISJUDGED):
                progress.tell(f"{label} will take roughly {duration_text(left)} more.")
                said = total

    with progress.task(label, seconds) as shown:
        yield advance


def flat_bytes(circuits: Sequence[Compiled]) -> float:
    """Estimate the memory of circuits whose steps are all written out."""
    gates, entries = sum(c.size for c in circuits), sum(map(table_entries, circuits))
    return float(gates * _BYTES_A_GATE + entries * _BYTES_A_TABLE_ENTRY)


def check_flattening(circuits: Sequence[Compiled]) -> None:
    """Refuse to write out circuits that only fit in memory as repeated steps."""
    check_memory(f"Writing out {sum(c.size for c in circuits):,} gates", flat_bytes(circuits))


def is_worth_writing(circuits: Sequence[Compiled]) -> bool:
    """Say whether circuits that a simulation does not need flat are small enough to store.

    Their gates are not even built where the oracles' tables alone are too large.
    """
    least = sum(
        count
        * (
            _BYTES_A_GATE
            + _BYTES_A_TABLE_ENTRY * compiled.native * getattr(block.gate, "entries", 0)
        )
        for compiled in circuits
        for block, count in compiled.block_circuit.uses.items()
    )
    most = min(_MOST_WRITTEN, available_memory())
    return least <= most and flat_bytes(circuits) <= most

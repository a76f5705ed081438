"""Whole commands here and in another checkout, in turn: python -m benchmarks.slower FOLDER"""

from __future__ import annotations

import shlex
import subprocess
import sys
import time
from pathlib import Path

from benchmarks.measuring import print_table
from benchmarks.simulation import COMMANDS

_TRIES, _LONG_SECONDS = 3, 8


def least_seconds(line: str, checkouts: list[Path]) -> list[float]:
    """Return each checkout's best time; infinity if the other takes far longer than this one."""
    best = [float("inf")] * len(checkouts)
    for _ in range(_TRIES):
        for index, checkout in enumerate(checkouts):
            command = [sys.executable, "-m", "qgraph", *shlex.split(line), "--seed", "1"]
            start = time.perf_counter()
            try:
                limit = max(2 * best[0], _LONG_SECONDS) if index else None
                subprocess.run(
                    command, cwd=checkout, capture_output=True, check=True, timeout=limit
                )
            except subprocess.TimeoutExpired:
                return best
            best[index] = min(best[index], time.perf_counter() - start)
    return best


if __name__ == "__main__":
    both = [Path(__file__).parent.parent, Path(sys.argv[1])]
    print_table(
        ["Command", "Seconds here", "There"],
        ([line[:70], *least_seconds(line, both)] for line in COMMANDS),
    )

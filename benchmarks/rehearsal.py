"""How long a rehearsal under noise takes, as a whole command, with and without a run folder."""

from __future__ import annotations

import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.measuring import print_table

COMMANDS = [
    "connect path4.txt -s 0 -t 3",
    "connect path8.txt -s 0 -t 7",
    "connect path10.txt -s 0 -t 3 --max-length 3",
    "edge path6.txt -s 0 -t 5",
    "formula 'balanced(maj, 2)' --input 011101010",
    "glued-trees --height 2",
]
OPTIONS = {"Calibrated": "", "With --out": "--out run", "Realistic": "--noise realistic"}


def seconds(command: str, options: str) -> float | str:
    with tempfile.TemporaryDirectory() as place:
        for size in (4, 6, 8, 10):
            edges = "".join(f"{vertex} {vertex + 1}\n" for vertex in range(size - 1))
            Path(place, f"path{size}.txt").write_text(edges)
        words = shlex.split(f"-m qgraph run {command} --backend fake_kingston --seed 1 {options}")
        start = time.perf_counter()
        done = subprocess.run([sys.executable, *words], cwd=place, capture_output=True, check=False)
        return time.perf_counter() - start if done.returncode == 0 else "undecided"


if __name__ == "__main__":
    rows = ([f"`{c}`", *(seconds(c, options) for options in OPTIONS.values())] for c in COMMANDS)
    print_table(["Command", *OPTIONS], rows)

"""Whole commands without noise: seconds, peak memory, and the simulation's time and its estimate.

Other commands can be given as arguments, each in quotation marks.
"""

from __future__ import annotations

import contextlib
import importlib
import json
import re
import sys
import time
from collections.abc import Iterator
from unittest import mock

from benchmarks.measuring import measured, print_table, printed_json

_SIXTEEN, _THIRTY_TWO = (",".join(map(str, [*range(n - 1), 7])) for n in (16, 32))
COMMANDS = [
    "run connect example:karate -s 16 -t 26",
    "run connect example:les-miserables -s Napoleon -t Gavroche",
    "run connect implicit:hypercube:8 -s 0 -t 255 --max-length 8",
    "run edge example:les-miserables -s Napoleon -t Gavroche",
    "run resistance example:les-miserables -s Napoleon -t Gavroche",
    "run cut example:les-miserables -s Napoleon -t Gavroche --max-resistance 2 --min-flow 1",
    "run edge implicit:cycle:200 -s 0 -t 30",
    "run path implicit:hypercube:7 -s 0 -t 127",
    "run path example:karate -s 16 -t 26",
    "run path example:les-miserables -s Napoleon -t Gavroche",
    "run detect example:florentine --pattern triangle",
    "run detect example:karate --pattern claw",
    "run detect implicit:cycle:8 --pattern star:1,1,2",
    "run detect implicit:cycle:32 --pattern claw",
    "run detect implicit:cycle:128 --pattern claw",
    f"run formula 'balanced(maj, 5)' --input {'110' * 81}",
    f"run formula 'balanced(maj, 8)' --input {'110' * 3**7}",
    "run glued-trees --height 8",
    "run glued-trees --height 11",
    f"run subset {_SIXTEEN} --size 2 --property equal",
    f"run subset {_THIRTY_TWO} --size 2 --property equal --walk-size 3",
    "run clique example:florentine --size 3",
    "run clique example:florentine --size 4",
    "run clique example:karate --size 3 --walk-size 3",
    "run clique example:florentine --size 3 --method recursive --walk-size 2",
    "run clique example:florentine --size 3 --method recursive",
    "report connect implicit:hypercube:20 -s 0 -t 3 --backend fake_kingston",
    "report subset --domain 1000000 --value-bits 20 --size 2 --property equal",
    "report subset --domain 1000 --value-bits 20 --size 6 --property sum-free",
    "report clique implicit:hypercube:12 --size 4 --method recursive",
]


def command(line: str) -> tuple[str, float, float]:
    """Return the answer, and the seconds of simulation: as they were, and as estimated."""
    from qgraph import progress

    times = [0.0, 0.0]

    @contextlib.contextmanager
    def timed(label: str, total: float | None = None) -> Iterator[progress.Advance]:
        if simulating := label.startswith("Simulating"):
            importlib.import_module("scipy.linalg")  # start-up, which only the command's time has
        start = time.perf_counter()
        yield lambda amount: None
        if simulating and total:
            times[:] = times[0] + time.perf_counter() - start, times[1] + total

    with mock.patch.object(progress, "task", timed):
        found = printed_json(f"{line} --seed 1")
    return json.dumps(found.get("answer", "-")), times[0], times[1]


def row(line: str) -> list[object]:
    (answer, *simulation), seconds, memory = measured(command, line)
    shown = re.sub(r"([\d,]{12})[\d,]+", r"\1...", line)
    return [f"`{shown}`", answer[:40], seconds, *simulation, memory]


if __name__ == "__main__":
    print_table(
        ["Command", "Answer", "Seconds", "Simulating", "Estimated", "Peak MiB"],
        map(row, sys.argv[1:] or COMMANDS),
    )

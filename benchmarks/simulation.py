"""Whole commands on Aer: seconds, peak memory, and the share that Aer itself takes.

Other commands can be given as arguments, each in quotation marks.
"""

from __future__ import annotations

import contextlib
import io
import json
import re
import shlex
import sys
import time
from typing import Any

from benchmarks.measuring import measured, print_table

_SIXTEEN, _THIRTY_TWO = (",".join(map(str, [*range(n - 1), 7])) for n in (16, 32))
COMMANDS = [
    "run connect example:karate -s 16 -t 26",
    "run connect example:les-miserables -s Napoleon -t Gavroche",
    "run connect implicit:hypercube:8 -s 0 -t 255 --max-length 8",
    "run edge example:les-miserables -s Napoleon -t Gavroche",
    "run resistance example:les-miserables -s Napoleon -t Gavroche",
    "run cut example:les-miserables -s Napoleon -t Gavroche --max-resistance 2 --min-flow 1",
    "run path example:karate -s 16 -t 26",
    "run path example:les-miserables -s Napoleon -t Gavroche",
    "run detect example:florentine --pattern triangle",
    "run detect example:karate --pattern claw",
    "run detect implicit:cycle:8 --pattern star:1,1,2",
    "run detect implicit:cycle:32 --pattern claw",
    f"run formula 'balanced(maj, 5)' --input {'110' * 81}",
    "run glued-trees --height 8",
    "run glued-trees --height 11",
    f"run subset {_SIXTEEN} --size 2 --property equal",
    f"run subset {_THIRTY_TWO} --size 2 --property equal --walk-size 3",
    "run clique example:florentine --size 3",
    "run clique example:florentine --size 4",
    "run clique example:florentine --size 3 --method recursive --walk-size 2",
    "report connect implicit:hypercube:20 -s 0 -t 3 --backend fake_kingston",
    "report subset --domain 1000000 --value-bits 20 --size 2 --property equal",
]


def command(line: str) -> tuple[str, float]:
    """Return the answer, and the seconds spent inside Aer."""
    from qgraph.cli.main import main
    from qgraph.simulators import aer

    inside, run_on_aer, printed = [0.0], aer.run_on_aer, io.StringIO()

    def timed(*arguments: Any, **options: Any) -> dict[str, Any]:
        start = time.perf_counter()
        data = run_on_aer(*arguments, **options)
        inside[0] += time.perf_counter() - start
        return data

    aer.run_on_aer = timed
    with contextlib.redirect_stdout(printed), contextlib.suppress(SystemExit):
        main([*shlex.split(line), "--seed", "1", "--json"])
    return json.dumps(json.loads(printed.getvalue() or "{}").get("answer", "-"))[:40], inside[0]


def row(line: str) -> list[object]:
    (answer, inside), seconds, memory = measured(command, line)
    return [
        "`" + re.sub(r"([\d,]{12})[\d,]+", r"\1...", line) + "`",
        answer,
        seconds,
        inside,
        memory,
    ]


if __name__ == "__main__":
    print_table(
        ["Command", "Answer", "Seconds", "In Aer", "Peak MiB"], map(row, sys.argv[1:] or COMMANDS)
    )

"""Whole commands on Aer: seconds, peak memory, and the share that Aer itself takes.

Other commands can be given as arguments, each in quotation marks.
"""

from __future__ import annotations

import contextlib
import io
import json
import shlex
import sys
import time
from typing import Any

from benchmarks.measuring import measured, print_table

COMMANDS = [
    "run connect example:karate -s 16 -t 26",
    "report connect implicit:hypercube:20 -s 0 -t 3",
    "report connect implicit:hypercube:20 -s 0 -t 3 --backend fake_kingston",
]


def command(line: str) -> tuple[str, float]:
    """Return the answer, and the seconds spent inside Aer."""
    from qgraph.cli.main import main
    from qgraph.execution import statevector

    inside, run_on_aer, printed = [0.0], statevector.run_on_aer, io.StringIO()

    def timed(*arguments: Any, **options: Any) -> dict[str, Any]:
        start = time.perf_counter()
        data = run_on_aer(*arguments, **options)
        inside[0] += time.perf_counter() - start
        return data

    statevector.run_on_aer = timed
    with contextlib.redirect_stdout(printed), contextlib.suppress(SystemExit):
        main([*shlex.split(line), "--seed", "1", "--json"])
    return json.dumps(json.loads(printed.getvalue()).get("answer", "-"))[:40], inside[0]


def row(line: str) -> list[object]:
    (answer, inside), seconds, memory = measured(command, line)
    return [f"`{line}`", answer, seconds, inside, memory]


if __name__ == "__main__":
    print_table(
        ["Command", "Answer", "Seconds", "In Aer", "Peak MiB"], map(row, sys.argv[1:] or COMMANDS)
    )

"""Running a problem, at once or through a run folder."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any, Unpack

from qgraph.algorithms.protocol import Counts, Problem
from qgraph.api.planning import checked_settings
from qgraph.execution import following
from qgraph.execution.driver import Run
from qgraph.execution.journal import Journal
from qgraph.execution.result import Result, Status
from qgraph.readers.counts import parse_counts
from qgraph.readers.files import PathLike, name_of
from qgraph.readers.structured import read_json
from qgraph.settings import Options


def run(
    problem: Problem,
    backend: Any = "aer",
    *,
    out: PathLike | None = None,
    **options: Unpack[Options],
) -> Result:
    """Compile, execute and decode.

    Args:
        backend: a name as on the command line, a profile file, or any Qiskit ``BackendV2``.
        out: a new folder in which to keep the run.
        options: ``shots``, ``seed``, ``error``, ``force`` and the rest of :class:`Settings`.
    """
    settings = checked_settings(problem, options)
    return Run.begin(problem, backend, settings, out, lambda _: False).finish()


def compile(
    problem: Problem, backend: Any = "aer", *, out: PathLike, **options: Unpack[Options]
) -> Status:
    """Write the run folder, with the first round's circuits, and execute nothing."""
    begun = Run.begin(problem, backend, checked_settings(problem, options), out, lambda _: False)
    begun.step(execute=False)
    return following.status(begun)


def decode(folder: PathLike, counts: PathLike | Sequence[Mapping[str, int]]) -> Result:
    """Turn counts for a folder's circuits into the answer; they are a list or a JSON file.

    If the algorithm needs another round, the folder gets its circuits, and the result is
    inconclusive with ``next_round`` set.
    """

    def read(widths: Sequence[int]) -> Sequence[Counts]:
        if isinstance(counts, str | os.PathLike):
            return parse_counts(read_json(counts), widths, name_of(counts))
        return parse_counts(counts, widths, "The counts")

    return Run(Journal.open(folder)).decode(read)

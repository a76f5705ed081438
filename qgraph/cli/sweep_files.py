"""Sweep files: a job whose options range over a grid."""

import hashlib
import itertools
import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from qgraph.cli.commands import command
from qgraph.cli.jobs import job_options, names_file, option_name
from qgraph.cli.problems import PROBLEMS
from qgraph.errors import InputError
from qgraph.readers.files import PathLike, path_text
from qgraph.readers.structured import read_toml
from qgraph.settings import Options, one_of, positive_number, whole_number

if TYPE_CHECKING:
    from qgraph.sweeps.cells import Cell, Task

MOST_CELLS = 100_000
_WHOLE_SWEEP = ("out", "plot", "html", "csv", "measurements", "as_json", "yes", "max_qpu_seconds")


def sweep(
    file: PathLike,
    *,
    out: PathLike,
    yes: bool = False,
    max_qpu_seconds: float | None = None,
    scheduler: str | None = None,
    workers: int | None = None,
) -> dict[str, Any]:
    """Do the runs or reports of a sweep file, and return what ``qgraph sweep --json`` prints.

    Args:
        out: a new folder, or that of a sweep to resume.
        yes: spend QPU time without asking.
        max_qpu_seconds: a cap for all cells together, in place of the file's.
        scheduler: the address of a Dask cluster, to use in place of local processes.
        workers: how many local processes; by default, one for each core.

    Examples:
        >>> lines = 'problem = "formula"', 'expression = "a & b"', 'grid.input = ["10", "11"]'
        >>> with open("sweep.toml", "w") as file:
        ...     print(*lines, sep="\\n", file=file)
        >>> qgraph.sweep("sweep.toml", out="study", workers=1)["cells"]
        2
    """
    from qgraph.runs.budget.consent import Consent
    from qgraph.sweeps.running import run_sweep

    data = read_toml(file := path_text(file))
    stated = [data.pop(key) for key in ("max_qpu_seconds", "max-qpu-seconds") if key in data]
    cap = positive_number(f"{file}: max-qpu-seconds", stated[0]) if stated else None
    axis = data.pop("x", None)
    workers = None if workers is None else whole_number("workers", workers, 1)
    cells = list(itertools.islice(_cells(data, file), MOST_CELLS + 1))
    if len(cells) > MOST_CELLS:
        raise InputError(f"{file}: a sweep has at most {MOST_CELLS:,} cells.")
    if axis is not None:
        one_of(f"{file}: x", axis, list({key: None for cell in cells for key in cell.place}))
    consent = Consent(yes, cap if max_qpu_seconds is None else max_qpu_seconds)
    return run_sweep(cells, Path(path_text(out)), consent, axis, scheduler, workers)


def _cells(data: dict[str, Any], file: str) -> Iterator["Cell"]:
    from qgraph.sweeps.cells import Cell

    cases = data.pop("case", [{}])
    if (
        not isinstance(cases, list)
        or not cases
        or not all(isinstance(case, dict) for case in cases)
    ):
        raise InputError(f"{file}: each case is a table that begins with [[case]].")
    for number, case in enumerate(cases, start=1):
        where = f"{file}, case {number}" if case else file
        grid = {**_grid(data.get("grid", {}), file), **_grid(case.get("grid", {}), where)}
        job = {key: value for key, value in {**data, **case}.items() if key != "grid"}
        verb = one_of(f"{where}: verb", job.pop("verb", "run"), ("run", "report"))
        name = job.pop("name", None)
        for key in (key for key in (*job, *grid) if option_name(key) in _WHOLE_SWEEP):
            raise InputError(f"{where}: {key} is not an option of a single cell.")
        variables = set(re.findall(r"\{(\w+)\}", str([*job.values(), *grid.values()]))) & set(grid)
        for values in itertools.product(*grid.values()):
            place = dict(zip(grid, values, strict=True))
            chosen = {key: value for key, value in place.items() if key not in variables}
            filled = {k: _filled(v, place) for k, v in {"seed": 0, **job, **chosen}.items()}
            problem, options = job_options(filled, Path(file).parent, "run", where)
            key = _identity([verb, filled], options)
            label = str(name or (f"{problem} {number}" if len(cases) > 1 else problem))
            yield Cell(key, label, problem, place, partial(_task, verb, problem, options))


def _grid(grid: Any, where: str) -> dict[str, list[Any]]:
    if not isinstance(grid, dict) or not all(isinstance(v, list) and v for v in grid.values()):
        raise InputError(f"{where}: each entry of the grid is a list, such as seed = [1, 2].")
    return grid


def _filled(value: Any, place: Mapping[str, Any]) -> Any:
    if not isinstance(value, str):
        return value
    return re.sub(r"\{(\w+)\}", lambda match: str(place.get(match[1], match[0])), value)


def _identity(job: Any, options: Mapping[str, Any]) -> str:
    """Name a cell by its options and its files' contents, so that a changed one is done again."""
    digest = hashlib.sha256(json.dumps(job, sort_keys=True, default=str).encode())
    for name, value in sorted(options.items()):
        if names_file(name, value):
            with suppress(OSError, ValueError), open(value, "rb") as file:
                digest.update(hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest()[:16]


def _task(verb: str, problem: str, options: dict[str, Any]) -> "Task":
    """Build a cell's problem just as the command line would."""
    from qgraph.sweeps.cells import Task

    def collect(problem: Any, settings: Options, backend: str = "aer") -> Task:
        return Task.of(verb, problem, backend, settings)

    app = typer.Typer(add_completion=False)
    app.command()(command(collect, PROBLEMS[problem]))
    try:
        task: Task = typer.main.get_command(app).main(
            [], standalone_mode=False, default_map=options
        )
    except typer.BadParameter as error:
        raise InputError(error.format_message()) from None
    return task

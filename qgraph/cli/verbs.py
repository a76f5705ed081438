"""The verbs that take a problem. A docstring here is the verb's help."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Option

import qgraph
from qgraph.cli import terminal
from qgraph.cli.options import (
    BACKEND_HELP,
    AsJson,
    BackendName,
    CountsFile,
    NewFolder,
    PlotFile,
    Seed,
    Verbose,
)
from qgraph.cli.results import print_result, print_status
from qgraph.cli.terminal import saved_first, text_output
from qgraph.runs.store.outputs import check_outputs
from qgraph.settings import Options


def run(
    problem: Any,
    settings: Options,
    spending: dict[str, Any],
    backend: BackendName = "aer",
    out: Annotated[Path | None, Option(metavar="DIR", help="Keep the run in this folder.")] = None,
    plot: PlotFile = None,
    measurements: CountsFile = None,
    verbose: Verbose = False,
    as_json: AsJson = False,
) -> None:
    """Compile, execute, decode, and print the answer."""
    check_outputs(plot, measurements, folder=out)
    result = qgraph.run(problem, backend, out=out, **spending, **settings)
    print_result(result, as_json, verbose, plot, measurements)


def report(
    problem: Any,
    settings: Options,
    backend: Annotated[
        list[str] | None, Option(metavar="NAME", help=f"{BACKEND_HELP} May repeat.")
    ] = None,
    html: Annotated[
        Path | None, Option(metavar="FILE", help="Also write a page with plots.")
    ] = None,
    csv: Annotated[Path | None, Option(metavar="FILE", help="Also write the table as CSV.")] = None,
    as_json: AsJson = False,
) -> None:
    """Transpile and print the costs, executing nothing."""
    from qgraph.reports.table import METHOD

    check_outputs(html, csv)
    costs = qgraph.report(problem, backend or "aer", **settings)
    with saved_first((html, text_output(costs.to_html)), (csv, text_output(costs.to_csv))):
        if as_json:
            terminal.print_json(costs.to_json())
        else:
            head = [costs.problem, *(target.backend for target in costs.targets)]
            terminal.print_table(head, costs.rows(), numbers=True)
            print("", *map(terminal.wrapped, [*costs.remarks(), METHOD]), sep="\n")


def lower(
    problem: Any,
    settings: Options,
    backend: BackendName = "aer",
    qasm: Annotated[
        Path | None,
        Option(metavar="FILE", help="Write the longest circuit as OpenQASM 3, with named gates."),
    ] = None,
) -> None:
    """Print the first round's circuits, block by block."""
    check_outputs(qasm)
    plan = qgraph.lower(problem, backend, **settings)
    with saved_first((qasm, text_output(plan.to_qasm))):
        for line in str(plan).splitlines():
            print(terminal.wrapped(line.lstrip(), " " * (len(line) - len(line.lstrip()))))


def draw(
    problem: Any,
    settings: Options,
    out: Annotated[Path, Option(metavar="FILE", help="The picture: .svg, .png or .pdf.")],
    backend: BackendName = "aer",
) -> None:
    """Save the block diagram of the first round's longest circuit."""
    check_outputs(out)
    qgraph.lower(problem, backend, **settings).draw(out)
    print(terminal.plain(f"Wrote {out}"))


def states(
    problem: Any,
    count: Annotated[
        int | None, Option(metavar="N", help="How many steps. By default, what suits the walk.")
    ] = None,
    seed: Seed = None,
    plot: PlotFile = None,
    as_json: AsJson = False,
) -> None:
    """Simulate the walk, and print its state after each step."""
    check_outputs(plot)
    found = qgraph.states(problem, count, seed=seed)
    with saved_first((plot, found.plot)):
        if as_json:
            terminal.print_json(found.to_json())
        else:
            for line in str(found).splitlines():
                print(terminal.wrapped(line) if line in found.notes else terminal.plain(line))


def compile(
    problem: Any,
    settings: Options,
    out: NewFolder,
    backend: BackendName = "aer",
    as_json: AsJson = False,
) -> None:
    """Write the run folder without executing."""
    print_status(qgraph.compile(problem, backend, out=out, **settings), as_json)


def submit(
    problem: Any,
    settings: Options,
    spending: dict[str, Any],
    out: NewFolder,
    backend: BackendName = "aer",
    dry_run: Annotated[
        bool, Option("--dry-run", help="Only have IBM validate the job, free of charge.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Send to a backend and return at once."""
    status = qgraph.submit(problem, backend, out=out, dry_run=dry_run, **spending, **settings)
    print_status(status, as_json)


def benchmark(
    problem: Any,
    settings: Options,
    spending: dict[str, Any],
    backend: BackendName = "aer",
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Keep the run, its figure and its data here.")
    ] = None,
    plot: PlotFile = None,
    verbose: Verbose = False,
    as_json: AsJson = False,
) -> None:
    """One shot's success against the best classical algorithm's. Alone, for a standard set.

    --plot also writes the figure's data beside it, as CSV. To send it and return at once, use
    `qgraph submit benchmark`.
    """
    check_outputs(plot and plot.with_suffix(".csv"))
    run(problem, settings, spending, backend, out, plot, None, verbose, as_json)


VERBS: list[Callable[..., None]] = [run, report, lower, draw, states, compile, submit]

"""The verbs that take a run folder."""

from collections.abc import Callable
from typing import Annotated, Any

from typer import Argument, Option

import qgraph
from qgraph.cli.options import AsJson, CountsFile, Folder, PlotFile, Verbose
from qgraph.cli.results import print_result, print_status
from qgraph.runs.store.outputs import check_outputs


def decode(
    folder: Folder,
    counts: Annotated[
        str, Argument(metavar="COUNTS.json", help="A list with one counts dictionary per circuit.")
    ],
    plot: PlotFile = None,
    measurements: CountsFile = None,
    verbose: Verbose = False,
    as_json: AsJson = False,
) -> None:
    """Turn counts obtained anywhere into the answer."""
    check_outputs(plot, measurements)
    print_result(qgraph.decode(folder, counts), as_json, verbose, plot, measurements)


def status(folder: Folder, as_json: AsJson = False) -> None:
    """Say where a run stands."""
    print_status(qgraph.status(folder), as_json)


def collect(
    folder: Folder,
    spending: dict[str, Any],
    retry: Annotated[bool, Option("--retry", help="Send failed or cancelled jobs again.")] = False,
    plot: PlotFile = None,
    measurements: CountsFile = None,
    verbose: Verbose = False,
    as_json: AsJson = False,
) -> None:
    """Finish a run, with any further rounds, and print the answer."""
    check_outputs(plot, measurements)
    print_result(
        qgraph.collect(folder, retry=retry, **spending), as_json, verbose, plot, measurements
    )


def cancel(folder: Folder, as_json: AsJson = False) -> None:
    """Stop a run."""
    print_status(qgraph.cancel(folder), as_json)


COMMANDS: list[Callable[..., None]] = [status, collect, cancel, decode]

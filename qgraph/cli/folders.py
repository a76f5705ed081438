"""The verbs that take a run folder."""

from collections.abc import Callable
from typing import Annotated

from typer import Argument

import qgraph
from qgraph.cli import terminal
from qgraph.cli.options import AsJson, Folder


def decode(
    folder: Folder,
    counts: Annotated[
        str, Argument(metavar="COUNTS.json", help="A list with one counts dictionary per circuit.")
    ],
    as_json: AsJson = False,
) -> None:
    """Turn counts obtained anywhere into the answer."""
    terminal.print_result(qgraph.decode(folder, counts), as_json)


COMMANDS: list[Callable[..., None]] = [decode]

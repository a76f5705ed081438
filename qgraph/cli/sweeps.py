"""The command ``sweep``."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from qgraph.cli import sweep_files, terminal
from qgraph.cli.options import AsJson
from qgraph.words import counted


def sweep(
    file: Annotated[str, Argument(metavar="SWEEP.toml", help="A job file with a grid.")],
    out: Annotated[Path, Option(metavar="DIR", help="A new folder, or that of a sweep to resume.")],
    spending: dict[str, Any],
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Use this Dask cluster, not local processes.")
    ] = None,
    workers: Annotated[
        int | None, Option(metavar="N", min=1, help="Local processes. By default, one a core.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Many runs or reports, locally or on a Dask cluster."""
    summary = sweep_files.sweep(file, out=out, scheduler=scheduler, workers=workers, **spending)
    if as_json:
        terminal.print_json(summary)
    else:
        cells_done = f"{counted(summary['cells'], 'cell')}: {summary['reused']:,} were done before"
        print(f"{cells_done}, {summary['failed']:,} failed.")
        for fit in summary["fits"]:
            print(
                terminal.plain(
                    f"  {fit['series']}: {fit['y']} grows as {fit['x']}^{fit['exponent']:.2f}"
                )
            )
        for each in summary["crossings"]:
            at = each["crosses_at"] and f"from {each['x']} = {each['crosses_at']:,g} on"
            figure = "time" if each["y"] == "seconds" else "count"
            words = (
                f"the {each['lower_at_the_end']} {figure} is lower {at or 'at every size compared'}"
            )
            print(terminal.plain(f"  {each['series']}, {each['line']}: {words}"))
        print(terminal.plain(f"Wrote {', '.join(summary['files'])}"))
    if summary["failed"] == summary["cells"]:
        raise SystemExit(2)

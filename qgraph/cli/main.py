"""The ``qgraph`` command: every verb with every problem, and errors as messages."""

import gc
import os
import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from qgraph.algorithms.catalogue import KINDS
from qgraph.cli import folders, listings, options, streams, sweeps, terminal
from qgraph.cli.commands import command, joined
from qgraph.cli.jobs import read_job
from qgraph.cli.problems import PROBLEMS, build_benchmark
from qgraph.cli.verbs import VERBS, benchmark
from qgraph.errors import InputError, QGraphError
from qgraph.readers import files

_WITH_BENCHMARK = ("report", "compile", "submit")


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(version("qgraph-compiler"))
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Compile quantum graph and query algorithms for Aer and IBM devices.

    Try: qgraph run connect example:karate -s 16 -t 26

    Exit status: 0 answered, 2 bad input or refused, 3 inconclusive, 4 backend failure.
    """


class _Verbs(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        """Put the verbs that take a problem first."""
        first = [verb.__name__ for verb in VERBS]
        return first + [name for name in self.commands if name not in first]


class _OneValueEach(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Of an option that is given twice, the last counts. For a vertex that is no answer."""
        given = Counter(self.make_parser(ctx).parse_args(list(args))[2])
        for option in (each for each, times in given.items() if times > 1 and not each.multiple):
            if option.metavar == "VERTEX":
                raise InputError(
                    f"{option.opts[0]} is given twice. One command takes one vertex for it."
                )
            if option.metavar:
                terminal.warn(f"{option.opts[0]} is given twice, and the last one counts.")
        return super().parse_args(ctx, args)


def _example(verb: str, problem: str) -> str:
    out = {"draw": " --out blocks.svg", "compile": " --out run", "submit": " --out run"}.get(verb)
    example = KINDS[problem].example if problem in KINDS else "connect --vertices 4 --queries 2"
    return f"\n\nExample: qgraph {verb} {problem} {example}{out or ''}"


def application(arguments: Sequence[str]) -> typer.Typer:
    """Build the commands. Only the verb in use gets its problems, which keeps the start quick."""
    app = typer.Typer(
        cls=_Verbs,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    for verb in VERBS:
        group = typer.Typer(
            help=verb.__doc__,
            no_args_is_help=True,
            subcommand_metavar="PROBLEM [ARGS]... | JOB.toml",
        )
        also = {"benchmark": build_benchmark} if verb.__name__ in _WITH_BENCHMARK else {}
        for name, build in (PROBLEMS | also).items() if verb.__name__ in arguments else ():
            text = f"{build.__doc__}{_example(verb.__name__, name)}"
            group.command(name, cls=_OneValueEach, help=text, rich_help_panel="Problems")(
                command(verb, build)
            )
        app.add_typer(group, name=verb.__name__, rich_help_panel="With a problem")
    others = {"With a run folder": folders.COMMANDS, "Other": [sweeps.sweep, *listings.COMMANDS]}
    for panel, functions in others.items():
        for function in functions:
            whole = joined(function, reading=options.reading, spending=options.spending)
            app.command(function.__name__, cls=_OneValueEach, rich_help_panel=panel)(whole)
    app.command("benchmark", cls=_OneValueEach, rich_help_panel="Other")(
        command(benchmark, build_benchmark)
    )
    return app


def _with_job(arguments: list[str]) -> tuple[list[str], dict[str, Any] | None]:
    """Put a job file's problem in its place, and return the file's options as defaults."""
    verb, *rest = arguments or [""]
    if verb in (each.__name__ for each in VERBS) and not PROBLEMS.keys() & rest[:1]:
        for index, word in enumerate(rest):
            if word.lower().endswith(".toml") and "--backend" not in (
                word[:9],
                *rest[index - 1 : index],
            ):
                problem, defaults = read_job(rest.pop(index), verb)
                return [verb, problem, *rest], {verb: {problem: defaults}}
    return arguments, None


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command line, and exit."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    # IBM's client warns about instances at length; the estimate before sending names the one used.
    os.environ.setdefault("QISKIT_IBM_RUNTIME_LOG_LEVEL", "ERROR")
    # Imports and circuits make millions of objects and hardly any cycles.
    gc.set_threshold(100_000)
    try:
        with streams.attached(), files.remembering():
            arguments, defaults = _with_job(arguments)
            application(arguments)(arguments, prog_name="qgraph", default_map=defaults)
    except QGraphError as error:
        terminal.warn(f"Error: {error}")
        sys.exit(error.exit_status)
    except MemoryError:
        terminal.warn("Error: this computer ran out of memory. Try a smaller input.")
        sys.exit(2)
    except OSError as error:
        if error.filename is None:  # what is left unwritten would fail again at the exit
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            sys.exit(1)
        place = repr(str(error.filename)) if error.filename else "Cannot go on"
        terminal.warn(f"Error: {place}: {error.strerror or error}.")
        sys.exit(2)

"""Printing results, and where a run stands."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgraph.cli.terminal import plain, print_json, print_table, saved_first, text_output, wrapped
from qgraph.errors import InputError
from qgraph.words import Aside, argument, counted, qpu_text

if TYPE_CHECKING:
    from qgraph.runs.results.result import Result
    from qgraph.runs.status import Status


def print_result(
    result: Result | list[Result], as_json: bool, verbose: bool, plot: Path | None, csv: Path | None
) -> None:
    """Save a result's files, print it, and end with status 3 if it is inconclusive."""
    if isinstance(result, list):
        _print_results(result, as_json, verbose, plot, csv)
        return
    with saved_first((csv, text_output(result.to_csv)), (plot, result.plot)):
        if as_json:
            print_json(result.to_json())
        else:
            _print_facts(result, verbose)
    if result.status != "decided":
        raise SystemExit(3)


def _print_results(
    results: list[Result], as_json: bool, verbose: bool, plot: Path | None, csv: Path | None
) -> None:
    from qgraph.runs.results.records import to_csv

    def no_picture(path: Path) -> None:
        raise InputError("--plot draws one answer. In Python, each of these results has plot().")

    numbered = list(enumerate(results, start=1))
    rows = ({"instance": number, **row} for number, each in numbered for row in each._records())
    with saved_first((csv, text_output(lambda: to_csv(rows))), (plot, no_picture)):
        if as_json:
            print_json({"results": [_pair(result) | result.to_json() for result in results]})
        elif verbose:
            for number, result in numbered:
                print(f"Instance {number}")
                _print_facts(result, verbose)
        else:
            if tabled := all(map(_pair, results)):
                _print_resistances(results)
            for number, result in numbered:
                if not tabled or result.status != "decided":
                    print(wrapped(result.sentence, f"{number:{len(str(len(results)))}}. "))
            _print_lines(_shared_facts(results))
    if any(result.status != "decided" for result in results):
        raise SystemExit(3)


def _shared_facts(results: list[Result]) -> list[tuple[str, str]]:
    """Say where a list ran, and each note once: with its instances, unless all have it."""
    ran = next((each for each in results if each.stages), results[0])
    numbers = defaultdict[str, list[str]](list)
    for number, result in enumerate(results, start=1):
        for note in dict.fromkeys(note for note in result.notes if not isinstance(note, Aside)):
            numbers[note].append(str(number))
    notes = (
        note + f" (instance{'s' * (len(own) > 1)} {', '.join(own)})" * (len(own) < len(results))
        for note, own in numbers.items()
    )
    return [("Backend", ran._source), *ran._charge(), *ran._closing(notes)]


def _pair(result: Result) -> dict[str, str]:
    """Return the terminals of a resistance."""
    asked = result._asked.arguments() if result._asked and result.problem == "resistance" else {}
    return {key: asked[key] for key in ("s", "t") if asked}


def _print_resistances(results: list[Result]) -> None:
    def row(result: Any) -> list[str]:
        missing = "not connected" if result.status == "decided" else result.status
        value = missing if result.answer is None else result._asked.rounded(result.answer)
        within = f"{100 * result._asked.precision:g}%" * (result.answer is not None)
        return [*_pair(result).values(), value, within]

    print_table(["s", "t", "Resistance", "Within"], [*map(row, results)], numbers=True)
    print()


def _print_facts(result: Result, verbose: bool) -> None:
    print(wrapped(result.sentence))
    facts = result.facts() if verbose else result._brief()
    if verbose and result.problem == "edge" and result.answer:
        _print_flow(result.answer)
        facts = [fact for fact in facts if fact[0] != "Answer"]
    _print_lines(facts)


def _print_lines(facts: list[tuple[str, str]]) -> None:
    width = max(len(name) for name, _ in facts)
    for name, text in facts:
        print(wrapped(text, f"  {name:{width}}  "))


def print_status(status: Status, as_json: bool) -> None:
    if as_json:
        print_json(status.to_json())
        return
    folder = argument(status.folder)
    print(plain(f"{status.folder}: {status.problem} on {status.backend} is {status.state}."))
    if status.shots:
        circuits = counted(len(status.shots), "circuit")
        print(f"  Round {status.round}: {circuits}, {sum(status.shots):,} shots in all")
    for job in status.jobs:
        time = f", {qpu_text(job)}" if job["estimated_seconds"] else ""
        state = f"{job['state']}{time} {job.get('reason') or ''}"
        print(plain(f"  Job {job['id'] or '(not sent)'}: {state}").rstrip())
    if status.command:
        print(plain(f"  Next: {status.command}"))
    if status.state == "compiled" and not status.jobs:
        print(plain(f"  Or run circuits.qpy anywhere, then: qgraph decode {folder} COUNTS.json"))
        if len(status.shots) > 1:
            print("  On a device, keep their order: it guards against drift.")


def _print_flow(edges: Sequence[Sequence[Any]]) -> None:
    total = sum(count for *_, count in edges)
    rows = [[f"{u} - {v}", f"{n:,}", f"{n / total:.1%}"] for u, v, n in edges]
    print()
    print_table(["Edge", "Samples", "Share"], rows, numbers=True)
    print()

"""Counts from anywhere: a list with one Qiskit counts dictionary per circuit."""

from __future__ import annotations

import numbers
import os
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from qgraph.errors import InputError
from qgraph.protocol.rounds import Counts
from qgraph.readers.files import name_of, shown
from qgraph.readers.results.sampler_results import as_list
from qgraph.readers.structured import read_json


def given_counts(
    counts: Any, widths: Sequence[int], names: Callable[[], Sequence[str]]
) -> tuple[Counts, ...]:
    """Take counts in any form that ``decode`` does, for circuits of these widths and names."""
    is_file = isinstance(counts, str | os.PathLike)
    data, where = (read_json(counts), name_of(counts)) if is_file else (counts, "The counts")
    return parse_counts(as_list(data, names, where), widths, where)


def parse_counts(
    data: Any, widths: Sequence[int], where: str, indices: Sequence[int] = ()
) -> tuple[Counts, ...]:
    """Check counts against the circuits' numbers of bits. ``indices`` place them in their round.

    Keys are bit strings, hexadecimal, or integers. JSON turns those into text, which is taken as
    decimal only if some key can be nothing else.
    """
    if not isinstance(data, list | tuple) or len(data) != len(widths):
        found = f"{len(data)} entries" if isinstance(data, list | tuple) else "no list"
        raise InputError(
            f"{where}: expected a list of {len(widths)} counts dictionaries, one for each circuit, "
            f"but found {found}."
        )
    keys = (key for entry in data if isinstance(entry, Mapping) for key in entry)
    decimal = any(re.fullmatch("(?!0)[0-9]*[2-9][0-9]*", str(key)) for key in keys)
    return tuple(
        _one(entry, width, decimal, f"{where}, circuit {index + 1}")
        for index, entry, width in zip(indices or range(len(data)), data, widths, strict=True)
    )


def _outcome(key: Any, width: int, decimal: bool) -> int | None:
    if isinstance(key, numbers.Integral) and not isinstance(key, bool):
        return int(key)
    text = str(key).replace(" ", "")
    if re.fullmatch("0x[0-9a-fA-F]+", text):
        return int(text, 16)
    if decimal:
        return int(text) if re.fullmatch("0|[1-9][0-9]{0,999}", text) else None
    return int(text, 2) if re.fullmatch("[01]+", text) and len(text) == width else None


def _one(entry: Any, width: int, decimal: bool, where: str) -> Counts:
    if not isinstance(entry, Mapping):
        raise InputError(f"{where}: expected a dictionary from bit strings to counts.")
    counts: Counter[int] = Counter()
    for key, count in entry.items():
        if (outcome := _outcome(key, width, decimal)) is None or not 0 <= outcome < 2**width:
            expected = f"an integer below {2**width}" if decimal else f"a string of {width} bits"
            raise InputError(f"{where}: {shown(str(key))} is not {expected}.")
        try:
            whole = not isinstance(count, bool | str) and 0 <= count == int(count) < 2**53
        except (TypeError, ValueError, OverflowError):
            whole = False
        if not whole:
            raise InputError(
                f"{where}: {shown(str(count))} is not a number of shots. Give counts, "
                "not probabilities."
            )
        counts[outcome] += int(count)
    if not counts.total():
        raise InputError(f"{where}: there are no shots.")
    return dict(sorted((+counts).items()))


def counts_to_json(counts: Sequence[Counts], widths: Sequence[int]) -> list[dict[str, int]]:
    """Invert :func:`parse_counts`."""
    return [
        {f"{outcome:0{width}b}": count for outcome, count in sorted(each.items())}
        for each, width in zip(counts, widths, strict=True)
    ]

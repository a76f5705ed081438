"""Counts from anywhere: a list with one Qiskit counts dictionary per circuit."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from qgraph.algorithms.protocol import Counts
from qgraph.errors import InputError
from qgraph.readers.files import shown


def parse_counts(data: Any, widths: Sequence[int], where: str) -> tuple[Counts, ...]:
    """Check counts against the circuits' numbers of bits. Keys are bit strings or hexadecimal."""
    if isinstance(data, Mapping) and len(widths) == 1:
        data = [data]
    if not isinstance(data, list | tuple) or len(data) != len(widths):
        found = f"{len(data)} entries" if isinstance(data, list | tuple) else "no list"
        raise InputError(
            f"{where}: expected a list of {len(widths)} counts dictionaries, one for each circuit "
            f"of circuits.qpy, but found {found}."
        )
    return tuple(
        _one(entry, width, f"{where}, circuit {number}")
        for number, (entry, width) in enumerate(zip(data, widths, strict=True), start=1)
    )


def _one(entry: Any, width: int, where: str) -> Counts:
    if not isinstance(entry, Mapping):
        raise InputError(f"{where}: expected a dictionary from bit strings to counts.")
    counts: Counter[int] = Counter()
    for key, count in entry.items():
        bits = str(key).replace(" ", "")
        if re.fullmatch("0x[0-9a-fA-F]+", bits) and int(bits, 16) < 2**width:
            outcome = int(bits, 16)
        elif re.fullmatch("[01]+", bits) and len(bits) == width:
            outcome = int(bits, 2)
        else:
            raise InputError(f"{where}: {shown(str(key))} is not a string of {width} bits.")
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

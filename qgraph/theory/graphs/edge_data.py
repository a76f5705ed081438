"""What a file or a graph object says about its edges, kept as it was written.

Nothing here is checked until a problem asks for weights, so odd values stop no other use.
"""

from __future__ import annotations

import math
import numbers
import re
from array import array
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from qgraph.errors import InputError
from qgraph.words import suggestion

USUAL_NAME = "weight"
_NOT_WEIGHTS = ("id", "eid", "key", "networkx_key", "source", "target", "from", "to")
_WRAPPED = re.compile(r"(?:np|numpy)\.\w+\((.*)\)")  # as NumPy's scalars print
_THOUSANDS = re.compile(r"(?<=[0-9])[ \u00a0\u202f'\u2019](?=[0-9]{3}(?![0-9]))")
_OTHER = {".": ",", ",": "."}
_PLAIN = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_GROUPED = {mark: re.compile(rf"[-+]?[1-9][0-9]{{0,2}}(\{mark}[0-9]{{3}})+") for mark in ".,"}


@dataclass
class EdgeData:
    """A *record* is one listing of an edge, so it may be a loop or a repeat.

    Attributes:
        source: the file's name, for messages.
        ends, lines: of each record; the line is 0 where there is none.
        columns: by name, the records that have a value, and those values.
        defaults: the value that the file or its format gives to the other records.
        numbered: the names of a table's columns, by their numbers.
        paired: whether the format lists an edge once in each direction.
        decimal: the decimal mark to assume where no number shows it, if that is safe.
        of_arcs: whether a record may be one direction of an edge, as in a table or a digraph.
        undirected: whether the user has said that directions do not matter.
        add_arcs: whether the user wants opposite arcs added up, even if they are equal.
        outdated: the graph's notes that no longer hold once weights are used.
    """

    source: str = ""
    ends: list[tuple[str, str]] = field(default_factory=list)
    lines: array[int] = field(default_factory=lambda: array("q"))
    columns: dict[str, tuple[array[int], list[object]]] = field(default_factory=dict)
    defaults: dict[str, object] = field(default_factory=dict)
    numbered: dict[str, str] = field(default_factory=dict)
    paired: bool = False
    decimal: str | None = "."
    of_arcs: bool = False
    undirected: bool = False
    add_arcs: bool = False
    outdated: tuple[str, ...] = ()

    def add(
        self, ends: tuple[str, str], line: int = 0, values: Mapping[str, object] | None = None
    ) -> None:
        self.ends.append(ends)
        self.lines.append(line)
        for name, value in values.items() if values else ():
            self.set(str(name), value)

    def set(self, name: str, value: object, earlier: int | None = None) -> None:
        """Give the latest record a value, or replace that of an ``earlier`` one."""
        if value is not None and name not in _NOT_WEIGHTS:
            if name not in self.columns:
                self.columns[name] = array("q"), []
            records, values = self.columns[name]
            record = len(self.ends) - 1 if earlier is None else earlier
            if earlier is None and records and records[-1] == record and values[-1] != value:
                value = f"{str(values[-1])[:20]} and also {str(value)[:20]}"  # which is no number
            records.append(record)
            values.append(value if isinstance(value, str | numbers.Number) else repr(value))

    def error(self, record: int, fault: str) -> InputError:
        line, (u, v) = self.lines[record], self.ends[record]
        place = f"{self.source} line {line}" if line else self.source
        message = f"the edge {u!r} - {v!r} {fault}"
        return InputError(f"{place}: {message}" if place else f"T{message[1:]}")

    def column(self, wanted: str) -> str:
        """Find a column. For the usual name, the only one that holds numbers will do."""
        names = list(dict.fromkeys([*self.columns, *self.defaults]))
        alike = (name for name in names if name.strip().casefold() == wanted.strip().casefold())
        if found := wanted if wanted in names else next(alike, self.numbered.get(wanted)):
            return found
        numeric = [name for name in names if _may_be_weights(self._written(name))]
        if wanted == USUAL_NAME and len(numeric) == 1:
            return numeric[0]
        whose = self.source or "The graph"
        if wanted == USUAL_NAME and not numeric:
            raise InputError(f"{whose} has no edge weights.")
        hint = suggestion(wanted, names) or f" It has {', '.join(map(repr, names[:12]))}."
        raise InputError(
            f"{whose} has no column or attribute {wanted!r}.{hint * bool(names)} Name the weights "
            "with --weight, or weight= in Python."
        )

    def _written(self, name: str) -> dict[int, object]:
        return dict(zip(*self.columns.get(name, ((), ())), strict=True))

    def numbers(self, name: str) -> list[float]:
        """Return each record's value, which is finite and not negative."""
        written, default = self._written(name), self.defaults.get(name, "")
        cells = [written.get(record, default) for record in range(len(self.ends))]
        read, found = _reader([cell for cell in cells if isinstance(cell, str)], self.decimal), []
        for record, cell in enumerate(cells):
            if isinstance(cell, str) and not cell.strip():
                raise self.error(record, "has no weight. Give it one; 0 means no edge.")
            try:
                value = read(cell) if isinstance(cell, str) else _real(cell)
            except ValueError as fault:
                raise self.error(record, f"has the weight {str(cell)[:40]!r}, {fault}.") from None
            if not 0 <= value < math.inf:
                kind = "negative" if value < 0 else "not a finite number"
                raise self.error(record, f"has the weight {str(cell)[:40]}, which is {kind}.")
            found.append(value)
        return found


def _may_be_weights(written: Mapping[int, object]) -> bool:
    counting = len(written) > 1 and all(str(value) == str(at) for at, value in written.items())
    return not counting and any(map(_has_digits, written.values()))


def _has_digits(value: object) -> bool:
    if isinstance(value, str):
        return re.fullmatch(r"[-+\u2212]?[.,]?[0-9][-+0-9.,eE]*", _bare(value)) is not None
    return not isinstance(value, bool)


def _real(value: object) -> float:
    try:
        if isinstance(value, bool) or (number := complex(value)).imag:  # type: ignore[call-overload]
            raise ValueError("which is not a real number")
    except OverflowError:
        return math.inf
    return float(number.real)


def _bare(cell: str) -> str:
    cell = _THOUSANDS.sub("", cell.strip().replace("\u2212", "-"))
    return match[1] if (match := _WRAPPED.fullmatch(cell)) else cell


def _decimal_mark(cell: str) -> str | None:
    """Return the decimal mark that a number shows to be in use, if it shows one."""
    marks = [mark for mark in cell if mark in ".,"]
    if not marks or not _has_digits(cell):
        return None
    if not _GROUPED[marks[-1]].fullmatch(cell):
        return marks[-1]
    return _OTHER[marks[-1]] if len(marks) > 1 else None


def _reader(cells: list[str], usual: str | None) -> Callable[[str], float]:
    """Return what reads one of these cells. Together they tell what 1,250 or 1.250 means."""
    shown = {_decimal_mark(_bare(cell)) for cell in cells} - {None}

    def read(cell: str) -> float:
        point = _decimal_mark(cell := _bare(cell)) or (
            next(iter(shown)) if len(shown) == 1 else None
        )
        doubtful = point is None and any(grouped.fullmatch(cell) for grouped in _GROUPED.values())
        if doubtful and (shown or usual is None or usual not in cell):
            raise ValueError("where the mark could be decimal or could group thousands")
        whole, found, fraction = cell.partition(point := point or ".")
        if _GROUPED[_OTHER[point]].fullmatch(whole):
            whole = whole.replace(_OTHER[point], "")
        if not _PLAIN.fullmatch(cell := whole + "." * bool(found) + fraction):
            raise ValueError("which is not a number")
        return float(cell)

    return read

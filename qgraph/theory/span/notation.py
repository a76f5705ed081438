"""How inputs, literals and vectors are written, in Python and in JSON."""

from __future__ import annotations

import numbers
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from qgraph.errors import InputError
from qgraph.theory.arrays import Complexes
from qgraph.words import suggestion

Bits = tuple[bool, ...]
Label = tuple[int, ...] | None
"""The literals that must all hold: +i for x_i and -i for its negation. ``None`` is never."""

_LARGEST_ENTRY = 1e12


def as_bits(bits: object, count: int | None = None, names: str = "") -> Bits:
    """Read an input such as "1010" or [1, 0, 1, 0]; x1 is leftmost."""
    items = re.sub(r"[\s,_]", "", bits) if isinstance(bits, str) else bits
    if not isinstance(items, Iterable) or isinstance(items, Mapping | set | frozenset):
        raise InputError(f"The input must be bits such as '1010', not {bits!r}.")
    values = []
    for position, item in enumerate(items, start=1):
        if not isinstance(item, str | numbers.Number | np.bool_) or item not in (0, 1, "0", "1"):
            raise InputError(f"The input holds {item!r} at position {position}, expected 0 or 1.")
        values.append(item in (1, "1"))
    if count is not None and len(values) != count:
        raise InputError(
            f"The input has {len(values)} bit{'s' * (len(values) != 1)}, expected {count}"
            f"{f', for {names}' if names else ''}."
        )
    return tuple(values)


def as_input(given: object, names: Sequence[str]) -> Bits:
    """Read bits in the order of the names, or by name: "sun=1,rain=0", or a dictionary."""
    listed = ", ".join(names if len(names) < 9 else (*names[:3], "...", names[-1]))
    if isinstance(given, str) and "=" in given:
        items = re.split(r"[\s,;]+", re.sub(r"\s*=\s*", "=", given).strip(" ,;"))
        pairs = [(name, value) for name, _, value in (item.partition("=") for item in items)]
    elif isinstance(given, Mapping):
        pairs = list(given.items())
    else:
        return as_bits(given, len(names), listed)
    known, values = set(names), dict[str, bool]()
    for name, value in pairs:
        if name not in known:
            hint = suggestion(str(name), names) or f" The variables are {listed}."
            raise InputError(f"The input names {name!r}, which is no variable.{hint}")
        if name in values:
            raise InputError(f"The input gives {name} twice.")
        if (word := str(value).lower()) not in ("0", "1", "false", "true"):
            raise InputError(f"The input gives {name} the value {value!r}, expected 0 or 1.")
        values[name] = word in ("1", "true")
    if missing := [name for name in names if name not in values]:
        raise InputError(f"The input gives no value to {', '.join(missing[:8])}.")
    return tuple(values[name] for name in names)


def literal_name(literal: int, names: Sequence[str]) -> str:
    """Return such as "x1" for the literal 1, and "!x2" for -2."""
    return "!" * (literal < 0) + names[abs(literal) - 1]


def as_label(label: object, where: str) -> Label:
    """Read "x1", "!x2", "x1 & !x2" or a list of literals, "free" or "never"."""
    if label in ("free", "never", None):
        return () if label == "free" else None
    parts = label.split("&") if isinstance(label, str) else label
    literals = []
    for part in parts if isinstance(parts, list | tuple) else [parts]:
        match = re.fullmatch(r"\s*([!~]?)\s*x([1-9][0-9]{0,5})\s*", str(part))
        if match is None:
            raise InputError(
                f"{where}: the label {str(part)[:30]!r} is none of x1, !x1, a list of those, "
                "'free' and 'never'."
            )
        literals.append(-int(match[2]) if match[1] else int(match[2]))
    return tuple(literals)


def label_text(label: Label) -> str:
    if not label:
        return "never" if label is None else "free"
    return " & ".join(f"{'!' * (literal < 0)}x{abs(literal)}" for literal in label)


def as_vector(entries: object, where: str) -> Complexes:
    """Read a list of numbers; a complex one may be written [re, im] or "1+2j"."""
    if not isinstance(entries, list | tuple | np.ndarray):
        raise InputError(f"{where} must be a list of numbers.")
    values = []
    for position, entry in enumerate(entries, start=1):
        try:
            value = (
                complex(*entry)
                if isinstance(entry, list | tuple) and len(entry) == 2
                else complex(entry)
            )
            valid = not isinstance(entry, bool) and abs(value) <= _LARGEST_ENTRY
        except (TypeError, ValueError, OverflowError):
            valid = False
        if not valid:
            raise InputError(
                f"{where}, entry {position}: {str(entry)[:30]} is not a finite number of size at "
                f"most {_LARGEST_ENTRY:g}. NaN is not allowed; write a complex number as [re, im]."
            )
        values.append(value)
    return np.array(values, dtype=complex)


def vector_json(vector: Complexes) -> list[float | list[float]]:
    return [[value.real, value.imag] if value.imag else value.real for value in vector.tolist()]


def entry(item: Any, where: str, needed: tuple[str, ...], *optional: str) -> Mapping[str, Any]:
    """Check the keys of a JSON object."""
    if not isinstance(item, Mapping):
        raise InputError(f"{where} must be an object with {' and '.join(needed)}.")
    for key in item.keys() - {*needed, *optional}:
        raise InputError(
            f"{where} has the unknown key {key!r}.{suggestion(str(key), needed + optional)}"
        )
    for key in needed:
        if key not in item:
            raise InputError(f"{where} has no {key!r}.")
    return item

"""Checking the options of a continuous walk."""

from __future__ import annotations

from qgraph.errors import InputError
from qgraph.settings import positive_number, whole_number
from qgraph.theory.walks import product_formulas

_LONGEST = 1e12


def checked_order(order: object) -> int:
    if (number := whole_number("order", order, 1, 4)) not in product_formulas.ORDERS:
        raise InputError("order must be 1, 2 or 4.")
    return number


def checked_time(name: str, time: object) -> float:
    if (number := positive_number(name, time)) > _LONGEST:
        raise InputError(f"{name} must be at most {_LONGEST:g}, not {number:g}.")
    return number

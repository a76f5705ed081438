"""A sweep's measured rates, pooled over the cells that differ only in their seed."""

from __future__ import annotations

import json
import math
import statistics
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import scipy

from qgraph.protocol.rounds import Json
from qgraph.sweeps.cells import RATE, Cell

_TAIL = 0.025


def pooled(rows: Sequence[Json]) -> tuple[float, float, float]:
    """Return the mean rate, with an interval that covers the shots and the spread between seeds.

    It is the wider of the cells' own intervals, added in quadrature, and Student's at 95%. It never
    reaches beyond all of the cells' own.
    """
    rates, lows, highs = ([row[key] for row in rows] for key in RATE)
    mean, count = statistics.fmean(rates), len(rows)
    spread = statistics.stdev(rates) / math.sqrt(count) if count > 1 else 0
    between = spread and -float(scipy.special.stdtrit(count - 1, _TAIL)) * spread
    below, above = (max(math.dist(rates, ends) / count, between) for ends in (lows, highs))
    return mean, max(mean - below, min(lows)), min(mean + above, max(highs))


def records(cells: Sequence[Cell], rows: Mapping[str, Json], axis: str | None) -> Iterator[Json]:
    """Yield one for each point of each series. Without a grid's key to plot, x is the case."""
    groups = defaultdict(list)
    for cell in cells:
        if all(rows[cell.key].get(key) is not None for key in RATE):
            name, x = cell.series(axis, lambda value: type(value) in (int, float))
            at = cell.place[x] if x else cell.case
            groups[name, x or "case", json.dumps(at, default=str)].append(rows[cell.key])
    for (name, x, at), found in groups.items():
        figures = dict(zip(RATE, pooled(found), strict=True))
        kind = "rejection" if found[0].get("success_rate") is None else "success"
        point = {"series": name, "x": x, "at": json.loads(at), "cells": len(found)}
        yield point | {"kind": kind} | figures

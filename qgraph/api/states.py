"""Stepping through a walk: its state after each step, by vertex, pair or subset."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache, cached_property
from html import escape
from pathlib import Path
from typing import Any

import numpy as np

from qgraph import progress
from qgraph.api.planning import checked_settings
from qgraph.errors import RefusedError
from qgraph.plots.canvas import in_a_notebook, literal
from qgraph.plots.states import states_figure
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Json
from qgraph.protocol.stepwise import TARGET
from qgraph.readers.files import PathLike, path_text
from qgraph.runs.store.outputs import save_figure
from qgraph.settings import whole_number
from qgraph.simulators.blockwise.watching import NEGLIGIBLE, overlap, watched
from qgraph.words import counted

MOST_AMPLITUDES = 4_000_000
_MOST_ROWS, _MOST_DRAWN, _LINE = 30, 36, 80


@dataclass(frozen=True)
class States:
    """A walk's exact state at the start and after each step. It is simulated, without noise.

    Attributes:
        by: what a place is: a ``vertex``, a ``pair`` of vertices, a span program's ``vector`` as
            (number, literal), an ``edge`` of a gadget graph, or a ``subset``. A span program also
            has the place "target".
        places: all that the walk visits, in order.
        moves: the gate that led to each state; the first is "Start".
        amplitudes: for each state, a dictionary by place. If the walk has a ``coin``, its keys are
            (place, coin). Zeros are left out.
        overlaps: each state's inner product with the start state.

    Examples:
        >>> qgraph.states(qgraph.Connectivity(nx.path_graph(4), 0, 3), 2).by
        'pair'
    """

    problem: str
    by: str
    coin: bool
    places: tuple[Any, ...]
    moves: tuple[str, ...]
    amplitudes: tuple[dict[Any, complex], ...] = field(repr=False)
    overlaps: tuple[complex, ...] = field(repr=False)
    notes: tuple[str, ...] = ()

    @cached_property
    def probabilities(self) -> tuple[dict[Any, float], ...]:
        """For each state, the chance of measuring each of the places."""
        found = tuple(dict.fromkeys(self.places, 0.0) for _ in self.moves)
        for chances, amplitudes in zip(found, self.amplitudes, strict=True):
            for key, amplitude in amplitudes.items():
                chances[key[0] if self.coin else key] += abs(amplitude) ** 2
        return found

    def _name(self, place: Any) -> str:
        if self.by in ("vertex", "edge") or place == TARGET:
            return str(place)
        if self.by == "subset":
            return "{" + ", ".join(map(str, place)) + "}"
        return (" - " if self.by == "pair" else ": ").join(map(str, place))

    def _table(self, most: int) -> tuple[str, list[str], Any]:
        """Return what the figures are, the names of the likeliest places, and a row a state."""
        peaks = {p: max(each[p] for each in self.probabilities) for p in self.places}
        likeliest = set(sorted(peaks, key=lambda place: -round(peaks[place], 9))[:most])
        shown = [place for place in self.places if place in likeliest]
        what, states = ("probability", self.probabilities) if self.coin else ("amplitude", ())
        rows = np.array([[each.get(p, 0) for p in shown] for each in states or self.amplitudes])
        return what, list(map(self._name, shown)), np.real_if_close(rows, 1e6)

    def _caption(self, what: str, shown: int) -> str:
        some = f", for the {shown} likeliest of {len(self.places):,}" * (shown < len(self.places))
        return f"{what.capitalize()} by {self.by} after each step (simulated){some}"

    def plot(self, path: PathLike | None = None) -> Any:
        """Return the states as a Matplotlib figure, and save it if a path is given."""
        what, names, rows = self._table(_MOST_DRAWN)
        if np.iscomplexobj(rows):
            what, rows = "probability", np.abs(rows) ** 2
        title = self._caption(what, len(names))
        figure = states_figure(title, what, names, rows, self.moves, self.overlaps)
        if path is not None:
            save_figure(figure, Path(path_text(path)))
        return figure

    def to_json(self) -> Json:
        """Return what ``--json`` prints. A complex number is [real, imaginary]."""

        def entry(key: Any, amplitude: complex) -> Json:
            place, coin = key if self.coin else (key, None)
            text = self.by != "vector" and self.problem != "subset"
            if place != TARGET and self.by != "edge" and text:
                place = str(place) if self.by == "vertex" else list(map(str, place))
            inner = (
                {"coin": coin if isinstance(coin, int | tuple) else str(coin)} if self.coin else {}
            )
            return {"place": place, **inner, "amplitude": [amplitude.real, amplitude.imag]}

        states = [
            {
                "move": move,
                "overlap": [z.real, z.imag],
                "amplitudes": list(map(entry, at, at.values())),
            }
            for move, z, at in zip(self.moves, self.overlaps, self.amplitudes, strict=True)
        ]
        return {"problem": self.problem, "by": self.by, "states": states, "notes": list(self.notes)}

    def __str__(self) -> str:
        for most in range(8, 0, -1):
            what, names, rows = self._table(most)
            cells = [["Step", "Gate", *(literal(name, 16) for name in names), "Overlap"]] + [
                [
                    str(step),
                    self.moves[step],
                    *map(_number, rows[step]),
                    _number(self.overlaps[step]),
                ]
                for step in np.unique(
                    np.linspace(0, len(rows) - 1, _MOST_ROWS + 1).round().astype(int)
                )
            ]
            widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
            if sum(widths) + 2 * (len(widths) - 1) <= _LINE:
                break
        lines = ("  ".join(map(str.rjust, row, widths)) for row in cells)
        return "\n".join([self._caption(what, len(names)), *lines, *self.notes])

    def _repr_html_(self) -> str:
        return in_a_notebook(self.plot, "The states, drawn") or f"<pre>{escape(str(self))}</pre>"


def _number(value: complex) -> str:
    real, imaginary = (round(float(part), 3) + 0.0 for part in (value.real, value.imag))
    if not imaginary:
        return f"{real:.3f}"
    return f"{real:.2f}{imaginary:+.2f}i" if real else f"{imaginary:.3f}i"


def states(problem: Problem, count: int | None = None, *, seed: int | None = None) -> States:
    """Simulate a problem's walk, and return its state at the start and after each step.

    Args:
        count: how many steps. By default 12 for a span program, and else as many as a run takes.
        seed: chooses the colouring of a ``PatternDetection``.

    Examples:
        >>> len(qgraph.states(qgraph.Connectivity(nx.path_graph(4), 0, 3), count=2).amplitudes)
        3
    """
    settings = checked_settings(problem, {"seed": seed}, seed=0)
    walk = problem.stepwise(settings)
    count = walk.count if count is None else whole_number("count", count, 0)
    if (size := walk.amplitudes * (count + 1)) > MOST_AMPLITUDES:
        fitting = int(MOST_AMPLITUDES / walk.amplitudes) - 1
        raise RefusedError(
            f"{counted(count + 1, 'state')} would hold about {size:,.0f} amplitudes, and qgraph "
            f"lists at most {MOST_AMPLITUDES:,}. Take a smaller input"
            + (f", or --count {fitting}." if fitting > 0 else ".")
        )
    place, ranks, coin = cache(walk.place), dict[Any, Any](), False
    moves, amplitudes, overlaps, start = [], [], [], None
    with progress.task("Simulating", count + 1) as advance:
        for move, state in watched(walk, count):
            start, named = start or state, defaultdict[Any, complex](complex)
            for where, amplitude in zip(map(place, state), state.values(), strict=True):
                ranks[where.key], coin = where.rank, where.coin is not None
                named[(where.key, where.coin) if coin else where.key] += amplitude * where.factor
            amplitudes.append({key: a for key, a in named.items() if abs(a) > NEGLIGIBLE})
            moves.append(move.label if move else "Start")
            overlaps.append(overlap(start, state))
            advance(1)
    places = tuple(sorted(ranks, key=ranks.__getitem__))
    found = tuple(moves), tuple(amplitudes), tuple(overlaps)
    return States(problem.kind, walk.by, coin, places, *found, walk.notes)

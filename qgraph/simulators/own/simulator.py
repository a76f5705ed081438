"""The simulation itself, which remembers what each segment does to each list of states.

A walk visits the same basis states in every step. So from the second step on, a stretch of
reversible logic costs one multiplication at most, however many gates it has.
"""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qgraph import progress
from qgraph.algorithms.protocol import Counts
from qgraph.algorithms.schedule import ANGLE, Schedule
from qgraph.runs.resources import available_memory, check_elapsed, check_memory
from qgraph.simulators.own.segments import Branching, NotLinearError, Permuting, segments
from qgraph.simulators.own.support import Branches, Indices, Support
from qgraph.theory.span.witnesses import Complexes
from qgraph.theory.spectrum import Floats
from qgraph.transpile.compiled import Compiled, Lowered

NEGLIGIBLE = 1e-13
"""Smaller amplitudes are rounding errors, and are dropped."""
_MOST_REMEMBERED = 600e6
_BYTES_AN_AMPLITUDE = 400


def memory(amplitudes: float, width: int) -> float:
    return amplitudes * (_BYTES_AN_AMPLITUDE + width)


def least_seconds(schedule: Schedule) -> float:
    """Guess low: the simulator also stops by itself at a time limit."""
    return sum(schedule.uses.values()) * (2e-6 + 1e-9 * (schedule.amplitudes or 0))


@dataclass
class _Permuted:
    support: Support
    factors: Complexes | None
    slopes: Floats | None


@dataclass
class _Branched:
    """The states kept so far; they only grow, so that later segments soon see the same again."""

    branches: Branches
    kept: Indices
    dropped: Indices
    support: Support


class Simulator:
    """Runs circuits from |0...0>. Those that share blocks share the work on them."""

    def __init__(self, time_limit: float = math.inf, most_mb: int | None = None) -> None:
        self._segments: dict[int, tuple[Lowered, list[Permuting | Branching] | None]] = {}
        self._moves: dict[tuple[object, int], tuple[Support, _Permuted | _Branched]] = {}
        self._supports: dict[Support, Support] = {}
        self._time_limit, self._began, self._most_mb = time_limit, time.monotonic(), most_mb
        self._bytes, self._room = 0.0, min(_MOST_REMEMBERED, available_memory() / 4)

    def state(
        self, compiled: Compiled, advance: progress.Advance = lambda _: None
    ) -> tuple[Support, Complexes]:
        """Return the final basis states and their amplitudes, up to a global phase."""
        support = self._shared(Support(1, (0,) * compiled.width))
        amplitudes = np.ones(1, dtype=complex)
        for block, angle in compiled.schedule.unrolled():
            for segment in self._cut(compiled.blocks[block], angle):
                support, amplitudes = self._apply(segment, support, amplitudes, angle or 0.0)
            advance(1)
            check_elapsed(self._began, self._time_limit)
        return support, amplitudes

    def _cut(self, lowered: Lowered, angle: float | None) -> list[Permuting | Branching]:
        if id(lowered) not in self._segments:
            try:
                self._segments[id(lowered)] = lowered, list(segments(lowered.circuit))
            except NotLinearError:
                self._segments[id(lowered)] = lowered, None
        if (known := self._segments[id(lowered)][1]) is not None:
            return known
        return list(segments(lowered.circuit.assign_parameters({ANGLE: angle})))

    def _shared(self, support: Support) -> Support:
        self._bytes += support.count * len(support.wires) / 8
        return self._supports.setdefault(support, support)

    def _apply(
        self, segment: Permuting | Branching, support: Support, amplitudes: Complexes, angle: float
    ) -> tuple[Support, Complexes]:
        if (key := (segment, id(support))) not in self._moves:
            if self._bytes > self._room:
                self._moves, self._supports, self._bytes = {}, {}, 0.0
            self._moves[key] = support, self._learn(segment, support)
        move = self._moves[key][1]
        if isinstance(move, _Permuted):
            if move.factors is not None:
                amplitudes = amplitudes * move.factors
            if move.slopes is not None:
                amplitudes = amplitudes * np.exp(1j * angle * move.slopes)
            return move.support, amplitudes
        amplitudes = move.branches.matrix @ amplitudes
        if len(move.dropped) and (new := np.abs(amplitudes[move.dropped]) > NEGLIGIBLE).any():
            move.kept = np.sort(np.concatenate([move.kept, move.dropped[new]]))
            move.dropped = move.dropped[~new]
            move.support = self._shared(move.branches.support(move.kept))
        return move.support, amplitudes[move.kept] if len(move.dropped) else amplitudes

    def _learn(self, segment: Permuting | Branching, support: Support) -> _Permuted | _Branched:
        if isinstance(segment, Permuting):
            moved, phases, slopes = support.permuted(segment)
            self._bytes += support.count * (16 * (phases is not None) + 8 * (slopes is not None))
            factors = None if phases is None else np.exp(1j * phases)
            return _Permuted(self._shared(moved), factors, slopes)
        if (most := support.count * int(np.count_nonzero(segment.matrix, axis=0).max())) > 100_000:
            check_memory(f"Simulating {most:,} amplitudes", 100.0 * most, self._most_mb)
        branches = support.branched(segment)
        self._bytes += 24 * (branches.matrix.nnz + len(branches.reached))
        everything = np.arange(len(branches.reached))
        return _Branched(branches, everything[:0], everything, support)


def sample(
    circuits: Sequence[Compiled],
    shots: Sequence[int],
    seeds: Sequence[int],
    time_limit: float = math.inf,
    most_mb: int | None = None,
) -> list[Counts]:
    """Sample each circuit."""
    simulator, results = Simulator(time_limit, most_mb), list[Counts]()
    with progress.task(
        "Simulating", sum(sum(c.schedule.uses.values()) for c in circuits)
    ) as advance:
        for compiled, count, seed in zip(circuits, shots, seeds, strict=True):
            support, amplitudes = simulator.state(compiled, advance)
            chances = np.abs(amplitudes) ** 2
            drawn = np.random.default_rng(seed).multinomial(count, chances / chances.sum())
            chosen, counts = np.flatnonzero(drawn), Counter[int]()
            for outcome, n in zip(
                support.outcomes(chosen, len(compiled.measured)), drawn[chosen], strict=True
            ):
                counts[outcome] += int(n)
            results.append(dict(sorted(counts.items())))
    return results

"""The time and memory that qgraph's own simulator needs. docs/figures.md has their errors."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence

from qgraph.algorithms.schedule import Block, Schedule
from qgraph.simulators.engine import applied_blocks
from qgraph.simulators.states.segments import Acting, Permuting, Segment
from qgraph.transpile.compiled import Compiled

_DENSE_BYTES, _SPARSE_BYTES = 40, 400
_PASS = 0.6e-9  # seconds an amplitude


def needs(amplitudes: float, each: float) -> tuple[str, float]:
    return f"Simulating about {amplitudes:.2g} amplitudes", each * amplitudes


def least(schedules: Iterable[Schedule]) -> tuple[str, float]:
    """Return the memory that circuits take at the least, before any is cut up."""
    return needs(max(schedule.amplitudes or 1 for schedule in schedules), _DENSE_BYTES)


class Costs:
    """The costs of circuits, by their segments and the amplitudes that their plans expect."""

    def __init__(
        self, circuits: Sequence[Compiled], cut: Callable[[Compiled, Block], list[Segment]]
    ) -> None:
        self._each: dict[Block, float] = {}
        self._first: dict[Block, float] = {}
        self.amplitudes, self.dense = 1.0, False
        for compiled in circuits:
            held = compiled.schedule.amplitudes or 1.0
            new = {b: cut(compiled, b) for b in compiled.schedule.uses if b not in self._each}
            acting = [s for each in new.values() for s in each if isinstance(s, Acting)]
            volumes = (math.prod(axis.size for axis in segment.axes) for segment in acting)
            self.amplitudes = max(self.amplitudes, held, *volumes)
            self.dense |= bool(acting)
            for block, found in new.items():
                self._each[block] = 2e-6 + sum(self._applying(each, held) for each in found)
                self._first[block] = sum(self._learning(each, held) for each in found)
        width = max(compiled.width for compiled in circuits)
        self.memory = needs(self.amplitudes, _DENSE_BYTES if self.dense else _SPARSE_BYTES + width)
        applied = sum(
            self._each[block] * count for block, count in applied_blocks(circuits).items()
        )
        self.seconds = applied + sum(self._first.values())

    def _applying(self, segment: Segment, held: float) -> float:
        if isinstance(segment, Acting):
            return 4e-5 + segment.action.passes * _PASS * held
        if isinstance(segment, Permuting):
            return 2e-6 + 0.3 * _PASS * held
        return 2e-5 + 10 * _PASS * held * (not self.dense)

    def _learning(self, segment: Segment, held: float) -> float:
        if isinstance(segment, Permuting):
            return 1e-4 + len(segment.operations) * (1e-6 + 2e-11 * held) + 1e-8 * held
        return 5e-4 + 1e-7 * held * (not self.dense)

    def spent(self, block: Block) -> float:
        """Return a block's seconds. The first call for it includes the work that is done once."""
        return self._each[block] + self._first.pop(block, 0.0)

"""A planned batch meets its target: how many shots it gets, its price, and whether it may run."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from qgraph.algorithms.protocol import Batch, Forecast
from qgraph.execution.manifest import RoundRecord
from qgraph.transpile.compiled import Compiled
from qgraph.transpile.compiler import Compiler


@dataclass(frozen=True)
class Admission:
    """A compiled batch."""

    batch: Batch
    compiler: Compiler

    @cached_property
    def compiled(self) -> Sequence[Compiled]:
        return self.compiler.compile(self.batch.schedules)

    @cached_property
    def forecasts(self) -> list[Forecast]:
        return [self.compiler.forecast_of(circuit) for circuit in self.compiled]

    @property
    def shots(self) -> tuple[int, ...]:
        return self.batch.shots

    @property
    def objection(self) -> str | None:
        """Why the batch cannot succeed under the target's noise, if so."""
        return self.batch.objection(self.forecasts) if self.compiler.noisy else None

    def record(self, stage: str, seed: str) -> RoundRecord:
        """Return the round as a run folder holds it, with a line for each twirl."""
        batch, suppression = self.batch, self.compiler.suppression
        schedules, twirled = batch.schedules, suppression.twirled
        copies = suppression.copies(self.shots, [schedule.width for schedule in schedules], seed)
        queries = [schedule.queries for schedule in schedules]
        return RoundRecord(
            batch.stage or stage,
            batch.rule,
            batch.summary | (suppression.summary if self.compiler.noisy else {}),
            [copy.shots for copy in copies],
            [queries[copy.source] for copy in copies],
            [schedules[copy.source].width for copy in copies],
            sources=[copy.source for copy in copies] * twirled,
            flips=[copy.flip for copy in copies] * twirled,
        )

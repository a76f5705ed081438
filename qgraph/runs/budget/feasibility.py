"""A planned batch meets its target: how many shots it gets, its price, and whether it may run."""

from __future__ import annotations

import math
import operator
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import fmean

from qgraph.errors import RefusedError
from qgraph.protocol.rounds import JOB_OVERHEAD_SECONDS, Batch, Forecast, Json, rounded_up
from qgraph.protocol.variants import Variants, advice
from qgraph.runs.budget.packing import OnPatch, Packing, placed, spans
from qgraph.runs.store.manifest import Placed, RoundRecord
from qgraph.transpile.compiled import Compiled
from qgraph.transpile.compiler import Compiler
from qgraph.transpile.passes.suppression import Suppression
from qgraph.transpile.patches import has_patches, qubits_of
from qgraph.words import duration_text

_ENOUGH = 1 / 3  # of the shots needed, since those are for the worst input and allow for bad luck
_NOISE_MARGIN = 1.25  # a circuit can have this many times the faults that its plan foretells
_SHARE_OF_CAP = 0.8  # that optional shots may fill, since a job can take longer than its estimate


@dataclass(frozen=True)
class FeasibilityCheck:
    """A batch on a target, with ``cap`` seconds of QPU time left, on up to so many ``patches``."""

    batch: Batch
    compiler: Compiler
    cap: float
    patches: int | None = None

    @cached_property
    def _placed(self) -> list[OnPatch]:
        several = (self.patches or 1) > 1 and has_patches(self.compiler)
        return placed(self.batch, self.compiler, self.patches or 1 if several else 1)

    @property
    def _patches_used(self) -> int:
        return self._placed[-1].patch + 1

    def check_room(self) -> None:
        """Refuse more patches than the chip has room for."""
        wanted, room = self.patches or 1, self._patches_used
        if wanted > room and has_patches(self.compiler):
            raise RefusedError(
                f"{self.compiler.name} has room for {room} of these patches with idle qubits "
                f"between them, not for {wanted}. Use --patches {room}."
            )

    @cached_property
    def compiled(self) -> Sequence[Compiled]:
        """Each circuit, on each patch that runs it."""
        return [each.compiled for each in self._placed]

    @cached_property
    def _on_each_patch(self) -> list[Forecast]:
        return [self.compiler.forecast_of(circuit) for circuit in self.compiled]

    @cached_property
    def forecasts(self) -> list[Forecast]:
        """For each planned circuit, the mean over its patches."""
        copies: list[list[Forecast]] = [[] for _ in self.batch.shots]
        for each, forecast in zip(self._placed, self._on_each_patch, strict=True):
            copies[each.circuit].append(forecast)
        return [
            Forecast(fmean(f.log_fidelity for f in each), fmean(f.seconds for f in each))
            for each in copies
        ]

    @property
    def fidelity(self) -> float:
        """The estimated fidelity of the noisiest circuit."""
        return math.exp(min(forecast.log_fidelity for forecast in self._on_each_patch))

    def _needs(self, fault_factor: float = 1) -> list[float]:
        """Return the shots that each circuit needs. One of several parts never stops the others."""
        found: list[float] = []
        for part, own in spans(self.batch):
            forecasts = [
                replace(each, log_fidelity=fault_factor * each.log_fidelity)
                for each in self.forecasts[own.start : own.stop]
            ]
            alone = not self._is_shared or (part.flexible and not part.infeasible_reason(forecasts))
            needs = part.needs if self.compiler.noisy and alone else None
            found += [needs(forecasts) if needs else 0] * len(own)
        return found

    @property
    def _is_shared(self) -> bool:
        return len(self.batch.parts) > 1

    @cached_property
    def _needed(self) -> list[float]:
        return self._needs() if self.compiler.noisy else [0] * len(self.batch.shots)

    @cached_property
    def _wanted(self) -> tuple[int, ...]:
        """A flexible part gets what its compiled circuits need, within a share of the cap.

        If that affords too few to succeed, the cap is ignored here, and refuses the batch later.
        """
        planned, needed, multiple = self.batch.shots, self._needed, self.suppression.shot_multiple
        free = [i for part, own in spans(self.batch) for i in own if part.flexible and needed[i]]
        if not free or not all(math.isfinite(needed[i]) for i in free):
            return planned
        full = {i: rounded_up(max(planned[i], needed[i]), multiple) for i in free}
        times = [forecast.seconds / self._patches_used for forecast in self.forecasts]
        fixed = sum(n * times[i] for i, n in enumerate(planned) if i not in full)
        room = math.floor(self.cap * _SHARE_OF_CAP) - JOB_OVERHEAD_SECONDS - fixed
        share = min(1, room / sum(n * times[i] for i, n in full.items()))
        shots = {i: multiple * math.floor(n * share / multiple) for i, n in full.items()}
        if any(shots[i] < needed[i] * _ENOUGH for i in free):
            shots = {i: rounded_up(min(planned[i], needed[i]), multiple) for i in free}
        return tuple(shots.get(i, n) for i, n in enumerate(planned))

    @property
    def suppression(self) -> Suppression:
        usual = self.compiler.suppression
        return replace(usual, twirls=usual.twirls or self.batch.twirls)

    def _packing(self, shots: Sequence[int]) -> Packing | None:
        if not (self.compiler.noisy and (self._is_shared or self._patches_used > 1)):
            return None
        seconds = fmean(forecast.seconds for forecast in self.forecasts)
        return Packing.of(self._placed, shots, seconds, self.suppression.shot_multiple)

    @cached_property
    def _packed(self) -> Packing | None:
        return self._packing(self._wanted)

    @cached_property
    def shots(self) -> tuple[int, ...]:
        """The shots of each planned circuit, over all its packs."""
        if (packed := self._packed) is None:
            return self._wanted
        times = Counter(self._placed[index].circuit for pack in packed.packs for index in pack)
        return tuple(times[circuit] * packed.shots for circuit in range(len(self._wanted)))

    @property
    def sent(self) -> Sequence[int]:
        """The shots of each circuit or pack that is sent."""
        return [self._packed.shots] * len(self._packed.packs) if self._packed else self.shots

    def seconds(self, shots: Sequence[int] = ()) -> float:
        """Return the QPU time. Circuits or twirls with unequal shots take a job each."""
        times = [forecast.seconds for forecast in self._on_each_patch]
        if packed := self._packing(shots) if shots else self._packed:
            times = [max(times[index] for index in pack) for pack in packed.packs]
            shots = [packed.shots] * len(times)
        shots, count = shots or self.shots, self.suppression.count
        sizes = {rounded(n / count(n)) for n in shots for rounded in (math.floor, math.ceil)}
        return JOB_OVERHEAD_SECONDS * len(sizes) + math.fsum(map(operator.mul, times, shots))

    @property
    def within_cap(self) -> bool:
        return math.ceil(self.seconds()) <= self.cap

    @cached_property
    def infeasible_reason(self) -> str | None:
        """Why the batch cannot succeed under the target's noise, if so."""
        if not self.compiler.noisy:
            return None
        if reason := self._hopeless:
            return reason
        if all(n >= needed * _ENOUGH for n, needed in zip(self.shots, self._needed, strict=True)):
            return None
        needs = (
            f"at an estimated fidelity of {self.fidelity:.2g} it needs about "
            f"{max(self._needed):,.0f} shots a circuit"
        )
        if not self._is_flexible:
            return f"{needs}, not {self.shots[0]:,}"
        needs = "together the instances need more shots" if self._is_shared else needs
        return (
            f"{needs}, which take {duration_text(self.needed_seconds)} of QPU time, and the cap "
            f"leaves {max(self.cap, 0):.3g} s"
        )

    @property
    def _hopeless(self) -> str | None:
        return None if self._is_shared else self.batch.infeasible_reason(self.forecasts)

    @property
    def _is_flexible(self) -> bool:
        return any(part.flexible for part, _ in spans(self.batch))

    @property
    def needed_seconds(self) -> float:
        pairs = zip(self._needed, self.batch.shots, strict=True)
        multiple = self.suppression.shot_multiple
        return self.seconds([rounded_up(needed, multiple) or planned for needed, planned in pairs])

    @property
    def sufficient_cap(self) -> int | None:
        """For a batch that is refused, a cap under which it would not be, if there is one."""
        if not self._is_flexible or self._hopeless:
            return None
        return math.ceil(math.ceil(self.needed_seconds) / _SHARE_OF_CAP) + 1

    @property
    def _needed_at_worst(self) -> float:
        return max(self._needs(_NOISE_MARGIN))

    @property
    def warning(self) -> str | None:
        """Say so if the batch is accepted, but slightly more noise would defeat it."""
        if not self.compiler.noisy or self._is_shared or self.infeasible_reason:
            return None
        if self.shots[0] >= self._needed_at_worst * _ENOUGH:
            return None
        return "This is near the limit of the device, and may well come out inconclusive."

    def fits(self, batch: Batch, *, comfortably: bool = True) -> bool:
        """Say whether another batch is likely to succeed in this one's place, within the cap."""
        other = replace(self, batch=batch)
        try:
            return (
                not (other.infeasible_reason or (comfortably and other.warning))
                and other.within_cap
            )
        except RefusedError:
            return False

    def advice(self, replanned: Callable[[str], Batch | None], easier: Variants) -> str:
        """Say what would be accepted. ``replanned`` gives the batch without a user's option."""
        for option in ("shots", "encoding", "readout"):
            if (batch := replanned(option)) and self.fits(batch, comfortably=False):
                return f"Without --{option} it is accepted."
        dearer = ""
        if (cap := self.sufficient_cap) and math.isfinite(self._needed_at_worst):
            dearer = (
                f"A cap of {cap:,} s allows it (max_qpu_seconds in a profile; `run` and `submit` "
                "also take --max-qpu-seconds). "
            )
        return (dearer + advice(easier, self.fits)).strip()

    @property
    def summary(self) -> Json:
        """The planner's choices, and the compiler's."""
        if not self.compiler.noisy:
            return self.batch.summary
        blocks = (block for circuit in self.compiled for block in circuit.blocks.values())
        fractional = any("rzz" in block.circuit.count_ops() for block in blocks)
        gates = {"fractional_gates": "on"} if fractional else {}
        patches = {"patches": self._patches_used} if self._patches_used > 1 else {}
        return self.batch.summary | self.suppression.summary | gates | patches

    def record(self, stage: str, seed: str) -> RoundRecord:
        """Return the round as a run folder holds it, with a line for each twirl."""
        batch, twirled, packed = self.batch, self.suppression.twirled, self._packed
        own = [
            Placed(circuit, patch, qubits_of([c]), len(c.measured), c.block_circuit.queries)
            for circuit, patch, c in self._placed
        ]
        packs = [[own[i] for i in pack] for pack in packed.packs] if packed else [[p] for p in own]
        widths = [sum(each.width for each in pack) for pack in packs]
        queries = [sum(each.queries for each in pack) for pack in packs]
        copies = self.suppression.copies(self.sent, widths, seed)
        return RoundRecord(
            batch.stage or stage,
            batch.rule.to_json(),
            self.summary,
            [copy.shots for copy in copies],
            [queries[copy.source] for copy in copies],
            [widths[copy.source] for copy in copies],
            sources=[copy.source for copy in copies] * twirled,
            flips=[copy.flip for copy in copies] * twirled,
            calibration=self.calibration,
            names=[block_circuit.name for block_circuit in batch.block_circuits],
            placed=own if packed else [],
            packs=packed.packs if packed else [],
        )

    @property
    def calibration(self) -> Json:
        """What a run folder records of a device."""
        qubits = qubits_of(self.compiled)
        if not self.compiler.noisy or (self.compiler.simulated and not qubits):
            return {}
        known = self.compiler.calibration
        remark = {"remark": known.remark(qubits), "gaps_in_use": sorted(known.gaps & {*qubits})}
        device = self.compiled[0].region.device
        figures = {"figures": known.figures(device, qubits)} if device else {}
        forecast = {"fidelity": self.fidelity, "seconds": self.seconds()}
        gaps = remark if known.gaps else {}
        return {"date": known.date, "qubits": qubits} | forecast | gaps | figures

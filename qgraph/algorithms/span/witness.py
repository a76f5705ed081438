"""Witness generation for any span program: find the scale, estimate the size, sample the state.

This is Algorithm 1 of Jeffery, Kimmel and Piedrafita, "Quantum algorithm for path-edge sampling".
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from qgraph.algorithms.combining import InconclusiveError
from qgraph.algorithms.outcomes import Tally, faultless
from qgraph.algorithms.protocol import Algorithm, Batch, Machine, Outcome, Round
from qgraph.algorithms.span.checks import CHECK_SHOTS, without_noise
from qgraph.algorithms.span.rules import Column, Sampling
from qgraph.algorithms.span.witness_circuits import WitnessProgram
from qgraph.settings import Settings
from qgraph.theory import statistics
from qgraph.theory.amplitudes import AmplitudeSearch
from qgraph.theory.witness import Interval, Scale

_PROBE_LEAK, _PROBE_DEVIATION = 0.05, 0.075
_ENOUGH_WEIGHT = 0.2  # probing stops once this much weight at phase zero is certain
_LAST_SCALE = 1.85  # c W+ at the last probe, where every yes-instance has a0 above 0.35
_AMPLIFIED_SHOTS = 40
_MOST_ROUNDS = 60
_ADVICE = "A witness state needs a noiseless backend."


def centred(program: WitnessProgram, sizes: Interval) -> Scale:
    """Return the scale at which the witness has the most weight."""
    return program.scale(1 / math.sqrt(sizes[0] * sizes[1]))


@dataclass(frozen=True)
class Witnesses:
    """The stages of witness generation. Each fails with at most the chance ``error``."""

    program: WitnessProgram
    settings: Settings
    error: float

    def probe(self) -> Algorithm[Interval | None]:
        """Bracket the witness size within a factor of about 3, or find that there is no witness."""
        least, most = self.program.sizes
        weights = [max(1 / (2 * least), last := _LAST_SCALE / most)]
        while weights[-1] > last:
            weights.append(max(weights[-1] / 4, last))
        for weight in weights:
            scale = self.program.scale(weight)
            low, high = yield from self._zero_weight(
                "probe", scale, _PROBE_LEAK, _PROBE_DEVIATION, self.error / len(weights)
            )
            if low * scale.kernel_share >= _ENOUGH_WEIGHT or (weight == last and low > 0):
                return self._sizes(scale, low, high)
        if high < scale.zero_weight(most):
            return None
        raise InconclusiveError("Too few shots to tell whether there is a witness.")

    def size(self, sizes: Interval, precision: float) -> Algorithm[float]:
        """Estimate the witness size within a relative error (their Lemma 9)."""
        if sizes[1] - sizes[0] > precision * sum(sizes):
            scale = centred(self.program, sizes)
            width = 1.8 * precision * scale.witness_weight(sizes)
            weights = yield from self._zero_weight(
                "estimate", scale, 0.3 * width, 0.35 * width, self.error, sizes[1]
            )
            low, high = self._sizes(scale, *weights)
            sizes = max(low, sizes[0]), min(high, sizes[1])
        if not 0 <= (reached := (sizes[1] - sizes[0]) / sum(sizes)) <= precision:
            raise InconclusiveError(
                f"The counts fix the value to {reached:.2g}, not to the precision {precision:g}."
                if reached > 0
                else "The counts contradict those of the probing stage."
            )
        return 2 * sizes[0] * sizes[1] / sum(sizes)

    def sampling(self, sizes: Interval, count: int, infidelity: float) -> Round:
        """Return a round that almost always measures the witness state ``count`` times."""
        scale = centred(self.program, sizes)
        weight = scale.witness_weight(sizes)
        shots = math.ceil((1.01 * count + 4 * math.sqrt(count) + 4) / weight)
        return self._round("sample", scale, infidelity * weight, sizes[1], shots)

    def sample(
        self, sizes: Interval, count: int, infidelity: float, real: Callable[[Column], bool]
    ) -> Algorithm[tuple[Counter[Column], float]]:
        """Measure at least ``count`` vectors that are ``real``; also return a guess at the size."""
        found, targets = Counter[Column](), 0
        for _ in range(_MOST_ROUNDS):
            outcome = yield self.sampling(sizes, count - found.total(), infidelity)
            _checked(outcome)
            columns = Sampling.read(outcome.rule).samples(outcome.counts[0])
            targets += columns.pop((), 0)
            found.update({column: n for column, n in columns.items() if real(column)})
            if found.total() >= count:
                ratio = found.total() / max(targets, 1)
                return found, ratio / centred(self.program, sizes).target_weight
            if not found:
                break
        raise InconclusiveError(f"Only {found.total():,} of {count:,} samples were obtained.")

    def _sizes(self, scale: Scale, low: float, high: float) -> Interval:
        least, most = self.program.sizes
        return min(max(scale.size(high), least), most), min(max(scale.size(low), least), most)

    def _zero_weight(
        self,
        stage: str,
        scale: Scale,
        leak: float,
        deviation: float,
        error: float,
        largest: float = math.inf,
    ) -> Algorithm[Interval]:
        """Bound the weight at phase zero, which the flag's rate exceeds by at most the leak."""
        if self.settings.estimator != "amplitude":
            shots = math.ceil(math.log(2 / error) / (2 * deviation**2))
            tally = _checked((yield self._round(stage, scale, leak, largest, shots)))
            low, high = statistics.rate_interval(tally.hits, tally.shots, error / 2)
            return low - leak, high
        search = AmplitudeSearch()
        for _ in range(_MOST_ROUNDS):
            rounds = search.amplifications
            tally = _checked(
                (yield self._round(stage, scale, leak, largest, _AMPLIFIED_SHOTS, rounds))
            )
            search.update(tally.hits, tally.shots, error / (2 * _MOST_ROUNDS))
            low, high = search.rates
            if high - low <= 2 * deviation:
                break
            search.deepen(math.ceil(0.2 / deviation))
        return low - leak, high

    def _round(
        self, stage: str, scale: Scale, leak: float, largest: float, shots: int, amplified: int = 0
    ) -> Round:
        shots = self.settings.shots or shots
        estimator = {"estimator": self.settings.estimator} if self.settings.estimator else {}

        def plan(machine: Machine) -> Batch:
            walk = self.program.at(scale)
            return Batch(
                schedules=(walk.circuit(scale.filter(leak, largest), amplified), walk.check()),
                shots=(shots, CHECK_SHOTS),
                rule=walk.rule,
                summary={"readout": "filter", "encoding": walk.columns.encoding, **estimator},
                objection=faultless(shots),
                advice=lambda fits: _ADVICE,
            )

        return Round(stage, plan)


def _checked(outcome: Outcome) -> Tally:
    """Return the main circuit's tally, if no shot shows noise."""
    (main,) = without_noise(Sampling.read(outcome.rule), outcome.counts, 1)
    return main

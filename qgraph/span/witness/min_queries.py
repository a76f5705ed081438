"""Witness generation for the fewest queries.

:mod:`qgraph.theory.span.brackets` has the method. Each stage has a fixed most that it can spend.
"""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from qgraph.protocol.post_selection import faultless
from qgraph.protocol.rounds import MIN_QUERIES, Algorithm, Batch, Machine, Pricing, Round
from qgraph.protocol.subroutines import InconclusiveError
from qgraph.settings import Settings
from qgraph.span.circuits.witness import CheckedCircuit, WitnessWalk
from qgraph.span.decoder_specs import Sampling, Vector
from qgraph.span.encodings.base import WitnessEncoding
from qgraph.span.noise_checks import CHECK_SHOTS
from qgraph.span.witness.stages import Witnesses, centred, checked, costliest
from qgraph.theory import statistics
from qgraph.theory.span import brackets
from qgraph.theory.span.brackets import Narrowing
from qgraph.theory.span.witness_scale import Interval, Scale

_CHOICES = {"estimator": "amplitude", **MIN_QUERIES}
_FEWEST_FOR_A_SIZE = 8
_USUAL_INFIDELITY = 0.0025
_UNLUCKY = 0.1  # of the error: how often sampling may run out of shots


@dataclass(frozen=True, kw_only=True)
class Probing(Sampling):
    """If most shots hit, the witness size is below ``beyond``, where that is given."""

    beyond: float | None = None


@dataclass(frozen=True, kw_only=True)
class Estimating(Sampling):
    narrowing: Narrowing


@dataclass(frozen=True)
class MinQueryWitnesses(Witnesses):
    """With ``plain_samples``, the target is measured along with the witness, to guess the size."""

    plain_samples: bool = False

    def probe(self) -> Algorithm[Interval | None]:
        """Bracket the witness size within a factor of about 80, or find that there is none."""
        for request, below, _ in self._probes():
            outcome = yield request
            if 2 * (tally := checked(outcome)).hits > tally.shots:
                beyond = Probing.read(outcome.rule).beyond or math.inf
                return below, min(beyond, self.encoding.sizes[1])
        return None

    def _probes(self) -> Iterator[tuple[Round, float, float]]:
        """Yield each test, with the bracket that holds if it is the first to hit."""
        (below, most), sizes = self.encoding.sizes, brackets.thresholds(self.encoding.sizes)
        for size in sizes:
            last = size == sizes[-1]
            test = brackets.threshold(self.encoding.scale, size, last, self.error / len(sizes))
            build = partial(
                WitnessWalk.repeated, shape=test.vote.shape, phase_factors=test.vote.phase_factors
            )
            rule = partial(Probing, beyond=None if last else test.beyond)
            yield (
                self._min_query_round("probe", test.scale, build, test.vote.shots, rule),
                below,
                min(test.beyond, most),
            )
            below = size

    def worst(self, price: Pricing, then: Callable[[Interval], int], most: float = math.inf) -> int:
        in_vain = sum(price(request) for request, _, _ in self._probes())
        return max(in_vain, self.worst_if_found(price, then, most))

    def worst_if_found(self, price: Pricing, then: Callable[[Interval], int], most: float) -> int:
        """Do as :meth:`worst` does, for inputs that have a witness."""
        spent, totals = 0, [0]
        for request, below, beyond in itertools.takewhile(lambda p: p[1] <= most, self._probes()):
            spent += price(request)
            totals.append(spent + then((below, beyond)))
        return max(totals)

    def _narrowed(self, sizes: Interval, width: float) -> Algorithm[Interval]:
        for planned in brackets.narrowings(brackets.width(sizes), width, self.error):
            if brackets.width(sizes) > planned.after:
                outcome = yield self._estimating(sizes, planned)
                tally, done = checked(outcome), Estimating.read(outcome.rule).narrowing
                least, most = map(float, done.narrowed(sizes, tally.hits, tally.shots))
                sizes = least, most
                if least > most:
                    raise InconclusiveError("The counts contradict those of an earlier round.")
        return sizes

    def _estimates(self, sizes: Interval, width: float) -> list[Round]:
        """Return the rounds of a narrowing that ends at the top, where filters are longest."""
        planned = brackets.narrowings(brackets.width(sizes), width, self.error)
        return [self._estimating(sizes, each) for each in planned]

    def _estimating(self, sizes: Interval, narrowing: Narrowing) -> Round:
        scale = self.encoding.scale(narrowing.target_weight(sizes))
        build = partial(
            WitnessWalk.estimating,
            shape=scale.filter(min(0.5, narrowing.leak / scale.kernel_share), sizes[1]),
            kernel_share=scale.kernel_share,
            amplifications=narrowing.uses // 2,
        )
        rule = partial(Estimating, narrowing=narrowing)
        return self._min_query_round("estimate", scale, build, narrowing.shots, rule)

    def sharpened(self, sizes: Interval) -> Algorithm[Interval]:
        return self._narrowed(sizes, 1)

    def worst_sharpening(
        self, price: Pricing, sizes: Interval, most: float
    ) -> tuple[int, Interval]:
        highest = sizes[0], max(sizes[0], min(sizes[1], math.e * most))
        return sum(map(price, self._estimates(sizes, 1))), _top(highest, 1)

    def size(self, sizes: Interval, precision: float) -> Algorithm[float]:
        return self.middle((yield from self._narrowed(sizes, _width(precision))), precision)

    def estimating(self, sizes: Interval, precision: float) -> Round | None:
        return next(reversed(self._estimates(sizes, _width(precision))), None)

    def worst_size(self, price: Pricing, sizes: Interval, precision: float) -> int:
        return sum(map(price, self._estimates(sizes, _width(precision))))

    def _chances(self, sizes: Interval, infidelity: float) -> tuple[int, Interval]:
        scale = centred(self.encoding, sizes)
        return brackets.amplification(scale, sizes, infidelity, amplify=not self.plain_samples)

    def _wanted(self, count: int) -> int:
        return max(count, _FEWEST_FOR_A_SIZE) if self.plain_samples else count

    def _sampling_width(self, count: int, infidelity: float) -> float:
        """A narrower bracket makes samples cheaper, and costs as its width to the power -1.5."""
        return float((40 / self._wanted(count) * math.sqrt(infidelity / _USUAL_INFIDELITY)) ** 0.4)

    def _sampled(self, sizes: Interval, infidelity: float, shots: int) -> Round:
        scale = centred(self.encoding, sizes)
        build = partial(
            WitnessWalk.sampling,
            shape=scale.filter(infidelity * scale.witness_weight(sizes), sizes[1]),
            amplifications=self._chances(sizes, infidelity)[0],
        )
        return self._min_query_round("sample", scale, build, shots, Sampling)

    def most_shots(self, sizes: Interval, count: int, infidelity: float) -> int:
        least = self._chances(sizes, infidelity)[1][0]
        return statistics.trials_for(self._wanted(count), least, _UNLUCKY * self.error)

    def sampling(self, sizes: Interval, count: int, infidelity: float) -> Round:
        sizes = _top(sizes, self._sampling_width(count, infidelity))
        return self._sampled(sizes, infidelity, self.most_shots(sizes, count, infidelity))

    def sample(
        self, sizes: Interval, count: int, infidelity: float, real: Callable[[Vector], bool]
    ) -> Algorithm[tuple[Counter[Vector], float]]:
        """No round is planned to give more samples than are still missing."""
        sizes = yield from self._narrowed(sizes, self._sampling_width(count, infidelity))
        left, best = (
            self.most_shots(sizes, count, infidelity),
            self._chances(sizes, infidelity)[1][1],
        )
        found, targets, count = Counter[Vector](), 0, self._wanted(count)
        while (missing := count - found.total()) > 0:
            if left <= 0:
                raise InconclusiveError(
                    f"Only {found.total():,} of {count:,} samples were obtained."
                )
            outcome = yield self._sampled(sizes, infidelity, min(left, int(missing / best)))
            left -= checked(outcome).shots
            targets += self.collect(outcome, real, found)
        if not self.plain_samples:
            return found, math.sqrt(sizes[0] * sizes[1])
        return found, self.guessed_size(sizes, found.total(), targets)

    def worst_sample(self, price: Pricing, sizes: Interval, count: int, infidelity: float) -> int:
        def sampling(narrowed: Interval) -> int:
            shots = self.most_shots(narrowed, count, infidelity)
            return price(self._sampled(narrowed, infidelity, shots))

        width = self._sampling_width(count, infidelity)
        return sum(map(price, self._estimates(sizes, width))) + costliest(
            sampling, _top(sizes, width)
        )

    def mean_of_samples(
        self, price: Pricing, sizes: Interval, infidelity: float, times: int
    ) -> int:
        """Bound the mean queries of so many single samples, whose bad luck evens out."""
        width = self._sampling_width(1, infidelity)
        top = _top(sizes, width)
        shots = price(self._sampled(top, infidelity, self.most_shots(top, times, infidelity)))
        return sum(map(price, self._estimates(sizes, width))) + math.ceil(shots / times)

    def _min_query_round(
        self,
        stage: str,
        scale: Scale,
        build: Callable[[WitnessWalk], CheckedCircuit],
        shots: int,
        rule: Callable[..., Sampling],
    ) -> Round:
        def plan(machine: Machine) -> Batch:
            walk = self.encoding.at(scale)
            circuit, check, hit = build(walk)
            return Batch(
                block_circuits=(circuit, check),
                shots=(shots, CHECK_SHOTS),
                rule=rule(**vars(replace(walk.rule, hit=hit))),
                summary={"readout": "filter", "encoding": walk.columns.encoding, **_CHOICES},
                infeasible_reason=faultless(shots / self.error),
            )

        return Round(stage, plan)


def suits(settings: Settings) -> bool:
    """Stages for the fewest queries fix their own shots and estimator."""
    return settings.min_queries and not settings.shots and settings.estimator != "sampling"


def stages(
    encoding: WitnessEncoding[Any, Any],
    settings: Settings,
    error: float,
    plain_samples: bool = False,
) -> Witnesses:
    """Return the stages that suit the settings."""
    if suits(settings):
        return MinQueryWitnesses(encoding, settings, error, plain_samples)
    return Witnesses(encoding, settings, error)


def _width(precision: float) -> float:
    return math.log((1 + precision) / (1 - precision))


def _top(sizes: Interval, width: float) -> Interval:
    return max(sizes[0], sizes[1] * math.exp(-width)), sizes[1]

"""Hypothesis tests: from counts to accept, reject or inconclusive. Stored runs depend on them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from qgraph.protocol.post_selection import Tally
from qgraph.protocol.rounds import Answer, Counts, Json, Outcome
from qgraph.protocol.sharing import experiments
from qgraph.protocol.subroutines import InconclusiveError
from qgraph.span.decoder_specs import Decision, MitigatedDecision, decision
from qgraph.span.detection.mitigation import Evidence
from qgraph.span.noise_checks import without_noise
from qgraph.theory import statistics
from qgraph.words import NoiseAssumption, counted

OFF_MODEL = (
    "the noise is not what the reference circuits measured. More shots would not help. Twirling "
    "(if it was off) or another device may; counts from elsewhere must be in the circuits' order."
)
_MORE = (2, 4, 10, 30, 100)
_SURPRISE = 1e-3  # of the error: how rarely a noiseless run may seem to fit neither answer


def verdict(outcome: Outcome, *, guessed: bool = False) -> Answer:
    """Decide whether the span program accepts.

    If its witness bounds are only ``guessed``, an input may have a rate between the two answers'.
    Otherwise such a rate shows that a promise or the noise model is wrong.
    """
    rule = decision(outcome.rule)
    try:
        if isinstance(rule, MitigatedDecision):
            return _calibrated(rule, outcome.counts, guessed)
        return _noiseless(rule, without_noise(rule, outcome.counts, rule.checks), guessed)
    except InconclusiveError as reason:
        return Answer(inconclusive=str(reason))


def tests_of(outcome: Outcome) -> list[Outcome]:
    """Return a round's tests. Before format 3 they stood end to end, with what they share last."""
    if listed := experiments(outcome):
        return [test for _, test in listed]
    rule, counts = decision(outcome.rule), outcome.counts
    each, own = len(rule.weights), len(counts) - rule.shared
    return [
        Outcome(outcome.rule, counts[at : at + each] + counts[own:]) for at in range(0, own, each)
    ]


class _Reading(NamedTuple):
    """A round's mean hit rate, its confidence interval, and the rate at which the answers part."""

    mean: float
    interval: tuple[float, float]
    cut: float
    contrast: float | None = None


def _rejection(rule: Decision, reading: _Reading) -> Json:
    """Return the figures of the hit rate, as those of the rate at which shots reject."""

    def rejecting(*rates: float) -> list[float]:
        return sorted(float(1 - rate if rule.hits_accept else rate) for rate in rates)

    (mean,), (cut,) = rejecting(reading.mean), rejecting(reading.cut)
    low, high = rejecting(rule.low, rule.high)
    return {
        "measured": mean,
        "interval": [min(max(end, 0.0), 1.0) for end in rejecting(*reading.interval)],
        "threshold": cut,
        "if_true_at_most": low,
        "if_false_at_least": high,
        **({} if reading.contrast is None else {"contrast": reading.contrast}),
    }


def _decided(rule: Decision, few_hits: bool, reading: _Reading, error: float) -> Answer:
    value = bool(few_hits) != rule.hits_accept
    return Answer(value, error, details={"rejection": _rejection(rule, reading)})


def _neither(rule: Decision, reading: _Reading, otherwise: str) -> Answer:
    rates = _rejection(rule, reading)
    return Answer(
        inconclusive=f"The counts fit neither answer: {rates['measured']:.2f} of the shots reject, "
        f"where true gives at most {rates['if_true_at_most']:.2f} and false at least "
        f"{rates['if_false_at_least']:.2f}. Either a promise is false, or {otherwise}",
        details={"rejection": rates},
    )


def threshold(rule: Decision, shots: Sequence[int]) -> tuple[float, float]:
    """Return the mean hit rate from which a noiseless run rejects, and the error of doing so."""
    low, high, weights = rule.low, rule.high, rule.weights
    if weights == (1,):
        cuts, errors = statistics.binomial_test(shots[0], np.array([low]), np.array([high]))
        return (float(cuts[0]) - 0.5) / shots[0], float(errors[0])
    scale = statistics.variance_scale(weights, _worth(rule, shots))
    return (low + high) / 2, statistics.hoeffding_error((high - low) / 2, scale)


def _worth(rule: Decision, shots: Sequence[int]) -> Sequence[int]:
    return [1] * len(shots) if rule.drawn else shots


def _noiseless(rule: Decision, circuits: list[Tally], guessed: bool) -> Answer:
    shots = [tally.shots for tally in circuits]
    cut, error = threshold(rule, shots)
    if error > rule.error * (1 + 1e-9):
        return Answer(
            inconclusive=f"With {counted(sum(shots), 'shot')} the error is {error:.2g}, above the "
            f"{rule.error:g} asked for. Run as many shots as the plan or the manifest lists."
        )
    mean = sum(weight * tally.rate for weight, tally in zip(rule.weights, circuits, strict=True))
    scale = statistics.variance_scale(rule.weights, _worth(rule, shots))
    doubt = statistics.hoeffding_deviation(_SURPRISE * rule.error, scale)
    if rule.weights == (1,):
        interval = statistics.rate_interval(circuits[0].hits, shots[0], rule.error)
    else:
        spread = statistics.hoeffding_deviation(rule.error, scale)
        interval = mean - spread, mean + spread
    reading = _Reading(mean, interval, cut)
    if not guessed and rule.low + doubt < mean < rule.high - doubt:
        return _neither(
            rule, reading, "the circuits ran with noise that their plan does not allow for."
        )
    return _decided(rule, mean < cut, reading, error)


def trusted(rule: MitigatedDecision, counts: Sequence[Counts]) -> Evidence:
    """Return a noisy round's evidence; give up unless it has a signal, and fits the model."""
    circuits = rule.tallies(counts)
    if not all(tally.valid for tally in circuits):
        raise InconclusiveError("Noise broke the walk's invariant in every shot of a circuit.")
    evidence = Evidence(rule, circuits)
    if not evidence.has_signal:
        raise InconclusiveError(
            f"No signal could be told from the noise: in {counted(circuits[-1].shots, 'shot')} "
            f"each, the reference circuits' contrast of {max(evidence.contrast, 0):.0%} could be "
            f"chance. {_remedy(evidence)}"
        )
    if misfit := evidence.misfit():
        raise InconclusiveError(f"{misfit}, so {OFF_MODEL}")
    return evidence


def _signal(evidence: Evidence) -> str:
    return f"the reference circuits kept {max(evidence.contrast, 0):.0%} of their contrast"


def too_wide(evidence: Evidence, what: str) -> InconclusiveError:
    return InconclusiveError(f"The counts fit {what}: {_signal(evidence)}. {_remedy(evidence)}")


def assumption(evidence: Evidence) -> str:
    """Return the note that goes with an answer under noise."""
    return NoiseAssumption(
        f"Under noise, {_signal(evidence)}; the error bound assumes that they model the real "
        "circuit."
    )


def _calibrated(rule: MitigatedDecision, counts: Sequence[Counts], guessed: bool) -> Answer:
    """Decide under noise, by ruling out one of the two answers and not the other.

    An answer is ruled out only if the counts contradict it for all that the references allow. So
    noise alone, which allows that no shot was faultless, rules out nothing.
    """
    evidence = trusted(rule, counts)
    (least, most), mean = evidence.interval(rule.weights), evidence.mean(rule.weights)
    reading = _Reading(mean, (least, most), (rule.low + rule.high) / 2, evidence.contrast)
    few, many = least <= rule.low, most >= rule.high
    if few and many:
        raise too_wide(evidence, "both answers")
    if not (few or many):
        if not guessed:
            return _neither(rule, reading, OFF_MODEL)
        few = not rule.hits_accept  # no guess makes a no-instance look like this
    return replace(_decided(rule, few, reading, rule.error), notes=(assumption(evidence),))


def _remedy(evidence: Evidence) -> str:
    """Name a number of shots only if, with these references, it must rule an answer out."""
    rule, last = evidence.rule, evidence.tallies[-1]
    for times in _MORE if not rule.drawn else ():
        if (longer := replace(evidence, times=times)).has_signal:
            least, most = longer.interval(rule.weights)
            if most - least < rule.high - rule.low:
                twirls = f", with {times} times the twirls (num_randomizations in a profile),"
                return (
                    f"About {times * last.shots:,} shots a circuit (--shots)"
                    f"{twirls * evidence.scattered} should settle it, if the QPU cap allows them."
                )
    if evidence.may_have_room and not rule.drawn:
        return "These shots are too few to tell whether more would settle it."
    return "More shots would not help: it takes a quieter device or a smaller problem."

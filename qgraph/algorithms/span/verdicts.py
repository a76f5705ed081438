"""From a rule and counts to accept, reject or inconclusive. Stored runs depend on these rules."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from qgraph.algorithms.outcomes import Tally, tallies
from qgraph.algorithms.protocol import Answer, Json, Outcome
from qgraph.theory import statistics

NOT_NOISELESS = (
    "{:,} of {:,} shots cannot come from these circuits without noise. Compile for the device "
    "that runs them, so that the plan allows for it."
)


def verdict(outcome: Outcome) -> Answer:
    """Decide whether the span program accepts."""
    read = {"noiseless": _noiseless, "calibrated": _calibrated}[outcome.rule["verdict"]]
    answer = read(outcome.rule, tallies(outcome.rule, outcome.counts))
    inverted = outcome.rule.get("hits_accept") and not answer.inconclusive
    return replace(answer, value=not answer.value) if inverted else answer


def threshold(rule: Json, shots: Sequence[int]) -> tuple[float, float]:
    """Return the mean hit rate from which a noiseless run rejects, and the error of doing so."""
    low, high, weights = rule["low"], rule["high"], rule["weights"]
    if weights == [1]:
        cuts, errors = statistics.binomial_test(shots[0], np.array([low]), np.array([high]))
        return (float(cuts[0]) - 0.5) / shots[0], float(errors[0])
    scale = statistics.variance_scale(weights, _worth(rule, shots))
    return (low + high) / 2, statistics.hoeffding_error((high - low) / 2, scale)


def _worth(rule: Json, shots: Sequence[int]) -> Sequence[int]:
    return [1] * len(shots) if rule["drawn"] else shots


def _noiseless(rule: Json, counted: list[Tally]) -> Answer:
    shots = [tally.shots for tally in counted]
    if broken := sum(shots) - sum(tally.valid for tally in counted):
        return Answer(inconclusive=NOT_NOISELESS.format(broken, sum(shots)))
    cut, error = threshold(rule, shots)
    if error > rule["error"] * (1 + 1e-9):
        return Answer(
            inconclusive=f"{sum(shots):,} shots leave an error of {error:.2g}, above the "
            f"{rule['error']:g} asked for. Run as many shots as the manifest lists."
        )
    mean = sum(weight * tally.rate for weight, tally in zip(rule["weights"], counted, strict=True))
    return Answer(bool(mean < cut), error)


def _calibrated(rule: Json, counted: list[Tally]) -> Answer:
    """Decide under noise, by ruling out one of the two answers.

    Shots that break an invariant are dropped. Of the rest, a share f is taken to be faultless, and
    the others to hit at a background rate. The two references measure both, readout error included;
    a circuit of another length has f to the power of its share of the queries. The background may
    differ from the references' by ``drift``. An answer is ruled out only if the counts contradict
    it for every f and background in the references' confidence intervals, so noise alone, which
    allows f = 0, rules out nothing.
    """
    if not all(tally.valid for tally in counted):
        return Answer(inconclusive="Noise broke the walk's invariant in every shot of a circuit.")
    *measured, hit, miss = counted
    error = rule["error"]
    hit_rates, miss_rates = (
        np.linspace(*statistics.rate_interval(tally.hits, tally.valid, error / 6), 5)
        for tally in (hit, miss)
    )
    signal = f"the reference circuits kept {max(hit.rate - miss.rate, 0):.0%} of their contrast"
    if hit_rates[0] <= miss_rates[-1]:
        return Answer(inconclusive=f"No signal could be told from the noise: {signal}.")

    weights, rates = np.array(rule["weights"]), np.array([tally.rate for tally in measured])
    valid = _worth(rule, [tally.valid for tally in measured])
    least, most = np.inf, -np.inf
    for hit_rate, miss_rate in itertools.product(hit_rates, miss_rates):
        contrast = hit_rate - miss_rate
        background = miss_rate / max(1 - contrast, 1e-12)
        kept = contrast ** np.array(rule["exponents"])
        mean = weights @ ((rates - (1 - kept) * background) / kept)
        scale = statistics.variance_scale((weights / kept).tolist(), valid)
        doubt = rule["drift"] * np.abs(weights) @ (1 / kept - 1)
        doubt += statistics.hoeffding_deviation(error / 3, scale)
        least, most = min(least, mean - doubt), max(most, mean + doubt)

    could_accept, could_reject = least <= rule["low"], most >= rule["high"]
    if could_accept and could_reject:
        return Answer(
            inconclusive=f"The counts fit both answers: {signal}. "
            "More shots, a tighter promise or a quieter device may settle it."
        )
    note = f"Under noise, {signal}; the error bound assumes that they model the real circuit."
    return Answer(bool(least + most < rule["low"] + rule["high"]), error, notes=(note,))

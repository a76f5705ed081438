"""From a rule and counts to accept, reject or inconclusive. Stored runs depend on these rules."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from qgraph.algorithms.outcomes import Tally, tallies
from qgraph.algorithms.protocol import Answer, Json, Outcome
from qgraph.errors import counted
from qgraph.theory import statistics

CHECK_SHOTS = 40
NOT_NOISELESS = (
    "{:,} of {:,} shots cannot come from these circuits without noise. Compile for the device "
    "that runs them, so that the plan allows for it."
)


def verdict(outcome: Outcome) -> Answer:
    """Decide whether the span program accepts."""
    read = {"noiseless": _noiseless, "calibrated": _calibrated}[outcome.rule["verdict"]]
    return read(outcome.rule, tallies(outcome.rule, outcome.counts))


def _decided(rule: Json, few_hits: bool, mean: float, error: float) -> Answer:
    """Answer, with the mean hit rate and its bounds as the rate at which shots reject."""
    low, high, hits_accept = rule["low"], rule["high"], bool(rule.get("hits_accept"))
    if hits_accept:
        mean, low, high = 1 - mean, 1 - high, 1 - low
    rejection = {"measured": float(mean), "if_true_at_most": low, "if_false_at_least": high}
    return Answer(bool(few_hits) != hits_accept, error, details={"rejection": rejection})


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


def _noiseless(rule: Json, circuits: list[Tally]) -> Answer:
    total = sum(tally.shots for tally in circuits)
    broken = total - sum(tally.valid for tally in circuits)
    if rule.get("checks"):  # two circuits without queries follow: one always hits, one never
        *circuits, hit, miss = circuits
        broken += hit.valid - hit.hits + miss.hits
    if broken:
        return Answer(inconclusive=NOT_NOISELESS.format(broken, total))
    shots = [tally.shots for tally in circuits]
    cut, error = threshold(rule, shots)
    if error > rule["error"] * (1 + 1e-9):
        return Answer(
            inconclusive=f"{sum(shots):,} shots leave an error of {error:.2g}, above the "
            f"{rule['error']:g} asked for. Run as many shots as the manifest lists."
        )
    mean = sum(weight * tally.rate for weight, tally in zip(rule["weights"], circuits, strict=True))
    return _decided(rule, mean < cut, mean, error)


def _calibrated(rule: Json, circuits: list[Tally]) -> Answer:
    """Decide under noise, by ruling out one of the two answers.

    Shots that break an invariant are dropped. Of the rest, a share f is taken to be faultless, and
    the others to hit at a background rate. The two references measure both, readout error included;
    a circuit of another length has f to the power of its share of the queries. The background may
    differ from the references' by ``drift``. An answer is ruled out only if the counts contradict
    it for every f and background in the references' confidence intervals, so noise alone, which
    allows f = 0, rules out nothing.
    """
    if not all(tally.valid for tally in circuits):
        return Answer(inconclusive="Noise broke the walk's invariant in every shot of a circuit.")
    *measured, hit, miss = circuits
    error = rule["error"]
    hit_rates, miss_rates = (
        np.linspace(*statistics.rate_interval(tally.hits, tally.valid, error / 6), 5)
        for tally in (hit, miss)
    )
    signal = f"the reference circuits kept {max(hit.rate - miss.rate, 0):.0%} of their contrast"
    if hit_rates[0] <= miss_rates[-1]:
        shots = f"in {counted(hit.shots, 'shot')} each"
        return Answer(inconclusive=f"No signal could be told from the noise: {signal}, {shots}.")

    weights, rates = np.array(rule["weights"]), np.array([tally.rate for tally in measured])
    valid = _worth(rule, [tally.valid for tally in measured])

    def corrected(hit_rate: float, miss_rate: float) -> tuple[float, float]:
        """Return the mean hit rate without noise, and its doubt, for these reference rates."""
        contrast = hit_rate - miss_rate
        background = miss_rate / max(1 - contrast, 1e-12)
        kept = contrast ** np.array(rule["exponents"])
        scale = statistics.variance_scale((weights / kept).tolist(), valid)
        doubt = rule["drift"] * np.abs(weights) @ (1 / kept - 1)
        doubt += statistics.hoeffding_deviation(error / 3, scale)
        return weights @ ((rates - (1 - kept) * background) / kept), doubt

    means = list(itertools.starmap(corrected, itertools.product(hit_rates, miss_rates)))
    least, most = min(mean - doubt for mean, doubt in means), max(map(sum, means))
    could_accept, could_reject = least <= rule["low"], most >= rule["high"]
    if could_accept and could_reject:
        return Answer(
            inconclusive=f"The counts fit both answers: {signal}. "
            "More shots, a tighter promise or a quieter device may settle it."
        )
    note = f"Under noise, {signal}; the error bound assumes that they model the real circuit."
    few_hits, (mean, _) = least + most < rule["low"] + rule["high"], corrected(hit.rate, miss.rate)
    return replace(_decided(rule, few_hits, mean, error), notes=(note,))

"""Phase detection without noise: short circuits, repeated until the error is reached.

See Belovs and Reichardt, "Span programs and quantum algorithms for st-connectivity and claw
detection" (arXiv:1203.2603).
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from qgraph.protocol.rounds import MIN_QUERIES, Batch
from qgraph.settings import Settings
from qgraph.span.circuits.phase_detection import MOST_MOMENTS, Mixture
from qgraph.span.decoder_specs import NoiselessDecision
from qgraph.span.encodings.base import Encoding
from qgraph.span.noise_checks import CHECK_SHOTS, hides_noise
from qgraph.theory import statistics
from qgraph.theory.arrays import Floats
from qgraph.theory.signal.filter_design import FilterDesign, FilterDesigner
from qgraph.theory.signal.filters import ChebyshevFilter
from qgraph.theory.signal.min_queries import cheapest_vote, min_query_filter

# Without --shots, a circuit is just long enough to part the two answers' hit rates by this much.
_DEFAULT_GAPS = {"filter": 1 / 3, "moments": 0.13, "phase-estimation": 0.25}
_CHECK_STEPS = 2
_Choice = tuple[FilterDesign, Mixture, tuple[int, ...]]


def plan(encoding: Encoding[Any, Any], settings: Settings) -> Batch:
    """Choose steps and shots from the witness bounds."""
    min_queries = settings.min_queries and encoding.readout in _FOR_FEWEST_QUERIES
    choose = (_FOR_FEWEST_QUERIES if min_queries else _FOR_LEAST_TIME)[encoding.readout]
    design, mixture, shots = choose(encoding, settings)
    readout = encoding.circuits(design)
    block_circuits = tuple(map(readout.circuit, mixture.queries))
    decision = readout.rule(mixture, settings.error, hits_accept=encoding.hits_accept)
    rule = NoiselessDecision(**vars(decision), verdict="noiseless")
    # A plan for few queries has too few shots of its own to show noise.
    if min_queries or hides_noise(readout.invariants, block_circuits[0].width):
        for reference, name in zip(readout.references(), ("check_hit", "check_miss"), strict=True):
            block_circuits += (reference.without_queries(name).shortened(_CHECK_STEPS),)
        shots, rule = (*shots, CHECK_SHOTS, CHECK_SHOTS), replace(rule, checks=2)
    summary = {
        "readout": design.readout,
        **encoding.summary,
        **(MIN_QUERIES if min_queries else {}),
    }
    if design.phase_factors:
        summary["filter_uses"] = len(design.phase_factors) + 1
    return Batch(block_circuits, shots, rule, summary)


def _repeated(encoding: Encoding[Any, Any], settings: Settings) -> _Choice:
    def scaling(tolerance: float) -> float:
        return 1 - tolerance * (1 - 1e-9)

    def filter_for(tolerance: float) -> ChebyshevFilter:
        return min_query_filter(encoding.bounds(scaling(tolerance)).inverse_gap, tolerance)

    vote = cheapest_vote(filter_for, settings.error, settings.shots)
    if vote.shape.queries == 1:  # so small a program may do better than its tolerance
        plain = _single_circuit(encoding, settings)
        if plain[0].queries * plain[2][0] < vote.queries:
            return plain
    shape, rates = vote.shape, (vote.error, 1 - vote.error)
    design = FilterDesign(
        "filter",
        shape.queries,
        scaling(vote.tolerance),
        *rates,
        shape.phase,
        phase_factors=vote.phase_factors,
    )
    return design, Mixture.of(design, 1, None), (vote.shots,)


def _error(design: FilterDesign, shots: int) -> float:
    _, errors = statistics.binomial_test(shots, np.array([design.low]), np.array([design.high]))
    return float(errors[0])


def _within(encoding: Encoding[Any, Any], error: float) -> Callable[[int], FilterDesign]:
    """Return the shortest design at which a given number of shots reaches the error."""
    designer = FilterDesigner(encoding.bounds, error)

    def within(shots: int) -> FilterDesign:
        def loss(low: Floats, high: Floats) -> Floats:
            return statistics.binomial_test(shots, low, high)[1]

        return designer.shortest(encoding.readout, lambda d: _error(d, shots) <= error, loss)

    return within


def _single_circuit(encoding: Encoding[Any, Any], settings: Settings) -> _Choice:
    readout, error = encoding.readout, settings.error
    if (shots := settings.shots) is not None:
        design = _within(encoding, error)(shots)
    else:
        designer = FilterDesigner(encoding.bounds, error)
        design = designer.shortest(readout, lambda d: d.gap >= _DEFAULT_GAPS[readout])
        shots = statistics.least(lambda count: _error(design, count) <= error)
        assert shots is not None
        if error > 0.1 and (once := _within(encoding, error)(1)).queries <= shots * design.queries:
            design, shots = once, 1
    return design, Mixture.of(design, 1, None), (shots,)


def _best_shots(encoding: Encoding[Any, Any], settings: Settings) -> _Choice:
    within, error = _within(encoding, settings.error), settings.error
    tried = sorted({round(count) | 1 for count in np.geomspace(1, -8 * math.log(error), 12)})
    options = (
        (within(n), n) for n in ([settings.shots] if settings.shots else tried[error < 1e-6 :])
    )
    design, shots = min(options, key=lambda option: option[0].queries * option[1])
    return design, Mixture.of(design, 1, None), (shots,)


def _moments(encoding: Encoding[Any, Any], settings: Settings) -> _Choice:
    def shots_needed(design: FilterDesign) -> int:
        """In all, shared in proportion to the weights."""
        return math.ceil(2 * math.log(1 / settings.error) / design.gap**2)

    def enough(design: FilterDesign) -> bool:
        if design.gap < _DEFAULT_GAPS["moments"]:
            return False
        if settings.shots is None or design.queries > MOST_MOMENTS:
            return True
        return settings.shots / sum(w**2 for w in design.weights().values()) >= shots_needed(design)

    design = FilterDesigner(encoding.bounds, settings.error).shortest("moments", enough)
    total = shots_needed(design)
    mixture = Mixture.of(design, total, settings.seed)
    shots = tuple(settings.shots or math.ceil(w * total - 1e-9) for w in mixture.weights)
    return design, mixture, shots


_FOR_LEAST_TIME = {
    "filter": _single_circuit,
    "phase-estimation": _single_circuit,
    "moments": _moments,
}
_FOR_FEWEST_QUERIES = {"filter": _repeated, "phase-estimation": _best_shots}

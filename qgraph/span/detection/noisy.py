"""Phase detection under noise: the method, steps and shots that reach the error most cheaply.

The choice rests on a stand-in oracle, so it is the same for all inputs of one size and promise.
The real circuits' costs only decide whether the run needs more shots, or is refused.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from qgraph.protocol.rounds import (
    JOB_OVERHEAD_SECONDS,
    MIN_QUERIES,
    Batch,
    Forecast,
    Json,
    Machine,
    rounded_up,
)
from qgraph.settings import Settings
from qgraph.span.circuits.phase_detection import Mixture, reference_queries
from qgraph.span.decoder_specs import MitigatedDecision
from qgraph.span.encodings.base import Encoding
from qgraph.span.survival import Survival
from qgraph.theory import statistics
from qgraph.theory.signal.filter_design import FilterDesign, FilterDesigner

# How far the hit rate of faulty shots may differ between a circuit and its references.
# ``benchmarks.drift`` measures it.
DRIFT = 0.2
MOST_SHOTS = 200_000
_FEWEST_SHOTS = 100
_HOPELESS_SHOTS = 1000
_MOST_SPARE = 9
_DRAWS = 64
_FEWEST_GATES_A_STEP = 30  # of any program that needs dozens of steps
# Plans within this factor of the least QPU time count as equally cheap, and the shortest wins.
_AS_CHEAP = 1.25
_PROBED: deque[tuple[tuple[Machine, Encoding[Any, Any]], list[Forecast]]] = deque(maxlen=32)


@dataclass(frozen=True)
class PricedDesign:
    """A design, with what it is forecast to take.

    Attributes:
        shots: for each circuit; infinite if no number will do.
        shot_seconds: the QPU time for one shot of every circuit.
    """

    encoding: Encoding[Any, Any]
    design: FilterDesign
    mixture: Mixture
    shots: float
    shot_seconds: float

    @property
    def seconds(self) -> float:
        return JOB_OVERHEAD_SECONDS + self.shots * self.shot_seconds

    @property
    def queries(self) -> float:
        return self.shots * (sum(self.mixture.queries) + 2 * reference_queries(self.design))

    @property
    def feasible(self) -> bool:
        return self.shots <= MOST_SHOTS


def shots_needed(
    design: FilterDesign,
    mixture: Mixture,
    log_fidelities: Sequence[float],
    survival: Survival,
    error: float,
) -> float:
    """Return the shots a circuit at which the calibrated verdict decides even the worst input.

    The last fidelity is the references'.
    """
    valid, kept = survival(np.exp(np.maximum(log_fidelities, -50)))
    weights = np.abs(mixture.weights)
    room = design.gap - DRIFT * weights @ (1 / kept[:-1] - 1)
    if room <= 0 or mixture.drawn:
        return math.inf
    # Once for the verdict's own allowance, and once more so that it is rarely inconclusive.
    spread = 2 * statistics.hoeffding_deviation(
        error / 3, np.sum(weights**2 / (kept**2 * valid)[:-1])
    )
    leverage = weights @ mixture.queries / reference_queries(design)
    spread += leverage * statistics.hoeffding_deviation(error / 6, 1 / valid[-1]) / kept[-1]
    return float(np.ceil((spread / room) ** 2))


def options(
    encoding: Encoding[Any, Any],
    designs: Sequence[FilterDesign],
    machine: Machine,
    settings: Settings,
) -> Iterator[PricedDesign]:
    """Price designs of a program, from the forecasts of one query and of three."""
    fewest = min(design.queries for design in designs)
    if fewest * _FEWEST_GATES_A_STEP * machine.least_gate_error > 1:  # no need to compile
        one, three = Forecast(-1.0, 1.0), Forecast(-3.0, 3.0)
    else:
        one, three = _probe(encoding.stand_in(), machine)

    def forecast(queries: int) -> Forecast:
        share = (queries - 1) / 2
        return Forecast(
            min(0, one.log_fidelity + share * (three.log_fidelity - one.log_fidelity)),
            one.seconds + share * (three.seconds - one.seconds),
        )

    for design in designs:
        mixture = Mixture.of(design, _DRAWS, settings.seed)
        circuits = [forecast(queries) for queries in (*mixture.queries, reference_queries(design))]
        logs = [circuit.log_fidelity for circuit in circuits]
        shots = shots_needed(design, mixture, logs, encoding.survival, settings.error)
        each = sum(circuit.seconds for circuit in circuits) + circuits[-1].seconds
        yield PricedDesign(encoding, design, mixture, shots, each)


def _probe(encoding: Encoding[Any, Any], machine: Machine) -> list[Forecast]:
    """Cache :func:`_forecasts`: the rounds and instances of a run mostly share a stand-in."""
    for known, forecasts in _PROBED:
        if known[0] is machine and known[1] == encoding:
            return forecasts
    _PROBED.append(((machine, encoding), forecasts := _forecasts(encoding, machine)))
    return forecasts


def _forecasts(encoding: Encoding[Any, Any], machine: Machine) -> list[Forecast]:
    designs = [FilterDesign(encoding.readout, count, 0.5, 0, 1) for count in (1, 3)]
    if encoding.readout == "phase-estimation":  # these differ in width, and share nothing
        return machine.forecast([encoding.circuits(d).circuit(d.queries) for d in designs])
    circuits = encoding.circuits(designs[1])
    return machine.forecast([circuits.circuit(design.queries) for design in designs])


def _bounded_designs(encoding: Encoding[Any, Any], settings: Settings) -> list[FilterDesign]:
    """Return a spread of lengths, from barely separating the answers to doing so widely."""
    designer, readout = FilterDesigner(encoding.bounds, settings.error), encoding.readout
    widest = {"moments": 0.3, "filter": 0.65, "phase-estimation": 0.5}[readout]
    first = designer.least_size(readout, lambda design: design.gap >= 0.08)
    last = designer.least_size(readout, lambda design: design.gap >= widest)
    sizes = sorted({round(size) for size in np.geomspace(float(first), float(last), 12).tolist()})
    return [designer.best(readout, size) for size in sizes]


def choose(
    encodings: Sequence[Encoding[Any, Any]], machine: Machine, settings: Settings
) -> PricedDesign:
    """Return the best design of any of these encodings."""
    priced: list[PricedDesign] = []
    for encoding in encodings:
        designs = [*encoding.fitted_designs(), *_bounded_designs(encoding, settings)]
        priced += options(encoding, designs, machine, settings)
    return cheapest(priced, settings)


def _quickest(priced: Sequence[PricedDesign]) -> PricedDesign:
    budget = _AS_CHEAP * min(option.seconds for option in priced)
    cheap = (option for option in priced if option.seconds <= budget)
    return min(cheap, key=lambda option: (option.design.queries, option.seconds))


class _Objective(NamedTuple):
    """How to choose a design, and the seconds of further shots that are as good as free."""

    best: Callable[[Sequence[PricedDesign]], PricedDesign]
    spare_seconds: float
    summary: Json


_OBJECTIVES = {
    "time": _Objective(_quickest, JOB_OVERHEAD_SECONDS / 3, {}),
    "queries": _Objective(partial(min, key=attrgetter("queries")), 0, MIN_QUERIES),
}


def cheapest(priced: Sequence[PricedDesign], settings: Settings) -> PricedDesign:
    """Return the cheapest option or, if none is feasible, the most promising."""
    limit = settings.shots or MOST_SHOTS
    if affordable := [option for option in priced if option.shots <= limit]:
        return _OBJECTIVES[settings.objective].best(affordable)
    # A real oracle may be cheaper than the stand-in, so favour a wide gap over a short circuit.
    return min(
        priced,
        key=lambda o: (o.shots, o.design.gap < 0.25, o.design.queries, len(o.mixture.queries)),
    )


def _with_margin(option: PricedDesign, spare_seconds: float) -> float:
    if not math.isfinite(option.shots):
        return _HOPELESS_SHOTS
    shots = max(min(option.shots, MOST_SHOTS), _FEWEST_SHOTS)
    return shots + min(spare_seconds / option.shot_seconds, _MOST_SPARE * shots)


def plan(
    option: PricedDesign,
    settings: Settings,
    machine: Machine,
    copies: int = 1,
) -> Batch:
    """Return an option's circuits, followed by its two references. All get equal shots.

    ``copies`` is the number of such batches that will share a job.
    """
    encoding, design, mixture = option.encoding, option.design, option.mixture
    readout = encoding.circuits(design)
    block_circuits = (*map(readout.circuit, mixture.queries), *readout.references())
    objective = _OBJECTIVES[settings.objective]
    wanted = _with_margin(option, objective.spare_seconds / copies)
    shots = settings.shots or rounded_up(wanted, machine.shot_multiple)

    def needs(forecasts: Sequence[Forecast]) -> float:
        logs = [forecast.log_fidelity for forecast in forecasts[: len(block_circuits) - 1]]
        return shots_needed(design, mixture, logs, encoding.survival, settings.error)

    def infeasible_reason(forecasts: Sequence[Forecast]) -> str | None:
        if needs(forecasts) <= 50 * MOST_SHOTS:
            return None
        fidelity = math.exp(min(forecast.log_fidelity for forecast in forecasts))
        chance = f"an estimated fidelity of {fidelity:.2g}" if fidelity > 1e-9 else "no fidelity"
        return f"{design.queries:,} queries leave {chance}, so noise would drown the answer"

    return Batch(
        block_circuits=block_circuits,
        shots=(shots,) * len(block_circuits),
        rule=MitigatedDecision(
            **vars(readout.rule(mixture, settings.error, hits_accept=encoding.hits_accept)),
            verdict="calibrated",
            drift=DRIFT,
            exponents=tuple(queries / reference_queries(design) for queries in mixture.queries),
        ),
        summary={"readout": design.readout, **encoding.summary, **objective.summary},
        infeasible_reason=infeasible_reason,
        needs=needs,
        flexible=settings.shots is None,
        spare=0 if settings.shots else shots - math.ceil(_with_margin(option, 0)),
    )

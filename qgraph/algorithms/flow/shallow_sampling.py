"""The flow state in one shallow round, for small graphs on noisy devices.

With a target of unit weight, every graph this small has enough weight at phase zero, so nothing is
probed. The pair is stored one-hot, and two reference circuits measure the noise.
"""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Literal

import networkx as nx

from qgraph.algorithms.connect.subgraph import Edge, Subgraph, edge_of
from qgraph.oracles.stand_ins import typical_graph
from qgraph.protocol.rounds import Batch, Json, Machine, Outcome
from qgraph.protocol.subroutines import InconclusiveError, conclusive
from qgraph.protocol.success_rates import rates_of
from qgraph.protocol.variants import Variants
from qgraph.rivals.values import reading_rate
from qgraph.settings import Settings
from qgraph.span.circuits.phase_detection import Mixture
from qgraph.span.decoder_specs import MitigatedDecision, Sampling, Vector
from qgraph.span.detection import noisy
from qgraph.span.detection.verdicts import verdict
from qgraph.span.encodings.one_hot import OneHotFlow
from qgraph.theory.small import flow_filters
from qgraph.theory.span.connectivity import Promise

_SHOTS_A_SAMPLE = 6
_FEWEST_SHOTS = 2000
_UNEVEN = 0.25  # of the way from the blind rate to 1
NO_HELP = (
    "The walk did not help: its samples lie on the edges hardly more often than a blind guess, so "
    "the look-ups that confirm them would have done as well alone."
)


@dataclass(frozen=True, kw_only=True)
class NoisySampling(MitigatedDecision, Sampling):
    """A decision whose hits are samples too. Noise is taken off by pair, or at its worst."""

    background: Literal["by pair", "worst"] = "worst"


def plan(graph: Subgraph, samples: int, settings: Settings, machine: Machine) -> Batch | None:
    vertices = graph.oracle.vertices
    if vertices > flow_filters.LARGEST or settings.encoding == "binary" or graph.no_shallow_form:
        return None
    design, promise = flow_filters.flow_design(vertices), Promise(vertices - 1, math.inf)
    encoding = OneHotFlow(graph.on_all_pairs(promise), lattice=machine.lattice)
    typical, mixture = encoding.stand_in().circuits(design), Mixture.of(design, 1, None)
    forecasts = machine.forecast([typical.circuit(design.queries), typical.references()[0]])
    logs = [forecast.log_fidelity for forecast in forecasts]
    shots = noisy.shots_needed(design, mixture, logs, encoding.survival, settings.error)
    shots = max(shots, _FEWEST_SHOTS, _SHOTS_A_SAMPLE * samples / math.exp(logs[0]))
    each = forecasts[0].seconds + 2 * forecasts[1].seconds
    option = noisy.PricedDesign(encoding, design, mixture, shots, each)
    batch = noisy.plan(option, settings, machine)
    rule = NoisySampling(**vars(batch.rule), columns=encoding.columns, background="by pair")
    return replace(batch, rule=replace(rule, hits_accept=True), stage="sample")


def variants(graph: Subgraph, samples: int, settings: Settings, machine: Machine) -> Variants:
    if reason := graph.no_shallow_form:
        yield reason
    for size in range(min(graph.oracle.vertices - 1, flow_filters.LARGEST), 2, -1):
        batch = plan(Subgraph(typical_graph(size), 0, 1), samples, settings, machine)
        yield batch, f"A typical graph of up to {size} vertices would fit."
    yield "No smaller graph would fit with these options."


@dataclass(frozen=True)
class NoisyFlow:
    """The edges that stand out from the noise, which join s to t, and a guess at R.

    ``left_out`` estimates the share of the flow's samples that belongs to all other edges.
    ``rates`` say whether the walk found the edges, or the look-ups did.
    """

    edges: Counter[Edge]
    resistance: float
    error: float
    notes: tuple[str, ...]
    left_out: float = 0.0
    rates: Json = field(default_factory=dict)


def decode(graph: Subgraph, outcome: Outcome) -> NoisyFlow:
    """Read the round. There are no edges if nothing but a direct edge joins the terminals."""
    answer = conclusive(verdict(outcome))
    if not answer.value:
        return NoisyFlow(Counter(), math.inf, answer.error_bound or 0.0, answer.notes)
    standing, real = _above_noise(outcome)
    targets = standing.pop((), 0)
    terminals = (graph.source, graph.sink)
    order = [vertex for vertex in range(graph.oracle.vertices) if vertex not in terminals]
    order += terminals
    clear = {edge_of(order[u], order[v]): n for (u, v), n in standing.items()}
    edges = Counter({edge: count for edge, count in clear.items() if graph.has_edge(*edge)})
    sampled = nx.compose(nx.empty_graph(terminals), nx.Graph(list(edges)))
    if not nx.has_path(sampled, *terminals):
        raise InconclusiveError(
            "The terminals are connected, but the edges that stand out from the noise do not "
            "join them. It takes a quieter device or a smaller graph."
        )
    confirmed = [(u, v) for u, v in standing if edge_of(order[u], order[v]) in edges]
    left_out = 1 - sum(real[pair] for pair in confirmed) / (sum(real.values()) or 1)
    resistance = edges.total() / max(targets, 1)
    rates = _rates(outcome, confirmed)
    notes = answer.notes + (NO_HELP,) * (not rates["beats_blind_rate"])
    return NoisyFlow(edges, resistance, answer.error_bound or 0.0, notes, left_out, rates)


def _rates(outcome: Outcome, confirmed: Collection[Vector]) -> Json:
    """Set the share of the samples that lie on confirmed edges against that of a dephased walk.

    Such a walk cannot see the query's signs. So it treats alike all pairs that hold a terminal, and
    all that hold none. A device's qubits differ too, for which the test leaves a margin.
    """
    rule = NoisySampling.read(outcome.rule)
    found, vertices = rule.samples(outcome.counts[0]), rule.columns.bits
    pairs: list[Vector] = list(itertools.combinations(range(vertices), 2))
    pairs.pop()  # the target
    hits, shots, blind = sum(found[each] for each in confirmed), sum(found[p] for p in pairs), 0.0
    for at_terminal in (False, True):
        if alike := [pair for pair in pairs if (pair[1] >= vertices - 2) == at_terminal]:
            share = sum(found[pair] for pair in alike) / shots
            blind += share * sum(pair in confirmed for pair in alike) / len(alike)
    classical = reading_rate(len(pairs), 1, [[pairs.index(p)] for p in confirmed], outcome.queries)
    return rates_of(hits, shots, rule.error, blind, classical, margin=_UNEVEN * (1 - blind))


def _above_noise(outcome: Outcome) -> tuple[dict[Vector, int], dict[Vector, float]]:
    """Return the samples of the target and of pairs that stand out, and each pair's less noise.

    Only faults raise the flag in the second reference, so it shows how often they fake each pair.
    It overstates them, and is scaled down to fit the quietest quarter of the pairs.
    """
    rule = NoisySampling.read(outcome.rule)
    main, _, miss = rule.tallies(outcome.counts)
    found, faulty = (rule.samples(outcome.counts[index]) for index in (0, 2))
    ratios = sorted(found[pair] / count for pair, count in faulty.items() if pair)
    most, leak = main.valid / miss.valid, rule.low * main.valid
    scale = min(most, ratios[len(ratios) // 4] if ratios else most)
    real = {pair: max(count - scale * faulty[pair], 0.0) for pair, count in found.items()}
    if rule.background == "by pair":
        floors = {pair: leak + scale * faulty[pair] for pair in found}
        counts = {pair: round(count) for pair, count in real.items()}
    else:  # the rule of format 1
        worst = max((count for pair, count in faulty.items() if pair), default=0)
        floors, counts = dict.fromkeys(found, leak + most * worst), found
    standing = {
        pair: counts[pair]
        for pair, floor in floors.items()
        if not pair or found[pair] > floor + 2 * math.sqrt(floor)
    }
    return standing, {pair: count for pair, count in real.items() if pair}

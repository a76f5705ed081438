"""Searching on a device: one Grover iteration, whose shots show every edge at once.

The pairs that are still wanted are numbered, and take a few of a register's values. One more value
is *planted*: the mask marks it whatever the input. The rest are never marked. So the counts of the
planted value and of the unused ones show, under the same noise, what an edge and a non-edge get.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import scipy

from qgraph.algorithms.search.fronts import Front, Pair
from qgraph.gates.search import Diffusion, UniformStart
from qgraph.ir.circuit import Block, Loop, Registers, Role
from qgraph.oracles.signs import SignTable
from qgraph.protocol.decoder_spec import DecoderSpec
from qgraph.protocol.rounds import Algorithm, Batch, Counts, Forecast, Machine, Round, rounded_up
from qgraph.protocol.subroutines import InconclusiveError
from qgraph.settings import Settings
from qgraph.theory import statistics
from qgraph.theory.arrays import bits_for

MOST_PAIRS, MOST_ROUNDS = 24, 3
_MOST_MARKED = 0.4  # of the values; at one half, an iteration leaves all of them equally likely
_SHOTS_A_VALUE, _LEAST_FIDELITY = 200, 0.1


@dataclass(frozen=True, kw_only=True)
class PlantedSpec(DecoderSpec):
    """The values of ``bits`` qubits stand for the ``pairs`` in turn, and the next is planted.

    Each of the round's intervals fails with the chance ``error``.
    """

    planted: bool
    pairs: tuple[tuple[int, int], ...]
    bits: int
    error: float


@dataclass
class SuccessTally:
    """The shots of a run, its hits on confirmed edges, and the hits that guesses would expect."""

    shots: int = 0
    hits: int = 0
    blind: float = 0
    classical: float = 0

    def add(self, shots: int, hits: int, edges: int, pairs: int) -> None:
        """A classical rival tries one pair, and if that is no edge, names another."""
        second = edges / max(pairs - 1, 1) * (1 - edges / pairs)
        self.shots, self.hits = self.shots + shots, self.hits + hits
        self.blind += shots * edges / pairs
        self.classical += shots * (edges / pairs + second)


def _needs(values: int, marked: int, error: float, forecasts: Sequence[Forecast]) -> float:
    """Return shots at which intervals leave half of the gap between an edge and a non-edge."""
    fidelity, share = math.exp(forecasts[0].log_fidelity), marked / values
    edge, other = ((fidelity * (k - 4 * share) ** 2 + 1 - fidelity) / values for k in (3, 1))
    deviations = scipy.stats.norm.isf(error)
    return edge * (4 * deviations / (edge - other)) ** 2 if fidelity > _LEAST_FIDELITY else math.inf


@dataclass(frozen=True)
class ShallowSearch:
    front: Front
    settings: Settings
    tally: SuccessTally = field(default_factory=SuccessTally)

    def round(self, pairs: Sequence[Pair]) -> Round:
        count, error = len(pairs), self.settings.error / MOST_ROUNDS / (len(pairs) + 2)
        bits = bits_for(math.ceil((count + 1) / _MOST_MARKED))

        def infeasible_reason(forecasts: Sequence[Forecast]) -> str | None:
            if (fidelity := math.exp(forecasts[0].log_fidelity)) > _LEAST_FIDELITY:
                return None
            return f"one iteration leaves a fidelity of {fidelity:.2g}, so no edge would stand out"

        def plan(machine: Machine) -> Batch:
            edges = np.flatnonzero([self.front.oracle.truth_table[pair] for pair in pairs])
            query = SignTable("adjacency_oracle", "O_G", bits, [*edges.tolist(), count])
            sizes, shots = [(bits, 2**bits)], _SHOTS_A_VALUE * 2**bits
            steps = (
                Block.of(UniformStart(sizes), Role.READOUT),
                Block.of(query, Role.ORACLE),
                Block.of(Diffusion(sizes, math.pi), Role.REFLECTION),
            )
            return Batch(
                (
                    Registers({"pair": bits}).block_circuit(
                        "search_1", Loop(steps), amplitudes=2**bits
                    ),
                ),
                (self.settings.shots or rounded_up(shots, machine.shot_multiple),),
                PlantedSpec(planted=True, pairs=tuple(pairs), bits=bits, error=error),
                {"method": "search"},
                infeasible_reason,
                needs=lambda forecasts: _needs(2**bits, count + 1, error, forecasts),
                flexible=self.settings.shots is None,
            )

        return Round("search", plan)

    def first(self) -> Round:
        return self.round(list(itertools.islice(self.front.mask.pairs(), MOST_PAIRS)))

    def run(self) -> Algorithm[None]:
        """A further round takes only the pairs whose counts were unclear."""
        pairs = list(self.front.mask.pairs())
        for _ in range(MOST_ROUNDS):
            outcome = yield self.round(pairs)
            unclear = self._read(PlantedSpec.read(outcome.rule), outcome.counts[0])
            pairs = [pair for pair in unclear if self.front.wants(*pair)]
            if self.front.done or not pairs:
                return
        raise InconclusiveError("Noise leaves it unclear whether some pairs are edges.")

    def _read(self, rule: PlantedSpec, counts: Counts) -> list[Pair]:
        """Confirm the pairs that stand out. Return those that may have half the planted excess."""
        shots, planted, front = sum(counts.values()), len(rule.pairs), self.front

        def interval(hits: int) -> tuple[float, float]:
            return statistics.rate_interval(hits, shots, rule.error)

        unused = range(planted + 1, 2**rule.bits)
        floor, ceiling = (
            end / len(unused) for end in interval(sum(counts.get(k, 0) for k in unused))
        )
        if (marked := interval(counts.get(planted, 0))[0]) <= ceiling:
            raise InconclusiveError(
                "The planted value does not stand out, so noise drowned the search."
            )
        middle, unclear, hits = (floor + marked) / 2, [], []
        for value in sorted(range(planted), key=lambda value: -counts.get(value, 0)):
            pair, seen = rule.pairs[value], counts.get(value, 0)
            if seen / shots <= middle:
                unclear += [pair] * (interval(seen)[1] >= middle)
            elif front.wants(*pair) and not front.done and front.confirms(*pair):
                hits.append(seen)
        self.tally.add(shots, sum(hits), len(hits), planted)
        return unclear

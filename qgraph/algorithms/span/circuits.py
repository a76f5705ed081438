"""The circuits of the three readouts, and reference circuits with known outcomes."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from qiskit import QuantumCircuit, QuantumRegister
from qiskit.circuit.library import QFTGate, XGate

from qgraph.algorithms.outcomes import BitTest, tests_to_json
from qgraph.algorithms.protocol import Json
from qgraph.algorithms.schedule import Block, Loop, Role, Schedule
from qgraph.algorithms.span.program import Walk
from qgraph.theory.designs import Design
from qgraph.theory.filters import triangular_quantiles

MOST_MOMENTS = 512


@dataclass(frozen=True)
class Mixture:
    """The circuits of a design, by their queries, and their weights in its mean.

    Up to ``MOST_MOMENTS`` steps every moment is measured. Beyond that the circuits are ``drawn``
    at random, one from each equal slice of the weights, and each is worth a single shot.
    """

    queries: tuple[int, ...]
    weights: tuple[float, ...]
    drawn: bool = False

    @classmethod
    def of(cls, design: Design, draws: int, seed: int | None) -> Mixture:
        if design.readout != "moments" or design.queries <= MOST_MOMENTS:
            weights = design.weights()
            return cls(tuple(weights), tuple(weights.values()))
        levels = (np.arange(draws) + np.random.default_rng(seed).random(draws)) / draws
        return cls(tuple(triangular_quantiles(design.queries, levels)), (1 / draws,) * draws, True)


def reference_queries(design: Design) -> int:
    """Return the queries in a design's reference circuits, which run forwards and then back."""
    if design.readout == "phase-estimation":
        return 2 * design.queries
    return design.queries + design.queries % 2


class Readout:
    """Builds a design's circuits from a walk. A hit is evidence of phase zero: a no-instance."""

    def __init__(self, walk: Walk, design: Design) -> None:
        self.walk, self.design = walk, design

    @staticmethod
    def of(walk: Walk, design: Design) -> Readout:
        return (PhaseEstimation if design.readout == "phase-estimation" else Readout)(walk, design)

    @property
    def hit(self) -> BitTest:
        return self.walk.in_row_space

    def rule(self, mixture: Mixture) -> Json:
        """Return what every verdict needs to know."""
        return {
            **tests_to_json(self.hit, self.walk.invariants),
            "low": self.design.low,
            "high": self.design.high,
            "weights": list(mixture.weights),
            "drawn": mixture.drawn,
        }

    def circuit(self, queries: int) -> Schedule:
        """Return the circuit with this many queries."""
        name = f"{self.design.readout}_{queries}"
        return self._alternating(name, self.walk.start, queries, self.design.phase)

    def references(self) -> tuple[Schedule, Schedule]:
        """Return a circuit that always hits and one that never does, whatever the input.

        They undo their first half with their second, so they have the real circuit's gates, the
        real oracle included, and differ only in angles.
        """
        queries = reference_queries(self.design)
        middle = queries // 2 - 1

        def mirrored(index: int) -> float:
            phase = self.design.phase(middle - abs(index - middle)) if index != middle else 0.0
            return math.copysign(1, middle - index) * phase

        return (
            self._alternating("reference_hit", self.walk.start, queries, mirrored),
            self._alternating("reference_miss", self.walk.kernel_start, queries, mirrored),
        )

    def _alternating(
        self, name: str, start: Block, queries: int, phase: Callable[[int], float]
    ) -> Schedule:
        walk = self.walk
        steps = Loop((walk.query, walk.reflection), queries - 1, phase)
        return Schedule(
            name, walk.registers, (Loop((start,)), steps, Loop((walk.query, *walk.finish)))
        )


class PhaseEstimation(Readout):
    """The papers' readout: a counter estimates the phase of U = R_Lambda O, and zero is a hit.

    Counter bit j chooses between U^(2^j) and its inverse. Those differ only in whether a reflection
    comes first or last, so no query is controlled, and K points take K - 1 queries.
    """

    def __init__(self, walk: Walk, design: Design) -> None:
        super().__init__(walk, design)
        bits = design.queries.bit_length()
        self._counter = range(walk.width, walk.width + bits)
        self._registers = (*walk.registers, QuantumRegister(bits, "counter"))
        hadamards = QuantumCircuit(bits, name="qg_hadamards")
        hadamards.h(range(bits))
        self._spread = Block(hadamards.to_gate(label="H"), tuple(self._counter), Role.READOUT)
        self._flips = [Block(XGate(), (qubit,), Role.READOUT) for qubit in self._counter]
        self._powers: list[Loop] = []
        for bit, (qubit, flip) in enumerate(zip(self._counter, self._flips, strict=True)):
            controlled = walk.controlled_reflection(qubit)
            self._powers += [
                Loop((flip, controlled, flip)),
                Loop((walk.query, walk.reflection), 2**bit - 1, design.phase),
                Loop((walk.query, controlled)),
            ]

    @property
    def hit(self) -> BitTest:
        return BitTest.zero(self._counter)

    def circuit(self, queries: int) -> Schedule:
        fourier = Block(QFTGate(len(self._counter)).inverse(), tuple(self._counter), Role.READOUT)
        return self._framed(f"phase_estimation_{queries}", (), self._powers, fourier)

    def references(self) -> tuple[Schedule, Schedule]:
        back = [replace(loop, body=loop.body[::-1]) for loop in reversed(self._powers)]
        return (
            self._framed("reference_hit", (), self._powers + back, self._spread),
            self._framed("reference_miss", (self._flips[0],), self._powers + back, self._spread),
        )

    def _framed(
        self, name: str, first: tuple[Block, ...], powers: list[Loop], last: Block
    ) -> Schedule:
        opening = Loop((*first, self._spread, self.walk.start))
        return Schedule(name, self._registers, (opening, *powers, Loop((last, *self.walk.finish))))

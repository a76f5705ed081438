"""Phase detection by a filter, by moments or by phase estimation, and its reference circuits."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Protocol

import numpy as np
from qiskit import QuantumCircuit, QuantumRegister
from qiskit.circuit.library import QFTGate, XGate

from qgraph.ir.circuit import Block, BlockCircuit, Loop, Role
from qgraph.protocol.post_selection import BitTest
from qgraph.span.circuits.qsp import AlternatingPhases
from qgraph.span.circuits.walk import Walk
from qgraph.span.decoder_specs import Decision
from qgraph.theory.signal.filter_design import FilterDesign
from qgraph.theory.signal.filters import triangular_quantiles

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
    def of(cls, design: FilterDesign, draws: int, seed: int | None) -> Mixture:
        if design.readout != "moments" or design.queries <= MOST_MOMENTS:
            weights = design.weights()
            return cls(tuple(weights), tuple(weights.values()))
        levels = (np.arange(draws) + np.random.default_rng(seed).random(draws)) / draws
        return cls(tuple(triangular_quantiles(design.queries, levels)), (1 / draws,) * draws, True)


def reference_queries(design: FilterDesign) -> int:
    """Return the queries in a design's reference circuits, which run forwards and then back."""
    if design.readout == "phase-estimation":
        return 2 * design.queries
    return design.queries + design.queries % 2


class PhaseDetection(ABC):
    """Builds a design's circuits. A hit is evidence of phase zero."""

    design: FilterDesign

    @staticmethod
    def of(walk: Walk, design: FilterDesign) -> PhaseDetection:
        return (
            _phase_estimation(walk, design)
            if design.readout == "phase-estimation"
            else QSPSequence(walk, design)
        )

    @property
    @abstractmethod
    def hit(self) -> BitTest: ...

    @property
    @abstractmethod
    def invariants(self) -> tuple[BitTest, ...]: ...

    @abstractmethod
    def circuit(self, queries: int) -> BlockCircuit:
        """Return the circuit with this many queries."""

    @abstractmethod
    def references(self) -> tuple[BlockCircuit, BlockCircuit]:
        """Return a circuit that always hits and one that never does, whatever the input.

        They undo their first half with their second, so they have the real circuit's gates, the
        real oracle included.
        """

    def rule(self, mixture: Mixture, error: float, *, hits_accept: bool) -> Decision:
        """Return what every verdict needs to know."""
        return Decision(
            hit=self.hit,
            invariants=self.invariants,
            error=error,
            low=self.design.low,
            high=self.design.high,
            weights=mixture.weights,
            drawn=mixture.drawn,
            hits_accept=hits_accept,
        )


def mirrored(phase: Callable[[int], float], queries: int) -> Callable[[int], float]:
    """Return phases under which an even number of queries undo one another."""
    middle = queries // 2 - 1
    return lambda i: (
        math.copysign(1, middle - i) * phase(middle - abs(i - middle)) if i != middle else 0.0
    )


class QSPSequence(PhaseDetection):
    """Queries with phases between them: the filter, or with every phase pi, a moment."""

    def __init__(self, walk: Walk, design: FilterDesign) -> None:
        self.walk, self.design = walk, design

    @property
    def hit(self) -> BitTest:
        return self.walk.in_row_space

    @property
    def invariants(self) -> tuple[BitTest, ...]:
        return self.walk.invariants

    def circuit(self, queries: int) -> BlockCircuit:
        name, phase_factors = f"{self.design.readout}_{queries}", self.design.phase_factors
        if not phase_factors:
            return self._alternating(name, self.walk.start, queries, self.design.phase)
        once = AlternatingPhases(self.walk, queries, self.design.phase)
        return once.block_circuit(f"{name}x{len(phase_factors) + 1}", phase_factors)

    def references(self) -> tuple[BlockCircuit, BlockCircuit]:
        queries = reference_queries(self.design)
        phase = mirrored(self.design.phase, queries)
        return (
            self._alternating("reference_hit", self.walk.start, queries, phase),
            self._alternating("reference_miss", self.walk.kernel_start, queries, phase),
        )

    def _alternating(
        self, name: str, start: Block, queries: int, phase: Callable[[int], float]
    ) -> BlockCircuit:
        walk = self.walk
        steps = Loop((*walk.query, walk.reflection), queries - 1, phase)
        last = Loop((*walk.query, *walk.finish))
        return BlockCircuit(name, walk.registers, (Loop((start,)), steps, last), walk.amplitudes)


class Power(Protocol):
    def __call__(self, bit: int, qubit: int, *, inverse: bool = False) -> list[Loop]:
        """Return what a counter bit, on this qubit, controls."""


class PhaseEstimation(PhaseDetection):
    """Phase estimation: a counter follows the walk's registers, and reading zero is a hit."""

    def __init__(
        self,
        design: FilterDesign,
        registers: tuple[QuantumRegister, ...],
        start: tuple[Block, ...],
        power: Power,
        finish: tuple[Block, ...],
        invariants: tuple[BitTest, ...],
        amplitudes: float,
    ) -> None:
        self._amplitudes = amplitudes * (design.queries + 1)
        self.design, self._start, self._power, self._finish = design, start, power, finish
        width, bits = sum(register.size for register in registers), design.queries.bit_length()
        self._counter, self._invariants = range(width, width + bits), invariants
        self._registers = (*registers, QuantumRegister(bits, "counter"))
        hadamards = QuantumCircuit(bits, name="qg_hadamards")
        hadamards.h(range(bits))
        self._spread = Block.of(hadamards.to_gate(label="H"), Role.READOUT, self._counter)
        self._powers = [loop for pair in enumerate(self._counter) for loop in power(*pair)]

    @property
    def hit(self) -> BitTest:
        return BitTest.zero(self._counter)

    @property
    def invariants(self) -> tuple[BitTest, ...]:
        return self._invariants

    def circuit(self, queries: int) -> BlockCircuit:
        fourier = Block.of(QFTGate(len(self._counter)).inverse(), Role.READOUT, self._counter)
        return self._framed(f"phase_estimation_{queries}", (), self._powers, fourier)

    def references(self) -> tuple[BlockCircuit, BlockCircuit]:
        bits = reversed(list(enumerate(self._counter)))
        both = self._powers + [loop for pair in bits for loop in self._power(*pair, inverse=True)]
        flip = Block.of(XGate(), Role.READOUT, self._counter[:1])
        return (
            self._framed("reference_hit", (), both, self._spread),
            self._framed("reference_miss", (flip,), both, self._spread),
        )

    def _framed(
        self, name: str, first: tuple[Block, ...], powers: list[Loop], last: Block
    ) -> BlockCircuit:
        opening = Loop((*first, self._spread, *self._start))
        loops = (opening, *powers, Loop((last, *self._finish)))
        return BlockCircuit(name, self._registers, loops, self._amplitudes)


def _phase_estimation(walk: Walk, design: FilterDesign) -> PhaseEstimation:
    """The papers' readout, for U = R_Lambda O.

    Counter bit j chooses between U^(2^j) and its inverse. Those differ only in whether a reflection
    comes first or last, so no query is controlled, and K points take K - 1 queries.
    """
    assert walk.controlled_reflection is not None
    controlled_by = cache(walk.controlled_reflection)

    def power(bit: int, qubit: int, *, inverse: bool = False) -> list[Loop]:
        flip, controlled = Block.of(XGate(), Role.READOUT, [qubit]), controlled_by(qubit)
        ends = [Loop((flip, controlled, flip)), Loop((controlled,))][:: -1 if inverse else 1]
        steps = Loop((*walk.query, walk.reflection), 2**bit - 1, design.phase)
        return [ends[0], steps, Loop(walk.query), ends[1]]

    return PhaseEstimation(
        design, walk.registers, (walk.start,), power, walk.finish, walk.invariants, walk.amplitudes
    )

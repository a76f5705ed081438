"""The binary encoding of st-connectivity: a pair of vertices in two registers of log n qubits.

See Belovs and Reichardt, "Span programs and quantum algorithms for st-connectivity and claw
detection" (arXiv:1203.2603).
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from qiskit import AncillaRegister, QuantumRegister
from qiskit.circuit import Gate

from qgraph.gates.reversible.patterns import PatternFlip
from qgraph.gates.walks import pairs
from qgraph.ir.circuit import ANGLE, Block, Role
from qgraph.oracles.base import GraphOracle, Labelling, OracleGate
from qgraph.oracles.stand_ins import typical_oracle
from qgraph.oracles.weighted import WeightedGraph
from qgraph.protocol.post_selection import BitTest
from qgraph.protocol.stepwise import TARGET, By, Place
from qgraph.span.circuits.walk import Walk
from qgraph.span.circuits.witness import WitnessWalk
from qgraph.span.decoder_specs import VectorIndex
from qgraph.span.encodings.base import WitnessEncoding
from qgraph.span.program import CompleteGraph, Program
from qgraph.span.survival import Survival, UndetectedErrorRate
from qgraph.theory.signal.filter_design import FilterDesign
from qgraph.theory.signal.spectrum import WitnessBounds
from qgraph.theory.small.fitted import fitted_readouts
from qgraph.theory.span import connectivity
from qgraph.theory.span.witness_scale import Interval, Scale

ANY_PROMISE = connectivity.Promise(2, 2)  # a promise changes the number of steps, and no gate
SPARE = "(spare)"
"""The isolated vertex that makes an odd number even."""


def fitted(vertices: int, promise: connectivity.Promise, readout: str) -> list[FilterDesign]:
    wanted = (vertices, promise.max_length, readout)
    return [
        f.design() for f in fitted_readouts() if (f.vertices, f.max_length, f.readout) == wanted
    ]


@dataclass(frozen=True)
class Pairs(WitnessEncoding[CompleteGraph, GraphOracle]):
    """Without noise, the filter and phase estimation use unit conductances, which take the fewest
    queries. Moments and ``noisy`` machines use product conductances, which have the cheapest step.
    """

    noisy: bool = False
    takes, name = CompleteGraph, "binary"

    @property
    def _labelling(self) -> Labelling:
        return self.program.structure.labelling

    @property
    def _weighted(self) -> bool:
        return isinstance(self.program.oracle, WeightedGraph)

    @property
    def survival(self) -> Survival:
        return UndetectedErrorRate(1 - 2.0**-self._labelling.bits)

    @property
    def _unit_conductances(self) -> bool:
        return not self.noisy and self.readout != "moments"

    def bounds(self, scaling: float) -> WitnessBounds:
        bounds = (
            connectivity.unit_bounds if self._unit_conductances else connectivity.product_bounds
        )
        return bounds(self._labelling.size, self.program.structure.promise, scaling)

    def fitted_designs(self) -> Sequence[FilterDesign]:
        return fitted(self._labelling.size, self.program.structure.promise, self.readout)

    def stand_in(self) -> Self:
        structure = replace(self.program.structure, promise=ANY_PROMISE)
        return replace(self, program=Program(structure, typical_oracle(self.program.oracle)))

    @property
    def sizes(self) -> Interval:
        return 2 / (self._labelling.size - 2), self.program.structure.promise.max_resistance

    @property
    def approximate_bound(self) -> float:
        """Potentials lie between 0 and 1, so their squared differences sum to n^2 / 4 at most."""
        return self._labelling.size**2 / 4

    def places(self, overlap: float) -> tuple[By, Callable[[int], Place]]:
        """A pair has its vertices in the graph's order, and the target leads from s to t."""
        oracle, labelling, side = self.program.oracle, self._labelling, 2**self._labelling.bits

        def node(position: int) -> Any:
            return oracle.node(oracle.name(position)) if position < oracle.vertices else SPARE

        def place(state: int) -> Place:
            v, u = (labelling.position(label) for label in divmod(state % side**2, side))
            coin = state // side**2 % 2 if self._weighted else None
            if {u, v} == {labelling.source, labelling.sink}:
                return Place((-1,), TARGET, coin, 0.5**0.5 * (1 if u == labelling.source else -1))
            ends = min(u, v), max(u, v)
            return Place(ends, tuple(map(node, ends)), coin, math.copysign(0.5**0.5, v - u))

        return "pair", place

    def at(self, scale: Scale) -> WitnessWalk:
        size, bits = self._labelling.size, self._labelling.bits
        space = pairs.PairSpace(size, 1 - scale.kernel_share, True, self._weighted)
        walk, (s, t) = self._walk(space), (size - 2, size - 1)
        target = [(4**bits - 1, s | t << bits), (4**bits - 1, t | s << bits)]
        given = self.program.structure.direct and not self._weighted  # a weighted query masks it
        return WitnessWalk.of(
            walk,
            [] if given else target,
            Block.of(pairs.PairMark(space), Role.READOUT),
            (BitTest.on("differ", *space.registers), *walk.invariants[1:]),
            VectorIndex("binary", bits, (s, t)),
        )

    def walk(self, scaling: float) -> Walk:
        share = self.bounds(scaling).target_overlap
        return self._walk(pairs.PairSpace(self._labelling.size, share, self._unit_conductances))

    def _walk(self, space: pairs.PairSpace) -> Walk:
        (u, v), mask = space.registers, self.program.structure.mask
        angled = self.readout == "filter" or (self.noisy and self.readout == "moments")
        flagged = angled and (not self.noisy or space.bits > 3)
        gate, own = self._query(space), range(space.width)
        flag = range(own.stop, own.stop + (flagged or bool(mask)))
        work = range(flag.stop, flag.stop + gate.num_qubits - own.stop - bool(mask))
        query: tuple[Block, ...]
        if mask:
            keep = Block.of(PatternFlip([(0, 0), *mask], v.stop, "Keep"), Role.MASK)
            query = (keep, Block.of(gate, Role.ORACLE), keep)
        else:
            query = (Block.of(gate, Role.ORACLE, [*own, *work]),)
        finish: tuple[Gate, ...]
        if not self._unit_conductances:
            finish, in_row_space = (pairs.PairUnprepare(space),), BitTest.on("one-is-zero", u, v)
            invariants = [BitTest.on("differ", u, v), *([BitTest.zero(flag)] if flag else [])]
        else:
            finish = (*([pairs.PairMark(space)] if flag else []), pairs.SwapTest(space.bits))
            in_row_space, invariants = BitTest.zero(flag), [BitTest.on("odd-overlap", u, v)]
        ancillas = {"flag": flag, "work": work}
        return Walk(
            registers=(
                QuantumRegister(space.bits, "vertex_u"),  # OpenQASM 2 has a gate named u
                QuantumRegister(space.bits, "vertex_v"),
                *[QuantumRegister(1, "weight")] * space.weight_qubit,
                *(AncillaRegister(len(bits), name) for name, bits in ancillas.items() if bits),
            ),
            start=Block.of(pairs.PairStart(space), Role.READOUT),
            kernel_start=Block.of(pairs.PairStart(space, in_kernel=True), Role.READOUT),
            query=query,
            reflection=Block.of(
                pairs.PairPhase(space, ANGLE, flag=flagged)
                if angled
                else pairs.PairReflection(space),
                Role.REFLECTION,
            ),
            controlled_reflection=lambda control: Block.of(
                pairs.PairReflection(space, controlled=True), Role.REFLECTION, [*own, control]
            ),
            finish=tuple(Block.of(gate, Role.READOUT) for gate in finish),
            in_row_space=in_row_space,
            invariants=(*invariants, *([BitTest.zero(work)] if work else [])),
            amplitudes=float(space.vertices) ** 2 * (1 + space.weight_qubit),
        )

    def _query(self, space: pairs.PairSpace) -> OracleGate:
        oracle, masked = self.program.oracle, self.program.structure.mask
        if space.weight_qubit:
            assert isinstance(oracle, WeightedGraph)
            return oracle.conductance_gate(self._labelling)
        return (oracle.controlled_gate if masked else oracle.gate)(self._labelling)

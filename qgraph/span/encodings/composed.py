"""The encoding of a composed program at any size: a register for each of its levels.

See Cornelissen, "Quantum algorithms through graph composition".
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

from qiskit import AncillaRegister, QuantumRegister
from qiskit.circuit.library import HGate

from qgraph.errors import RefusedError
from qgraph.gates.walks import addressing
from qgraph.gates.walks import composed as gates
from qgraph.gates.walks.levels import Wiring
from qgraph.ir.circuit import ANGLE, Block, Role
from qgraph.oracles.base import GraphOracle, Labelling, Oracle
from qgraph.oracles.bits import InputBits
from qgraph.oracles.values import ValueOracle
from qgraph.protocol.post_selection import BitTest
from qgraph.protocol.stepwise import TARGET, By, Place
from qgraph.span.circuits.walk import Walk
from qgraph.span.circuits.witness import WitnessWalk
from qgraph.span.decoder_specs import VectorIndex
from qgraph.span.encodings.base import TreeEncoding
from qgraph.theory.composition.levels import Layout
from qgraph.theory.span.parts import Part
from qgraph.theory.span.witness_scale import Scale

_MOST_NAMED = 2**22


@lru_cache(maxsize=8)
def _wired(root: Part) -> tuple[Wiring, int]:
    """Return the program's wiring, and the width that its own gates need."""
    wiring = Wiring(Layout(root))
    return wiring, wiring.width + max(1, gates.work_wires(wiring))


class _Query(NamedTuple):
    blocks: tuple[Block, ...]
    width: int


def _listed_query(wiring: Wiring, bits: InputBits) -> _Query:
    layout = wiring.layout
    literals = {layout.address(each.values): each.literal or 0 for each in layout.readings}
    literals |= {address | 1 << wiring.target: 0 for address in literals}
    return _Query((Block.of(bits.gate(literals, wiring.target + 1), Role.ORACLE),), 0)


def _addressed_query(wiring: Wiring, oracle: Oracle) -> _Query:
    """A graph's oracle gets a control. An oracle of bits flips a qubit that is |-> or |+>."""
    layout, asked = wiring.layout, wiring.width
    if isinstance(oracle, GraphOracle):
        labelling, vertices = Labelling.plain(oracle.vertices), oracle.vertices
        gate, bits, around = oracle.controlled_gate(labelling), 2 * labelling.bits, []
    else:
        assert isinstance(oracle, ValueOracle)
        gate, bits, vertices = oracle.gate(), oracle.index_bits, None
        around = [Block.of(HGate(), Role.MASK, [asked])]
    wires = range(bits) if layout.vertices else range(asked + 1, asked + 1 + bits)
    address = addressing.Address(tuple(wires), asked, max(asked + 1, wires.stop), vertices)
    work = range(address.width, address.width + gate.num_qubits - bits - 1)
    width = addressing.written(wiring, address, negating=True, sketch=True).width

    def addressed(*, negating: bool) -> Block:
        return Block.of(addressing.Addressing(wiring, address, width, negating=negating), Role.MASK)

    plain, negated = addressed(negating=False), any((r.literal or 0) < 0 for r in layout.readings)
    query = Block.of(gate, Role.ORACLE, [*wires, asked, *work])
    blocks = (plain, *around, query, *around, addressed(negating=True) if negated else plain)
    return _Query(blocks, max(width, work.stop))


class Composed(TreeEncoding[Oracle]):
    name = "composed"

    @property
    def _root(self) -> Part:
        return self.program.structure.root

    @cached_property
    def _query(self) -> _Query:
        wiring, oracle = _wired(self._root)[0], self.program.oracle
        if isinstance(oracle, InputBits):
            return _listed_query(wiring, oracle)
        return _addressed_query(wiring, oracle)

    def _space(self, overlap: float) -> gates.ComposedSpace:
        wiring, width = _wired(self._root)
        return gates.ComposedSpace(wiring, overlap, max(width, self._query.width))

    def vectors(self) -> Iterator[tuple[int, int, int, complex]]:
        if self._root.leaves > _MOST_NAMED:
            raise RefusedError(f"The program has {self._root.leaves:,} vectors, too many to name.")
        for number, states in enumerate(_wired(self._root)[0].layout.vectors()):
            yield from ((address, number, literal, factor) for address, factor, literal in states)

    def places(self, overlap: float) -> tuple[By, Callable[[int], Place]]:
        space, tree = self._space(overlap), self.program.structure
        places = {at: Place((j,), tree.name(j, k), None, a) for at, j, k, a in self.vectors()}
        layout, target = space.wiring.layout, gates.ComposedStart(self._space(1)).prepared()[1]

        def place(state: int) -> Place:
            if not state >> layout.width & 1:
                return places[state % 2**layout.width]
            values = tuple((state >> wires.start) % 2 ** len(wires) for wires in layout.wires)
            return Place((-1,), TARGET, None, complex(target[values]).conjugate())

        return tree.by, place

    def at(self, scale: Scale) -> WitnessWalk:
        walk = self._walk(space := self._space(1 - scale.kernel_share))
        numbers, target = self.program.structure.numbers, 1 << space.wiring.target
        table = tuple((at, numbers[j]) for at, j, k, _ in self.vectors() if k) if numbers else ()
        columns = VectorIndex("table", space.wiring.target + 1, table=table)
        return WitnessWalk.of(walk, [(target, target)], walk.finish[0], walk.invariants, columns)

    def walk(self, scaling: float) -> Walk:
        return self._walk(self._space(self.bounds(scaling).target_overlap))

    def _walk(self, space: gates.ComposedSpace) -> Walk:
        layout, flag = space.wiring.layout, space.width
        work = range(layout.width + 1, flag)
        names = [f"level{at + 1}" for at in range(len(layout.sizes))]
        names[-2:] = ["vertex_v", "vertex_u"] if layout.vertices else names[-2:]
        own = [
            QuantumRegister(len(w), name) for w, name in zip(layout.wires, names, strict=True) if w
        ]
        return Walk(
            registers=(
                *own[::-1],
                QuantumRegister(1, "target"),
                AncillaRegister(len(work), "work"),
                AncillaRegister(1, "flag"),
            ),
            start=Block.of(gates.ComposedStart(space), Role.READOUT),
            kernel_start=Block.of(gates.ComposedStart(space, in_kernel=True), Role.READOUT),
            query=self._query.blocks,
            reflection=Block.of(gates.ComposedPhase(space, ANGLE), Role.REFLECTION),
            controlled_reflection=lambda control: Block.of(
                gates.ComposedReflection(space), Role.REFLECTION, [*range(flag), control]
            ),
            finish=(Block.of(gates.ComposedMark(space), Role.READOUT),),
            in_row_space=BitTest.zero(range(flag, flag + 1)),
            invariants=(BitTest.zero(work),),
            amplitudes=2.0 * math.prod(layout.sizes),
        )

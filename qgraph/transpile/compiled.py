"""A block circuit whose blocks are in a target's gates, flattened only on demand."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.transpiler import PassManager, Target, passes

from qgraph.ir.circuit import ANGLE, RESULT_REGISTER, Block, BlockCircuit
from qgraph.transpile.devices.timing import Step, steps_of
from qgraph.transpile.passes import twirling
from qgraph.transpile.passes.suppression import Suppression

ENTRIES_A_QUBIT = {"diagonal": 2, "unitary": 4}
"""Gates that hold a table, with the factor by which each qubit lengthens it."""


@dataclass(frozen=True)
class Region:
    """The qubits that a batch uses, renumbered as wires 0, 1, ...

    Wire i is qubit i of the block circuit, and the ancillas of oracle synthesis follow.

    Attributes:
        target: the gates on these wires, with their errors; ``None`` for Aer's native gates.
        physical: each wire's qubit on ``device``, where the device has a coupling map.
    """

    width: int
    target: Target | None = None
    physical: tuple[int, ...] | None = None
    device: Target | None = None
    suppression: Suppression = field(default_factory=Suppression)


@dataclass(frozen=True)
class Lowered:
    """One block on a region's wires, which it leaves in the order it found them if it repeats.

    Attributes:
        logical: the block as synthesised, before it was lowered to CX and routed.
        unrouted: its two-qubit gates before routing.
        method: for an oracle, the synthesis that was chosen.
        resynthesise: on a target without rotations, the block for any value of its angle.
            ``circuit`` is then the block at a typical one.
    """

    circuit: QuantumCircuit
    logical: QuantumCircuit
    unrouted: int
    method: str | None = None
    resynthesise: Callable[[float], QuantumCircuit] | None = None

    def at(self, angle: float | None) -> QuantumCircuit:
        """Return the block's gates for this value of its angle, if it has one."""
        if angle is None:
            return self.circuit
        if self.resynthesise is not None:
            return self.resynthesise(angle)
        return self.circuit.assign_parameters({ANGLE: angle}, strict=False)

    @cached_property
    def entries(self) -> int:
        """The numbers held by its diagonals and matrices."""
        return sum(
            base ** len(item.qubits)
            for name, base in ENTRIES_A_QUBIT.items()
            for item in self.circuit.get_instructions(name)
        )

    @cached_property
    def steps(self) -> list[Step]:
        return steps_of(self.circuit)

    @cached_property
    def twirled_steps(self) -> list[Step]:
        return steps_of(twirling.with_slots(self.circuit))


def extend(circuit: QuantumCircuit, piece: QuantumCircuit) -> None:
    """Append a piece on the same wires. ``compose`` would copy and check each large diagonal."""
    if len(piece) == 1:
        wires = [circuit.qubits[piece.find_bit(qubit).index] for qubit in piece.data[0].qubits]
        circuit._append(piece.data[0].replace(qubits=wires))
        circuit.global_phase += piece.global_phase
    else:
        circuit.compose(piece, inplace=True, copy=False)


def multi_qubit_gates(circuit: QuantumCircuit) -> int:
    """Count the gates on two or more qubits."""
    return int(circuit.num_nonlocal_gates())


@dataclass(frozen=True, eq=False)
class Compiled:
    """A block circuit, with each of its blocks lowered once.

    One that is ``finished`` was read back from a run folder, and no pass may touch it again.
    """

    block_circuit: BlockCircuit
    region: Region
    blocks: Mapping[Block, Lowered]
    finished: bool = False

    @property
    def width(self) -> int:
        return self.region.width

    @property
    def native(self) -> bool:
        """Whether the blocks' own gates are what runs, with no synthesis in between."""
        return self.region.target is None and not self.finished

    @property
    def measured(self) -> tuple[int, ...]:
        """The wire that each bit of an outcome comes from."""
        return tuple(range(self.block_circuit.width))

    @property
    def size(self) -> int:
        """The number of gates, before neighbouring blocks share one-qubit gates."""
        return sum(
            len(self.blocks[block].circuit) * n for block, n in self.block_circuit.uses.items()
        )

    def shortened(self, most: int) -> Compiled:
        return replace(self, block_circuit=self.block_circuit.shortened(most))

    def pieces(self, start: int = 0) -> Iterator[tuple[Block, QuantumCircuit]]:
        """Yield each block with its gates from number ``start`` on, without the measurements."""
        for block, angle in self.block_circuit.unrolled(start):
            yield block, self.blocks[block].at(angle)

    def compact(self) -> QuantumCircuit:
        """Return the whole circuit on the region's wires, ready to be twirled.

        Only runs of one-qubit gates are merged across blocks, so two queries never are. A circuit
        with no wider gate would be a single such run, and is left as it is.
        """
        if self.finished or self.region.target is None:
            return self._joined()
        return self._suppressed.copy() if self.region.suppression.sequence else self._merged()

    @cached_property
    def _suppressed(self) -> QuantumCircuit:
        return self._merged()  # kept, because decoupling takes longer than all the rest

    def _merged(self) -> QuantumCircuit:
        target, circuit = self.region.target, self._joined()
        if multi_qubit_gates(circuit):
            circuit = PassManager(passes.Optimize1qGatesDecomposition(target=target)).run(circuit)
        return self.region.suppression.applied(circuit, target)

    def _joined(self) -> QuantumCircuit:
        """No register is an ``AncillaRegister``, which older Qiskits misread from QPY."""
        spare = self.width - self.block_circuit.width
        circuit = QuantumCircuit(
            *(QuantumRegister(size, name) for name, size in self.block_circuit.shape),
            *([QuantumRegister(spare, "scratch")] if spare else []),
            ClassicalRegister(self.block_circuit.width, RESULT_REGISTER),
            name=self.block_circuit.name,
            metadata={"amplitudes": self.block_circuit.amplitudes}
            if self.block_circuit.amplitudes
            else {},
        )
        for _, piece in self.pieces():
            extend(circuit, piece)
        circuit.measure(self.measured, circuit.clbits)
        return circuit

    def flat(self) -> QuantumCircuit:
        """Return the whole circuit as the target takes it."""
        if self.region.physical is None:
            return self.compact()
        widen = [
            passes.SetLayout(list(self.region.physical)),
            passes.FullAncillaAllocation(self.region.device),
            passes.EnlargeWithAncilla(),
            passes.ApplyLayout(),
        ]
        return PassManager(widen).run(self.compact())

    def twirled(self, flips: Sequence[int], seed: str) -> Iterator[QuantumCircuit]:
        """Yield the flat circuit in a random frame for each of these flips of its outcome."""
        region = self.region
        target, gates = region.device or region.target, region.suppression.gates
        for number, circuit in enumerate(
            twirling.twirls(self.flat(), target, flips, seed, gates=gates)
        ):
            circuit.name = f"{self.block_circuit.name}_twirl_{number}"
            yield circuit

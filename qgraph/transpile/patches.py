"""Patches: disjoint parts of a chip that run at once, with idle qubits between them."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.transpiler import PassManager, passes

from qgraph.errors import InputError
from qgraph.ir.circuit import RESULT_REGISTER, BlockCircuit
from qgraph.transpile.compiled import Compiled
from qgraph.transpile.compiler import Compiler, TooWideError
from qgraph.transpile.gate_level import GateLevelCompiler

CROSSTALK = "Crosstalk between patches is not modelled, in the plan or in a simulation."


def has_patches(compiler: Compiler) -> bool:
    """Say whether qgraph chooses where on a noisy chip the circuits go. Refuse a fixed layout."""
    if not (isinstance(compiler, GateLevelCompiler) and compiler.noisy and compiler.chip):
        return False
    if compiler.layout:
        raise InputError("An initial layout is one patch. Leave out either that or --patches.")
    return True


def on_patches(
    compiler: Compiler, groups: Sequence[Sequence[BlockCircuit]]
) -> list[list[Compiled]]:
    """Compile each group on the best qubits that are left, for as many groups as there is room."""
    assert isinstance(compiler, GateLevelCompiler)
    assert compiler.chip is not None
    free, found = compiler.chip, list[list[Compiled]]()
    for group in groups:
        try:
            found.append(_on_one_patch(compiler.confined(free), group))
        except TooWideError:
            if not found:
                raise
            break
        free = free.away_from(qubits_of(found[-1]))
    return found


def _on_one_patch(compiler: GateLevelCompiler, circuits: Sequence[BlockCircuit]) -> list[Compiled]:
    """Later circuits go among the qubits of the earlier ones, if they fit there."""
    assert compiler.chip is not None
    compiled: list[Compiled] = []
    for _, items in itertools.groupby(circuits, key=lambda circuit: circuit.shape):
        alike, among = list(items), None
        with suppress(TooWideError):
            among = compiler.confined(compiler.chip.within(qubits_of(compiled))).compile(alike)
        compiled += among or compiler.compile(alike)
    return compiled


def qubits_of(circuits: Sequence[Compiled]) -> list[int]:
    return sorted({qubit for circuit in circuits for qubit in circuit.region.physical or ()})


def side_by_side(circuits: Sequence[QuantumCircuit]) -> QuantumCircuit:
    """Join flat circuits on different patches. Each one's bits follow those of the one before."""
    if len(circuits) == 1:
        return circuits[0]
    whole, bit = _empty(circuits[0].num_qubits, sum(c.num_clbits for c in circuits)).copy(), 0
    for circuit in circuits:
        whole.compose(circuit, clbits=range(bit, bit := bit + circuit.num_clbits), inplace=True)
    return whole


def cut_out(whole: QuantumCircuit, qubits: Sequence[int], bits: range) -> QuantumCircuit:
    """Undo :func:`side_by_side` for one patch."""
    if len(bits) == whole.num_clbits:
        return whole
    part = QuantumCircuit(whole.qubits, ClassicalRegister(len(bits), RESULT_REGISTER))
    own = {whole.qubits[qubit] for qubit in qubits}
    clbit_of = dict(zip(whole.clbits[bits.start : bits.stop], part.clbits, strict=True))
    for item in (item for item in whole.data if item.qubits[0] in own):
        part._append(item.replace(clbits=[clbit_of[bit] for bit in item.clbits]))
    return part


@lru_cache(maxsize=16)
def _empty(qubits: int, bits: int) -> QuantumCircuit:
    """Return a circuit whose layout says that its qubits are the chip's own."""
    plain = QuantumCircuit(QuantumRegister(qubits, "q"), ClassicalRegister(bits, RESULT_REGISTER))
    return PassManager([passes.SetLayout([*range(qubits)]), passes.ApplyLayout()]).run(plain)

"""What a compiled circuit costs: counted where it can be built, extrapolated where it cannot."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit import ParameterExpression
from qiskit.circuit.library import get_standard_gate_name_mapping

from qgraph.gates.reversible.logic import AND, CARRY, UNAND, UNCARRY
from qgraph.ir.circuit import Loop, Role
from qgraph.theory.arrays import Floats
from qgraph.transpile.compiled import ENTRIES_A_QUBIT, Compiled, multi_qubit_gates
from qgraph.transpile.devices.chip import error_of, idle_error_rate
from qgraph.transpile.devices.timing import Step, steps_of, timeline
from qgraph.transpile.passes.decoupling import sketched
from qgraph.transpile.passes.unfolding import unfolded

LARGEST_COUNTED, _LARGEST_LAID_OUT = 60_000, 1_000_000
_TOFFOLIS = {"ccx", "ccz", "cswap", "mcx", *(gate.name for gate in (AND, UNAND, CARRY, UNCARRY))}
_ONE_QUBIT = {name for name, op in get_standard_gate_name_mapping().items() if op.num_qubits == 1}


@dataclass(frozen=True)
class Costs:
    """The figures of one circuit. Unless ``exact``, they are extrapolated from a few steps.

    ``log_fidelity`` is the log of the chance that no gate, measurement or idle period has a fault,
    by the target's calibration.
    """

    depth: int
    two_qubit_depth: int
    two_qubit_gates: int
    seconds: float
    log_fidelity: float
    exact: bool


@lru_cache(maxsize=16)
def costs(
    compiled: Compiled, largest_counted: int = LARGEST_COUNTED, roughly: bool = False
) -> Costs:
    """Count a circuit of up to ``largest_counted`` gates, and extrapolate a longer one.

    The circuit is built with its loops cut to one repetition and to two; the difference is the cost
    of the repetitions left out. Gate counts come out exact that way, and depths nearly so.
    ``roughly`` lays the blocks end to end, which is ten times as quick as running the passes.
    """
    short, longer = compiled.shortened(1), compiled.shortened(2)
    small = longer.size <= largest_counted // 4
    # Only on a gate-level target do blocks share one-qubit gates.
    merged = compiled.region.target is not None and not roughly
    exact = compiled.size <= largest_counted or compiled.size == longer.size
    if longer.size > _LARGEST_LAID_OUT:
        figures, exact = _summed(compiled), False
    elif exact:
        figures = _figures(compiled, merged)
    else:
        if small:  # the first repetitions can be untypical
            short, longer = compiled.shortened(2), compiled.shortened(4)
        repeats = (compiled.size - short.size) / (longer.size - short.size)
        figures = _figures(short, merged and small)
        figures += repeats * (_figures(longer, merged and small) - figures)
    depth, two_qubit_depth, seconds, log_fidelity = figures.tolist()
    gates = sum(gates_by_role(compiled).values())
    return Costs(round(depth), round(two_qubit_depth), gates, seconds, log_fidelity, exact)


def table_entries(compiled: Compiled) -> int:
    """Count the entries of all diagonals and matrices: a flat circuit holds a copy for each use."""
    return sum(
        count * compiled.blocks[b].entries for b, count in compiled.block_circuit.uses.items()
    )


def _summed(compiled: Compiled) -> Floats:
    """Add up the figures of the blocks, each on its own, as if none overlapped."""
    total, bare = np.zeros(4), replace(compiled.block_circuit, registers=())
    for block, count in compiled.block_circuit.uses.items():
        alone = replace(compiled, block_circuit=replace(bare, loops=(Loop((block,)),)))
        total += float(count) * _figures(alone, merged=False)
    return total


def _figures(compiled: Compiled, merged: bool) -> Floats:
    """Count a circuit; unless ``merged``, its blocks are not joined but only laid end to end."""
    target, suppression = compiled.region.target, compiled.region.suppression
    if merged:
        steps = steps_of(compiled.compact())
    else:
        steps = []
        for block, _ in compiled.block_circuit.unrolled():
            lowered = compiled.blocks[block]
            steps += lowered.twirled_steps if suppression.twirled else lowered.steps
        steps += [Step("measure", (wire,)) for wire in compiled.measured]
        if suppression.sequence:
            bare = timeline(steps, compiled.width, target)
            steps = sketched(bare, target, suppression.sequence, twirled=suppression.gates)
    timed, log_fidelity = timeline(steps, compiled.width, target), 0.0
    if target is not None:
        rates = [idle_error_rate(target, wire) for wire in range(compiled.width)]
        log_fidelity = -sum(rates[wire] * seconds for _, wire, seconds in timed.waits())
        for (name, wires, _), count in Counter(steps).items():
            log_fidelity += count * math.log1p(-min(error_of(target, name, wires), 0.999))
    return np.array([timed.depth, timed.two_qubit_depth, timed.seconds, log_fidelity], dtype=float)


def gates_by_role(compiled: Compiled) -> dict[str, int]:
    """Share the two-qubit gates among the roles of the blocks, and routing."""
    shares = dict.fromkeys([*(role.value for role in Role), "routing"], 0)
    for block, count in compiled.block_circuit.uses.items():
        lowered = compiled.blocks[block]
        gates = multi_qubit_gates(lowered.circuit)
        shares[block.role.value] += count * min(gates, lowered.unrouted)
        shares["routing"] += count * max(0, gates - lowered.unrouted)
    return shares


def non_clifford_gates(compiled: Compiled) -> tuple[int, int]:
    """Count Toffolis and non-Clifford one-qubit rotations, for fault-tolerant planning.

    An X with k controls is k - 1 Toffolis, as with clean ancillas that are measured away. Computing
    an AND and uncomputing it count as one each.
    """
    toffolis = rotations = 0
    for block, count in compiled.block_circuit.uses.items():
        in_block = _non_clifford(compiled.blocks[block].logical)
        toffolis, rotations = toffolis + count * in_block[0], rotations + count * in_block[1]
    return toffolis, rotations


def _non_clifford(logical: QuantumCircuit) -> tuple[int, int]:
    toffolis = rotations = 0
    for item in unfolded(logical, {"cx", "cz", *ENTRIES_A_QUBIT, *_TOFFOLIS, *_ONE_QUBIT}).data:
        if item.name in ENTRIES_A_QUBIT:  # counted by their free parameters
            rotations += ENTRIES_A_QUBIT[item.name] ** len(item.qubits) - 1
        elif item.name in _TOFFOLIS:
            toffolis += len(item.qubits) - 2
        elif item.name in ("t", "tdg"):
            rotations += 1
        else:
            rotations += sum(
                isinstance(angle, ParameterExpression)
                or abs(math.remainder(angle, math.pi / 2)) > 1e-9
                for angle in item.params
            )
    return toffolis, rotations

"""Blocks as CX and one-qubit gates, before any coupling limits."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from qiskit import QuantumCircuit
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.synthesis import synth_mcx_1_clean_kg24
from qiskit.transpiler import PassManager, Target, generate_preset_pass_manager
from qiskit.transpiler.passes import Decompose, GateDirection, Optimize1qGatesDecomposition

from qgraph.errors import RefusedError
from qgraph.ir.circuit import Block, Role
from qgraph.oracles.base import OracleGate
from qgraph.oracles.synthesis.method import Method
from qgraph.oracles.synthesis.sparse import multi_controlled_cost
from qgraph.transpile.passes.unfolding import unfolded

TRANSPILER_SEED = 0
LARGE_BLOCK = 20_000
LARGEST_BLOCK = 3_000_000
HUGE_BLOCK = 60_000  # Qiskit's loop would peel a mirrored circuit a layer at a time
_MOST_CANDIDATES = 3
_KEPT = {*get_standard_gate_name_mapping(), "mcx", "mcphase", "unitary"}


@dataclass(frozen=True)
class Synthesis:
    """A block's gates on the whole circuit's qubits and any ancillas after them."""

    logical: QuantumCircuit
    circuit: QuantumCircuit
    method: str | None = None


def pass_manager(target: Target | None, gates: int) -> PassManager:
    """Return Qiskit's passes for a fragment that is already placed, lighter if it is large.

    A fragment may neither borrow idle qubits as zeros nor end with its qubits permuted.
    """
    level = 3 if gates <= LARGE_BLOCK else 1 if gates <= HUGE_BLOCK else 0
    if target is None:
        return _to_cx_and_u(level)
    couplings = target.build_coupling_map()
    manager = generate_preset_pass_manager(
        level,
        target=target,
        initial_layout=list(range(target.num_qubits)) if couplings is not None else None,
        routing_method="none",
        qubits_initially_zero=False,
        seed_transpiler=TRANSPILER_SEED,
    )
    if couplings is not None and {"cx", "ecr"} <= set(target.operation_names):
        # Where a chip mixes the two, Qiskit cannot translate a CX that points the wrong way.
        manager.pre_translation = PassManager([Decompose(["swap"]), GateDirection(couplings)])
    return manager


@cache
def _to_cx_and_u(level: int) -> PassManager:
    manager = generate_preset_pass_manager(
        level,
        basis_gates=["cx", "u"],
        routing_method="none",
        qubits_initially_zero=False,
        seed_transpiler=TRANSPILER_SEED,
    )
    if not level:
        manager.optimization = PassManager(Optimize1qGatesDecomposition(["u"]))
    return manager


def _lowered(logical: QuantumCircuit, spare: int, method: str | None = None) -> Synthesis:
    """Lower a circuit, with a clean ancilla for its multi-controlled gates where that pays."""
    plain = unfolded(logical, _KEPT)
    wide = [len(item.qubits) - 1 for item in plain.get_instructions("mcx")]
    if spare and max(wide, default=0) > 3:
        helped = QuantumCircuit(plain.num_qubits + 1, global_phase=plain.global_phase)
        for item in plain.data:
            wires = [plain.find_bit(qubit).index for qubit in item.qubits]
            if item.name == "mcx" and len(wires) > 4:
                helped.compose(_mcx(len(wires) - 1), [*wires, plain.num_qubits], inplace=True)
            else:
                helped.append(item.operation, wires, copy=False)
        plain = helped
    size = len(plain) + (0 if spare else sum(map(multi_controlled_cost, wide)))
    if (expanded := size + 14 * plain.count_ops().get("ccx", 0)) > HUGE_BLOCK:
        size = expanded
    return Synthesis(logical, pass_manager(None, size).run(plain), method)


@cache
def _mcx(controls: int) -> QuantumCircuit:
    """Khattar and Gidney's construction: 6 k - 6 CX for k controls, with one clean ancilla."""
    return unfolded(synth_mcx_1_clean_kg24(controls), _KEPT)


def syntheses(block: Block, width: int, ancillas: int, within: float) -> list[Synthesis]:
    """Synthesise a block; an oracle by each method priced ``within`` this factor of the best."""
    if not isinstance(block.gate, OracleGate):
        logical = QuantumCircuit(width)
        logical.append(block.gate, block.qubits)
        return [_lowered(logical, ancillas)]

    advice = "Allow more --ancillas, or use a computed oracle."
    methods = affordable_methods(block.gate, ancillas, advice)
    best = methods[0].estimate
    found = []
    for method in methods[: 1 if best > LARGE_BLOCK / 10 else _MOST_CANDIDATES]:
        if method.estimate <= within * best:
            core = method.build()
            extra = range(width, width + core.num_qubits - len(block.qubits))
            logical = QuantumCircuit(extra.stop).compose(core, [*block.qubits, *extra])
            name = method.name if block.role is Role.ORACLE else None
            found.append(_lowered(logical, ancillas - len(extra), name))
    return found


def affordable_methods(gate: OracleGate, ancillas: int, advice: str) -> list[Method]:
    """Return an oracle's syntheses, the cheapest first. Refuse if even that is too large."""
    methods = sorted(gate.methods(ancillas), key=lambda method: method.estimate)
    if (best := methods[0].estimate) > LARGEST_BLOCK:
        raise RefusedError(
            f"One query would take about {best:,.0f} CX, and qgraph builds at most "
            f"{LARGEST_BLOCK:,}. {advice}"
        )
    return methods

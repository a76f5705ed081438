"""The non-Clifford gates of lowered circuits."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import astuple, dataclass

from qiskit import QuantumCircuit
from qiskit.circuit import ParameterExpression

from qgraph.algorithms.schedule import ANGLE, Block
from qgraph.gates.logic import UNAND
from qgraph.transpile.compiled import Compiled
from qgraph.transpile.logical.lowering import ROTATIONS, TOFFOLIS

_T_A_TOFFOLI, _T_A_ROTATION = 4, 30  # roughly; only to compare syntheses


@dataclass(frozen=True)
class LogicalCounts:
    """``rotations`` have arbitrary angles. ``measurements`` undo ANDs, or end a circuit."""

    toffolis: int = 0
    t_gates: int = 0
    rotations: int = 0
    measurements: int = 0

    def __add__(self, other: LogicalCounts) -> LogicalCounts:
        return LogicalCounts(*map(sum, zip(astuple(self), astuple(other), strict=True)))

    def scaled(self, times: int, per: int = 1) -> LogicalCounts:
        return LogicalCounts(*(-(-count * times // per) for count in astuple(self)))

    @property
    def t_states(self) -> int:
        return _T_A_TOFFOLI * self.toffolis + self.t_gates + _T_A_ROTATION * self.rotations

    @classmethod
    def of(cls, names: Counter[str], angles: Iterable[object]) -> LogicalCounts:
        """Count gates by their names, and the rotations among them by their angles."""
        kinds = Counter(map(_eighths, angles))
        return cls(
            sum(names[name] for name in TOFFOLIS),
            names["t"] + names["tdg"] + kinds[1],
            kinds[None],
            names[UNAND.name] + names["measure"],
        )

    @classmethod
    def of_circuit(cls, circuit: QuantumCircuit) -> LogicalCounts:
        names = Counter(circuit.count_ops())
        turns = (each for name in ROTATIONS & {*names} for each in circuit.get_instructions(name))
        return cls.of(names, (turn.params[0] for turn in turns))


def _eighths(angle: object) -> int | None:
    """Return 0 for a Clifford angle, 1 for that of a T gate, and else nothing."""
    if isinstance(angle, ParameterExpression):
        return None
    turns = float(angle) / (math.pi / 4)  # type: ignore[arg-type]
    return round(turns) % 2 if abs(turns - round(turns)) < 1e-10 else None


def logical_counts(compiled: Compiled) -> LogicalCounts:
    """Count each block once. An angle that changes along a loop counts as an arbitrary one."""
    uses = Counter[tuple[Block, float | None]]()
    for loop in (loop for loop in compiled.schedule.loops if loop.count):
        fixed = loop.angle and loop.angle(0) == loop.angle(loop.count - 1) == loop.angle(
            loop.count // 2
        )
        for block in loop.body:
            bound = loop.angle and fixed and block.gate.is_parameterized()
            uses[block, loop.angle(0) if loop.angle and bound else None] += loop.count
    total = LogicalCounts(measurements=len(compiled.measured))
    for (block, angle), count in uses.items():
        circuit = compiled.blocks[block].circuit
        if angle is not None:
            circuit = circuit.assign_parameters({ANGLE: angle}, strict=False)
        total += LogicalCounts.of_circuit(circuit).scaled(count)
    return total

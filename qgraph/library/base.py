"""What the public gates share."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

from qiskit import QuantumCircuit, QuantumRegister
from qiskit.circuit import ParameterExpression

from qgraph.errors import InputError
from qgraph.gates.base import NamedGate
from qgraph.gates.reversible.logic import negate
from qgraph.ir.circuit import Block, Role
from qgraph.oracles.base import OracleGate
from qgraph.oracles.synthesis.method import Method
from qgraph.settings import positive_number

Angle: TypeAlias = float | ParameterExpression


class Assembled(NamedGate):
    """A gate that is made of a plan's own blocks, with the sign that the papers give it.

    Its definition shows each block by name, unless there is only one. Its ``params`` are the
    blocks' unbound parameters.
    """

    def __init__(
        self,
        name: str,
        label: str,
        registers: Iterable[QuantumRegister],
        blocks: Iterable[Block],
        *,
        negated: bool = False,
    ) -> None:
        self.registers, self._blocks, self._negated = tuple(registers), tuple(blocks), negated
        angles = (angle for block in self._blocks for angle in block.gate.params)
        symbols = (s for each in angles for s in sorted(getattr(each, "parameters", ()), key=str))
        self._symbols = list(dict.fromkeys(symbols))
        super().__init__(name, sum(each.size for each in self.registers), label, self._symbols)
        self._flat = len(self._blocks) == 1

    def build(self) -> QuantumCircuit:
        circuit = QuantumCircuit(*self.registers)
        flat = {block: block.flat_gate for block in self._blocks}
        for block in self._blocks:
            circuit.append(flat[block], block.qubits, copy=False)
        if self._negated:
            negate(circuit)
        if self.params == self._symbols:
            return circuit
        return circuit.assign_parameters(dict(zip(self._symbols, self.params, strict=True)))

    def allowed_methods(self, ancillas: int) -> Iterable[Method]:
        """Offer Qiskit's transpiler the syntheses of the oracle that this gate is, if it is one."""
        match self._blocks:
            case [Block(OracleGate() as gate, qubits)] if qubits == tuple(range(self.num_qubits)):
                return gate.exact_methods(ancillas)
        return ()


class RowPhase(NamedGate):
    """Multiply the row space by exp(i angle), and leave the kernel exactly as it is."""

    def __init__(self, qubits: int, circuit: Callable[[Any], QuantumCircuit], angle: Angle) -> None:
        super().__init__("row_phase", qubits, "R_Λ", [angle])
        self._circuit = circuit

    def build(self) -> QuantumCircuit:
        return self._circuit(self.params[0])


class Reflection(Assembled):
    """The half of a step that makes no query. ``plain`` is a cheaper gate for the angle pi."""

    def __init__(
        self,
        name: str,
        registers: Iterable[QuantumRegister],
        phase: Callable[[Any], QuantumCircuit],
        angle: Angle,
        plain: NamedGate | None = None,
    ) -> None:
        registers, self._phase, angle = tuple(registers), phase, checked_angle(angle)
        if plain is None or isinstance(angle, ParameterExpression) or angle != math.pi:
            plain = RowPhase(sum(each.size for each in registers), phase, angle)
        self.self_inverse = not isinstance(plain, RowPhase)
        super().__init__(name, "R_Λ", registers, [Block.of(plain, Role.REFLECTION)])

    def _at(self, angle: Angle) -> Reflection:
        return Reflection(self.name.removeprefix("qg_"), self.registers, self._phase, angle)


class Step(Assembled):
    """U = -R O, for a query O and a reflection R, on R's registers unless O needs more."""

    def __init__(
        self,
        name: str,
        query: Iterable[Block],
        reflection: Reflection,
        registers: Sequence[QuantumRegister] = (),
    ) -> None:
        self._query, self._reflection = tuple(query), reflection
        blocks = *self._query, Block.of(reflection, Role.REFLECTION)
        super().__init__(name, "U", registers or reflection.registers, blocks, negated=True)


def walk_phase(
    block: Block, qubits: int, angle: Angle, *, turns_kernel: bool = False
) -> QuantumCircuit:
    """Return a walk's reflection at an angle. One that ``turns_kernel`` back gets its phase."""
    circuit = QuantumCircuit(qubits)
    circuit.append(block.gate.with_angle(angle), block.qubits, copy=False)
    if turns_kernel:
        turn_all(circuit, angle)
    return circuit


def turn_all(circuit: QuantumCircuit, angle: Angle) -> None:
    """Multiply every state by exp(i angle). It takes gates, as ``negate`` does."""
    for _ in range(2):
        circuit.p(angle, 0)
        circuit.x(0)


def checked_angle(angle: object) -> Angle:
    if isinstance(angle, ParameterExpression) and angle.parameters:
        return angle
    if isinstance(angle, bool) or not (isinstance(angle, numbers.Real) and math.isfinite(angle)):
        raise InputError(f"An angle must be a number or a Qiskit Parameter, not {angle!r}.")
    return float(angle)


def checked_share(share: object) -> float:
    if (number := positive_number("fixed share", share)) >= 1:
        raise InputError(f"fixed share must be below 1, not {share!r}.")
    return number

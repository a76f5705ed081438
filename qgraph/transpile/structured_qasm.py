"""OpenQASM 3 that keeps a block circuit's structure: a named gate for each block, and loops.

Qiskit's exporter defines a gate anew for each value of its angle, and has no way to say which gate
is the oracle.
"""

from __future__ import annotations

import itertools
import math
import re
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from qiskit import QuantumCircuit
from qiskit.circuit import Gate, Parameter, ParameterExpression
from qiskit.circuit.library import MCPhaseGate, MCXGate, get_standard_gate_name_mapping

from qgraph.ir.circuit import ANGLE, RESULT_REGISTER, Block, BlockCircuit, Loop, Role
from qgraph.words import counted

# A controlled rotation is left out, since it changes when its angle is taken modulo 2 pi.
_INCLUDED = {"ccx", "ch", "cp", "cswap", "cx", "cy", "cz", "h", "p", "rx", "ry", "rz", "s", "sdg"}
_INCLUDED |= {"swap", "sx", "t", "tdg", "x", "y", "z"}
_PLAIN = {**{name: name for name in _INCLUDED}, "u": "U"}
_CONTROLLED = {"mcx": "x", "mcphase": "p"}
_standard = cache(get_standard_gate_name_mapping)


def _number(value: float) -> str:
    eighths = value * 8 / math.pi
    if abs(eighths - (whole := round(eighths))) > 1e-14 or not whole:
        return repr(value)
    common = math.gcd(whole, 8)
    times = {1: "", -1: "-"}.get(whole // common, f"{whole // common}*")
    return f"{times}pi" + f"/{8 // common}" * (common < 8)


class _Call(NamedTuple):
    name: str
    arguments: Sequence[Any] = ()

    def text(self, spelt: Callable[[Any], str]) -> str:
        arguments = ", ".join(map(spelt, self.arguments))
        return f"{self.name}({arguments})" if arguments else self.name


class _Scope(dict[ParameterExpression, str]):
    """A definition's parameters, which it gains as its body needs them.

    A parameter is an angle, which wraps at 2 pi and has no product with a fraction. So each
    expression is a parameter of its own, and is worked out where the outermost gate is applied.
    """

    def spelt(self, value: Any) -> str:
        """The names must rise, since Qiskit's importer fills parameters in alphabetical order."""
        if not (isinstance(value, ParameterExpression) and value.parameters):
            return _number(float(value))
        return self.setdefault(value, f"theta_{len(self):04}" if self else "theta")


class _Definitions:
    """Gates in the order of their first use. Those with equal names and bodies are one."""

    def __init__(self) -> None:
        self.texts: dict[str, str] = {}
        self._names: dict[tuple[str, str], str] = {}

    def _define(self, name: str, body: QuantumCircuit) -> _Call:
        """Return a circuit's name in the file, and the expressions that it must be given."""
        wires, scope = {qubit: f"q{index}" for index, qubit in enumerate(body.qubits)}, _Scope()
        lines = [f"gphase({scope.spelt(body.global_phase)})"] if body.global_phase else []
        for item in body.data:
            qubits = ", ".join(wires[qubit] for qubit in item.qubits)
            lines.append(f"{self.call(item.operation).text(scope.spelt)} {qubits}")
        text = f"{_Call('', [*scope.values()]).text(str)} {', '.join(wires.values())} {{\n"
        text += "".join(f"  {line};\n" for line in lines) + "}"
        if (name, text) not in self._names:
            others = (f"{name}_{number}" for number in itertools.count(2))
            free = next(n for n in itertools.chain([name], others) if n not in self.texts)
            self._names[name, text], self.texts[free] = free, f"gate {free}{text}"
        return _Call(self._names[name, text], list(scope))

    def call(self, gate: Gate) -> _Call:
        """Return what applies a gate, and define that if need be."""
        if isinstance(gate, MCXGate | MCPhaseGate) and gate.name in _CONTROLLED:
            return _Call(f"ctrl({gate.num_ctrl_qubits}) @ {_CONTROLLED[gate.name]}", gate.params)
        general = _standard().get(gate.name)
        if general is None or general.base_class is not gate.base_class:
            return self._define(_identifier(gate), gate.definition)
        if gate.name in _PLAIN:
            return _Call(_PLAIN[gate.name], gate.params)
        name, needed = self._define(_identifier(gate), general.definition)
        values = dict(zip(general.params, gate.params, strict=True))
        return _Call(name, [_assigned(each, values) for each in needed])


def _assigned(expression: ParameterExpression, values: Mapping[Parameter, Any]) -> Any:
    for parameter in expression.parameters:
        expression = expression.assign(parameter, values[parameter])
    return expression


def _identifier(gate: Gate) -> str:
    """A gate of a user's oracle may have any name."""
    return "qg_" + re.sub(r"\W", "_", gate.name.removeprefix("qg_"), flags=re.ASCII)[:60]


def _runs(loop: Loop) -> Iterator[tuple[float | None, int]]:
    """Yield each angle with the number of repetitions in a row that have it."""
    if loop.angle is None or not any(block.gate.is_parameterized() for block in loop.blocks):
        yield None, loop.count
        return
    angles = (math.remainder(loop.angle(index), math.tau) for index in range(loop.count))
    yield from ((angle, sum(1 for _ in run)) for angle, run in itertools.groupby(angles))


def _at(angle: float | None, value: Any) -> str:
    free = isinstance(value, ParameterExpression) and value.parameters
    return _number(float(value.assign(ANGLE, angle) if free else value))


def _remark(block: Block) -> str:
    queries = getattr(block.gate, "queries", 1)
    spent = "1 query" if queries == 1 else f"{queries} queries"
    return f"{block.label}: {spent}" if block.role is Role.ORACLE else block.label


def structured_qasm(block_circuit: BlockCircuit, shots: int) -> str:
    """Return the circuit. Repetitions with unequal angles are written out, as one call each."""
    definitions, body = _Definitions(), []
    wires = [
        f"{each.name}[{index}]" for each in block_circuit.registers for index in range(each.size)
    ]
    heads = {block: definitions.call(block.gate) for block in block_circuit.uses}
    for loop in (loop for loop in block_circuit.loops if loop.count and loop.blocks):
        for angle, count in _runs(loop):
            lines = [
                f"{heads[block].text(partial(_at, angle))} "
                f"{', '.join(wires[qubit] for qubit in block.qubits)};  // {_remark(block)}"
                for block in loop.blocks
            ]
            inner = textwrap.indent("\n".join(lines), "  ")
            body += lines if count == 1 else [f"for uint step in [1:{count}] {{\n{inner}\n}}"]
    ends = itertools.accumulate((each.size for each in block_circuit.registers), initial=0)
    measuring = (
        f"{RESULT_REGISTER}[{start}:{stop - 1}] = measure {register.name};"
        for register, (start, stop) in zip(
            block_circuit.registers, itertools.pairwise(ends), strict=True
        )
    )
    paragraphs = [
        'OPENQASM 3.0;\ninclude "stdgates.inc";\n'
        f"// {block_circuit.name}: {counted(shots, 'shot')}; "
        f"queries in each: {block_circuit.queries:,}",
        *definitions.texts.values(),
        "".join(f"qubit[{each.size}] {each.name};\n" for each in block_circuit.registers)
        + f"bit[{block_circuit.width}] {RESULT_REGISTER};",
        "\n".join(body),
        "\n".join(measuring),
    ]
    return "\n\n".join(paragraphs) + "\n"

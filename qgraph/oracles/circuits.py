"""Users' own oracle circuits: putting them in standard gates, on the qubits that qgraph expects."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from qiskit import AncillaRegister, QuantumCircuit, QuantumRegister, transpile
from qiskit.circuit import Gate
from qiskit.exceptions import QiskitError

from qgraph.errors import InputError
from qgraph.oracles.base import OracleGate

_WORK = re.compile(r"(anc(illa[es]?)?|aux(iliary)?|work|scratch|te?mp|helper)_?\d*", re.IGNORECASE)


@dataclass(frozen=True)
class Part:
    """One of an oracle's registers: its width, and the names that say that it is this one."""

    width: int
    names: str


def as_gates(oracle: QuantumCircuit | Gate) -> QuantumCircuit:
    """Return the oracle in plain standard gates, on the same qubits in the same order."""
    if not isinstance(oracle, QuantumCircuit | Gate):
        raise InputError(f"An oracle is a Qiskit circuit or gate, not {type(oracle).__name__}.")
    plain = QuantumCircuit(oracle.num_qubits)
    if isinstance(oracle, Gate):
        plain.append(oracle, plain.qubits)
    else:
        for item in oracle.data:
            if item.clbits or item.name in ("reset", "initialize"):
                raise InputError(f"An oracle must be unitary, but this one has {item.name!r}.")
            if item.name not in ("barrier", "delay"):
                plain.append(item.operation, [oracle.find_bit(q).index for q in item.qubits])
    if plain.parameters:
        raise InputError(f"The oracle's parameter {plain.parameters[0].name!r} has no value.")
    try:
        return transpile(
            plain,
            basis_gates=["u", "x", "h", "z", "p", "cx", "cz", "ccx"],
            optimization_level=0,
            qubits_initially_zero=False,
        )
    except QiskitError as error:
        raise InputError(f"The oracle cannot be written in standard gates: {error}") from error


def arranged(
    oracle: QuantumCircuit | Gate, parts: Sequence[Part]
) -> tuple[QuantumCircuit, tuple[str, ...]]:
    """Return the oracle on its parts in turn and then the ancillas that it uses, with any notes.

    A transpiled circuit is taken back to the qubits that it had before.
    """
    plain, notes = as_gates(oracle), []
    starts = list(range(plain.num_qubits))
    registers = {r: [oracle.find_bit(q).index for q in r] for r in getattr(oracle, "qregs", ())}
    if (layout := getattr(oracle, "layout", None)) is not None:
        starts, known = layout.initial_index_layout(True), layout.input_qubit_mapping
        _return_home(plain, starts, layout.final_index_layout())
        # A layout that was read from QPY lists no registers, but its qubits know theirs.
        owners = (
            getattr(qubit, "_register", None) for qubit in known if known[qubit] < len(starts)
        )
        registers = {owner: [known[qubit] for qubit in owner] for owner in filter(None, owners)}
    order = _by_name(registers, parts, len(starts))
    if order != sorted(order):
        names = sorted(registers, key=lambda register: order.index(registers[register][0]))
        listed = ", ".join(register.name for register in names)
        notes.append(f"By their names, the oracle's registers were taken in the order {listed}.")
    needed, wires = sum(part.width for part in parts), [starts[qubit] for qubit in order]
    used = {plain.find_bit(qubit).index for item in plain.data for qubit in item.qubits}
    wires = wires[:needed] + [w for w in (*wires[needed:], *sorted(used - {*wires})) if w in used]
    result, place = QuantumCircuit(len(wires)), {wire: at for at, wire in enumerate(wires)}
    for item in plain.data:
        result.append(item.operation, [place[plain.find_bit(q).index] for q in item.qubits])
    return result, tuple(notes)


def _return_home(circuit: QuantumCircuit, starts: Sequence[int], ends: Sequence[int]) -> None:
    """Undo the permutation that routing left."""
    now = list(ends)
    for qubit, home in enumerate(starts):
        if (away := now[qubit]) != home:
            circuit.cx([home, away, home], [away, home, away])
            now = [{home: away, away: home}.get(wire, wire) for wire in now]


def _by_name(
    registers: dict[QuantumRegister, list[int]], parts: Sequence[Part], width: int
) -> list[int]:
    """Order the qubits: a register goes where its name says, and the rest stay in their order."""
    free, named = {r: qubits for r, qubits in registers.items() if qubits}, list[list[int]]()
    for part in parts:
        fitting = (
            r for r in free if r.size >= part.width and re.fullmatch(part.names, r.name, re.I)
        )
        found = next(fitting, None)
        named.append([] if found is None else free.pop(found)[: part.width])
    work = {
        qubit
        for register, qubits in free.items()
        if isinstance(register, AncillaRegister) or _WORK.fullmatch(register.name)
        for qubit in qubits
    }
    rest = sorted(set(range(width)).difference(*named), key=lambda qubit: (qubit in work, qubit))
    order = []
    for part, qubits in zip(parts, named, strict=True):
        if not qubits:
            qubits, rest = rest[: part.width], rest[part.width :]
        order += qubits
    return order + rest


class GivenQuery(OracleGate):
    """A query whose gates are given."""

    def __init__(self, name: str, label: str, circuit: QuantumCircuit) -> None:
        super().__init__(name, circuit.num_qubits, label)
        self.circuit = circuit

    def build(self) -> QuantumCircuit:
        return self.circuit.copy()

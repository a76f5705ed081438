"""Users' own oracle circuits: putting them in standard gates, on the qubits that qgraph expects."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from qiskit import AncillaRegister, QuantumCircuit, QuantumRegister, transpile
from qiskit.circuit import Gate
from qiskit.exceptions import QiskitError

from qgraph.errors import InputError
from qgraph.oracles.base import OracleGate

LOST_LAYOUT = "A transpiled circuit keeps its layout in QPY, but not in OpenQASM."
_WORK = re.compile(r"(anc(illa[es]?)?|aux(iliary)?|work|scratch|te?mp|helper)_?\d*", re.IGNORECASE)


@dataclass(frozen=True)
class Part:
    """One of an oracle's registers: its width, and the names that say so, the surest first."""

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


def arrangements(
    oracle: QuantumCircuit | Gate, parts: Sequence[Part]
) -> Iterator[tuple[QuantumCircuit, tuple[str, ...]]]:
    """Yield the oracle on its parts in turn and then the ancillas that it uses, with any notes.

    The order that its registers' names suggest comes first, and then the given one. A transpiled
    circuit is taken back to the qubits that it had before.
    """
    plain = as_gates(oracle)
    starts = list(range(plain.num_qubits))
    registers = {r: [oracle.find_bit(q).index for q in r] for r in getattr(oracle, "qregs", ())}
    layout = getattr(oracle, "layout", None)
    if layout is not None and getattr(layout, "_input_qubit_count", 0) is not None:
        # OpenQASM 3's physical qubits give a layout too, but one that knows no earlier qubits.
        starts, known = layout.initial_index_layout(True), layout.input_qubit_mapping
        _return_home(plain, starts, layout.final_index_layout())
        # A layout that was read from QPY lists no registers, but its qubits know theirs.
        owners = (getattr(q, "_register", None) for q in known if known[q] < len(starts))
        registers = {owner: [known[qubit] for qubit in owner] for owner in filter(None, owners)}
    order, needed = _by_name(registers, parts, len(starts)), sum(part.width for part in parts)
    if order != sorted(order):
        names = sorted(filter(len, registers), key=lambda r: order.index(registers[r][0]))
        listed = ", ".join(register.name for register in names)
        note = f"By their names, the oracle's registers were taken in the order {listed}."
        yield _on(plain, [starts[qubit] for qubit in order], needed), (note,)
    yield _on(plain, starts, needed), ()


def _on(plain: QuantumCircuit, wires: list[int], needed: int) -> QuantumCircuit:
    """Renumber a circuit's qubits. After the first ``needed``, only those in use are kept."""
    used = {plain.find_bit(qubit).index for item in plain.data for qubit in item.qubits}
    wires = wires[:needed] + [w for w in (*wires[needed:], *sorted(used - {*wires})) if w in used]
    result, place = QuantumCircuit(len(wires)), {wire: at for at, wire in enumerate(wires)}
    for item in plain.data:
        result.append(item.operation, [place[plain.find_bit(q).index] for q in item.qubits])
    return result


def accepted(
    oracle: QuantumCircuit | Gate,
    parts: Sequence[Part],
    kind: str,
    check: Callable[[QuantumCircuit], tuple[QuantumCircuit, tuple[str, ...]]] | None,
) -> tuple[QuantumCircuit, tuple[str, ...]]:
    """Return the first arrangement that passes the check, with its notes and the check's.

    ``kind`` completes "An oracle ...", for one that has too few qubits.
    """
    faults, needed = [], sum(part.width for part in parts)
    for circuit, notes in arrangements(oracle, parts):
        try:
            if (width := circuit.num_qubits) < needed:
                raise InputError(
                    f"An oracle {kind} needs at least {needed} qubits, but has {width}."
                )
            circuit, more = check(circuit) if check else (circuit, ())
        except InputError as fault:
            faults.append(" ".join([str(fault), *notes]))
        else:
            return circuit, (*notes, *more)
    native = isinstance(oracle, QuantumCircuit) and "sx" in oracle.count_ops()
    raise InputError(faults[0] + f" {LOST_LAYOUT}" * native)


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
            register
            for name in part.names.split()
            for register in free
            if register.name.lower() == name and register.size >= part.width
        )
        found = next(fitting, None)
        named.append([] if found is None else free.pop(found)[: part.width])
    homes = itertools.pairwise(itertools.accumulate((part.width for part in parts), initial=0))
    if any(named) and all(q in ([], [*range(*home)]) for q, home in zip(named, homes, strict=True)):
        return list(range(width))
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

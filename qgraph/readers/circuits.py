"""Circuits from QPY and OpenQASM files."""

from __future__ import annotations

import io
import re
from contextlib import redirect_stderr
from typing import TYPE_CHECKING

from qgraph.errors import InputError, needs_extra
from qgraph.readers import files
from qgraph.readers.files import PathLike

if TYPE_CHECKING:
    from qiskit import QuantumCircuit

_RENAMED = "__register"


def is_circuit_file(path: PathLike) -> bool:
    return files.ending(path) in (".qpy", ".qasm", ".qasm2", ".qasm3")


def _from_qasm2(source: str) -> QuantumCircuit:
    """Read OpenQASM 2 as other tools write it: with ``gphase``, or a register named like a gate.

    Such a register is renamed for the parser, and gets its name back afterwards.
    """
    from qiskit import QuantumCircuit, QuantumRegister, qasm2

    source, known = re.sub(r"//[^\n]*", "", source), qasm2.LEGACY_CUSTOM_INSTRUCTIONS
    if not re.search(r"\b(gate|opaque)\s+gphase\b", source):
        source = re.sub(r"\bgphase\b[^;]*;", lambda found: "\n" * found[0].count("\n"), source)
    for name in {*re.findall(r"\bqreg\s+(\w+)", source)} & {each.name for each in known}:
        # An operand, unlike a gate, is followed by an index, a comma or the statement's end.
        source = re.sub(rf"\b{name}\b(?=\s*(\[|,|;|->|\{{))", name + _RENAMED, source)
    read = qasm2.loads(source, include_path=(), custom_instructions=known)
    registers = (
        QuantumRegister(each.size, each.name.removesuffix(_RENAMED)) for each in read.qregs
    )
    return QuantumCircuit(*registers, *read.cregs).compose(read)


def read_circuits(path: PathLike) -> list[QuantumCircuit]:
    """Read every circuit of a QPY file, or the one of an OpenQASM 2 or 3 file."""
    from qiskit import qasm3, qpy

    name, data = files.name_of(path), files.read_bytes(path)
    is_qpy = data.startswith(b"QISKIT")
    source = "" if is_qpy else files.decoded(name, data).content
    is_qasm2 = re.search(r"^\s*OPENQASM\s+2", source, re.MULTILINE) is not None
    if not is_qpy and not is_qasm2:
        needs_extra("qiskit_qasm3_import", "qasm", "Reading OpenQASM 3")
    try:
        if is_qpy:
            return list(qpy.load(io.BytesIO(data)))
        if is_qasm2:
            return [_from_qasm2(source)]
        with redirect_stderr(io.StringIO()):  # its parser prints each fault too
            return [qasm3.loads(source)]
    except Exception as error:  # the parsers raise many kinds
        detail = str(error).strip("'\"") or "a syntax error"
        if is_qpy and "Backtrace" in detail:  # of Qiskit's own parser, in colours
            detail = "it is damaged or cut short"
        if is_qpy and (gate := re.match(r"(\w+)\.__init__\(\)", detail)):
            raise InputError(
                f"{name} holds a {gate[1]}, which Qiskit writes to QPY but cannot read back. "
                "Decompose the circuit before saving it: qpy.dump(circuit.decompose(), file)."
            ) from None
        raise InputError(
            f"{name} is not valid {'QPY' if is_qpy else 'OpenQASM'}: {detail}"
        ) from None


def read_circuit(path: PathLike) -> QuantumCircuit:
    """Read a file that holds exactly one circuit."""
    circuits = read_circuits(path)
    if len(circuits) != 1:
        raise InputError(f"{files.name_of(path)} holds {len(circuits)} circuits, expected one.")
    return circuits[0]

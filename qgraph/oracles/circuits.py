"""Users' own oracle circuits: putting them in standard gates, and asking them one question."""

from __future__ import annotations

from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Barrier, Gate
from qiskit.exceptions import QiskitError

from qgraph.errors import InputError
from qgraph.gates.logic import flip
from qgraph.oracles.base import OracleGate


def outcomes_of(circuit: QuantumCircuit) -> set[int]:
    """Sample a circuit whose state stays simple, at any width."""
    from qiskit_aer import AerSimulator

    simulator = AerSimulator(method="matrix_product_state")
    measured = circuit.measure_all(inplace=False)
    counts = simulator.run(measured, shots=32, seed_simulator=0).result().get_counts()
    return {int(bits, 2) for bits in counts}


def looked_up(circuit: QuantumCircuit, address: int, address_bits: int, data_bits: int) -> int:
    """Return what an oracle |a, 0> -> |a, value> writes; its ancillas follow the data."""
    asked = QuantumCircuit(circuit.num_qubits)
    flip(asked, range(address_bits), address)
    first, *others = outcomes_of(asked.compose(circuit))
    value, kept = divmod(first, 2**address_bits)
    if others or kept != address or value >> data_bits:
        raise InputError(
            f"On the address {address} the oracle does more than write {data_bits} bits. "
            "It must leave the address as it is, and return its ancillas to |0>."
        )
    return int(value)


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
            if not isinstance(item.operation, Barrier):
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


class GivenQuery(OracleGate):
    """A query whose gates are given."""

    def __init__(self, name: str, label: str, circuit: QuantumCircuit) -> None:
        super().__init__(name, circuit.num_qubits, label)
        self.circuit = circuit

    def build(self) -> QuantumCircuit:
        return self.circuit.copy()

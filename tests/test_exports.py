"""The circuits of ``lower`` survive OpenQASM, as Qiskit writes and reads it."""

import pytest
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.quantum_info import Statevector

import qgraph
from tests.algorithms.instances import INSTANCES


def chances(circuit):
    return Statevector(circuit.remove_final_measurements(inplace=False)).probabilities()


@pytest.mark.parametrize("name", INSTANCES)
def test_an_export_loads_again(name):
    (problem, _), _ = INSTANCES[name]()
    schedule = qgraph.lower(problem).schedules[0].shortened(1)
    circuit = schedule.to_circuit()
    loaded = [QuantumCircuit.from_qasm_str(qasm2.dumps(circuit))]
    if len(text := qasm3.dumps(circuit)) < 30_000:  # its parser is slow
        loaded.append(qasm3.loads(text))
    for item in circuit.data:
        inner = getattr(item.operation.definition, "data", ())
        assert not any(each.name.startswith("qg_") for each in inner)
    for each in loaded:
        assert [(r.name, r.size) for r in each.qregs] == [(r.name, r.size) for r in circuit.qregs]
        if circuit.num_qubits < 9:
            assert chances(each) == pytest.approx(chances(circuit), abs=1e-8)

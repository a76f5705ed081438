"""One check over every gate: definition, inverse, controlled form and a QPY round trip."""

import importlib
import inspect
import io
import pkgutil

import numpy as np
import pytest
from qiskit import QuantumCircuit, qpy

import qgraph
from qgraph.gates.base import NamedGate
from tests.gates.examples import GATES
from tests.helpers import evolved, random_state


def holding(gate):
    circuit = QuantumCircuit(gate.num_qubits)
    circuit.append(gate, circuit.qubits)
    return circuit


def test_every_kind_of_gate_has_an_example():
    kinds = set()
    for found in pkgutil.walk_packages(qgraph.__path__, "qgraph."):
        members = inspect.getmembers(importlib.import_module(found.name), inspect.isclass)
        kinds |= {c for _, c in members if issubclass(c, NamedGate) and not inspect.isabstract(c)}
    assert kinds == {type(gate) for gate in GATES}


@pytest.mark.parametrize("gate", GATES, ids=lambda gate: gate.name)
def test_gate_conforms(gate):
    state = random_state(2**gate.num_qubits)
    image = evolved(holding(gate), state)
    assert gate.name.startswith("qg_")
    assert type(gate.inverse()) is type(gate)
    np.testing.assert_allclose(evolved(holding(gate.inverse()), image), state, atol=1e-8)

    stored = io.BytesIO()
    qpy.dump(holding(gate), stored)
    (loaded,) = qpy.load(io.BytesIO(stored.getvalue()))
    np.testing.assert_allclose(evolved(loaded, state), image, atol=1e-8)

    if gate.num_qubits <= 5:
        both = np.stack([state, state], axis=1).ravel()
        expected = np.stack([state, image], axis=1).ravel()
        controlled = holding(gate.control(1, annotated=False))
        np.testing.assert_allclose(evolved(controlled, both), expected, atol=1e-8)

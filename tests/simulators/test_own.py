"""The sparse-state sampler, against Aer."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from qiskit import QuantumCircuit
from qiskit.circuit.library import DiagonalGate, MCPhaseGate, MCXGate, UnitaryGate
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import random_unitary

import qgraph
from qgraph.algorithms.schedule import Block, Loop, Registers, Role
from qgraph.backends.resolving import resolve
from qgraph.gates.logic import Fixed
from qgraph.simulators.own.simulator import Simulator, sample
from tests.helpers import final_state, long_path, planned


def compiled_from(circuit, repeats=1, backend="aer"):
    block = Block.of(Fixed("body", "Body", circuit), Role.REFLECTION)
    schedule = Registers({"q": circuit.num_qubits}).schedule("test", Loop((block,), repeats))
    return resolve(backend).compiler.compile([schedule])[0]


def overlap_with_aer(compiled):
    support, amplitudes = Simulator().state(compiled)
    states = support.outcomes(np.arange(support.count), compiled.width)
    assert len(set(states)) == len(states)
    assert np.linalg.norm(amplitudes) == pytest.approx(1, abs=1e-10)
    return abs(np.vdot(final_state(compiled)[states], amplitudes))


@given(st.integers(0, 10**6), st.sampled_from(["aer", "all-to-all"]))
def test_random_circuits(seed, backend):
    random, circuit = np.random.default_rng(seed), random_circuit(7, 4, seed=seed)
    for gate in (
        MCXGate(4),
        MCPhaseGate(0.3, 3),
        DiagonalGate(np.exp(1j * random.normal(size=8)).tolist()),
        UnitaryGate(random_unitary(4, seed=seed)),
    ):
        circuit.append(gate, random.permutation(7)[: gate.num_qubits].tolist())
    assert overlap_with_aer(compiled_from(circuit, 3, backend)) == pytest.approx(1, abs=1e-10)


@pytest.mark.parametrize("encoding", ["binary", "one-hot"])
def test_blocks_with_an_angle(encoding):
    _, (compiled,) = planned(qgraph.Connectivity(long_path(6), 0, 1), encoding=encoding)
    assert overlap_with_aer(compiled) == pytest.approx(1, abs=1e-10)


def test_states_that_differ_on_more_than_a_word_of_wires():
    circuit, random = QuantumCircuit(160), np.random.default_rng(0)
    circuit.h(range(9))
    for target in range(9, 159):
        circuit.ccx(*random.permutation(target)[:2].tolist(), target)
        circuit.cx(target % 9, target)
    mirrored = circuit.copy()
    mirrored.ry(2 * np.arcsin(0.5), 159)
    (counts,) = sample([compiled_from(mirrored.compose(circuit.inverse()))], [10_000], [1])
    assert counts.keys() == {0, 2**159}
    assert counts[2**159] == pytest.approx(2500, abs=200)


def test_the_backend_says_which_method_it_chose():
    wide = qgraph.run(qgraph.SubsetFinding([3, 1, 4, 1, 5, 2], 2, "equal"), seed=1)
    narrow = qgraph.run(qgraph.GluedTrees(height=1), seed=1)
    assert [r.stages[0]["plan"]["simulator"] for r in (wide, narrow)] == ["sparse", "statevector"]


def test_too_many_amplitudes_are_refused():
    with pytest.raises(qgraph.RefusedError, match="of memory"):
        qgraph.run(qgraph.SubsetFinding(range(60), 2, "equal", walk_size=12))

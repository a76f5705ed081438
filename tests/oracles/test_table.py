import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qgraph
from tests.helpers import evolved, in_cx_and_u, random_state


def looked_up(state, oracle):
    index = np.arange(len(state))
    values = np.zeros(2**oracle.address_bits, dtype=int)
    values[: len(oracle.values)] = oracle.values
    return state[index ^ values[index % len(values)] << oracle.address_bits]


def reference_table(address, data):
    return qgraph.TableOracle(np.random.default_rng(0).integers(0, 2**data, size=2**address), data)


@pytest.mark.slow
@given(values=st.lists(st.integers(0, 7), min_size=1, max_size=14))
def test_every_method_is_exact_and_cleans_up(values):
    oracle = qgraph.TableOracle(values, 3)
    state = random_state(2**oracle.num_qubits)
    methods = list(oracle.methods(5))
    assert methods
    for method in methods:
        image = evolved(method.build(), state)
        np.testing.assert_allclose(image[: len(state)], looked_up(state, oracle), atol=1e-8)


@given(values=st.lists(st.integers(0, 3), min_size=1, max_size=16))
def test_a_zero_target_is_written_without_phases(values):
    oracle = qgraph.TableOracle(values, 2)
    state = np.zeros(2**oracle.num_qubits, dtype=complex)
    state[: 2**oracle.address_bits] = random_state(2**oracle.address_bits)
    image = evolved(oracle.synthesize(zero_target=True), state)
    np.testing.assert_allclose(image, looked_up(state, oracle), atol=1e-8)


@pytest.mark.parametrize(
    ("address", "data", "plain", "zero_target", "ancillas"),
    [(6, 1, 126, 63, 88), (8, 1, 510, 255, 238), (5, 5, 174, 139, 151), (6, 6, 420, 352, 295)],
)
def test_reference_tables_keep_their_gate_counts(address, data, plain, zero_target, ancillas):
    oracle = reference_table(address, data)
    built = in_cx_and_u(oracle.definition)
    assert built.count_ops()["cx"] <= plain
    assert in_cx_and_u(oracle.synthesize(zero_target=True)).count_ops()["cx"] <= zero_target
    assert in_cx_and_u(oracle.synthesize(128)).count_ops()["cx"] <= ancillas
    state = random_state(2**oracle.num_qubits)
    np.testing.assert_allclose(evolved(built, state), looked_up(state, oracle), atol=1e-8)


@pytest.mark.parametrize(("values", "bits"), [([], 1), ([2], 1), ([-1], 2), ([0.5], 2), ([0], 0)])
def test_bad_tables_are_refused(values, bits):
    with pytest.raises(qgraph.InputError):
        qgraph.TableOracle(values, bits)


def test_a_table_may_be_a_dictionarys_keys():
    assert qgraph.TableOracle({3: "a", 1: "b"}.keys(), 2).values == (3, 1)


@pytest.mark.parametrize("values", [3, None, {0: 1, 1: 3}])
def test_a_table_that_is_no_list_is_refused(values):
    with pytest.raises(qgraph.InputError, match="must be a list"):
        qgraph.TableOracle(values, 2)

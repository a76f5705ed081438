"""Gates must not follow the basis that LAPACK happens to return."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import ortho_group, unitary_group

from qgraph.theory.span.bases import canonical_basis
from qgraph.theory.span.givens import network
from qgraph.theory.span.splitting import Split, rotated
from qgraph.theory.span.tree import Node


@given(st.integers(0, 1000), st.sampled_from([ortho_group, unitary_group]))
def test_all_bases_of_a_subspace_give_the_same(seed, group):
    random = np.random.default_rng(seed)
    size = random.integers(3, 8)
    rank = random.integers(2, size)
    basis = np.insert(group.rvs(size, random_state=random)[:, :rank], [0, 2], 1e-17, axis=0)
    found = canonical_basis(basis)
    assert found.dtype == basis.dtype
    np.testing.assert_allclose(found @ found.conj().T, basis @ basis.conj().T, atol=1e-9)
    mixed = basis @ group.rvs(rank, random_state=random)
    np.testing.assert_allclose(canonical_basis(mixed), found, atol=1e-9)


def test_a_network_ignores_the_signs_of_eigenvectors(monkeypatch):
    projector, eigh = np.full((4, 4), 0.25), np.linalg.eigh
    before = network(projector)
    monkeypatch.setattr(np.linalg, "eigh", lambda matrix: (eigh(matrix)[0], -eigh(matrix)[1]))
    assert network(projector) == before


@pytest.mark.parametrize("rank", [2, 3, 4])
def test_a_split_ignores_the_basis_that_the_program_is_written_in(rank):
    random = np.random.default_rng(rank)
    matrix = random.normal(size=(rank, 7))

    def change(mixing):
        target, columns = np.split(mixing @ matrix, [1], axis=1)
        split = Split.of(Node(target[:, 0], columns, tuple(range(1, 7)), 1, 1))
        return rotated(split.rotations, np.eye(6))

    first, second = unitary_group.rvs(rank, size=2, random_state=random)
    np.testing.assert_allclose(change(first), change(second), atol=1e-9)

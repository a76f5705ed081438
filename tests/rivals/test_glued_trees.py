"""Meeting in the middle, through the black boxes that the walk gets."""

import statistics

import pytest

import qgraph
from qgraph.rivals import glued_trees


def explorer(problem, seed):
    oracle = problem.oracle
    start = int(problem.entrance, 2)
    return glued_trees.Explorer(oracle.neighbour, start, problem.height, oracle.symmetric, seed)


def costs(problems, seeds):
    """Run the method, check its exit, and take the count from the oracle."""
    for problem in problems:
        column = problem.oracle.distances(int(problem.entrance, 2))
        for seed in range(seeds):
            before, rival = problem.oracle.look_ups, explorer(problem, seed)
            assert column(problem.oracle.text(rival.exit())) == 2 * problem.height + 1
            assert rival.look_ups == problem.oracle.look_ups - before
            yield rival.look_ups


@pytest.mark.slow
@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("height", [1, 2, 3, 4, 6, 8, 10])
def test_the_stated_count_is_the_methods_mean(height, symmetric):
    problems = [qgraph.GluedTrees(height=height, seed=s, symmetric=symmetric) for s in range(3)]
    mean = statistics.mean(costs(problems, 40))
    assert problems[0].comparison(0).classical_queries == pytest.approx(mean, rel=0.1, abs=1.5)


@pytest.mark.slow
def test_the_count_holds_for_computed_trees():
    problems = [qgraph.GluedTrees(height=14, seed=seed, computed=True) for seed in range(2)]
    mean = statistics.mean(costs(problems, 4))
    assert problems[0].comparison(0).classical_queries == pytest.approx(mean, rel=0.12)


@pytest.mark.parametrize("options", [{}, {"symmetric": False}, {"computed": True}])
def test_the_classical_counts_stay_below_their_targets(options):
    def count(height):
        return qgraph.GluedTrees(height=height, **options).comparison(0.01).classical_queries

    assert count(8) <= 200
    assert count(24) <= 100_000


@pytest.mark.parametrize("symmetric", [True, False])
def test_a_given_exit_is_reached_with_a_single_test(symmetric):
    spent = {}
    for reach in ("same", "other"):
        problem = qgraph.GluedTrees(height=8, reach=reach, symmetric=symmetric)
        found = {explorer(problem, seed).reaches(int(problem.reach, 2)) for seed in range(30)}
        assert found == {reach == "same"}
        spent[reach] = problem.oracle.look_ups / 30
    assert spent["same"] < spent["other"]
    assert problem.comparison(0).classical_queries == pytest.approx(spent["other"], rel=0.03)


def test_compare_runs_the_method_apart_from_the_walk():
    plain, compared = (
        qgraph.run(qgraph.GluedTrees(height=8, compare=on), objective="queries", seed=1)
        for on in (False, True)
    )
    assert compared.queries == plain.queries
    assert [compared.classical_explorer_queries] == [*costs([qgraph.GluedTrees(height=8)], 2)][1:]


def test_theorem_6_is_claimed_only_for_its_names_labels_and_heights():
    def stated(height, names, symmetric=False):
        problem = qgraph.GluedTrees(height=height, name_bits=names, symmetric=symmetric)
        return problem.comparison(0.01)

    assert stated(60, "paper").lower_bound == 2**10 + 1
    assert stated(60, "fewest").lower_bound is stated(12, "paper").lower_bound is None
    assert stated(60, "paper", symmetric=True).lower_bound is None
    assert "Theorem 6" in stated(8, "fewest").basis
    assert "needs 1,025 if names have twice" in stated(60, "fewest").basis

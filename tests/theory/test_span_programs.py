import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from qiskit.quantum_info import Statevector

import qgraph
from qgraph import SpanProgram
from qgraph.theory.formula.adversary import optimal_program
from qgraph.theory.formula.composing import compose_formula
from qgraph.theory.span import witness_scale, witnesses
from qgraph.theory.span.tree import Node
from tests.theory.examples import MAJORITY, TABLE_1, random_program, table_of


def test_all_three_bit_functions_meet_table_1():
    bounds = {}
    for function, bound in TABLE_1:
        for order in [(0, 1, 2), (0, 2, 1), (1, 0, 2), (1, 2, 0), (2, 0, 1), (2, 1, 0)]:
            for flips in range(16):
                table = table_of(3, lambda *x, f=function, o=order, k=flips: (
                    bool(f(*(x[i] ^ (k >> i & 1) for i in o))) ^ (k >> 3)
                ))  # fmt: skip
                bounds[table] = bound
    assert len(bounds) == 256
    for table, bound in bounds.items():
        program = SpanProgram.from_truth_table(table)
        assert program.truth_table() == table
        assert program.witness_size() == pytest.approx(bound, abs=1e-6)


@pytest.mark.parametrize(
    ("formula", "bound"),
    [
        ("maj(x1, x2, x3 & x4)", 2.28825),
        ("maj(x3 ^ x4, x1, x2)", 2.73205),
        ("equal(a, b, c, d, e)", 5 / 2),
        ("!equal(a, b, c, d)", 4 / math.sqrt(3)),
        ("a | (b & (c | (d & e)))", math.sqrt(5)),
        ("(a & b) ^ c ^ maj(d, e, f) ^ g", 4 + math.sqrt(2)),
        ("balanced(maj, 2)", 4),
        ("balanced(nand, 3)", math.sqrt(8)),
        ("(a & b) | (b & c) | (a & c)", 2),
        ("atleast(2, a, b, c, d)", 2.44949),
        ("maj(a, b, c, d, e)", 3),
        ("table(1101000110001011, a, b, c, d)", 2.51353),
    ],
)
def test_witness_sizes_equal_adversary_bounds(formula, bound):
    assert compose_formula(formula).optimal
    assert compose_formula(formula).witness_size == pytest.approx(bound, abs=2e-5)
    assert SpanProgram.from_formula(formula).witness_size() == pytest.approx(bound, abs=2e-5)


def test_tuned_weights_come_close_to_the_optimum():
    costs = (1.0, 2**0.5, 2.0)
    program = optimal_program("00010111", costs).expanded()
    prices = np.array([costs[abs(label[0]) - 1] if label else 0.0 for label in program.labels])
    cases = np.array([program.available(bits) for bits in program.all_inputs()])
    sizes = witnesses.largest_sizes(program.target, program.columns, cases, prices, prices)
    best = witnesses.geometric_mean(sizes)
    assert best - 1e-4 <= compose_formula("maj(a, b & c, d ^ e)").witness_size <= 1.06 * best


def test_a_partial_function_has_the_witness_size_of_its_promise():
    constant_or_balanced = "0--1-11--11-1--0"
    assert compose_formula(
        f"table({constant_or_balanced}, a, b, c, d)"
    ).witness_size == pytest.approx(2, abs=1e-5)


@pytest.mark.parametrize("depth", range(1, 7))
def test_recursive_majority_doubles_the_witness_size(depth):
    assert compose_formula(f"balanced(maj, {depth})").witness_size == pytest.approx(2**depth)


@given(seed=st.integers(0, 10**6))
def test_witnesses_duals_and_json_of_random_programs(seed):
    program = random_program(seed)
    dual, again = program.dual(), SpanProgram.from_json(json.loads(json.dumps(program.to_json())))
    for bits in program.all_inputs():
        available = program.available(bits)
        usable = program.columns[:, available]
        rank = np.linalg.matrix_rank(usable) if usable.size else 0
        accepted = np.linalg.matrix_rank(np.column_stack([usable, program.target])) == rank
        assert program.evaluate(bits) == accepted == again.evaluate(bits) != dual.evaluate(bits)
        if accepted:
            witness = program.positive_witness(bits)
            np.testing.assert_allclose(program.columns @ witness, program.target, atol=1e-7)
            assert not witness[~available].any()
        else:
            witness = program.negative_witness(bits)
            assert np.vdot(witness, program.target) == pytest.approx(1)
            np.testing.assert_allclose(witness.conj() @ usable, 0, atol=1e-7)
        size = pytest.approx(program.witness_size(bits), rel=1e-6, abs=1e-9)
        assert program.expanded().witness_size(bits) == size
        assert None in program.labels or dual.witness_size(bits) == size


def test_composition_multiplies_witness_sizes():
    either, parity = SpanProgram([5], [[1], [1]], ["x1", "x2"]), SpanProgram.from_formula("a ^ b")
    composed = parity.compose([either, either])
    assert composed.truth_table() == table_of(4, lambda a, b, c, d: (a | b) ^ (c | d))
    assert composed.witness_size() == pytest.approx(2 * math.sqrt(2))
    assert MAJORITY.compose([MAJORITY] * 3).witness_size() == pytest.approx(4)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"target": [0, 0], "vectors": []}, "target is zero"),
        ({"target": [1, 0], "vectors": [{"label": "x1", "vector": [1]}]}, "ragged: vector 1"),
        (
            {"target": [1], "vectors": [{"label": "x1", "vector": [math.nan]}]},
            "Vector 1, entry 1.*NaN",
        ),
        ({"target": [1], "vectors": [{"label": "x0", "vector": [1]}]}, "label 'x0'"),
        ({"target": [1], "vectors": [{"label": {}, "vector": [1]}]}, "label"),
        ({"target": [1], "vectors": [{"vector": [1]}]}, "no 'label'"),
        ({"target": [1], "vectors": [{"label": "x2", "vector": [1]}], "inputs": 1}, "inputs"),
        ({"target": [1], "vector": []}, "Did you mean 'vectors'"),
        ([], "must be an object"),
    ],
)
def test_bad_span_programs_are_refused(data, message):
    with pytest.raises(qgraph.InputError, match=message):
        SpanProgram.from_json(data)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: SpanProgram([1], None, ["x1"]), "vectors must be a list"),
        (lambda: SpanProgram([1], [[1]], iter(["x1"])), "labels must be a list"),
        (lambda: SpanProgram.from_formula(["a"]), "A formula is text"),
        (lambda: SpanProgram.from_json({1: 2}), "unknown key 1"),
        (lambda: MAJORITY.compose(MAJORITY), "a list of programs"),
        (lambda: MAJORITY.compose(["x1", "x2", "x3"]), "a list of programs"),
    ],
)
def test_an_argument_of_the_wrong_type_is_named(call, message):
    with pytest.raises(qgraph.InputError, match=message):
        call()


@pytest.mark.slow
@pytest.mark.parametrize("outer", ["0001", "0111", "0110"])
@pytest.mark.parametrize("labels", [["x1", "!x1"], ["x1 & !x1", "never"]])
def test_a_program_composes_with_a_constant(outer, labels):
    constant = SpanProgram([1], [[0.01], [0.01]], labels)
    wide = SpanProgram.from_formula("|".join(f"x{i}" for i in range(1, 11)))
    program = SpanProgram.from_truth_table(outer).compose([constant, wide])
    stored = SpanProgram.from_json(program.to_json())
    for bits in ("1" * 11, "1" + "0" * 10, "0" * 10 + "1"):
        expected = outer[2 * constant.evaluate(bits[0]) + ("1" in bits[1:])] == "1"
        assert stored.evaluate(bits) is expected
        assert stored.witness_size(bits) <= stored.witness_sizes[not expected] + 1e-9


@pytest.mark.parametrize(("table", "bound"), [("1--0-00--00-0--1", 2), ("0--1", 1)])
def test_a_partial_table_keeps_its_promise(table, bound):
    program = SpanProgram.from_json(SpanProgram.from_truth_table(table).to_json())
    assert program.witness_size() == pytest.approx(bound, abs=1e-3)


@pytest.mark.parametrize(("text", "bound"), [("a | a", 1), ("a ^ a", 0)])
def test_repeats_that_folding_uncovers_keep_the_bound(text, bound):
    program = SpanProgram.from_formula(f"{text} {text[2]} (0 & b & c & d)")
    assert program.witness_size() == pytest.approx(bound)


@pytest.mark.parametrize(
    ("target", "vectors"),
    [([0, 1], [[1e9, 1], [1e9, 0]]), ([1e8, 1], [[1e8, 0], [0, 1]]), ([1e-200], [[1], [1]])],
)
def test_bad_scaling_is_refused(target, vectors):
    with pytest.raises(qgraph.InputError, match="Scale it up"):
        SpanProgram(target, vectors, ["x1", "x2"])


def test_the_witness_state_of_sixteen_bits_is_even_on_the_ones():
    labels = [f"x{number}" for number in range(1, 17)]
    program = qgraph.SpanProgram([1], [[1]] * 16, labels, bounds=(1, 16))
    state = qgraph.witness_state(qgraph.SpanEvaluation(program, "1001" + "0" * 11 + "1"), seed=1)
    chances = Statevector(state.circuit).probabilities()
    found = {label: chances[at] for at, (_, label) in state.basis.items()}
    assert sum(found.values()) >= state.success_probability
    for label in ("x1", "x4", "x16"):
        assert found[label] / sum(found.values()) == pytest.approx(1 / 3, abs=0.005)


@pytest.mark.parametrize("seed", range(20))
def test_hyperplanes_bound_every_inputs_approximate_witness(seed, monkeypatch):
    vectors = np.random.default_rng(seed).integers(-2, 3, (6, 3))
    program = qgraph.SpanProgram([1, 0, 1], vectors, [f"x{number}" for number in range(1, 7)])
    program = Node.of(program, program.witness_sizes)
    tried = witness_scale.approximate_bound(program)
    monkeypatch.setattr(witness_scale, "MOST_ENUMERATED", 0)
    assert witness_scale.approximate_bound(program) == pytest.approx(tried)

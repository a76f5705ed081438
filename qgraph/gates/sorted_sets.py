"""The small gates of a walk on subsets that are stored as sorted lists."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
from qiskit import QuantumCircuit

from qgraph.gates import arithmetic, gray_code
from qgraph.gates.base import conjugated
from qgraph.gates.logic import (
    Fixed,
    flip_if_all,
    matching,
    negate_if_all,
    phase_if_all,
    registers_of,
)
from qgraph.gates.patterns import each_match
from qgraph.gates.properties import Test
from qgraph.gates.states import uniform


@cache
def less(bits: int) -> Fixed:
    """On a, b, a flag and a carry: flag ^= a < b."""
    circuit = QuantumCircuit(2 * bits + 2)
    arithmetic.flip_if_less(circuit, range(bits), range(bits, 2 * bits), 2 * bits, 2 * bits + 1)
    return Fixed("less", "<", circuit)


@cache
def skip(bits: int) -> Fixed:
    """On k, a and two scratch qubits: add 1 to k if k >= a, so that k avoids a."""
    circuit, (k, a), flag = QuantumCircuit(2 * bits + 2), registers_of([bits] * 2), 2 * bits
    circuit.x(flag)
    arithmetic.flip_if_less(circuit, k, a, flag, flag + 1)
    arithmetic.increment_if(circuit, flag, k)
    arithmetic.flip_if_less(circuit, a, k, flag, flag + 1)
    return Fixed("skip", "Skip", circuit)


@cache
def exchange(bits: int) -> Fixed:
    """Exchange two registers, if a first qubit is set."""
    circuit = QuantumCircuit(1 + 2 * bits)
    arithmetic.swap_if(circuit, 0, range(1, 1 + bits), range(1 + bits, 1 + 2 * bits))
    return Fixed("exchange", "Swap", circuit)


def any_of(size: int, bits: int) -> Fixed:
    """|0> -> the uniform state on the values below ``size``."""
    circuit = QuantumCircuit(bits)
    return Fixed("uniform", "Uniform", circuit.compose(uniform(size)) if size > 1 else circuit)


def diffusion(size: int, bits: int) -> Fixed:
    """1 - 2 |u><u|, for the uniform state u on the values below ``size``."""
    circuit, used = QuantumCircuit(bits), range(max(1, (size - 1).bit_length()))
    with conjugated(circuit, any_of(size, bits).build().inverse()), matching(circuit, used, 0):
        negate_if_all(circuit, used)
    return Fixed("diffusion", "Diffuse", circuit)


def gather_place(held: int, *, first: bool, last: bool) -> Fixed:
    """Move ``held`` equal shares from one place of a unary number to the one below.

    The qubits are the flag that tells the two places apart, the flag below it unless it is the
    ``first``, and the flag above it unless it is the ``last``.
    """
    circuit = QuantumCircuit(3 - first - last)
    angles = np.zeros(2 ** (circuit.num_qubits - 1))
    angles[0 if first else 1] = -2 * math.atan(math.sqrt(held))
    gray_code.multiplex(circuit, circuit.ry, angles, 0)
    return Fixed("gather_place", "Gather", circuit)


def tally(test: Test, counter_bits: int) -> Fixed:
    """On a test's qubits, a flag and a counter: add 1 to the counter if the test passes."""
    flag = test.compute.num_qubits
    circuit, passes = (QuantumCircuit(flag + 1 + counter_bits) for _ in range(2))
    passes.compose(test.compute, range(flag), inplace=True)
    for ones in each_match(passes, test.qubits, test.patterns):
        flip_if_all(passes, ones, flag)
    with conjugated(circuit, passes):
        arithmetic.increment_if(circuit, flag, range(flag + 1, circuit.num_qubits))
    return Fixed("tally", "Test", circuit)


def zero_phase(bits: int, angle: float) -> Fixed:
    """Multiply |0> by exp(i angle)."""
    circuit, qubits = QuantumCircuit(bits), range(bits)
    with matching(circuit, qubits, 0):
        if angle == math.pi:
            negate_if_all(circuit, qubits)
        else:
            phase_if_all(circuit, qubits, angle)
    return Fixed("zero_phase", "R_0", circuit)


def copy_if(bits: int, selector_bits: int, value: int) -> Fixed:
    """On a selector, a source and a target: target ^= source, if the selector has this value."""
    circuit = QuantumCircuit(selector_bits + 2 * bits)
    selector, source, target = registers_of([selector_bits, bits, bits])
    with matching(circuit, selector, value):
        for x, y in zip(source, target, strict=True):
            flip_if_all(circuit, [*selector, x], y)
    return Fixed("copy_if", "Select", circuit)


def all_set(bits: int, selectors: Sequence[int] = (), selector_bits: int = 0) -> Test:
    """Test that ``bits`` qubits are set, and that the registers after them have given values."""
    width = bits + len(selectors) * selector_bits
    chosen = sum(value << bits + i * selector_bits for i, value in enumerate(selectors))
    return Test.equals(QuantumCircuit(width), range(width), 2**bits - 1 | chosen)

import itertools
import math

import numpy as np

from qgraph import SpanProgram

MAJORITY = SpanProgram(
    [1, 0], [[3**-0.5, np.exp(2j * np.pi * k / 3)] for k in range(3)], ["x1", "x2", "x3"]
)

# Table 1 of Reichardt and Špalek.
TABLE_1 = [
    (lambda a, b, c: 0, 0),
    (lambda a, b, c: a, 1),
    (lambda a, b, c: a & b, math.sqrt(2)),
    (lambda a, b, c: a ^ b, 2),
    (lambda a, b, c: a & b & c, math.sqrt(3)),
    (lambda a, b, c: a ^ b ^ c, 3),
    (lambda a, b, c: a ^ (b & c), 1 + math.sqrt(2)),
    (lambda a, b, c: a | (b & c), math.sqrt(3)),
    (lambda a, b, c: b if a else c, 2),
    (lambda a, b, c: a or b == c, math.sqrt(5)),
    (lambda a, b, c: a + b + c > 1, 2),
    (lambda a, b, c: a + b + c != 1, math.sqrt(7)),
    (lambda a, b, c: a == b == c, 3 / math.sqrt(2)),
    (lambda a, b, c: (a & b & c) or not (a | b), math.sqrt(3 + math.sqrt(3))),
]


def table_of(inputs, function):
    return "".join("01"[bool(function(*bits))] for bits in itertools.product((0, 1), repeat=inputs))


def random_program(seed):
    """A complex program with negated, grouped, free and never-available vectors."""
    random = np.random.default_rng(seed)
    rows, count = random.integers(1, 4), random.integers(2, 8)
    entries = random.integers(-2, 3, (count + 1, rows)) + 1j * random.integers(
        -1, 2, (count + 1, rows)
    )
    entries[0, 0] = 1
    choices = [
        "x1",
        "x2",
        "x3",
        "!x1",
        "!x2",
        "!x3",
        "x1 & !x3",
        ["x1", "x2", "x3"],
        "free",
        "never",
    ]
    return SpanProgram(
        entries[0], entries[1:], [choices[k] for k in random.integers(0, 10, count)], 3
    )

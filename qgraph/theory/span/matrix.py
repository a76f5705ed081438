"""A span program as one matrix, and its linear algebra."""

from __future__ import annotations

import itertools
from collections.abc import Sequence, Sized
from functools import cached_property
from typing import Any, Self

import numpy as np

from qgraph.errors import InputError, RefusedError
from qgraph.settings import positive_number, whole_number
from qgraph.theory.arrays import Complexes, Floats, Mask
from qgraph.theory.graphs.graph import Graph
from qgraph.theory.graphs.numbering import numbered, pair_bits
from qgraph.theory.span import notation, witnesses
from qgraph.theory.span.notation import Bits, Label, as_bits, entry
from qgraph.theory.span.scaling import check_scale, magnitude

MOST_ENUMERATED = 14
MOST_VECTORS = 4095


def as_bounds(bounds: Any) -> tuple[float, float] | None:
    if bounds is None:
        return None
    if not isinstance(bounds, list | tuple) or len(bounds) != 2:
        raise InputError("bounds must be two numbers: positive, then negative.")
    return positive_number("bounds", bounds[0]), positive_number("bounds", bounds[1])


class SpanMatrix:
    """A target and labelled vectors; ``qgraph.SpanProgram`` describes the arguments."""

    _vertices: int | None = None

    def __init__(
        self,
        target: Sequence[complex],
        vectors: Sequence[Sequence[complex]],
        labels: Sequence[Any],
        inputs: int | None = None,
        bounds: Sequence[float] | None = None,
    ) -> None:
        self.target = notation.as_vector(target, "The target")
        if not self.target.any():
            raise InputError("The target is zero, so every input would be accepted.")
        for name, items in (("vectors", vectors), ("labels", labels)):
            if not isinstance(items, Sized):
                raise InputError(f"{name} must be a list, not {type(items).__name__}.")
        if len(vectors) != len(labels):
            raise InputError(f"There are {len(vectors)} vectors but {len(labels)} labels.")
        if max(len(vectors), len(self.target)) > MOST_VECTORS:
            raise InputError(f"A program can have at most {MOST_VECTORS:,} vectors and dimensions.")
        self.columns = np.zeros((len(self.target), len(vectors)), dtype=complex)
        for index, entries in enumerate(vectors):
            vector = notation.as_vector(entries, f"Vector {index + 1}")
            if len(vector) != len(self.target):
                raise InputError(
                    f"The matrix is ragged: vector {index + 1} has {len(vector)} entries, and the "
                    f"target has {len(self.target)}."
                )
            self.columns[:, index] = vector
        check_scale(self.target, self.columns)
        self.labels = tuple(
            notation.as_label(each, f"Vector {i + 1}") for i, each in enumerate(labels)
        )
        used = max((abs(literal) for label in self.labels for literal in label or ()), default=0)
        self.inputs = used if inputs is None else whole_number("inputs", inputs, used, 10**6)
        self.bounds = as_bounds(bounds)

    @classmethod
    def _of(
        cls,
        target: Complexes,
        columns: Complexes,
        labels: Sequence[Label],
        inputs: int,
        bounds: tuple[float, float] | None = None,
    ) -> Self:
        program = cls.__new__(cls)
        program.target, program.columns, program.labels = target, columns, tuple(labels)
        program.inputs, program.bounds = inputs, bounds
        return program

    @classmethod
    def from_json(cls, data: Any) -> Self:
        """Read a program from what ``to_json`` returns, or a program's JSON file holds."""
        data = entry(data, "A span program", ("target", "vectors"), "inputs", "bounds", "name")
        if not isinstance(data["vectors"], list):
            raise InputError("vectors must be a list.")
        items = [
            entry(v, f"Vector {i + 1}", ("vector", "label")) for i, v in enumerate(data["vectors"])
        ]
        vectors, labels = ([item[key] for item in items] for key in ("vector", "label"))
        return cls(data["target"], vectors, labels, data.get("inputs"), data.get("bounds"))

    def to_json(self) -> dict[str, Any]:
        """Return the ``target``, the ``vectors`` with their labels, and any stated ``bounds``."""
        vectors = [
            {"label": notation.label_text(label), "vector": notation.vector_json(column)}
            for label, column in zip(self.labels, self.columns.T, strict=True)
        ]
        data = {
            "inputs": self.inputs,
            "target": notation.vector_json(self.target),
            "vectors": vectors,
        }
        return {**data, "bounds": list(self.bounds)} if self.bounds else data

    def __repr__(self) -> str:
        rows, columns = self.columns.shape
        return (
            f"<{type(self).__name__}: {self.inputs} inputs, {columns} vectors of dimension {rows}>"
        )

    def _read(self, given: Any) -> Bits:
        """Take bits, or a NetworkX graph for the bits of its pairs."""
        if hasattr(given, "adj"):
            return pair_bits(numbered(Graph.of(given), self.inputs, self._vertices), self.inputs)
        return as_bits(given, self.inputs)

    def _failing(self, bits: Bits) -> Floats:
        """Count each label's false literals; "never" has one."""
        counts = (
            1 if label is None else sum(bits[abs(k) - 1] != (k > 0) for k in label)
            for label in self.labels
        )
        return np.fromiter(counts, float)

    def available(self, bits: Any) -> Mask:
        """Say which vectors an input makes available."""
        return np.asarray(self._failing(self._read(bits)) == 0)

    def evaluate(self, bits: Any) -> bool:
        """Say whether the vectors that these bits make available span the target."""
        return witnesses.in_span(self.target, self.columns[:, self.available(bits)])

    def all_inputs(self) -> list[Bits]:
        """Return every input, from 00...0 to 11...1."""
        if self.inputs > MOST_ENUMERATED:
            raise RefusedError(
                f"Trying all inputs works up to {MOST_ENUMERATED} bits, not {self.inputs}. For "
                'witness sizes, state them: "bounds": [positive, negative].'
            )
        return list(itertools.product((False, True), repeat=self.inputs))

    def truth_table(self) -> str:
        """Return the outputs from the input 00...0 to 11...1, such as "0001" for AND."""
        return "".join("01"[self.evaluate(bits)] for bits in self.all_inputs())

    def _optimal(self, bits: Any) -> tuple[bool, Complexes, float]:
        failing = self._failing(self._read(bits))
        if self.evaluate(bits):
            costs = np.array([len(label or ()) for label in self.labels], dtype=float)
            return True, *witnesses.positive(self.target, self.columns, failing == 0, costs)
        costs = 1 / np.maximum(failing, 1)
        return False, *witnesses.negative(self.target, self.columns, failing == 0, costs)

    def positive_witness(self, bits: Any) -> Complexes | None:
        """Return the optimal coefficients of the vectors, or ``None`` if the input is rejected."""
        accepted, witness, _ = self._optimal(bits)
        return witness if accepted else None

    def negative_witness(self, bits: Any) -> Complexes | None:
        """Return the optimal y with <y, target> = 1 that is orthogonal to all available vectors."""
        accepted, witness, _ = self._optimal(bits)
        return None if accepted else witness

    @cached_property
    def witness_sizes(self) -> tuple[float, float]:
        """W+ and W-: the stated ``bounds``, or else the largest sizes over all inputs."""
        if self.bounds is not None:
            return self.bounds
        found = [self._optimal(bits)[::2] for bits in self.all_inputs()]
        most = (
            max((size for a, size in found if a == side), default=0.0) for side in (True, False)
        )
        return next(most), next(most)

    def witness_size(self, bits: Any = None) -> float:
        """Return the optimal witness's size on one input or, without one, sqrt(W+ W-).

        A group of k literals costs k times as much when it is available, and otherwise is divided
        by the number of its false literals (the paper's equation 7.2).
        """
        return (
            witnesses.geometric_mean(self.witness_sizes) if bits is None else self._optimal(bits)[2]
        )

    def expanded(self) -> Self:
        """Return the program with one literal a vector at most, and the same witness sizes."""
        groups = [(j, label) for j, label in enumerate(self.labels) if label and len(label) > 1]
        extra, (rows, count) = sum(len(label) for _, label in groups), self.columns.shape
        columns, labels = np.pad(self.columns, (0, extra)), list(self.labels)
        for j, label in groups:
            # The new coordinates take their vector's scale, so that rank tests still see them.
            labels[j], scale = (), magnitude(columns[:, j])
            for literal in label:
                columns[rows + len(labels) - count, [j, len(labels)]] = scale, -scale
                labels.append((literal,))
        return self._of(np.pad(self.target, (0, extra)), columns, labels, self.inputs, self.bounds)

    def dual(self) -> Self:
        """Return the program of the negation, with W+ and W- exchanged (Definition 4.4).

        A vector that is never available turns into a free one, and so stops counting.
        """
        simple = self.expanded()
        rows, count = simple.columns.shape
        free = np.vstack([simple.target.conj(), simple.columns.conj().T])
        paid = [j for j, label in enumerate(simple.labels) if label != ()]
        labels: list[Label] = [()] * rows
        labels += [(-label[0],) if (label := simple.labels[j]) else () for j in paid]
        units = np.eye(1 + count, dtype=complex)
        units /= (scales := magnitude(free.T))  # a coordinate here is a vector there
        columns = np.hstack([free / scales[:, None], units[:, [j + 1 for j in paid]]])
        bounds = self.bounds and (self.bounds[1], self.bounds[0])
        return self._of(units[0], columns, labels, self.inputs, bounds)

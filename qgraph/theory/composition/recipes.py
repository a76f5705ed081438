"""A composed program as its author wrote it, beside the parts that it comes to."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from qgraph.errors import InputError, RefusedError
from qgraph.theory.composition.evaluating import Witnessed, witnessed
from qgraph.theory.composition.joins import filled_in, joined
from qgraph.theory.composition.listing import replace_bounds
from qgraph.theory.composition.pairs import Index
from qgraph.theory.formula.composing import compose_formula
from qgraph.theory.graphs.numbering import pair_of
from qgraph.theory.span import notation
from qgraph.theory.span.matrix import MOST_ENUMERATED, SpanMatrix, as_bounds
from qgraph.theory.span.parts import Child, Part, witness_bounds
from qgraph.theory.span.tree import Node

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Reach:
    """What a program reads.

    Attributes:
        inputs: the number of its last bit.
        bits: all that it reads, unless they are too many to try.
        vertices: of the input graph, if it is about one.
        unbound: indices whose family has not closed around it yet.
        promised: whether some matrix in it states bounds that rule inputs out.
        unchecked: whether some part states bounds on more bits than can be tried.
    """

    inputs: int = 0
    bits: frozenset[int] | None = frozenset()
    vertices: int | None = None
    unbound: frozenset[Index] = frozenset()
    promised: bool = False
    unchecked: bool = False

    @classmethod
    def of_literals(cls, literals: Iterable[int]) -> Reach:
        bits = frozenset(map(abs, literals))
        return cls(max(bits, default=0), bits if len(bits) <= MOST_ENUMERATED else None)

    @classmethod
    def of_graph(cls, vertices: int, *ends: object) -> Reach:
        pairs = math.comb(vertices, 2)
        bits = frozenset(range(1, pairs + 1)) if pairs <= MOST_ENUMERATED else None
        return cls(pairs, bits, vertices, frozenset(e for e in ends if isinstance(e, Index)))

    def beside(self, other: Reach, where: str) -> Reach:
        vertices, inputs = self.vertices or other.vertices, max(self.inputs, other.inputs)
        if other.vertices not in (None, vertices):
            raise InputError(
                f"{where} is about a graph of {other.vertices:,} vertices, and an earlier part "
                f"about one of {vertices:,}. All parts read the same input."
            )
        if vertices and inputs > (pairs := math.comb(vertices, 2)):
            raise InputError(
                f"{where}: {vertices:,} vertices have {pairs:,} pairs, so no x{inputs}."
            )
        bits = None if self.bits is None or other.bits is None else self.bits | other.bits
        bits = bits if bits is not None and len(bits) <= MOST_ENUMERATED else None
        unbound, promised = self.unbound | other.unbound, self.promised or other.promised
        return Reach(inputs, bits, vertices, unbound, promised, self.unchecked or other.unchecked)


@dataclass(frozen=True, eq=False)
class Recipe:
    """``written`` is its JSON form, in which ``parts`` and indices stand for themselves."""

    written: Any
    child: Child | bool
    reach: Reach
    parts: Sequence[Recipe] = field(default=(), repr=False)
    bounds: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        if isinstance(self.child, Part):  # cached here, so that no later call recurses deeply
            _ = self.child.leaves, self.child.full_size

    @classmethod
    def of_label(cls, text: object, where: str) -> Recipe:
        label = notation.as_label(text, where)
        child = label is not None and joined(True, label)
        return cls(notation.label_text(label), child, Reach.of_literals(label or ()))

    @classmethod
    def of_matrix(cls, matrix: SpanMatrix) -> Recipe:
        reach = Reach.of_literals(literal for label in matrix.labels for literal in label or ())
        reach = replace(reach, inputs=matrix.inputs, promised=bool(matrix.bounds))
        node = Node.of(matrix, matrix.bounds or (math.inf, math.inf))
        if node.constant is None and not matrix.bounds:
            if reach.bits is None:
                raise RefusedError(
                    f"A matrix that reads more than {MOST_ENUMERATED} bits must state its bounds."
                )
            node = Node.of(matrix, _largest(_on_all_inputs(node, reach.bits)))
        return cls(matrix.to_json(), node if node.constant is None else node.constant, reach)

    @classmethod
    def of_formula(cls, expression: str, *, optimize: bool = False) -> Recipe:
        """Variables such as x3 are those bits. Other names are numbered in their natural order."""
        composed = compose_formula(expression, optimize=optimize)
        names = composed.variables
        own = all(re.fullmatch("x[1-9][0-9]{0,5}", name) for name in names)
        bits = [int(name[1:]) if own else at for at, name in enumerate(names, start=1)]
        child: Child | bool = composed.tree
        if not isinstance(child, bool):
            child = filled_in(child, {}, lambda k: bits[abs(k) - 1] * (1 if k > 0 else -1))
        written = {"formula": expression, **({"optimize": True} if optimize else {})}
        return cls(written, child, replace(Reach.of_literals(bits), promised=composed.partial))

    def stating(self, bounds: object) -> Recipe:
        """Take tighter bounds, and hold them against every input if there are few enough."""
        if (stated := as_bounds(bounds)) is None:
            return self
        child = self.child
        if not isinstance(child, bool):
            self._check(stated)
            child = replace_bounds(child, *stated)
        return replace(
            self,
            written={**self.written, "bounds": [*stated]},
            child=child,
            bounds=stated,
            reach=replace(self.reach, unchecked=self._tried is None),
        )

    @property
    def trusted(self) -> bool:
        """Whether an answer rests on bounds that were stated, and not checked."""
        return self.reach.promised or (self.reach.unchecked and self._tried is None)

    def _check(self, stated: tuple[float, float]) -> None:
        if self._tried is None:
            return
        for accepts, side, bound in zip(
            (True, False), ("positive", "negative"), stated, strict=True
        ):
            sizes = np.where(self._tried.accepted == accepts, self._tried.sizes, 0)
            if sizes.max() > bound * (1 + _ROUNDING):
                raise InputError(
                    f"The stated {side} bound {bound:g} is too small: the witness size is "
                    f"{sizes.max():.6g} on {self._input_in_words(int(sizes.argmax()))}."
                )

    def _input_in_words(self, row: int) -> str:
        bits = [bit for at, bit in enumerate(sorted(self.reach.bits or ())) if row >> at & 1]
        if vertices := self.reach.vertices:
            edges = ("{}-{}".format(*pair_of(vertices, bit)) for bit in bits)
            return f"the graph with the edges {', '.join(edges)}" if bits else "the empty graph"
        return (
            f"the input that sets only {', '.join(f'x{b}' for b in bits)}" if bits else "all zeros"
        )

    @cached_property
    def _tried(self) -> Witnessed | None:
        """All inputs, if they are few: for a part of a family, those of each copy in turn."""
        reach = self.reach
        if reach.bits is None or reach.promised or isinstance(self.child, bool):
            return None
        found = [_on_all_inputs(copy, reach.bits) for copy in _copies(self.child, reach.unbound)]
        return Witnessed(*map(np.concatenate, zip(*found, strict=True))) if found else None

    @cached_property
    def witness_sizes(self) -> tuple[float, float]:
        """The stated bounds, the largest sizes of all inputs, or the parts' bounds composed."""
        if isinstance(self.child, bool):
            return 0.0, 0.0
        if self.bounds or self._tried is None:
            return witness_bounds(self.child)
        return _largest(self._tried)

    @cached_property
    def root(self) -> Part | bool:
        """The program with its best bounds, or its output if it has no vectors."""
        if self.reach.unbound:
            name = next(iter(self.reach.unbound)).name
            raise InputError(f"This part depends on the index {name}, and has left its family.")
        if isinstance(self.child, bool):
            return self.child
        return replace_bounds(self.child, *self.witness_sizes)


def _copies(child: Child, unbound: frozenset[Index]) -> Iterator[Child]:
    indices = sorted(unbound, key=lambda index: index.name)
    for vertices in itertools.product(*(index.values for index in indices)):
        values = dict(zip(indices, vertices, strict=True))
        if not any(i.paired in values and values[i.paired] == values[i] for i in indices):
            yield filled_in(child, values) if values else child


def _on_all_inputs(child: Child, bits: frozenset[int]) -> Witnessed:
    rows, place = np.arange(2 ** len(bits)), {bit: at for at, bit in enumerate(sorted(bits))}
    return witnessed(child, lambda bit: rows >> place[bit] & 1 == 1)


def _largest(found: Witnessed) -> tuple[float, float]:
    yes, no = (float(found.sizes[found.accepted == s].max(initial=0)) for s in (True, False))
    return yes, no

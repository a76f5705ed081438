"""Span programs as values: a structure with its witness bounds, and the input that it reads.

None holds a gate. :mod:`qgraph.span.encodings` has the ways to turn one into gates.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Generic, Literal, TypeVar

from qgraph.gates.reversible.logic import BitPattern
from qgraph.oracles.base import Json, Labelling, Oracle
from qgraph.oracles.bits import InputBits
from qgraph.oracles.listed import ListedGraph
from qgraph.theory.composition.listing import as_node, reads_pairs
from qgraph.theory.composition.pairs import CompleteNetwork
from qgraph.theory.graphs.numbering import graph_of, pair_bits
from qgraph.theory.signal.filter_design import FilterDesign
from qgraph.theory.span import connectivity, fits
from qgraph.theory.span.arcs import ListSizes
from qgraph.theory.span.gadgets import GadgetGraph
from qgraph.theory.span.notation import label_text, literal_name
from qgraph.theory.span.parts import Part
from qgraph.theory.span.tree import Node
from qgraph.theory.span.witness_scale import approximate_bound
from qgraph.theory.span_program import SpanProgram, recipe_of

S = TypeVar("S")
O = TypeVar("O", bound=Oracle)  # noqa: E741


@dataclass(frozen=True)
class Program(Generic[S, O]):
    """A ``structure`` whose vectors the ``oracle`` makes available. Reports show ``summary``.

    If it is ``negated``, a decision says true where the program rejects.
    """

    structure: S
    oracle: O
    summary: Json = field(default_factory=dict, hash=False)
    negated: bool = False

    @staticmethod
    def of(
        program: SpanProgram, oracle: Oracle, *, sizing: bool = False
    ) -> Program[Tree, Any] | bool:
        """Take a user's program on bits or on a graph, unless its output is constant.

        For ``sizing`` its witness, one that accepts all inputs is constant only if that is free.
        """
        recipe = recipe_of(program)
        root = recipe.root if recipe else Node.of(program, program.witness_sizes)
        if isinstance(root, bool):
            return root
        if root.constant is not None and not (sizing and root.positive):
            return root.constant
        if reads_pairs(root):
            if isinstance(oracle, InputBits):
                oracle = ListedGraph(graph_of(oracle.bits))
        elif isinstance(oracle, ListedGraph):
            oracle = InputBits(pair_bits(oracle.graph, program.inputs))
        total = not (recipe.reach.promised if recipe else program.bounds)
        return Program(Tree(root, _vector_name, inputs=program.inputs if total else None), oracle)


def _vector_name(number: int, literal: int) -> tuple[int, str]:
    return number, label_text((literal,) if literal else None)


@dataclass(frozen=True)
class Tree:
    """Programs composed in a tree, whose leaves read bits.

    Attributes:
        name: that of a paid vector, from its number and its literal. ``by`` says what it names.
        inputs: the number of bits, if the bounds hold for all, so that filters may be fitted.
        numbers: stand for the paid vectors in samples. By default they count from 0.
        approximate_bound: see :class:`Scale`. By default it is computed.
    """

    root: Part
    name: Callable[[int, int], Any] = field(default=lambda number, literal: number, compare=False)
    by: Literal["vector", "pair"] = "vector"
    inputs: int | None = None
    numbers: tuple[int, ...] = ()
    approximate_bound: float | None = None

    @classmethod
    def of_literals(cls, root: Part, names: Sequence[str], *, total: bool) -> Tree:
        inputs = len(names) if total else None
        return cls(root, lambda number, k: (number, literal_name(k, names)), inputs=inputs)

    @cached_property
    def node(self) -> Node:
        """The tree with a matrix for each part."""
        return as_node(self.root)

    def fitted_designs(self, readout: str) -> list[FilterDesign]:
        small = self.inputs and self.root.leaves <= fits.MOST_LEAVES
        found = fits.fitted_designs(self.node, self.inputs) if small else ()
        return [design for design in found if design.readout == readout]

    @cached_property
    def approximate(self) -> float:
        return self.approximate_bound or approximate_bound(self.root)

    @cached_property
    def gadget_graph(self) -> GadgetGraph:
        return GadgetGraph(self.node)


@dataclass(frozen=True)
class CompleteGraph:
    """st-connectivity: a vector for each pair of vertices, of which s, t stands for the target.

    Attributes:
        mask: pairs that match it an odd number of times are kept from the oracle.
        allows: the same as a test on positions.
        direct: whether the oracle has the edge from s to t, and so makes the target available.
    """

    labelling: Labelling
    promise: connectivity.Promise
    mask: tuple[BitPattern, ...] = ()
    allows: Callable[[int, int], bool] = field(default=lambda u, v: True, compare=False)
    direct: bool = False

    def as_tree(self) -> Tree:
        """Return the same program as a part, with the target apart from the pairs."""
        labelling, promise = self.labelling, self.promise
        pairs = CompleteNetwork.of(labelling.vertices, labelling.source, labelling.sink)
        return Tree(replace(pairs, positive=min(promise.max_length, promise.max_resistance)))


@dataclass(frozen=True)
class ArcGraph:
    """st-connectivity on adjacency lists: a vector for each arc, but for ``removed`` edges."""

    sizes: ListSizes
    terminals: tuple[int, int]
    promise: connectivity.Promise
    removed: tuple[tuple[int, int], ...] = ()

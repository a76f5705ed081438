"""Span programs as users write, derive and compose them."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from qgraph.errors import InputError, RefusedError
from qgraph.theory.arrays import Complexes, bits_for
from qgraph.theory.composition import constructors, decision_trees, storing
from qgraph.theory.composition.evaluating import witnessed
from qgraph.theory.composition.listing import as_matrix
from qgraph.theory.composition.recipes import Recipe
from qgraph.theory.formula.composing import compose_formula
from qgraph.theory.span.matrix import MOST_ENUMERATED, MOST_VECTORS, SpanMatrix
from qgraph.theory.span.notation import Label
from qgraph.theory.span.parts import leaves
from qgraph.theory.span.tree import Node, composed, constant_program

Bounds: TypeAlias = Sequence[float] | None
Vertex: TypeAlias = int | constructors.Placeholder
Parts: TypeAlias = "Iterable[SpanProgram | str] | Callable[..., SpanProgram | str]"


class SpanProgram(SpanMatrix):
    """A target, and vectors that an input makes available: it accepts if they span the target.

    This is Definition 4.1 of Reichardt and Špalek, "Span-program-based quantum algorithm for
    evaluating formulas". The methods here are classical linear algebra, for studying a program;
    ``SpanEvaluation`` compiles one. Larger programs are built from parts, which share their input:
    see ``from_network`` and the constructors after it.

    Args:
        target: a non-zero vector, real or complex.
        vectors: vectors of the same length.
        labels: for each vector ``"x1"``, ``"!x2"``, a group such as ``"x1 & !x2"`` whose literals
            must all hold, ``"free"`` (always available, at no cost) or ``"never"``.
        inputs: the number of input bits, if the labels do not mention the last.
        bounds: upper bounds on the positive and the negative witness size. They are found by trying
            every input, so more than 14 bits need them to be given. They may also state a promise.

    Examples:
        >>> both = qgraph.SpanProgram([1, 1], [[1, 0], [0, 1]], ["x1", "x2"])
        >>> both.evaluate("11"), both.evaluate("10")
        (True, False)
        >>> (both | "x3").evaluate("001")
        True
    """

    @staticmethod
    def _like(matrix: SpanMatrix) -> SpanProgram:
        parts = matrix.target, matrix.columns, matrix.labels, matrix.inputs, matrix.bounds
        return SpanProgram._of(*parts)

    @cached_property
    def _recipe(self) -> Recipe:
        return Recipe.of_matrix(self)

    @classmethod
    def from_json(cls, data: Any) -> SpanProgram:
        """Read a program from what ``to_json`` returns, or a program's JSON file holds."""
        if isinstance(data, Mapping) and "target" not in data and "vectors" not in data:
            return ComposedProgram(storing.from_json(data))
        return super().from_json(data)

    @classmethod
    def from_formula(cls, expression: str, *, optimize: bool = False) -> SpanProgram:
        """Return the composed program of a formula, as ``FormulaEvaluation`` uses it.

        Its inputs are its variables, in their natural order. Once it is a part of another program,
        or has over 4,095 vectors, a variable that is named x3 is the bit x3.
        """
        formula = compose_formula(expression, optimize=optimize)
        recipe = Recipe.of_formula(expression, optimize=optimize)
        if isinstance(formula.tree, Node) and formula.tree.leaves > MOST_VECTORS:
            return ComposedProgram(recipe)
        program = cls._like(formula.program())
        program._recipe = recipe
        return program

    @classmethod
    def from_truth_table(cls, table: str) -> SpanProgram:
        """Return an optimal program for outputs such as "00010111"; ``-`` marks "never occurs".

        Beyond three inputs, and for partial functions, this needs the extra ``sdp``.
        """
        if not isinstance(table, str) or not set(table) <= set("01-"):
            raise InputError("A truth table is a string of 0, 1 and -.")
        names = (f"x{i + 1}" for i in range(bits_for(len(table))))
        return cls.from_formula(f"table({table}, {', '.join(names)})")

    def compose(self, inner: Sequence[SpanProgram]) -> SpanProgram:
        """Return the program of f(g1, ..., gk), with one inner program for each input.

        Their inputs are disjoint, and numbered in turn. Witness sizes multiply.
        """
        if not isinstance(inner, Collection) or not all(isinstance(p, SpanMatrix) for p in inner):
            raise InputError("compose takes a list of programs, one for each input.")
        if len(inner) != self.inputs:
            raise InputError(f"Expected {self.inputs} inner programs, not {len(inner)}.")
        return self._like(composed(self, inner))

    @staticmethod
    def from_network(network: Any, s: Hashable, t: Hashable, bounds: Bounds = None) -> SpanProgram:
        """Return the program that accepts if edges which accept join s to t.

        In the NetworkX ``Graph`` or ``MultiGraph``, each edge's ``label`` is a label or a program,
        and its ``weight``, if any, a conductance. The witness size is then a resistance.

        Here and in the other constructors, ``bounds`` may state tighter ones than those that follow
        from the parts. Up to 14 bits they are checked on every input; beyond that they are trusted.
        """
        import networkx as nx

        if not isinstance(network, nx.Graph) or network.is_directed():
            kind = type(network).__name__
            raise InputError(f"A network is a NetworkX Graph or MultiGraph, not a {kind}.")
        edges = []
        for u, v, data in network.edges(data=True):
            if "label" not in data:
                raise InputError(f"{constructors.edge_name(u, v)} has no label.")
            part = _part(data["label"], constructors.edge_name(u, v))
            edges.append((u, v, part, data.get("weight")))
        return ComposedProgram(constructors.network(edges, s, t, network).stating(bounds))

    @staticmethod
    def all_of(
        programs: Parts, bounds: Bounds = None, *, over: int | range | None = None
    ) -> SpanProgram:
        """Return the programs or labels in series, as ``a & b`` does. Positive witness sizes add.

        With ``over``, ``programs`` is a function from a vertex to a program. It is called once,
        with an index that stands for every vertex in that range, so the family is never listed. A
        function of two vertices gets every ordered pair of distinct ones.
        """
        return ComposedProgram(_joined(True, programs, over).stating(bounds))

    @staticmethod
    def any_of(
        programs: Parts, bounds: Bounds = None, *, over: int | range | None = None
    ) -> SpanProgram:
        """Do as ``all_of`` does, in parallel, as ``a | b`` does. Negative witness sizes add."""
        return ComposedProgram(_joined(False, programs, over).stating(bounds))

    @staticmethod
    def from_decision_tree(tree: Any, bounds: Bounds = None) -> SpanProgram:
        """Return the program of nested ``(bit, if 0, if 1)``, whose leaves are True and False."""
        nodes = decision_trees.preorder(tree)
        return ComposedProgram(constructors.decision_tree(nodes).stating(bounds))

    @staticmethod
    def connects(
        n: int, s: Vertex, t: Vertex | None = None, bounds: Bounds = None, *, direct: bool = True
    ) -> SpanProgram:
        """Is s connected to t, in an input graph on the vertices 0 to n - 1?

        The witness size is their effective resistance. Unless ``direct``, an edge between the two
        does not count. Without t, it asks for a flow from s that every vertex takes a share of.
        """
        return ComposedProgram(constructors.connects(n, s, t, direct).stating(bounds))

    @staticmethod
    def odd_cycle(n: int, s: Vertex, bounds: Bounds = None) -> SpanProgram:
        """Does s reach a cycle of odd length, in an input graph on the vertices 0 to n - 1?"""
        return ComposedProgram(constructors.odd_cycle(n, s).stating(bounds))

    @staticmethod
    def edge(n: int, u: Vertex, v: Vertex) -> SpanProgram:
        """Are u and v adjacent, in an input graph on the vertices 0 to n - 1?"""
        return ComposedProgram(constructors.edge(n, u, v))

    def __and__(self, other: SpanProgram | str) -> SpanProgram:
        return _chained(True, self, other)

    def __or__(self, other: SpanProgram | str) -> SpanProgram:
        return _chained(False, self, other)

    def __rand__(self, other: str) -> SpanProgram:
        return _chained(True, other, self)

    def __ror__(self, other: str) -> SpanProgram:
        return _chained(False, other, self)


class ComposedProgram(SpanProgram):
    """A program that is kept as its parts. Its matrix is written out only on demand."""

    def __init__(self, recipe: Recipe) -> None:
        self._recipe, self.inputs, self.bounds = recipe, recipe.reach.inputs, recipe.bounds
        self._vertices = recipe.reach.vertices

    @cached_property
    def _matrix(self) -> SpanProgram:
        root = self._recipe.root
        if isinstance(root, bool):
            return self._like(constant_program(root, self.inputs))
        flat = as_matrix(root, self.inputs)
        flat.bounds = self.bounds
        if self.inputs > MOST_ENUMERATED or self._recipe.reach.promised:
            flat.bounds = self.witness_sizes
        return self._like(flat)

    @cached_property
    def target(self) -> Complexes:  # type: ignore[override]
        return self._matrix.target

    @cached_property
    def columns(self) -> Complexes:  # type: ignore[override]
        return self._matrix.columns

    @cached_property
    def labels(self) -> tuple[Label, ...]:  # type: ignore[override]
        return self._matrix.labels

    @cached_property
    def witness_sizes(self) -> tuple[float, float]:
        return self._recipe.witness_sizes

    def _witnessed(self, bits: Any) -> tuple[bool, float]:
        values, root = self._read(bits), self._recipe.root
        if isinstance(root, bool):
            return root, 0.0
        found = witnessed(root, lambda bit: np.array([values[bit - 1]]))
        return bool(found.accepted[0]), float(found.sizes[0])

    def evaluate(self, bits: Any) -> bool:
        return self._witnessed(bits)[0]

    def witness_size(self, bits: Any = None) -> float:
        return super().witness_size() if bits is None else self._witnessed(bits)[1]

    def expanded(self) -> Any:
        return self._matrix.expanded()

    def dual(self) -> Any:
        return self._matrix.dual()

    def to_json(self) -> dict[str, Any]:
        return storing.to_json(self._recipe)

    def __repr__(self) -> str:
        vectors = 0 if isinstance(child := self._recipe.child, bool) else leaves(child)
        return f"<SpanProgram: {self.inputs} inputs, {vectors} vectors, in parts>"


def recipe_of(program: object) -> Recipe | None:
    """Return how a program was composed, unless it is one matrix."""
    if not isinstance(program, SpanProgram):
        raise InputError(f"Expected a qgraph.SpanProgram, not {type(program).__name__}.")
    return program._recipe if isinstance(program, ComposedProgram) else None


def _part(part: object, where: str) -> Recipe:
    if not isinstance(part, SpanProgram):
        return Recipe.of_label(
            {True: "free", False: "never"}[part] if isinstance(part, bool) else part, where
        )
    try:
        return part._recipe
    except RefusedError as error:
        raise InputError(f"{where}: {error}") from None


def _joined(series: bool, programs: object, over: object) -> Recipe:
    name = constructors.JOINS[series]
    if over is None:
        if not isinstance(programs, Iterable) or isinstance(programs, str):
            raise InputError(f"{name} takes a list of programs or, with over=, a function.")
        numbered = enumerate(programs, start=1)
        return constructors.join(series, [_part(part, f"Part {at}") for at, part in numbered])
    if not callable(programs):
        raise InputError(f"With over=, {name} takes a function from a vertex to a program.")
    parameters = inspect.signature(programs).parameters.values()
    indices = constructors.indices([p.name for p in parameters if p.default is p.empty], over)
    if hasattr(programs, "cache_info"):  # functools.cache would hash the placeholders
        programs = inspect.unwrap(programs)
    part = programs(*map(constructors.Placeholder, indices))
    return constructors.family(series, indices, _part(part, "The family's part"))


def _chained(series: bool, left: object, right: object) -> SpanProgram:
    """a & b & c is one series of three."""
    first = _part(left, "The left side")
    same = isinstance(first.written, dict) and first.written.keys() == {constructors.JOINS[series]}
    parts = [*(first.parts if same else [first]), _part(right, "The right side")]
    return ComposedProgram(constructors.join(series, parts))

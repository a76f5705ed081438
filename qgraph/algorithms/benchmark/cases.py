"""What a benchmark measures: a problem at one size, with its inputs and its walk."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qgraph.algorithms.formula.problem import FormulaEvaluation
from qgraph.errors import InputError
from qgraph.oracles.base import Labelling
from qgraph.oracles.bits import InputBits
from qgraph.oracles.listed import ListedGraph
from qgraph.protocol.rounds import Json, Machine
from qgraph.rivals import games
from qgraph.rivals.graph_orbits import LARGEST_EXACT, GraphOrbits
from qgraph.settings import Settings
from qgraph.span import engine
from qgraph.span.encodings.base import WalkEncoding
from qgraph.span.encodings.one_hot import OneHot
from qgraph.span.program import CompleteGraph, Program
from qgraph.theory.arrays import Floats
from qgraph.theory.formula.composing import compose_formula
from qgraph.theory.graphs.graph import Graph
from qgraph.theory.signal import one_shot
from qgraph.theory.signal.filter_design import FilterDesign
from qgraph.theory.small import enumeration
from qgraph.theory.span import fits
from qgraph.theory.span.connectivity import Promise
from qgraph.theory.span.tree import Node

Bits = NDArray[np.bool_]
_RANDOM_GRAPHS = 3000


@dataclass(frozen=True)
class Case(ABC):
    """Nothing here depends on the inputs that a run draws."""

    queries: int

    @property
    @abstractmethod
    def description(self) -> Json:
        """The ``problem`` and its ``size``, and whether the classical bound is ``exact``."""

    @property
    @abstractmethod
    def orbits(self) -> games.Orbits: ...

    @abstractmethod
    def moments(self, scaling: float) -> Floats:
        """Return the walk's moments on each orbit."""

    @abstractmethod
    def encodings(self, given: Bits, machine: Machine) -> Sequence[WalkEncoding[Any, Any]]:
        """Return the walk on one input, in each form that may suit the machine."""

    @abstractmethod
    def text(self, given: Bits) -> str:
        """Write an input as the command line's bits."""

    @cached_property
    def hardest(self) -> games.Hardest:
        return games.hardest(self.orbits, self.queries, self.noiseless)

    @property
    def coin(self) -> one_shot.Coin:
        return one_shot.Coin.between(self.design.low, self.design.high)

    @cached_property
    def noiseless(self) -> Floats:
        """One shot's success on each orbit."""
        design = self.design
        phases = np.array([design.phase(index) for index in range(design.queries - 1)])
        rates = one_shot.hit_rates(phases, self.moments(design.scaling))
        yes = np.array(list(map(self.coin.yes, rates)))
        return np.where(self.orbits.answers, yes, 1 - yes)

    @cached_property
    def design(self) -> FilterDesign:
        return one_shot.tuned(self.moments, self.orbits.answers, self.queries)


@dataclass(frozen=True)
class ConnectCase(Case):
    """Graphs in which s and t are not neighbours, and are apart or joined by a short path."""

    vertices: int
    max_length: int

    @property
    def description(self) -> Json:
        promise = self.max_length if self.max_length < self.vertices - 1 else None
        size = {"size": self.vertices, "vertices": self.vertices, "max_length": promise}
        return {"problem": "connect", **size, "exact": self.vertices <= LARGEST_EXACT}

    @cached_property
    def orbits(self) -> GraphOrbits:
        return GraphOrbits(self.vertices, self.max_length)

    def moments(self, scaling: float) -> Floats:
        return enumeration.even_moments(self.orbits.graphs, scaling)

    @cached_property
    def design(self) -> FilterDesign:
        """Where not all graphs can be listed, random ones of every density join the hard ones."""
        graphs = self.orbits.graphs
        if self.vertices > LARGEST_EXACT:
            graphs = np.concatenate([graphs, _random_graphs(self.vertices)])
        lengths = enumeration.distances(graphs)
        kept = np.isinf(lengths) | (lengths <= self.max_length)
        return one_shot.tuned(
            lambda scaling: enumeration.even_moments(graphs[kept], scaling),
            np.isfinite(lengths[kept]),
            self.queries,
        )

    def encodings(self, given: Bits, machine: Machine) -> list[OneHot]:
        n, edges = self.vertices, np.argwhere(np.triu(given)).tolist()
        graph = ListedGraph(Graph(tuple(map(str, range(n))), tuple((u, v) for u, v in edges)))
        structure = CompleteGraph(Labelling(n, n - 2, n - 1), Promise(self.max_length, math.inf))
        return [OneHot(Program(structure, graph), lattice=machine.lattice)]

    def text(self, given: Bits) -> str:
        return "".join(map(str, given[np.triu_indices(self.vertices, 1)].astype(int)))


def _random_graphs(vertices: int) -> Bits:
    """Half of them have no edge across a random cut between s and t."""
    random, count = np.random.default_rng(0), _RANDOM_GRAPHS
    graphs = random.random((count, vertices, vertices)) < random.random((count, 1, 1)) ** 0.7
    sides = random.random((count, vertices)) < random.random((count, 1))
    sides[:, -2:] = True, False
    graphs[::2] &= (sides[:, :, None] == sides[:, None, :])[::2]
    graphs[:, -2, -1] = False
    return np.asarray(np.triu(graphs, 1) | np.triu(graphs, 1).swapaxes(1, 2))


@dataclass(frozen=True)
class FormulaCase(Case):
    expression: str

    @cached_property
    def _every(self) -> fits.EveryInput:
        composed = compose_formula(self.expression)
        tree, bits = composed.tree, len(composed.variables)
        if composed.partial:
            raise InputError("A benchmark takes a formula that has a value on every input.")
        if bits > fits.MOST_INPUTS or getattr(tree, "leaves", 0) > fits.MOST_LEAVES:
            raise InputError(
                f"A benchmark tries every input, so its formula may have {fits.MOST_INPUTS} "
                f"variables, and its span program {fits.MOST_LEAVES} vectors."
            )
        every = isinstance(tree, Node) and fits.EveryInput(tree, bits)
        if not every or len(set(every.accepted)) == 1:
            raise InputError("The formula is constant, so there is nothing to measure.")
        return every

    def check(self) -> None:
        assert self._every

    @property
    def description(self) -> Json:
        size = self._every.inputs.shape[1]
        return {"problem": "formula", "size": size, "expression": self.expression, "exact": True}

    @cached_property
    def orbits(self) -> games.TruthTable:
        return games.TruthTable(self._every.inputs, self._every.accepted)

    def moments(self, scaling: float) -> Floats:
        return self._every.moments(scaling)

    def encodings(self, given: Bits, machine: Machine) -> list[Any]:
        problem = FormulaEvaluation(self.expression, InputBits(tuple(given.tolist())))
        return engine.candidates(problem.varying("walk"), Settings(), machine)

    def text(self, given: Bits) -> str:
        return "".join(map(str, given.astype(int)))

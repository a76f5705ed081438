"""Which parts are equal but for the bits that they read, and so can share their gates."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np

from qgraph.theory.composition.joins import Family, Join
from qgraph.theory.composition.pairs import CompleteNetwork, Edge
from qgraph.theory.span.arc_networks import ArcNetwork
from qgraph.theory.span.parts import Child, Part, fold
from qgraph.theory.span.tree import Node

_DIGITS = 13


class Shapes:
    """Numbers the shapes of parts. Every literal has the shape 0."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}
        self._known: dict[Part, int] = {}

    def __call__(self, child: Child) -> int:
        if isinstance(child, int):
            return 0
        if child not in self._known:
            fold(child, lambda literal: 0, self._numbered)
        return self._known[child]

    def _numbered(self, part: Part, children: list[int]) -> int:
        if part not in self._known:
            key = type(part).__name__, _own(part), *children
            self._known[part] = self._numbers.setdefault(key, len(self._numbers) + 1)
        return self._known[part]


def _own(part: Part) -> Hashable:
    match part:
        case Join():
            return part.series, *(f"{each:.{_DIGITS}g}" for each in part.conductances)
        case Family():
            return part.series, part.indices
        case CompleteNetwork():
            return part.form, part.source, part.sink
        case Edge():
            return part.first, part.second
        case ArcNetwork():
            return part.ends.tobytes(), part.conductances.tobytes()
    assert isinstance(part, Node)
    matrix = np.column_stack([part.target, part.columns])
    scale = np.abs(matrix).max()
    rounded = (matrix / scale).round(_DIGITS) + 0  # the sum has no negative zeros
    free = (child == 0 for child in part.children)
    return matrix.shape, f"{scale:.{_DIGITS}g}", rounded.tobytes(), *free

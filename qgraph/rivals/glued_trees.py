"""Meeting in the middle: the best classical method that we know for glued trees.

List the vertices at some depth below the entrance. Only a leaf of the near tree reaches that list
in the remaining steps, which gives a test. Walk on to a leaf of the far tree, and climb: try one of
the two ways on, and keep walking; it led down exactly if the walk ends at a leaf of the near tree.
About half way up, searching all that is left gets cheaper than testing. For the height h that takes
O(sqrt(h 2^h)) look-ups, and never errs.
"""

from __future__ import annotations

import math
import random
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from qgraph.rivals.comparison import Comparison, number

Neighbour = Callable[[int, int], int | None]
"""One look-up: where the edge with a label leads from a name."""
Arc = tuple[int | None, int]
"""A vertex, after the one that a walk came from."""

_WINDOW = 12  # around half of the height, where the best depths lie
_NEW = 0.92  # the share of look-ups that repeat none; benchmarks/glued.py checks the count
_THEOREMS_ORACLE = (
    " if names have twice the height in bits, and labels are not symmetric "
    "(--name-bits paper --no-symmetric)"
)


@dataclass(frozen=True)
class Tradeoff:
    """The depth of the list, and the levels that are climbed by tests, with their mean costs."""

    height: int
    symmetric: bool
    depth: int
    tests: int

    @property
    def _step(self) -> float:
        """A new vertex takes one look-up, and more if the label of the way back is unknown."""
        return 1 if self.symmetric else 4 / 3

    @property
    def _exit_check(self) -> float:
        return 2 / 3 if self.symmetric else 8 / 3

    @property
    def _listing(self) -> float:
        """With symmetric labels, only the entrance can waste a look-up."""
        return self._step * _tree(self.depth) + self.symmetric

    @property
    def climbing(self) -> float:
        """The look-ups before the last search. Half of the tests succeed, half way through."""
        left = self.height - self.depth
        test = (_tree(left) + _half_tree(left) + self.tests + 2) / 2
        return self._listing + self._step * (left + 1 + self.tests * test)

    @property
    def look_ups(self) -> float:
        left = self.height - self.tests
        search = self._step * _half_tree(left) + self._exit_check * (2.0**left + 1) / 2
        return _NEW * (self.climbing + search)

    @property
    def reach_look_ups(self) -> float:
        """One test decides whether a given exit can be reached; it costs most if it fails."""
        return self._listing + self._step * (self.height + 1 + _tree(self.height - self.depth))

    def success(self, budget: int) -> float:
        """Return the share of the last search's candidates that so many look-ups reach."""
        left = self.height - self.tests
        spare = budget / _NEW - self.climbing - self._step * left
        tried = 1 + spare / (2 * self._step + self._exit_check) if spare >= 0 else 0
        return min(1.0, tried / 2.0**left)


def _tree(depth: int) -> float:
    """Count the vertices below the root of a binary tree."""
    return 2.0 ** (depth + 1) - 2


def _half_tree(depth: int) -> float:
    """Count those that a depth-first search for one of its leaves visits on average."""
    return 2.0**depth - 1 + depth / 2


def _tradeoffs(height: int, symmetric: bool) -> Iterator[Tradeoff]:
    near = sorted(
        {0, *range(max(0, height // 2 - _WINDOW), min(height, height // 2 + _WINDOW) + 1)}
    )
    return (Tradeoff(height, symmetric, depth, tests) for depth in near for tests in near)


def _cheapest(height: int, symmetric: bool, reach: bool) -> tuple[float, Tradeoff]:
    priced = (
        (each.reach_look_ups if reach else each.look_ups, each)
        for each in _tradeoffs(height, symmetric)
    )
    return min(priced, key=lambda pair: pair[0])


class Explorer:
    """Runs the method through a black box, which it never asks the same thing twice."""

    def __init__(
        self, neighbour: Neighbour, entrance: int, height: int, symmetric: bool, seed: int
    ) -> None:
        self._neighbour, self._entrance = neighbour, entrance
        self._height, self._symmetric = height, symmetric
        self._draw, self._known = random.Random(seed), defaultdict[int, dict[int, int | None]](dict)
        self.look_ups = 0

    def _look(self, label: int, name: int) -> int | None:
        if label not in self._known[name]:
            self.look_ups += 1
            self._known[name][label] = found = self._neighbour(label, name)
            if self._symmetric and found is not None:
                self._known[found][label] = name
        return self._known[name][label]

    def _ways_on(self, arc: Arc) -> Iterator[Arc]:
        (previous, name), ways = arc, 0
        for label in sorted(
            self._draw.sample(range(3), 3), key=lambda c: c not in self._known[name]
        ):
            if ways < 2 and (found := self._look(label, name)) is not None and found != previous:
                ways += 1
                yield name, found

    def _ends(self, arc: Arc, steps: int) -> Iterator[Arc]:
        """Yield where walks that never turn back end, and look up no more than that needs."""
        if not steps:
            yield arc
            return
        for onward in self._ways_on(arc):
            yield from self._ends(onward, steps - 1)

    def _walked(self, arc: Arc, steps: int) -> Arc:
        return next(self._ends(arc, steps), arc)

    def _leaf_test(self, depth: int) -> Callable[[Arc], bool]:
        listed = {name for _, name in self._ends((None, self._entrance), depth)}
        return lambda arc: any(end in listed for _, end in self._ends(arc, self._height - depth))

    def _is_exit(self, arc: Arc) -> bool:
        """Each symmetric label pairs the vertices up, so the exit lacks the entrance's."""
        if not self._symmetric:
            return len([*self._ways_on(arc)]) < 2
        lacking = (c for c in range(3) if self._known[self._entrance].get(c) is None)
        return any(self._look(label, arc[1]) is None for label in lacking)

    def exit(self) -> int | None:
        """Return the exit's name, unless the black box is not that of glued trees."""
        _, plan = _cheapest(self._height, self._symmetric, reach=False)
        is_near_leaf = self._leaf_test(plan.depth)
        arc = self._walked((None, self._entrance), self._height + 1)
        for level in range(plan.tests):
            ways = self._ways_on(arc)
            arc = next(ways, arc)
            if is_near_leaf(self._walked(arc, level)):
                arc = next(ways, arc)
        candidates = self._ends(arc, self._height - plan.tests)
        return next((each[1] for each in candidates if self._is_exit(each)), None)

    def reaches(self, exit_name: int) -> bool:
        """Say whether an exit is that of the entrance's copy, by walking down from it."""
        _, plan = _cheapest(self._height, self._symmetric, reach=True)
        return self._leaf_test(plan.depth)(self._walked((None, exit_name), self._height + 1))


def success_within(budget: int, height: int, symmetric: bool) -> float:
    """Return the method's chance to name the exit with so many look-ups, from its mean costs."""
    return max(each.success(budget) for each in _tradeoffs(height, symmetric))


def comparison(height: int, bits: int, symmetric: bool, reach: bool, error: float) -> Comparison:
    entries, (mean, _) = 3 * (2 ** (height + 2) - 2), _cheapest(height, symmetric, reach)
    if reach:
        what = "meeting in the middle, from the entrance and from that exit"
        return Comparison.method(2 * entries, mean, what, skipped=2 * error)
    found = Comparison.method(entries, mean, "meeting in the middle", skipped=error)
    queries, source = 2 ** (height / 6), "Theorem 6 of Childs et al."
    if 4 / queries >= 1 - error:
        theorem = f"The lower bound of 2^(height / 6), {source}, says nothing at this height."
        return replace(found, basis=f"{found.basis} {theorem}")
    # Symmetric labels colour the edges, which tells more than the theorem's oracle does.
    least, applies = math.floor(queries) + 1, bits >= 2 * height and not symmetric
    names = "" if applies else _THEOREMS_ORACLE
    theorem = f"{source} proves that any classical algorithm needs {number(least)}{names}."
    return replace(found, basis=f"{found.basis} {theorem}", lower_bound=least if applies else None)

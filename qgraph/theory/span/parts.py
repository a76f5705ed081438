"""What a span program must tell the one that it is part of, and how to walk over such parts."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import TypeAlias, TypeVar

from qgraph.theory.signal.spectrum import WitnessBounds

T = TypeVar("T")


class Part:
    """A program whose columns stand for other programs, or for literals.

    Attributes:
        positive: a bound on its positive witness size.
        negative: the same for the negative one.
    """

    positive: float
    negative: float

    @property
    def paid(self) -> tuple[Child, ...]:
        """The children of its vectors that are not free. A family lists one for all copies."""
        return ()

    @property
    def spare(self) -> int:
        """How many vectors follow those, which are never available."""
        return 0

    @cached_property
    def leaves(self) -> int:
        """How many vectors it has that are not free."""
        return sum(map(leaves, self.paid))

    @property
    def full_size(self) -> float:
        """The size of its shortest witness, if all vectors were available."""
        return 1.0

    @property
    def constant(self) -> bool | None:
        """The output, if no input can change it."""
        return None if self.positive and self.negative else bool(self.positive)

    def bounds(self, scaling: float) -> WitnessBounds:
        return WitnessBounds.scaled(self.positive, self.negative, self.full_size, scaling)

    def approximate(self, children: Sequence[float]) -> float:
        """Bound its approximate negative witness size, given those bounds of the ``paid``."""
        return 1.0


Child: TypeAlias = Part | int
"""A part, or a literal: +i for x_i, and -i for its negation."""


def leaves(child: Child) -> int:
    return child.leaves if isinstance(child, Part) else 1


def full_size(child: Child) -> float:
    return child.full_size if isinstance(child, Part) else 1.0


def witness_bounds(child: Child) -> tuple[float, float]:
    return (child.positive, child.negative) if isinstance(child, Part) else (1.0, 1.0)


def bottom_up(root: T, children: Callable[[T], Sequence[T]]) -> Iterator[T]:
    """Yield each object once, after its children. A decision list is too deep for recursion."""
    seen, stack = {id(root)}, [(root, iter(children(root)))]
    while stack:
        for child in stack[-1][1]:
            if id(child) not in seen:
                seen.add(id(child))
                stack.append((child, iter(children(child))))
                break
        else:
            yield stack.pop()[0]


def fold(
    root: Child,
    of_literal: Callable[[int], T],
    of_part: Callable[[Part, list[T]], T],
    children: Callable[[Part], Sequence[Child]] = lambda part: part.paid,
) -> T:
    """Work out a value for the root from those of its children, once for each distinct part."""
    values: dict[Child, T] = {}
    for each in bottom_up(root, lambda child: children(child) if isinstance(child, Part) else ()):
        if isinstance(each, Part):
            values[each] = of_part(each, [values[child] for child in children(each)])
        else:
            values[each] = of_literal(each)
    return values[root]


def bits_read(root: Child) -> list[int]:
    """Return the numbers of the bits that a tree lists, in order."""
    everything = bottom_up(root, lambda child: child.paid if isinstance(child, Part) else ())
    return sorted({abs(child) for child in everything if isinstance(child, int)})

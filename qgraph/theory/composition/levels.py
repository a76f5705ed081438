"""A composed program's place in registers: one level of it for each, the outermost first.

A level tells its parts apart. Parts of one shape share the levels below, and so their gates. The
complete graphs that read the input's own pairs all use the last two registers, v and then u.
"""

from __future__ import annotations

import itertools
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from qgraph.errors import RefusedError
from qgraph.theory.composition.joins import Family, Join
from qgraph.theory.composition.pairs import CompleteNetwork, Edge, Index, Vertex
from qgraph.theory.composition.shapes import Shapes
from qgraph.theory.span.arc_networks import ArcNetwork
from qgraph.theory.span.parts import Child, Part, bottom_up
from qgraph.theory.span.splitting import Split, frontier
from qgraph.theory.span.tree import Node

GRAPH = -2
"""The register v of the input's pairs; u follows it."""
_SMALLEST_SHARED, _LEAST_SAVED = 8, 64  # in vectors: sharing costs a control on every gate
_MOST_SLOTS, _DEEPEST = 2**18, 60


class Held(NamedTuple):
    """A vertex that a register holds or, with a ``table``, that depends on its value."""

    register: int
    table: Mapping[int, int] | None = None


Terminal: TypeAlias = int | Held


@dataclass(frozen=True, eq=False)
class Kind:
    """The ``slots`` of a level whose parts have one shape, and the level below them."""

    slots: tuple[int, ...]
    level: Level


@dataclass(frozen=True, eq=False)
class Listed:
    """A tree of parts, with a slot for each literal or part at its ends.

    ``opened`` holds the shapes that belong to the tree itself. Where it is one ``join``, its
    witness is all there is to prepare. Otherwise the ``split`` parts its rows from its kernel.
    """

    register: int
    size: int
    opened: frozenset[int]
    kinds: tuple[Kind, ...]
    join: Join | None
    split: Split | None


@dataclass(frozen=True, eq=False)
class Copies:
    """A family, with a register for each index. It has no level ``below`` if it reads one bit."""

    register: int
    family: Family
    below: Level | None


@dataclass(frozen=True, eq=False)
class Complete:
    """A complete graph on two registers."""

    register: int
    pairs: CompleteNetwork
    source: Terminal
    sink: Terminal | None
    below: Level | None


Level: TypeAlias = Listed | Copies | Complete
Values: TypeAlias = tuple[tuple[int, int], ...]
"""Some registers, the outermost first, each with its value."""


class Reading(NamedTuple):
    """What decides availability where registers have these ``values``.

    That is a literal, the pair of the two ``ends``, or the pair in the graph's own registers. In
    the last case, the pair of the ``ends`` is never available.
    """

    values: Values
    literal: int | None = None
    ends: tuple[Terminal, Terminal] | None = None
    own_pair: bool = False


@dataclass(eq=False)
class Layout:
    """``sizes`` has the number of values of each register."""

    root: Part
    sizes: list[int] = field(default_factory=list)
    vertices: int | None = None

    def __post_init__(self) -> None:
        self._shapes, self._indices = Shapes(), dict[Index, int]()
        self.top = self._level([self.root], 0, 0)
        self.sizes += [self.vertices] * 2 if self.vertices else []

    def _take(self, register: int, *sizes: int) -> None:
        for at, size in enumerate(sizes, start=register):
            self.sizes[at : at + 1] = [max([size, *self.sizes[at : at + 1]])]

    def _terminal(self, vertex: Vertex) -> Terminal:
        return Held(self._indices[vertex]) if isinstance(vertex, Index) else vertex

    def _below(self, child: Child, register: int, depth: int) -> Level | None:
        return None if isinstance(child, int | Edge) else self._level([child], register, depth + 1)

    def _level(
        self, parts: Sequence[Part], register: int, depth: int, slots: Sequence[int] = ()
    ) -> Level:
        """Lay out the first of some parts of one kind. Others may differ in their terminals."""
        if depth > _DEEPEST:
            raise RefusedError(f"Families and repeated parts may nest at most {_DEEPEST} deep.")
        part = parts[0]
        if isinstance(part, Family):
            count = len(part.indices)
            self._take(register, *[part.indices[0].values.stop] * count)
            self._indices.update(zip(part.indices, itertools.count(register)))
            return Copies(register, part, self._below(part.child, register + count, depth))
        if not isinstance(part, CompleteNetwork):
            return self._listed(part, register, depth)

        def terminal(name: str) -> Terminal:
            ends = [getattr(each, name) for each in parts]
            if len({*ends}) == 1:
                return self._terminal(ends[0])
            return Held(register - 1, dict(zip(slots, ends, strict=True)))

        ends = terminal("source"), None if part.sink is None else terminal("sink")
        if not part.edges:
            self.vertices = part.vertices
            return Complete(GRAPH, part, *ends, None)
        self._take(register, part.vertices, part.vertices)
        return Complete(register, part, *ends, self._below(part.edges[0], register + 2, depth))

    def _listed(self, part: Part, register: int, depth: int) -> Listed:
        opened = self._opened(part)
        members = self._members(part, opened)
        self._take(register, len(members))
        alike: dict[Hashable, dict[int, Part]] = defaultdict(dict)
        for slot, member in enumerate(members):
            if isinstance(member, Part) and not isinstance(member, Edge):
                alike[self._kind(member)][slot] = member
        kinds = tuple(
            Kind((*each,), self._level([*each.values()], register + 1, depth + 1, [*each]))
            for each in alike.values()
        )
        if isinstance(part, Join) and len(opened) == 1:
            return Listed(register, len(members), opened, kinds, part, None)
        split = Split.of(part, lambda child: self._shapes(child) in opened)
        return Listed(register, len(members), opened, kinds, None, split)

    def _kind(self, part: Part) -> Hashable:
        """Terminals that are numbers can come from a table."""
        if isinstance(part, CompleteNetwork) and not part.edges:
            indices = (id(end) * isinstance(end, Index) for end in (part.source, part.sink))
            return part.form, *indices
        return self._shapes(part)

    def _opened(self, root: Part) -> frozenset[int]:
        """Choose the shapes to write out: those that are too small or too rare to be shared."""

        def trees(part: Part) -> list[Part]:
            return [child for child in part.paid if isinstance(child, Join | Node | ArcNetwork)]

        if len({*map(self._shapes, root.paid)}) == 1 < len(root.paid):  # that needs no control
            return frozenset({self._shapes(root)})
        models = {self._shapes(part): part for part in bottom_up(root, trees)}
        uses, opened, slots = Counter({self._shapes(root): 1}), set[int](), 0
        for shape, part in reversed(models.items()):
            saved = (uses[shape] - 1) * part.leaves
            if uses[shape] and (part.leaves < _SMALLEST_SHARED or saved < _LEAST_SAVED):
                opened.add(shape)
                slots += uses[shape] * (len(part.paid) + part.spare - len(trees(part)))
                for child in trees(part):
                    uses[self._shapes(child)] += uses[shape]
        if slots > _MOST_SLOTS:
            raise RefusedError(
                f"The program has {slots:,} unlike parts, and qgraph compiles {_MOST_SLOTS:,}."
            )
        return frozenset(opened)

    def _members(self, part: Part, opened: frozenset[int]) -> list[Child]:
        return frontier(part, lambda child: self._shapes(child) in opened)

    def below(self, level: Listed, part: Part) -> Iterator[tuple[int, Child, Level | None]]:
        """Yield each slot of a level, with what this part has there, and that one's level."""
        levels = {slot: kind.level for kind in level.kinds for slot in kind.slots}
        for slot, member in enumerate(self._members(part, level.opened)):
            yield slot, member, levels.get(slot)

    @cached_property
    def readings(self) -> list[Reading]:
        """Say what every vector reads. A family takes one entry for all of its copies."""
        found = list(itertools.islice(self._read(self.root, self.top, (), {}), 4 * _MOST_SLOTS + 1))
        if len(found) > 4 * _MOST_SLOTS:
            raise RefusedError(f"A query can list at most {4 * _MOST_SLOTS:,} literals.")
        return found

    def _read(
        self, child: Child, level: Level | None, values: Values, indices: Mapping[Index, int]
    ) -> Iterator[Reading]:
        def ends(*vertices: Vertex | None) -> tuple[Terminal, Terminal]:
            u, v = (Held(indices[x]) if isinstance(x, Index) else x or 0 for x in vertices)
            return u, v

        if isinstance(child, int):
            yield Reading(values, child)
        elif isinstance(child, Edge):
            yield Reading(values, ends=ends(child.first, child.second))
        elif isinstance(level, Listed):
            for slot, member, lower in self.below(level, child):
                yield from self._read(member, lower, (*values, (level.register, slot)), indices)
        elif isinstance(level, Copies):
            assert isinstance(child, Family)
            own = dict(zip(child.indices, itertools.count(level.register)))
            yield from self._read(child.child, level.below, values, {**indices, **own})
        elif isinstance(child, CompleteNetwork) and not child.edges:
            masked = None if child.direct else ends(child.source, child.sink)
            yield Reading(values, ends=masked, own_pair=True)
        else:
            assert isinstance(level, Complete)
            pairs = itertools.combinations(range(level.pairs.vertices), 2)
            edges = dict(zip(pairs, child.paid, strict=True))
            for v, u in itertools.permutations(range(level.pairs.vertices), 2):
                here = (*values, (level.register, v), (level.register + 1, u))
                yield from self._read(edges[min(u, v), max(u, v)], level.below, here, indices)

    @cached_property
    def wires(self) -> list[range]:
        """Each register's qubits. The last register has the lowest."""
        widths = [(size - 1).bit_length() for size in reversed(self.sizes)]
        ends = itertools.pairwise(itertools.accumulate(widths, initial=0))
        return [range(*each) for each in ends][::-1]

    @property
    def width(self) -> int:
        return self.wires[0].stop

    def address(self, values: Values) -> int:
        return sum(value << self.wires[register].start for register, value in values)

    def vectors(self) -> Iterator[list[tuple[int, float, int]]]:
        """Yield each vector's basis states, with their amplitudes and its literal; 0 is never."""
        return self._vectors(self.root, self.top)

    def _vectors(self, child: Child, level: Level | None) -> Iterator[list[tuple[int, float, int]]]:
        if isinstance(child, int):
            yield [(0, 1.0, child)]
            return
        places: Iterator[tuple[list[tuple[Values, float]], Child, Level | None]]
        if isinstance(level, Listed):
            slots = self.below(level, child)
            places = (([(((level.register, at),), 1)], *rest) for at, *rest in slots)  # type: ignore[misc]
        elif isinstance(level, Copies):
            assert isinstance(child, Family)
            places = (
                ([((*enumerate(at, level.register),), 1)], member, level.below)
                for at, member in child.members.items()
            )
        else:
            assert isinstance(level, Complete)
            assert isinstance(child, CompleteNetwork)
            places = ((s, member, level.below) for s, member in _pair_states(child, level.register))
        for states, member, lower in places:
            for inner in self._vectors(member, lower):
                yield [(self.address(v) + at, a * b, k) for v, a in states for at, b, k in inner]


def _pair_states(
    pairs: CompleteNetwork, register: int
) -> Iterator[tuple[list[tuple[Values, float]], Child]]:
    def state(u: int, v: int) -> Values:
        return (register, v), (register + 1, u)

    vertices, half = range(pairs.vertices), 0.5**0.5
    for (u, v), child in zip(itertools.combinations(vertices, 2), pairs.children, strict=False):
        yield [(state(u, v), half), (state(v, u), pairs.sign * half)], child or 0
    if pairs.signless:
        yield from (([(state(v, v), 1.0)], 0) for v in vertices)

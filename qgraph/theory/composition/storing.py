"""The JSON form of a composed program. docs/inputs.md describes it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from qgraph.errors import InputError
from qgraph.settings import whole_number
from qgraph.theory.composition import constructors, decision_trees
from qgraph.theory.composition.pairs import Index
from qgraph.theory.composition.recipes import Recipe
from qgraph.theory.span.matrix import SpanMatrix
from qgraph.theory.span.notation import entry
from qgraph.theory.span.parts import bottom_up

KINDS = {  # the keys that each needs, and those that it may have
    "all_of": ((), ("for", "in")),
    "any_of": ((), ("for", "in")),
    "network": (("s", "t"), ()),
    "decision_tree": ((), ()),
    "connects": ((), ("direct",)),
    "odd_cycle": ((), ()),
    "edge": ((), ()),
    "formula": ((), ("optimize",)),
    "part": ((), ()),
}
_DEEPEST = 12  # parts are written within one another; a deeper one is listed apart
_DEEPEST_READ = 100


def to_json(root: Recipe) -> dict[str, Any]:
    """A part that is used twice is written once, under ``parts``."""
    recipes = list(bottom_up(root, lambda recipe: recipe.parts))
    uses = Counter(part for recipe in recipes for part in recipe.parts)
    names, taken, apart = dict[Index, str](), Counter[str](), list[Any]()
    done: dict[Recipe, tuple[Any, int]] = {}

    def plain(item: Any) -> Any:
        if isinstance(item, Index) and item not in names:
            names[item] = item.name + "'" * taken[item.name]
            taken[item.name] += 1
        if isinstance(item, Index | Recipe):
            return names[item] if isinstance(item, Index) else done[item][0]
        if isinstance(item, dict):
            return {key: plain(value) for key, value in item.items()}
        return [plain(each) for each in item] if isinstance(item, list) else item

    for recipe in recipes:
        data = plain(recipe.written)
        depth = 1 + max((done[part][1] for part in recipe.parts), default=0)
        whole = recipe is not root and isinstance(data, dict) and not recipe.reach.unbound
        if whole and (uses[recipe] > 1 or depth > _DEEPEST):
            apart.append(data)
            data, depth = {"part": len(apart)}, 0
        done[recipe] = data, depth
    return {"inputs": root.reach.inputs, **done[root][0], **({"parts": apart} if apart else {})}


def from_json(data: Mapping[str, Any]) -> Recipe:
    reader = _Reader()
    for number, part in enumerate(_listed(data.get("parts", []), "parts"), start=1):
        reader.parts.append(reader.read(part, f"Part {number} of parts", {}))
    own = {key: value for key, value in data.items() if key not in ("parts", "inputs", "name")}
    recipe = reader.read(own, "", {})
    if (inputs := data.get("inputs")) is None or inputs == recipe.reach.inputs:
        return recipe
    most = recipe.reach.inputs if recipe.reach.vertices else 10**6
    inputs = whole_number("inputs", inputs, recipe.reach.inputs, most)
    return replace(recipe, reach=replace(recipe.reach, inputs=inputs))


def _listed(items: Any, what: str, *lengths: int) -> list[Any]:
    if not isinstance(items, list) or (lengths and len(items) not in lengths):
        size = f" of {' or '.join(map(str, lengths))} items" if lengths else ""
        raise InputError(f"{what} must be a list{size}.")
    return items


class _Reader:
    def __init__(self) -> None:
        self.parts: list[Recipe] = []
        self._depth = 0

    def read(self, data: Any, where: str, indices: Mapping[str, Index]) -> Recipe:
        if not isinstance(data, Mapping):
            return Recipe.of_label(data, where)
        if self._depth > _DEEPEST_READ:
            raise InputError(f"Parts nest over {_DEEPEST_READ} deep. List some under 'parts'.")
        self._depth += 1
        try:
            return self._read(data, indices)
        except InputError as error:
            if not where or self._depth > _DEEPEST:
                raise
            raise InputError(f"{where}: {error}") from None
        finally:
            self._depth -= 1

    def _read(self, data: Mapping[str, Any], indices: Mapping[str, Index]) -> Recipe:
        if (kind := next((key for key in data if key in KINDS), None)) is None:
            entry(data, "A span program", (), *KINDS, "target", "vectors", "inputs", "bounds")
            return Recipe.of_matrix(SpanMatrix.from_json(data))
        needed, optional = KINDS[kind]
        entry(data, repr(kind), (kind, *needed), *optional, *["bounds"] * (kind != "part"))
        return self._built(kind, data, indices).stating(data.get("bounds"))

    def _built(self, kind: str, data: Mapping[str, Any], indices: Mapping[str, Index]) -> Recipe:
        given = data[kind]

        def on_graph(*lengths: int) -> list[Any]:
            items = _listed(given, kind, *lengths)
            return [indices.get(item, item) if isinstance(item, str) else item for item in items]

        match kind:
            case "part":
                if given not in range(1, len(self.parts) + 1):
                    raise InputError(f"There is no part {given!r:.30} before this in 'parts'.")
                return self.parts[int(given) - 1]
            case "formula":
                return Recipe.of_formula(given, optimize=bool(data.get("optimize")))
            case "connects":
                n, s, t = (*on_graph(2, 3), None)[:3]
                return constructors.connects(n, s, t, data.get("direct", True))
            case "odd_cycle":
                return constructors.odd_cycle(*on_graph(2))
            case "edge":
                return constructors.edge(*on_graph(3))
            case "decision_tree":
                flat = all(isinstance(node, str | bool) for node in _listed(given, kind))
                return constructors.decision_tree(given if flat else decision_trees.preorder(given))
            case "network":
                return self._network(data, indices)
        if "for" in data or "in" in data:
            return self._family(kind, data, indices)
        numbered = enumerate(_listed(given, kind), start=1)
        parts = [self.read(part, f"Part {number}", indices) for number, part in numbered]
        return constructors.join(kind == "all_of", parts)

    def _family(self, kind: str, data: Mapping[str, Any], indices: Mapping[str, Index]) -> Recipe:
        names = [str(name) for name in _listed(data.get("for"), "'for'", 1, 2)]
        ends = (whole_number("'in'", end, 0) for end in _listed(data.get("in"), "'in'", 2))
        own = constructors.indices(names, range(*ends))
        part = self.read(data[kind], "The family's part", {**indices, **{i.name: i for i in own}})
        return constructors.family(kind == "all_of", own, part)

    def _network(self, data: Mapping[str, Any], indices: Mapping[str, Index]) -> Recipe:
        edges = []
        for number, item in enumerate(_listed(data["network"], "network"), start=1):
            entry(item, f"Edge {number}", ("ends", "label"), "weight")
            u, v = map(str, _listed(item["ends"], f"Edge {number}: ends", 2))
            part = self.read(item["label"], constructors.edge_name(u, v), indices)
            edges.append((u, v, part, item.get("weight")))
        s, t = str(data["s"]), str(data["t"])
        return constructors.network(edges, s, t, {end for edge in edges for end in edge[:2]})

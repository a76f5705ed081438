"""JSON and TOML files, with errors that name the line."""

from __future__ import annotations

import json
import re
import tomllib
from collections.abc import Collection, Mapping
from typing import Any

from qgraph.errors import InputError
from qgraph.readers.files import MOST_NESTING, PathLike, Text, read_text, shown
from qgraph.words import suggestion

_BRACKET = re.compile(r'"(?:[^"\\\n]|\\.)*"|[][{}]')


def _check_nesting(text: Text) -> None:
    depth = 0
    for match in _BRACKET.finditer(text.content):
        depth += (match[0] in "[{") - (match[0] in "]}")
        if depth > MOST_NESTING:
            line = text.line_at(match.start())
            raise text.error(line, f"brackets are nested more than {MOST_NESTING} deep.")


def parse_json(text: Text) -> Any:
    """Parse JSON, refusing a repeated key, of which Python would silently keep the last."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise text.error(None, f"the key {shown(key)} occurs twice in one object.")
            found[key] = value
        return found

    _check_nesting(text)
    try:
        return json.loads(text.content, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        message = f"not valid JSON at column {error.colno}: {error.msg}."
        raise text.error(error.lineno, message) from None
    except InputError:
        raise
    except ValueError:
        raise text.error(None, "a number has too many digits.") from None


def read_json(path: PathLike) -> Any:
    return parse_json(read_text(path))


def read_toml(path: PathLike) -> dict[str, Any]:
    text = read_text(path)
    _check_nesting(text)
    try:
        return tomllib.loads(text.content)
    except ValueError as error:
        raise text.error(None, f"not valid TOML: {error}.") from None


def check_keys(where: str, data: Mapping[str, Any], known: Collection[str]) -> None:
    """Refuse a key that would otherwise be ignored."""
    for key in data:
        if key not in known:
            hint = suggestion(str(key), known) or f" The keys are {', '.join(known)}."
            raise InputError(f"{where}: unknown key {shown(str(key))}.{hint}")

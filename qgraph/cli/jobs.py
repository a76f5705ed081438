"""Job files: a problem with the command line's options, in TOML."""

from __future__ import annotations

import inspect
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, get_args

from qgraph.algorithms.catalogue import KINDS
from qgraph.cli.commands import command
from qgraph.cli.inputs import LOADERS
from qgraph.cli.problems import PROBLEMS
from qgraph.cli.verbs import VERBS
from qgraph.errors import InputError
from qgraph.readers.structured import read_toml
from qgraph.settings import one_of
from qgraph.words import suggestion

_ALIASES = {"source": "s", "target": "t", "json": "as_json"}
# The options that can name a file, each with what it holds when it does not.
_NOT_A_FILE = {
    **{o.name: LOADERS[o.reads].inline for each in KINDS.values() for o in each.options if o.reads},
    **dict.fromkeys(("out", "plot", "html", "csv", "measurements", "qasm"), r"-"),
    "backend": r"[\w-]*",
}


def option_name(key: str) -> str:
    return _ALIASES.get(key, key.replace("-", "_"))


def names_file(name: str, value: object) -> bool:
    return (
        name in _NOT_A_FILE
        and isinstance(value, str)
        and not re.fullmatch(_NOT_A_FILE[name], value)
    )


def read_job(path: str, verb: str) -> tuple[str, dict[str, Any]]:
    """Return a job's problem, and the defaults that it gives to the verb's parameters."""
    return job_options(read_toml(path), Path(path).parent, verb, path)


def job_options(
    data: Mapping[str, Any], folder: Path, verb: str, where: str
) -> tuple[str, dict[str, Any]]:
    """Check a job. Options that only other verbs take are left out, so one file serves all."""
    if "problem" not in data:
        raise InputError(f'{where}: name the problem, as in problem = "connect".')
    problem = one_of(f"{where}: problem", data["problem"], list(PROBLEMS))
    by_verb = {
        v.__name__: inspect.signature(command(v, PROBLEMS[problem])).parameters for v in VERBS
    }
    known = {name: parameter for each in by_verb.values() for name, parameter in each.items()}
    found: dict[str, Any] = {}
    for key, value in data.items():
        if key == "problem":
            continue
        if (name := option_name(key)) not in known:
            spelt = [each.replace("_", "-") for each in known]
            hint = " This looks like a sweep: use `qgraph sweep`." * (
                key in ("grid", "case", "verb")
            )
            raise InputError(
                f"{where}: {problem} has no option {key!r}.{hint or suggestion(key, spelt)}"
            )
        if name in found:
            raise InputError(f"{where}: {key} is given twice, in two spellings.")
        if name not in by_verb[verb]:
            continue
        kind = get_args(by_verb[verb][name].annotation)[0]
        kinds = get_args(kind) or (kind,)
        if name == "values" and isinstance(value, list):
            value = str(value)
        several = list[str] in kinds
        items = value if isinstance(value, list) and (several or len(value) == 1) else [value]
        texts = [_checked(f"{where}: {key}", item, bool in kinds) for item in items]
        texts = [
            os.path.join(folder, os.path.expanduser(t)) if names_file(name, t) else t for t in texts
        ]
        found[name] = texts if several else texts[0]
    return problem, found


def _checked(what: str, value: object, is_flag: bool) -> Any:
    """Return a value as the command line would have it."""
    if is_flag != isinstance(value, bool) or not isinstance(value, str | int | float):
        wanted = "true or false" if is_flag else "one number or text"
        raise InputError(f"{what} must be {wanted}, not {value!r}.")
    return value if is_flag else str(value)

"""Every released name, parameter and flag is still there.

After adding one, run ``python -m tests.test_interface`` to list it in the fixture.
"""

import dataclasses
import inspect
import json
import typing
from pathlib import Path

import typer

import qgraph
from qgraph.cli.main import application
from qgraph.cli.verbs import VERBS
from qgraph.settings import Options

RELEASED = Path(__file__).parent / "fixtures/interface.json"


def parameters(function):
    """Name each parameter, with its position if it has one."""
    return [
        p.name if p.kind is p.KEYWORD_ONLY else f"{position}:{p.name}"
        for position, p in enumerate(inspect.signature(function).parameters.values())
        if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL) and not p.name.startswith("_")
    ]


def flags(command, path):
    yield path, [flag for p in command.params for flag in (*p.opts, *p.secondary_opts)]
    for name, inner in getattr(command, "commands", {}).items():
        yield from flags(inner, f"{path} {name}")


def interface():
    found = {"options": list(Options.__annotations__)}
    for name in qgraph.__all__:
        value = getattr(qgraph, name)
        if dataclasses.is_dataclass(value) and name != "SpanProgram":
            found[name] = [f.name for f in dataclasses.fields(value) if f.name[0] != "_"]
        else:
            found[name] = [] if name.endswith("Error") or name == "Options" else parameters(value)
        if name in ("Plan", "Report", "Result", "SpanProgram", "States", "WitnessState"):
            methods = inspect.getmembers(value, callable)
            found |= {f"{name}.{key}": parameters(m) for key, m in methods if key[0] != "_"}
    for name in qgraph.library.__all__:
        found[f"library.{name}"] = parameters(getattr(qgraph.library, name))
    root = typer.main.get_command(application([verb.__name__ for verb in VERBS]))
    return found | dict(flags(root, "qgraph"))


def test_nothing_released_is_gone_and_nothing_new_is_unlisted():
    released = {
        name: set(words.split()) for name, words in json.loads(RELEASED.read_text()).items()
    }
    assert {name: set(words) for name, words in interface().items()} == released


def ours(hint):
    if inspect.isclass(hint) and hint.__module__.startswith("qgraph."):
        yield hint
    for part in typing.get_args(hint):
        yield from ours(part)


def test_what_public_functions_take_and_return_is_public():
    names = {name: getattr(qgraph, name) for name in qgraph.__all__}
    public = names.values()
    functions = [each for each in public if inspect.isfunction(each)]
    functions += [each.__init__ for each in public if not dataclasses.is_dataclass(each)]
    hints = (typing.get_type_hints(f, localns=names) for f in functions if inspect.isfunction(f))
    assert {kind for each in hints for hint in each.values() for kind in ours(hint)} <= {*public}


if __name__ == "__main__":
    listed = json.loads(RELEASED.read_text())
    for name, words in interface().items():
        listed[name] = " ".join(dict.fromkeys([*listed.get(name, "").split(), *words]))
    RELEASED.write_text(json.dumps(listed, indent=0) + "\n")

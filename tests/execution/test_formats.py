"""Folders that earlier releases wrote still open. Never regenerate a fixture; add one."""

import json
import shutil
from pathlib import Path

import pytest

import qgraph
from qgraph.execution.manifest import FORMAT

FIXTURES = Path(__file__).parents[1] / "fixtures"


def test_every_format_has_fixtures():
    assert all((FIXTURES / f"format-{n}").is_dir() for n in range(1, FORMAT + 1))


@pytest.mark.parametrize(
    "stored", sorted(FIXTURES.glob("format-*/*")), ids=lambda p: f"{p.parent.name}-{p.name}"
)
def test_a_stored_run_gives_its_answer(tmp_path, stored):
    folder = shutil.copytree(stored, tmp_path / "run")
    expected = json.loads((folder / "expected.json").read_text())
    assert qgraph.status(folder).state == expected["state"]
    result = qgraph.collect(folder)
    assert (result.status, result.answer) == ("decided", expected["answer"])

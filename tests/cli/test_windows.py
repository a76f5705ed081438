"""What differs on Windows, by imitation."""

import os
import shlex
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import qgraph
from qgraph import words
from qgraph.runs.store import journal
from tests.helpers import long_path

PROBLEM = qgraph.Connectivity(long_path(4), 0, 1)


@pytest.mark.parametrize(
    ("folder", "shown"), [("my run", '"my run"'), ("a&b", '"a&b"'), (r"runs\one", r"runs\one")]
)
def test_a_command_is_quoted_for_cmd(cli, monkeypatch, folder, shown):
    monkeypatch.setattr(words, "sys", SimpleNamespace(platform="win32"))
    assert qgraph.compile(PROBLEM, out=folder).command == f"qgraph collect {shown}"


def test_the_command_for_a_folder_that_begins_with_a_dash_works(cli):
    command = qgraph.compile(PROBLEM, out="-dash it").command
    assert cli(*shlex.split(command)[1:]).status == 0


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_report_in_a_narrow_encoding_has_no_escapes(encoding):
    asked = shlex.split("report connect implicit:hypercube:12 -s 0 -t 3 --backend all-to-all")
    narrow = os.environ | {"PYTHONIOENCODING": encoding}
    printed = subprocess.check_output([sys.executable, "-m", "qgraph", *asked], env=narrow)
    assert b"~" in printed
    assert b"\\" not in printed


def test_an_abandoned_folder_is_known_without_its_lock(cli, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(journal, "write_qpy", interrupted)
        with pytest.raises(KeyboardInterrupt):
            qgraph.compile(PROBLEM, out="run")
    Path("run/.lock").unlink(missing_ok=True)
    assert qgraph.run(PROBLEM, out="run").answer
    assert not Path("run/.begun").exists()

"""No output is lost, none replaces an input, and no path or stream gives a traceback."""

import os
import shlex
import subprocess
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

import pytest

import qgraph
from qgraph.cli import streams

GRAPH = "a,b\nb,c\n"
ASKED = ("connect", "g.csv", "-s", "a", "-t", "c")
QGRAPH = f"{shlex.quote(sys.executable)} -m qgraph"


@pytest.fixture(autouse=True)
def graph(cli):
    Path("g.csv").write_text(GRAPH)


def shell(command):
    return subprocess.run(["bash", "-c", command], capture_output=True, text=True, check=False)


@pytest.mark.slow
def test_files_are_saved_although_nobody_reads_what_is_printed():
    asked = "run edge g.csv -s a -t c --plot p.png --measurements m.csv"
    shell(f"PYTHONUNBUFFERED=1 {QGRAPH} {asked} 2>&1 | true")
    assert Path("p.png").read_bytes().startswith(b"\x89PNG")
    assert Path("m.csv").read_text().startswith("problem,")


@pytest.mark.parametrize(
    ("verb", "flag"),
    [("run", "--measurements"), ("report", "--csv"), ("report", "--html"), ("lower", "--qasm")],
)
@pytest.mark.parametrize("name", ["g.csv", "./sub/../g.csv", "soft.csv", "hard.csv"])
def test_an_output_never_replaces_the_graph(cli, verb, flag, name):
    Path("sub").mkdir()
    Path("soft.csv").symlink_to("g.csv")
    Path("hard.csv").hardlink_to("g.csv")
    finished = cli(verb, *ASKED, flag, name)
    assert (finished.status, finished.out, Path("g.csv").read_text()) == (2, "", GRAPH)
    assert "is an input of this command" in finished.err


def test_an_output_never_replaces_a_job_a_profile_or_a_run(cli):
    Path("job.toml").write_text('problem = "connect"\ngraph = "g.csv"\ns = "a"\nt = "c"\n')
    Path("profile.toml").write_text('device = "aer"\n')
    cli("run", *ASKED, "--out", "run")
    before = {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}
    for arguments in (
        ("run", "job.toml", "--measurements", "job.toml"),
        ("run", *ASKED, "--backend", "profile.toml", "--measurements", "profile.toml"),
        ("collect", "run", "--measurements", "run/rounds/1/counts.json"),
        ("run", *ASKED, "--out", "new", "--measurements", "new/manifest.json"),
        ("report", *ASKED, "--html", "same", "--csv", "same"),
    ):
        finished = cli(*arguments)
        assert (finished.status, "Cannot write" in finished.err) == (2, True)
    assert {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()} == before
    assert cli("collect", "run", "--measurements", "run/counts.csv").status == 0


def test_links_and_pipes_are_written_through(cli):
    Path("target.csv").touch(0o600)
    Path("soft.csv").symlink_to("target.csv")
    Path("first.csv").touch()
    Path("hard.csv").hardlink_to("first.csv")
    os.mkfifo("pipe")
    piped = []
    reader = threading.Thread(target=lambda: piped.append(Path("pipe").read_text()), daemon=True)
    reader.start()
    for name in ("plain.csv", "soft.csv", "hard.csv", "pipe"):
        assert cli("report", *ASKED, "--csv", name).status == 0
    reader.join(10)
    written = {Path(name).read_text() for name in ("plain.csv", "target.csv", "first.csv")}
    assert written == set(piped) != {""}
    assert (Path("soft.csv").is_symlink(), Path("pipe").is_fifo()) == (True, True)
    assert Path("target.csv").stat().st_mode & 0o777 == 0o600


@pytest.mark.slow
def test_a_process_substitution_gets_the_table():
    assert (
        "problem," in shell(f"{QGRAPH} report {' '.join(ASKED)} --csv >(cat >&2) >/dev/null").stderr
    )


def test_the_answer_is_printed_although_its_file_cannot_be_written(cli):
    finished = cli("run", *ASKED, "--measurements", "/dev/full")
    assert (finished.status, finished.out.split(".")[0]) == (2, "a is connected to c")
    assert "No space left" in finished.err


@pytest.mark.parametrize("name", [".", "", "g.csv/under", "n" * 300], ids=lambda n: n[:12])
def test_a_bad_path_is_refused_before_the_work(cli, name):
    for arguments in (("report", *ASKED, "--html"), ("run", *ASKED, "--measurements"), ("status",)):
        finished = cli(*arguments, name)
        assert (finished.status, finished.out) == (2, "")
        assert finished.err.splitlines()[-1].startswith("Error: ")


@pytest.mark.parametrize(
    ("command", "message"),
    [("inspect g.csv >/dev/full", "No space left"), ("inspect - <&-", "it is closed")],
)
def test_a_full_or_closed_stream_is_an_error_and_no_traceback(command, message):
    finished = shell(f"{QGRAPH} {command}")
    assert (finished.returncode, message in finished.stderr) == (2, True)
    assert "Traceback" not in finished.stderr
    assert "Exception" not in finished.stderr


def test_what_is_no_path_is_named_by_its_type():
    class Table:
        def __eq__(self, other):
            raise ValueError("The truth value is ambiguous")

    with pytest.raises(qgraph.InputError, match="not Table"):
        qgraph.read_graph(Table())


@pytest.mark.parametrize(
    ("verb", "phase", "label"),
    [
        ("run", "qgraph.simulators.noiseless.NoiselessSimulator.check", "Estimating the cost"),
        ("report", "qgraph.reports.assessment._obstacle", "Counting the costs"),
    ],
)
def test_long_work_is_named_in_a_log(cli, monkeypatch, verb, phase, label):
    said = threading.Event()

    def warn(text):
        if text.startswith(label):
            said.set()

    def slow(*_):
        monkeypatch.setattr(streams, "warn", warn)
        released.set()
        assert said.wait(60)

    released = threading.Event()
    clock = SimpleNamespace(monotonic=lambda: 10.0 * released.is_set())
    monkeypatch.setattr(streams, "time", clock)
    monkeypatch.setattr(streams, "_QUIET_SECONDS", 8)
    monkeypatch.setattr(phase, slow)
    assert cli(verb, "connect", "example:karate", "-s", 16, "-t", 26, "--json").json
    assert said.is_set()

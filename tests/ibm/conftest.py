import os
import subprocess
import sys
from pathlib import Path

import pytest
from qiskit_ibm_runtime.accounts import management

from qgraph.ibm import executor, jobs, sending
from tests.ibm import guard
from tests.ibm.stand_in import KEY, StandIn


@pytest.fixture(scope="session")
def running_stand_in():
    server = StandIn()
    yield server
    server.shutdown()


@pytest.fixture
def ibm(running_stand_in, tmp_path, monkeypatch):
    """The stand-in, with an environment that leads the real client to it and nowhere else."""
    server = running_stand_in
    server.reset()
    for name in list(os.environ):
        if name.lower().endswith("_proxy") or name.startswith("QISKIT_IBM"):
            monkeypatch.delenv(name)
    (home := tmp_path / "home").mkdir()
    for name, value in server.environment(home).items():
        monkeypatch.setenv(name, value)
    # The client fixed its account file's path on import, before HOME changed.
    monkeypatch.setattr(
        management, "_DEFAULT_ACCOUNT_CONFIG_JSON_FILE", str(home / ".qiskit/qiskit-ibm.json")
    )
    monkeypatch.setattr(guard, "allowed_port", server.server_port)
    monkeypatch.setattr(sending, "RATE_LIMIT_PAUSES", (0.01,) * 4)
    monkeypatch.setattr(sending, "SEARCH_PAUSES", (0.01,) * 3)
    monkeypatch.setattr(jobs, "POLL_SECONDS", (0.01, 0.05))
    monkeypatch.setattr(executor, "CHARGE_PAUSES", (0.01,) * 2)
    monkeypatch.chdir(tmp_path)
    Path("yes.txt").write_text("s a\na b\nb t\n")
    Path("no.txt").write_text("s a\nb t\n")
    yield server
    for path in tmp_path.rglob("*"):
        assert path.is_dir() or home in path.parents or KEY.encode() not in path.read_bytes()


@pytest.fixture
def process(ibm):
    """Start the command line in a new process, under the same guard."""
    started = []

    def start(*arguments, **environment):
        command = [sys.executable, guard.__file__, str(ibm.server_port), *arguments]
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        started.append(
            subprocess.Popen(command, env={**os.environ, **environment}, text=True, **pipes)
        )
        return started[-1]

    yield start
    for child in started:
        child.kill()
        child.communicate()

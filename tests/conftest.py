import gc
import json
import math
import os
import random
import sys
from dataclasses import dataclass
from types import SimpleNamespace

# Test workers share the processors; set before NumPy and Aer start their threads.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("RAYON_NUM_THREADS", "1")

import pytest
from hypothesis import settings

settings.register_profile("quick", max_examples=30, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")
gc.set_threshold(100_000)  # as the command line does: circuits are many objects and few cycles


@pytest.fixture(autouse=True)
def repeatable_seeds(monkeypatch):
    """Runs without a seed still get different ones, but the same in every run of the tests."""
    drawn = SimpleNamespace(randbelow=random.Random(0).randrange)
    monkeypatch.setattr("qgraph.runs.driver.secrets", drawn)


@dataclass
class Finished:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run the command line in this process, in an empty folder."""
    from qgraph.cli.main import main

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("qgraph.cli.streams._QUIET_SECONDS", math.inf)

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        sys.stdout.flush()
        return Finished(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture
def without_search(monkeypatch):
    """Make ``path`` take the paper's methods, as it does where a search would cost more."""
    from qgraph.algorithms.search.searches import ForestSearch

    monkeypatch.setattr(ForestSearch, "worst", lambda self, price: 10**30)

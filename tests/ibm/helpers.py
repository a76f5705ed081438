import json
import re
import shlex
from pathlib import Path

ASK = ("connect", "yes.txt", "-s", "s", "-t", "t")
ON_HANOI = (*ASK, "--backend", "ibm_hanoi", "--out", "run", "--yes")
BARE = """twirling = { enable_gates = false, enable_measure = false }
dynamical_decoupling = { enable = false }
"""


def profile(device="ibm_hanoi", more="", bare=True):
    """Write a profile, by default one with few circuits, and return the options that use it."""
    Path("profile.toml").write_text(f'device = "{device}"\n{BARE * bare}{more}')
    return "--backend", "profile.toml", "--out", "run", "--yes"


def manifest():
    return json.loads(Path("run/manifest.json").read_text())


def advised(finished):
    """Return the arguments of the command that a message advises."""
    return (*shlex.split(re.search(r"To go on: qgraph (.*)", finished.err)[1]), "--yes", "--json")

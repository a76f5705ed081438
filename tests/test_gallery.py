import csv
import re

import pytest
from qiskit import qasm3

from circuits import write
from qgraph.cli.problems import PROBLEMS

with (write.FOLDER / "costs.csv").open() as file:
    TABLE = {row["circuit"]: row for row in csv.DictReader(file)}


@pytest.mark.parametrize("name", write.GALLERY)
def test_the_gallery_is_current(name):
    _, row = write.compiled(name)
    listed = TABLE[row["circuit"]]
    for cost in write.COSTS:
        assert row[cost] == pytest.approx(int(listed[cost]), rel=write.TOLERANCE), cost
    source = (write.FOLDER / row["circuit"]).read_text()
    assert len(re.findall(r"^c[xz] ", source, re.MULTILINE)) == int(listed["two_qubit_gates"])
    if len(source) < 10_000:  # the parser is slow
        assert qasm3.loads(source).num_nonlocal_gates() == int(listed["two_qubit_gates"])


def test_it_has_every_problem():
    assert set(write.GALLERY) == set(PROBLEMS)

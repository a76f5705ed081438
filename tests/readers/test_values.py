"""Lists of values, as people write them."""

import pytest

import qgraph
from tests.readers.writers import workbook


@pytest.mark.parametrize(
    "text", ["3,1,40", " 3, 1, 40,", "3 1 40", "[3, 1, 40]", "3;1;40", "[3 1 40]"]
)
def test_values_on_the_command_line(text):
    assert qgraph.read_values(text) == [3, 1, 40]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (b"3\r\n1\r\n\r\n40", {}),
        (b"# three\n3, 1, 40\n", {}),
        (b"My list\n\nvalue\n3.0\n+1\n040\n", {}),
        (b'"3";"1";"40"\n', {}),
        (b"[\n 3,\n 1,\n 40\n]\n", {}),
        (b",Value\n0,3\n1,1\n2,40\n", {}),
        (b"name;age\nAnn;3\nBo;1\nCy;40\n", {"column": "Age"}),
        (b"0 3\n1 1\n2 40\n", {"column": "2"}),
        ("höhe\n3\n1\n40\n".encode("utf-16"), {}),
        (workbook(list=[["value"], [3], [1.0], ["40"]]), {}),
    ],
    ids=lambda value: str(value)[:30],
)
def test_values_in_files(tmp_path, content, options):
    (tmp_path / "values").write_bytes(content)
    assert qgraph.read_values(tmp_path / "values", **options) == [3, 1, 40]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("3\n-1\n", "line 2: expected a whole number from 0, found '-1'"),
        ("3\n1.000\n", "line 2: .*'1.000'"),
        ("3\n1,000\n20\n", "line 2: .*one row or one column"),
        ("value\n3\n1,000\n", "line 3: 2 cells under a header of 1"),
        ("3,,4\n", "an empty cell"),
        (",3,4\n", "an empty cell"),
        ("NA\n3\n", "line 1: .*'NA'"),
        ("3\nfour\n", "line 2: .*'four'"),
        ("a,b\n1,2\n3,4\n", "--column"),
        ("id,value\n1,3\n2,4\nTotal,7\n", "line 4: .*a total"),
        ("", "no values"),
    ],
)
def test_refusals(tmp_path, content, message):
    (tmp_path / "values").write_text(content)
    with pytest.raises(qgraph.InputError, match=message):
        qgraph.read_values(tmp_path / "values")

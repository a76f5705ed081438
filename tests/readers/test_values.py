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
        (b"\r\n3\r\n1\r\n40\r\n\r\n", {}),
        (b"My list\n\n3\n# why\n1\n40\n", {}),
        (b"tag,value\na,3\n#b,1\n\nc,40\n,\n", {}),
        (b"3.000000000000000000e+00\n1E+00\n4.0e+01\n", {}),
        (b'My list\n""\nvalue\n3\n1\n40\n', {}),
        (b"#,value\n1,3\n2,1\n3,40\n", {}),
        (b"# three\n3, 1, 40\n", {}),
        (b"My list\n\nvalue\n3.0\n+1\n040\n", {}),
        (b'"3";"1";"40"\n', {}),
        (b"[\n 3,\n 1,\n 40\n]\n", {}),
        (b",Value\n0,3\n1,1\n2,40\n", {}),
        (b"name;age\nAnn;3\nBo;1\nCy;40\n", {"column": "Age"}),
        (b"0 3\n1 1\n2 40\n", {"column": "2"}),
        (b"0 3\n1 1\n2 40\n", {"column": 2}),
        ("höhe\n3\n1\n40\n".encode("utf-16"), {}),
        (workbook(list=[["value"], [3], [1.0], ["40"]]), {}),
    ],
    ids=lambda value: str(value)[:30],
)
def test_values_are_read_from_files(tmp_path, content, options):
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
        ("value\n3\n#N/A\n4\n1\n4\n", "line 3: .*'#N/A'"),
        ("value\n3\n#DIV/0!\n4\n1\n4\n", "line 3: .*'#DIV/0!'"),
        ("value\n3\n\n4\n1\n4\n", "line 3: an empty row"),
        ("3\n1.2E+11\n", "line 2: .*'1.2E.11'"),
        ("#NAME?\n3\n", "line 1: .*'#NAME.'"),
        ("3\n4\n#WERT!\n", "line 3: .*'#WERT!'"),
        ("3\n#####\n4\n", "line 2: .*'#####'"),
        ("#N/A,3,4\n", "line 1: .*'#N/A'"),
        ("value,id\n3,1\n#N/A,2\n", "line 3: .*'#N/A'"),
        ("age\n\n3\n4\n", "line 2: an empty row"),
        ('value\n3\n4\n""\n', "line 4: an empty row"),
        ("id,value\n1,3\n,\n3,4\n", "line 3: an empty row"),
        ("value\nnothing\n3\n", "line 2: .*'nothing'"),
        ("age\n-\n3\n", "line 2: .*'-'"),
        ("id value age\n1 3 30\n2 40\n", "line 3: 2 cells, where other rows have 3"),
    ],
)
def test_bad_values_are_refused(tmp_path, content, message):
    (tmp_path / "values").write_text(content)
    with pytest.raises(qgraph.InputError, match=message):
        qgraph.read_values(tmp_path / "values")


def test_a_gap_in_a_workbook(tmp_path):
    (tmp_path / "values").write_bytes(workbook(list=[["value"], [3], [], [4]]))
    with pytest.raises(qgraph.InputError, match="line 3: an empty row"):
        qgraph.read_values(tmp_path / "values")


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("3\n#5\n#6\n4\n", "Skipped 2 rows as comments, from line 2."),
        ("id,value\n1,3\n2,4\n", "Read column 2, and ignored 2 other cells."),
        ("id,value\n1,3\n\n2,4\n", "Skipped 1 blank line between the rows."),
    ],
)
def test_what_is_left_out_is_counted(tmp_path, monkeypatch, content, note):
    monkeypatch.setattr("qgraph.progress.tell", (told := []).append)
    (tmp_path / "values").write_text(content)
    assert qgraph.read_values(tmp_path / "values") == [3, 4]
    assert note in told

"""The examples in the manual and the notebooks run, and the manual's links lead somewhere."""

import os
import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import nbclient
import nbformat
import pytest

import qgraph
from qgraph import words
from qgraph.cli.problems import PROBLEMS
from tests.algorithms.instances import INSTANCES

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
FIGURES = " ".join((ROOT / "docs/figures.md").read_text(encoding="utf-8").split())
EXAMPLE = re.compile(
    r"^```(sh|python)\n(.*?)^```\n(?:\n```output\n(.*?)^```)?", re.DOTALL | re.MULTILINE
)


AS_MEASURED = (
    f"Qiskit {version('qiskit')}," in FIGURES
    and f"runtime {version('qiskit-ibm-runtime')}." in FIGURES
)


def printed_as_shown(printed, shown):
    """A line "..." stands for any others. A device's figures hold for the versions measured."""
    texts = [" ".join(text.split()) for text in (printed, *shown.split("..."))]
    if "fake_" in printed and not AS_MEASURED:
        texts = [re.sub(r"\d([\d,. ]*\d)?", "#", text) for text in texts]
    return re.fullmatch(".*".join(map(re.escape, texts[1:])), texts[0])


@pytest.fixture
def shell(tmp_path, monkeypatch):
    """An empty folder, as a user without a clone has, and this Python first on the path."""
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_examples_print_what_it_shows(shell, page):
    """Blocks marked sh or python are run, and must print the output block that follows, if any.

    Those that install or need an account are marked text.
    """
    text = page.read_text(encoding="utf-8")
    for link in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / link).exists(), link
    examples = EXAMPLE.findall(text)
    assert sum(bool(output) for *_, output in examples) == text.count("```output")
    for language, code, output in examples:
        command = ["sh", "-ec"] if language == "sh" else [sys.executable, "-c"]
        finished = subprocess.run([*command, code], capture_output=True, text=True, check=False)
        assert finished.returncode == 0, code + finished.stderr
        assert not output or printed_as_shown(finished.stdout, output), finished.stdout


def test_wrong_output_is_noticed(monkeypatch):
    monkeypatch.setitem(globals(), "AS_MEASURED", False)
    assert printed_as_shown("fake_x 1, 23\nmore", "fake_x 4.5\n...")
    assert printed_as_shown("one  2\nthree\nfour", "one 2\n...\nfour")
    assert not printed_as_shown("one 2", "one 3")
    assert not printed_as_shown("one\ntwo", "one")


@pytest.mark.parametrize("name", INSTANCES)
def test_the_glossary_explains_every_label(name):
    pages = (ROOT / f"docs/{name}.md" for name in ("concepts", "glossary"))
    concepts = " ".join(page.read_text(encoding="utf-8") for page in pages)
    (problem, _), _ = INSTANCES[name]()
    for options in ({}, {"objective": "queries"}, {"readout": "phase-estimation"}):
        plan = qgraph.lower(problem, **options)
        for label in {
            block.label for block_circuit in plan.schedules for block in block_circuit.uses
        }:
            assert f"`{re.sub('^c-|†', '', label).replace('O_2', 'O_1')}`" in concepts
        for key in plan.summary:
            assert words.label(key).lower() in " ".join(concepts.lower().split())


def test_the_reference_names_everything():
    reference = (ROOT / "docs/reference.md").read_text(encoding="utf-8")
    assert [name for name in (*qgraph.__all__, *PROBLEMS) if f"`{name}" not in reference] == []
    listed = re.findall(
        r"^::: qgraph\.(?:library\.)?(\w+)", (ROOT / "docs/python.md").read_text(), re.M
    )
    assert sorted(listed) == sorted({*qgraph.__all__, *qgraph.library.__all__})


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_a_notebook_runs_to_its_end(shell, path):
    """Its cells assert what its text claims. Code hosts show images, and strip HTML."""

    def kinds(notebook):
        outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
        return [sorted(output["data"]) for output in outputs if "data" in output]

    notebook = nbformat.read(path, as_version=4)
    stored = kinds(notebook)
    assert len(stored) > 2
    assert all(kind == ["image/png", "text/plain"] for kind in stored)
    assert "## Exercises" in notebook.cells[-1].source
    assert kinds(nbclient.NotebookClient(notebook, timeout=300).execute()) == stored


def test_a_notebook_shows_results_plans_and_states_by_themselves():
    problem = qgraph.FormulaEvaluation("a & b", "11")
    assert "<svg" in qgraph.lower(problem)._repr_html_()
    assert "<svg" in qgraph.report(problem)._repr_html_()
    for shown in (qgraph.run(problem, seed=1), qgraph.states(problem)):
        assert "data:image/png" in shown._repr_html_()

"""The examples in the manual and the notebooks run, and the manual's links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest

import qgraph
from qgraph.cli.problems import PROBLEMS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
EXAMPLE = re.compile(
    r"^```(sh|python)\n(.*?)^```\n(?:\n```output\n(.*?)^```)?", re.DOTALL | re.MULTILINE
)


def lines(text):
    return [line.rstrip() for line in text.strip().splitlines()]


@pytest.fixture
def shell(tmp_path, monkeypatch):
    """An empty folder with the example configurations, and this Python first on the path."""
    shutil.copytree(ROOT / "configs", tmp_path / "configs")
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page(shell, page):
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
        assert not output or lines(finished.stdout) == lines(output)


def test_the_reference_names_everything():
    reference = (ROOT / "docs/reference.md").read_text(encoding="utf-8")
    assert [name for name in (*qgraph.__all__, *PROBLEMS) if f"`{name}" not in reference] == []


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_a_notebook(shell, path):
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

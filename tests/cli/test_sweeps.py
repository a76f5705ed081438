"""Sweeps: their tables, their resuming, and a real Dask cluster on 127.0.0.1."""

import csv
import json
import multiprocessing
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import qgraph
from qgraph.sweeps import pools, rates
from qgraph.sweeps.cells import Task

pytestmark = pytest.mark.slow

SWEEP = """
problem = "connect"
graph = "implicit:cycle:{n}"
s = 0
t = 3

[grid]
n = [6, 8, 12, 16]
seed = [1, 2, 3]

[[case]]
name = "runs"

[[case]]
name = "costs"
verb = "report"
backend = "all-to-all"
grid = { seed = [0], n = [2, 8, 32, 128] }
"""


@pytest.fixture
def start(tmp_path):
    (tmp_path / "sweep.toml").write_text(SWEEP)
    started = []

    def start(*arguments):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        started.append(subprocess.Popen([sys.executable, "-m", *arguments], cwd=tmp_path, **quiet))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


def until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def finished_cells(folder):
    rows = {path: json.loads(path.read_text()) for path in Path(folder).glob("cells/*.json")}
    return {
        path: path.stat().st_mtime_ns for path, row in rows.items() if row["status"] != "failed"
    }


def test_a_killed_sweep_resumes_and_a_cluster_gives_the_same_rows(cli, start):
    killed = start("qgraph", "sweep", "sweep.toml", "--out", "local", "--workers", "1")
    until(lambda: len(finished_cells("local")) > 1)
    workers = psutil.Process(killed.pid).children()
    killed.kill()
    killed.wait()
    until(lambda: not any(w.is_running() and w.status() != "zombie" for w in workers))
    before = finished_cells("local")
    summary = cli("sweep", "sweep.toml", "--out", "local", "--json").json
    assert (summary["cells"], summary["reused"], summary["failed"]) == (16, len(before), 1)
    assert len(before) < 15
    assert before.items() <= finished_cells("local").items()

    table = Path("local/results.csv").read_text()
    rows = list(csv.DictReader(table.splitlines()))
    assert [row["answer"] for row in rows[:12]] == ["true"] * 12
    assert "A cycle's length" in rows[12]["reason"]
    fits = {(fit["series"], fit["y"]): fit["exponent"] for fit in summary["fits"]}
    assert fits["costs", "queries_per_shot"] == pytest.approx(1.5, abs=0.1)
    assert Path("local/two_qubit_gates.png").stat().st_size

    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    start("dask", "scheduler", *local, "--port", "0", "--scheduler-file", "scheduler.json")
    until(
        lambda: Path("scheduler.json").exists() and Path("scheduler.json").read_text().endswith("}")
    )
    address = json.loads(Path("scheduler.json").read_text())["address"]
    victim, _ = (
        start("dask", "worker", address, *local, "--nthreads", "1", "--no-nanny") for _ in range(2)
    )
    sweep = start("qgraph", "sweep", "sweep.toml", "--out", "cluster", "--scheduler", address)
    until(lambda: finished_cells("cluster"))
    victim.kill()
    assert len(finished_cells("cluster")) < 15
    assert sweep.wait(180) == 0
    assert Path("cluster/results.csv").read_text() == table


def test_a_dead_process_fails_only_its_own_cell(cli, start):
    sweep = start("qgraph", "sweep", "sweep.toml", "--out", "out", "--workers", "1")
    until(lambda: finished_cells("out"))
    max(psutil.Process(sweep.pid).children(), key=lambda child: child.memory_info().rss).kill()
    assert sweep.wait(180) == 0
    assert len(finished_cells("out")) == 14
    assert cli("sweep", "sweep.toml", "--out", "out", "--json").json["failed"] == 1


def test_an_interrupted_sweep_spares_the_callers_own_processes():
    own = multiprocessing.get_context("spawn").Process(target=time.sleep, args=(600,))
    own.start()
    task = Task.of("run", qgraph.FormulaEvaluation("a & b", "11"), "aer", {})
    rows = pools.locally(dict.fromkeys("ab", task), 2)
    try:
        next(rows)
        workers = set(multiprocessing.active_children()) - {own}
        rows.close()
        until(lambda: not workers.intersection(multiprocessing.active_children()))
        assert own.is_alive()
    finally:
        own.kill()


def test_a_changed_input_is_done_again(cli):
    Path("sweep.toml").write_text('problem = "connect"\ngraph = "g.txt"\ns = "a"\nt = "c"\n')
    for edges, answer in (("a b\nb c\n", "true"), ("a b\nc d\n", "false")):
        Path("g.txt").write_text(edges)
        cli("sweep", "sweep.toml", "--out", "out")
        assert (
            next(csv.DictReader(Path("out/results.csv").read_text().splitlines()))["answer"]
            == answer
        )


@pytest.mark.parametrize(
    ("lines", "out", "message"),
    [
        ("[grid]\nheight = 3", "out", "is a list"),
        ("[grid]\nhight = [3]", "out", "Did you mean 'height'"),
        ('verb = "submit"', "out", "verb must be"),
        ('plot = "a.png"', "out", "not an option of a single cell"),
        ("height = 1", ".", "neither empty nor"),
        ('height = "tall"', "out", "--height"),
    ],
)
def test_bad_sweep_files_are_refused(cli, lines, out, message):
    Path("sweep.toml").write_text(f'problem = "glued-trees"\n{lines}')
    finished = cli("sweep", "sweep.toml", "--out", out)
    assert finished.status == 2
    assert message in finished.err


def test_the_crossing_with_the_classical_count(cli, tmp_path):
    (tmp_path / "sweep.toml").write_text(
        """
        verb = "report"
        problem = "connect"
        graph = "implicit:cycle:{n}"
        s = 0
        t = 3
        max-length = 8
        grid = { n = [16, 32, 128, 200] }
        """
    )
    finished = cli("sweep", "sweep.toml", "--out", "study", "--workers", "1")
    assert "objective time: the classical count is lower at every size compared" in finished.out
    slow, min_queries = csv.DictReader((tmp_path / "study/crossings.csv").read_text().splitlines())
    assert (slow["crosses_at"], min_queries["lower_at_the_end"]) == ("", "quantum")
    # 10.2 sqrt(8) n / 2 queries against 0.98 n^2 / 4
    assert float(min_queries["crosses_at"]) == pytest.approx(58, abs=3)
    assert (tmp_path / "study/comparison.png").stat().st_size


@pytest.mark.parametrize(
    ("options", "sizes"),
    [
        ('backend = "fake_manila"', [32, 128]),
        ('shots = 20\nobjective = "queries"', [32, 180]),
    ],
)
def test_the_other_objective_wins_no_unfair_contest(tmp_path, options, sizes):
    job = 'verb = "report"\nproblem = "connect"\ngraph = "implicit:cycle:{n}"\ns = 0\nt = 3'
    (tmp_path / "s.toml").write_text(f"{job}\nmax-length = 8\n{options}\ngrid.n = {sizes}")
    summary = qgraph.sweep(tmp_path / "s.toml", out=tmp_path / "out", workers=1)
    *_, row = csv.DictReader((tmp_path / "out/results.csv").read_text().splitlines())
    fewest = min(int(row[f"whole_run_by_objective_{each}"]) for each in ("time", "queries"))
    assert fewest < int(row["comparison_classical_queries"]) < int(row["whole_run_queries"])
    assert "quantum" not in [each["lower_at_the_end"] for each in summary["crossings"]]


def test_times_cross_later_than_queries(cli, tmp_path):
    (tmp_path / "sweep.toml").write_text(
        """
        verb = "report"
        problem = "glued-trees"
        computed = true
        backend = "fault-tolerant"
        grid = { height = [40, 56] }
        """
    )
    finished = cli("sweep", "sweep.toml", "--out", "study", "--workers", "1")
    assert "fault-tolerant: the quantum time is lower from height" in finished.out
    *_, queries, seconds = csv.DictReader(
        (tmp_path / "study/crossings.csv").read_text().splitlines()
    )
    assert (queries["y"], queries["crosses_at"], seconds["y"]) == ("queries", "", "seconds")
    assert 45 < float(seconds["crosses_at"]) < 50
    assert (tmp_path / "study/runtime.png").stat().st_size


def test_a_name_in_the_table_is_no_formula(cli):
    Path("g.txt").write_text("=1+1 b\nb c\n")
    Path("sweep.toml").write_text(
        'problem = "connect"\ngraph = "g.txt"\nt = "c"\n[grid]\ns = ["=1+1"]\n'
    )
    cli("sweep", "sweep.toml", "--out", "out")
    (row,) = csv.DictReader(Path("out/results.csv").read_text().splitlines())
    assert (row["s"], row["answer"]) == ("'=1+1", "true")


@pytest.mark.parametrize(("heights", "fitted"), [([1, 2], False), ([1, 2, 3], True)])
def test_an_exponent_takes_three_sizes(cli, heights, fitted):
    grid = f"[grid]\nheight = {heights}\nseed = [1, 2]"
    Path("sweep.toml").write_text(f'verb = "report"\nproblem = "glued-trees"\n{grid}')
    finished = cli("sweep", "sweep.toml", "--out", "sweep", "--workers", 1)
    assert ("grows as" in finished.out) == Path("sweep/fits.csv").exists() == fitted
    assert Path("sweep/depth.png").exists()


def glued_sweep(cli, heights):
    Path("sweep.toml").write_text(
        f'verb = "report"\nproblem = "glued-trees"\ngrid = {{ height = {heights} }}'
    )
    return cli("sweep", "sweep.toml", "--out", "sweep", "--workers", 1, "--json")


def test_a_smaller_grid_leaves_nothing_stale(cli):
    assert {"sweep/fits.csv", "sweep/crossings.csv"} < {*glued_sweep(cli, [1, 2, 3]).json["files"]}
    Path("sweep/notes.txt").write_text("mine")
    Path("sweep/cells/.a.json.77.partial").touch()
    assert glued_sweep(cli, [1]).json["reused"] == 1
    names = {path.name for path in Path("sweep").iterdir()} - {".lock"}
    assert names == {"cells", "notes.txt", "results.csv", "sweep.json"}
    assert not [*Path("sweep").rglob("*.partial")]


@pytest.mark.parametrize("content", ["", "{}", "[]", '{"status": "decided"}'])
def test_a_damaged_cell_is_done_again(cli, content):
    glued_sweep(cli, [1])
    (cell,) = Path("sweep/cells").iterdir()
    whole = cell.read_text()
    cell.write_text(content)
    finished = glued_sweep(cli, [1])
    assert (finished.json["reused"], cell.read_text()) == (0, whole)
    assert "is damaged" in finished.err


@pytest.mark.parametrize(
    ("mark", "message"), [("{}", "is damaged"), ('{"format": 9}', "newer format")]
)
def test_a_sweeps_mark_is_told_from_a_newer_one(cli, mark, message):
    Path("sweep").mkdir()
    Path("sweep/sweep.json").write_text(mark)
    assert message in glued_sweep(cli, [1]).err


def test_a_sweep_of_runs_keeps_its_counts_and_pools_its_rates_over_seeds(tmp_path):
    job = 'problem = "connect"\ngraph = "implicit:cycle:{n}"\ns = 0\nt = 2\nshots = 400\n'
    (tmp_path / "s.toml").write_text(job + "grid = { n = [4, 6], seed = [1, 2, 3, 4] }")
    summary = qgraph.sweep(tmp_path / "s.toml", out=tmp_path / "out", workers=1)
    found = list(csv.DictReader((tmp_path / "out/results.csv").read_text().splitlines()))
    for row in found:
        evidence = json.loads((tmp_path / f"out/evidence/{row['cell']}.json").read_text())
        measured = evidence["measurements"][0]
        assert sum(measured["counts"].values()) == 400
        assert float(row["rate_low"]) <= float(row["rate"]) <= float(row["rate_high"])
        assert float(row["rate"]) == measured["hits"] / 400
    assert [(each["at"], each["cells"]) for each in summary["rates"]] == [(4, 4), (6, 4)]
    pooled, own = summary["rates"][1], found[4:]
    assert pooled["rate"] == pytest.approx(sum(float(row["rate"]) for row in own) / 4)
    widths = [float(row["rate_high"]) - float(row["rate_low"]) for row in own]
    assert pooled["rate_high"] - pooled["rate_low"] < 0.8 * min(widths)
    assert (tmp_path / "out/rates.png").exists()


def test_seeds_that_disagree_widen_a_pooled_rate():
    cells = [{"rate": r, "rate_low": r - 0.01, "rate_high": r + 0.01} for r in (0.3, 0.5, 0.7)]
    assert rates.pooled(cells) == pytest.approx((0.5, 0.29, 0.71))


@pytest.mark.slow
def test_a_plain_script_can_sweep(tmp_path):
    (tmp_path / "s.toml").write_text('problem = "formula"\nexpression = "a & b"\ninput = "11"')
    (tmp_path / "script.py").write_text("import qgraph\nprint(qgraph.sweep('s.toml', out='o'))")
    done = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, capture_output=True, check=True
    )
    assert b"'failed': 0" in done.stdout

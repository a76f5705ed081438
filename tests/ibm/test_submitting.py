import io
import json
import sys
from pathlib import Path

import numpy as np
import pytest
from qiskit import ClassicalRegister, QuantumCircuit, qpy
from qiskit_ibm_runtime import QiskitRuntimeService, Sampler

import qgraph
from tests.helpers import long_path
from tests.ibm import guard
from tests.ibm.helpers import ASK, BARE, ON_HANOI, manifest
from tests.ibm.stand_in import CRN, KEY

SUBMIT = ("submit", *ON_HANOI)
PROFILES = Path(__file__).parents[2] / "backends"


def test_the_guard_knows_the_stand_in_from_other_addresses(ibm):
    guard.check("socket.connect", (None, ("127.0.0.1", ibm.server_port)))
    with pytest.raises(guard.ForeignAddress):
        guard.check("socket.connect", (None, ("127.0.0.1", ibm.server_port + 1)))


def test_the_stand_in_rejects_circuits_that_do_not_fit(ibm):
    circuit = QuantumCircuit(2)
    circuit.h(0)
    circuit.measure_all()
    job = Sampler(QiskitRuntimeService().backend("ibm_hanoi")).run([circuit], shots=1)
    assert "no h on" in job.error_message()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("graph", "suppressed"), [("yes", False), ("no", False), ("yes", True), ("no", True)]
)
def test_submit_then_collect_in_a_new_process(ibm, cli, process, graph, suppressed):
    profile = (PROFILES / "ibm-kingston.toml").read_text().replace("ibm_kingston", "ibm_fez")
    Path("profile.toml").write_text(profile if suppressed else f'device = "ibm_hanoi"\n{BARE}')
    backend = "profile.toml"
    sent = cli(
        "submit", "connect", f"{graph}.txt", *ASK[2:], "--backend", backend, "--out", "run", "--yes"
    )
    assert sent.status == 0, sent.err
    assert "'lab' (open plan" in sent.err
    assert "s of QPU time, of 600 s left" in sent.err
    assert cli("status", "run", "--json").json["state"] == "queued"
    (job,) = ibm.jobs
    assert 3 <= job["cost"] <= 30
    with open("run/circuits.qpy", "rb") as file:
        stored = qpy.load(file)
    sent = [
        item.circuit.assign_parameters(row)
        for item in job["program"].items
        for row in np.atleast_2d(item.circuit_arguments)
    ]
    order = manifest()["rounds"][0]["jobs"][0]["circuits"]
    assert [each.data for each in sent] == [stored[index].data for index in order]
    assert sorted(order) == list(range(len(stored)))
    assert len(stored) > 50 if suppressed else len(stored) < 5
    assert any("delay" in circuit.count_ops() for circuit in stored) == suppressed

    out, err = process(
        "collect", "run", "--json", QISKIT_IBM_RUNTIME_LOG_LEVEL="DEBUG"
    ).communicate()
    assert json.loads(out)["answer"] is (graph == "yes"), err
    assert KEY not in err
    assert len(ibm.jobs) == 1

    requests = ibm.requests
    assert cli("collect", "run", "--json").json == json.loads(out)
    assert cli("status", "run", "--json").json["state"] == "finished"
    assert ibm.requests == requests


@pytest.mark.slow
def test_results_keep_their_bit_order(ibm, cli):
    cli("compile", *ASK, "--backend", "ibm_hanoi", "--out", "run")
    circuit = QuantumCircuit(27)
    circuit.add_register(ClassicalRegister(4, "outcome"))
    circuit.x([7, 3])
    circuit.measure([7, 3, 20, 5], range(4))
    with open("run/circuits.qpy", "wb") as file:
        qpy.dump([circuit] * len(manifest()["shots"]), file)
    assert cli("collect", "run").status == 2  # compiling gave no consent
    assert cli("collect", "run", "--yes").status == 3
    assert json.loads(Path("run/rounds/1/counts.json").read_text())[0] == {
        "0011": manifest()["shots"][0]
    }


@pytest.mark.slow
def test_run_from_python_always_gets_a_folder(ibm):
    device = QiskitRuntimeService().backend("ibm_hanoi")
    result = qgraph.run(qgraph.Connectivity(long_path(4), 0, 1), device, yes=True)
    assert (result.answer, result.folder.parent) == (True, Path("qgraph-runs"))
    assert qgraph.collect(result.folder) == result


@pytest.mark.slow
def test_a_saved_account_and_a_chosen_device_in_batch_mode(ibm, cli, monkeypatch):
    QiskitRuntimeService.save_account(
        token=KEY, url=f"{ibm.url}/experimental/v1", set_as_default=True
    )
    monkeypatch.delenv("QISKIT_IBM_TOKEN")
    done = cli(
        "run",
        *ASK,
        "--backend",
        PROFILES / "ibm-least-busy.toml",
        "--out",
        "run",
        "--yes",
        "--json",
    )
    assert (done.json["answer"], done.json["backend"]) == (True, "ibm_fez")
    assert manifest()["backend"]["profile"]["instance"] == CRN
    assert [(b["mode"], b["accepting_jobs"]) for b in ibm.batches] == [("batch", False)]
    assert ibm.jobs[0]["session_id"] == "batch1"


@pytest.mark.slow
def test_a_round_is_split_at_the_services_limits(ibm, cli):
    Path("profile.toml").write_text('device = "ibm_hanoi"\n[limits]\nexecutions = 300')
    done = cli(
        "run", *ASK, "--backend", "profile.toml", "--out", "run", "--yes", "--shots", 401, "--json"
    )
    assert done.json["answer"] is True
    assert all(job["program"].shots * len(job["program"].items) <= 300 for job in ibm.jobs)
    assert sum(job["cost"] for job in ibm.jobs) <= 60
    assert all(any("reference" in i.circuit.name for i in job["program"].items) for job in ibm.jobs)
    counts = json.loads(Path("run/rounds/1/counts.json").read_text())
    assert [sum(each.values()) for each in counts] == manifest()["shots"]


@pytest.mark.slow
@pytest.mark.parametrize(("reply", "jobs"), [("y\n", 1), ("\n", 0)])
def test_a_terminal_is_asked(ibm, cli, monkeypatch, reply, jobs):
    monkeypatch.setattr(
        sys, "stdin", type("Terminal", (io.StringIO,), {"isatty": lambda _: True})(reply)
    )
    assert "Send it?" in cli(*SUBMIT[:-1]).err
    assert len(ibm.jobs) == jobs


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arrange", "arguments", "status", "message"),
    [
        (None, SUBMIT[:-1], 2, "give --yes"),
        (None, (*SUBMIT, "--max-qpu-seconds", 1), 2, "the cap is 1 s"),
        (None, (*SUBMIT, "--backend", "ibm_hanoy"), 2, "Did you mean 'ibm_hanoi'"),
        (None, (*SUBMIT, "--backend", "small.toml"), 2, "the service allows 3"),
        (None, (*SUBMIT, "--backend", "other.toml"), 2, "account cannot be used"),
        (
            None,
            ("submit", "connect", "example:karate", "-s", 16, "-t", 26, *SUBMIT[7:]),
            2,
            "cannot succeed",
        ),
        (lambda ibm, patch: patch.delenv("QISKIT_IBM_TOKEN"), SUBMIT, 2, "No IBM Quantum account"),
        (
            lambda ibm, patch: patch.setenv("QISKIT_IBM_TOKEN", KEY + "x"),
            SUBMIT,
            4,
            "refused the account's API key",
        ),
        (lambda ibm, patch: setattr(ibm, "online", False), SUBMIT, 4, "offline"),
        (lambda ibm, patch: setattr(ibm, "consumed", 599), SUBMIT, 2, "quota"),
    ],
)
def test_nothing_is_sent_or_written(
    ibm, cli, monkeypatch, caplog, arrange, arguments, status, message
):
    Path("small.toml").write_text('device = "ibm_hanoi"\n[limits]\ntwo_qubit_gates = 3')
    Path("other.toml").write_text('device = "ibm_hanoi"\ninstance = "elsewhere"')
    if arrange:
        arrange(ibm, monkeypatch)
    done = cli(*arguments)
    assert (done.status, ibm.jobs, Path("run").exists()) == (status, [], False)
    assert message in done.err
    assert KEY not in done.err + caplog.text


@pytest.mark.parametrize("profile", sorted(PROFILES.glob("*.toml")), ids=lambda path: path.stem)
def test_shipped_profiles_are_valid(profile):
    from qgraph.runs.store.profiles import Profile

    assert profile.stem.startswith(Profile.read(profile).device.partition("_")[0])


@pytest.mark.slow
def test_a_users_own_sampler_needs_consent_and_keeps_to_the_cap(ibm):
    problem = qgraph.Connectivity(long_path(4), 0, 1)
    sampler = Sampler(QiskitRuntimeService().backend("ibm_hanoi"))
    for options, cause in (({}, "give --yes"), ({"yes": True, "max_qpu_seconds": 2}, "cap")):
        with pytest.raises(qgraph.RefusedError, match=cause):
            qgraph.run(problem, sampler, seed=1, shots=256, force=True, **options)
    assert not ibm.jobs
    result = qgraph.run(problem, sampler, seed=1, yes=True)
    assert (result.answer, result.execution, len(ibm.jobs)) == (True, "hardware", 1)


@pytest.mark.parametrize("layout", [[0, 1, 2, 3], np.arange(4)], ids=["list", "array"])
def test_a_layout_needs_a_named_device(ibm, layout):
    setup = qgraph.Setup("ibm", initial_layout=layout)
    with pytest.raises(qgraph.InputError, match="name it"):
        qgraph.run(qgraph.Connectivity(long_path(4), 0, 1), setup)
    assert not ibm.requests


@pytest.mark.slow
def test_a_profiles_cap_holds_for_a_sampler_beside_a_named_device(ibm):
    sampler = Sampler(QiskitRuntimeService().backend("ibm_hanoi"))
    setup = qgraph.Setup("ibm_hanoi", sampler=sampler, profile={"max_qpu_seconds": 2})
    problem = qgraph.Connectivity(long_path(4), 0, 1)
    with pytest.raises(qgraph.RefusedError, match="the cap is 2 s"):
        qgraph.run(problem, setup, seed=1, shots=32, force=True, yes=True)
    assert not ibm.jobs


@pytest.mark.slow
@pytest.mark.parametrize("backend", ["aer", "fake_kingston"])
def test_a_paid_sampler_gets_no_circuit_that_its_device_cannot_run(ibm, backend):
    setup = qgraph.Setup(backend, sampler=Sampler(QiskitRuntimeService().backend("ibm_hanoi")))
    with pytest.raises(qgraph.RefusedError, match="does not fit ibm_hanoi"):
        qgraph.run(qgraph.Connectivity(long_path(4), 0, 1), setup, shots=32, force=True, yes=True)
    assert not ibm.jobs

import pytest
from qiskit.providers.basic_provider import BasicSimulator
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit_aer import AerSimulator

import qgraph
from qgraph.execution import resources, statevector
from qgraph.execution.backends import fake_device
from qgraph.execution.profiles import Profile
from tests.helpers import long_path, planned, two_cliques


@pytest.mark.parametrize(
    ("make", "execution"),
    [
        (AerSimulator, "noiseless simulation"),
        (BasicSimulator, "noiseless simulation"),
        (lambda: GenericBackendV2(6, seed=1), "simulated noise"),
        (lambda: GenericBackendV2(6, seed=1, noise_info=False), "noiseless simulation"),
        (lambda: AerSimulator.from_backend(fake_device("fake_manila")), "simulated noise"),
        (lambda: fake_device("fake_hanoi"), "simulated noise"),
    ],
)
def test_any_backend_object(make, execution):
    for graph, connected in ((long_path(4), True), (two_cliques(4), False)):
        result = qgraph.run(qgraph.Connectivity(graph, 0, 1), backend=make(), seed=1)
        assert (result.answer, result.execution) == (connected, execution)


def test_stretches_and_shared_beginnings_change_nothing(monkeypatch):
    batch, compiled = planned(qgraph.Connectivity(two_cliques(6), 0, 1), readout="moments")
    seeds = range(len(compiled))
    alone = [
        statevector.sample([c], [500], [seed], {})[0]
        for c, seed in zip(compiled, seeds, strict=True)
    ]
    monkeypatch.setattr(statevector, "_STRETCH_SECONDS", 1e-3)
    assert statevector.sample(compiled, [500] * len(batch.shots), seeds, {}) == alone


def test_a_seed_repeats_a_run(tmp_path):
    problem = qgraph.Connectivity(two_cliques(4), 0, 1)
    first = qgraph.run(problem, "fake_fez", out=tmp_path / "a")
    qgraph.run(problem, "fake_fez", out=tmp_path / "b", seed=first.seed)
    counts = [(tmp_path / name / "rounds/1/counts.json").read_text() for name in "ab"]
    assert counts[0] == counts[1]


def test_too_much_work_is_refused_at_once(monkeypatch):
    with pytest.raises(qgraph.RefusedError, match=r"41 qubits needs .* TB of memory"):
        qgraph.run(qgraph.Connectivity(qgraph.read_graph("implicit:hypercube:20"), 0, 3))
    with pytest.raises(qgraph.RefusedError, match="--time-limit"):
        qgraph.run(qgraph.Connectivity(qgraph.read_graph("implicit:cycle:1000"), 0, 3))
    with pytest.raises(qgraph.RefusedError, match="has 5 that work"):
        qgraph.run(qgraph.Connectivity(long_path(20), 0, 1), "fake_manila", force=True)
    monkeypatch.setattr(resources, "available_memory", lambda: 1e6)
    with pytest.raises(qgraph.RefusedError, match="1 MB is at hand"):
        qgraph.run(qgraph.Connectivity(long_path(100), 0, 1))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('device = "aer"\nshots = 3', "unknown key 'shots'"),
        ('device = "aer"\n[twirling]\nenable_gate = true', "Did you mean 'enable_gates'"),
        ('device = "aer"\nmode = "session"', "job, batch"),
        ('device = "aer"\nmax_qpu_seconds = nan', "finite"),
        ('device = "aer"\ntwirling = true', "must be a table"),
        ('token = "SECRET"\ndevice = "ibm"', "remove 'token'"),
        ('mode = "job"', "name the device"),
        ("device = aer", "line 1"),
    ],
)
def test_bad_profiles(tmp_path, content, message):
    (path := tmp_path / "profile.toml").write_text(content)
    with pytest.raises(qgraph.InputError, match=message) as error:
        Profile.read(path)
    assert "SECRET" not in str(error.value)

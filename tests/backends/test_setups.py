"""A user's own layout, pass manager, target or sampler, and running a plan by hand."""

from unittest.mock import Mock

import networkx as nx
import pytest
from qiskit import generate_preset_pass_manager, transpile
from qiskit.circuit.library import CXGate
from qiskit.primitives import BackendSamplerV2, BaseSamplerV2, StatevectorSampler
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import CouplingMap, InstructionProperties, PassManager, Target
from qiskit.transpiler.passes import RemoveBarriers
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, depolarizing_error
from qiskit_aer.primitives import SamplerV2 as AerSampler

import qgraph
from qgraph.backends import setups
from qgraph.backends.snapshots import fake_device
from tests.algorithms.instances import INSTANCES, ON_DEVICES
from tests.helpers import long_path, two_cliques

JOINED, APART = (qgraph.Connectivity(graph(4), 0, 1) for graph in (long_path, two_cliques))
KINGSTON = fake_device("fake_kingston")


def decides(backend, **options):
    yes, no = (qgraph.run(each, backend, seed=1, **options) for each in (JOINED, APART))
    assert (yes.answer, no.answer) == (True, False)
    return yes


@pytest.mark.slow
@pytest.mark.parametrize("layout", [[21, 22, 23, 24], [24, 22, 21, 23], [21, 22, 23, 25, 24]])
def test_an_initial_layout_is_kept(layout):
    setup = qgraph.Setup("fake_kingston", initial_layout=layout)
    assert qgraph.report(JOINED, setup).targets[0].physical_qubits == tuple(layout)
    assert decides(setup).stages[0]["calibration"]["qubits"] == sorted(layout)


def test_a_profile_has_a_layout_and_its_folder_keeps_it(cli, tmp_path):
    (tmp_path / "p.toml").write_text('device = "fake_boston"\ninitial_layout = [7, 6, 5, 4]\n')
    ask = "formula", "maj(a, b, c)", "--input", "101", "--backend", "p.toml"
    assert cli("compile", *ask, "--out", "run").status == 0
    done = cli("collect", "run", "--json").json
    assert (done["answer"], done["measurements"][0]["qubits"]) == (True, [6, 7])


@pytest.mark.parametrize(
    ("backend", "layout", "cause"),
    [
        ("fake_kingston", [0, 1, 2, 999], "999, which does not exist"),
        ("fake_kingston", [0, 1, 2, 50], "No working couplings"),
        ("fake_kingston", [0, 1, 1], "only once"),
        ("fake_kingston", [0, 1], "the initial layout has 2"),
        ("fake_kingston", "0123", "list of physical qubits"),
        ("aer", [0, 1, 2, 3], "aer has none"),
        ("all-to-all", [0, 1, 2, 3], "all-to-all has none"),
    ],
)
def test_a_bad_layout_is_named(backend, layout, cause):
    with pytest.raises(qgraph.QGraphError, match=cause):
        qgraph.run(JOINED, qgraph.Setup(backend, initial_layout=layout))


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        {"optimization_level": 3},
        {"optimization_level": 1, "initial_layout": [21, 23, 22, 24]},
        {"optimization_level": 2, "scheduling_method": "alap"},
    ],
    ids=str,
)
def test_a_pass_manager_compiles_for_a_device(options):
    manager = generate_preset_pass_manager(backend=KINGSTON, seed_transpiler=1, **options)
    result = decides(qgraph.Setup(KINGSTON, pass_manager=manager))
    assert result.queries.per_shot == qgraph.run(JOINED, KINGSTON, seed=1).queries.per_shot
    assert result.rejection["contrast"] < 0.995  # the references were not simplified away
    qubits = result.stages[0]["calibration"]["qubits"]
    assert len(set(qubits)) == 4
    assert set(options.get("initial_layout", ())) <= set(qubits)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["connect", "formula", "glued-trees", "clique"])
def test_a_pass_manager_keeps_the_answers(name):
    manager = generate_preset_pass_manager(
        1, basis_gates=["cz", "rz", "sx"], coupling_map=CouplingMap.from_line(40), seed_transpiler=1
    )
    if name in ("glued-trees", "clique"):  # too long to route
        manager = generate_preset_pass_manager(0, basis_gates=["cx", "u", "ccx", "x"])
    for problem, is_right in INSTANCES[name]():
        assert is_right(qgraph.run(problem, qgraph.Setup(pass_manager=manager), seed=1).answer)


def test_a_report_counts_the_pass_managers_gates():
    def gates(**options):
        manager = generate_preset_pass_manager(backend=KINGSTON, seed_transpiler=1, **options)
        (target,) = qgraph.report(JOINED, qgraph.Setup(KINGSTON, pass_manager=manager)).targets
        assert target.gates["oracle"] > 0
        return target.two_qubit_gates

    assert gates(optimization_level=0, initial_layout=[0, 4, 8, 12]) > gates(optimization_level=3)


@pytest.mark.parametrize(
    ("backend", "manager", "cause"),
    [
        ("aer", PassManager(RemoveBarriers()), "removed qgraph's barriers"),
        ("fake_kingston", PassManager(), "does not fit fake_kingston"),
        ("aer", generate_preset_pass_manager(1, basis_gates=["cx"]), "pass manager failed"),
        ("fault-tolerant", PassManager(), "takes no pass manager"),
        ("aer", "level 3", "must be a PassManager"),
    ],
)
def test_a_bad_pass_manager_is_named(backend, manager, cause):
    with pytest.raises(qgraph.QGraphError, match=cause):
        qgraph.run(JOINED, qgraph.Setup(backend, pass_manager=manager))


@pytest.mark.slow
def test_a_target_is_simulated_with_the_errors_that_it_states():
    ring = Target.from_configuration(["cz", "rz", "sx", "measure"], 6, CouplingMap.from_ring(6))
    assert decides(ring).execution == "noiseless simulation"
    assert qgraph.report(JOINED, [ring]).targets[0].gates["routing"] > 0
    assert decides(KINGSTON.target).execution == "simulated noise"
    with pytest.raises(qgraph.InputError, match="cannot measure"):
        qgraph.run(JOINED, Target.from_configuration(["cx", "u"], 5))


def noisy_cx():
    model = NoiseModel()
    model.add_all_qubit_quantum_error(depolarizing_error(1e-3, 2), "cx")
    return model


class Stranger(BaseSamplerV2):
    def __init__(self):
        self.gates = set()

    def run(self, pubs, *, shots=None):
        self.gates.update(*(circuit.count_ops() for circuit in pubs))
        return AerSampler(seed=1).run(pubs, shots=shots)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sampler", "execution"),
    [
        (lambda: StatevectorSampler(seed=1), "noiseless simulation"),
        (lambda: AerSampler(seed=1), "noiseless simulation"),
        (
            lambda: AerSampler(seed=1, options={"backend_options": {"noise_model": noisy_cx()}}),
            "simulated noise",
        ),
        (lambda: BackendSamplerV2(backend=AerSimulator(seed_simulator=1)), "noiseless simulation"),
        (
            lambda: AerSampler(seed=1, options={"run_options": {"noise_model": noisy_cx()}}),
            "simulated noise",
        ),
        (Stranger, "the given backend"),
    ],
)
def test_any_sampler_runs_the_circuits(sampler, execution):
    assert decides(sampler(), error=1e-3).execution == execution


@pytest.mark.parametrize(
    "sampler",
    [
        StatevectorSampler(seed=1),
        AerSampler(seed=1),
        BackendSamplerV2(backend=AerSimulator(), options={"seed_simulator": 1}),
    ],
)
def test_a_seeded_sampler_repeats_a_run_but_not_a_job(sampler):
    def counts(seed):
        return qgraph.run(JOINED, sampler, seed=seed, shots=200).measurements[0]["counts"]

    assert counts(1) == counts(1) != counts(2)


def test_a_statevector_sampler_is_not_given_a_whole_chip():
    with pytest.raises(qgraph.InputError, match="every qubit of fake_boston"):
        qgraph.run(JOINED, qgraph.Setup("fake_boston", sampler=StatevectorSampler()))


@pytest.mark.slow
def test_a_sampler_gets_the_gates_of_the_backend_beside_it(tmp_path):
    device, sampler = GenericBackendV2(5, ["cz", "rz", "sx", "x"], seed=1), Stranger()
    setup = qgraph.Setup(device, sampler=sampler)
    assert "from Python" in qgraph.compile(JOINED, setup, out=tmp_path / "run", seed=1).command
    with pytest.raises(qgraph.InputError, match="Go on from Python"):
        qgraph.collect(tmp_path / "run")
    assert qgraph.collect(tmp_path / "run", setup).answer is True
    assert sampler.gates - {"delay", "x"} == {"cz", "rz", "sx", "measure"}


def test_a_failing_sampler_is_a_backend_error():
    broken = type("Broken", (Stranger,), {"run": lambda *_, **__: 1 / 0})
    with pytest.raises(qgraph.BackendError, match="the sampler failed: division"):
        qgraph.run(JOINED, broken())


def executed(plan):
    circuits = transpile(plan.circuits_with_barriers, AerSimulator(), optimization_level=0)
    return (
        AerSampler(seed=1)
        .run([(c, None, n) for c, n in zip(circuits, plan.shots, strict=True)])
        .result()
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", ["connect", "formula", "resistance", "path", "cut"])
def test_a_plan_is_decoded_without_a_folder(name):
    for problem, is_right in INSTANCES[name]():
        counts = executed(plan := qgraph.lower(problem))
        while following := plan.next_round(counts):
            assert qgraph.decode(plan, counts).next_round > 1
            plan, counts = following, executed(following)
        result = qgraph.decode(plan, counts)
        assert is_right(result.answer)
        assert (result.execution, result.folder) == ("supplied counts", None)
        assert result.to_json() == qgraph.decode(plan, counts).to_json()


def test_a_plan_for_a_device_says_what_its_bound_assumes():
    (problem, _), _ = ON_DEVICES["formula"]()
    plan = qgraph.lower(problem, "fake_kingston")
    result = qgraph.decode(plan, executed(plan))
    assert result.answer is True
    assert any("did not compile" in note for note in result.notes)
    fenced, bare = (
        transpile(circuits[-1], basis_gates=["cx", "u"], optimization_level=3).count_ops()["cx"]
        for circuits in (plan.circuits_with_barriers, plan.circuits)
    )
    assert fenced > bare


def test_a_plan_without_circuits_and_wrong_counts():
    plan = qgraph.lower(qgraph.Connectivity(nx.path_graph(2), 0, 1))
    assert (qgraph.decode(plan, []).answer, plan.next_round([])) == (True, None)
    with pytest.raises(qgraph.InputError, match="one for each circuit"):
        qgraph.decode(qgraph.lower(JOINED), [])


def test_a_profile_is_read_once(tmp_path, monkeypatch):
    (path := tmp_path / "p.toml").write_text('device = "all-to-all"\n')
    read = Mock(wraps=setups.read_toml)
    monkeypatch.setattr(setups, "read_toml", read)
    qgraph.lower(JOINED, qgraph.Setup(profile=path))
    read.assert_called_once()


def test_a_layout_does_not_go_with_a_pass_manager(caplog):
    manager, layout = PassManager(), {"initial_layout": [21, 22, 23, 24]}
    with pytest.raises(qgraph.InputError, match="Give the initial layout to the pass manager"):
        qgraph.Setup("fake_kingston", pass_manager=manager, **layout)
    assert qgraph.lower(JOINED, qgraph.Setup("fake_kingston", pass_manager=manager, profile=layout))
    assert "initial_layout is not used" in caplog.text


@pytest.mark.parametrize("kind", ["target", "backend"])
def test_a_profile_chooses_the_simulator_of_a_noiseless_object(kind):
    device = GenericBackendV2(6, seed=1, noise_info=False)
    for method, simulator in (("statevector", "Aer"), ("sparse", "qgraph")):
        keys = {"aer": {"method": method}}
        setup = qgraph.Setup(device.target if kind == "target" else device, profile=keys)
        assert qgraph.run(JOINED, setup, seed=1).simulator == simulator


def with_one_error(qubits, duration=None):
    """Return a target whose CX has the same figures on every pair."""
    target = Target.from_configuration(["u", "measure"], qubits)
    target.add_instruction(CXGate(), {None: InstructionProperties(duration, 1e-3)})
    return target


def test_a_duration_without_qubits_is_named():
    with pytest.raises(qgraph.InputError, match="duration of cx"):
        qgraph.run(JOINED, with_one_error(6, 1e-7))


@pytest.mark.parametrize("qubits", [None, 0])
def test_realistic_noise_needs_a_number_of_qubits(qubits):
    with pytest.raises(qgraph.RefusedError, match="how many it has"):
        qgraph.run(JOINED, with_one_error(qubits), seed=1, noise="realistic")

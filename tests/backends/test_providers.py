"""Small backends that behave as other providers' do: own stages, limits and a bill by circuit."""

import io
import math

import networkx as nx
import pytest
from qiskit import qpy
from qiskit.circuit import Gate, Measure, Parameter
from qiskit.circuit.library import CZGate, RGate, RXXGate, RZGate, SwapGate
from qiskit.converters import circuit_to_dag
from qiskit.primitives import BackendSamplerV2
from qiskit.providers import BackendV2, Options
from qiskit.transpiler import InstructionProperties, PassManager, Target, TransformationPass
from qiskit.transpiler.preset_passmanagers import builtin_plugins, plugin
from qiskit_aer import AerSimulator

import qgraph
from qgraph.backends.user_backend import BackendExecutor, limits_of
from qgraph.runs.store.journal import Journal

JOINED, APART = (
    qgraph.Connectivity(g, 0, 3) for g in (nx.path_graph(4), nx.Graph([(0, 1), (2, 3)]))
)


class Rewrite(TransformationPass):
    def __init__(self, name, rule):
        super().__init__()
        self.gate, self.rule = name, rule

    def run(self, dag):
        for node in dag.named_nodes(self.gate):
            dag.substitute_node_with_dag(node, circuit_to_dag(self.rule(node.op)))
        return dag


def in_small_steps(gate):
    circuit, angle = gate.definition.copy_empty_like(), gate.params[0] % math.tau
    for _ in range(4):
        circuit.rxx(angle / 4, 0, 1)
    return circuit


def through_the_resonator(gate):
    circuit, move = gate.definition.copy_empty_like(), Gate("move", 2, [])
    circuit.append(move, [0, 1])
    circuit.cz(1, 0)
    circuit.append(move, [0, 1])
    return circuit


class Device(BackendV2):
    """Runs without noise, but states errors. It keeps each job's circuits and shots."""

    max_circuits = None

    def __init__(self, entangler):
        super().__init__(name=type(self).__name__)
        self.jobs, self._target = [], Target(num_qubits=5)
        for gate in (RGate(Parameter("a"), Parameter("b")), RZGate(Parameter("a")), Measure()):
            self._target.add_instruction(
                gate, {(q,): InstructionProperties(error=1e-4) for q in range(5)}
            )
        pairs = nx.complete_graph(5, nx.DiGraph).edges
        self._target.add_instruction(
            entangler, dict.fromkeys(pairs, InstructionProperties(error=2e-3))
        )

    @property
    def target(self):
        return self._target

    @classmethod
    def _default_options(cls):
        return Options(shots=100, seed_simulator=None, memory=False)

    def run(self, circuits, **options):
        circuits = circuits if isinstance(circuits, list) else [circuits]
        self.jobs.append((len(circuits), options["shots"]))
        return AerSimulator().run([self.accepted(each) for each in circuits], **options)


class Ions(Device):
    """Its translation stage keeps angles in range, and a job has at most 200 shots."""

    max_circuits = 50

    def __init__(self):
        super().__init__(RXXGate(Parameter("a")))
        self.options.set_validator("shots", (1, 200))

    def get_translation_stage_plugin(self):
        return "ions"

    def accepted(self, circuit):
        assert all(0 <= each.params[0] <= math.pi / 2 for each in circuit.get_instructions("rxx"))
        assert self.jobs[-1][0] <= 50
        assert self.jobs[-1][1] <= 200
        return circuit


class Star(Device):
    """Its scheduling stage adds gates that its target does not list."""

    def __init__(self):
        super().__init__(CZGate())

    def get_scheduling_stage_plugin(self):
        return "star"

    def accepted(self, circuit):
        counts, plain = circuit.count_ops(), circuit.copy_empty_like()
        assert counts.get("move", 0) == 2 * counts["cz"]
        for item in circuit.data:
            plain.append(item.replace(operation=SwapGate()) if item.name == "move" else item)
        return plain


@pytest.fixture(autouse=True)
def installed_stages(monkeypatch):
    """Stands in for the entry points of a provider's package."""
    usual = plugin.PassManagerStagePluginManager.get_passmanager_stage

    def stage(self, kind, name, config, optimization_level=None):
        if name == "ions":
            manager = builtin_plugins.BasisTranslatorPassManager().pass_manager(config, 0)
            return manager + Rewrite("rxx", in_small_steps)
        if name == "star":
            return PassManager(Rewrite("cz", through_the_resonator))
        return usual(self, kind, name, config, optimization_level)

    monkeypatch.setattr(plugin.PassManagerStagePluginManager, "get_passmanager_stage", stage)


@pytest.mark.slow
@pytest.mark.parametrize("kind", [Ions, Star])
@pytest.mark.parametrize("given", [lambda device: device, lambda d: BackendSamplerV2(backend=d)])
def test_a_providers_stages_are_applied(kind, given):
    assert [qgraph.run(each, given(kind()), seed=1).answer for each in (JOINED, APART)] == [
        True,
        False,
    ]


@pytest.mark.slow
def test_a_job_is_split_to_fit_and_no_shot_is_lost_or_shared(tmp_path):
    device, twirling = Ions(), {"enable_gates": False, "enable_measure": False}
    setup = qgraph.Setup(device, profile={"twirling": twirling})
    result = qgraph.run(JOINED, setup, seed=1, shots=400, out=tmp_path)
    assert sum(circuits * shots for circuits, shots in device.jobs) == sum(
        stage["shots"] for stage in result.stages
    )
    assert max(shots for _, shots in device.jobs) == 200
    counts = Journal.open(tmp_path).counts(0)
    assert any(count % 2 for each in counts for count in each.values())


def test_bad_counts_are_named_by_their_place_in_the_round(monkeypatch):
    answers = iter([[{"0000": 1}], [{"0000": 1}], [{"no bits": 1}]])
    monkeypatch.setattr(BackendExecutor, "_counts", lambda *_: next(answers))
    with pytest.raises(qgraph.InputError, match="circuit 3"):
        qgraph.run(JOINED, qgraph.Setup(Star(), profile={"limits": {"circuits": 1}}), seed=1)


@pytest.mark.slow
def test_a_profile_sets_the_twirls_and_tightens_the_limits(tmp_path):
    path = tmp_path / "ions.toml"
    path.write_text("[twirling]\nnum_randomizations = 4\n[limits]\ncircuits = 3\nshots = 9000\n")
    plan = qgraph.lower(JOINED, setup := qgraph.Setup(device := Star(), profile=path))
    assert qgraph.run(JOINED, setup, seed=1).answer is True
    assert sum(circuits for circuits, _ in device.jobs) == 4 * len(plan.shots)
    assert max(circuits for circuits, _ in device.jobs) <= 3
    assert limits_of(Ions(), {"shots": 9000, "circuits": 3}) == {"shots": 200, "circuits": 3}


@pytest.mark.slow
def test_a_profile_applies_to_a_name_or_gives_it():
    keys = {"device": "fake_manila", "initial_layout": [4, 3, 2, 1]}
    for backend, qubits in ((None, 5), ("fake_hanoi", 27)):
        circuit = qgraph.lower(JOINED, qgraph.Setup(backend, profile=keys)).compiled_circuits[0]
        measured = {
            circuit.find_bit(m.qubits[0]).index for m in circuit.get_instructions("measure")
        }
        assert (circuit.num_qubits, measured) == (qubits, {1, 2, 3, 4})


@pytest.mark.parametrize(
    ("backend", "profile", "cause"),
    [
        ("aer", 3, "file or a dictionary"),
        ("aer", {"twirl": {}}, "twirling"),
        ("aer", {1: 2}, "unknown key"),
        ("aer", {"device": "aer", "aer": {1: 2}}, "unknown key"),
        ("aer", {"token": "x"}, "remove 'token'"),
        ("aer", "missing.toml", "missing.toml"),
        ("a.toml", {}, "profile file already"),
    ],
)
def test_a_bad_profile_is_named(backend, profile, cause):
    with pytest.raises(qgraph.InputError, match=cause):
        qgraph.lower(JOINED, qgraph.Setup(backend, profile=profile))


@pytest.mark.slow
def test_submit_says_that_it_sends_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr("qgraph.progress.tell", (told := []).append)
    qgraph.submit(JOINED, device := Star(), out=tmp_path, seed=1)
    assert not device.jobs
    assert any("Nothing was sent to Star" in line for line in told)
    assert qgraph.collect(tmp_path, backend=device).answer is True


@pytest.mark.slow
@pytest.mark.parametrize("problem", [JOINED, APART])
def test_compiled_circuits_run_as_they_are_and_decode(problem):
    plan = qgraph.lower(problem, device := Star())
    pairs = zip(plan.compiled_circuits, plan.shots, strict=True)
    counts = [device.run(c, shots=n, seed_simulator=1).result().get_counts() for c, n in pairs]
    assert qgraph.decode(plan, counts).answer is (problem is JOINED)


def test_circuits_that_are_only_counted_are_not_compiled():
    with pytest.raises(qgraph.RefusedError, match="only be counted"):
        _ = qgraph.lower(JOINED, "fault-tolerant").compiled_circuits
    assert qgraph.lower(qgraph.FormulaEvaluation("true", "")).compiled_circuits == []


@pytest.mark.slow
@pytest.mark.parametrize("backend", ["aer", "fake_manila"])
def test_a_folders_circuits_have_the_oldest_qpy_version(tmp_path, backend):
    qgraph.compile(JOINED, backend, out=tmp_path, seed=1)
    stored = io.BytesIO((tmp_path / "circuits.qpy").read_bytes())
    assert qpy.get_qpy_version(stored) == qpy.QPY_COMPATIBILITY_VERSION
    assert not any(circuit.num_ancillas for circuit in qpy.load(stored))  # Qiskit 2.1 misreads them

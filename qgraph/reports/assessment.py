"""What a problem would cost on one backend, without running it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from operator import is_

from qgraph import progress
from qgraph.errors import RefusedError
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Batch, Json
from qgraph.reports import fault_tolerant
from qgraph.reports.whole_run import whole_run
from qgraph.runs.budget.feasibility import FeasibilityCheck
from qgraph.runs.circuits import Circuits
from qgraph.runs.executor import Backend, EstimateOnly
from qgraph.runs.results.result import Queries
from qgraph.settings import Settings
from qgraph.transpile.compiled import Compiled
from qgraph.transpile.compiler import TooWideError
from qgraph.transpile.costs import costs, gates_by_role, non_clifford_gates
from qgraph.transpile.devices.chip import has_errors
from qgraph.transpile.devices.targets import has_fractional_gates, without_fractional_gates
from qgraph.transpile.gate_level import GateLevelCompiler, all_to_all
from qgraph.transpile.patches import CROSSTALK, qubits_of
from qgraph.words import duration_text

UNBUILT = "With the oracle left out there is nothing to run, only a report. Name a graph."
_SAMPLED = "The tables are large, so their gates are counted from a sample of their entries."
_SAMPLED_ONLY = (
    "Its tables are too large to run gate by gate. The backend aer simulates them whole."
)


@dataclass(frozen=True)
class TargetReport:
    """The figures of the largest circuit on one backend; docs/report-keys.md defines each.

    Examples:
        >>> (target,) = qgraph.report(qgraph.Connectivity(nx.path_graph(4), 0, 3)).targets
        >>> target.backend, target.feasible
        ('aer', True)
    """

    backend: str
    qubits: int = 0
    ancillas: int = 0
    depth: int = 0
    two_qubit_depth: int = 0
    two_qubit_gates: int = 0
    toffolis: int = 0
    rotations: int = 0
    duration_seconds: float | None = None
    estimated_fidelity: float | None = 1.0
    circuits: int = 0
    shots: int = 0
    qpu_seconds: float | None = None
    feasible: bool = True
    exact: bool = True
    reason: str | None = None
    queries: Queries = field(default_factory=Queries)
    gates: dict[str, int] = field(default_factory=dict)
    plan: Json = field(default_factory=dict)
    physical_qubits: tuple[int, ...] = ()
    notes: tuple[str, ...] = ()
    largest: Compiled | None = field(default=None, repr=False, compare=False)
    within_cap: bool = True
    whole_run: Json = field(default_factory=dict)
    fault_tolerant: Json | None = None

    def to_json(self) -> Json:
        data = {f.name: getattr(self, f.name) for f in fields(self) if f.name != "largest"}
        if self.fault_tolerant is None:
            del data["fault_tolerant"]
        lists = {key: list(value) for key, value in data.items() if isinstance(value, tuple)}
        return {**data, **lists, "queries": vars(self.queries)}


@progress.task("Counting the costs")
def assess(problem: Problem, backend: Backend, settings: Settings) -> TargetReport:
    """Plan and compile the problem's costliest round, and count."""
    before, compiler = problem.oracle.look_ups, backend.compiler
    request = problem.preview(settings := backend.planning(settings))
    classical = problem.oracle.look_ups - before
    notes, fits, cap = [], True, backend.profile["max_qpu_seconds"]
    if request is None:
        return TargetReport(
            backend.name,
            queries=Queries(classical=classical),
            notes=("This instance is answered without a circuit.",),
            whole_run=whole_run(problem, compiler, settings, cap),
        )

    try:
        batch = request.plan(compiler)
        compiler.check_width(max(each.full_width for each in batch.block_circuits))
        admitted = FeasibilityCheck(_countable(batch), compiler, cap, settings.patches)
        admitted.check_room()
        whole = admitted if compiler.gate_level else FeasibilityCheck(batch, compiler, cap)
        compiled, reason = admitted.compiled, _obstacle(whole, backend, settings)
        reason = reason if problem.oracle.built else UNBUILT
    except TooWideError as error:
        compiler = GateLevelCompiler(backend.name, all_to_all(), ancillas=settings.ancillas)
        batch, reason, fits = request.plan(compiler), str(error), False
        admitted = FeasibilityCheck(_countable(batch), compiler, cap)
        compiled = admitted.compiled
        notes.append("The figures are for a device that is wide enough, with no routing.")
    if backend.target is None and not backend.fault_tolerant:
        notes.append(
            "Aer applies diagonals and multi-controlled gates whole, and each counts as one gate "
            "here. For gate-level figures use all-to-all or a device."
        )

    largest = _largest(compiled)
    wholes = dict(zip(map(id, admitted.batch.block_circuits), batch.block_circuits, strict=True))
    planned = wholes.get(id(largest.block_circuit), largest.block_circuit)
    notes += [_SAMPLED] * (planned is not largest.block_circuit)
    more = largest.block_circuit.full_width - largest.block_circuit.width
    figures = costs(largest)
    fidelity: float | None = math.exp(figures.log_fidelity) if fits else 0.0
    if compiler.noisy and not has_errors(backend.target):
        fidelity = None
        notes.append("Its fidelity is unknown, since it states no errors that qgraph can read.")
    qpu_seconds = admitted.seconds() if figures.seconds and reason is None else None
    if over_cap := qpu_seconds is not None and not admitted.within_cap:
        notes.append(
            f"This takes {duration_text(admitted.seconds())} of QPU time, which passes the cap of "
            f"{cap:g} s. IBM's devices run it only with a higher --max-qpu-seconds."
        )
    remarks = backend.choice, admitted.calibration.get("remark"), _savings(admitted, largest)
    patched = "patches" in admitted.summary
    notes += filter(None, (*remarks, admitted.warning, CROSSTALK * patched))
    bound, logical = whole_run(problem, compiler, settings, None if reason else cap), None
    if backend.fault_tolerant:
        logical, said = fault_tolerant.figures(
            problem,
            settings,
            compiler,
            largest,
            planned.queries,
            bound["queries"],
            backend.profile["fault_tolerant"],
        )
        toffolis, rotations = (logical["largest_circuit"][k] for k in ("toffolis", "rotations"))
        notes += said
    else:
        toffolis, rotations = non_clifford_gates(largest)
    if reason and not compiler.gate_level and (advice := problem.quicker()):
        reason += f" {advice}"
    methods = {largest.blocks[block].method for block in largest.block_circuit.uses} - {None}
    spent = zip(
        (block_circuit.queries for block_circuit in batch.block_circuits),
        admitted.shots,
        strict=True,
    )
    return TargetReport(
        backend=backend.name,
        qubits=largest.width + more,
        ancillas=largest.width - largest.block_circuit.width + largest.block_circuit.ancillas,
        depth=figures.depth,
        two_qubit_depth=figures.two_qubit_depth,
        two_qubit_gates=figures.two_qubit_gates,
        toffolis=toffolis,
        rotations=rotations,
        duration_seconds=figures.seconds or None,
        estimated_fidelity=fidelity,
        circuits=sum(map(admitted.suppression.count, admitted.sent)),
        shots=sum(admitted.sent),
        qpu_seconds=qpu_seconds,
        feasible=reason is None,
        within_cap=not over_cap,
        exact=figures.exact and fits and not largest.block_circuit.sketches,
        reason=reason,
        queries=Queries.of(spent, classical),
        gates=gates_by_role(largest),
        plan={**admitted.summary, "oracle": ", ".join(sorted(map(str, methods)))},
        physical_qubits=tuple(qubits_of(compiled)) if patched else largest.region.physical or (),
        notes=(*problem.oracle.notes, *batch.notes, *notes),
        largest=largest,
        whole_run=bound,
        fault_tolerant=logical,
    )


def _countable(batch: Batch) -> Batch:
    circuits = tuple(circuit.sampled() for circuit in batch.block_circuits)
    if all(map(is_, circuits, batch.block_circuits)):
        return batch
    return replace(batch, block_circuits=circuits, unrunnable=_SAMPLED_ONLY)


def _largest(compiled: Sequence[Compiled]) -> Compiled:
    return max(compiled, key=lambda circuit: (sum(gates_by_role(circuit).values()), circuit.width))


def _savings(admitted: FeasibilityCheck, largest: Compiled) -> str | None:
    """Compile the largest circuit again without fractional gates, if the target has any."""
    compiler = admitted.compiler
    if not (isinstance(compiler, GateLevelCompiler) and has_fractional_gates(compiler.target)):
        return None
    planned = admitted.batch.block_circuits
    plain = compiler.on(without_fractional_gates(compiler.target)).compile(planned)
    same = next(each for each in plain if each.block_circuit is largest.block_circuit)
    ours, theirs = costs(largest), costs(same)
    figures = (
        f"{each.two_qubit_gates:,} two-qubit gates, {duration_text(each.seconds)} and a fidelity "
        f"of {math.exp(each.log_fidelity):.2g}"
        for each in (ours, theirs)
    )
    return "With fractional gates it has {}; without them, {}.".format(*figures)


def _obstacle(admitted: FeasibilityCheck, backend: Backend, settings: Settings) -> str | None:
    """Say why ``run`` would refuse: a device's noise, or else this computer's memory or time."""
    if isinstance(backend.executor, EstimateOnly):
        return EstimateOnly.REFUSAL
    if admitted.batch.unrunnable:
        return admitted.batch.unrunnable
    if reason := admitted.infeasible_reason:
        return f"Too noisy: {reason}."
    if not backend.compiler.noisy:
        try:
            record = admitted.record("", "")
            circuits = Circuits(record, admitted.compiled)
            backend.executor.check(circuits, record, settings.time_limit)
        except RefusedError as error:
            return str(error).partition(" Try ")[0]
    return None

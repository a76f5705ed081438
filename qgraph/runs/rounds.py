"""Getting a round ready to run: planned, admitted, stored, and fit for today's calibration."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cached_property
from typing import Any

from qgraph import progress
from qgraph.errors import InputError
from qgraph.protocol.rounds import Json, Round
from qgraph.runs.admission import Admission
from qgraph.runs.budget import cap
from qgraph.runs.budget.consent import Consent
from qgraph.runs.budget.feasibility import FeasibilityCheck
from qgraph.runs.budget.resources import is_worth_writing
from qgraph.runs.circuits import Circuits
from qgraph.runs.executor import Backend, Finder
from qgraph.runs.store.journal import TOO_LONG_TO_STORE, Journal, reading
from qgraph.runs.store.manifest import RoundRecord
from qgraph.runs.store.profiles import Profile
from qgraph.transpile.costs import costs
from qgraph.transpile.devices.conformity import fault

# Circuits are much worse once they expect this many times the faults, and this many more besides.
_WORSE_FACTOR, _WORSE_BY = 1.5, 0.05
_SAME_ROUND = ("stage", "rule", "names", "queries", "widths", "shots", "flips")


class RoundPreparer:
    """The rounds of a journal, on the ``given`` backend or else on the one that it names."""

    def __init__(self, journal: Journal, find: Finder, given: Any, consent: Consent) -> None:
        self.journal, self._find, self.given, self.consent = journal, find, given, consent

    @cached_property
    def backend(self) -> Backend:
        """The backend, found only when needed: a finished run decodes offline."""
        journal, given = self.journal, self.given
        stored = journal.manifest.backend
        if given is None and stored:
            if not stored["named"]:
                raise InputError(
                    f"This run on {stored['name']} needs the backend object, sampler or Setup that "
                    "began it. Go on from Python, with qgraph.collect(folder, backend=...)."
                )
            with reading(journal.folder):
                given = Profile.checked(stored["profile"], "its profile")
        settings, seconds = journal.manifest.settings, self.consent.max_qpu_seconds
        backend = self._find(journal.problem, settings, given, seconds)
        if stored and backend.name != stored["name"]:
            raise InputError(f"This run is for {stored['name']}, not for {backend.name}.")
        return backend

    def ready(self, index: int, request: Round, *, execute: bool) -> Circuits:
        """Return a round's circuits, from the folder or the compiler."""
        journal = self.journal
        if index < len(journal.manifest.rounds) - 1:
            with reading(journal.folder):
                raise ValueError(f"the counts of round {index + 1} are missing")
        new = index == len(journal.manifest.rounds)
        if execute:
            self.backend.executor.read_charges(journal, self._allowed if new else math.inf)
        if new and journal.stored:
            self._recalibrate()
        if new:
            circuits = self._compiled(request, execute=execute)
        else:
            circuits = (self._planned_again(request) if execute else None) or self._stored()
        if not journal.latest.shots:
            return circuits
        if execute and not (new or self.backend.executor.remote):
            self._prepare(circuits)
        if execute:
            circuits = self._fit_to_send(circuits, request, agreed=new)
            self.backend.executor.withdraw(journal)
        if self.consent.retry:
            self.consent = replace(self.consent, retry=False)
            journal.save()
        return circuits

    def _fit_to_send(self, circuits: Circuits, request: Round, *, agreed: bool) -> Circuits:
        """Compile again while a calibration outdates the circuits, and get consent if need be.

        Asking for consent can take any time, so the calibration is read once more after it.
        """
        journal, number = self.journal, len(self.journal.manifest.rounds)
        while self.backend.executor.will_send(journal, self.consent):
            if not agreed:
                self.backend.executor.read_charges(journal, self._allowed)
            self._recalibrate()
            if reason := self._outdated(circuits):
                progress.tell(f"Round {number} is compiled again: {reason}.")
                circuits, agreed = self._compiled(request, execute=True, again=True), True
                if not journal.latest.shots:
                    break
                continue
            if not agreed:
                self._prepare(circuits)
            journal.latest.calibration |= self._calibration_now
            journal.save()
            if agreed:
                break
            agreed = True
        return circuits

    @property
    def _allowed(self) -> float:
        return self.consent.cap(self.journal.manifest, self.backend.profile["max_qpu_seconds"])

    def _stored(self) -> Circuits:
        journal = self.journal
        return Circuits(journal.latest, stored=journal.circuits, target=self.backend.target)

    def _planned_again(self, request: Round) -> Circuits | None:
        """Return the latest round in blocks, which simulate far faster than its flat circuits.

        They stand for those only if nothing was edited, and the planner still makes the same round.
        """
        journal, backend = self.journal, self.backend
        if not (backend.executor.takes_blocks and journal.untouched):
            return None
        admitted, stored = self._admitted(request, execute=True), journal.latest
        fresh = admitted.batch.shots and admitted.record(request.stage, "")
        if fresh and all(getattr(fresh, key) == getattr(stored, key) for key in _SAME_ROUND):
            return Circuits(stored, admitted.compiled)
        if journal.has_circuits:
            return None
        journal.manifest.rounds.pop()
        return self._compiled(request, execute=True)

    def _recalibrate(self) -> None:
        self.backend = self.backend.recalibrated() or self.backend

    def _prepare(self, circuits: Circuits) -> None:
        journal, executor = self.journal, self.backend.executor
        with progress.task("Estimating the cost"):
            executor.check(circuits, journal.latest, journal.manifest.settings.time_limit)
        executor.prepare(circuits, journal, self.consent)

    @property
    def _calibration_now(self) -> Json:
        known, target = self.backend.compiler.calibration, self.backend.target
        qubits = self.journal.latest.calibration["qubits"]
        return {"date": known.date, "figures": known.figures(target, qubits)}

    def _qubits_have_changed(self) -> bool:
        """Before format 3, a round kept only the date."""
        then = self.journal.latest.calibration
        key = "figures" if "figures" in then else "date"
        return bool(then[key] != self._calibration_now[key])

    def _outdated(self, circuits: Circuits) -> str | None:
        """Say why the latest round should not be sent as it is, if so."""
        record, backend = self.journal.latest, self.backend
        if not record.calibration:
            return "an earlier qgraph compiled it, without error suppression"
        if any(job.state == "DONE" for job in record.jobs) and self._qubits_have_changed():
            return "part of it ran before its qubits were recalibrated, and references must match"
        firsts = [circuits.flat[group[0]] for group in record.groups]
        if found := next(filter(None, (fault(each, backend.target) for each in firsts)), None):
            return f"as {backend.name} is calibrated now, {found}"
        now = Circuits(record, stored=lambda: circuits.flat, target=backend.target).compiled
        least, promised = min(costs(c).log_fidelity for c in now), record.calibration["fidelity"]
        if promised and least < _WORSE_FACTOR * math.log(promised) - _WORSE_BY:
            return f"its estimated fidelity has fallen from {promised:.2g} to {math.exp(least):.2g}"
        return None

    def _compiled(self, request: Round, *, execute: bool, again: bool = False) -> Circuits:
        """Add a round, or ``again`` replace the latest. The folder changes only if it may run."""
        journal, backend = self.journal, self.backend
        if again:
            journal.supersede()
        manifest = journal.manifest
        admitted = self._admitted(request, execute=execute)
        seed = f"{manifest.settings.seed} {len(manifest.rounds)}"
        if not admitted.batch.shots:
            rule = admitted.batch.rule.to_json()
            manifest.rounds.append(RoundRecord(request.stage, rule, {}, [], [], []))
            journal.save_circuits(list, qasm=False)
            return Circuits(journal.latest)
        manifest.rounds.append(admitted.record(request.stage, seed))
        circuits = Circuits(journal.latest, admitted.compiled, seed)
        if backend.executor.remote and (remark := journal.latest.calibration.get("remark")):
            progress.tell(remark)
        if execute:
            self._prepare(circuits)
        optional = execute and backend.executor.takes_blocks and journal.folder is not None
        if optional and not is_worth_writing(admitted.compiled):
            if journal.has_circuits or not journal.stored:
                progress.tell(TOO_LONG_TO_STORE)
            journal.save_circuits(None, qasm=False)
        else:
            journal.save_circuits(lambda: circuits.flat, qasm=backend.target is not None)
        return circuits

    def _admitted(self, request: Round, *, execute: bool) -> FeasibilityCheck:
        journal, manifest = self.journal, self.journal.manifest
        spending = self._allowed, cap.spent(manifest)
        admission = Admission(self.backend, *spending, begun=journal.stored, execute=execute)
        return admission.admitted(request, journal.problem, manifest.settings)

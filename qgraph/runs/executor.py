"""What the driver asks of a simulator or a device."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from qiskit import QuantumCircuit
from qiskit.transpiler import Target

from qgraph import progress
from qgraph.errors import RefusedError
from qgraph.ir.circuit import BlockCircuit
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Counts, Json
from qgraph.runs.budget.consent import Consent
from qgraph.runs.circuits import Circuits
from qgraph.runs.store.journal import Journal
from qgraph.runs.store.manifest import RoundRecord
from qgraph.settings import Settings
from qgraph.transpile.compiler import Compiler


class Executor(ABC):
    """Runs the latest round of a journal.

    ``execution`` says in results where the counts come from. A ``remote`` executor costs money and
    takes its time, so its runs always have a folder. One that ``simulates`` has a time limit. One
    that ``takes_blocks`` runs the planned blocks without noise, and needs no flat circuits.
    """

    execution: str
    remote = False
    simulates = False
    takes_blocks = False

    def finished(self, circuits: list[QuantumCircuit]) -> list[QuantumCircuit]:
        """Return flat circuits after any passes that the device's provider insists on."""
        return circuits

    def precheck(self, block_circuits: Sequence[BlockCircuit], time_limit: float) -> None:
        """Refuse, before any compiling, what plainly cannot run."""
        return

    def check(self, circuits: Circuits, record: RoundRecord, time_limit: float) -> None:
        """Refuse circuits that cannot run."""
        return

    def read_charges(self, journal: Journal, allowed: float = math.inf) -> None:
        """Bring up to date what the run's jobs have cost; wait a little if the cap needs that."""
        return

    def will_send(self, journal: Journal, consent: Consent) -> bool:
        """Bring the round's jobs up to date with the service; say if any must still be sent."""
        return False

    def prepare(self, circuits: Circuits, journal: Journal, consent: Consent) -> None:
        """Enter the round's jobs in the journal, or replace those that failed; ask first."""
        return

    def withdraw(self, journal: Journal) -> None:
        """Stop the jobs of rounds that were compiled again."""
        return

    def dry_run(self, circuits: Circuits, journal: Journal) -> None:
        """Have the service validate the round, free of charge."""
        progress.tell("A dry run is for IBM's devices. The circuits were only compiled.")

    def send(self, circuits: Circuits, journal: Journal) -> None:
        """Hand the round's jobs to a remote device."""
        return

    @abstractmethod
    def execute(self, circuits: Circuits, journal: Journal) -> Sequence[Counts] | None:
        """Do what needs no waiting, and return the counts if they are all there."""

    def wait(self, journal: Journal) -> None:
        """Return when :meth:`execute` has something to do. The journal is not locked."""
        return

    def states(self, journal: Journal) -> list[Json]:
        """Describe the round's jobs as they are now."""
        return []

    def cancel(self, journal: Journal) -> bool:
        """Stop the round. Return false if it had already ended well."""
        return True


class EstimateOnly(Executor):
    """The executor of a target that is only reported."""

    execution = "no circuit"
    REFUSAL = "There is no such machine to run on, so this target can only be reported."

    def execute(self, circuits: Circuits, journal: Journal) -> None:
        raise RefusedError(self.REFUSAL)


@dataclass(frozen=True)
class Backend:
    """A target to compile for, and the means to run on it.

    Attributes:
        recalibrated: reads the calibration again, and returns a new backend if it has changed.
        choice: why this device was taken, if the user left that open.
    """

    compiler: Compiler
    executor: Executor
    target: Target | None
    profile: Json
    named: bool = True
    recalibrated: Callable[[], Backend | None] = lambda: None
    choice: str | None = None

    @property
    def name(self) -> str:
        return self.compiler.name

    @property
    def fault_tolerant(self) -> bool:
        return self.compiler.fault_tolerant

    def planning(self, settings: Settings) -> Settings:
        """A fault-tolerant machine can run long circuits, so its plans have the fewest queries."""
        return replace(settings, objective="queries") if self.fault_tolerant else settings


Finder = Callable[[Problem, Settings, Any, float | None], Backend]
"""Turns what a user gave as the backend into one, for a problem and a cap on QPU time."""

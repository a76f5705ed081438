"""What the driver asks of a simulator or a device."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from qiskit import QuantumCircuit
from qiskit.transpiler import Target

from qgraph import progress
from qgraph.algorithms.protocol import Counts, Json
from qgraph.algorithms.schedule import Schedule
from qgraph.errors import RefusedError
from qgraph.execution.journal import Journal
from qgraph.execution.resources import check_flattening
from qgraph.settings import positive_number
from qgraph.transpile.compiled import Compiled
from qgraph.transpile.compiler import Compiler
from qgraph.transpile.stored import compacted


@dataclass(frozen=True)
class Consent:
    """The user's word on spending QPU time: ``yes`` in advance, and a cap for the whole run."""

    yes: bool = False
    max_qpu_seconds: float | None = None

    def __post_init__(self) -> None:
        if self.max_qpu_seconds is not None:
            positive_number("max QPU seconds", self.max_qpu_seconds)

    def ask(self, estimate: str) -> None:
        """Show the estimate, and raise :class:`RefusedError` unless the user agrees."""
        progress.tell(estimate)
        if self.yes:
            return
        if not (sys.stdin and sys.stdin.isatty()):
            raise RefusedError(
                "Nothing was sent: there is no terminal in which to ask. To spend this QPU time, "
                "give --yes (from Python, yes=True)."
            )
        print("Send it? [y/N] ", end="", file=sys.stderr, flush=True)
        if sys.stdin.readline().strip().lower() not in ("y", "yes"):
            raise RefusedError("Nothing was sent.")


class Circuits:
    """A round's circuits, fresh from the compiler or read from a run folder, in either form."""

    def __init__(
        self,
        compiled: Sequence[Compiled] = (),
        stored: Callable[[], list[QuantumCircuit]] | None = None,
        target: Target | None = None,
    ) -> None:
        self._compiled, self._stored, self._target = compiled, stored, target

    @cached_property
    def compiled(self) -> Sequence[Compiled]:
        return self._compiled or [compacted(circuit, self._target) for circuit in self.flat]

    @cached_property
    def flat(self) -> list[QuantumCircuit]:
        if self._stored is not None:
            return self._stored()
        check_flattening(self._compiled)
        return [compiled.flat() for compiled in self._compiled]


class Executor(ABC):
    """Runs the latest round of a journal.

    ``execution`` says in results where the counts come from. A ``remote`` executor costs money and
    takes its time, so its runs always have a folder. One that ``simulates`` has a time limit.
    """

    execution: str
    remote = False
    simulates = False

    def precheck(self, schedules: Sequence[Schedule], time_limit: float) -> None:
        """Refuse, before any compiling, what plainly cannot run."""
        return

    def check(self, circuits: Circuits, shots: Sequence[int], time_limit: float) -> None:
        """Refuse circuits that cannot run."""
        return

    def prepare(self, circuits: Circuits, journal: Journal, consent: Consent) -> None:
        """Enter the round's jobs in the journal, or replace those that failed; ask first."""
        return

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


@dataclass(frozen=True)
class Backend:
    """A target to compile for, and the means to run on it."""

    compiler: Compiler
    executor: Executor
    target: Target | None
    profile: Json
    named: bool = True

    @property
    def name(self) -> str:
        return self.compiler.name

"""How an algorithm talks to whatever runs it.

An algorithm is a generator. It yields a :class:`Round`, receives an :class:`Outcome`, and finally
returns an :class:`Answer`; ``yield from`` makes one a subroutine of another. A round plans its
circuits only when asked, and puts all that their decoding needs in a ``DecoderSpec``. A stored run
is replayed by sending back the stored rules and counts, so it needs no device, and still decodes as
it was planned after the planner has changed.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

from qgraph.ir.circuit import BlockCircuit
from qgraph.oracles.base import Json as Json
from qgraph.oracles.one_hot import Lattice
from qgraph.protocol.decoder_spec import DecoderSpec

Counts = Mapping[int, int]
"""Shots by outcome; bit i of an outcome is qubit i of the block circuit."""

JOB_OVERHEAD_SECONDS, SHOT_OVERHEAD_SECONDS = 3.0, 6.5e-6
"""What IBM bills beyond the circuits and the pauses. docs/ibm-service.md gives the source."""
MIN_QUERIES: Json = {"objective": "queries"}
"""Part of the summary of every batch that was planned for the fewest queries."""
ORACLE_LEFT_OUT = (
    "The oracle's own cost is left out: only its calls are counted. --computed adds it."
)


def rounded_up(shots: float, multiple: int) -> int:
    return multiple * math.ceil(shots / multiple)


class Pooled(dict[int, int]):
    """The counts of a twirled circuit. Its ``twirls`` differ by more than shots do.

    If it ran on several parts of the chip, ``patches`` has the counts of each.
    """

    def __init__(self, twirls: Sequence[Counts], patches: Sequence[Counts] = ()) -> None:
        total = Counter[int]()
        for counts in twirls:
            total.update(counts)
        super().__init__(sorted(total.items()))
        self.twirls, self.patches = twirls, patches


@dataclass(frozen=True)
class Forecast:
    """One shot of a circuit: the log of its chance to see no fault, and its QPU time."""

    log_fidelity: float
    seconds: float


class Machine(Protocol):
    """What a planner may know about the target.

    It is ``gate_level`` unless circuits stay in Aer's own gates.
    """

    name: str
    noisy: bool
    simulated: bool
    gate_level: bool
    fault_tolerant: bool
    qubits: int | None
    lattice: Lattice
    least_gate_error: float

    @property
    def shot_multiple(self) -> int:
        """A circuit's twirls share its shots evenly if they are a multiple of this."""

    def forecast(self, block_circuits: Sequence[BlockCircuit]) -> list[Forecast]:
        """Compile block circuits on the same qubits, and say how each would fare."""


@dataclass(frozen=True)
class Batch:
    """Circuits to run together.

    Attributes:
        rule: what the decoder needs. Of the input it knows only sizes and counted look-ups.
        summary: the planner's choices, for people.
        infeasible_reason: given the circuits' forecasts, why the batch cannot succeed, if so.
        notes: what a report should say beside the figures.
        stage: the round's name in results, if it is not the one that the round itself has.
        unrunnable: for a report on an oracle that was not built, why nothing can be run.
        needs: given those forecasts, the shots that each circuit needs, if they are all equal. A
            batch is refused if it can have less than a third of that.
        flexible: whether the shots were the planner's choice, and may follow those needs.
        spare: how many of each circuit's shots are there only because a job's overhead dwarfs them.
        twirls: how many each circuit needs, if fewer than usual will do.
        parts: if its circuits are those of independent batches, end to end, those batches.
    """

    block_circuits: tuple[BlockCircuit, ...]
    shots: tuple[int, ...]
    rule: DecoderSpec
    summary: Json = field(default_factory=dict)
    infeasible_reason: Callable[[Sequence[Forecast]], str | None] = lambda forecasts: None
    notes: tuple[str, ...] = ()
    stage: str | None = None
    unrunnable: str | None = None
    needs: Callable[[Sequence[Forecast]], float] | None = None
    flexible: bool = False
    spare: int = 0
    twirls: int | None = None
    parts: tuple[Batch, ...] = ()

    @property
    def queries(self) -> int:
        """Those of all planned shots."""
        return sum(
            each.queries * n for each, n in zip(self.block_circuits, self.shots, strict=True)
        )


@dataclass(frozen=True)
class Round:
    """A request for measurements. ``stage`` names it in results."""

    stage: str
    plan: Callable[[Machine], Batch]


@dataclass(frozen=True)
class Pricing:
    """Tells what rounds would spend on a machine. ``queries`` counts those of a batch."""

    machine: Machine
    queries: Callable[[Batch], int]

    def __call__(self, request: Round | None) -> int:
        return self.queries(request.plan(self.machine)) if request else 0


@dataclass(frozen=True)
class Outcome:
    """A batch's rule as it was stored, each circuit's counts, and the most queries in a shot."""

    rule: Json
    counts: tuple[Counts, ...]
    queries: int = 0


History = Sequence[tuple[str, Outcome]]
"""What a run measured, with the stage of each round."""


@dataclass(frozen=True)
class Answer:
    """A JSON value with a bound on the chance that it is wrong, or the reason for having none.

    ``details`` are further entries of the JSON result. A ``sentence`` replaces the problem's.
    """

    value: Any = None
    error_bound: float | None = None
    inconclusive: str | None = None
    notes: tuple[str, ...] = ()
    details: Json = field(default_factory=dict)
    sentence: str | None = None


T = TypeVar("T")
Algorithm = Generator[Round, Outcome, T]

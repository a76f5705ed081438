"""What the compilers for all targets share."""

from __future__ import annotations

import itertools
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Mapping, Sequence
from operator import attrgetter

from qiskit.transpiler import TranspilerError

from qgraph import progress
from qgraph.errors import RefusedError
from qgraph.ir.circuit import Block, BlockCircuit
from qgraph.oracles.one_hot import Lattice
from qgraph.protocol.rounds import SHOT_OVERHEAD_SECONDS, Forecast
from qgraph.transpile.compiled import Compiled, Lowered, Region
from qgraph.transpile.costs import costs, gates_by_role
from qgraph.transpile.devices.calibration import Calibration
from qgraph.transpile.passes.suppression import Suppression

DEFAULT_REP_DELAY = 250e-6
# Beyond these faults, at the chip's least gate error, a forecast is rough, and then only a bound.
_MANY_FAULTS, _HOPELESS_FAULTS = 2, 25
_SECONDS_A_GATE = 1e-7


class TooWideError(RefusedError):
    """A circuit needs more qubits than the device has."""


def _typical_uses(circuits: Sequence[BlockCircuit]) -> dict[Block, float]:
    """Return how often the longest circuit applies each block.

    Where circuits have different blocks of one label, such as the oracles of several inputs, those
    share that count.
    """
    uses, together = dict[Block, int](), Counter[str]()
    for own in (circuit.uses for circuit in circuits):
        uses |= {block: max(count, uses.get(block, 0)) for block, count in own.items()}
        together |= Counter(block.label for block in own)
    labels = Counter(block.label for block in uses)
    shared = {label: together[label] / count for label, count in labels.items()}
    return {b: n if shared[b.label] == 1 else n * shared[b.label] for b, n in uses.items()}


class Compiler(ABC):
    """Lowers block circuits for one target. Planners see it as a ``Machine``.

    ``rep_delay`` is the device's pause between shots, in seconds.
    """

    noisy = False
    simulated = True
    gate_level = True
    fault_tolerant = False
    qubits: int | None = None
    lattice: Lattice = "complete"
    least_gate_error = 0.0
    rep_delay = DEFAULT_REP_DELAY
    suppression = Suppression()
    calibration = Calibration()

    def __init__(self, name: str) -> None:
        self.name = name

    @property
    def shot_multiple(self) -> int:
        return self.suppression.shot_multiple

    @abstractmethod
    def _lower(
        self, uses: dict[Block, float], width: int, *, once: bool
    ) -> tuple[Region, Mapping[Block, Lowered]]:
        """Lower blocks onto one region, given how often the longest circuit applies each.

        With ``once``, they make up a single circuit, in which each occurs once and in this order.
        """

    def check_width(self, width: int) -> None:
        if self.qubits is not None and width > self.qubits:
            raise TooWideError(
                f"The circuit needs {width:,} qubits, and {self.name} has {self.qubits} that work "
                "and are connected."
            )

    def compile(self, block_circuits: Sequence[BlockCircuit]) -> list[Compiled]:
        """Lower each distinct block once. Neighbours with the same registers share qubits."""
        compiled = []
        with progress.task(f"Compiling for {self.name}"):
            for _, run in itertools.groupby(block_circuits, key=attrgetter("shape")):
                width, uses = (group := list(run))[0].width, _typical_uses(group)
                once = len(group) == 1 and set(uses.values()) == {1}
                try:
                    region, blocks = self._lower(uses, width, once=once)
                except TranspilerError as error:
                    raise RefusedError(f"Qiskit cannot compile for {self.name}: {error}") from error
                compiled += [Compiled(block_circuit, region, blocks) for block_circuit in group]
        return compiled

    def forecast(self, block_circuits: Sequence[BlockCircuit]) -> list[Forecast]:
        return [self.forecast_of(compiled) for compiled in self.compile(block_circuits)]

    def forecast_of(self, compiled: Compiled) -> Forecast:
        gates, pause = sum(gates_by_role(compiled).values()), self.rep_delay + SHOT_OVERHEAD_SECONDS
        if (faults := gates * self.least_gate_error) > _HOPELESS_FAULTS:  # not worth scheduling
            return Forecast(-faults, gates * _SECONDS_A_GATE + pause)
        # Without the keyword, the call shares its cached result with a report's.
        figures = costs(compiled, roughly=True) if faults > _MANY_FAULTS else costs(compiled)
        return Forecast(figures.log_fidelity, figures.seconds + pause)

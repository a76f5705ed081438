"""Targets made of one- and two-qubit gates: ``all-to-all``, and any Qiskit ``Target``."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from qiskit import QuantumCircuit
from qiskit.transpiler import Target

from qgraph.errors import InputError
from qgraph.ir.circuit import Block
from qgraph.transpile.compiled import Lowered, Region, multi_qubit_gates
from qgraph.transpile.compiler import DEFAULT_REP_DELAY, Compiler, TooWideError
from qgraph.transpile.devices.calibration import Calibration
from qgraph.transpile.devices.chip import Chip
from qgraph.transpile.devices.targets import restricted
from qgraph.transpile.passes import clifford_t, routing
from qgraph.transpile.passes.suppression import Suppression
from qgraph.transpile.passes.synthesis import (
    HUGE_BLOCK,
    LARGE_BLOCK,
    TRANSPILER_SEED,
    pass_manager,
    syntheses,
)

# Each ancilla doubles a simulation, so by default a circuit this narrow gets only one.
WIDEST_NARROW = 16
DEFAULT_ANCILLAS = 128
ROUTING_SEEDS = 4
NO_LAYOUT = "An initial layout needs a device with couplings, and {} has none."


@dataclass(frozen=True)
class _Placed:
    """Circuits on a region's wires, still in CX, U and swaps."""

    circuits: dict[Block, QuantumCircuit]
    gates: float
    physical: tuple[int, ...] | None = None


def all_to_all() -> Target:
    """Return the target of CX and U gates between any qubits."""
    return Target.from_configuration(basis_gates=["cx", "u", "measure"], num_qubits=None)


class GateLevelCompiler(Compiler):
    """Synthesises, places, routes and translates each block once, with Qiskit's passes."""

    def __init__(
        self,
        name: str,
        target: Target,
        *,
        noisy: bool = False,
        simulated: bool = True,
        ancillas: int | None = None,
        rep_delay: float = DEFAULT_REP_DELAY,
        suppression: Suppression | None = None,
        calibration: Calibration | None = None,
        layout: Sequence[int] | None = None,
    ) -> None:
        super().__init__(name)
        self.target, self.ancillas = target, ancillas
        self.noisy, self.simulated, self.rep_delay = noisy, simulated, rep_delay
        self.suppression = (suppression or Suppression()).on(target)
        self.calibration = calibration or Calibration()
        coupled = target.build_coupling_map() is not None
        self.chip = Chip(target, self.calibration.zz) if coupled else None
        self.qubits = len(self.chip.usable) if self.chip else target.num_qubits or None
        self.lattice = self.chip.lattice if self.chip else "complete"
        if self.chip:
            self.least_gate_error = min(
                (error for *_, error in self.chip.graph.edges(data="error")), default=0.0
            )
        self.layout = layout and self._checked(layout)
        self.qubits = len(layout) if layout else self.qubits

    def _checked(self, layout: Sequence[int]) -> Sequence[int]:
        if self.chip is None:
            raise InputError(NO_LAYOUT.format(self.name))
        for qubit in layout:
            if qubit not in self.chip.graph:
                state = "is out of order" if qubit < self.target.num_qubits else "does not exist"
                raise InputError(
                    f"The initial layout has qubit {qubit}, which {state} on {self.name}."
                )
        if not self.chip.joined(layout):
            raise InputError(
                f"No working couplings of {self.name} join the initial layout's qubits."
            )
        return layout

    def check_width(self, width: int) -> None:
        if self.layout and width > len(self.layout):
            raise TooWideError(
                f"The circuit needs {width:,} qubits; the initial layout has {len(self.layout)}."
            )
        super().check_width(width)

    def on(self, target: Target) -> GateLevelCompiler:
        """Return this compiler for other gates on the same chip."""
        other = copy.copy(self)
        other.target, other.chip = target, self.chip and Chip(target, self.calibration.zz)
        return other

    def confined(self, chip: Chip) -> GateLevelCompiler:
        """Return this compiler for a part of its chip."""
        other = copy.copy(self)
        other.chip, other.qubits = chip, len(chip.usable)
        return other

    def ancillas_for(self, width: int) -> int:
        """Return how many ancillas synthesis may use beside a block circuit of this width."""
        default = DEFAULT_ANCILLAS if width > WIDEST_NARROW else 1
        wanted = default if self.ancillas is None else self.ancillas
        return wanted if self.qubits is None else min(wanted, self.qubits - width)

    def _lower(
        self, uses: dict[Block, float], width: int, *, once: bool
    ) -> tuple[Region, dict[Block, Lowered]]:
        self.check_width(width)
        within = 2.0 if self.chip else 1.2  # routing can reverse a ranking
        candidates = {b: syntheses(b, width, self.ancillas_for(width), within) for b in uses}
        attempts = []
        for rank in range(max(map(len, candidates.values()))):
            chosen = {
                block: found[min(rank, len(found) - 1)] for block, found in candidates.items()
            }
            wires = max(synthesis.circuit.num_qubits for synthesis in chosen.values())
            while self.chip and self.layout and not self.chip.joined(self.layout[:wires]):
                wires += 1  # the way between the first qubits leads over later ones
            circuits = {b: QuantumCircuit(wires).compose(s.circuit) for b, s in chosen.items()}
            attempts += [
                (placed, chosen, wires) for placed in self._placements(circuits, uses, wires, once)
            ]
        placed, chosen, wires = min(attempts, key=lambda attempt: (attempt[0].gates, attempt[2]))

        region = Region(wires, self.target, suppression=self.suppression)
        if self.chip is not None:
            assert placed.physical is not None
            physical = placed.physical if self.layout else self._relocated(placed, uses, wires)
            physical = physical or placed.physical
            small = restricted(self.target, physical)
            region = Region(wires, small, physical, self.target, self.suppression)
        largest = max(multi_qubit_gates(circuit) for circuit in placed.circuits.values())
        assert region.target is not None
        discrete = clifford_t.is_clifford_t(self.target)
        translate, blocks = None if discrete else pass_manager(region.target, largest), {}
        as_it_is = largest > HUGE_BLOCK and not self.chip and {"cx", "u"} <= {*self.target}
        for block, synthesis in chosen.items():
            circuit, resynthesise = placed.circuits[block], None
            if translate is None:
                at = clifford_t.translation(circuit, region.target)
                circuit, resynthesise = (
                    at(clifford_t.TYPICAL_ANGLE),
                    at if circuit.parameters else None,
                )
            elif not as_it_is:
                circuit = QuantumCircuit(wires).compose(translate.run(circuit))
            unrouted = multi_qubit_gates(synthesis.circuit)
            blocks[block] = Lowered(
                circuit, synthesis.logical, unrouted, synthesis.method, resynthesise
            )
        return region, blocks

    def _placements(
        self,
        circuits: dict[Block, QuantumCircuit],
        uses: Mapping[Block, float],
        wires: int,
        once: bool,
    ) -> Iterator[_Placed]:
        """Yield the circuits as they are if they fit so, or else routed in several places."""
        load = routing.load(circuits, uses)
        unrouted = _Placed(circuits, sum(load.values()))
        if self.chip is None:
            yield unrouted
        elif self.layout:
            ground = self.layout[:wires]
            for seed in range(TRANSPILER_SEED, TRANSPILER_SEED + ROUTING_SEEDS):
                routed = (
                    routing.in_place(circuits, self.chip.couplings(ground), seed)
                    if load
                    else circuits
                )
                yield _Placed(routed, sum(routing.load(routed, uses).values()), tuple(ground))
        elif physical := self.chip.place(dict.fromkeys(load, 1), wires, depth=1, first=True):
            yield _Placed(circuits, unrouted.gates, physical)
        else:
            large = max(map(multi_qubit_gates, circuits.values())) > LARGE_BLOCK / 10
            grounds = self.chip.routing_grounds(wires, 1 if large else ROUTING_SEEDS)
            for seed, ground in enumerate(grounds, start=TRANSPILER_SEED):
                couplings = self.chip.couplings(ground)
                if once and not large:
                    order, routed = routing.one_way(circuits, couplings, seed)
                else:
                    order, routed = routing.routed(circuits, uses, couplings, seed)
                gates = sum(routing.load(routed, uses).values())
                yield _Placed(routed, gates, tuple(ground[place] for place in order))

    def _relocated(
        self, placed: _Placed, uses: Mapping[Block, float], wires: int
    ) -> tuple[int, ...] | None:
        """Move the routed circuits to the quietest part of the chip with the same shape."""
        assert self.chip is not None
        depth = sum(
            uses[block] * circuit.depth(lambda item: len(item.qubits) == 2)
            for block, circuit in placed.circuits.items()
        )
        return self.chip.place(routing.load(placed.circuits, uses), wires, depth)

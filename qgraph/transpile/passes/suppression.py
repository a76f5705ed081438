"""Error suppression: which passes a target gets, and how a circuit's shots are shared by twirls."""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from qiskit import QuantumCircuit
from qiskit.transpiler import Target

from qgraph.protocol.rounds import Json
from qgraph.transpile.passes import decoupling, twirling
from qgraph.transpile.passes.clifford_t import is_clifford_t

TWIRLS = 32


class Copy(NamedTuple):
    """A circuit as it is sent: the planned one that it runs, and the bits that it flips."""

    source: int
    shots: int
    flip: int


@dataclass(frozen=True)
class Suppression:
    """What is done against noise. By default, nothing.

    Attributes:
        gates: twirl every gate and wait.
        measurements: flip bits at random before measuring, which makes readout errors symmetric.
        twirls: how many of each circuit, if the user chose.
        sequence: the pulses that decouple a waiting qubit, one of ``decoupling.SEQUENCES``.
    """

    gates: bool = False
    measurements: bool = False
    twirls: int | None = None
    sequence: str | None = None

    @property
    def twirled(self) -> bool:
        return self.gates or self.measurements

    @property
    def shot_multiple(self) -> int:
        """Shots that are a multiple of this are shared evenly, and so go in one job."""
        return (self.twirls or TWIRLS) if self.twirled else 1

    @property
    def summary(self) -> Json:
        twirled = ["gates"] * self.gates + ["measurements"] * self.measurements
        return {"twirling": " and ".join(twirled) or "off", "decoupling": self.sequence or "off"}

    def on(self, target: Target) -> Suppression:
        """Leave out what a target cannot do."""
        if is_clifford_t(target):  # twirls differ only in their angles, and it has none
            return Suppression()
        return self if decoupling.is_possible(target) else replace(self, sequence=None)

    def applied(self, circuit: QuantumCircuit, target: Target) -> QuantumCircuit:
        """Return the circuit with the gates and timing that all its twirls have."""
        if self.twirled:
            circuit = twirling.with_slots(circuit)
        if self.sequence:
            circuit = decoupling.decoupled(circuit, target, self.sequence, twirled=self.gates)
        return circuit

    def count(self, shots: int) -> int:
        """Return a circuit's number of twirls.

        Unless the user chose, it is lowered by up to half if it then divides the shots.
        """
        most = min(self.shot_multiple, shots)
        even = (count for count in range(most, (most - 1) // 2, -1) if shots % count == 0)
        return most if self.twirls else next(even, most)

    def copies(self, shots: Sequence[int], widths: Sequence[int], seed: str) -> list[Copy]:
        """Share out each circuit's shots. The circuits take turns, so drift affects all alike."""
        source, counts = random.Random(seed), list(map(self.count, shots))
        copies, flips = [], [0] * len(shots)
        for twirl in range(max(counts)):
            for index, (total, count) in enumerate(zip(shots, counts, strict=True)):
                if self.measurements:  # in opposite pairs, so each bit is flipped half the time
                    opposite = flips[index] ^ 2 ** widths[index] - 1
                    flips[index] = opposite if twirl % 2 else source.getrandbits(widths[index])
                if twirl < count:
                    share = total // count + (twirl < total % count)
                    copies.append(Copy(index, share, flips[index]))
        return copies

"""The errors that a calibration leaves out. docs/devices.md gives the source of each figure."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from qiskit.transpiler import Target

from qgraph.errors import RefusedError
from qgraph.transpile.devices.calibration import Calibration
from qgraph.transpile.devices.chip import Edge, error_of

UNREPORTED_ZZ_HZ = 4e3
DETUNING_HZ = 10e3
GATE_ANGLE = 0.02
UNREPORTED_ASYMMETRY = 0.2


@dataclass(frozen=True)
class Imperfections:
    """Fixed errors by physical qubit. With none, the noise is the calibrated one.

    Attributes:
        detuning: each qubit's offset from the frequency of its drive, in hertz.
        zz: each coupling's shift of the state 11, in hertz.
        over_rotation: how far a pulse that should turn a qubit by pi overshoots, in radians.
        gate_phases: after each two-qubit gate, a Z rotation of the lower qubit, one of the higher,
            and a phase on the state 11.
        asymmetry: how much more often than on average a 1 is misread, and a 0 less often.
    """

    detuning: Mapping[int, float] = field(default_factory=dict)
    zz: Mapping[Edge, float] = field(default_factory=dict)
    over_rotation: Mapping[int, float] = field(default_factory=dict)
    gate_phases: Mapping[Edge, tuple[float, ...]] = field(default_factory=dict)
    asymmetry: Mapping[int, float] = field(default_factory=dict)

    @classmethod
    def drawn(
        cls, target: Target, calibration: Calibration, seed: int, scales: Mapping[str, Any]
    ) -> Imperfections:
        """Draw the whole chip's errors, so that every circuit of a run meets the same ones."""
        if not target.num_qubits:
            raise RefusedError(
                "The realistic model draws errors for each qubit, and the target does not say how "
                "many it has. Give it num_qubits."
            )
        random, qubits = np.random.default_rng([seed, 0]), range(target.num_qubits)
        edges = sorted({(min(pair), max(pair)) for pair in target.build_coupling_map() or ()})
        detuning = random.normal(0, DETUNING_HZ, len(qubits)) * scales.get("detuning", 1)
        angle = GATE_ANGLE * scales.get("gate_errors", 1)
        overshoots = random.normal(0, 1, len(qubits)) * angle
        phases = random.normal(0, 1, (len(edges), 3)) * angle

        def asymmetry(qubit: int) -> float:
            if qubit not in calibration.misread:
                return UNREPORTED_ASYMMETRY * error_of(target, "measure", (qubit,))
            zero_as_one, one_as_zero = calibration.misread[qubit]
            return (one_as_zero - zero_as_one) / 2

        return cls(
            dict(enumerate(detuning.tolist())),
            {e: calibration.zz.get(e, UNREPORTED_ZZ_HZ) * scales.get("zz", 1) for e in edges},
            dict(enumerate(overshoots.tolist())),
            dict(zip(edges, map(tuple, phases.tolist()), strict=True)),
            {qubit: asymmetry(qubit) * scales.get("readout_asymmetry", 1) for qubit in qubits},
        )

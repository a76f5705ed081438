"""What a device reports about itself beyond its ``Target``."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from qiskit.transpiler import Target

from qgraph.transpile.devices.chip import Edge, coherence_times, error_of
from qgraph.words import counted

_HERTZ = {"GHz": 1e9, "MHz": 1e6, "kHz": 1e3}


@dataclass(frozen=True)
class Calibration:
    """Figures from a device's properties. Whatever it does not report is left out.

    Attributes:
        date: when the figures were taken, in ISO form and in UTC.
        zz: for each coupling, the hertz by which one qubit's state shifts the other's frequency.
        misread: for each qubit, the chances of reading 0 as 1, and 1 as 0.
        gaps: the qubits for which an error or a coherence time is missing.
    """

    date: str | None = None
    zz: dict[Edge, float] = field(default_factory=dict)
    misread: dict[int, tuple[float, float]] = field(default_factory=dict)
    gaps: frozenset[int] = frozenset()

    def remark(self, used: Iterable[int]) -> str | None:
        """Say what is missing, if anything."""
        if not self.gaps:
            return None
        listed = ", ".join(map(str, sorted(self.gaps)[:8])) + ", ..." * (len(self.gaps) > 8)
        affected = len(self.gaps.intersection(used)) or "none"
        return (
            f"Calibration figures are missing for {counted(len(self.gaps), 'qubit')} ({listed}), "
            f"and count as bad. The circuits use {affected} of them."
        )

    def figures(self, target: Target, used: Collection[int]) -> dict[str, dict[str, float]]:
        """Return what is known of some qubits, as "12", and of their couplings, as "12-13".

        Each instruction has its error under its name. Times are in seconds, and ``zz`` in hertz.
        """
        found: dict[tuple[int, ...], dict[str, float]] = defaultdict(dict)
        for qubit in used:
            names = "t1", "t2", "zero_as_one", "one_as_zero"
            values = *coherence_times(target, qubit), *self.misread.get(qubit, ())
            found[qubit,] = {k: v for k, v in zip(names, values, strict=False) if v < math.inf}
        for name in sorted(target.operation_names):
            for on in (on for on in target[name] if on and all(q in used for q in on)):
                if error := error_of(target, name, on):
                    found[on] |= {name: error, f"{name}_seconds": target[name][on].duration or 0.0}
        for edge, hertz in self.zz.items():
            if all(qubit in used for qubit in edge):
                found[edge]["zz"] = hertz
        return {"-".join(map(str, on)): found[on] for on in sorted(found)}

    @classmethod
    def of(cls, device: Any) -> Calibration:
        properties = device.properties() if callable(getattr(device, "properties", None)) else None
        if not hasattr(properties, "general"):
            return cls()
        assert properties is not None
        general = {each.name: each.value * _HERTZ.get(each.unit, 1) for each in properties.general}
        zz = {
            (min(a, b), max(a, b)): float(shift)
            for a, b in device.target.build_coupling_map() or ()
            if (shift := general.get(f"zz_{a}{b}") or general.get(f"zz_{b}{a}"))  # 0: not measured
        }
        misread = {}
        for qubit, entries in enumerate(properties.qubits):
            values = {each.name: each.value for each in entries}
            if {"prob_meas1_prep0", "prob_meas0_prep1"} <= values.keys():
                misread[qubit] = values["prob_meas1_prep0"], values["prob_meas0_prep1"]
        date = properties.last_update_date
        return cls(
            date.astimezone(UTC).isoformat() if isinstance(date, datetime) else date, zz, misread
        )

"""Physical qubits and time for logical counts, from Microsoft's resource estimator.

Its model is that of Beverland et al., "Assessing requirements to scale to practical quantum
advantage".
"""

from __future__ import annotations

import os
from collections.abc import Mapping
from importlib import import_module
from typing import Any

from qgraph.algorithms.protocol import Json
from qgraph.errors import RefusedError, needs_extra
from qgraph.transpile.logical.counting import LogicalCounts

DEFAULT_QUBITS = "qubit_gate_ns_e3"
_TELEMETRY = "QDK_PYTHON_TELEMETRY"
_MOST_AT_ONCE = 10**14  # the estimator counts in 64 bits
_LONGEST_CODE = 201


def _estimator() -> Any:
    """Import it with its telemetry off, which it decides once, on import."""
    needs_extra("qdk", "estimate", "The estimate of physical qubits and time")
    before, os.environ[_TELEMETRY] = os.environ.get(_TELEMETRY), "none"
    try:
        return import_module("qdk.estimator")
    finally:
        if before is None:
            del os.environ[_TELEMETRY]
        else:
            os.environ[_TELEMETRY] = before


def _parameters(hardware: Mapping[str, Any]) -> Json:
    qubits: Json = {"name": hardware.get("qubits", DEFAULT_QUBITS)}
    majorana = "_maj_" in qubits["name"]
    times = {
        "gate_seconds": ["tGate"] + ["oneQubitGate", "twoQubitGate"] * (not majorana),
        "measurement_seconds": ["oneQubitMeasurement"] + ["twoQubitJointMeasurement"] * majorana,
    }
    for key, kinds in times.items():
        for kind in kinds if key in hardware else ():
            qubits[f"{kind}Time"] = f"{max(1, round(hardware[key] * 1e9))} ns"
    for kind in ("idle", *times["gate_seconds"], *times["measurement_seconds"]):
        if "error_rate" in hardware:
            qubits[f"{kind}ErrorRate"] = hardware["error_rate"]
    code = hardware.get("code", "floquet_code" if majorana else "surface_code")
    return {"qubitParams": qubits, "qecScheme": {"name": code, "maxCodeDistance": _LONGEST_CODE}}


def estimate(
    qubits: int, counts: LogicalCounts, budget: float, hardware: Mapping[str, Any]
) -> Json:
    """Price the gates as one circuit, in which a fault has at most the chance ``budget``.

    A very long one is cut into equal slices that share the budget, which needs the same machine.
    """
    estimator, slices = _estimator(), 1 + counts.t_states // _MOST_AT_ONCE
    part = counts.scaled(1, slices)
    logical = {
        "numQubits": qubits,
        "cczCount": part.toffolis,
        "tCount": part.t_gates,
        "rotationCount": part.rotations,
        "rotationDepth": part.rotations,
        "measurementCount": part.measurements,
    }
    parameters = _parameters(hardware)
    try:
        found = estimator.LogicalCounts(logical).estimate(
            {**parameters, "errorBudget": budget / slices}
        )
    except (Exception, estimator.EstimatorError) as error:  # its own is no Exception
        reason = " ".join(str(getattr(error, "message", error)).split())
        raise RefusedError(f"The estimator found no machine for this run: {reason}") from None
    physical, cycle = found["physicalCounts"], found["logicalQubit"]["logicalCycleTime"]
    return {
        "physical_qubits": physical["physicalQubits"],
        "runtime_seconds": slices * physical["breakdown"]["logicalDepth"] * cycle * 1e-9,
        "code_distance": found["logicalQubit"]["codeDistance"],
        "t_factories": physical["breakdown"]["numTfactories"],
        "t_per_rotation": physical["breakdown"]["numTsPerRotation"],
    }

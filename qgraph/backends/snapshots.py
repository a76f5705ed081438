"""The backends that have a name, and the device snapshots among them."""

from __future__ import annotations

import json
import statistics
import warnings
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from qgraph.errors import InputError
from qgraph.protocol.rounds import Json
from qgraph.transpile.logical import compiler as logical
from qgraph.words import suggestion


@cache
def fake_devices() -> dict[str, Any]:
    """Return the classes of the device snapshots that ship with IBM's client, by name."""
    from qiskit_ibm_runtime import fake_provider

    found = (getattr(fake_provider, name) for name in dir(fake_provider) if name.startswith("Fake"))
    return {kind.backend_name: kind for kind in found if getattr(kind, "backend_name", None)}


@cache
def fake_device(name: str) -> Any:
    if name not in fake_devices():
        known = ["aer", "all-to-all", logical.NAME, "ibm", *fake_devices()]
        raise InputError(
            f"There is no backend {name!r}.{suggestion(name, known)} `qgraph backends` lists them."
        )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return fake_devices()[name]()


def catalogue() -> list[dict[str, Any]]:
    """Describe every backend that has a name."""
    blank = dict.fromkeys(("qubits", "two_qubit_error", "readout_error", "snapshot"))
    rows = [
        {"name": name, **blank, "description": description}
        for name, description in (
            ("aer", "noiseless simulation, in Aer's own gates (the default)"),
            ("all-to-all", "noiseless simulation, in CX and U between any qubits"),
            (
                logical.NAME,
                "for reports: logical gates, physical qubits and time with error correction",
            ),
            ("ibm", "the device of your IBM Quantum account that suits the run best"),
            ("ibm_NAME", "a device of your IBM Quantum account, such as ibm_kingston"),
        )
    ]
    return rows + [_snapshot(name, kind) for name, kind in sorted(fake_devices().items())]


def _snapshot(name: str, kind: Any) -> dict[str, Any]:
    """Describe a snapshot from its files, since loading it takes a second."""
    described, measured = (
        json.loads(Path(kind.dirname, file).read_bytes())
        for file in (kind.conf_filename, kind.props_filename)
    )

    def median(figure: str, entries: Iterable[list[Json]]) -> float | None:
        values = [each["value"] for entry in entries for each in entry if each["name"] == figure]
        return statistics.median(values) if values else None

    pairs = (gate["parameters"] for gate in measured["gates"] if len(gate["qubits"]) == 2)
    family = described.get("processor_type", {}).get("family", "IBM")
    return {
        "name": name,
        "qubits": described["n_qubits"],
        "two_qubit_error": median("gate_error", pairs),
        "readout_error": median("readout_error", measured["qubits"]),
        "snapshot": measured["last_update_date"][:10],
        "description": f"{family} snapshot, simulated with its noise",
    }

"""Backend profiles: a device with its options, in TOML."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from qgraph.errors import InputError
from qgraph.readers.files import PathLike, name_of
from qgraph.readers.structured import check_keys, read_toml
from qgraph.settings import NOISE_MODELS, one_of, positive_number, whole_number
from qgraph.transpile.passes.decoupling import SEQUENCES
from qgraph.transpile.passes.suppression import Suppression

Check = Callable[[str, Any], Any]


def _text(name: str, value: object) -> str:
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"{name} must be text in quotation marks.")
    return value.strip()


def _flag(name: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{name} must be true or false, not {value!r}.")
    return value


def _scale(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 1000:
        raise InputError(f"{name} must be a factor from 0 to 1,000, not {value!r}.")
    return value


def _chance(name: str, value: object) -> float:
    if (number := positive_number(name, value)) >= 1:
        raise InputError(f"{name} is a probability, and must be below 1, not {value!r}.")
    return number


def checked_layout(name: str, value: Any) -> list[int]:
    if isinstance(value, str | Mapping | Set) or not isinstance(value, Iterable):
        raise InputError(f"{name} must be a list of physical qubits, such as [3, 4, 5].")
    qubits = [whole_number(f"{name}: a qubit", qubit, 0) for qubit in value]
    if not qubits or len(set(qubits)) < len(qubits):
        raise InputError(f"{name} must name at least one qubit, and each only once.")
    return qubits


def _among(*choices: str) -> Check:
    return partial(one_of, choices=choices)


_count = partial(whole_number, least=1, most=2**40)
_QUBIT_MODELS = [
    f"qubit_{model}"
    for model in ("gate_ns_e3", "gate_ns_e4", "gate_us_e3", "gate_us_e4", "maj_ns_e4", "maj_ns_e6")
]
_KEYS: dict[str, Check] = {
    "device": _text,
    "account": _text,
    "instance": _text,
    "mode": _among("job", "batch"),
    "max_qpu_seconds": positive_number,
    "rep_delay": positive_number,
    "fractional_gates": _flag,
    "initial_layout": checked_layout,
}
_TABLES: dict[str, dict[str, Check]] = {
    "dynamical_decoupling": {"enable": _flag, "sequence_type": _among(*SEQUENCES)},
    "twirling": {"enable_gates": _flag, "enable_measure": _flag, "num_randomizations": _count},
    "noise": {
        "model": _among(*NOISE_MODELS),
        **dict.fromkeys(("zz", "detuning", "gate_errors", "readout_asymmetry"), _scale),
        "each_twirl": _flag,
    },
    "limits": dict.fromkeys(
        ("executions", "bytes", "two_qubit_gates", "rz", "sx", "instructions", "shots", "circuits"),
        _count,
    ),
    "fault_tolerant": {
        "qubits": _among(*_QUBIT_MODELS),
        "code": _among("surface_code", "floquet_code"),
        **dict.fromkeys(("gate_seconds", "measurement_seconds", "lookup_seconds"), positive_number),
        **dict.fromkeys(("error_rate", "error_budget"), _chance),
    },
    "aer": {
        "method": _among("automatic", "statevector", "density_matrix", "sparse"),
        "precision": _among("single", "double"),
        "max_memory_mb": _count,
        "max_parallel_threads": _count,
    },
}


@dataclass(frozen=True)
class Profile:
    """A device and how to use it; docs/backends.md describes each key.

    Keys for IBM's service do nothing on a local device, so that one profile can be rehearsed.
    """

    device: str
    account: str | None = None
    instance: str | None = None
    mode: str = "job"
    max_qpu_seconds: float = 60.0
    dynamical_decoupling: dict[str, Any] = field(default_factory=dict)
    twirling: dict[str, Any] = field(default_factory=dict)
    limits: dict[str, int] = field(default_factory=dict)
    aer: dict[str, Any] = field(default_factory=dict)
    noise: dict[str, Any] = field(default_factory=dict)
    rep_delay: float | None = None
    fractional_gates: bool | None = None
    fault_tolerant: dict[str, Any] = field(default_factory=dict)
    initial_layout: list[int] | None = None

    @property
    def suppression(self) -> Suppression:
        """What a noisy device gets: all that is not turned off."""
        twirling, decoupling = self.twirling, self.dynamical_decoupling
        return Suppression(
            twirling.get("enable_gates", True),
            twirling.get("enable_measure", True),
            twirling.get("num_randomizations"),
            decoupling.get("sequence_type", "XpXm") if decoupling.get("enable", True) else None,
        )

    @property
    def is_ibm(self) -> bool:
        return self.device == "ibm" or self.device.startswith("ibm_")

    @classmethod
    def read(cls, path: PathLike) -> Profile:
        return cls.checked(read_toml(path), name_of(path))

    @classmethod
    def checked(cls, data: Mapping[str, Any], where: str) -> Profile:
        if secret := next((key for key in data if str(key).lower() in ("token", "api_key")), None):
            raise InputError(
                f"{where}: remove {secret!r}. Profiles are copied into run folders, so a key "
                "belongs in a saved account or in QISKIT_IBM_TOKEN."
            )
        check_keys(where, data, [*_KEYS, *_TABLES])
        if data.get("device") is None:
            raise InputError(f'{where}: name the device, as in device = "fake_kingston".')
        values: dict[str, Any] = {}
        for key, value in data.items():
            if key in _KEYS:
                values[key] = None if value is None else _KEYS[key](f"{where}: {key}", value)
            elif not isinstance(value, dict):
                raise InputError(f"{where}: {key} must be a table, written [{key}].")
            else:
                check_keys(f"{where} [{key}]", value, _TABLES[key])
                values[key] = {
                    k: _TABLES[key][k](f"{where}: {key}.{k}", v) for k, v in value.items()
                }
        return cls(**values)

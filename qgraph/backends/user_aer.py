"""A user's own ``AerSimulator`` as a target: its gates, couplings and errors."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from qiskit.circuit import Gate
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.quantum_info import Kraus, Operator, Pauli, SuperOp
from qiskit.transpiler import InstructionProperties, Target

from qgraph.errors import RefusedError

_UNFIT = {
    "stabilizer": "runs only Clifford gates, and these circuits have others",
    "unitary": "cannot measure",
    "superop": "cannot measure",
}
_RARE = 0.01  # a rarer term of an error counts as a fault, unread: a chip's model has 50,000
_CHANNELS: dict[str, Callable[[Any], Any]] = {
    "kraus": lambda params: Kraus(list(params)),
    "unitary": lambda params: Operator(params[0]),
    "pauli": lambda params: Pauli(params[0]),
}

Errors = dict[tuple[int, ...] | None, float]
"""An instruction's error by its qubits. ``None`` stands for all others."""


def check_method(simulator: Any) -> None:
    if (method := getattr(simulator.options, "method", None)) in _UNFIT:
        raise RefusedError(
            f"Aer's method {method!r} {_UNFIT[method]}. Use statevector, density_matrix or "
            "matrix_product_state."
        )


def _channel(step: Mapping[str, Any]) -> SuperOp | None:
    name, params = step["name"], step.get("params", ())
    if name in _CHANNELS:
        return SuperOp(_CHANNELS[name](params))
    standard = get_standard_gate_name_mapping().get(name)
    return standard and SuperOp(standard.base_class(*params))


def _infidelity(error: Mapping[str, Any], qubits: int) -> float:
    """A term that cannot be read counts as a fault."""
    kept, states = 0.0, 2**qubits
    for steps, chance in zip(error["instructions"], error["probabilities"], strict=True):
        channels = [*map(_channel, steps)] if chance >= _RARE else [None]
        if any(each is None for each in channels):
            continue
        term = SuperOp(np.eye(states**2))
        for step, channel in zip(steps, channels, strict=True):
            term = term.compose(channel, step["qubits"])
        kept += chance * term.data.trace().real / states**2
    return max(0.0, float(1 - kept) * states / (states + 1))


def _errors(model: Any) -> dict[str, Errors]:
    found: dict[str, Errors] = {}
    standard = get_standard_gate_name_mapping()
    for error in model.to_dict()["errors"] if model else ():
        for name in standard.keys() & error["operations"]:
            if error["type"] == "roerror":
                rate = 1 - np.diagonal(error["probabilities"]).mean()
            else:
                rate = _infidelity(error, standard[name].num_qubits)
            errors = found.setdefault(name, {})
            for on in error.get("gate_qubits") or [None]:
                key = on and tuple(on)
                errors[key] = errors.get(key, 0.0) + float(rate)
    return found


def target_of(simulator: Any) -> Target:
    """Return the simulator's target, with the errors that it will really apply."""
    given, errors = simulator.target, _errors(getattr(simulator.options, "noise_model", None))
    couplings, standard = given.build_coupling_map(), get_standard_gate_name_mapping()
    names = {name for name in given.operation_names if name in standard}
    # A model's basis always has CX and SX. Compiling to those would dodge errors on the others.
    for equivalent in ({"cx", "cz", "ecr"}, {"sx", "u", "u3"}):
        if equivalent & errors.keys() & names:
            names -= equivalent - errors.keys()
    target = Target(
        num_qubits=given.num_qubits,
        dt=given.dt,
        qubit_properties=given.qubit_properties,
        **vars(given.timing_constraints()),
    )
    for name in sorted(names):
        operation, known = standard[name], errors.get(name, {})
        is_gate = isinstance(operation, Gate) and 0 < operation.num_qubits <= 2
        if not (is_gate or name in ("measure", "delay")):
            continue
        entries = dict(given[name]) or {None: None}
        if couplings is None:  # wire i is then qubit i, with its own errors or the default
            entries = dict.fromkeys([None, *known], entries.get(None))
        elif None in entries:
            single = ((qubit,) for qubit in range(given.num_qubits))
            entries = dict.fromkeys(couplings.get_edges() if operation.num_qubits == 2 else single)
        for qubits, properties in entries.items():
            duration, error = (getattr(properties, key, None) for key in ("duration", "error"))
            error = known.get(qubits, known.get(None, 0.0)) if errors else error
            entries[qubits] = InstructionProperties(duration, error)
        target.add_instruction(operation, entries, name=name)
    return target

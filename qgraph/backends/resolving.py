"""From a backend's name, profile or object to a compiler and an executor."""

from __future__ import annotations

import os
import re
from dataclasses import asdict, replace
from types import SimpleNamespace
from typing import Any

from qiskit.transpiler import Target

from qgraph.backends import user_aer
from qgraph.backends.snapshots import fake_device, fake_devices
from qgraph.backends.user_backend import BackendExecutor, limits_of
from qgraph.errors import InputError
from qgraph.ibm import account
from qgraph.ibm.executor import IbmExecutor
from qgraph.readers.files import PathLike
from qgraph.runs.executor import Backend, EstimateOnly, Executor
from qgraph.runs.store.profiles import Profile
from qgraph.simulators.noise.executor import NoisySimulator
from qgraph.simulators.noiseless import NoiselessSimulator
from qgraph.transpile.compiler import DEFAULT_REP_DELAY
from qgraph.transpile.devices import targets
from qgraph.transpile.devices.calibration import Calibration
from qgraph.transpile.devices.chip import has_errors
from qgraph.transpile.gate_level import NO_LAYOUT, GateLevelCompiler, all_to_all
from qgraph.transpile.logical import compiler as logical
from qgraph.transpile.native import NativeCompiler

_HERONS_LEAST_PAUSE = 20e-6  # its configuration says 0: qiskit-ibm-runtime issue 2387


def resolve(backend: Any, ancillas: int | None = None, options: Profile | None = None) -> Backend:
    """Accept what ``--backend`` takes, a :class:`Profile`, a ``BackendV2`` or a ``Target``.

    The last two get the keys of ``options``.
    """
    if isinstance(backend, str | os.PathLike):
        backend = profile_of(backend)
    if isinstance(backend, Profile):
        resolved = _from_profile(backend, ancillas)
    else:
        resolved = _from_object(backend, ancillas, options or Profile(""))
    if resolved.profile["initial_layout"] and not getattr(resolved.compiler, "layout", None):
        raise InputError(NO_LAYOUT.format(resolved.name))
    return resolved


def _from_profile(profile: Profile, ancillas: int | None) -> Backend:
    name = profile.device
    if name == "aer":
        return Backend(NativeCompiler(name), NoiselessSimulator(profile.aer), None, asdict(profile))
    if name == "all-to-all":
        compiler = GateLevelCompiler(name, all_to_all(), ancillas=ancillas)
        return Backend(compiler, NoiselessSimulator(profile.aer), compiler.target, asdict(profile))
    if name == logical.NAME:
        return Backend(logical.LogicalCompiler(ancillas), EstimateOnly(), None, asdict(profile))
    if profile.is_ibm:
        return on_ibm(account.connect(profile), profile, ancillas)
    return _rehearsal(fake_device(name), profile, ancillas)


def _calibrated(device: Any, target: Target) -> tuple[Target, Calibration]:
    """Return a device's target and calibration, with whatever is missing counted as bad."""
    target, gaps = targets.completed(target)
    return target, replace(Calibration.of(device), gaps=frozenset(gaps))


def _rehearsal(device: Any, profile: Profile, ancillas: int | None, named: bool = True) -> Backend:
    target = device.target
    if profile.fractional_gates is False and targets.has_fractional_gates(target):
        target = targets.without_fractional_gates(target)
    elif profile.fractional_gates and not targets.has_fractional_gates(target):
        if "cz" not in target:
            raise InputError(f"{device.name} has no fractional gates; Heron devices do.")
        target = targets.with_fractional_gates(target)
    target, calibration = _calibrated(device, target)
    executor = NoisySimulator(profile, target, calibration)
    return _device(device, target, executor, profile, ancillas, calibration, named=named)


def on_ibm(device: Any, profile: Profile, ancillas: int | None) -> Backend:
    """Return the backend for an ``IBMBackend``, as it is calibrated now."""
    with account.guarded("describing the device", device.service):
        given, executor = device.target, IbmExecutor(device, profile, _pause(device, profile))
    target, calibration = _calibrated(device, given)
    backend = _device(device, target, executor, executor.profile, ancillas, calibration)

    def recalibrated() -> Backend | None:
        return on_ibm(device, profile, ancillas) if account.refreshed(device) else None

    return replace(backend, recalibrated=recalibrated)


def is_name(backend: object) -> bool:
    return isinstance(backend, str) and bool(re.fullmatch(r"[\w-]*", backend))


def profile_of(backend: PathLike) -> Profile:
    """Read a profile file, or make the plain profile of a name."""
    return Profile(str(backend)) if is_name(backend) else Profile.read(backend)


def _pause(device: Any, profile: Profile) -> float:
    """Return the seconds between shots."""
    configuration = device.configuration() if hasattr(device, "configuration") else None
    usual = getattr(configuration, "default_rep_delay", None) or DEFAULT_REP_DELAY
    least, most = getattr(configuration, "rep_delay_range", None) or (usual, usual)
    if (getattr(configuration, "processor_type", None) or {}).get("family") == "Heron":
        least = max(least, _HERONS_LEAST_PAUSE)
    if profile.rep_delay is not None and not least <= profile.rep_delay <= most:
        raise InputError(
            f"rep_delay is {profile.rep_delay:g}, and {device.name} allows from {least:g} to "
            f"{most:g} seconds."
        )
    return float(profile.rep_delay or usual)


def _device(
    device: Any,
    target: Target,
    executor: Executor,
    profile: Profile,
    ancillas: int | None,
    calibration: Calibration | None = None,
    *,
    noisy: bool = True,
    named: bool = True,
) -> Backend:
    compiler = GateLevelCompiler(
        device.name,
        target,
        noisy=noisy,
        simulated=not executor.remote,
        ancillas=ancillas,
        rep_delay=_pause(device, profile),
        suppression=profile.suppression if noisy else None,
        calibration=calibration,
        layout=profile.initial_layout,
    )
    return Backend(compiler, executor, target, asdict(profile), named)


def _simulated(device: Any, profile: Profile, ancillas: int | None, named: bool) -> Backend:
    """Simulate a device by its target: with noise if that states errors."""
    if has_errors(device.target):
        return _rehearsal(device, profile, ancillas, named)
    executor = NoiselessSimulator(profile.aer)
    return _device(device, device.target, executor, profile, ancillas, noisy=False, named=named)


def _from_target(target: Target, ancillas: int | None, options: Profile) -> Backend:
    if "measure" not in target.operation_names:
        raise InputError("The Target cannot measure. Add the instruction Measure to it.")
    for name in target:
        if getattr(target[name].get(None), "duration", None) is not None:
            raise InputError(
                f"The Target gives the duration of {name} for no qubits in particular, which "
                "Qiskit's transpiler cannot read. List the qubits, or leave the duration out."
            )
    device = SimpleNamespace(name="the given target", target=target)
    return _simulated(device, replace(options, device=device.name), ancillas, named=False)


def _from_object(device: Any, ancillas: int | None, options: Profile) -> Backend:
    from qiskit.providers import BackendV2
    from qiskit.providers.basic_provider import BasicSimulator
    from qiskit.providers.fake_provider import GenericBackendV2
    from qiskit_aer import AerSimulator
    from qiskit_ibm_runtime import IBMBackend
    from qiskit_ibm_runtime.fake_provider.fake_backend import FakeBackendV2

    if isinstance(device, Target):
        return _from_target(device, ancillas, options)
    if not isinstance(device, BackendV2):
        raise InputError(
            "A backend is a name, a profile file, a BackendV2, a Target, a SamplerV2 or a Setup, "
            f"not {type(device).__name__}."
        )
    profile = replace(options, device=device.name)
    if isinstance(device, IBMBackend):
        return on_ibm(device, profile, ancillas)
    target, run = device.target, getattr(device.run, "__func__", None)
    if run in (FakeBackendV2.run, GenericBackendV2.run):
        # Their own run() builds the whole chip's noise model, which takes twenty times as long.
        return _simulated(
            device, profile, ancillas, type(device) is fake_devices().get(device.name)
        )

    simulator = run in (AerSimulator.run, BasicSimulator.run)
    model = getattr(device.options, "noise_model", None)
    ideal = simulator and (model is None or model.is_ideal())
    known = NoiselessSimulator.execution if ideal else NoisySimulator.execution
    if simulator:
        user_aer.check_method(device)
        own = BackendExecutor(device, known, profile.limits)
    else:
        own = BackendExecutor(
            device, "the given backend", limits_of(device, profile.limits), device
        )
    if ideal and "diagonal" in target and target.build_coupling_map() is None:
        compiler = NativeCompiler(device.name, target.operation_names)
        return Backend(compiler, own, None, asdict(profile), named=False)
    calibration = None
    if run is AerSimulator.run:
        target, calibration = user_aer.target_of(device), Calibration.of(device)
    elif has_errors(target):
        target, calibration = _calibrated(device, target)
    return _device(
        device, target, own, profile, ancillas, calibration, noisy=not ideal, named=False
    )

"""A backend with the user's own layout, passes or sampler."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

from qiskit.primitives import BaseSamplerV2, StatevectorSampler
from qiskit.transpiler import PassManager

from qgraph import progress
from qgraph.backends.resolving import is_name, profile_of, resolve
from qgraph.backends.user_sampler import SamplerExecutor, backend_of
from qgraph.errors import InputError
from qgraph.readers.files import PathLike, name_of
from qgraph.readers.structured import read_toml
from qgraph.runs.executor import Backend, Executor
from qgraph.runs.store.profiles import Profile, checked_layout
from qgraph.simulators.noiseless import NoiselessSimulator
from qgraph.transpile.user_passes import GivenPasses

_WIDEST_STATEVECTOR = 26
_LAYOUT_AND_PASSES = "Give the initial layout to the pass manager, which places the qubits."


@dataclass(frozen=True)
class Setup:
    """A backend, with your own way to compile for it or to run on it. Pass it as the backend.

    Attributes:
        backend: what to plan and compile for: a name, a profile file, a ``BackendV2`` or a
            ``Target``. By default the sampler's own backend, or else one without noise.
        initial_layout: the physical qubit for each qubit of a circuit, in the order of its
            registers. Any more may serve as ancillas, and no others are used.
        pass_manager: compiles in place of qgraph's own passes. It gets a round's circuits as one,
            with a barrier after each block. Twirling and decoupling follow it.
        sampler: a ``SamplerV2`` that executes the circuits, in place of the backend.
        profile: a profile's file, or its keys as a dictionary. They apply to ``backend``, whatever
            ``device`` they name.

    Examples:
        >>> from qiskit.primitives import StatevectorSampler
        >>> setup = qgraph.Setup(sampler=StatevectorSampler(seed=1))
        >>> qgraph.run(qgraph.FormulaEvaluation("a & b", "11"), setup, seed=1).answer
        True
    """

    backend: Any = None
    _: KW_ONLY
    initial_layout: Sequence[int] | None = None
    pass_manager: PassManager | None = None
    sampler: BaseSamplerV2 | None = None
    profile: PathLike | Mapping[str, Any] | None = None

    def __post_init__(self) -> None:
        for name, kind in (("pass_manager", PassManager), ("sampler", BaseSamplerV2)):
            if not isinstance(value := getattr(self, name), kind | None):
                raise InputError(f"{name} must be a {kind.__name__}, not {type(value).__name__}.")
        if not isinstance(self.profile, str | os.PathLike | Mapping | None):
            raise InputError(
                f"profile must be a file or a dictionary, not {type(self.profile).__name__}."
            )
        if self.initial_layout is not None and self.pass_manager is not None:
            raise InputError(_LAYOUT_AND_PASSES)
        if isinstance(self.backend, Setup | BaseSamplerV2):
            raise InputError(
                "A Setup's backend is a name, a profile file, a BackendV2 or a Target."
            )


def _keys(setup: Setup) -> tuple[Mapping[str, Any], str]:
    """Return the keys of a setup's profile, and what errors call it."""
    if isinstance(setup.profile, str | os.PathLike):
        return read_toml(setup.profile), name_of(setup.profile)
    return setup.profile or {}, "profile"


def setup_and_profile(given: Any) -> tuple[Setup, Profile]:
    """Return whatever a user gave as a setup that has a backend, and that backend's profile."""
    if isinstance(given, BaseSamplerV2):
        given = Setup(sampler=given)
    setup = given if isinstance(given, Setup) else Setup(given)
    keys, where = _keys(setup)
    if isinstance(given, Setup) and given.backend is None:
        setup = replace(setup, backend=_default_backend(setup.sampler, keys.get("device")))
    if isinstance(backend := setup.backend, Profile):
        return setup, backend
    if isinstance(backend, str | os.PathLike) and setup.profile is None:
        return setup, profile_of(backend)
    if isinstance(backend, str | os.PathLike) and not is_name(backend):
        raise InputError("The backend is a profile file already. Give a name, or no profile.")
    device = backend if is_name(backend) else "object"
    return setup, Profile.checked({**keys, "device": device}, where)


def _default_backend(sampler: BaseSamplerV2 | None, named: Any) -> Any:
    """A sampler of an unknown kind, on an unknown backend, gets CX and U gates."""
    takes_any_gate = sampler is None or isinstance(sampler, StatevectorSampler)
    return backend_of(sampler) or named or ("aer" if takes_any_gate else "all-to-all")


def resolved_setup(setup: Setup, profile: Profile, ancillas: int | None) -> Backend:
    if profile.initial_layout and setup.pass_manager is not None:
        progress.tell(f"The profile's initial_layout is not used. {_LAYOUT_AND_PASSES}")
    if setup.initial_layout is not None:
        layout = checked_layout("initial_layout", setup.initial_layout)
        profile = replace(profile, initial_layout=layout)
    is_object = not isinstance(setup.backend, str | os.PathLike | Profile)
    resolved = resolve(setup.backend if is_object else profile, ancillas, profile)
    if resolved.fault_tolerant and (setup.pass_manager, setup.sampler) != (None, None):
        raise InputError(f"The target {resolved.name} takes no pass manager and no sampler.")
    if setup.sampler is not None:
        executor = _sampling(setup.sampler, setup.backend, resolved)
        resolved = replace(resolved, executor=executor, named=False, recalibrated=lambda: None)
    return resolved if setup.pass_manager is None else _with_passes(resolved, setup.pass_manager)


def _sampling(sampler: BaseSamplerV2, backend: Any, resolved: Backend) -> Executor:
    """Label the counts by what the sampler runs on, whatever they were compiled for."""
    if (own := backend_of(sampler)) is None:
        exact = isinstance(sampler, StatevectorSampler)
        if exact and (getattr(resolved.target, "num_qubits", 0) or 0) > _WIDEST_STATEVECTOR:
            raise InputError(
                f"A StatevectorSampler would simulate every qubit of {resolved.name}. Take Aer's "
                "SamplerV2, which leaves idle qubits out."
            )
        execution = NoiselessSimulator.execution if exact else "the given backend"
        return SamplerExecutor(sampler, execution, None, resolved)
    device = resolved if own is backend else resolve(own)
    paid = device if device.executor.remote else None
    return SamplerExecutor(sampler, device.executor.execution, paid, resolved)


def _with_passes(backend: Backend, manager: PassManager) -> Backend:
    def recalibrated() -> Backend | None:
        return (newer := backend.recalibrated()) and _with_passes(newer, manager)

    compiler = GivenPasses(backend.compiler, manager, backend.target)
    return replace(backend, compiler=compiler, named=False, recalibrated=recalibrated)

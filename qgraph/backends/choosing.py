"""``--backend ibm``: which of an account's devices suits a problem."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from qgraph.backends.resolving import on_ibm
from qgraph.backends.setups import resolved_setup, setup_and_profile
from qgraph.errors import InputError, RefusedError
from qgraph.ibm import account
from qgraph.protocol.problem import Problem
from qgraph.runs.budget.feasibility import FeasibilityCheck
from qgraph.runs.executor import Backend
from qgraph.runs.store.profiles import Profile
from qgraph.settings import Settings
from qgraph.words import counted

_DOUBLING_QUEUE = 100  # this many waiting jobs count as much as twice the QPU time


@dataclass(frozen=True)
class _Offer:
    """What a device would make of the costliest round."""

    backend: Backend
    queue: int
    fidelity: float = 1.0
    seconds: float = 0.0
    obstacle: str | None = None

    @property
    def rank(self) -> tuple[bool, float, int]:
        if self.obstacle:
            return True, -self.fidelity, self.queue
        cost = self.seconds / max(self.fidelity, 1e-9) * (1 + self.queue / _DOUBLING_QUEUE)
        return False, cost, self.queue

    def __str__(self) -> str:
        figures = f"fidelity {self.fidelity:.2g}, {self.seconds:.3g} s of QPU time"
        waiting = f"{counted(self.queue, 'job')} waiting"
        return f"{self.backend.name} ({self.obstacle or f'{figures}, {waiting}'})"


def _offer(
    backend: Backend, queue: int, problem: Problem, settings: Settings, cap: float
) -> _Offer:
    if (request := problem.preview(settings)) is None:
        return _Offer(backend, queue)
    try:
        if not (batch := request.plan(backend.compiler)).shots:
            return _Offer(backend, queue, 0.0, obstacle="every instance is refused")
        admitted = FeasibilityCheck(batch, backend.compiler, cap, settings.patches)
        fidelity = admitted.fidelity
    except RefusedError:
        return _Offer(backend, queue, 0.0, obstacle="the circuits do not fit")
    dear = None if admitted.within_cap else "over the cap"
    obstacle = "too noisy" if admitted.infeasible_reason else dear
    return _Offer(backend, queue, fidelity, admitted.seconds(), obstacle)


def backend_for(
    problem: Problem, settings: Settings, backend: Any, cap: float | None = None
) -> Backend:
    """Resolve whatever a user may give as the backend."""
    setup, profile = setup_and_profile(backend)
    if profile.device != "ibm":
        return resolved_setup(setup, profile, settings.ancillas)
    for_one_device = setup.initial_layout, setup.pass_manager, setup.sampler, profile.initial_layout
    if any(each is not None for each in for_one_device):
        raise InputError("A layout, a pass manager or a sampler is for one device: name it.")
    return _best(problem, settings, profile, cap)


def _best(problem: Problem, settings: Settings, profile: Profile, cap: float | None) -> Backend:
    """Price the problem on every device that is online."""
    offers, unfit = [], []
    for device in account.online_devices(profile):
        try:
            resolved = on_ibm(device, profile, settings.ancillas)
        except InputError as error:  # it does not allow the profile's pause
            unfit.append(error)
            continue
        queue = account.queue_length(device)
        offers.append(_offer(resolved, queue, problem, settings, cap or profile.max_qpu_seconds))
    if not offers:
        raise unfit[0]
    best, *others = sorted(offers, key=lambda offer: offer.rank)
    why = (
        "No device suits this run, and the highest fidelity is on"
        if best.obstacle
        else "By fidelity, QPU time and queue, the best device is"
    )
    rivals = f" Others: {'; '.join(map(str, others))}." if others else ""
    return replace(best.backend, choice=f"{why} {best}.{rivals}")

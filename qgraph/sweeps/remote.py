"""A sweep's runs on IBM's devices. Cells for one device share a run, and one cap covers all."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from pathlib import Path

from qgraph.algorithms.instances import Instance, Instances
from qgraph.api.planning import checked_settings
from qgraph.api.running import opened
from qgraph.backends.choosing import backend_for
from qgraph.errors import QGraphError, RefusedError
from qgraph.protocol.rounds import Json
from qgraph.runs.budget.consent import Consent
from qgraph.runs.driver import Run
from qgraph.runs.status import seconds_spent, status_of
from qgraph.runs.store.profiles import Profile
from qgraph.runs.store.storage import MANIFEST
from qgraph.settings import Settings
from qgraph.sweeps.cells import Task, failure, result_row

Rows = Iterator[tuple[str, Json]]
_OF_THE_RUN = ("ancillas", "noise", "patches")  # options that cells must share


def on_ibm(tasks: Mapping[str, Task], runs: Path, consent: Consent) -> Rows:
    """Finish the runs that hold any of these cells, and then begin one for the others."""
    left = dict(tasks)
    for folder in _folders(runs) if left else ():
        yield from _resumed(folder, left, consent)
    alike = defaultdict[str, dict[str, Instance]](dict)
    for key, task in left.items():
        try:
            checked_settings(problem := task.problem(), task.options)
        except QGraphError as error:
            yield key, failure(error)
            continue
        shared = json.dumps([asdict(task.profile), *map(task.options.get, _OF_THE_RUN)])
        alike[shared][key] = Instance(problem, dict(task.options), key)
    for members in alike.values():
        yield from _begun(members, left[next(iter(members))], runs, consent)


def _folders(runs: Path) -> list[Path]:
    return sorted(path.parent for path in runs.glob(f"*/{MANIFEST}"))


def _resumed(folder: Path, left: dict[str, Task], consent: Consent) -> Rows:
    """Take a folder's cells from those that are ``left``, except any that it refused before.

    A folder with a single problem has the name of its cell.
    """
    keys = [folder.name]
    try:
        problem = (stored := opened(folder)).journal.problem
        keys = [each.label for each in problem.members] if isinstance(problem, Instances) else keys
        if not (wanted := [key for key in keys if key in left]):
            return
        if over := status_of(stored, ask=False).state == "finished":
            results = stored.finish()
        else:
            results = opened(folder, None, _within_cap(consent, left[wanted[0]], folder)).finish()
        rows = {
            key: result_row(result)
            for key, result in zip(keys, results, strict=True)
            if not (over and result.details.get("refused"))
        }
    except QGraphError as error:
        rows = {key: failure(error) for key in keys}
    yield from ((key, row) for key, row in rows.items() if left.pop(key, None))


def _begun(members: Mapping[str, Instance], first: Task, runs: Path, consent: Consent) -> Rows:
    taken = {folder.name for folder in _folders(runs)}
    folder = runs / min({f"shared-{n + 1:03}" for n in range(len(taken) + 1)} - taken)
    try:
        force = any(member.options.get("force") for member in members.values())
        settings = replace(Settings(**first.options), force=force)
        problem, allowed = Instances([*members.values()]), _within_cap(consent, first, folder)
        results = Run.begin(problem, backend_for, first.profile, settings, folder, allowed).finish()
        rows = list(map(result_row, results))
    except QGraphError as error:
        rows = [failure(error) for _ in members]
    yield from zip(members, rows, strict=True)


def _within_cap(consent: Consent, task: Task, folder: Path) -> Consent:
    """Return the consent for one run, to what all the others have left of the cap."""
    others = (other for other in _folders(folder.parent) if other != folder)
    cap = consent.max_qpu_seconds or Profile.max_qpu_seconds
    left = cap - sum(seconds_spent(opened(other)) for other in others)
    if left <= 0:
        raise RefusedError(
            f"The sweep's cap of {cap:g} s is used up. Raise it with --max-qpu-seconds."
        )
    if consent.max_qpu_seconds is None:
        left = min(left, task.profile.max_qpu_seconds)
    return replace(consent, max_qpu_seconds=left)

"""Reaching a device with the user's saved account or environment variables.

Every call into IBM's client goes through :func:`guarded`, so that no error shows a key.
"""

from __future__ import annotations

import contextlib
import os
import re
from collections.abc import Iterator
from importlib.metadata import version
from typing import Any

from qgraph import progress
from qgraph.errors import BackendError, InputError, QGraphError
from qgraph.runs.store.manifest import rejects_qpy
from qgraph.runs.store.profiles import Profile
from qgraph.words import suggestion

TESTED_CLIENT = ">=0.52.1,<0.53"
_READ_TIMEOUT_SECONDS = 300.0


# Where the exceptions come from that stand for an answer of the service, or for the lack of one.
_NETWORK = ("requests", "urllib3", "http", "ssl", "ibm_cloud_sdk_core", "qiskit_ibm_runtime.api")
_ANSWERS = {
    "IBMRuntimeError",
    "IBMApiError",
    "IBMNotAuthorizedError",
    "IBMBackendError",
    "JobError",
}


class ServiceError(BackendError):
    """A call failed. ``status`` is its HTTP status, if it got one; a ``local`` one needs none."""

    def __init__(self, message: str, status: int | None, local: bool = False) -> None:
        super().__init__(message)
        self.status, self.local = status, local

    @property
    def passing(self) -> bool:
        """Whether the same call may work later, and may have had its effect all the same."""
        return not self.local and (self.status or 500) >= 500


def _is_local(error: BaseException | None) -> bool:
    while error is not None:
        kinds = type(error).__mro__
        if any(kind.__module__.startswith(_NETWORK) or kind.__name__ in _ANSWERS for kind in kinds):
            return False
        if isinstance(error, ConnectionError | TimeoutError):
            return False
        error = error.__cause__ or error.__context__
    return True


def qpy_advice(reason: str) -> str:
    """Say what to install, if a job was rejected because the service reads only older QPY."""
    import qiskit
    from qiskit import qpy

    if not rejects_qpy(reason):
        return ""
    minor = ".".join(qiskit.__version__.split(".")[:2])
    return (
        f" The service cannot yet read QPY version {qpy.QPY_VERSION}, which Qiskit {minor} writes. "
        f"Install an earlier Qiskit with `pip install 'qiskit<{minor}'`, and start a new run."
    )


def scrubbed(text: str, service: Any = None) -> str:
    """Blank out every key that this computer knows, in case a server repeats one."""
    from qiskit_ibm_runtime import QiskitRuntimeService

    accounts = [{"token": os.environ.get("QISKIT_IBM_TOKEN")}]
    with contextlib.suppress(Exception):
        accounts += [service.active_account()] if service else []
        accounts += QiskitRuntimeService.saved_accounts().values()
    for key in filter(None, (account.get("token") for account in accounts)):
        text = text.replace(key, "[key]").replace(key.strip() or key, "[key]")
    return re.sub(r"Bearer \S+", "Bearer [token]", text)


@contextlib.contextmanager
def guarded(doing: str, service: Any = None) -> Iterator[None]:
    """Turn whatever the client raises into a :class:`ServiceError`, without its traceback."""
    try:
        yield
    except QGraphError:
        raise
    except Exception as error:
        text = " ".join(scrubbed(str(error), service).strip("'\"").split())[:400]
        code = re.search(r"\b([45]\d\d) (Client Error|Server Error|error responses)", text)
        status = int(code[1]) if code else 401 if "NotAuthorized" in type(error).__name__ else None
        if local := status is None and _is_local(error):
            who, text = "Something failed on this computer", f"{type(error).__name__}: {text}"
        else:
            who = "IBM Quantum failed"
        raise ServiceError(f"{who} while {doing}: {text.rstrip('.')}.", status, local) from None


def connect(profile: Profile) -> Any:
    """Return the device that a profile names."""
    from qiskit.providers.exceptions import QiskitBackendNotFoundError
    from qiskit_ibm_runtime.exceptions import IBMInputValueError

    service, fractional = _service(profile), bool(profile.fractional_gates)
    with guarded("looking for the device", service):
        try:
            return service.backend(profile.device, use_fractional_gates=fractional)
        except IBMInputValueError:
            if not fractional:
                raise
            raise InputError(
                f"{profile.device} has no fractional gates: remove that key from the profile."
            ) from None
        except QiskitBackendNotFoundError:
            names = [device.name for device in service.backends()]
    raise InputError(
        f"This account has no device {profile.device!r}.{suggestion(profile.device, names)} "
        f"It has: {', '.join(names) or 'none'}."
    )


def online_devices(profile: Profile) -> list[Any]:
    """Return the account's devices that take jobs; if any is not paused, only those."""
    service, fractional = _service(profile), bool(profile.fractional_gates)
    with guarded("looking for devices", service):
        crn = _crn(service, profile.instance)
        found = service.backends(instance=crn, use_fractional_gates=fractional)
        states = [(d, d.status()) for d in found if not fractional or "rzz" in d.basis_gates]
    online = [(device, state) for device, state in states if state.operational]
    if not online:
        kind = " with fractional gates" * fractional
        raise BackendError(f"None of this account's IBM devices{kind} is online.")
    return [d for d, state in online if state.status_msg == "active"] or [d for d, _ in online]


def queue_length(device: Any) -> int:
    with guarded("asking for the device's queue", device.service):
        return int(device.status().pending_jobs)


def refreshed(device: Any) -> bool:
    """Read the calibration again, and say whether it has changed."""
    with guarded("reading the calibration", device.service):
        before, now = device.properties(), device.properties(refresh=True)
        if changed := (before and before.to_dict()) != (now and now.to_dict()):
            device.refresh()
    return bool(changed)


def _crn(service: Any, instance: str | None) -> str | None:
    named = (each["crn"] for each in service.instances() if instance in (each["name"], each["crn"]))
    return next(named, None)


def _service(profile: Profile) -> Any:
    from qiskit_ibm_runtime import QiskitRuntimeService, accounts, exceptions

    with guarded("signing in"):
        try:
            return QiskitRuntimeService(name=profile.account, instance=profile.instance)
        except accounts.AccountNotFoundError:
            named = f" named {profile.account!r}" if profile.account else ""
            raise InputError(
                f"No IBM Quantum account{named} was found. Save one with "
                "QiskitRuntimeService.save_account, or set QISKIT_IBM_TOKEN. "
                "To rehearse without one, use --backend fake_kingston."
            ) from None
        except accounts.InvalidAccountError:
            raise BackendError(
                "IBM Quantum refused the account's API key, or could not be reached. "
                "Check the key and the network."
            ) from None
        except exceptions.IBMInputValueError as error:
            detail = scrubbed(str(error)).strip("'\"")
            raise InputError(f"The account cannot be used: {detail}") from None


def harden(device: Any) -> None:
    """Stop the client from silently repeating a submission, and from waiting for ever.

    There is no public switch for either. If the client's internals have moved, this says so, and
    duplicates are still found by their tag and cancelled.
    """
    try:
        for client in (device._api_client, *device.service._api_clients.values()):
            session = client._session
            session._timeout = (session._timeout[0], _READ_TIMEOUT_SECONDS)
            for adapter in session.adapters.values():
                policy = adapter.max_retries
                plain = next(kind for kind in type(policy).__mro__ if kind.__name__ == "Retry")
                adapter.max_retries = plain(
                    total=policy.total,
                    connect=policy.connect,
                    backoff_factor=policy.backoff_factor,
                    status_forcelist=policy.status_forcelist,
                )
    except (AttributeError, TypeError, StopIteration):
        progress.tell(
            f"qiskit-ibm-runtime {version('qiskit-ibm-runtime')} lacks internals that qgraph uses, "
            "so a request may hang, or be sent twice until qgraph cancels the duplicate. qgraph is "
            f"tested with `pip install 'qiskit-ibm-runtime{TESTED_CLIENT}'`."
        )

"""Reaching a device with the user's saved account or environment variables.

Every call into IBM's client goes through :func:`guarded`, so that no error shows a key.
"""

from __future__ import annotations

import contextlib
import os
import re
from collections.abc import Iterator
from typing import Any

from qgraph.errors import BackendError, InputError, QGraphError, suggestion
from qgraph.execution.profiles import Profile

_READ_TIMEOUT_SECONDS = 300.0


class ServiceError(BackendError):
    """A call failed. ``status`` is its HTTP status, if it got one."""

    def __init__(self, message: str, status: int | None) -> None:
        super().__init__(message)
        self.status = status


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
        raise ServiceError(
            f"IBM Quantum failed while {doing}: {text.rstrip('.')}.", status
        ) from None


def connect(profile: Profile) -> Any:
    """Return the profile's device. ``ibm`` is the least busy one."""
    from qiskit.providers.exceptions import QiskitBackendNotFoundError

    service = _service(profile)
    with guarded("looking for the device", service):
        try:
            if profile.device == "ibm":
                return service.least_busy(instance=_crn(service, profile.instance))
            return service.backend(profile.device)
        except QiskitBackendNotFoundError:
            names = [device.name for device in service.backends()]
    if profile.device == "ibm":
        raise BackendError("None of this account's IBM devices is online.")
    raise InputError(
        f"This account has no device {profile.device!r}.{suggestion(profile.device, names)} "
        f"It has: {', '.join(names) or 'none'}."
    )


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

    There is no public switch for either. If the client's internals have moved, this does nothing,
    and duplicates are still found by their tag and cancelled.
    """
    with contextlib.suppress(AttributeError, TypeError):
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

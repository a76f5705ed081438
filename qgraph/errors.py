"""Errors that a user can act on. Each message says what failed, where, and what to do next."""

from __future__ import annotations

import importlib.util
from collections.abc import Callable


class QGraphError(Exception):
    """Base of every error that qgraph raises on purpose.

    Examples:
        >>> issubclass(qgraph.RefusedError, qgraph.QGraphError)
        True
    """

    exit_status = 2


class InputError(QGraphError, ValueError):
    """A file, name or option is wrong.

    Examples:
        >>> try:
        ...     qgraph.read_values("1,x")
        ... except qgraph.InputError as error:
        ...     print(error.exit_status)
        2
    """


class RefusedError(QGraphError):
    """The request is valid, but cannot succeed within the memory, time, noise or budget at hand.

    Examples:
        >>> try:
        ...     qgraph.run(qgraph.GluedTrees(height=2), "fault-tolerant")
        ... except qgraph.RefusedError as error:
        ...     print(error.exit_status)
        2
    """


class TooLargeError(RefusedError):
    """A simulation would take more memory or time than there is."""


class PausedError(RefusedError):
    """A refusal that `qgraph collect` can get past, later or with a cap of ``cap`` seconds."""

    def __init__(self, message: str, cap: int | None = None) -> None:
        super().__init__(message)
        self.cap = cap


class BackendError(QGraphError):
    """A simulator or service failed.

    Examples:
        >>> problem = qgraph.Connectivity(nx.path_graph(4), 0, 3)
        >>> qgraph.cancel(qgraph.compile(problem, out="run").folder).state
        'cancelled'
        >>> try:
        ...     qgraph.collect("run")
        ... except qgraph.BackendError as error:
        ...     print(error.exit_status)
        4
    """

    exit_status = 4


class FinalError(BackendError):
    """A failure that no command on the same run folder can get past."""


def needs_extra(module: str, extra: str, purpose: str) -> None:
    """Raise :class:`RefusedError`, naming what to install, if an optional module is missing."""
    if importlib.util.find_spec(module) is None:
        raise RefusedError(
            f"{purpose} needs {module}, which is optional: pip install 'qgraph-compiler[{extra}]'"
        )


def tabulated(function: Callable[..., object], *arguments: int) -> object:
    """Call a user's function for an entry of an oracle, and say where it fails."""
    try:
        return function(*arguments)
    except Exception as error:
        where = ", ".join(map(str, arguments))
        raise InputError(
            f"The function fails on {where}: {type(error).__name__}: {error}"
        ) from error

"""Holding work to its time limit, whichever code it is in.

A simulation looks at the clock itself. Reading, planning and building gates have no such places,
so a thread interrupts them as Ctrl-C would, which every run folder survives.
"""

from __future__ import annotations

import ctypes
import math
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from qgraph.errors import PausedError
from qgraph.words import duration_text

_TICK_SECONDS, _GRACE_SECONDS = 0.1, 0.5
_current: ContextVar[Watchdog | None] = ContextVar("watchdog", default=None)


def out_of_time(limit: float) -> PausedError:
    return PausedError(
        f"The run has reached the limit of {duration_text(limit)}. "
        "Try a smaller input, or raise --time-limit."
    )


class _Expired(BaseException):
    """No ``except Exception`` of a library takes this for its own."""


class Watchdog:
    """Interrupts the thread that made it, soon after ``limit`` seconds. Imports do not count."""

    def __init__(self) -> None:
        self.limit, self.fired = math.inf, False
        self._watched, self._lock = threading.get_ident(), threading.Lock()
        self._over = threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def _watch(self) -> None:
        spent, latest = 0.0, time.monotonic()
        while not self._over.wait(_TICK_SECONDS):
            before, latest = latest, time.monotonic()
            with self._lock:
                if self._over.is_set() or self._is_importing():
                    continue
                if (spent := spent + latest - before) > self.limit + _GRACE_SECONDS:
                    self.fired, spent = True, self.limit  # again, if a destructor swallows it
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(
                        ctypes.c_ulong(self._watched), ctypes.py_object(_Expired)
                    )

    def _is_importing(self) -> bool:
        """Half an import can leave a library broken."""
        frames = traceback.walk_stack(sys._current_frames()[self._watched])
        return any(frame.f_code.co_name == "_find_and_load" for frame, _ in frames)

    def stop(self) -> None:
        with self._lock:
            self._over.set()


@contextmanager
def watched(limit: float = math.inf) -> Iterator[Watchdog]:
    """Stop the block at the limit. A block inside it takes the same clock over, and ends it."""
    watchdog = _current.get() or Watchdog()
    watchdog.limit, token = limit, _current.set(watchdog)
    try:
        try:
            yield watchdog
        finally:
            watchdog.stop()
    except BaseException as error:
        if watchdog.fired and not isinstance(error, KeyboardInterrupt | SystemExit):
            watchdog.stop()
            raise out_of_time(watchdog.limit) from None  # Qiskit's Rust makes a panic of it
        raise
    finally:
        _current.reset(token)

"""Doing tasks in local processes or on a Dask cluster. Rows come back as they are finished."""

from __future__ import annotations

import multiprocessing
import os
import sys
import threading
from collections.abc import Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from types import ModuleType

from qgraph import progress
from qgraph.errors import BackendError, needs_extra
from qgraph.protocol.rounds import Json
from qgraph.sweeps.cells import Task, failure, perform

_CONNECT_SECONDS = 15


def _start_worker(threads: int) -> None:
    """Share the cores, and leave when the sweep does, even if that is killed."""
    for name in ("OMP_NUM_THREADS", "RAYON_NUM_THREADS"):
        os.environ.setdefault(name, str(threads))

    def follow() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow, daemon=True).start()


@contextmanager
def _without_the_script() -> Iterator[None]:
    """A new process would first run the caller's script again, and so begin the same sweep."""
    script, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = script


def locally(tasks: Mapping[str, Task], workers: int | None) -> Iterator[tuple[str, Json]]:
    """Give each worker a pool of its own, so that one that dies takes only its own cell along."""
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    count, waiting = min(workers or cores, len(tasks)), iter(tasks.items())
    running: dict[Future[Json], tuple[str, ProcessPoolExecutor]] = {}
    unrelated = set(multiprocessing.active_children())

    def feed(pool: ProcessPoolExecutor | None = None) -> None:
        if (item := next(waiting, None)) is not None:
            context, threads = multiprocessing.get_context("spawn"), max(1, cores // count)
            pool = pool or ProcessPoolExecutor(1, context, _start_worker, (threads,))
            with _without_the_script():
                running[pool.submit(perform, item[1])] = item[0], pool
        elif pool is not None:
            pool.shutdown()

    for _ in range(count):
        feed()
    try:
        while running:
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                key, pool = running.pop(future)
                died = isinstance(error := future.exception(), BrokenExecutor)
                if died:
                    error = BackendError("Its process died; did it run out of memory?")
                yield key, failure(error) if error else future.result()
                feed(None if died else pool)
    finally:
        for child in set(multiprocessing.active_children()) - unrelated if running else ():
            child.kill()


def on_cluster(tasks: Mapping[str, Task], address: str) -> Iterator[tuple[str, Json]]:
    """The scheduler hands a dead worker's cells to the others."""
    needs_extra("distributed", "dask", "A sweep on a cluster")
    from distributed import Client, as_completed

    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise BackendError(f"No Dask scheduler answers at {address!r}: {error}") from None
    with client:
        if not client.nthreads():
            progress.tell("The cluster has no workers yet. Waiting for one.")
        keys = {client.submit(perform, task, pure=False): key for key, task in tasks.items()}
        for future in as_completed(keys, loop=client.loop):
            try:
                row = future.result()
            except Exception as error:  # it killed every worker that tried it, or qgraph is missing
                row = failure(error)
            yield keys[future], row

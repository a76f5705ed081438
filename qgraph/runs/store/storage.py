"""A run folder's file names, and writing so that a crash leaves the old content or the new."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from qgraph.errors import InputError

MANIFEST, CIRCUITS, RESULT = "manifest.json", "circuits.qpy", "result.json"
INPUT, ROUNDS, QASM = "input", "rounds", "qasm"


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """Yield a file that takes the place of ``path`` once it is complete and on disk."""
    partial = path.with_name(f".{path.name[:40]}.{os.getpid()}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("wb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            os.replace(partial, path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {str(path)!r}: {error.strerror}.") from None


def write_text(path: Path, text: str) -> None:
    with replacing(path) as file:
        file.write(text.encode("utf-8", "backslashreplace"))


def write_json(path: Path, data: Any, indent: int | None = 1) -> None:
    write_text(path, json.dumps(data, indent=indent, allow_nan=False) + "\n")


def remove_partial_files(folder: Path) -> None:
    """Clear what killed processes left half written. The caller holds the folder's lock."""
    for partial in folder.rglob(".*.partial"):
        partial.unlink(missing_ok=True)

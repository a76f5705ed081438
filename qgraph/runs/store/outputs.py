"""The files that a user names for results: where they may go, and how they are written."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from qgraph.errors import InputError
from qgraph.plots import canvas
from qgraph.readers import files
from qgraph.runs.store.storage import CIRCUITS, INPUT, MANIFEST, QASM, RESULT, ROUNDS, replacing

_OF_A_RUN = (MANIFEST, CIRCUITS, RESULT, INPUT, ROUNDS, QASM)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot write {str(path)!r}: {reason}.") from None


def check_outputs(*paths: Path | None, folder: Path | None = None) -> None:
    """Refuse outputs that cannot be written, or would replace an input, a run or each other.

    ``folder`` is a run folder that does not exist yet.
    """
    seen = set[Path]()
    for path in filter(None, paths):
        with _writing(path):
            real, fault = Path(os.path.realpath(path)), None
            runs = (
                up for up in real.parents if (up / MANIFEST).is_file() and (up / INPUT).is_dir()
            )
            homes = [*runs, *([Path(os.path.realpath(folder))] if folder else [])]
            if real.is_dir() or real in homes:
                fault = "it is a folder. Name a file"
            elif not next(up for up in real.parents if up.exists()).is_dir():
                fault = "a part of its path is a file"
            elif files.was_read(path):
                fault = "it is an input of this command. Choose another name"
            elif any(real.is_relative_to(home / name) for home in homes for name in _OF_A_RUN):
                fault = "it belongs to a run folder. Choose another name"
            elif real in seen and not _is_stream(path):
                fault = "two outputs have this name"
        if fault:
            raise InputError(f"Cannot write {str(path)!r}: {fault}.")
        seen.add(real)


def _is_stream(path: Path) -> bool:
    """Say whether it is a pipe, a device or a descriptor that is already open."""
    opened = os.path.abspath(path).startswith(("/dev/std", "/dev/fd/", "/proc/"))
    return opened or (path.exists() and not path.is_file())


def save(path: Path, content: str | bytes) -> None:
    """Replace a file once its content is complete. Links and pipes are written through."""
    check_outputs(path)
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    with _writing(path):
        if (stream := _is_stream(path)) or (path.exists() and path.stat().st_nlink > 1):
            with path.open("ab" if stream else "wb") as file:
                file.write(data)
            return
        real = Path(os.path.realpath(path)) if path.is_symlink() else path
        with replacing(real) as file:
            file.write(data)
            if real.exists():
                shutil.copymode(real, file.name)


def save_figure(figure: Any, path: Path) -> None:
    canvas.check_plot_file(path)
    save(path, canvas.rendered(figure, path.suffix))

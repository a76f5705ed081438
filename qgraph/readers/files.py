"""Bytes and text from users' files: unpacking, decoding, and the limits on their size."""

from __future__ import annotations

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from qgraph.errors import InputError
from qgraph.words import suggestion

MOST_BYTES = 256 * 2**20
MOST_VERTICES = 5_000_000
MOST_NESTING = 100
MOST_EDGES = 10_000_000  # where a few bytes can stand for many edges

PathLike = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
_read: ContextVar[set[tuple[int, int]] | None] = ContextVar("read", default=None)


def path_text(path: object) -> str:
    """Return a path as the user wrote it, or refuse what is none."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the name of a file or folder, not {type(path).__name__}.")
    return str(os.fspath(path))


@dataclass(frozen=True)
class Text:
    """A file's text, with every line ending turned into a line feed."""

    name: str
    content: str
    notes: tuple[str, ...] = ()

    def error(self, line: int | None, message: str) -> InputError:
        return InputError(f"{self.name}{f' line {line}' if line else ''}: {message}")

    def line_at(self, offset: int) -> int:
        return self.content.count("\n", 0, offset) + 1

    def whole(self, line: int, word: str, what: str, most: int = MOST_VERTICES) -> int:
        """Read a count or a vertex number, without ever building a huge one."""
        if not (word.isascii() and word.isdigit()):
            raise self.error(line, f"expected {what}, found {shown(word)}.")
        if len(word) > 18 or int(word) > most:
            raise self.error(line, f"{what} is {word[:24]}, and can be at most {most:,}.")
        return int(word)

    def vertex(self, line: int, word: str, size: int, format: str, what: str = "a vertex") -> int:
        """Read a vertex's number, from 1 to ``size``."""
        if not (number := self.whole(line, word, what, size)):
            raise self.error(line, f"{format} numbers its vertices from 1, not from 0.")
        return number

    def check_declared(self, line: int, vertices: int) -> None:
        if vertices > MOST_VERTICES:
            raise self.error(
                line,
                f"{vertices:,} vertices are declared, and there can be at most {MOST_VERTICES:,}.",
            )


def check_size(name: str, *, vertices: int = 0, edges: float = 0, unpacked: int = 0) -> None:
    """Refuse a graph or an archive that passes a limit."""
    for count, most, what in ((vertices, MOST_VERTICES, "vertices"), (edges, MOST_EDGES, "edges")):
        if count > most:
            raise InputError(f"{name}: more {what} than the limit of {most:,}.")
    if unpacked > MOST_BYTES:
        raise InputError(
            f"{name}, unpacked, is larger than the limit of {MOST_BYTES // 2**20} MiB."
        )


class Lines:
    """The lines of many offsets, which is quick if they come nearly in order."""

    def __init__(self, text: Text) -> None:
        self._content, self._offset, self._line = text.content, 0, 1

    def at(self, offset: int) -> int:
        passed = self._content.count("\n", *sorted((self._offset, offset)))
        self._line += passed if offset > self._offset else -passed
        self._offset = offset
        return self._line


def shown(text: str) -> str:
    """Quote a piece of a file for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def name_of(path: PathLike) -> str:
    return "standard input" if (text := path_text(path)) == "-" and path == text else text


@contextmanager
def remembering() -> Iterator[None]:
    """Keep track of the files that are read inside the block, for :func:`was_read`."""
    token = _read.set(set())
    try:
        yield
    finally:
        _read.reset(token)


def was_read(path: Path) -> bool:
    """Say whether this is such a file, under whatever name."""
    return path.is_file() and _identity(path.stat()) in (_read.get() or ())


def _identity(status: os.stat_result) -> tuple[int, int]:
    return status.st_dev, status.st_ino


def read_bytes(path: PathLike) -> bytes:
    """Read a file, or standard input for ``-``, and unpack it if it is gzipped."""
    name = name_of(path)
    try:
        if path == "-" and sys.stdin is None:
            raise InputError("Cannot read standard input: it is closed.")
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            size = 0
            with suppress(io.UnsupportedOperation):  # a stream in memory
                size = (status := os.fstat(file.fileno())).st_size
                if (read := _read.get()) is not None:
                    read.add(_identity(status))
            data = _limited(file, name, size)
    except FileNotFoundError:
        folder = Path(path).parent
        near = suggestion(Path(path).name, os.listdir(folder)) if folder.is_dir() else ""
        raise InputError(f"There is no file {name!r}.{near}") from None
    except OSError as error:
        raise InputError(f"Cannot read {name!r}: {error.strerror}.") from None
    except ValueError as error:
        raise (
            error if isinstance(error, InputError) else InputError(f"Bad path: {error}.")
        ) from None
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        return _limited(gzip.open(io.BytesIO(data)), f"{name}, unpacked,")  # type: ignore[arg-type]
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name}: the gzip data is damaged or cut short ({error}).") from None


def _limited(file: IO[bytes], name: str, size: int = 0) -> bytes:
    chunks, total = [], 0
    while max(size, total) <= MOST_BYTES and (chunk := file.read(2**22)):
        chunks.append(chunk)
        total += len(chunk)
    if max(size, total) > MOST_BYTES:
        raise InputError(f"{name} is larger than the limit of {MOST_BYTES // 2**20} MiB.")
    return b"".join(chunks)


def read_text(path: PathLike) -> Text:
    """Read a text file in whichever encoding it was saved."""
    return decoded(name_of(path), read_bytes(path))


def decoded(name: str, data: bytes, charset: str | None = None) -> Text:
    """Decode by the given charset, a byte-order mark or an XML declaration, or else by trial."""
    charset, notes = charset or _marked_charset(data), []
    try:
        try:
            content = data.decode(charset or "utf-8")
        except UnicodeDecodeError:
            # Valid multi-byte UTF-8 beside invalid bytes is damage, not another encoding.
            if charset or not data.decode("utf-8", "ignore").isascii():
                raise
            content = data.decode("cp1252")
            notes.append(
                "The file is not UTF-8, and was read as Windows-1252. "
                "If names look wrong, name its encoding with --charset."
            )
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{name} line {line}: this is not text in {charset or 'UTF-8'}. "
            "Save it as UTF-8, or name its encoding with --charset."
        ) from None
    except (LookupError, TypeError, ValueError):
        raise InputError(f"{name}: there is no text encoding {shown(str(charset))}.") from None
    content = content.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n")
    text = Text(name, content.replace("\r", "\n").rstrip("\x1a\x00"), tuple(notes))
    if control := _CONTROL.search(text.content):
        raise text.error(text.line_at(control.start()), "binary data, where text was expected.")
    return text


def _marked_charset(data: bytes) -> str | None:
    for mark, charset in _MARKS:
        if data.startswith(mark):
            return charset
    start = data[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) <= max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = re.match(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w-]+)", start)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return None


def ending(path: PathLike) -> str:
    """Return a file's ending, before any ``.gz``."""
    return Path(name_of(path).lower().removesuffix(".gz")).suffix

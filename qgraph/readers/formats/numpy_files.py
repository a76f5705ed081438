"""NumPy's ``.npy`` and ``.npz`` files, and SciPy's sparse matrices in the latter.

``numpy.load`` allocates whatever a header claims, so NumPy parses only the header here, and the
array is a view of the bytes that are really there. Nothing is ever unpickled.
"""

from __future__ import annotations

import io
import math
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qgraph.errors import InputError
from qgraph.readers.files import MOST_VERTICES, check_size, shown
from qgraph.readers.formats.arrays import read_array, read_entries
from qgraph.readers.parsed import Parsed
from qgraph.words import suggestion

_USUAL_NAMES = ("edge_index", "edges", "edge_list", "edgelist", "adjacency", "adj", "adj_matrix")
_COMPRESSED = ("data", "indices", "indptr")


@contextmanager
def _readable(name: str, what: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about old headers
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # damaged headers and archives raise many kinds
        raise InputError(
            f"{name} is not a readable {what} ({type(error).__name__}). Save it again."
        ) from None


def _array(name: str, data: bytes) -> NDArray[Any]:
    file, npy = io.BytesIO(data), np.lib.format
    with _readable(name, ".npy file"):
        first = npy.read_magic(file) == (1, 0)
        shape, fortran, kind = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(
            file
        )
        if kind.hasobject:
            raise InputError(
                f"{name} holds pickled objects, which are never loaded, since that can run code. "
                "Save an array of numbers or names; for a sparse matrix, use scipy.sparse.save_npz."
            )
        if kind.kind not in "biufcUS" or not kind.itemsize or min(shape, default=0) < 0:
            raise InputError(f"{name}: expected a plain array of numbers or names, found {kind}.")
        needed, found = math.prod(shape) * kind.itemsize, len(data) - file.tell()
        if needed != found:
            doubt = "is it cut short" if found < needed else "does a second array follow"
            raise InputError(
                f"{name}: the shape {shape} takes {needed:,} bytes, and {found:,} follow; {doubt}?"
            )
        flat = np.frombuffer(data, kind, offset=file.tell())
        flat = flat.astype(kind.newbyteorder("="), copy=False)  # SciPy takes no other order
        return flat.reshape(shape, order="F" if fortran else "C")


def read_npy(name: str, data: bytes, reading: str | None) -> Parsed:
    """Read the array of a ``.npy`` file; see ``read_array``."""
    return read_array(name, _array(name, data), reading)


class _Archive:
    """The arrays of a ``.npz`` file, each unpacked only when it is asked for."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name, self.used = name, set[str]()
        with _readable(name, ".npz file"):
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        self.members = {item.filename.removesuffix(".npy"): item for item in self._zip.infolist()}
        check_size(name, unpacked=sum(item.file_size for item in self._zip.infolist()))

    def __getitem__(self, key: str) -> NDArray[Any]:
        member = self.members[key]
        self.used.add(key)
        # Only these two unpack no more than is asked for.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(f"{self.name} is not packed as NumPy does. Save it with numpy.savez.")
        with _readable(self.name, ".npz file"), self._zip.open(member) as file:
            data = file.read(member.file_size)
        return _array(f"{self.name}, array {shown(key)},", data)


def read_npz(name: str, data: bytes, reading: str | None, wanted: str | None) -> Parsed:
    """Read a sparse matrix; or the ``wanted`` array, the only one, or the one with a usual name."""
    archive = _Archive(name, data)
    keys = list(archive.members)
    sparse = (p for p in ("", "adj_", "adj_matrix.") if {f"{p}data", f"{p}shape"} <= set(keys))
    if wanted is None and (prefix := next(sparse, None)) is not None:
        with _readable(name, "sparse matrix"):
            parsed = read_entries(name, _sparse(archive, prefix))
        archive.used.add("_is_array")
        if reading == "edgelist":
            parsed.notes.append(f"--format does not apply to {name}, which is a sparse matrix.")
    else:
        if wanted is None:
            usual = keys if len(keys) == 1 else [key for key in keys if key.lower() in _USUAL_NAMES]
            if len(usual) != 1:
                listed = ", ".join(map(shown, keys[:20]))
                raise InputError(
                    f"{name} has the arrays {listed}. If one holds the graph, pick it with --sheet."
                    if keys
                    else f"{name} holds no arrays."
                )
            wanted = usual[0]
        if wanted not in keys:
            raise InputError(f"{name} has no array {wanted!r}.{suggestion(str(wanted), keys)}")
        parsed = read_array(f"{name}, array {shown(wanted)}", archive[wanted], reading)
    others = [key for key in keys if key not in archive.used]
    parsed.ignore(len(others), "other array", f"({', '.join(map(shown, others[:20]))})")
    return parsed


def _sparse(archive: _Archive, prefix: str) -> Any:
    """Build SciPy's matrix. Its own loader trusts the shape and the indices, and can crash."""
    from scipy import sparse

    shape = tuple(archive[f"{prefix}shape"][:3].tolist())
    check_size(archive.name, vertices=max(shape))
    kind = archive["format"].astype(str).item() if "format" in archive.members else "csr"
    if kind == "coo":
        places = archive["coords"] if "coords" in archive.members else None
        ends = (archive["row"], archive["col"]) if places is None else tuple(places[:3])
        return sparse.coo_array((archive["data"], ends), shape=shape, copy=True)
    if kind == "dia":
        if (abs(archive["offsets"].astype(float)) > 2 * MOST_VERTICES).any():
            raise ValueError("offsets")
        return sparse.dia_array((archive["data"], archive["offsets"]), shape=shape, copy=True)
    build = {"csr": sparse.csr_array, "csc": sparse.csc_array, "bsr": sparse.bsr_array}[kind]
    matrix = build(tuple(archive[prefix + key] for key in _COMPRESSED), shape=shape, copy=True)
    matrix.check_format(full_check=True)
    if (matrix.indptr[1:] < matrix.indptr[:-1]).any():  # not checked where there are no entries
        raise ValueError("indptr")
    return matrix

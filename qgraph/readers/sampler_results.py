"""What samplers return, as a list with one counts dictionary for each circuit."""

from __future__ import annotations

import base64
import io
import zlib
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from qgraph.algorithms.schedule import RESULT_REGISTER
from qgraph.errors import InputError
from qgraph.readers.files import MOST_BYTES, shown


def as_list(data: Any, names: Callable[[], Sequence[str]], where: str) -> Any:
    """Take a ``PrimitiveResult``, a backend's ``Result``, or counts keyed by the circuits' names.

    An entry that is none of these is left as it is, for the caller to check.
    """
    data = _unwrapped(data)
    if hasattr(data, "get_counts") and hasattr(data, "results"):
        data = [data.get_counts(index) for index in range(len(data.results))]
    elif isinstance(data, Mapping) and (listed := {"pub_results", "results"} & data.keys()):
        data = data[min(listed)]
    elif isinstance(data, Mapping) and data and not any(map(np.isscalar, data.values())):
        data = _in_order(data, names(), where)
    elif type(data).__name__ == "PrimitiveResult":
        data = list(data)
    entries = data if isinstance(data, list | tuple) else [data]
    return [_counts(entry, f"{where}, circuit {n}") for n, entry in enumerate(entries, start=1)]


def _in_order(named: Mapping[Any, Any], names: Sequence[str], where: str) -> list[Any]:
    if len(set(names)) < len(names):
        raise InputError(f"{where}: some circuits share a name, so give a list in their order.")
    for fault, which in (
        ("no circuit is named", {*named} - {*names}),
        ("there are no counts for", {*names} - {*named}),
    ):
        if which:
            raise InputError(f"{where}: {fault} {shown(min(map(str, which)))}.")
    return [named[name] for name in names]


def _unwrapped(data: Any) -> Any:
    """Step into an object as IBM's ``RuntimeEncoder`` writes it.

    Its own decoder is not used, because that builds whichever classes a file names.
    """
    return data["__value__"] if isinstance(data, Mapping) and "__value__" in data else data


def _counts(entry: Any, where: str) -> Any:
    """Go from a result through its registers to the shots."""
    entry = _unwrapped(entry)
    if isinstance(entry, Mapping) and "data" in entry:
        entry = _unwrapped(entry["data"])
        entry = entry.get("counts", entry) if isinstance(entry, Mapping) else entry
    elif not isinstance(entry, Mapping) and hasattr(entry, "metadata"):
        entry = getattr(entry, "data", entry)
    if type(entry).__name__ == "DataBin" or (isinstance(entry, Mapping) and "fields" in entry):
        registers = entry["fields"] if isinstance(entry, Mapping) else entry
        if RESULT_REGISTER not in registers:
            raise InputError(f"{where}: there is no register {RESULT_REGISTER!r}.")
        entry = _unwrapped(registers[RESULT_REGISTER])
    if isinstance(entry, Mapping) and "array" in entry:
        return _stored_shots(entry, where)
    return entry.get_counts() if hasattr(entry, "get_counts") else entry


def _stored_shots(entry: Mapping[str, Any], where: str) -> Counter[str]:
    from qiskit.primitives import BitArray

    try:
        packed = base64.b64decode(_unwrapped(entry["array"]))
        stored = zlib.decompressobj().decompress(packed, MOST_BYTES)
        array = np.lib.format.read_array(io.BytesIO(stored), allow_pickle=False)
        return Counter(BitArray(array, entry["num_bits"]).get_counts())
    except (KeyError, TypeError, ValueError, MemoryError, zlib.error) as error:
        raise InputError(f"{where}: its shots cannot be unpacked ({error}).") from None

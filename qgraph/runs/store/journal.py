"""A run's state: in memory, and in its folder if it has one.

Every file is replaced atomically, and the manifest is written after the files it speaks of, so a
folder is consistent wherever a process dies.
"""

from __future__ import annotations

import itertools
import os
import shutil
import warnings
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import filelock
import numpy as np
from qiskit import QuantumCircuit, qasm3
from qiskit.exceptions import ExperimentalWarning

from qgraph import progress
from qgraph.algorithms.catalogue import problem_class
from qgraph.errors import InputError, RefusedError
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Counts
from qgraph.readers.circuits import read_circuits
from qgraph.readers.files import PathLike, path_text
from qgraph.readers.results.counts import counts_to_json, parse_counts
from qgraph.readers.structured import read_json
from qgraph.runs.store.manifest import JobRecord, Manifest, NewerFormatError, RoundRecord
from qgraph.runs.store.qpy_files import write_qpy
from qgraph.runs.store.storage import (
    CIRCUITS,
    INPUT,
    MANIFEST,
    QASM,
    ROUNDS,
    remove_partial_files,
    replacing,
    write_json,
    write_text,
)
from qgraph.runs.store.stored_input import load_input, save_input

TOO_LONG_TO_STORE = f"The circuits are too long to write out, so the folder has no {CIRCUITS}."
_LOCK, _CHECKSUM = ".lock", ".checksum"
_BEGUN = ".begun"  # until the manifest is written; on Windows, the lock's file does not stay


@contextmanager
def reading(folder: Path | None) -> Iterator[None]:
    """Turn whatever goes wrong with a folder's contents into one clear error."""
    try:
        yield
    except NewerFormatError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        if folder is None:
            raise
        detail = f"{error} is missing" if isinstance(error, KeyError) else str(error).rstrip(".")
        raise InputError(f"The run folder {str(folder)!r} is damaged: {detail}.") from None


def _as_qasm(circuit: QuantumCircuit, *, quickly: bool) -> str:
    """Twirls are many, so they go through Qiskit's newer exporter, which is ten times as fast."""
    dumps = getattr(qasm3, "dumps_experimental", qasm3.dumps) if quickly else qasm3.dumps
    with warnings.catch_warnings(action="ignore", category=ExperimentalWarning):
        return str(dumps(circuit))


def _is_unused(names: set[str]) -> bool:
    """A marked folder with no manifest holds only what a run wrote before it stopped."""
    marks = {_LOCK, _BEGUN}
    begun = {INPUT, CIRCUITS, _CHECKSUM, QASM, *(n for n in names if n.endswith(".partial"))}
    return not names or (bool(marks & names) and names <= marks | begun)


class Journal:
    """The manifest, circuits and counts of one run. A new folder appears at the first save."""

    def __init__(self, manifest: Manifest, problem: Problem, folder: Path | None) -> None:
        self.manifest, self.problem, self.folder = manifest, problem, folder
        self.stored = self._superseding = False
        self._counts: dict[int, tuple[Counts, ...]] = {}
        self._locks = ExitStack()

    @classmethod
    def open(cls, path: PathLike) -> Journal:
        folder = Path(path_text(path))
        if not os.path.isfile(folder / MANIFEST):
            raise InputError(f"{str(folder)!r} is not a run folder: it has no {MANIFEST}.")
        with reading(folder):
            manifest = Manifest.from_json(read_json(folder / MANIFEST))
            oracle = load_input(folder / INPUT)
            problem = problem_class(manifest.problem).restore(oracle, manifest.arguments)
        journal = cls(manifest, problem, folder)
        journal.stored = True
        return journal

    @property
    def latest(self) -> RoundRecord:
        return self.manifest.rounds[-1]

    def seeds(self, count: int = 0) -> list[int]:
        """Return a simulator's seed for each circuit of the latest round, or for so many."""
        entropy = [self.manifest.settings.seed or 0, len(self.manifest.rounds)]
        words = np.random.SeedSequence(entropy).generate_state(count or len(self.latest.shots))
        return [int(word) >> 1 for word in words]

    def check_vacant(self) -> None:
        """Refuse a folder that holds anything: no run overwrites another."""
        if self.folder is None or not os.path.lexists(self.folder):
            return
        if not self.folder.is_dir() or not _is_unused(set(os.listdir(self.folder))):
            raise InputError(
                f"{str(self.folder)!r} already exists and is not an empty folder. Choose another"
                + (
                    ", or go on with `qgraph collect`."
                    if (self.folder / MANIFEST).exists()
                    else "."
                )
            )

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Be the only writer, and see what others wrote. A killed process holds no lock."""
        with self._locks:
            if self.stored and self.folder is not None:
                self._acquire(self.folder)
                self.reread()
            yield

    def reread(self) -> Manifest:
        """Go back to what the folder holds."""
        assert self.folder is not None
        with reading(self.folder):
            self.manifest = Manifest.from_json(read_json(self.folder / MANIFEST))
        self._superseding = False
        return self.manifest

    def supersede(self) -> None:
        """Set the latest round aside. The folder follows when the next circuits are saved."""
        manifest = self.manifest
        earlier = manifest.superseded.setdefault(str(len(manifest.rounds)), [])
        earlier.append(manifest.rounds.pop())
        for job in earlier[-1].jobs:
            if job.unsent:
                job.drop()
        self._superseding = True

    def _keep_superseded(self, folder: Path) -> None:
        """Copy the old circuits, and store a manifest that speaks of neither those nor the new."""
        *rounds, _ = self.manifest.rounds
        count = len(self.manifest.superseded[str(len(rounds) + 1)])
        with replacing(self._round_folder(len(rounds)) / f"superseded-{count}.qpy") as file:
            file.write((folder / CIRCUITS).read_bytes())
        write_json(folder / MANIFEST, replace(self.manifest, rounds=rounds).to_json())
        self._superseding = False

    def _acquire(self, folder: Path) -> None:
        lock = filelock.FileLock(folder / _LOCK)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            try:
                lock.acquire(timeout=1)
            except filelock.Timeout:
                progress.tell(f"Waiting for another qgraph process to finish with {folder}.")
                lock.acquire()
        except OSError as error:
            raise InputError(f"Cannot write to {str(folder)!r}: {error.strerror}.") from None
        self._locks.callback(lock.release)
        if (folder / MANIFEST).exists() or (folder / _BEGUN).exists():
            remove_partial_files(folder)

    def _created(self) -> Path | None:
        if self.folder is not None and not self.stored:
            self._acquire(self.folder)
            self.check_vacant()
            write_text(self.folder / _BEGUN, "")
            save_input(self.problem.oracle, self.folder / INPUT)
            self.stored = True
        return self.folder

    def save(self) -> None:
        if folder := self._created():
            write_json(folder / MANIFEST, self.manifest.to_json())
            (folder / _BEGUN).unlink(missing_ok=True)

    def save_circuits(self, flat: Callable[[], list[QuantumCircuit]] | None, *, qasm: bool) -> None:
        """Store the latest round's circuits, if any are given, and then the manifest."""
        if self.folder is None:
            return
        circuits, folder = None if flat is None else flat(), self.folder
        self._created()
        if self._superseding:
            self._keep_superseded(folder)
        elif len(self.manifest.rounds) > 1:
            earlier = self._round_folder(len(self.manifest.rounds) - 2) / CIRCUITS
            if not earlier.exists() and (folder / CIRCUITS).exists():
                os.replace(folder / CIRCUITS, earlier)
        shutil.rmtree(folder / QASM, ignore_errors=True)
        if circuits is None:
            (folder / CIRCUITS).unlink(missing_ok=True)
        else:
            with progress.task("Saving circuits"), replacing(folder / CIRCUITS) as file:
                write_qpy(circuits, file)
                for index, circuit in enumerate(circuits if qasm else ()):
                    text = _as_qasm(circuit, quickly=bool(self.latest.flips))
                    write_text(folder / QASM / f"{index:04}_{circuit.name}.qasm", text)
        write_text(folder / _CHECKSUM, self._checksum())
        self.save()

    def _checksum(self) -> str:
        assert self.folder is not None
        value = 0
        inputs = filter(Path.is_file, self.folder.glob(f"{INPUT}/**/[!.]*"))
        for path in (self.folder / CIRCUITS, *sorted(inputs)):
            with suppress(FileNotFoundError), path.open("rb") as file:
                while chunk := file.read(2**22):
                    value = zlib.crc32(chunk, value)
        return f"{value:08x}\n"

    @property
    def untouched(self) -> bool:
        """Whether the circuits, or their absence, and the input are as qgraph left them."""
        assert self.folder is not None
        stored = self.folder / _CHECKSUM
        return stored.is_file() and stored.read_bytes() == self._checksum().encode()

    @property
    def has_circuits(self) -> bool:
        return self.folder is not None and (self.folder / CIRCUITS).exists()

    def circuits(self) -> list[QuantumCircuit]:
        """Read the latest round's circuits."""
        assert self.folder is not None
        if not self.has_circuits and self.untouched:
            raise RefusedError(f"{TOO_LONG_TO_STORE} `qgraph collect` runs them all the same.")
        with reading(self.folder):
            circuits = read_circuits(self.folder / CIRCUITS)
            if [circuit.num_clbits for circuit in circuits] != self.latest.widths:
                raise ValueError(f"{CIRCUITS} does not hold the circuits that the manifest lists")
        return circuits

    def _round_folder(self, index: int) -> Path:
        assert self.folder is not None
        return self.folder / ROUNDS / str(index + 1)

    def counts(self, index: int) -> tuple[Counts, ...] | None:
        """Return a round's counts, if it has ended."""
        if not self.manifest.rounds[index].shots:
            return ()
        if index not in self._counts and self.stored:
            found = self._read_counts(index, "counts", self.manifest.rounds[index].widths)
            if found is not None:
                self._counts[index] = found
        return self._counts.get(index)

    def save_counts(self, counts: Sequence[Counts]) -> None:
        """End the latest round."""
        self._counts[len(self.manifest.rounds) - 1] = tuple(counts)
        if self.folder is not None:
            self._write_counts("counts", counts, self.latest.widths)

    def job_counts(self, job: JobRecord) -> tuple[Counts, ...] | None:
        """Return the counts of one job of the latest round, if they were saved."""
        return self._read_counts(len(self.manifest.rounds) - 1, job.tag, self._widths(job))

    def save_job_counts(self, job: JobRecord, counts: Sequence[Counts]) -> None:
        self._write_counts(job.tag, counts, self._widths(job))

    def _widths(self, job: JobRecord) -> list[int]:
        records = itertools.chain([self.latest], *self.manifest.superseded.values())
        record = next(record for record in records if job in record.jobs)
        return [record.widths[index] for index in job.circuits]

    def _read_counts(
        self, index: int, name: str, widths: Sequence[int]
    ) -> tuple[Counts, ...] | None:
        path = self._round_folder(index) / f"{name}.json"
        with reading(self.folder):
            return parse_counts(read_json(path), widths, str(path)) if path.exists() else None

    def _write_counts(self, name: str, counts: Sequence[Counts], widths: Sequence[int]) -> None:
        path = self._round_folder(len(self.manifest.rounds) - 1) / f"{name}.json"
        write_json(path, counts_to_json(counts, widths), indent=None)

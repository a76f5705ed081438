"""A round's circuits before transpiling, for users who look at them or run them themselves."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from qiskit import QuantumCircuit

from qgraph.errors import RefusedError
from qgraph.ir.circuit import BlockCircuit
from qgraph.protocol.rounds import Json
from qgraph.readers.files import PathLike, path_text
from qgraph.readers.results.counts import given_counts
from qgraph.reports import pictures
from qgraph.reports.drawing import redrawn, save_picture
from qgraph.runs.budget.resources import check_flattening, check_memory
from qgraph.runs.manual_run import ManualRun
from qgraph.settings import whole_number
from qgraph.transpile.structured_qasm import structured_qasm
from qgraph.words import counted, label

_SHOWN = 8
_IN_TURNS = (
    "On a device, run these circuits in turns, a share of the shots at a time. In one piece each, "
    "drift can reach a circuit and miss its references, which can make the answer wrong."
)


def _steps(block_circuit: BlockCircuit) -> list[str]:
    loops, lines = [loop for loop in block_circuit.loops if loop.count and loop.blocks], []
    for loop in loops[:_SHOWN]:
        names = ", ".join(block.label for block in loop.blocks[:_SHOWN])
        times = f"{loop.count:,} times: " * (loop.count > 1)
        lines.append(f"  {times}{names}{', ...' * (len(loop.blocks) > _SHOWN)}")
    return lines + ["  and so on"] * (len(loops) > _SHOWN)


@dataclass(frozen=True)
class Plan:
    """A round's circuits before transpiling. On a device they must take turns, against drift.

    Attributes:
        shots: for each circuit.
        summary: the planner's choices.

    Examples:
        >>> plan = qgraph.lower(qgraph.Connectivity(nx.path_graph(4), 0, 3))
        >>> len(plan.circuits) == len(plan.shots)
        True
    """

    schedules: tuple[BlockCircuit, ...] = field(repr=False)
    shots: tuple[int, ...]
    summary: Json
    _run: ManualRun | None = field(default=None, repr=False, compare=False)

    @classmethod
    def _following(cls, run: ManualRun) -> Plan:
        if (planned := run.planned()) is None:
            return cls((), (), {}, run)
        batch, run = planned
        return cls(batch.block_circuits, batch.shots, batch.summary, run)

    def _given(self, counts: Any) -> ManualRun:
        assert self._run is not None
        if not self.schedules:
            return self._run
        record = self._run.records[-1]
        return self._run.given(given_counts(counts, record.widths, lambda: record.names))

    def next_round(self, counts: Any) -> Plan | None:
        """Return the plan that follows these counts, or ``None`` if ``decode`` can now answer."""
        following = Plan._following(self._given(counts))
        return following if following.schedules else None

    @cached_property
    def circuits(self) -> list[QuantumCircuit]:
        """The circuits, with named registers and one named gate for each query."""
        return self._written(barriers=False)

    @cached_property
    def circuits_with_barriers(self) -> list[QuantumCircuit]:
        """The same for a transpiler, which must not merge queries or cancel a reference's."""
        return self._written(barriers=True)

    @cached_property
    def compiled_circuits(self) -> list[QuantumCircuit]:
        """The same as the target gets them: in its gates and on its qubits, but not twirled."""
        if not self.schedules:
            return []
        assert self._run is not None
        backend = self._run.backend
        if backend.fault_tolerant or any(each.sketches for each in self.schedules):
            raise RefusedError("These circuits can only be counted. Use `qgraph report`.")
        check_flattening(compiled := backend.compiler.compile(self.schedules))
        return backend.executor.finished([each.flat() for each in compiled])

    def _written(self, *, barriers: bool) -> list[QuantumCircuit]:
        gates = sum(sum(block_circuit.uses.values()) for block_circuit in self.schedules)
        check_memory(f"Writing out {gates:,} gates", 1000.0 * gates)
        return [block_circuit.to_circuit(barriers=barriers) for block_circuit in self.schedules]

    def draw(self, path: PathLike | None = None) -> Any:
        """Save the longest circuit's block diagram, as .svg, .png or .pdf.

        Without a path, return it as a Matplotlib figure.
        """
        if path is None:
            return redrawn(self._diagram())
        save_picture(self._diagram(), Path(path_text(path)))
        return None

    def to_qasm(self, index: int | None = None) -> str:
        """Return a circuit as OpenQASM 3, with named gates and loops. By default, the longest."""
        longest = self._longest()
        index = longest if index is None else whole_number("index", index, 0, len(self.shots) - 1)
        if (block_circuit := self.schedules[index]).sketches:
            raise RefusedError("The circuit is too large to write out. Use `qgraph report`.")
        calls = sum(
            len(loop.blocks) * (loop.count if loop.angle else 1) for loop in block_circuit.loops
        )
        check_memory(f"Writing out {calls:,} gates", 1000.0 * calls)
        return structured_qasm(block_circuit, self.shots[index])

    def _longest(self) -> int:
        if not self.schedules:
            raise RefusedError("This instance is answered without a circuit.")
        real = (not each.name.startswith("reference") for each in self.schedules)
        ranks = [(own, each.queries) for own, each in zip(real, self.schedules, strict=True)]
        return ranks.index(max(ranks))

    def _diagram(self) -> str:
        return pictures.blocks(self.schedules[self._longest()])

    def __str__(self) -> str:
        if not self.schedules:
            return "No circuit is needed."
        choices = ", ".join(f"{label(key)} {value}" for key, value in self.summary.items())
        lines = [counted(len(self.schedules), "circuit") + f": {choices}" * bool(choices)]
        for block_circuit, shots in zip(self.schedules[:_SHOWN], self.shots, strict=False):
            registers = ", ".join(f"{each.name} ({each.size})" for each in block_circuit.registers)
            lines += [
                f"{block_circuit.name}: {counted(shots, 'shot')}; "
                f"queries in each: {block_circuit.queries:,}",
                f"  qubits: {registers}",
                *_steps(block_circuit),
            ]
        lines += ["and so on"] * (len(self.schedules) > _SHOWN)
        referenced = any(each.name.startswith("reference") for each in self.schedules)
        return "\n".join(lines + [_IN_TURNS] * referenced)

    def _repr_html_(self) -> str:
        """Draw the longest circuit in blocks, in a notebook."""
        if not self.schedules:
            return "No circuit is needed."
        drawn = self._diagram()
        return f'<div style="overflow-x:auto"><div style="width:max-content">{drawn}</div></div>'

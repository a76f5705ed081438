"""What a run gives back."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field, fields
from functools import cached_property
from html import escape
from pathlib import Path
from typing import Any

from qgraph.plots.canvas import in_a_notebook
from qgraph.protocol.problem import Problem
from qgraph.protocol.rounds import Json
from qgraph.readers.files import PathLike, path_text
from qgraph.rivals.comparison import in_a_line, in_words
from qgraph.runs.results.measurements import Measured, hit_rates, measurements
from qgraph.runs.results.records import flattened, to_csv
from qgraph.runs.store.outputs import save_figure
from qgraph.words import Aside, NoiseAssumption, counted, label, qpu_text

_SHOWN, _LONGEST_ANSWER = 27, 115
_MORE = ", ... (--verbose lists all)"
_ASSUMED = ", if the noise is as assumed (see --verbose)"
_RATES = "{success_rate:.2f}; blind {blind_rate:.2g}, classical {classical_rate:.2g}"
_RIVAL = ". With the queries of one shot, a classical method has {:.3g}."
_REJECTION = (
    "{measured:.3f} (interval {0:.3f} to {1:.3f}). True gives at most {if_true_at_most:.3f} "
    "and false at least {if_false_at_least:.3f}; the answers part at {threshold:.3f}."
)


def _shortened(items: Iterable[str]) -> str:
    """List as many items as fit in two lines."""
    text = ", ".join(items)
    if len(text) <= _LONGEST_ANSWER:
        return text
    start = text[: _LONGEST_ANSWER - len(_MORE) + 2]
    return (start.rpartition(", ")[0] or start) + _MORE


def with_ends(figures: Json) -> Json:
    """Give each end of an interval a column."""
    ends = zip(("interval_low", "interval_high"), figures.get("interval", ()), strict=False)
    return {key: value for key, value in figures.items() if key != "interval"} | dict(ends)


@dataclass(frozen=True)
class Queries:
    """Oracle calls: the most in one circuit, the sum over all shots, and single look-ups.

    Examples:
        >>> qgraph.run(qgraph.Connectivity(nx.path_graph(2), 0, 1)).queries
        Queries(per_shot=0, total=0, classical=1)
    """

    per_shot: int = 0
    total: int = 0
    classical: int = 0

    @classmethod
    def of(cls, circuits: Iterable[tuple[int, int]], classical: int = 0) -> Queries:
        """Add up (queries, shots) pairs."""
        pairs = list(circuits)
        most = max((queries for queries, _ in pairs), default=0)
        return cls(most, sum(queries * shots for queries, shots in pairs), classical)

    def __getitem__(self, key: str) -> int:
        return int(asdict(self)[key])

    def __str__(self) -> str:
        look_ups = counted(self.classical, "classical look-up")
        return f"{self.total:,} in all, at most {self.per_shot:,} in one shot, and {look_ups}"


def compared(queries: Queries, decided: bool) -> int | None:
    """Return what a run sets against a classical count, if its circuits gave an answer."""
    return queries.total + queries.classical if decided and queries.total else None


@dataclass(frozen=True)
class Result:
    """An answer, or the ``reason`` for having none.

    Attributes:
        status: ``decided`` or ``inconclusive``; then ``answer`` is ``None``.
        error_bound: a bound on the chance that the answer is wrong, if the promises hold.
        execution: where the counts came from: ``noiseless simulation``, ``simulated noise``,
            ``hardware``, ``the given backend``, ``supplied counts`` or ``no circuit``.
        sentence: the answer in words.
        stages: each stage's rounds, shots and queries, and what the planner chose for it.
        details: what only some problems report, such as ``success_rate``; also attributes.
        simulator: ``qgraph`` or ``Aer``, or ``Aer and qgraph``, if qgraph ran a simulation.
        comparison: the ``input_size``, a classical algorithm's ``classical_queries``, whether
            those are ``proven`` to be needed, their ``basis`` in words, and the ``winner``, if any.
        qpu: for a device, the whole run's ``estimated_seconds`` and IBM's ``charged_seconds``.

    Examples:
        >>> result = qgraph.run(qgraph.Connectivity(nx.path_graph(4), 0, 3), seed=1)
        >>> result.status, result.sentence
        ('decided', '0 is connected to 3.')
    """

    problem: str
    backend: str
    seed: int | None
    status: str
    answer: Any
    error_bound: float | None
    queries: Queries
    execution: str
    sentence: str
    reason: str | None = None
    notes: tuple[str, ...] = ()
    stages: tuple[Json, ...] = ()
    details: Json = field(default_factory=dict)
    folder: Path | None = None
    simulator: str | None = None
    _asked: Problem | None = field(default=None, repr=False, compare=False)
    comparison: Json = field(default_factory=dict)
    _rounds: tuple[Measured, ...] = field(default=(), repr=False, compare=False)
    qpu: Json | None = None

    @property
    def value(self) -> Any:
        """The answer with the caller's own vertices, where ``answer`` has their names."""
        if self._asked is None or self.answer is None:
            return self.answer
        return self._asked.own_value(self.answer)

    @cached_property
    def measurements(self) -> list[Json]:
        """For each circuit of each round, its ``name``, ``shots`` and ``counts``, and its rates."""
        return list(measurements(self._rounds))

    @property
    def rules(self) -> list[Json]:
        """For each round, all that its decoder knew besides the counts."""
        return [measured.record.rule for measured in self._rounds]

    def __getattr__(self, name: str) -> Any:
        if name in self.__dict__.get("details", {}):
            return self.details[name]
        raise AttributeError(f"This result has no {name!r}.")

    def to_json(self) -> Json:
        """Return what ``--json`` prints."""
        data = {f.name: getattr(self, f.name) for f in fields(self) if not f.name.startswith("_")}
        data.update(data.pop("details"), notes=list(self.notes), stages=list(self.stages))
        data.update(measurements=self.measurements, rules=self.rules)
        return {**data, "queries": asdict(self.queries), "folder": self.folder and str(self.folder)}

    def to_csv(self) -> str:
        """Return a row for each outcome of each circuit, with that circuit's figures."""
        return to_csv(self._records())

    def _records(self) -> list[Json]:
        verdict = flattened({"rejection": with_ends(self.details.get("rejection", {}))})
        run = {key: getattr(self, key) for key in ("problem", "backend", "execution", "seed")}
        rows = []
        for entry in self.measurements:
            figures = with_ends({key: v for key, v in entry.items() if key != "counts"})
            rows += [  # without its prefix, a spreadsheet would take an outcome for a number
                {**run, **figures, "outcome": f"0b{outcome}", "count": count, **verdict}
                for outcome, count in entry["counts"].items()
            ]
        return rows or [run]

    def plot(
        self, path: PathLike | None = None, *, ax: Any = None, pos: Mapping[Any, Any] | None = None
    ) -> Any:
        """Return a Matplotlib figure of the answer and what was measured. A path saves it.

        Given axes ``ax``, it draws only the input with its answer there. ``pos`` maps each vertex
        of a graph to its place, as for NetworkX's drawing.
        """
        from qgraph.plots.answers import answer_figure, draw_answer

        assert self._asked is not None
        plan = self.stages[-1]["plan"] if self.stages else {}
        rounds = [(each.record.stage, each.outcome) for each in self._rounds]
        measured = self._asked.measured(self.answer, self.details, rounds) if rounds else None
        picture = self._asked.pictured(self.answer, self.details)
        if ax is None:
            measured, source = measured or hit_rates(self.measurements), f"Backend: {self._source}"
            figure = answer_figure(self.sentence, source, picture, measured, plan, pos)
        else:
            figure = draw_answer(ax, picture, pos)
        if path is not None:
            save_figure(figure, Path(path_text(path)))
        return figure

    def _keep(self, folder: Path) -> None:
        """Write whatever a finished run's folder holds besides its JSON."""

    @property
    def _source(self) -> str:
        return f"{self.backend} ({self.execution}), seed {self.seed}"

    def facts(self) -> list[tuple[str, str]]:
        """Return all that ``--verbose`` prints under the sentence."""
        facts = [
            ("Answer", json.dumps(self.answer, ensure_ascii=False)),
            *self._input(),
            ("Backend", self._source),
        ]
        if self.simulator:
            facts.append(("Simulator", self.simulator))
        if self.problem == "path" and "method" in self.details:
            facts.append(("Method", self.details["method"]))
        if self.error_bound is not None:
            facts.append(("Error bound", f"{self.error_bound:.2g}"))
        if (rate := self.details.get("success_rate")) is not None:
            above = "significantly" if self.details["beats_blind_rate"] else "not significantly"
            blind = f" ({above} above {self.details['blind_rate']:.3g}, the rate without the walk)"
            rival = _RIVAL.format(self.details["classical_rate"])
            facts.append(("Success rate", f"{rate:.3f}" + (blind + rival) * bool(rate)))
        if rates := self.details.get("rejection"):
            facts.append(("Rejection rate", _REJECTION.format(*rates["interval"], **rates)))
        facts += [*self._noise(), *self._charge(), ("Queries", str(self.queries))]
        if self.comparison:
            total = compared(self.queries, self.status == "decided")
            facts.append(("Comparison", in_words(self.comparison, total, "This run took")))
        for stage in self.stages:
            choices = ", ".join(f"{label(key)} {v}" for key, v in stage["plan"].items())
            spent = self._spent(stage)
            facts.append((f"Stage {stage['stage']}", f"{spent}; {choices}" if choices else spent))
        return facts + self._closing(self.notes)

    def _brief(self) -> list[tuple[str, str]]:
        """Return the few lines that stand under the sentence by default."""
        facts = self._input()
        if self._asked and self.answer and (items := self._asked.listing(self.answer)):
            facts.append(("Answer", _shortened(items)))
        if self.error_bound is not None:
            assumed = any(isinstance(note, NoiseAssumption) for note in self.notes)
            facts.append(("Error bound", f"{self.error_bound:.2g}" + _ASSUMED * assumed))
        if self.details.get("success_rate") and self.execution != "noiseless simulation":
            facts.append(("Success rate", _RATES.format(**self.details)))
        facts += [("Backend", self._source), *self._charge()]
        if self.comparison and (total := compared(self.queries, self.status == "decided")):
            facts.append(("Queries", in_a_line(self.comparison, total)))
        else:
            facts.append(("Queries", f"{self.queries.total + self.queries.classical:,}"))
        return facts + self._closing(note for note in self.notes if not isinstance(note, Aside))

    def _input(self) -> list[tuple[str, str]]:
        assignment = [*self.details.get("assignment", {}).items()]
        shown = ", ".join(f"{name}={bit}" for name, bit in assignment[:_SHOWN])
        return [("Input", shown + ", ..." * (len(assignment) > _SHOWN))] if shown else []

    def _charge(self) -> list[tuple[str, str]]:
        billed = self.execution == "hardware" and self.qpu
        return [("QPU time", qpu_text(billed))] if billed else []

    def _closing(self, notes: Iterable[str]) -> list[tuple[str, str]]:
        folder = [("Run folder", str(self.folder))] if self.folder else []
        return [("Note", note) for note in notes] + folder

    def _spent(self, stage: Json) -> str:
        """Tell the shots with queries from those without, which check for noise."""
        idle = sum(
            sum(counts.values())
            for each in self._rounds
            for queries, counts in zip(each.record.queries, each.counts, strict=True)
            if each.record.stage == stage["stage"] and not queries
        )
        spent = f"{stage['queries']:,} queries in {counted(stage['shots'] - idle, 'shot')}"
        return spent + f", and {counted(idle, 'shot')} without a query" * bool(idle)

    def _noise(self) -> Iterator[tuple[str, str]]:
        """Say where a device ran the circuits, and how many shots showed a fault."""
        if not (
            devices := [stage["calibration"] for stage in self.stages if "calibration" in stage]
        ):
            return
        if qubits := sorted({qubit for each in devices for qubit in each["qubits"]}):
            date = f", as calibrated on {devices[-1]['date'][:10]}" if devices[-1]["date"] else ""
            yield "Qubits", ", ".join(map(str, qubits)) + date
        if tested := [entry for entry in self.measurements if "dropped" in entry]:
            dropped = sum(entry["dropped"] * entry["shots"] for entry in tested)
            share = dropped / max(sum(entry["shots"] for entry in tested), 1)
            yield "Dropped", f"{share:.1%} of the shots, whose outcomes only a fault can give"

    def _repr_html_(self) -> str:
        """Show the facts in a notebook, with the picture if there can be one."""
        rows = "".join(
            f'<tr><th style="text-align:left">{escape(name)}</th>'
            f'<td style="text-align:left">{escape(text)}</td></tr>'
            for name, text in self._brief()
        )
        picture = in_a_notebook(self.plot, "The answer, drawn")
        text = f"<p><b>{escape(self.sentence)}</b></p><table>{rows}</table>"
        return f'<div class="tex2jax_ignore mathjax_ignore">{text}{picture}</div>'

    def __str__(self) -> str:
        return "\n".join([self.sentence, *(f"  {name}: {text}" for name, text in self._brief())])

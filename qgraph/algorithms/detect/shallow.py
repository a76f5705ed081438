"""Subgraph detection in one shallow round, for small graphs on noisy devices.

Each colouring leaves a handful of pairs, with a qubit each. Its query is then Z rotations alone,
which take no pulse. So all colourings run the same pulses, and share two reference circuits.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from qgraph.ir.circuit import Role
from qgraph.oracles.base import GraphOracle
from qgraph.oracles.bits import InputBits
from qgraph.oracles.stand_ins import typical_graph
from qgraph.protocol.rounds import Answer, Batch, Machine, Outcome
from qgraph.protocol.sharing import joined
from qgraph.protocol.subroutines import InconclusiveError
from qgraph.protocol.variants import Variants
from qgraph.settings import Settings
from qgraph.span.decoder_specs import MitigatedDecision
from qgraph.span.detection import noisy
from qgraph.span.detection.verdicts import tests_of, verdict
from qgraph.span.encodings.unary import Unary, all_available
from qgraph.span.engine import with_blocks
from qgraph.span.program import Program
from qgraph.theory.detection import small
from qgraph.theory.graphs.patterns import Pattern
from qgraph.words import counted

_READOUTS = ("filter", "moments")
_CHECKING = "The graph is no larger than the pattern, so each circuit only checks one candidate."


@dataclass(frozen=True, kw_only=True)
class ColouringDecisions(MitigatedDecision):
    """One decision for each of the ``colourings`` in turn, each at this ``error``.

    If ``single``, each has just one possible copy. ``candidates`` counts those copies, and
    ``qubits`` a circuit's width; both are 0 where a stored run did not record them.
    """

    colourings: int
    single: bool = False
    candidates: int = 0
    qubits: int = 0

    @property
    def what_ran(self) -> tuple[str, ...]:
        circuits = counted(self.colourings * len(self.weights), "circuit")
        split = (
            f"No circuit searches the whole graph. The search is split into {circuits} of "
            f"{self.qubits} qubits, each of which tests {self.candidates} candidate copies."
        )
        return (_CHECKING,) if self.single else (split,) * bool(self.candidates)


def _options(
    classes: small.Classes, settings: Settings, machine: Machine
) -> list[noisy.PricedDesign]:
    """Price all colourings together."""
    assert classes.root is not None
    count, found = len(classes.covering), list[noisy.PricedDesign]()
    for readout in [settings.readout] if settings.readout else _READOUTS:
        encoding = Unary(all_available(classes.root), readout)
        if designs := encoding.fitted_designs():
            found += noisy.options(encoding, designs, machine, settings.sharing_error(count))
    shares = ((option, len(option.mixture.queries)) for option in found)
    return [replace(o, shot_seconds=o.shot_seconds * (count * n + 2) / (n + 2)) for o, n in shares]


def plan(
    oracle: GraphOracle, pattern: Pattern, settings: Settings, machine: Machine
) -> Batch | None:
    if settings.encoding == "binary" or settings.readout not in (None, *_READOUTS):
        return None
    priced = [
        (option, classes)
        for classes in small.choices(pattern, oracle.vertices)
        if classes.root and classes.root.leaves < (machine.qubits or 2**62)
        for option in _options(classes, settings, machine)
    ]
    if not priced:
        return None
    option = noisy.cheapest([option for option, _ in priced], settings)
    classes = next(classes for other, classes in priced if other is option)
    tree, readout = option.encoding.program.structure, option.encoding.readout
    inputs = (tuple(oracle.truth_table[p] for p in classes.pairs(c)) for c in classes.covering)
    encodings = [Unary(Program(tree, InputBits(bits)), readout) for bits in inputs]
    each = settings.sharing_error(len(encodings))
    one = noisy.plan(replace(option, encoding=encodings[0]), each, machine)
    first = one.block_circuits[0]
    (query,) = (block for block in first.uses if block.role is Role.ORACLE)
    candidates = len({*classes.copies(classes.covering[0])})
    rule = ColouringDecisions(
        **vars(one.rule),
        colourings=len(encodings),
        single=candidates == 1,
        candidates=candidates,
        qubits=first.width,
    )
    notes = "Here true proves a subgraph.", *rule.what_ran
    one = replace(one, rule=rule, notes=notes, summary=one.summary | {"colourings": len(encodings)})
    return joined([with_blocks(one, {query: e.query(option.design.scaling)}) for e in encodings])


def variants(vertices: int, pattern: Pattern, settings: Settings, machine: Machine) -> Variants:
    for size in range(min(vertices - 1, small.LARGEST), pattern.size - 1, -1):
        batch = plan(typical_graph(size), pattern, settings, machine)
        yield batch, f"With this pattern, a graph of up to {size} vertices would fit."
    yield "No smaller graph would fit with this pattern and these options."


def decode(pattern: Pattern, outcome: Outcome) -> Answer:
    """One accepted colouring proves a subgraph; only all of them together rule it out."""
    rule, answers = ColouringDecisions.read(outcome.rule), list(map(verdict, tests_of(outcome)))
    found = any(answer.value for answer in answers)
    if not found and (
        reasons := [answer.inconclusive for answer in answers if answer.inconclusive]
    ):
        raise InconclusiveError(
            f"{len(reasons)} of {len(answers)} colourings are open. {reasons[0]}"
        )
    notes = next(answer.notes for answer in answers if not answer.inconclusive)
    details = {"proves": "subgraph", "colourings": rule.colourings}
    sentence = f"The graph has {pattern} as a subgraph." if found else None
    notes += rule.what_ran
    return Answer(found, rule.error * rule.colourings, None, notes, details, sentence)

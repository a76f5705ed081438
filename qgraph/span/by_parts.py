"""Deciding a series or a parallel one part at a time, where noise would drown the whole."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

from qgraph.protocol.rounds import Algorithm, Answer, Batch, Machine, Round
from qgraph.protocol.strategies import Strategy
from qgraph.settings import Settings
from qgraph.span import small
from qgraph.span.decoder_specs import MitigatedDecision
from qgraph.span.detection.verdicts import verdict
from qgraph.span.engine import AnyProgram, plan_decision, priced
from qgraph.span.program import Tree
from qgraph.theory.composition.joins import Family, Join
from qgraph.theory.composition.listing import members, replace_bounds
from qgraph.theory.span.parts import leaves, witness_bounds

_MOST_PARTS = 12


@dataclass(frozen=True, kw_only=True)
class PartDecision(MitigatedDecision):
    """The decision of one of so many ``parts``."""

    parts: int


def strategy(whole: AnyProgram, shallow: AnyProgram, settings: Settings) -> Strategy | None:
    """Decide the parts of ``shallow`` in turn, on a device that cannot take the ``whole``.

    The two programs have the same output.
    """
    if (cut := _parts_of(shallow)) is None:
        return None
    series, parts = cut
    each, settles = settings.sharing_error(len(parts)), series == shallow.negated
    note = (
        f"No circuit holds the whole program. Its {len(parts)} parts are decided in turn, a round "
        "for each, until one settles the answer."
    )

    def plan(part: AnyProgram, machine: Machine) -> Batch:
        batch = plan_decision(part, each, machine)
        rule = PartDecision(**vars(batch.rule), parts=len(parts))
        return replace(
            batch,
            rule=rule,
            notes=(note,),
            stage="part",
            summary=batch.summary | {"parts": len(parts)},
        )

    rounds = [Round("part", partial(plan, part)) for part in parts]

    def run() -> Algorithm[Answer]:
        answers: list[Answer] = []
        for request in rounds:
            answers.append(verdict((yield request)))
            if answers[-1].value is settles:
                break
        open_ones = [answer for answer in answers if answer.inconclusive]
        last = open_ones[0] if open_ones and answers[-1].value is not settles else answers[-1]
        error = None if last.inconclusive else sum(answer.error_bound or 0 for answer in answers)
        return replace(last, error_bound=error, notes=(*last.notes, note))

    def applies(machine: Machine) -> bool:
        if not machine.noisy:
            return False
        return not (small.written_out(whole) and priced(whole, settings, machine).feasible)

    return Strategy(run, lambda price: sum(map(price, rounds)), applies=applies, mark="parts")


def _parts_of(program: AnyProgram) -> tuple[bool, list[AnyProgram]] | None:
    """Cut a series or a parallel of a few small programs into those; also say which it was.

    Single literals stay with the whole, since deciding one would only be looking it up.
    """
    tree = program.structure
    if not isinstance(tree, Tree) or not isinstance(tree.root, Join | Family):
        return None
    if tree.root.leaves > _MOST_PARTS * small.MOST_WRITTEN or not small.is_tabulated(
        program.oracle
    ):
        return None
    children = members(tree.root)
    if not 1 < len(children) <= _MOST_PARTS or not all(
        1 < leaves(c) <= small.MOST_WRITTEN for c in children
    ):
        return None
    roots = (replace_bounds(child, *witness_bounds(child)) for child in children)
    return tree.root.series, [
        replace(program, structure=replace(tree, root=root)) for root in roots
    ]

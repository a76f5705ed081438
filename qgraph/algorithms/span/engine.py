"""Deciding a span program, as a subroutine for any problem."""

from __future__ import annotations

from collections.abc import Callable

from qgraph.algorithms.protocol import Algorithm, Answer, Batch, Machine, Round
from qgraph.algorithms.span import noiseless, noisy
from qgraph.algorithms.span.program import Program
from qgraph.algorithms.span.verdicts import verdict
from qgraph.settings import Settings


def decide(
    program_for: Callable[[str, Machine], Program],
    settings: Settings,
    advice: Callable[[Machine], str] = lambda machine: "",
    stage: str = "decide",
    *,
    guessed: bool = False,
) -> Algorithm[Answer]:
    """Find out in one round whether the program accepts its input.

    Args:
        program_for: the program, in the form that suits a readout and a machine.
        advice: what would fit a machine that this problem does not.
    """
    return verdict(
        (yield Round(stage, lambda machine: plan_decision(program_for, settings, machine, advice))),
        guessed=guessed,
    )


def plan_decision(
    program_for: Callable[[str, Machine], Program],
    settings: Settings,
    machine: Machine,
    advice: Callable[[Machine], str],
) -> Batch:
    """Return the circuits of :func:`decide`."""
    if not machine.noisy:
        return noiseless.plan(program_for(settings.readout or "filter", machine), settings)
    readouts = [settings.readout] if settings.readout else ["filter", "moments"]
    programs = [program_for(readout, machine) for readout in readouts]
    return noisy.plan(
        noisy.choose(programs, machine, settings), settings, machine, lambda: advice(machine)
    )

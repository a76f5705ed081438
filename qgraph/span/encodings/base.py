"""What every encoding of a span program gives the engine."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Generic, Self

from qgraph.oracles.stand_ins import typical_oracle
from qgraph.protocol.rounds import Json
from qgraph.protocol.stepwise import By, Place, Stepwise
from qgraph.span.circuits.phase_detection import PhaseDetection
from qgraph.span.circuits.stepwise import FIXED_SHARE, in_steps
from qgraph.span.circuits.walk import Walk
from qgraph.span.circuits.witness import WitnessWalk
from qgraph.span.program import O, Program, S, Tree
from qgraph.span.survival import Survival, UndetectedErrorRate
from qgraph.theory.signal.filter_design import FilterDesign
from qgraph.theory.signal.spectrum import SpectralBounds, WitnessBounds
from qgraph.theory.span.witness_scale import Interval, Scale


@dataclass(frozen=True)
class Encoding(ABC, Generic[S, O]):
    """A program's gates, in the form that suits one ``readout``.

    It ``takes`` one type of structure. Reports call it by its ``name``, if it has one. Weight at
    phase zero means that the program rejects, unless ``hits_accept``.
    """

    program: Program[S, O]
    readout: str = "filter"
    takes: ClassVar[type]
    name: ClassVar[str | None] = None
    hits_accept: ClassVar[bool] = False

    @classmethod
    def supports(cls, program: Program[Any, Any]) -> bool:
        return isinstance(program.structure, cls.takes)

    @property
    def summary(self) -> Json:
        return {**({"encoding": self.name} if self.name else {}), **self.program.summary}

    @property
    def survival(self) -> Survival:
        return UndetectedErrorRate()

    @abstractmethod
    def bounds(self, scaling: float) -> SpectralBounds: ...

    @abstractmethod
    def circuits(self, design: FilterDesign) -> PhaseDetection: ...

    def fitted_designs(self) -> Sequence[FilterDesign]:
        """Return designs checked on every allowed input, if there are few enough inputs."""
        return ()

    def stand_in(self) -> Self:
        """Return this on a typical input, so that planning never sees the real one.

        Only its gates are used. Encodings with the same gates should have equal stand-ins.
        """
        typical = typical_oracle(self.program.oracle)
        return replace(self, program=replace(self.program, oracle=typical))


class WalkEncoding(Encoding[S, O]):
    """One whose step is a query and the reflection about the kernel."""

    @abstractmethod
    def walk(self, scaling: float) -> Walk: ...

    def circuits(self, design: FilterDesign) -> PhaseDetection:
        return PhaseDetection.of(self.walk(design.scaling), design)


class SteppedEncoding(WalkEncoding[S, O]):
    """One whose states users can look at, step by step."""

    @abstractmethod
    def places(self, overlap: float) -> tuple[By, Callable[[int], Place]]:
        """Say what basis states stand for, if the target has this share in the row space."""

    def in_steps(self) -> Stepwise:
        plain = replace(self, readout="phase-estimation")  # which needs no angle and no flag
        bounds = plain.bounds(FIXED_SHARE)
        assert isinstance(bounds, WitnessBounds)
        return in_steps(plain.walk(FIXED_SHARE), *plain.places(bounds.target_overlap))


class WitnessEncoding(SteppedEncoding[S, O]):
    """One that can also prepare the witness state."""

    @property
    @abstractmethod
    def sizes(self) -> Interval:
        """The least and the largest positive witness size that an input can have."""

    @property
    @abstractmethod
    def approximate_bound(self) -> float:
        """See :class:`Scale`."""

    @abstractmethod
    def at(self, scale: Scale) -> WitnessWalk:
        """Return the walk with the target at this scale."""

    def scale(self, target_weight: float) -> Scale:
        return Scale(target_weight, self.sizes[0], self.approximate_bound)


class TreeEncoding(WitnessEncoding[Tree, O]):
    """One for any tree of programs."""

    takes = Tree

    def bounds(self, scaling: float) -> WitnessBounds:
        return self.program.structure.root.bounds(scaling)

    @property
    def sizes(self) -> Interval:
        """Where only one input is accepted, the two are equal but for rounding."""
        root = self.program.structure.root
        return root.full_size, max(root.full_size, root.positive)

    @property
    def approximate_bound(self) -> float:
        return self.program.structure.approximate

    @abstractmethod
    def vectors(self) -> Iterator[tuple[int, int, int, complex]]:
        """Yield each basis state of a vector, with that one's number and literal, and its share."""

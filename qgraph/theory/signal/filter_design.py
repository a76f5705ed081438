"""Filter design: phase detection of a given length, and the rates that witness bounds ensure."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from qgraph.errors import RefusedError
from qgraph.theory import statistics
from qgraph.theory.arrays import Floats
from qgraph.theory.signal import filters
from qgraph.theory.signal.spectrum import SpectralBounds, Spectrum

Loss = Callable[[Floats, Floats], Floats]

_RIPPLES = (0.3, 0.2, 0.14, 0.1, 0.07, 0.045, 0.03, 0.015, *(10 ** (-k / 2) for k in range(4, 27)))
_SCALINGS = 1 / (1 + np.exp(-np.concatenate([np.arange(-1.5, 3, 0.1), np.arange(3, 29, 0.5)])))


@dataclass(frozen=True)
class FilterDesign:
    """A readout whose mean hit rate is at most ``low`` on yes-instances, at least ``high`` on no.

    Attributes:
        readout: ``filter``, ``moments`` or ``phase-estimation``.
        queries: the most queries in one circuit.
        scaling: the weight that the target's scale gives to phase zero on no-instances.
        phase: for a filter, the phase after each query.
        fitted_weights: for moments, weights that replace the triangular ones.
        phase_factors: for a filter that is repeated coherently, the phases between its uses.
            ``queries`` are then those of one use.
    """

    readout: str
    queries: int
    scaling: float
    low: float
    high: float
    phase: Callable[[int], float] = lambda index: np.pi
    fitted_weights: tuple[float, ...] = ()
    phase_factors: tuple[float, ...] = ()

    @classmethod
    def fitted(
        cls,
        readout: str,
        queries: int,
        scaling: float,
        low: float,
        high: float,
        values: tuple[float, ...],
    ) -> FilterDesign:
        """Return a filter with these phases, or moments with these weights."""
        if readout == "filter":
            return cls(readout, queries, scaling, low, high, phase=values.__getitem__)
        return cls(readout, queries, scaling, low, high, fitted_weights=values)

    @property
    def gap(self) -> float:
        return self.high - self.low

    def weights(self) -> dict[int, float]:
        """Return each circuit's weight in the mean, by its number of queries."""
        if self.readout != "moments":
            return {self.queries: 1.0}
        weights = self.fitted_weights or filters.triangular_weights(self.queries).tolist()
        return {index + 1: weight for index, weight in enumerate(weights) if weight}

    def hit_rate(self, queries: int, spectrum: Spectrum) -> float:
        """Return what the circuit with this many queries measures on an input's spectrum."""
        if self.readout == "phase-estimation":
            return spectrum.mean(filters.fejer_response(queries + 1, spectrum.cosines))
        phases = [self.phase(index) for index in range(queries - 1)]
        once = spectrum.mean(filters.sequence_response(phases, spectrum.cosines))
        return float(filters.sequence_response(self.phase_factors, np.sqrt([min(once, 1)]))[0])


def narrowness(low: Floats, high: Floats) -> Floats:
    """The loss that asks for the widest gap."""
    return low - high


class FilterDesigner:
    """Searches the scalings of one span program for the best readout of a given size.

    Args:
        bounds: the program's witness bounds at a scaling.
        error: a wanted error. One shot reaches it only with the scaling ``1 - error`` or above,
            so that value joins the search.
    """

    def __init__(self, bounds: Callable[[float], SpectralBounds], error: float) -> None:
        self._scalings = np.append(_SCALINGS, 1 - error * (1 - 1e-3))
        scaled = [bounds(float(scaling)) for scaling in self._scalings]
        self._zero_weights = np.array([each.zero_phase_weight for each in scaled])
        self._inverse_gaps = np.array([each.inverse_gap for each in scaled])
        self._ripples = [ripple for ripple in _RIPPLES if ripple > min(error / 20, 0.005)]

    def least_size(
        self, readout: str, good: Callable[[FilterDesign], bool], loss: Loss = narrowness
    ) -> int:
        """Return the least size at which the :meth:`best` design is good."""
        limit = 62 if readout == "phase-estimation" else 2**61  # both are about 2^62 queries
        size = statistics.least(lambda size: good(self.best(readout, size, loss)), limit)
        if size is None:
            raise RefusedError(
                "No circuit reaches this error with these shots. Allow more of either."
            )
        return size

    def shortest(
        self, readout: str, good: Callable[[FilterDesign], bool], loss: Loss = narrowness
    ) -> FilterDesign:
        """Return the good design with the fewest queries."""
        return self.best(readout, self.least_size(readout, good, loss), loss)

    def best(self, readout: str, size: int, loss: Loss = narrowness) -> FilterDesign:
        """Return the design of least loss; ``size`` counts the possible lengths from 1."""
        high = self._zero_weights
        if readout == "filter":
            shapes = [filters.ChebyshevFilter(2 * size - 1, ripple) for ripple in self._ripples]
            low = np.concatenate([shape.leak(self._inverse_gaps) for shape in shapes])
            high = np.tile(high, len(shapes))
            index = int(loss(low, high).argmin())
            shape = shapes[index // len(self._scalings)]
            scaling = float(self._scalings[index % len(self._scalings)])
            return FilterDesign(
                readout, shape.queries, scaling, float(low[index]), float(high[index]), shape.phase
            )
        queries = size if readout == "moments" else 2**size - 1
        low = filters.fejer_leak(queries + 1, self._inverse_gaps)
        if readout == "moments":
            low, high = (filters.triangular_mean(queries, mean) for mean in (low, high))
        index = int(loss(low, high).argmin())
        return FilterDesign(
            readout, queries, float(self._scalings[index]), float(low[index]), float(high[index])
        )

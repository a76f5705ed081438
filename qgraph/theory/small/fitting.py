"""Filters fitted to *every* graph that a promise allows, for graphs of up to 8 vertices.

Witness bounds are loose at small sizes, where each step saved decides whether a device can run the
circuit. So the walk is evaluated on all graphs, up to relabelling, and phases or weights are chosen
for the widest gap between the worst yes-instance and the worst no-instance. Nothing here sees a
user's input. ``python -m qgraph.theory.small.fitting`` rewrites ``fitted.csv`` in about two
minutes.
"""

from __future__ import annotations

import csv
from collections.abc import Iterator

import numpy as np

from qgraph.theory.signal.margins import MOST_QUERIES, AllowedMoments
from qgraph.theory.small.enumeration import all_graphs, distances, even_moments
from qgraph.theory.small.fitted import LARGEST_FITTED, TABLE, FittedReadout

_SPREADS = (0.3, 0.6, 1.0, 1.0, 2.0)
SHARES = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8)


def _fits(vertices: int) -> Iterator[FittedReadout]:
    graphs = all_graphs(vertices)
    lengths = distances(graphs)
    random = np.random.default_rng(vertices)
    for share in SHARES:
        moments = even_moments(graphs, share)
        for length in range(2, vertices):
            instances = AllowedMoments(moments[lengths <= length], moments[np.isinf(lengths)])
            for queries in range(1, MOST_QUERIES + 1):
                for readout, values, low, high in instances.fits(queries, _SPREADS, random):
                    yield FittedReadout(
                        vertices, length, readout, queries, share, low, high, values
                    )


def fit_table() -> Iterator[FittedReadout]:
    """Yield the best fit for each size, promise and readout, wherever one more query helps."""
    for vertices in range(3, LARGEST_FITTED + 1):
        widest: dict[tuple[int, str], float] = {}
        for fit in sorted(
            _fits(vertices), key=lambda f: (f.max_length, f.readout, f.queries, f.low - f.high)
        ):
            if fit.high - fit.low > widest.get((fit.max_length, fit.readout), 0.0) + 0.02:
                widest[fit.max_length, fit.readout] = fit.high - fit.low
                yield fit


if __name__ == "__main__":
    table = [fit.to_row() for fit in fit_table()]
    with TABLE.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(table[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(table)

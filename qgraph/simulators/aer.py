"""Noiseless sampling on Aer, a stretch of the circuit at a time.

Stretches keep memory bounded and let progress show. Where a circuit begins as the one before it
did, as moments do, the state after their common gates is reused.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from qiskit import QuantumCircuit
from qiskit.exceptions import QiskitError

from qgraph import progress
from qgraph.algorithms.protocol import Counts
from qgraph.algorithms.schedule import Block
from qgraph.errors import BackendError
from qgraph.runs.resources import power_of_two
from qgraph.transpile.compiled import Compiled, extend

_STRETCH_SECONDS = 1.5
_STATE_COPIES = 4


def memory(width: int) -> float:
    return _STATE_COPIES * 16 * power_of_two(width)


def gate_seconds(width: int) -> float:
    """Guess the time of one gate, to within a small factor."""
    return 1e-5 + 6e-10 * power_of_two(width)


def _block_seconds(compiled: Compiled, block: Block) -> float:
    lowered = compiled.blocks[block]
    return len(lowered.circuit) * gate_seconds(compiled.width) + 1e-7 * lowered.entries


def seconds(circuits: Sequence[Compiled]) -> float:
    total = sum(n * _block_seconds(c, b) for c in circuits for b, n in c.schedule.uses.items())
    for first, second in itertools.pairwise(circuits):
        total -= sum(
            n * _block_seconds(first, b) for body, n in _common(first, second) for b in body
        )
    return total


def _common(first: Compiled, second: Compiled) -> Iterator[tuple[tuple[Block, ...], int]]:
    """Yield each loop's body and repetitions, as far as the two circuits agree."""
    if first.region is not second.region:
        return
    for a, b in zip(first.schedule.loops, second.schedule.loops, strict=False):
        if a.body != b.body or a.angle != b.angle:
            return
        if count := min(a.count, b.count):
            yield a.body, count
        if a.count != b.count:
            return


def run_on_aer(simulator: Any, circuit: QuantumCircuit, **options: Any) -> dict[str, Any]:
    """Return the data of one run. Aer reports some failures only in its result."""
    try:
        result = simulator.run(circuit, **options).result()
    except QiskitError as error:  # such as a gate that it lacks
        raise BackendError(f"Aer cannot run this circuit: {error.message}.") from None
    if not result.success:
        raise BackendError(f"The simulator failed: {result.status}")
    return dict(result.data(0))


def counts_of(data: Mapping[str, Any]) -> Counts:
    return dict(sorted((int(key, 16), int(count)) for key, count in data["counts"].items()))


def sample(
    circuits: Sequence[Compiled],
    shots: Sequence[int],
    seeds: Sequence[int],
    options: Mapping[str, Any],
) -> list[Counts]:
    """Sample each circuit."""
    from qiskit_aer import AerSimulator

    # Threads gain little on a small state, and lose much on a busy computer.
    simulator = AerSimulator(
        **{**options, "method": "statevector"}, statevector_parallel_threshold=16
    )
    results, kept, kept_at = [], None, 0

    def stretch(compiled: Compiled, state: Any) -> QuantumCircuit:
        circuit = QuantumCircuit(compiled.width, len(compiled.measured))
        if state is not None:
            circuit.set_statevector(state)
        return circuit

    with progress.task("Simulating", seconds(circuits)) as advance:
        for index, compiled in enumerate(circuits):
            following = circuits[index + 1 : index + 2]
            keep_at = sum(
                len(body) * n for other in following for body, n in _common(compiled, other)
            )
            start, circuit, spent = kept_at, stretch(compiled, kept), 0.0
            if keep_at != kept_at:
                kept, kept_at = None, 0
            for done, (block, piece) in enumerate(compiled.pieces(start), start=start + 1):
                extend(circuit, piece)
                spent += _block_seconds(compiled, block)
                if done == keep_at or spent > _STRETCH_SECONDS:
                    circuit.save_statevector()
                    state = run_on_aer(simulator, circuit, shots=1)["statevector"]
                    if done == keep_at:
                        kept, kept_at = state, done
                    advance(spent)
                    circuit, spent = stretch(compiled, state), 0.0
            circuit.measure(compiled.measured, circuit.clbits)
            data = run_on_aer(simulator, circuit, shots=shots[index], seed_simulator=seeds[index])
            results.append(counts_of(data))
            advance(spent)
    return results

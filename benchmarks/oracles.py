"""CX gates of random lookup tables and of the karate club's phase oracle, all-to-all."""

from __future__ import annotations

import numpy as np
from qiskit import QuantumCircuit, transpile

import qgraph
from benchmarks.measuring import print_table
from qgraph.oracles.base import Labelling
from qgraph.oracles.graphs import graph_oracle

ANCILLAS = 128


def cx(circuit: QuantumCircuit) -> int:
    built = transpile(
        circuit, basis_gates=["cx", "u"], seed_transpiler=0, qubits_initially_zero=False
    )
    return int(built.count_ops()["cx"])


def table(address: int, data: int) -> list[object]:
    values = np.random.default_rng(0).integers(0, 2**data, size=2**address)
    oracle = qgraph.TableOracle(values.tolist(), data)
    forms = oracle.definition, oracle.synthesize(zero_target=True), oracle.synthesize(ANCILLAS)
    return [f"{address} address bits, {data} data", *map(cx, forms)]


def karate() -> list[object]:
    gate = graph_oracle(qgraph.read_graph("example:karate")).gate(Labelling(34, 16, 26))
    plain, best = (min(gate.methods(n), key=lambda m: m.estimate) for n in (0, ANCILLAS))
    return ["karate club, phase form", cx(plain.build()), "-", cx(best.build())]


if __name__ == "__main__":
    rows = [table(*size) for size in ((6, 1), (8, 1), (5, 5), (6, 6))]
    print_table(["Oracle", "No ancillas", "Zero target", "With ancillas"], [*rows, karate()])

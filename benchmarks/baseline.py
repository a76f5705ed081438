"""Connectivity for fake_kingston: the textbook construction beside qgraph's.

The textbook circuit is what stock Qiskit offers: a basis state for each pair of vertices, a dense
kernel reflection, a multi-controlled phase for each absent edge, and phase estimation with enough
bits for error 1/3. qgraph's time includes planning and building every circuit of its batch.
"""

from __future__ import annotations

import itertools
import math
import time
from collections.abc import Iterator

import networkx as nx
import numpy as np
from qiskit import QuantumCircuit, transpile
from qiskit.circuit.library import UnitaryGate, ZGate, phase_estimation

import qgraph
from benchmarks.measuring import measured, print_table
from qgraph.backends.resolving import resolve
from qgraph.backends.snapshots import fake_device


def instance(vertices: int) -> nx.Graph:
    graph = nx.gnp_random_graph(vertices, 0.4, seed=3)
    graph.remove_edges_from([(0, 1)])
    return graph


def textbook_circuit(graph: nx.Graph, length: int) -> QuantumCircuit:
    size = len(graph)
    pairs = list(itertools.combinations(range(size), 2))
    qubits = len(pairs).bit_length()
    columns = np.zeros((size, 2**qubits))
    columns[:2, 0] = np.array([1, -1]) / math.sqrt(length)
    for index, (u, v) in enumerate(pairs, start=1):
        columns[[u, v], index] = 1, -1
    step = QuantumCircuit(qubits)
    for index, pair in enumerate(pairs, start=1):
        if not graph.has_edge(*pair):
            zeros = [qubit for qubit in range(qubits) if not index >> qubit & 1]
            if zeros:
                step.x(zeros)
            step.append(ZGate().control(qubits - 1, annotated=False), range(qubits))
            if zeros:
                step.x(zeros)
    kernel = np.eye(2**qubits) - np.linalg.pinv(columns) @ columns
    step.append(UnitaryGate(2 * kernel - np.eye(2**qubits)), range(qubits))
    bits = math.ceil(math.log2(2.45 * math.sqrt(length * (size**2 // 4))))
    circuit = phase_estimation(bits, step)
    circuit.measure_all()
    return circuit


def textbook(vertices: int, length: int | None) -> tuple[int, float]:
    device, start = fake_device("fake_kingston"), time.perf_counter()
    target = device.target
    circuit = textbook_circuit(instance(vertices), length or vertices - 1)
    built = transpile(circuit, target=target, optimization_level=3, seed_transpiler=0)
    return built.count_ops()["cz"], time.perf_counter() - start


def ours(vertices: int, length: int | None) -> tuple[int, float]:
    fake_device("fake_kingston")
    lower, problem, start = qgraph.lower, qgraph.Connectivity, time.perf_counter()
    plan = lower(problem(instance(vertices), 0, 1, length), "fake_kingston")
    built = [c.flat() for c in resolve("fake_kingston").compiler.compile(plan.schedules)]
    return max(circuit.count_ops()["cz"] for circuit in built), time.perf_counter() - start


def rows() -> Iterator[list[object]]:
    for vertices, length in ((4, None), (8, None), (8, 3)):
        promise = f", paths up to {length}" if length else ""
        (gates, seconds), _, memory = measured(textbook, vertices, length)
        yield [vertices, f"textbook{promise}", gates, seconds, memory, 1]
        (gates, own), _, memory = measured(ours, vertices, length)
        yield [vertices, f"qgraph{promise}", gates, own, memory, round(seconds / own)]


if __name__ == "__main__":
    print_table(["Vertices", "Construction", "CZ", "Seconds", "Peak MiB", "Times faster"], rows())

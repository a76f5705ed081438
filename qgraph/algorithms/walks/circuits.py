"""The circuits of the continuous and the coined walk. The vertex's name is always register a."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from qiskit import QuantumCircuit

from qgraph.gates.preparation.basis import ProductState
from qgraph.gates.reversible.logic import Fixed, flip
from qgraph.gates.reversible.patterns import PatternFlip
from qgraph.gates.walks.neighbours import GroverCoin, RegisterSwap, SwapRotation, coin_state
from qgraph.ir.circuit import Block, BlockCircuit, Loop, Registers, Role
from qgraph.oracles.neighbours import InlinedHop, NeighbourOracle, NeighbourTable
from qgraph.oracles.synthesis import matching
from qgraph.protocol.rounds import Machine
from qgraph.theory.walks import product_formulas

Hop = Callable[[int, float], tuple[Block, ...]]
"""Given a colour and a time, the blocks of the walk along the edges of that colour."""


def inlines(oracle: NeighbourOracle, machine: Machine) -> bool:
    """Say whether a query is synthesised with its uncomputation, which saves most gates."""
    # A user's own circuit is kept wherever noise does not rule it out.
    wanted = machine.noisy or (machine.gate_level and isinstance(oracle, NeighbourTable))
    small = oracle.symmetric and oracle.bits <= matching.WIDEST
    return wanted and small and oracle.tabulated is not None


def continuous(
    oracle: NeighbourOracle, start: int, time: float, order: int, steps: int, inline: bool
) -> BlockCircuit:
    """Return exp(-i A time) from a vertex, for the adjacency matrix A."""
    factors = product_formulas.factors(_colours(oracle), order, time, steps)
    return hopping(f"continuous_walk_{steps}", oracle, start, factors, inline)


def _colours(oracle: NeighbourOracle) -> int:
    return oracle.labels if oracle.symmetric else oracle.labels**2


def continuous_step(
    oracle: NeighbourOracle, time: float, order: int
) -> tuple[Registers, tuple[Block, ...]]:
    """Return one step of the product formula, whole: it shares no hop with the next."""
    registers, hop = (_symmetric if oracle.symmetric else _bipartite)(oracle)
    parts = product_formulas.factors(_colours(oracle), order, time, 1)
    factors = (factor for each, count in parts for factor in each * count)
    return registers, tuple(block for factor in factors for block in hop(*factor))


def hopping(
    name: str,
    oracle: NeighbourOracle,
    start: int,
    parts: Sequence[tuple[product_formulas.Factors, int]],
    inline: bool,
) -> BlockCircuit:
    """Return a product formula, whose parts are each repeated a number of times."""
    build = _inlined if inline else _symmetric if oracle.symmetric else _bipartite
    registers, hop = build(oracle)
    hop = cache(hop)
    loops = (
        Loop(tuple(block for factor in factors for block in hop(*factor)), count)
        for factors, count in parts
    )
    return registers.block_circuit(
        name,
        Loop((start_block(oracle, start),)),
        *loops,
        amplitudes=4.0 * oracle.size,
    )


def start_block(oracle: NeighbourOracle, name: int) -> Block:
    circuit = QuantumCircuit(oracle.bits)
    flip(circuit, range(oracle.bits), name)
    return Block.of(Fixed("start", "Start", circuit), Role.READOUT)


def _no_edge(name: range, flag: range) -> Block:
    ones = 2 ** len(name) - 1
    return Block.of(
        PatternFlip([(ones, ones)], len(name), "No edge"), Role.REFLECTION, [*name, *flag]
    )


def _inlined(oracle: NeighbourOracle) -> tuple[Registers, Hop]:
    table = oracle.tabulated
    assert table is not None
    return Registers({"a": oracle.bits}), lambda colour, time: (
        Block.of(InlinedHop(table, colour, time), Role.ORACLE),
    )


def _symmetric(oracle: NeighbourOracle) -> tuple[Registers, Hop]:
    """Theorem 1: V_c is the query and the flag r for "no edge", and T lies between two of them."""
    gates, bits = [oracle.gate(label) for label in range(oracle.labels)], oracle.bits
    registers = Registers(
        {"a": bits}, {"b": bits, "r": 1, "sign": 1, "work": gates[0].num_qubits - 2 * bits}
    )
    queries = [Block.of(gate, Role.ORACLE, registers.qubits("a", "b", "work")) for gate in gates]
    flag = _no_edge(registers["b"], registers["r"])

    def hop(colour: int, time: float) -> tuple[Block, ...]:
        turn = Block.of(SwapRotation(bits, time), Role.REFLECTION)
        return queries[colour], flag, turn, flag, queries[colour]

    return registers, hop


def _bipartite(oracle: NeighbourOracle) -> tuple[Registers, Hop]:
    """Theorem 2: an edge's colour is its two labels, that at the start's side of the graph first.

    A name gets one more bit for its side. A second query checks that the other label leads back.
    """
    gate, bits, width = oracle.gate(), oracle.bits, oracle.label_bits
    registers = Registers(
        {"a": bits, "side": 1},
        {"b": bits, "other_side": 1, "r": 1, "sign": 1, "back": bits, "c": width}
        | {"work": gate.num_qubits - 2 * bits - width},
    )
    there, back = (
        Block.of(gate, Role.ORACLE, registers.qubits("c", *names, "work"))
        for names in (("a", "b"), ("b", "back"))
    )
    check = QuantumCircuit(registers.width)
    check.x(registers["other_side"])
    check.cx(registers["side"], registers["other_side"])
    check.cx(registers["a"], registers["back"])
    differs = PatternFlip([(0, 0), (2**bits - 1, 0)], bits, "No edge")
    checks = (
        Block.of(Fixed("compare", "Compare", check), Role.REFLECTION),
        Block.of(differs, Role.REFLECTION, registers.qubits("back", "r")),
    )

    @cache
    def label(on_first_side: int, on_second_side: int) -> Block:
        circuit = QuantumCircuit(width + 1)
        flip(circuit, range(width), on_first_side)
        for bit in range(width):
            if (on_first_side ^ on_second_side) >> bit & 1:
                circuit.cx(width, bit)
        return Block.of(
            Fixed("label", "Label", circuit), Role.REFLECTION, registers.qubits("c", "side")
        )

    pairs = list(itertools.product(range(oracle.labels), repeat=2))

    def hop(colour: int, time: float) -> tuple[Block, ...]:
        near, far = label(*pairs[colour]), label(*pairs[colour][::-1])
        compute = (near, there, near, far, back, far, *checks)
        return *compute, Block.of(SwapRotation(bits + 1, time), Role.REFLECTION), *compute[::-1]

    return registers, hop


class CoinedBlocks(NamedTuple):
    """A coined walk: what gives the entrance a uniform coin, and the two halves of a step."""

    registers: Registers
    uniform: Block
    coin: tuple[Block, ...]
    shift: tuple[Block, ...]


def coined(oracle: NeighbourOracle, start: int, missing: int, steps: int) -> BlockCircuit:
    """Return the walk from the entrance, whose first coin would change nothing."""
    registers, uniform, coin, shift = coined_step(oracle, missing)
    return registers.block_circuit(
        f"coined_walk_{steps}",
        Loop((start_block(oracle, start), uniform, *shift)),
        Loop((*coin, *shift), steps - 1),
        amplitudes=4.0 * oracle.size,
    )


def coined_step(oracle: NeighbourOracle, missing: int) -> CoinedBlocks:
    """Return Grover's coin and the flip-flop shift, on symmetric glued trees.

    A count of the edges shows that the entrance and the exit lack the same label. So one query
    tells which coin a vertex needs.
    """
    gate, bits = oracle.gate(), oracle.bits
    work = gate.num_qubits - 2 * bits - 2
    registers = Registers({"a": bits, "c": 2}, {"b": bits, "r": 1, "work": work})
    query = Block.of(gate, Role.ORACLE, registers.qubits("c", "a", "b", "work"))
    shift = (
        query,
        Block.of(RegisterSwap(bits), Role.REFLECTION, registers.qubits("a", "b")),
        query,
    )
    single = oracle.gate(missing)
    spare = Registers(
        {"a": bits, "c": 2}, {"b": bits, "r": 1, "work": single.num_qubits - 2 * bits}
    )
    registers = max(registers, spare, key=lambda each: each.width)
    degree = (
        Block.of(single, Role.ORACLE, spare.qubits("a", "b", "work")),
        _no_edge(registers["b"], registers["r"]),
    )
    coin = Block.of(GroverCoin(missing), Role.REFLECTION, registers.qubits("c", "r"))
    uniform = Block.of(ProductState([coin_state(missing)], "Start"), Role.READOUT, registers["c"])
    return CoinedBlocks(registers, uniform, (*degree, coin, *degree[::-1]), shift)

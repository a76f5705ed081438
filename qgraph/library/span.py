"""The walk of any span program or formula."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from qiskit import QuantumCircuit

from qgraph.errors import InputError
from qgraph.gates.base import conjugated
from qgraph.gates.preparation.basis import ProductState
from qgraph.gates.reversible.logic import phase_if_all
from qgraph.gates.reversible.patterns import each_match
from qgraph.gates.walks.subspace import Subspace, SubspaceReflection
from qgraph.ir.circuit import Block, Role
from qgraph.library.base import (
    Angle,
    Assembled,
    Reflection,
    Step,
    checked_share,
    turn_all,
    walk_phase,
)
from qgraph.oracles.bits import InputBits
from qgraph.settings import one_of
from qgraph.span import small
from qgraph.span.circuits.stepwise import FIXED_SHARE
from qgraph.span.circuits.walk import Walk
from qgraph.span.encodings.composed import Composed
from qgraph.span.encodings.indexed import IndexLayout, index_registers, layout
from qgraph.span.encodings.unary import Unary
from qgraph.span.program import Program, Tree
from qgraph.theory.formula.composing import compose_formula
from qgraph.theory.span.notation import as_input, literal_name
from qgraph.theory.span.tree import Node
from qgraph.theory.span_program import SpanProgram

_CONSTANT = "The output is the same on every input, so there is no walk."


def _variables(program: object) -> Sequence[str]:
    if isinstance(program, SpanProgram):
        return [f"x{number + 1}" for number in range(program.inputs)]
    if isinstance(program, str):
        return compose_formula(program).variables
    raise InputError(f"Expected a SpanProgram or a formula, not {type(program).__name__}.")


def _node(program: SpanProgram | str) -> Node:
    _variables(program)
    if isinstance(program, SpanProgram):
        tree: Node | bool = Node.of(program, program.witness_sizes)
    else:
        tree = compose_formula(program).tree
    if not isinstance(tree, Node) or tree.constant is not None:
        raise InputError(_CONSTANT)
    return tree


def _is_binary(encoding: str) -> bool:
    return one_of("encoding", encoding, ("binary", "one-hot", "composed")) == "binary"


def _placed(program: SpanProgram | str, share: float) -> IndexLayout:
    tree = _node(program)
    return layout(tree, tree.bounds(checked_share(share)).target_overlap)


def _encoded(
    program: SpanProgram | str, encoding: str, bits: InputBits | None = None
) -> Unary | Composed:
    """Only the query depends on the input, so the other gates take all bits as 0."""
    bits = bits or InputBits((False,) * len(_variables(program)))
    if encoding == "one-hot":
        if (flat := small.as_one_matrix(Program(Tree(_node(program)), bits))) is None:
            raise InputError(
                f"The one-hot encoding takes at most {small.MOST_UNARY} vectors, all real."
            )
        return Unary(flat)
    if isinstance(program, str):
        return Composed(Program(Tree(_node(program)), bits))
    if isinstance(whole := Program.of(program, bits), bool):
        raise InputError(_CONSTANT)
    return Composed(whole)


def _walk(encoded: Unary | Composed, share: float) -> Walk:
    """A one-hot walk orders its qubits to suit the share. Here they keep the vectors' order."""
    walk = encoded.walk(checked_share(share))
    if isinstance(encoded, Composed):
        return walk
    order = tuple(walk.reflection.gate.network.order)
    start, query, reflection = (
        replace(block, qubits=order) for block in (walk.start, *walk.query, walk.reflection)
    )
    return replace(walk, start=start, query=(query,), reflection=reflection)


def _indexed_phase(space: Subspace, angle: Angle) -> QuantumCircuit:
    circuit = QuantumCircuit(space.width)
    with conjugated(circuit, space.change()):
        for ones in each_match(circuit, range(space.width), space.patterns):
            phase_if_all(circuit, ones, angle if space.marks_rows else -angle)
    if not space.marks_rows:
        turn_all(circuit, angle)
    return circuit


class LiteralOracle(Assembled):
    """One query to the input bits: |j> -> -|j> if the literal of vector j is true, and else |j>.

    The register ``index`` has a basis state for each vector that has a literal, and the attribute
    ``literals`` gives those by their basis states. The target has one too, and is never negated. A
    balanced formula has a register for each level instead.

    It costs O(m) gates for m vectors. This is the oracle of Reichardt and Špalek,
    "Span-program-based quantum algorithm for evaluating formulas".

    Args:
        program: a ``SpanProgram``, or a formula such as "maj(x1, x2, x3)".
        input: its bits, as for ``FormulaEvaluation``.
        encoding: ``"one-hot"`` suits devices: the register ``vector`` has a qubit for each vector
            and a last one for the target, and exactly one is set. ``"composed"`` suits large
            programs that were built from parts: it has a register for each level, and ancillas.

    Examples:
        >>> qgraph.library.LiteralOracle("maj(a, b, c)", "110").num_qubits
        2
    """

    def __init__(self, program: SpanProgram | str, input: Any, encoding: str = "binary") -> None:
        bits = InputBits(as_input(input, _variables(program)))
        self._program, self._encoding = program, encoding
        if _is_binary(encoding):
            placed = _placed(program, FIXED_SHARE)
            gate = bits.gate(placed.literals, placed.space.width)
            registers, blocks = index_registers(placed.space), [Block.of(gate, Role.ORACLE)]
        else:
            walk = _walk(_encoded(program, encoding, bits), FIXED_SHARE)
            registers, blocks = walk.registers, [*walk.query]
        self.self_inverse = len(blocks) == 1
        super().__init__("literal_oracle", "O_x", registers, blocks)

    @cached_property
    def literals(self) -> dict[int, str]:
        if self._encoding == "binary":
            read = {at: k for at, (_, k) in _placed(self._program, FIXED_SHARE).vectors.items()}
        elif isinstance(encoded := _encoded(self._program, self._encoding), Composed):
            read = {at: k for at, _, k, _ in encoded.vectors() if k}
        else:
            paid = (k for k in encoded.program.structure.node.paid if isinstance(k, int))
            read = {1 << qubit: k for qubit, k in enumerate(paid)}
        names = _variables(self._program)
        return {at: literal_name(k, names) for at, k in read.items()}


class SpanStart(Assembled):
    """|0> -> the target's projection on the row space, on the registers of ``LiteralOracle``.

    The program's matrix has its vectors and the scaled target as columns. Free vectors are
    projected out first. It takes no query, and O(m) gates for m vectors. Span programs are those of
    Reichardt and Špalek, "Span-program-based quantum algorithm for evaluating formulas".

    Args:
        program: a ``SpanProgram``, or a formula.
        fixed_share: if the program rejects, ``SpanStep`` leaves at least this share of the start
            state unchanged.
        encoding: see ``LiteralOracle``.

    Examples:
        >>> qgraph.library.SpanStart("maj(a, b, c)").num_qubits
        2
    """

    def __init__(
        self, program: SpanProgram | str, fixed_share: float = FIXED_SHARE, encoding: str = "binary"
    ) -> None:
        if _is_binary(encoding):
            placed = _placed(program, fixed_share)
            registers = index_registers(placed.space)
            block = Block.of(ProductState(placed.start), Role.READOUT)
        else:
            walk = _walk(_encoded(program, encoding), fixed_share)
            registers, block = walk.registers, walk.start
        super().__init__("span_start", "Start", registers, [block])


class SpanReflection(Reflection):
    """R_Lambda = 2 Lambda - 1, where Lambda projects on the kernel of the program's matrix.

    The registers and the arguments are those of ``SpanStart``. It takes no query. It costs O(m^2)
    rotations for m vectors, and a few gates a level for a balanced formula. See Belovs and
    Reichardt, "Span programs and quantum algorithms for st-connectivity and claw detection",
    section 5.

    With an ``angle``, which may be a Qiskit ``Parameter``, it multiplies the row space by
    exp(i angle) and not by -1.

    Examples:
        >>> qgraph.library.SpanReflection("maj(a, b, c)").num_qubits
        2
    """

    def __init__(
        self,
        program: SpanProgram | str,
        fixed_share: float = FIXED_SHARE,
        encoding: str = "binary",
        *,
        angle: Angle = math.pi,
    ) -> None:
        if _is_binary(encoding):
            space = _placed(program, fixed_share).space
            registers, phase = index_registers(space), partial(_indexed_phase, space)
            plain = SubspaceReflection(space, controlled=False)
        else:
            walk, plain = _walk(_encoded(program, encoding), fixed_share), None
            registers = walk.registers
            phase = partial(
                walk_phase, walk.reflection, walk.width, turns_kernel=encoding == "composed"
            )
        super().__init__("span_reflection", registers, phase, angle, plain)


class SpanStep(Step):
    """U = -R_Lambda O_x: a ``LiteralOracle``, a ``SpanReflection``, and a sign.

    If the program rejects, at least the ``fixed_share`` of the start state has the eigenvalue 1. If
    it accepts, none has, and O(W) steps tell that apart, for the witness size W. The registers and
    the arguments are those of its two parts.

    It takes one query. This is the walk in Theorem 9 of Belovs and Reichardt, "Span programs and
    quantum algorithms for st-connectivity and claw detection", for any program.

    Examples:
        >>> qgraph.library.SpanStep("maj(a, b, c)", "110").num_qubits
        2
    """

    def __init__(
        self,
        program: SpanProgram | str,
        input: Any,
        fixed_share: float = FIXED_SHARE,
        encoding: str = "binary",
    ) -> None:
        query = Block.of(LiteralOracle(program, input, encoding), Role.ORACLE)
        super().__init__("span_step", [query], SpanReflection(program, fixed_share, encoding))

"""Each problem's arguments. A docstring here is the problem's help."""

from collections.abc import Callable
from typing import Annotated, Any

from typer import Argument, Option

import qgraph
from qgraph import progress
from qgraph.cli.options import GraphSource

Source = Annotated[str, Option("-s", "--source", metavar="VERTEX", help="One terminal.")]
Sink = Annotated[str, Option("-t", "--target", metavar="VERTEX", help="The other terminal.")]
MaxLength = Annotated[
    int | None,
    Option(metavar="D", help="A promise: if connected, then by a path of at most D edges."),
]
MaxResistance = Annotated[
    float | None,
    Option(metavar="R", help="A promise: if connected, the effective resistance is at most R."),
]
InputBits = Annotated[str, Option(metavar="BITS", help="Such as 1010; x1 is leftmost.")]


def load(source: str, reading: dict[str, Any]) -> Any:
    """Read a graph, and pass on what the reader has to say."""
    graph = qgraph.read_graph(source, **reading)
    for note in getattr(graph, "notes", ()):
        progress.tell(note)
    return graph


def connect(
    graph: GraphSource,
    reading: dict[str, Any],
    s: Source,
    t: Sink,
    max_length: MaxLength = None,
    max_resistance: MaxResistance = None,
) -> Any:
    """Is s connected to t?"""
    loaded = load(graph, reading)
    return qgraph.Connectivity(loaded, s, t, max_length, max_resistance)


def formula(
    expression: Annotated[
        str, Argument(metavar="EXPRESSION", help="Such as 'maj(x1, x2, x3 & !x4)'.")
    ],
    input: InputBits = "",
    method: Annotated[
        str | None,
        Option(metavar="span|walk", help="The span program or the paper's coined walk."),
    ] = None,
    optimize: Annotated[
        bool,
        Option("--optimize", help="Solve for the optimal program of up to 6 variables."),
    ] = False,
) -> Any:
    """What is this formula's value?"""
    return qgraph.FormulaEvaluation(expression, input, method, optimize)


def span(
    program: Annotated[str, Argument(metavar="PROGRAM.json", help="A span program.")],
    input: InputBits = "",
) -> Any:
    """Does this span program accept?"""
    from qgraph.readers.programs import read_span_program

    return qgraph.SpanEvaluation(read_span_program(program), input)


PROBLEMS: dict[str, Callable[..., Any]] = {"connect": connect, "formula": formula, "span": span}

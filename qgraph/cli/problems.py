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
Parent = Annotated[
    str | None, Option(metavar="FILE", help="A known graph, of which GRAPH is a subgraph.")
]
InputBits = Annotated[str, Option(metavar="BITS", help="Such as 1010; x1 is leftmost.")]


def load(source: str | None, reading: dict[str, Any]) -> Any:
    """Read a graph, if one is named, and pass on what the reader has to say."""
    graph = None if source is None else qgraph.read_graph(source, **reading)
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
    parent: Parent = None,
    stop_early: Annotated[
        bool, Option("--stop-early", help="Try short circuits first, in several rounds.")
    ] = False,
) -> Any:
    """Is s connected to t?"""
    loaded, known = load(graph, reading), load(parent, reading)
    return qgraph.Connectivity(
        loaded, s, t, max_length, max_resistance, parent=known, stop_early=stop_early
    )


def edge(
    graph: GraphSource,
    reading: dict[str, Any],
    s: Source,
    t: Sink,
    samples: Annotated[int, Option(metavar="K", help="How many edges to draw.")] = 1000,
    parent: Parent = None,
) -> Any:
    """Which edges carry the flow from s to t?"""
    return qgraph.EdgeSampling(load(graph, reading), s, t, samples, parent=load(parent, reading))


def resistance(
    graph: GraphSource,
    reading: dict[str, Any],
    s: Source,
    t: Sink,
    precision: Annotated[float, Option(metavar="E", help="The relative error.")] = 0.05,
    parent: Parent = None,
) -> Any:
    """What is the effective resistance between s and t?"""
    return qgraph.Resistance(load(graph, reading), s, t, precision, parent=load(parent, reading))


def cut(
    graph: GraphSource,
    reading: dict[str, Any],
    s: Source,
    t: Sink,
    max_resistance: Annotated[
        float, Option(metavar="R", help="A promise: the effective resistance is at most R.")
    ],
    min_flow: Annotated[
        float, Option(metavar="F", help="A promise: each edge of some cut has this much flow.")
    ],
    parent: Parent = None,
) -> Any:
    """Which edges separate s from t?"""
    loaded, known = load(graph, reading), load(parent, reading)
    return qgraph.Cut(loaded, s, t, max_resistance, min_flow, parent=known)


def path(
    graph: GraphSource,
    reading: dict[str, Any],
    s: Source,
    t: Sink,
    unique: Annotated[bool, Option("--unique", help="A promise: at most one path.")] = False,
    parent: Parent = None,
) -> Any:
    """Which path joins s and t?"""
    return qgraph.PathFinding(load(graph, reading), s, t, unique, parent=load(parent, reading))


def load_pattern(text: str | None) -> Any:
    from qgraph.theory.patterns import is_name

    return text if text and is_name(text) else load(text, {})


def detect(
    graph: GraphSource,
    reading: dict[str, Any],
    pattern: Annotated[
        str,
        Option(metavar="P", help="triangle, claw, path:3, star:1,1,2, path:1+path:1, or a file."),
    ],
) -> Any:
    """Does the graph hold this path, star or triangle?"""
    return qgraph.PatternDetection(load(graph, reading), load_pattern(pattern))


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


PROBLEMS: dict[str, Callable[..., Any]] = {
    problem.__name__.replace("_", "-"): problem
    for problem in (connect, edge, resistance, cut, path, detect, formula, span)
}

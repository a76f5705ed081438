"""Each problem's arguments. A docstring here is the problem's help."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import is_dataclass, replace
from typing import Annotated, Any

from typer import Argument, Option

import qgraph
from qgraph import progress
from qgraph.cli import options
from qgraph.cli.options import Charset, Column, GraphSource, Seed, Sheet
from qgraph.errors import InputError

_PATTERNS = "triangle, claw, path:3, star:1,1,2, path:1+path:1, or a file."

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
WalkSize = Annotated[int | None, Option(metavar="M", help="The size of the subsets walked on.")]
Objective = Annotated[str, Option(metavar="queries|gates", help="What to have the fewest of.")]
InputBits = Annotated[
    str, Option(metavar="BITS", help="Such as 1010, with x1 leftmost; or by name: sun=1,rain=0.")
]


def load(source: str | None, reading: dict[str, Any]) -> Any:
    """Read a graph, if one is named, and pass on what the reader has to say."""
    graph = None if source is None else qgraph.read_graph(source, **reading)
    for note in (notes := getattr(graph, "notes", ())):
        progress.tell(note)
    return replace(graph, notes=()) if notes and is_dataclass(graph) else graph


def _tell_unused(name: str, **given: Any) -> None:
    from qgraph.readers.unused import unused

    for note in unused(name, **given):
        progress.tell(note)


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

    if text is None or is_name(text):
        return text
    if re.fullmatch(r"\w+", text) and not os.path.exists(text):
        raise InputError(f"{text!r} is neither a file nor a pattern's name. Use {_PATTERNS}")
    return load(text, {})


def detect(
    graph: GraphSource,
    reading: dict[str, Any],
    pattern: Annotated[str, Option(metavar="P", help=_PATTERNS)],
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


def glued_trees(
    reading: dict[str, Any],
    graph: Annotated[
        str | None,
        Argument(metavar="GRAPH", help="A file with bit strings as names, or an oracle circuit."),
    ] = None,
    height: Annotated[
        int | None, Option(metavar="H", help="Without GRAPH, trees of this height are drawn.")
    ] = None,
    entrance: Annotated[str | None, Option(metavar="NAME", help="GRAPH's entrance.")] = None,
    name_bits: Annotated[
        str | None, Option(metavar="N|fewest|paper", help="The width of the drawn names.")
    ] = None,
    method: Annotated[
        str | None, Option(metavar="continuous|coined", help="By default, the cheaper.")
    ] = None,
    order: Annotated[int | None, Option(metavar="1|2|4", help="Of the product formula.")] = None,
    time: Annotated[
        str | None, Option(metavar="T|random", help="By default, that of the first peak.")
    ] = None,
    steps: Annotated[int | None, Option(metavar="N", help="Of the walk.")] = None,
    symmetric: Annotated[
        bool, Option(help="Whether both ends of an edge give it the same label.")
    ] = True,
    reach: Annotated[
        str | None, Option(metavar="NAME|same|other", help="Ask whether this exit is reachable.")
    ] = None,
    compare: Annotated[
        bool, Option("--compare", help="Also count a classical explorer's queries.")
    ] = False,
    seed: Seed = None,
) -> Any:
    """Where is the exit of the glued trees?"""
    from qgraph.readers.circuits import is_circuit_file, read_circuit

    is_circuit = graph is not None and is_circuit_file(graph)
    if graph is None or is_circuit:
        defaults = options.reading()
        _tell_unused(
            graph or "drawn trees", **{k: v for k, v in reading.items() if v != defaults[k]}
        )
    duration: float | str | None = time
    with suppress(TypeError, ValueError):
        duration = float(time)  # type: ignore[arg-type]
    return qgraph.GluedTrees(
        read_circuit(graph) if graph and is_circuit else load(graph, reading),
        entrance,
        height=height,
        seed=seed or 0,
        name_bits=name_bits,
        method=method,
        order=order,
        time=duration,
        steps=steps,
        symmetric=symmetric,
        reach=reach,
        compare=compare,
    )


def subset(
    size: Annotated[int, Option(metavar="L", help="How many values to find.")],
    property: Annotated[
        str,
        Option(metavar="P", help="equal, xor-zero, sum-zero:Q, consecutive, coprime or sum-free."),
    ],
    values: Annotated[
        str | None,
        Argument(metavar="VALUES", help="Such as 3,1,4,1; or a file; or an oracle circuit."),
    ] = None,
    walk_size: WalkSize = None,
    domain: Annotated[
        int | None, Option(metavar="N", help="How many values, unless they are listed.")
    ] = None,
    value_bits: Annotated[int | None, Option(metavar="B", help="The width of a value.")] = None,
    optimize: Objective = "queries",
    column: Column = None,
    sheet: Sheet = None,
    charset: Charset = None,
) -> Any:
    """Which of the values have this property?"""
    from qgraph.readers.circuits import is_circuit_file, read_circuit

    given: Any = None
    if values is None or is_circuit_file(values):
        _tell_unused(
            values or "a report with no values", column=column, sheet=sheet, charset=charset
        )
    if values is not None and is_circuit_file(values):
        given = read_circuit(values)
    elif values is not None:
        given = qgraph.read_values(values, column=column, sheet=sheet, charset=charset)
    return qgraph.SubsetFinding(
        given, size, property, walk_size, domain=domain, value_bits=value_bits, optimize=optimize
    )


def clique(
    graph: GraphSource,
    reading: dict[str, Any],
    size: Annotated[int | None, Option(metavar="L", help="The clique's vertices.")] = None,
    pattern: Annotated[
        str | None, Option(metavar="FILE", help="Find this subgraph instead; a file or a name.")
    ] = None,
    method: Annotated[str, Option(metavar="simple|recursive", help="The algorithm.")] = "simple",
    walk_size: WalkSize = None,
    optimize: Objective = "queries",
) -> Any:
    """Which vertices form a clique, or another small subgraph?"""
    return qgraph.CliqueFinding(
        load(graph, reading),
        size,
        load_pattern(pattern),
        method=method,
        walk_size=walk_size,
        optimize=optimize,
    )


PROBLEMS: dict[str, Callable[..., Any]] = {
    problem.__name__.replace("_", "-"): problem
    for problem in (
        connect,
        edge,
        resistance,
        cut,
        path,
        detect,
        formula,
        span,
        glued_trees,
        subset,
        clique,
    )
}

"""Finding subsets and cliques by a walk on the Johnson graph."""

from qgraph.algorithms.declaration import GRAPH, REQUIRED, Declaration, Option

_PROPERTIES = "equal, xor-zero, sum-zero:Q, consecutive, coprime or sum-free."
_WALK_SIZE = Option("walk_size", int, "M", "The size of the subsets walked on.")
_OPTIMIZE = Option("optimize", str, "queries|gates", "What to have the fewest of.", "queries")
_SUBSET = (
    Option("size", int, "L", "How many values to find.", REQUIRED),
    Option("property", str, "P", _PROPERTIES, REQUIRED),
    Option(
        "values",
        str,
        "VALUES",
        "Such as 3,1,4,1; or a file; or an oracle circuit.",
        flags=(),
        reads="values",
    ),
    _WALK_SIZE,
    Option("domain", int, "N", "How many values, unless they are listed."),
    Option("value_bits", int, "B", "The width of a value."),
    Option.switch("computed", "Without VALUES, compute them from a key, which is the seed."),
    _OPTIMIZE,
)
_CLIQUE = (
    GRAPH,
    Option("size", int, "L", "The clique's vertices."),
    Option(
        "pattern", str, "FILE", "Find this subgraph instead; a file or a name.", reads="pattern"
    ),
    Option("method", str, "simple|recursive", "The algorithm. By default, the simple one."),
    _WALK_SIZE,
    _OPTIMIZE,
)
PROBLEMS = [
    Declaration(
        "subset",
        "values.SubsetFinding",
        "Which of the values have this property?",
        _SUBSET,
        seeded=True,
        example="3,1,4,1,5,2 --size 2 --property equal",
    ),
    Declaration(
        "clique",
        "clique.CliqueFinding",
        "Which vertices form a clique, or another small subgraph?",
        _CLIQUE,
        example="example:florentine --size 3",
    ),
]

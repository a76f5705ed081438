"""Matrix Market files, as the adjacency matrix of a graph on the vertices 1 to N."""

from __future__ import annotations

import io
from collections.abc import Iterator

from qgraph.readers.files import Text, shown
from qgraph.readers.parsed import Parsed, weight


def read_matrix_market(text: Text) -> Parsed:
    """Read a square matrix, sparse or dense. Any entry but 0 is an edge."""
    numbered = enumerate(map(str.split, io.StringIO(text.content.lower())), start=1)
    start, banner = next((line, words) for line, words in numbered if words)
    if (
        len(banner) < 5
        or "matrixmarket" not in banner[0]
        or banner[2] not in ("coordinate", "array")
    ):
        raise text.error(
            start, "expected a line such as '%%MatrixMarket matrix coordinate real general'."
        )
    lines = ((line, words) for line, words in numbered if words and words[0][0] not in "%#")
    sparse, general = banner[2] == "coordinate", banner[4] == "general"
    start, sizes = next(lines, (start, []))
    if len(sizes) != 2 + sparse:
        raise text.error(start, f"expected the numbers of rows, columns{' and entries' * sparse}.")
    size, columns = (text.whole(start, word, "the number of vertices") for word in sizes[:2])
    if size != columns:
        raise text.error(start, f"an adjacency matrix is square, not {size:,} by {columns:,}.")
    skew = banner[4].startswith("skew")
    declared = size**2 if general else size * (size + 1 - 2 * skew) // 2
    declared = text.whole(start, sizes[2], "the number of entries", 10**13) if sparse else declared
    parsed, arcs, listed = Parsed([str(n) for n in range(1, size + 1)]), {}, 0
    places: Iterator[tuple[int, ...]] = (
        (row + 1, column + 1)
        for column in range(size)
        for row in range(0 if general else column + skew, size)
    )
    for listed, (line, words) in enumerate(lines, start=1):
        if listed > declared or len(words) < 2 * sparse:
            fault = (
                f"more than the {declared:,} entries declared."
                if listed > declared
                else "one number, expected a row and a column."
            )
            raise text.error(line, fault)
        u, v = (
            (text.whole(line, word, "a row or column", size) for word in words[:2])
            if sparse
            else next(places)
        )
        if not (u and v):
            raise text.error(line, "Matrix Market numbers its rows and columns from 1, not from 0.")
        try:
            entry = [float(word.replace("d", "e")) for word in words[2 * sparse :]] or [1.0]
        except ValueError:
            raise text.error(line, f"the entry {shown(' '.join(words))} is not a number.") from None
        if any(entry):
            arcs[parsed.vertices[u - 1], parsed.vertices[v - 1]] = line
            parsed.weighted |= entry != [1.0]
            value = complex(*entry[:2]) if banner[3] == "complex" else entry[0]
            value = -abs(value) if skew else value  # it or its mirror image is negative
            parsed.data.add((parsed.vertices[u - 1], parsed.vertices[v - 1]), line, weight(value))
        elif sparse:
            parsed.ignore(1, "line", "whose entry is 0")
        parsed.ignore(len(entry) - 1 - (banner[3] == "complex"), "cell", "after the entries")
    if listed < declared:
        raise text.error(
            start, f"{declared:,} entries are declared but {listed:,} listed; is it cut short?"
        )
    parsed.add_matrix(arcs, mirrored=not general)
    return parsed

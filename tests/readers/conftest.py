import pytest

import qgraph


@pytest.fixture
def load(tmp_path):
    """Save text or bytes under a name, and read it as a graph."""

    def load(content, name="graph", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return qgraph.read_graph(tmp_path / name, **options)

    return load

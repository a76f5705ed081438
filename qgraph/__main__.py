"""``python -m qgraph``."""

from qgraph.cli.main import main

if __name__ == "__main__":
    main()

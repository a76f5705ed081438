"""Notes on options that were given, but mean nothing for a file."""

from __future__ import annotations


def unused(name: str, **options: object) -> list[str]:
    """Return a note for each option that is not None.

    It names the file, since one command's options reach both its graph and its parent graph.
    """
    return [
        f"--{'no-' * (value is False)}{key.replace('_', '-')} does not apply to {name}."
        for key, value in options.items()
        if value is not None
    ]

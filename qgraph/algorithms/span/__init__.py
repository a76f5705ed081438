"""The engine that decides any span program: its readouts, their planning and their verdicts."""

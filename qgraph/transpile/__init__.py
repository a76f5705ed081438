"""From schedules to circuits that a target runs, and what those cost."""

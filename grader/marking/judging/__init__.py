"""One step against the values before it. Start at `step`."""

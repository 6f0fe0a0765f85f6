"""Papers whose numbers fit a classmate's variant and not their own."""

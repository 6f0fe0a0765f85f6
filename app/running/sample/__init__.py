"""A sample class with marked papers, for a new teacher to look around in."""

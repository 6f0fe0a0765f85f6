"""A student's paper, from its start to its handing in."""

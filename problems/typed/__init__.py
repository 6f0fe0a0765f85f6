"""Numbers as people type them. Students' answers and teachers' forms are read by this one grammar."""

from problems.typed.plain import read_plain_number

__all__ = ["read_plain_number"]

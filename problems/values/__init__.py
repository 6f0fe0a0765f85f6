"""Kinds of value. Each module says how one is declared, computed, stored and shown; `kinds.KINDS` lists them."""

from problems.values.stored import read_given, read_givens, read_value, write_value, write_values

__all__ = ["read_given", "read_givens", "read_value", "write_value", "write_values"]

"""Formulas: a closed grammar, checked for dimensions once and compiled to functions of SI values."""

"""What the commands that take a problem share: finding it, and its values as JSON."""

import sys
from collections.abc import Callable, Mapping
from functools import lru_cache

from app.cli.lines import Line, values_field
from problems.model import Problem
from problems.values.stored import printed_values, stored_text
from question_bank.own_problems import find_problem

HELP = "an id that `stepmark problems` lists, the path of a problem file, or FILE#N for a question of a file"


def problem_finder() -> Callable[[str], Problem]:
    """For one run of a command, which reads each file and gives its warnings once."""

    @lru_cache(maxsize=512)
    def find(name: str) -> Problem:
        problem = find_problem(name)
        for warning in problem.warnings:
            print(f"stepmark: warning: {warning}", file=sys.stderr)
        return problem

    return find


def with_kinds(problem: Problem, **groups: Mapping[str, str]) -> Line:
    """Groups of stored values as they are printed, and the kind of each that is not a number or an option."""
    kinds = {name: problem.quantity(name).value_kind for texts in groups.values() for name in texts}
    compound = {name: kind.name for name, kind in kinds.items() if kind.is_compound}
    if not compound:
        return groups
    return {**{key: printed_values(problem, texts) for key, texts in groups.items()}, "kinds": compound}


def printed_field(line: Line, field: str) -> dict[str, str]:
    """As `values_field`, and a vector, a matrix or a set may be a list."""
    values = line.get(field)
    if isinstance(values, dict):
        values = {name: stored_text(value) if _is_list(value) else value for name, value in values.items()}
    return values_field({field: values}, field)


def _is_list(value: object) -> bool:
    """Of values, or of rows of values."""
    rows = [row if isinstance(row, list) else [row] for row in value] if isinstance(value, list) else None
    return rows is not None and all(isinstance(item, str | int | float) for row in rows for item in row)

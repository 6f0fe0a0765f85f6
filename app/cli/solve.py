"""`stepmark solve`."""

import argparse
from collections.abc import Callable
from functools import partial

from app.cli.lines import Line, add_file_argument, run_batch, text_field
from app.cli.own import printed_field, problem_finder, with_kinds
from problems.model import Problem
from problems.solver import solve
from problems.values import read_givens, write_values


def configure(parser: argparse.ArgumentParser) -> None:
    add_file_argument(parser, 'lines of {"problem", "given"}')


def run(args: argparse.Namespace) -> int:
    return run_batch(args.file, partial(_solve_line, problem_finder()))


def _solve_line(find: Callable[[str], Problem], line: Line) -> Line:
    problem = find(text_field(line, "problem"))
    values = solve(problem, read_givens(problem, printed_field(line, "given")))
    return with_kinds(problem, results=write_values(problem, values, problem.results))

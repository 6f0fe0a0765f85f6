"""`stepmark solve`."""

import argparse

from app.cli.lines import Line, add_file_argument, run_batch, text_field, values_field
from problems import catalogue
from problems.solver import solve
from problems.values import read_givens, write_values


def configure(parser: argparse.ArgumentParser) -> None:
    add_file_argument(parser, 'lines of {"problem", "given"}')


def run(args: argparse.Namespace) -> int:
    return run_batch(args.file, _solve_line)


def _solve_line(line: Line) -> Line:
    problem = catalogue.load(text_field(line, "problem"))
    values = solve(problem, read_givens(problem, values_field(line, "given")))
    return {"results": write_values(problem, values, problem.results)}

"""Small problems written inside tests."""

from problems.loading import load_problem
from problems.solver import solve
from problems.source import Source
from problems.values import read_givens, write_values

HEAD = 'title = "Sample"\nstatement = "A sample problem."\n'


def problem_from(text):
    return load_problem(Source.single("sample/problem", HEAD + text))


def solved(text, **given):
    problem = problem_from(text)
    return write_values(problem, solve(problem, read_givens(problem, given)), problem.results)

"""`stepmark variants`."""

import argparse
import secrets
import sys

from app.cli.lines import Line, add_json_flag, print_line, print_table
from generators.variants import draw_group
from problems import catalogue
from problems.errors import InputError
from problems.model import Problem
from problems.solver import solve
from problems.values import read_givens, write_values

MAX_COUNT = 5_000


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("problems", metavar="PROBLEM", nargs="+", help="an id that `stepmark problems` lists")
    parser.add_argument("--count", type=int, default=1, metavar="N", help="students in the group (default: 1)")
    parser.add_argument("--seed", metavar="S", help="any text; the same seed gives the same variants (default: random)")
    add_json_flag(parser)


def run(args: argparse.Namespace) -> int:
    if not 0 <= args.count <= MAX_COUNT:
        raise InputError(f"--count must be from 0 to {MAX_COUNT}", f"--count должен быть от 0 до {MAX_COUNT}")
    seed = secrets.token_hex() if args.seed is None else args.seed
    for problem in [catalogue.load(problem_id) for problem_id in args.problems]:
        draw = draw_group(problem, args.count, seed)
        lines = [_line(problem, given) for given in draw.variants]
        if args.json:
            for line in lines:
                print_line(line)
        else:
            _print_for_people(problem, lines)
        if draw.distinct < args.count:
            shortage = f"only {draw.distinct} of {args.count} variants are distinct; the rest are the least alike"
            print(f"stepmark: {problem.id}: {shortage}", file=sys.stderr)
    return 0


def _line(problem: Problem, given: dict[str, str]) -> Line:
    results = write_values(problem, solve(problem, read_givens(problem, given)), problem.results)
    return {"problem": problem.id, "given": given, "results": results}


def _print_for_people(problem: Problem, lines: list[Line]) -> None:
    """Units stand once, under the names."""
    names = [*problem.givens, *problem.results]
    rows = [["", *(problem.quantity(name).unit.text for name in names)]]
    for number, line in enumerate(lines, 1):
        values = line["given"] | line["results"]
        rows.append([str(number), *(_brief(problem, name, values.get(name)) for name in names)])
    print(problem.id)
    print_table(["variant", *names], rows)


def _brief(problem: Problem, name: str, text: str | None) -> str:
    if text is None or problem.quantity(name).options:
        return text or "-"
    return f"{float(text.split()[0]):.6g}"

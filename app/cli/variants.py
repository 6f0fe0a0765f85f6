"""`stepmark variants`."""

import argparse
import secrets
import sys
from collections.abc import Mapping
from typing import Any

from app.cli.lines import Line, add_json_flag, print_line, print_table
from app.cli.own import HELP, problem_finder, with_kinds
from generators.groups import Draw
from generators.projects import draw_project_group
from generators.variants import draw_group
from problems.errors import InputError
from problems.model import Problem
from problems.projects import catalogue as projects
from problems.projects.model import Project
from problems.projects.running import solve_project
from problems.solver import solve
from problems.values import read_givens, write_values
from problems.values.stored import stored_text

MAX_COUNT = 5_000


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("problems", metavar="PROBLEM", nargs="+", help=HELP)
    parser.add_argument("--count", type=int, default=1, metavar="N", help="students in the group (default: 1)")
    parser.add_argument("--seed", metavar="S", help="any text; the same seed gives the same variants (default: random)")
    parser.add_argument("--project", action="store_true", help="the ids are projects; print every stage")
    add_json_flag(parser)


def run(args: argparse.Namespace) -> int:
    if not 0 <= args.count <= MAX_COUNT:
        raise InputError(f"--count must be from 0 to {MAX_COUNT}", f"--count должен быть от 0 до {MAX_COUNT}")
    seed = secrets.token_hex() if args.seed is None else args.seed
    find = problem_finder()
    for name, subject in [(name, projects.load(name) if args.project else find(name)) for name in args.problems]:
        if isinstance(subject, Project):
            draw = draw_project_group(subject, args.count, seed)
            _print_project(subject, draw, args.json)
        else:
            draw = draw_group(subject, args.count, seed)
            lines = [_line(subject, n, given) | {"problem": name} for n, given in enumerate(draw.variants, 1)]
            _print(name, subject, lines, args.json)
        if draw.distinct < args.count:
            shortage = f"only {draw.distinct} of {args.count} variants are distinct; the rest are the least alike"
            print(f"stepmark: {subject.id}: {shortage}", file=sys.stderr)
    return 0


def _line(problem: Problem, number: int, given: Mapping[str, str], **more: Any) -> Line:
    results = write_values(problem, solve(problem, read_givens(problem, given)), problem.results)
    return {"problem": problem.id, "variant": number, **more, **with_kinds(problem, given=given, results=results)}


def _print_project(project: Project, draw: Draw, as_json: bool) -> None:
    runs = [solve_project(project, variant) for variant in draw.variants]
    for name, stage in project.stages.items():
        givens = ((number, run[name].given) for number, run in enumerate(runs, 1) if name in run)
        lines = [_line(stage.problem, number, given, project=project.id, stage=name) for number, given in givens]
        _print(f"{project.id}: {name}", stage.problem, lines, as_json)


def _print(title: str, problem: Problem, lines: list[Line], as_json: bool) -> None:
    if as_json:
        for line in lines:
            print_line(line)
        return
    names = [*problem.givens, *problem.results]
    rows = [["", *(problem.quantity(name).unit.text for name in names)]]
    for line in lines:
        values = line["given"] | line["results"]
        rows.append([line["variant"], *(_bare(problem, name, values.get(name)) for name in names)])
    print(title)
    print_table(["variant", *names], rows)


def _bare(problem: Problem, name: str, text: Any) -> str:
    """In a table the unit stands once, under the name."""
    if text is None or problem.quantity(name).options:
        return text or "-"
    if problem.quantity(name).value_kind.is_compound:
        return stored_text(text)
    return f"{float(text.split()[0]):.6g}"

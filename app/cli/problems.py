"""`stepmark problems`."""

import argparse

from app.cli.lines import add_json_flag, print_line, print_table
from app.cli.own import HELP, problem_finder
from problems import catalogue
from problems.catalogue import Entry


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("problems", metavar="PROBLEM", nargs="*", help=f"{HELP} (default: all that are shipped)")
    add_json_flag(parser)


def run(args: argparse.Namespace) -> int:
    entries = [_entry(name) for name in args.problems] or catalogue.entries()
    if not args.json:
        print_table(("problem", "steps", "title"), [(e.id, len(e.results), e.title["en"]) for e in entries])
        return 0
    for entry in entries:
        print_line(
            {"problem": entry.id, "title": entry.title.to_json(), "given": entry.given, "results": entry.results}
        )
    return 0


def _entry(name: str) -> Entry:
    problem = problem_finder()(name)
    return Entry(name, problem.title, problem.topic, problem.statement, tuple(problem.givens), problem.results)

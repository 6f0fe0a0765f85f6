"""`stepmark problems`."""

import argparse

from app.cli.lines import add_json_flag, print_line, print_table
from problems import catalogue


def configure(parser: argparse.ArgumentParser) -> None:
    add_json_flag(parser)


def run(args: argparse.Namespace) -> int:
    entries = catalogue.entries()
    if not args.json:
        print_table(("problem", "steps", "title"), [(e.id, len(e.results), e.title["en"]) for e in entries])
        return 0
    for entry in entries:
        print_line(
            {"problem": entry.id, "title": entry.title.to_json(), "given": entry.given, "results": entry.results}
        )
    return 0

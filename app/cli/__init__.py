"""The `stepmark` command. A subcommand's module is imported only when it runs, so each starts fast."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from problems.errors import InputError

# Each module has `configure(parser)` and `run(args) -> int`.
COMMANDS = {
    "serve": ("app.cli.serve", "create or migrate an installation, and serve it"),
    "worker": ("app.cli.worker", "run an installation's background jobs"),
    "teachers": ("app.cli.teachers", "list and add teachers, and reset their passwords"),
    "sample": ("app.cli.sample", "add a sample class with marked attempts"),
    "marks": ("app.cli.marks", "list every marked attempt"),
    "backup": ("app.cli.backup", "write one file with all of an installation, even while it runs"),
    "restore": ("app.cli.restore", "make an installation from a backup"),
    "move": ("app.cli.move", "move an installation from SQLite to PostgreSQL"),
    "problems": ("app.cli.problems", "list the shipped problems"),
    "roster": ("app.cli.roster", "read a class list"),
    "variants": ("app.cli.variants", "draw distinct variants of problems for a group"),
    "solve": ("app.cli.solve", "solve problems for the givens in a JSON Lines file"),
    "grade": ("app.cli.grade", "mark papers step by step"),
    "check": ("app.cli.check", "read typed answers and compare them with expected values"),
    "validate": ("app.cli.validate", "check the files of a course"),
    "questions": ("app.cli.questions", "list the shipped questions, or read a question file"),
}


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    args = _parser(argv[0] if argv else "").parse_args(argv)
    try:
        return int(args.run(args))
    except InputError as error:
        print(f"stepmark: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:
        # The reader has gone, as in `stepmark problems | head`; keep the final flush quiet too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except KeyboardInterrupt:
        return 130


def _parser(wanted: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="stepmark", description="Assignments that mark themselves, step by step.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, (module_name, summary) in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if name == wanted:
            module = import_module(module_name)
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser

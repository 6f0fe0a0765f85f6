"""`stepmark roster read`: the students in a class list."""

import argparse
from dataclasses import asdict, astuple, fields

from app.cli.lines import add_file_argument, add_json_flag, open_bytes, print_line, print_table
from app.people.rosters.limits import MAX_BYTES
from app.people.rosters.reading import RosterEntry, read_roster


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    read = actions.add_parser("read", help="print the students in a class list, without saving them")
    add_file_argument(read, "a class list: text, CSV, XLSX, XLS or ODS")
    add_json_flag(read)


def run(args: argparse.Namespace) -> int:
    with open_bytes(args.file) as stream:
        students = read_roster(stream.read(MAX_BYTES + 1), "" if args.file == "-" else args.file)
    if args.json:
        for student in students:
            print_line(asdict(student))
    else:
        print_table([field.name for field in fields(RosterEntry)], [astuple(student) for student in students])
    return 0

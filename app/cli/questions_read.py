"""`stepmark questions read`: what Stepmark makes of another system's question file."""

import argparse
from typing import TYPE_CHECKING

from app.cli.lines import Line, add_file_argument, add_json_flag, open_bytes, print_line, print_table
from problems.text import LANGUAGES

if TYPE_CHECKING:
    from question_bank.formats.drafts import Entry


def configure(parser: argparse.ArgumentParser) -> None:
    add_file_argument(parser, "Moodle XML, GIFT, Aiken or QTI, or a zip package of them")
    add_json_flag(parser)
    parser.add_argument("--lang", choices=LANGUAGES, default="en", help="the language of reasons and warnings")


def run(args: argparse.Namespace) -> int:
    # Imported here, since `questions list` loads this module too.
    from question_bank.formats.reading import MAX_FILE_BYTES, read_file

    with open_bytes(args.file) as stream:
        lines = [_line(entry, args.lang) for entry in read_file(stream.read(MAX_FILE_BYTES + 1)).entries]
    if args.json:
        for line in lines:
            print_line(line)
    else:
        print_table(("type", "imported", "text", "notes"), [_row(line) for line in lines])
    return 0


def _line(entry: "Entry", lang: str) -> Line:
    return {
        "type": entry.type,
        "text": entry.text,
        "supported": entry.supported,
        "reason": entry.reason[lang] if entry.reason else None,
        "title": entry.title,
        "category": entry.category,
        "source_type": entry.source_type,
        "warnings": [warning[lang] for warning in entry.warnings],
    }


def _row(line: Line) -> tuple[str, ...]:
    text = " ".join(line["text"].split())
    notes = line["reason"] or "; ".join(line["warnings"])
    return line["type"], "yes" if line["supported"] else "no", text if len(text) <= 60 else f"{text[:59]}…", notes

"""`stepmark validate`: check a course's files, with no installation."""

import argparse
from pathlib import Path

from app.material.library.folders import read_folder
from app.material.library.validation import describe, validate, warnings_about
from problems.text import LANGUAGES, Text

_WARNING = Text("Warning", "Предупреждение")
_SUMMARY = Text("Files checked: {files}. With faults: {faults}.", "Проверено файлов: {files}. С ошибками: {faults}.")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="a course's folder, its zip, or one file of a problem or questions")
    parser.add_argument("--lang", choices=LANGUAGES, default="en", help="the language of the messages")


def run(args: argparse.Namespace) -> int:
    files = faults = 0
    folder = read_folder(args.folder)
    for path, error in validate(folder):
        files += 1
        if error:
            faults += 1
            print(describe(path, error, args.lang))
            continue
        for warning in warnings_about(folder, path):
            print(f"{_WARNING[args.lang]}: {describe(path, warning, args.lang)}")
    print(_SUMMARY.format(files=files, faults=faults)[args.lang])
    return 1 if faults else 0

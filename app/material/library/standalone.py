"""A problem taken out of its course, with the tables, constants and functions that it needs written into its file."""

import re
from pathlib import PurePosixPath
from typing import Any

from problems.fields import parse_toml
from problems.loading import load_problem
from problems.source import COURSE_FILE, Source
from problems.writing import write_problem

_WORD = re.compile(r"\w+")


def standalone(source: Source) -> dict[str, Any]:
    problem, course = load_problem(source), parse_toml(source.files.get(COURSE_FILE, ""))
    document = parse_toml(source.files[source.main_file])
    tables = {PurePosixPath(path).stem: text for path, text in source.files.items() if path.startswith("tables/")}
    shared = {
        "function": course.get("function", {}),
        "constant": course.get("constant", {}),
        "table": {name: parse_toml(text) for name, text in tables.items()},
    }
    words = set(_WORD.findall(write_problem(document)))
    # A function sees only those before it, so one backward pass finds all that are called.
    for name, function in reversed(shared["function"].items()):
        if name in words:
            words |= set(_WORD.findall(function["formula"]))
    for section, entries in shared.items():
        if used := {name: entry for name, entry in entries.items() if name in words} | document.get(section, {}):
            document[section] = used
    if "units" in course:
        document["units"] = course["units"] | document.get("units", {})
    if problem.draw_from:
        document["draw_from"]["stage"] = problem.draw_from.stage
    return document

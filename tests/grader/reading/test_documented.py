import re
from pathlib import Path

from grader.reading import read_answer
from problems.units import parse_unit

PAGE = Path(__file__).parents[3] / "docs" / "answers.md"


def test_the_pages_examples_are_read_as_it_says():
    rows = re.findall(r"^\| `(.+)` \| `(.+)` \| (.+) \|$", PAGE.read_text("utf-8"), re.MULTILINE)
    assert rows
    for examples, unit, shown in rows:
        for typed in examples.split("`, `"):
            read_as = read_answer(typed, parse_unit(unit), "en").read_as("en") or "unreadable"
            assert read_as.split() == shown.split(), typed

"""From what a student typed to a quantity, by a bounded grammar. docs/answers.md gives the rules."""

from grader.reading.answer import read_answer
from grader.reading.previews import Preview, preview, warning
from grader.reading.result import Reading, Status
from grader.reading.rules import RULES_OF_CHECK, Rules, rules_of_format

__all__ = [
    "RULES_OF_CHECK",
    "Preview",
    "Reading",
    "Rules",
    "Status",
    "preview",
    "read_answer",
    "rules_of_format",
    "warning",
]

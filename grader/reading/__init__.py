"""From what a student typed to a quantity, by a bounded grammar. docs/answers.md gives the rules."""

from grader.reading.answer import read_answer
from grader.reading.previews import Preview, preview, warning
from grader.reading.result import Reading, Status

__all__ = ["Preview", "Reading", "Status", "preview", "read_answer", "warning"]

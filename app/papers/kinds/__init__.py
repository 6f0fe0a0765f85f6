"""The kinds of thing that a paper can hold. Another kind is one file here and one line in `KINDS`."""

from app.assignments.models import Entry
from app.papers.kinds.base import Kind
from app.papers.kinds.problem import ProblemKind
from app.papers.kinds.question import QuestionKind

KINDS: dict[str, Kind] = {
    "problem": ProblemKind(),
    "question": QuestionKind(),
}


def kind_of(entry: Entry) -> Kind:
    return KINDS[entry.kind]

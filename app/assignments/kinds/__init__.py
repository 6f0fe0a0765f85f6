"""The kinds of thing that a paper can hold. Another kind is one file here and one line in `KINDS`."""

from app.assignments.kinds.base import Kind
from app.assignments.kinds.problem import ProblemKind
from app.assignments.kinds.question import QuestionKind
from app.assignments.models import Entry

KINDS: dict[str, Kind] = {
    "problem": ProblemKind(),
    "question": QuestionKind(),
}


def kind_of(entry: Entry) -> Kind:
    return KINDS[entry.kind]

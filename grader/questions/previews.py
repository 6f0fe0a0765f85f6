"""How a number is read while it is being typed."""

from grader.questions.numeric import read_number
from grader.reading import Preview
from problems.text import Lang
from question_bank.fields import SOLE_FIELD
from question_bank.kinds.gaps import Gaps
from question_bank.kinds.numeric import Numeric
from question_bank.model import Question


def preview_field(question: Question, name: str, typed: str, lang: Lang) -> Preview:
    """Says nothing of the key, and nothing at all for a field that is not numeric."""
    bodies = {SOLE_FIELD: question.body}
    if isinstance(question.body, Gaps):
        bodies = {gap.full_name(SOLE_FIELD): gap.body for gap in question.body.gaps}
    if not isinstance(body := bodies.get(name), Numeric):
        return Preview(None, None)
    _, _, message, read_as = read_number(body, typed, lang)
    return Preview(read_as, message[lang] or None)

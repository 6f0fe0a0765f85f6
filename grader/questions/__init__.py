"""Marking questions. A kind with its own rule of credit has a file here and a line in `_MARKERS`."""

from collections.abc import Callable, Mapping
from typing import Any

from grader.questions.choice import mark_multiple, mark_one_of
from grader.questions.fields import mark_fields
from grader.questions.gaps import mark_gaps
from grader.questions.mark import NOT_OFFERED, Entered, Finding, QuestionMark, joined
from grader.questions.numeric import mark_numeric
from grader.questions.ordering import mark_ordering
from grader.questions.previews import preview_field
from grader.questions.short import mark_short
from grader.questions.written import mark_written
from grader.verdicts import Verdict
from problems.text import Lang, Text
from question_bank.fields import TICKED, Field
from question_bank.kinds.base import Body, Variant
from question_bank.kinds.choice import Multiple, OneOf
from question_bank.kinds.gaps import Gaps
from question_bank.kinds.numeric import Numeric
from question_bank.kinds.ordering import Ordering
from question_bank.kinds.short import Short
from question_bank.kinds.written import Written
from question_bank.model import Question

__all__ = ["QuestionMark", "mark_question", "preview_field"]

# A kind is marked as the nearest of its classes that stands here.
_MARKERS: dict[type, Callable[[Any, Variant, Entered], Finding]] = {
    OneOf: mark_one_of,
    Multiple: mark_multiple,
    Numeric: mark_numeric,
    Short: mark_short,
    Ordering: mark_ordering,
    Gaps: lambda body, variant, entered: mark_gaps(body, variant, entered, _mark_body),
    Written: mark_written,
    Body: mark_fields,
}
_HEADLINES = {
    Verdict.CORRECT: Text("Right.", "Верно."),
    Verdict.PARTIAL: Text("Partly right.", "Частично верно."),
    Verdict.WRONG: Text("Not right.", "Неверно."),
    Verdict.BLANK: Text("No answer.", "Ответа нет."),
    Verdict.PENDING: Text("Waiting for the teacher's mark.", "Ждёт проверки преподавателем."),
}


def mark_question(
    question: Question, variant: Variant, answers: Mapping[str, str], lang: Lang, *, reveal: bool = False
) -> QuestionMark:
    """`lang` is the language that the answers were typed in. The feedback is rich text.

    The author's comments may give the key away, so they join the feedback only with `reveal`.
    """
    if not question.carries_marks:
        return QuestionMark(Verdict.BLANK, 0.0, Text())
    found = _mark_body(question.body, variant, answers, lang)
    notes = [_HEADLINES.get(found.verdict, Text()), found.message]
    if reveal and found.verdict not in (Verdict.BLANK, Verdict.UNREADABLE, Verdict.PENDING):
        notes += [found.comment, question.feedback_right if found.credit == 1 else question.feedback_wrong]
    return QuestionMark(found.verdict, found.credit, joined(notes), found.read_as)


def _mark_body(body: Body, variant: Variant, answers: Mapping[str, str], lang: Lang) -> Finding:
    fields = [field for field in body.fields(variant, lang) if answers.get(field.name, "").strip()]
    entered = {field.name: answers[field.name].strip() for field in fields}
    if not entered:
        return Finding(Verdict.BLANK)
    # Gaps check their own fields, so that a fault in one does not cost the others.
    for field in fields:
        if not field.gap and (refusal := _refusal(field, entered[field.name])):
            return refusal
    mark = next(_MARKERS[kind] for kind in type(body).__mro__ if kind in _MARKERS)
    return mark(body, variant, Entered(entered, lang))


def _refusal(field: Field, entered: str) -> Finding | None:
    allowed = [TICKED] if field.widget == "checkbox" else [offer.value for offer in field.offers]
    if allowed and entered not in allowed:
        return NOT_OFFERED
    # A long essay is still the teacher's to read.
    if field.widget == "text" and len(entered) > field.max_length:
        too_long = Text("The answer is over {most} characters long.", "Ответ длиннее {most} знаков.")
        return Finding(Verdict.UNREADABLE, message=too_long.format(most=field.max_length))
    return None

"""A question as one student sees it. Texts are rich-text source, which a page or a PDF renders."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from problems.text import Lang, Text
from question_bank.fields import TICKED, Field, Offer
from question_bank.images import REFERENCE
from question_bank.kinds.base import Answers, Variant
from question_bank.model import Question

_ANSWER = Text("Answer", "Ответ")


@dataclass(frozen=True, slots=True)
class QuestionView:
    """Holds no key. `images` has only the pictures that its texts name, under numbers instead of the author's names."""

    text: str
    hint: str
    fields: tuple[Field, ...]
    images: Mapping[str, str]


@dataclass(frozen=True, slots=True)
class AnswerLine:
    """An answer in words. `label` is rich text, and so is `answer` unless it `is_typed`."""

    label: str
    answer: str
    is_typed: bool = False


def present(question: Question, variant: Variant, lang: Lang) -> QuestionView:
    numbers: dict[str, str] = {}

    def rename(match: re.Match[str]) -> str:
        if match[2] not in question.images:
            return match[0]
        return f"![{match[1]}]({numbers.setdefault(match[2], str(len(numbers) + 1))})"

    def show(field: Field) -> Field:
        label = REFERENCE.sub(rename, field.label) or _ANSWER[lang]
        offers = tuple(Offer(offer.value, REFERENCE.sub(rename, offer.label)) for offer in field.offers)
        return replace(field, label=label, offers=offers)

    text = REFERENCE.sub(rename, question.body.wording(question.text, variant, lang))
    fields = tuple(map(show, question.body.fields(variant, lang)))
    images = {number: question.images[name] for name, number in numbers.items()}
    return QuestionView(text, question.body.hint[lang], fields, images)


def right_answers(question: Question, variant: Variant, lang: Lang = "en") -> Answers:
    """What to enter in the fields for full credit; nothing, where only a teacher can mark."""
    return question.body.right_answers(variant, lang)


def wrong_answers(question: Question, variant: Variant, lang: Lang = "en") -> Answers:
    return question.body.wrong_answers(variant, lang)


def right_answer(question: Question, variant: Variant, lang: Lang) -> list[AnswerLine]:
    """The key in words, for results and for the teacher."""
    return describe_answers(question, variant, right_answers(question, variant, lang), lang)


def describe_answers(question: Question, variant: Variant, answers: Mapping[str, str], lang: Lang) -> list[AnswerLine]:
    """A line for each field that was answered."""
    lines = []
    for field in question.body.fields(variant, lang):
        entered = answers.get(field.name, "").strip()
        if field.widget == "checkbox":
            lines += [AnswerLine("", field.label)] if entered == TICKED else []
        elif field.offers:
            lines += [AnswerLine(field.label, offer.label) for offer in field.offers if offer.value == entered]
        elif entered:
            lines.append(AnswerLine(field.gap, entered, is_typed=True))
    return lines

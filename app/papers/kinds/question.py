"""A question on a paper. It is marked as a single step."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from markupsafe import Markup

from app.assignments import contents
from app.assignments.models import Entry
from app.assignments.sources import SOURCES
from app.papers.facts.answers import Typed
from app.papers.facts.models import Mark, Part
from app.papers.kinds.base import Answers, Key, Kind, Variant
from app.papers.kinds.options import computed_variants
from generators.questions import draw_question
from grader.questions import mark_question, preview_field
from grader.reading import Preview
from problems.errors import InputError
from problems.loading import load_problem
from problems.presentation.markup import rich_text
from problems.text import Lang
from question_bank.alignment import has_right_answer, realigned
from question_bank.images import Picture, split_images
from question_bank.kinds.computed import Computed
from question_bank.kinds.written import Written
from question_bank.model import Question
from question_bank.presentation import AnswerLine, QuestionView, describe_answers, present, right_answer

STEP = "answer"
_REDRAWS = 200


@dataclass(frozen=True, slots=True)
class QuestionKey:
    given: list[AnswerLine]
    right: list[AnswerLine]
    explanation: str
    section: str
    guide: str
    images: Mapping[str, str]


def illustrated(text: str, images: Mapping[str, str], lang: Lang) -> Markup:
    """A question's rich text with its pictures."""
    picture = Markup('<img class="question-image" src="{}" alt="{}">')
    return Markup().join(
        picture.format(run.address, run.description) if isinstance(run, Picture) else rich_text(run, lang)
        for run in split_images(text, images)
    )


class QuestionKind(Kind):
    paper_template = "attempts/question.html"
    result_template = "results/question.html"

    def draw(self, entry: Entry, count: int, seed: str, taken: Sequence[Variant]) -> tuple[list[Variant], int | None]:
        question = contents.question(entry.digest)
        if isinstance(question.body, Computed):
            problem = load_problem(SOURCES[entry.source].problem(entry, question.body.problem))
            return computed_variants(question, problem, count, seed, taken), None
        key = contents.question(entry.key_digest)
        return [_answerable(question, key, f"{seed}/{place}") for place in range(count)], None

    def fields(self, part: Part) -> dict[str, list[str]]:
        names = [field.name for field in contents.question(part.digest).body.fields(part.variant, "en")]
        return {STEP: names} if names else {}

    def max_length(self, part: Part, name: str) -> int:
        fields = contents.question(part.digest).body.fields(part.variant, "en")
        return next(field.max_length for field in fields if field.name == name)

    def view(self, part: Part, lang: Lang) -> QuestionView:
        view = present(contents.question(part.digest), part.variant, lang)
        if "figure" not in part.variant:
            return view
        description, address = part.variant["figure"][lang]
        return replace(view, text=f"{view.text}\n\n![{description}](figure)", images={**view.images, "figure": address})

    def reading(self, part: Part, name: str, text: str, lang: Lang) -> Preview | None:
        question = contents.question(part.digest)
        is_numeric = any(field.name == name and field.is_numeric for field in question.body.fields(part.variant, lang))
        return preview_field(question, name, text, lang) if is_numeric else None

    def typed(self, part: Part, step: str, answers: Answers) -> str:
        filled = {name: answer.text for name, answer in sorted(answers.items()) if answer.text.strip()}
        return json.dumps(filled, ensure_ascii=False) if filled else ""

    def in_words(self, part: Part, answers: Answers, lang: Lang) -> dict[str, str]:
        lines = describe_answers(contents.question(part.digest), part.variant, _texts(answers), lang)
        return {STEP: "; ".join(" ".join(filter(None, (line.label, line.answer))) for line in lines)}

    def hints(self, part: Part, answers: Answers, lang: Lang) -> dict[str, list[Markup]]:
        section = contents.question(part.digest).section
        return {STEP: [rich_text(section[lang], lang)]} if section else {}

    def mark(self, part: Part, answers: Answers, reveal: bool, key: Key | None = None) -> list[Mark]:
        digest = (key or Key.of(part.entry)).digest
        question = contents.question(digest)
        if not question.carries_marks:
            return []
        lang = max(answers.values(), key=lambda answer: answer.stamp).lang if answers else "en"
        # An author's remark on the option picked is a hint, and no more.
        reveal = reveal or part.attempt.assignment.hints
        result = mark_question(question, key_variant(part, digest), _texts(answers), lang, reveal=reveal)
        mark = Mark(
            step=STEP,
            typed=self.typed(part, STEP, answers),
            verdict=str(result.verdict),
            credit=result.credit,
            feedback_en=result.feedback["en"],
            feedback_ru=result.feedback["ru"],
            weight=1.0,
            is_choice=False,
            needs_teacher=result.needs_teacher,
        )
        return [mark]

    def meaning(self, part: Part, step: str, answers: Answers) -> str:
        def read(name: str, answer: Typed) -> str:
            reading = self.reading(part, name, answer.text, answer.lang)
            return (reading and reading.read_as) or " ".join(answer.text.split())

        return json.dumps({name: read(name, a) for name, a in sorted(answers.items()) if a.text.strip()})

    def carried_over(self, part: Part, is_seen: bool) -> Variant:
        return dict(key_variant(part, part.entry.digest))

    def solution(self, part: Part, answers: Answers, lang: Lang) -> QuestionKey:
        shown, key = contents.question(part.digest), contents.question(part.entry.key_digest)
        return QuestionKey(
            given=describe_answers(shown, part.variant, _texts(answers), lang),
            right=right_answer(key, key_variant(part), lang),
            explanation=key.explanation[lang],
            section=key.section[lang],
            guide=key.body.guide[lang] if isinstance(key.body, Written) else "",
            images={**shown.images, **key.images},
        )


def _answerable(question: Question, key: Question, seed: str) -> Variant:
    """After a key is corrected, a draw from the question as it was written may offer no right answer."""
    for redraw in range(_REDRAWS):
        variant = draw_question(question, f"{seed}/{redraw}" if redraw else seed)
        with suppress(InputError):
            if key is question or has_right_answer(key.body, realigned(question.body, key.body, variant)):
                break
    return variant


def key_variant(part: Part, digest: str | None = None) -> Mapping[str, Any]:
    """The part's variant as one of its key, or of another version, which may list its options in another order."""
    shown, key = contents.question(part.digest), contents.question(digest or part.entry.key_digest)
    return realigned(shown.body, key.body, part.variant)


def _texts(answers: Answers) -> dict[str, str]:
    return {name: answer.text for name, answer in answers.items()}

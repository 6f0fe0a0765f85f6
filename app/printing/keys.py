"""What a student who is right writes in each box."""

from collections.abc import Mapping, Sequence

from markupsafe import Markup

from app.assignments import contents
from app.papers.facts.answers import Typed
from app.papers.facts.models import Part
from app.papers.kinds import kind_of
from app.papers.kinds.question import key_variant
from app.printing import wording
from app.printing.boxes import Box
from problems.text import Lang
from question_bank.presentation import right_answers


def right_answers_of(part: Part, boxes: Sequence[Box], lang: Lang) -> dict[str, str]:
    if part.entry.kind == "question":
        answers = right_answers(contents.question(part.entry.key_digest), key_variant(part), lang)
        return {box.name: box.written(answers) for box in boxes}
    values = {name: step.value for name, step in kind_of(part.entry).solution(part, {}, lang).answers.items()}
    return {box.name: _right_step(part, box, values, lang) for box in boxes}


def _right_step(part: Part, box: Box, values: Mapping[str, str], lang: Lang) -> str:
    if box.name not in values:
        return wording.OWN_CHOICE[lang] if box.name not in kind_of(part.entry).columns(part.entry, lang) else ""
    right = [option for option in box.options if option.label == Markup.escape(values[box.name])]
    if not right or box.name in part.variant.get("options", ()):
        # Which computed option is right is stored nowhere, and a corrected key may word an option anew.
        right = [option for option in box.options if _is_right(part, box.name, option.value, lang)]
    return "".join(f"{box.options.index(option) + 1}) " for option in right) + values[box.name]


def _is_right(part: Part, step: str, value: str, lang: Lang) -> bool:
    marks = kind_of(part.entry).mark(part, {step: Typed(step, value, lang, 0)}, reveal=False)
    return any(mark.step == step and mark.verdict == "correct" for mark in marks)

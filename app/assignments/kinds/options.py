"""Multiple-choice options worked out from a problem's usual slips."""

import re
from collections.abc import Iterator, Mapping, Sequence

from app.assignments.kinds.base import Variant
from generators.questions import draw_computed
from generators.variants import draw_group
from problems.errors import InputError
from problems.model import Problem
from problems.presentation.statement import statement
from problems.presentation.wording import Wording
from problems.text import LANGUAGES, Lang, Text
from problems.values import read_givens
from question_bank.kinds.computed import Computed
from question_bank.model import Question

_GAP = re.compile(r"\{(\w+)\}")


def _options(problem: Problem, given: Mapping[str, str], step: str, seed: str, count: int = 4):  # type: ignore[no-untyped-def]  # noqa: ANN202
    from grader.distractors import computed_options

    return computed_options(problem, given, step, seed, count)


def offers_for(problem: Problem, given: Mapping[str, str], step: str, seed: str) -> list[Variant]:
    """The one that a student picks is marked as if its text had been typed."""
    return [{"text": option.text.to_json()} for option in _options(problem, given, step, seed)]


def computed_variants(
    question: Question, problem: Problem, count: int, seed: str, taken: Sequence[Variant]
) -> list[Variant]:
    assert isinstance(body := question.body, Computed)
    if body.step not in problem.results:
        raise InputError(f"“{problem.id}” has no step “{body.step}”", f"в задаче «{problem.id}» нет шага «{body.step}»")
    variants = []
    for place, given in enumerate(draw_group(problem, count, seed, [variant["given"] for variant in taken]).variants):
        options = _options(problem, given, body.step, f"{seed}/{place}", body.show)
        right = next((option.text for option in options if option.is_right), Text())
        wrong = [(option.text, option.feedback) for option in options if not option.is_right]
        wording = Text(*("\n\n".join(_paragraphs(problem, given, lang)) for lang in LANGUAGES))
        variants.append(draw_computed(question, f"{seed}/{place}", given, wording, right, wrong))
    return variants


def _paragraphs(problem: Problem, given: Mapping[str, str], lang: Lang) -> Iterator[str]:
    """A problem as a question's text, with all the data that its options rest on."""
    words, view = Wording(problem, lang), statement(problem, given, lang)
    shown = {name: words.value(problem.givens[name], value) for name, value in read_givens(problem, given).items()}
    for text in (problem.statement, *problem.notes):
        yield _GAP.sub(lambda gap: shown.get(gap[1], gap[0]), text[lang])
    lines = [f"{problem.givens[name].label[lang] or name}: {value}" for name, value in shown.items()]
    yield "\n".join(lines + [f"{row.label.striptags()}: {row.value}" for row in view.givens if row.name not in shown])
    for table in view.tables:
        rows = [row for row in table.rows if row[0] in shown.values()] or table.rows
        header = [cell.striptags() for cell in table.header]
        yield "\n".join([f"**{table.title}**", *(" | ".join(cells) for cells in (header, *rows))])

"""Multiple-choice options worked out from a problem's usual slips."""

import re
from collections.abc import Iterator, Mapping, Sequence

from app.papers.kinds.base import Variant
from generators.questions import draw_computed
from generators.variants import draw_group
from grader.distractors import distractors
from problems.gaps import TEXT_GAP
from problems.model import Problem
from problems.presentation.given_rules import given_rules
from problems.presentation.math_gaps import with_values_in_math
from problems.presentation.statement import statement
from problems.presentation.wording import Wording
from problems.solver import solve
from problems.text import LANGUAGES, Lang, Text
from problems.values import read_givens
from question_bank.images import image_address
from question_bank.kinds.computed import Computed
from question_bank.model import Question

_OFFERS = 4


def offers_for(problem: Problem, given: Mapping[str, str], step: str, seed: str) -> list[Variant]:
    """The one that a student picks is marked as if its text had been typed. Empty where the step stays as it is."""
    quantity = problem.steps[step]
    if quantity.options or quantity.value_kind.is_compound or solve(problem, read_givens(problem, given))[step] is None:
        return []
    found = distractors(problem, given, step, _OFFERS, seed)
    offers = sorted((found.right, *found.wrong), key=lambda offer: offer.value)
    return [{"text": offer.text.to_json()} for offer in offers] if found.wrong else []


def computed_variants(
    question: Question, problem: Problem, count: int, seed: str, taken: Sequence[Variant]
) -> list[Variant]:
    body = question.body
    assert isinstance(body, Computed)
    variants = []
    for place, given in enumerate(draw_group(problem, count, seed, [variant["given"] for variant in taken]).variants):
        offers = distractors(problem, given, body.step, body.show, f"{seed}/{place}")
        wrong = [(offer.text, offer.feedback) for offer in offers.wrong]
        wording = Text(*("\n\n".join(_paragraphs(problem, body.step, given, lang)) for lang in LANGUAGES))
        drawn = draw_computed(question, f"{seed}/{place}", given, wording, offers.right.text, wrong)
        variants.append(drawn | {"figure": _figure(problem, given)} if problem.figure else drawn)
    return variants


def _figure(problem: Problem, given: Mapping[str, str]) -> dict[str, list[str]]:
    """Its description and its address, in each language."""
    views = {lang: statement(problem, given, lang) for lang in LANGUAGES}
    return {
        lang: [re.sub(r"[\[\]\s]+", " ", view.figure_alt)[:500], image_address((view.figure or "").encode())]
        for lang, view in views.items()
    }


def _paragraphs(problem: Problem, step: str, given: Mapping[str, str], lang: Lang) -> Iterator[str]:
    """A problem as a question's text, with all the data that its options rest on."""
    words, view = Wording(problem, lang), statement(problem, given, lang)
    values = read_givens(problem, given)
    shown = {name: words.value(problem.givens[name], value) for name, value in values.items()}
    for text in (problem.statement, *problem.notes):
        yield TEXT_GAP.sub(lambda gap: shown.get(gap[1], gap[0]), with_values_in_math(text, words, values))
    lines = [f"{problem.givens[name].label[lang] or name}: {value}" for name, value in shown.items()]
    yield "\n".join(lines + [f"{row.label.striptags()}: {row.value}" for row in view.givens if row.name not in shown])
    for table in view.tables:
        rows = table.own_rows or table.rows
        header = [cell.striptags() for cell in table.header]
        yield "\n".join([f"**{table.title}**", *(" | ".join(cells) for cells in (header, *rows))])
    yield from given_rules(problem, step, lang)

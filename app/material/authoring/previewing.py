"""A draft as a student would meet it, or else its fault."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from flask_babel import gettext as _

from app.material.authoring.form.sheet import Sheet
from app.material.library import texts
from app.material.library.models import PROBLEM, Piece
from app.material.library.trial import check_step, draw_one
from app.papers.kinds.options import computed_variants
from app.papers.kinds.question import QuestionKey
from generators.questions import draw_question
from problems.errors import FormatError, InputError
from problems.loading import load_problem
from problems.presentation.method import Rule
from problems.presentation.solution import worked_solution
from problems.presentation.statement import statement
from problems.text import Lang
from question_bank.kinds.computed import Computed
from question_bank.kinds.written import Written
from question_bank.presentation import present, right_answer


@dataclass(frozen=True, slots=True)
class Fault:
    """`field` is the input that it belongs to, if any, and `where` says that in words."""

    message: str
    field: str = ""
    where: str = ""
    is_unfinished: bool = False


@dataclass(frozen=True, slots=True)
class Preview:
    """With a fault, there is no view and no solution."""

    fault: Fault | None = None
    view: Any = None
    solution: Any = None
    other_formulas: Sequence[Rule] = ()
    # About what loads, but is hardly what the author meant.
    warnings: Sequence[Fault] = ()


def preview(piece: Piece, text: str, sheet: Sheet | None, seed: int, lang: Lang) -> Preview:
    try:
        if piece.kind == PROBLEM:
            return _of_problem(piece, text, sheet, seed, lang)
        return _of_question(piece, text, seed, lang)
    except InputError as error:
        return Preview(_fault(error, sheet, lang))


def _of_problem(piece: Piece, text: str, sheet: Sheet | None, seed: int, lang: Lang) -> Preview:
    problem = load_problem(texts.source_of(piece.course, piece.name, text))
    given = draw_one(problem, seed)
    others = statement(problem, given, lang, formulas=True).method
    warnings = [_located(warning, sheet, lang) for warning in problem.warnings]
    return Preview(None, statement(problem, given, lang), worked_solution(problem, given, lang), others, warnings)


def _of_question(piece: Piece, text: str, seed: int, lang: Lang) -> Preview:
    question = texts.question_of(piece, text)
    if isinstance(body := question.body, Computed):
        check_step(body, problem := load_problem(texts.find_problem(piece.course, body.problem)))
        [variant] = computed_variants(question, problem, 1, str(seed), [])
    else:
        variant = draw_question(question, seed)
    key = QuestionKey(
        given=[],
        right=right_answer(question, variant, lang),
        explanation=question.explanation[lang],
        section=question.section[lang],
        guide=body.guide[lang] if isinstance(body, Written) else "",
        images=question.images,
    )
    return Preview(None, present(question, variant, lang), key)


def _fault(error: InputError, sheet: Sheet | None, lang: Lang) -> Fault:
    if not isinstance(error, FormatError) or error.file.startswith(("tables/", "course.toml")):
        return Fault(error.message(lang))
    if sheet and sheet.missing:
        return Fault(_("Fill this in."), *sheet.missing[0], is_unfinished=True)
    return _located(error, sheet, lang)


def _located(error: FormatError, sheet: Sheet | None, lang: Lang) -> Fault:
    field, where, rest = sheet.locate(error.place + error.missing) if sheet else ("", "", error.place)
    rest = tuple(step for step in rest if step not in error.missing)
    if sheet and field in sheet.objections:
        return Fault(sheet.objections[field], field, where)
    # A condition's own text is the last part of its place; so is the key that the form does not show.
    return Fault(": ".join(filter(None, (".".join(rest), error.cause[lang]))), field, where)

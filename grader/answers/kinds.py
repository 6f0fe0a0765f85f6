"""From a kind of value to its answers: `ANSWER`, in the file here that is named as the kind's in `problems/values/`."""

from functools import lru_cache
from importlib import import_module

from grader.answers.entries import Entry
from grader.answers.kind import AnswerKind, Field
from grader.answers.parts import Asked
from grader.reading import rules_of_format
from problems.formulas.nodes import Values
from problems.model import Problem, Quantity
from problems.text import Lang


@lru_cache(maxsize=8192)
def answer_kind(quantity: Quantity) -> AnswerKind:
    file = type(quantity.value_kind).__module__.rpartition(".")[2]
    answer: AnswerKind = import_module(f"{__package__}.{file}").ANSWER
    return answer


def read_entry(
    problem: Problem, quantity: Quantity, typed: str, lang: Lang, unit_shown: bool, values: Values | None = None
) -> Entry:
    """Never raises. A variant's `values` tell which of several reactions is asked for."""
    asked = _asked(problem, quantity, lang, unit_shown)
    return answer_kind(quantity).read(typed, Field(problem, quantity, asked, values or {}))


@lru_cache(maxsize=8192)
def _asked(problem: Problem, quantity: Quantity, lang: Lang, unit_shown: bool) -> Asked:
    return Asked(quantity.unit, lang, unit_shown, problem.spellings, rules_of_format(problem.format))

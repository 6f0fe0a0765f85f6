"""One answer of a problem on its own, as the pages need it. Nothing here solves the problem or looks at a key."""

from collections.abc import Mapping
from contextlib import suppress

from grader.answers.asked_formulas import SUFFIX, read_asked_formula
from grader.answers.entries import Entry
from grader.answers.formulas import sampled
from grader.answers.kinds import answer_kind, read_entry
from grader.reading import Preview, Status, warning
from problems.errors import SolveError
from problems.model import Problem
from problems.text import Lang
from problems.values import read_givens

Given = Mapping[str, str] | None


def preview_answer(
    problem: Problem, name: str, text: str, lang: Lang, *, unit_shown: bool, given: Given = None
) -> Preview:
    """How the text is read. `name` is that of a step or a choice, or `STEP.formula`."""
    entry = _read(problem, name, text, lang, unit_shown, given)
    amiss = warning(entry.reading, problem.quantity(name.removesuffix(SUFFIX)).unit)
    return Preview(entry.read_as, amiss[lang] or (entry.fault.cause[lang] if entry.fault else "") or None, entry.latex)


def meaning_of(problem: Problem, name: str, text: str, lang: Lang, *, unit_shown: bool, given: Given = None) -> str:
    """The same for every way to type one answer, in either language; empty for a blank. It is not for showing."""
    entry = _read(problem, name, text, lang, unit_shown, given)
    if entry.reading.status is Status.BLANK:
        return ""
    if entry.value is None:
        return "text " + " ".join(text.split())
    if name.endswith(SUFFIX):
        meaning = sampled(entry.value, entry.whole.symbols) or text
    else:
        meaning = answer_kind(problem.quantity(name)).meaning(problem.quantity(name), entry)
    return f"{entry.reading.status}{' faulty' if entry.fault else ''} {meaning}"


def _read(problem: Problem, name: str, text: str, lang: Lang, unit_shown: bool, given: Given) -> Entry:
    if name.endswith(SUFFIX):
        return read_asked_formula(problem, problem.steps[name.removesuffix(SUFFIX)], text, lang)
    quantity, values = problem.quantity(name), {}
    if given and quantity.value_kind.is_compound:
        with suppress(SolveError):
            values = read_givens(problem, given)
    return read_entry(problem, quantity, text, lang, unit_shown, values)

"""What a stage starts from, as its paper stores and shows it. Stored once, so the page never changes under a student.

Beside a problem's "given", the variant has "own" and "traces" (see `Opening`), and the stage's "note".
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from markupsafe import Markup

from grader.marking import Carried
from grader.projects import How, Opening, Trace
from problems.errors import SolveError
from problems.formulas.nodes import Values, equal
from problems.model import Problem
from problems.numbers import round_to_digits
from problems.presentation.markup import rich_text
from problems.presentation.statement import Statement, statement_for_values
from problems.presentation.wording import RESULT_DIGITS
from problems.projects.model import Project, Stage
from problems.projects.running import LINK_DIGITS
from problems.solver import solve
from problems.text import Lang, Text

Variant = Mapping[str, Any]

_UNNOTICED = 0.001
_ORIGINS = {
    How.OWN: Text("yours, from stage {numbers}", "ваше, из этапа {numbers}"),
    How.SUPPLIED: Text(
        "supplied: stage {numbers} gave no usable value", "подставлено: на этапе {numbers} нет пригодного значения"
    ),
    How.REVEALED: Text("put right after stage {numbers}", "исправлено после этапа {numbers}"),
}
_MADE_OF_SEVERAL = Text("from stages {numbers}", "по данным этапов {numbers}")


def as_variant(project: Project, stage: Stage, opening: Opening) -> dict[str, Any]:
    numbers = {name: number for number, name in enumerate(project.stages, 1)}
    return {
        "given": dict(opening.given),
        "own": {name: [value, is_wrong, list(others)] for name, (value, is_wrong, others) in opening.own.items()},
        "traces": {
            name: sorted([numbers[trace.stage], trace.stage, str(trace.how)] for trace in traces)
            for name, traces in opening.traces.items()
            if traces
        },
        "note": stage.note.to_json(),
    }


def opening_of(variant: Variant) -> Opening:
    """A problem that is no stage brings nothing."""
    own = {
        name: Carried(value, wrong, tuple(others)) for name, (value, wrong, others) in variant.get("own", {}).items()
    }
    traces = {
        name: frozenset(Trace(stage, How(how)) for _, stage, how in traces)
        for name, traces in variant.get("traces", {}).items()
    }
    return Opening(variant["given"], own, traces)


def statement_of(
    problem: Problem, variant: Variant, lang: Lang, asked: Collection[str] | None, formulas: bool
) -> Statement:
    view = statement_for_values(problem, shown_values(problem, opening_of(variant)), lang, asked, formulas)
    if "own" not in variant:
        return view
    origins = {name: _origin(traces, lang) for name, traces in variant["traces"].items()}
    note = variant["note"][lang]
    return replace(
        view,
        givens=[replace(row, label=row.label + origins.get(row.name, "")) for row in view.givens],
        fields=[replace(field, hint=field.hint + origins.get(field.name, "")) for field in view.fields],
        notes=[rich_text(note, lang), *view.notes] if note else view.notes,
    )


def shown_values(problem: Problem, opening: Opening) -> dict[str, Any]:
    """What the student typed stands as typed. A long value has the fewest digits that change no result."""
    values = opening.shown(problem)

    def rounded(name: str, digits: int) -> float:
        unit = problem.givens[name].unit
        return unit.to_si(round_to_digits(unit.from_si(values[name]), digits))

    def is_as_typed(name: str) -> bool:
        is_own = [trace.how for trace in opening.traces[name]] == [How.OWN]
        return is_own and equal(values[name], rounded(name, LINK_DIGITS - 1))

    long = [name for name in opening.traces if not problem.givens[name].is_exact and not is_as_typed(name)]
    for digits in range(RESULT_DIGITS, LINK_DIGITS) if long else ():
        short = values | {name: rounded(name, digits) for name in long}
        if _solve_alike(problem, values, short):
            return short
    return values


def _solve_alike(problem: Problem, values: Values, others: Values) -> bool:
    try:
        first, second = solve(problem, values), solve(problem, others)
    except SolveError:
        return False
    pairs = ((step, first[name], second[name]) for name, step in problem.steps.items())
    return all(
        equal(a, b) or (not step.is_exact and None not in (a, b) and math.isclose(a, b, rel_tol=_UNNOTICED))
        for step, a, b in pairs
    )


def _origin(traces: list[list[Any]], lang: Lang) -> Markup:
    numbers = list(dict.fromkeys(str(number) for number, _, _ in traces))
    ways = {How(how) for _, _, how in traces}
    words = _MADE_OF_SEVERAL if len(numbers) > 1 else _ORIGINS[next(iter(ways - {How.OWN}), How.OWN)]
    return Markup(' <small class="origin">{}</small>').format(words[lang].format(numbers=", ".join(numbers)))

"""Reading a project's `[[stage]]` entries."""

from collections.abc import Iterator, Mapping
from typing import Any

from problems.errors import FormatError, at
from problems.fields import expect, unknown
from problems.formulas.formula import Formula, read_amount, read_condition, read_formula
from problems.formulas.nodes import Option
from problems.formulas.sorts import Sort
from problems.givens import drawing_inputs
from problems.graph import upstream
from problems.loading import load_problem
from problems.model import Given, Problem
from problems.projects.model import Stage
from problems.projects.names import Names
from problems.projects.source import StageEntry
from problems.repetition import repeat_keys
from problems.source import Source
from problems.text import Text


def read_stages(entry: StageEntry, sources: Mapping[str, Source], names: Names) -> Iterator[Stage]:
    """Each stage is added to `names` before the next is read."""
    problems = {name: load_problem(sources[problem_id]) for name, problem_id in entry.problems.items()}
    with at("stage", next(iter(problems))), entry.fields as fields:
        formulas = dict(fields.get("given", dict, {}))
        if "for_each" in formulas:
            formulas = repeat_keys(formulas, formulas.pop("for_each"))
        redrawn = {expect(name, str) for name in fields.items("draw")}
        known = {given.name for problem in problems.values() for given in problem.drawn}
        for name in sorted({*formulas, *redrawn} - known):
            raise unknown(name, known, "given", "исходной величины")
        title, subtitle, note = (fields.text(key) for key in ("title", "subtitle", "note"))
        condition = fields.get("only_if", str, "")
    for name, problem in problems.items():
        with at("stage", name):
            with at("only_if"):
                only_if = read_condition(names.qualify(condition), names.scope) if condition else None
            links = dict(_links(problem, formulas, redrawn, names))
            certain = {given for given in links if given in formulas or names.is_certain(given)}
            stage = Stage(
                name=name,
                title=_joined(title or problem.title, subtitle),
                note=note,
                source=sources[problem.id],
                problem=problem,
                only_if=only_if,
                links=links,
                own=_own_givens(problem, certain),
                needs=names.needs(used for way in (*links.values(), only_if) if way for used in way.inputs),
            )
            names.add(stage)
        yield stage
        # Within one entry a formula is used once; after that its value passes on like any other.
        formulas = {given: formula for given, formula in formulas.items() if given not in problem.givens}


def _joined(title: Text, subtitle: Text) -> Text:
    return Text(*(f"{title[lang]} ({subtitle[lang]})" for lang in ("en", "ru"))) if subtitle else title


def _links(
    problem: Problem, formulas: Mapping[str, Any], redrawn: set[str], names: Names
) -> Iterator[tuple[str, Formula]]:
    for given in problem.drawn:
        with at("given", given.name):
            if given.name in formulas:
                yield given.name, _read_link(given, names.qualify(formulas[given.name]), names)
            elif given.name in names and given.name not in redrawn and not (given.hidden and given.draw):
                names.check_fit(given)
                yield given.name, Formula.of(names.scope.name(given.name))
            elif given.draw is None:
                raise FormatError(
                    "it has no range, and neither the project nor an earlier stage gives it",
                    "у величины нет диапазона, и её не дают ни проект, ни прежние этапы",
                )


def _read_link(given: Given, written: Any, names: Names) -> Formula:
    if not given.options:
        return read_amount(written, names.scope, given.unit)
    if expect(written, str) in given.options:
        return Formula.of(Option(written))
    return read_formula(written, names.scope, Sort(options=frozenset(given.options)))


def _own_givens(problem: Problem, linked: set[str]) -> tuple[Given, ...]:
    """The givens left to draw, with the hidden ones that help to draw them."""
    needs = {given.name: drawing_inputs(given) for given in problem.drawn if given.name not in linked and given.draw}
    shown = needs.keys() & problem.givens.keys()
    wanted = shown.union(*(upstream(needs, name) for name in shown)) & needs.keys()
    return tuple(given for given in problem.drawn if given.name in wanted)

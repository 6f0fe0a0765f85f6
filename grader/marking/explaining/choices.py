"""Values that the student chooses. They earn nothing, and one outside its limits costs a step."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from grader.answers.entries import Entry
from grader.answers.holding import is_same
from grader.marking.explaining.search import explain
from grader.marking.judging.expecting import truths
from grader.marking.judging.walk import Walk
from grader.marking.paper import Carried, Paper
from grader.marking.spans import World, attempt
from grader.reading import Status
from problems.errors import SolveError
from problems.formulas.nodes import Values, equal
from problems.model import Given, OneOf, Problem, Range
from problems.solver import solve
from problems.units import Kind


def explain_with_choices(paper: Paper, typed: Mapping[str, Entry]) -> tuple[Walk, set[str]]:
    """The explained paper, and the choices that break their limits. `paper` has the variant's own choices."""
    givens, defaults = paper.problem.givens, paper.reference
    typed = {name: entry for name, entry in typed.items() if entry.value is not None}
    # A choice brought from an earlier stage of a project was judged there.
    brought = {name for name, own in paper.own_givens.items() if name in typed and is_same(typed[name], own.value)}
    typed = {name: entry for name, entry in typed.items() if name not in brought}
    chosen = {name: _snapped(givens[name], entry, defaults[name]) for name, entry in typed.items()}
    chosen = {name: value for name, value in chosen.items() if value != defaults[name]}
    if not chosen:
        return explain(paper), set()
    values = {**defaults, **{name: carried.value for name, carried in paper.own_givens.items()}, **chosen}
    refused = {name for name in chosen if not _is_within_limits(givens[name], typed[name], values)}
    # With no fitting unit, the number may have been meant in another one; the variant's own choice then stands.
    unclear = {name for name in refused if typed[name].reading.status is not Status.QUANTITY}
    chosen, refused = {name: chosen[name] for name in chosen if name not in unclear}, refused - unclear
    walk, refused = _explain(paper, chosen, refused)
    if barred := {name for name in chosen.keys() - refused if not _is_allowed(givens[name], walk)}:
        return _explain(paper, chosen, refused | barred)
    return walk, refused


def _explain(paper: Paper, chosen: Mapping[str, Any], refused: set[str]) -> tuple[Walk, set[str]]:
    fair = {name: value for name, value in chosen.items() if name not in refused}
    reference = _solved(paper.problem, {**paper.reference, **fair})
    if reference is None:
        reference = paper.reference
        for name, value in fair.items():
            if solved := _solved(paper.problem, {**reference, name: value}):
                reference = solved
            else:
                refused = refused | {name}
    own = {name: carried for name, carried in paper.own_givens.items() if name not in chosen}
    own |= {name: Carried(chosen[name], is_wrong=True) for name in refused}
    return explain(replace(paper, reference=reference, own_givens=own)), refused


def _solved(problem: Problem, values: Values) -> Values | None:
    try:
        return solve(problem, {name: values[name] for name in problem.givens})
    except SolveError:
        return None


def _snapped(given: Given, entry: Entry, default: Any) -> Any:
    """A listed value typed in another unit is that very value."""
    listed = given.draw.values if isinstance(given.draw, OneOf) else ()
    return next((value for value in (default, *listed) if is_same(entry, value)), entry.value)


def _is_within_limits(given: Given, entry: Entry, values: Values) -> bool:
    value = values[given.name]
    if given.where and attempt(given.where.compute, values) is False:
        return False
    if isinstance(given.draw, OneOf):
        return value in given.draw.values
    if given.options:
        return True
    if given.unit.kind is Kind.COUNT and not equal(value, float(round(value))):
        return False
    low, high = given.least, given.most
    if isinstance(given.draw, Range):
        bounds = attempt(given.draw.low.compute, values), attempt(given.draw.high.compute, values)
        low, high = (usual if bound is None else bound for bound, usual in zip(bounds, (low, high), strict=True))
    return bool(low <= value <= high) or is_same(entry, low if value < low else high)


def _is_allowed(given: Given, walk: Walk) -> bool:
    """By the right values or by the student's own."""
    if given.allowed is None:
        return True
    worlds = (World(dict(walk.paper.reference)), walk.clean, walk.own)
    return any(True in truths(walk.paper, given.allowed, world) for world in worlds)

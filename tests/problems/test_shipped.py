"""Every shipped problem and project."""

import re
from dataclasses import fields, is_dataclass

import pytest

from generators.health import GROUP, SAMPLE, check_health
from generators.projects import draw_manual_variant, draw_project_group
from problems import catalogue
from problems.formulas.nodes import Constant
from problems.formulas.scope import Scope
from problems.loading import TEXT_GAP
from problems.model import Problem
from problems.presets import presets
from problems.projects import catalogue as projects
from problems.projects.running import solve_project
from problems.solver import solve
from problems.text import Text
from problems.units import Kind
from problems.values import read_givens

each_problem = pytest.mark.parametrize("problem_id", catalogue.problem_ids())
each_project = pytest.mark.parametrize("project_id", projects.project_ids())

# Problems that cannot give a whole group distinct variants, with the fewest that they must give.
TOO_FEW = {
    "pipeline-equipment/gland-packing": 10,  # all results but one follow from the standard cord size
    "pipeline-equipment/pump-motor-selection": 10,  # three of its five numbers are catalogue values
    "air-supply/station-building": 12,  # two machines, and one to six places in a row
}

# Words in capitals, such as a trade mark or a chemical formula, may stand in either language.
ENGLISH_WORD, RUSSIAN_WORD = re.compile(r"[a-z]{3,}"), re.compile(r"[а-яё]{3,}")


def texts(thing, place, seen):
    """Every text that a loaded file holds, with where it stands. Symbols are LaTeX, so they are passed over."""
    if isinstance(thing, Text):
        yield place, thing
    elif isinstance(thing, dict):
        for key, item in thing.items():
            yield from texts(item, f"{place}.{key}", seen)
    elif isinstance(thing, tuple | list):
        for item in thing:
            yield from texts(item, place, seen)
    elif is_dataclass(thing) and not isinstance(thing, Scope) and id(thing) not in seen:
        seen.add(id(thing))
        for field in fields(thing):
            if field.name not in ("symbol", "spellings", "cells"):
                yield from texts(getattr(thing, field.name), f"{place}.{field.name}", seen)


def language_fault(text):
    en, ru = TEXT_GAP.sub("", text.en), TEXT_GAP.sub("", text.ru)
    if bool(text.en) != bool(text.ru):
        return "one language is missing"
    if len("".join(ENGLISH_WORD.findall(ru))) > len("".join(RUSSIAN_WORD.findall(ru))):
        return "the Russian is not Russian"
    if RUSSIAN_WORD.search(en):
        return "the English has Russian in it"
    return None


def language_faults(thing, seen=()):
    found = ((place, language_fault(text), text) for place, text in texts(thing, "", set(seen)))
    return [f"{place}: {fault}: {text.en[:50]!r} / {text.ru[:50]!r}" for place, fault, text in found if fault]


def unlabelled(problem: Problem):
    constants = [node for step in problem.steps.values() for node in step.formula.node.walk() if type(node) is Constant]
    named = [*problem.givens.values(), *problem.steps.values(), *(c for c in constants if c.name != "pi")]
    columns = [column for table in problem.tables for column in table.columns.values() if not column.hidden]
    named += [column for column in columns if len(column.name) > 1 and not column.symbol]
    untitled = [table.name for table in problem.tables if not table.title]
    return [thing.name for thing in named if not thing.label] + untitled


def nonsense(step, low, high):
    """What is wrong with a result that runs from `low` to `high` in its declared unit."""
    kind, largest = step.unit.kind, max(abs(low), abs(high))
    if largest > 1e15 or 0 < largest < 1e-15:
        return "is of no earthly size"
    if kind is Kind.TEMPERATURE and not 50 < step.unit.to_si(low) <= step.unit.to_si(high) < 3000:
        return "is no temperature of a plant"
    if kind in (Kind.COUNT, Kind.SIZE, Kind.ABSOLUTE) and low < 0:
        return "is negative"
    if kind is Kind.COUNT and (abs(low - round(low)) > 1e-6 or abs(high - round(high)) > 1e-6):
        return "is not whole"
    if (
        step.name.startswith("eta")
        and "efficiency" in step.label.en.lower()
        and not 0 < step.unit.to_si(low) <= step.unit.to_si(high) <= 1
    ):
        return "is no efficiency"
    if low < 0 < high and kind is not Kind.TEMPERATURE and step.absolute_tolerance is None:
        return "passes through zero, so it needs an absolute_tolerance"
    return None


@each_problem
def test_both_languages_are_whole(problem_id):
    problem = catalogue.load(problem_id)
    assert unlabelled(problem) == []
    assert language_faults(problem) == []


@each_problem
def test_variants_are_sensible_and_distinct(problem_id):
    problem = catalogue.load(problem_id)
    health = check_health(problem)
    assert health.solved == SAMPLE, health.failures[:3]
    assert health.draws < 20 * SAMPLE, health.failures[:3]
    faults = ((name, nonsense(problem.steps[name], s.low, s.high), s) for name, s in health.spreads.items())
    assert [f"{name} {fault}: {spread}" for name, fault, spread in faults if fault] == []
    assert health.distinct >= TOO_FEW.get(problem_id, GROUP)


@pytest.mark.parametrize("course_id", [course.id for course in catalogue.courses()])
def test_ready_assignments_are_whole(course_id):
    assert language_faults((catalogue.course(course_id), presets(course_id))) == []
    for preset in presets(course_id):
        assert {name for item in preset.items for name in getattr(item, "problems", ())} <= set(catalogue.problem_ids())
        for variant in preset.variants:
            problem = catalogue.load(variant.problem)
            assert solve(problem, read_givens(problem, variant.given)).keys() >= set(problem.results)


@each_project
def test_a_project_solves_on_the_manuals_variants_and_on_random_ones(project_id):
    project = projects.load(project_id)
    assert language_faults(project, seen=[id(stage.problem) for stage in project.stages.values()]) == []
    draw = draw_project_group(project, GROUP, 0)
    assert draw.distinct == GROUP
    variants = draw.variants + [draw_manual_variant(project, row.number, 0) for row in project.variants]
    assert {stage for variant in variants for stage in solve_project(project, variant)} == project.stages.keys()

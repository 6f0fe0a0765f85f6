import pytest

from generators.projects import draw_manual_variant, draw_project_group
from generators.variants import draw_group
from problems.errors import InputError
from problems.projects import catalogue
from problems.projects.running import solve_project
from tests.support.chain import tank


def lone(monkeypatch, stage, project, count=20):
    monkeypatch.setattr(catalogue, "load", {"sample/tank": project}.__getitem__)
    return draw_group(project.stages[stage].problem, count, 1).variants


def test_random_variants_are_distinct_and_redraw_only_what_has_a_rule():
    draw = draw_project_group(tank(), 30, 1)
    assert draw.distinct == 30
    assert draw == draw_project_group(tank(), 30, 1)
    assert {variant["t"] for variant in draw.variants} == {"80 degC", "30 degC"}
    assert len({variant["volume"] for variant in draw.variants}) > 10
    assert all(solve_project(tank(), variant)["fill"].values["time"] < 300 * 60 for variant in draw.variants)


def test_a_late_joiner_gets_a_new_variant():
    group = draw_project_group(tank(), 10, 1).variants
    late = draw_project_group(tank(), 1, 1, group)
    assert late.distinct == 1
    assert late.variants[0] not in group


def test_a_manual_variant_stands_as_printed_even_against_keep():
    variant = draw_manual_variant(tank(), 2, 1)
    assert (variant["volume"], variant["t"], variant["flow"]) == ("100 m**3", "30 degC", "2 L/s")
    assert "cool" not in solve_project(tank(), variant)
    assert "cool.pause" in variant  # a student may take that branch all the same
    with pytest.raises(InputError, match="no variant 3"):
        draw_manual_variant(tank(), 3, 1)


def test_a_lone_problem_is_drawn_from_runs_that_reach_it(monkeypatch):
    variants = lone(monkeypatch, "cool", tank())
    assert {variant["t"] for variant in variants} == {"80 degC"}
    assert max(len(variant["time"].removesuffix(" h").replace(".", "").lstrip("0")) for variant in variants) == 4


def test_where_narrows_a_given_that_comes_from_the_run(monkeypatch):
    project = tank('time = { unit = "h" }', 'time = { unit = "h", where = "time < 1 [h]" }')
    assert all(float(variant["time"].split()[0]) < 1 for variant in lone(monkeypatch, "cool", project))


def test_a_stage_that_no_run_reaches_still_gets_givens(monkeypatch):
    assert {variant["t"] for variant in lone(monkeypatch, "cool", tank("80 degC", "30 degC"), 3)} == {"30 degC"}


def test_givens_with_a_rule_of_their_own_are_drawn_by_it(monkeypatch):
    assert {variant["pump"] for variant in lone(monkeypatch, "cost-small", tank())} == {"small", "large"}

import json
import os
import subprocess
import sys
from itertools import combinations

import pytest

from app.cli import main
from generators.clearance import close_calls
from generators.health import check_health
from generators.variants import draw_group, supply_of
from problems import catalogue
from problems.errors import SolveError
from problems.loading import load_problem
from problems.solver import solve
from problems.source import Source
from problems.values import read_givens, write_values
from tests.support.problem_files import problem_from

CONTROL_WORK = [f"plant-design/{name}" for name in ("surface-temperature", "furnace-lining", "steam-pipe-insulation")]
SIZES = '[table.sizes]\ncolumns = [{ name = "d" }]\nrows = [[10], [20], [40], [80]]'


def problem(givens, *steps, top=""):
    entries = "".join(f"[[step]]\n{step}\n" for step in steps or ['name = "y"\nformula = "2 * x"'])
    text = f'title = "Sample"\nstatement = "-"\n{top}\n[given]\n{givens}\n{entries}{SIZES}'
    return load_problem(Source.single("sample/problem", text))


def drawn(sample, name="x", count=200):
    return {candidate.given[name] for candidate in supply_of(sample, count, 1).take(count)}


def twins(sample, variants):
    """Pairs that are not distinct, counted from the printed values with none of the generator's code."""
    printed = [write_values(sample, solve(sample, read_givens(sample, given)), sample.results) for given in variants]
    columns = []
    for name in sample.results:
        numbers = [] if sample.steps[name].options else [float(results[name].split()[0]) for results in printed]
        if len(set(numbers)) > 1:
            columns.append((numbers, 1.0 if sample.steps[name].unit.text == "degC" else 0.0))

    def differing(a, b):
        return sum(abs(c[a] - c[b]) > max(least, 0.01 * abs(c[a]), 0.01 * abs(c[b])) for c, least in columns)

    return [pair for pair in combinations(range(len(variants)), 2) if 2 * differing(*pair) < len(columns)]


@pytest.mark.parametrize("problem_id", CONTROL_WORK)
def test_the_control_work_has_300_distinct_variants(problem_id):
    sample = catalogue.load(problem_id)
    draw = draw_group(sample, 300, 1)
    assert (len(draw.variants), draw.distinct) == (300, 300)
    assert twins(sample, draw.variants) == []


def test_late_joiners_get_distinct_variants_from_the_same_seed():
    sample = catalogue.load(CONTROL_WORK[0])
    group = draw_group(sample, 30, "secret").variants
    for _ in range(5):
        group += draw_group(sample, 1, "secret", group).variants
    assert len(group) == 35
    assert twins(sample, group) == []


def test_too_few_variants_are_counted_and_shared_out_evenly():
    draw = draw_group(problem("x = { values = [1, 2, 3, 3.001] }"), 6, 1)
    assert draw.distinct == 3
    assert sorted(round(float(variant["x"])) for variant in draw.variants) == [1, 1, 2, 2, 3, 3]


def test_a_problem_with_fixed_givens_has_one_variant():
    draw = draw_group(problem("x = { value = 1 }"), 3, 1)
    assert (draw.variants, draw.distinct) == ([{"x": "1"}] * 3, 1)


@pytest.mark.parametrize(
    ("givens", "expected"),
    [
        ("x = { from = 0.15, to = 0.5, step = 0.1 }", {"0.2", "0.3", "0.4", "0.5"}),
        ("x = { from = 1.04, to = 1.36, digits = 2 }", {"1.1", "1.2", "1.3"}),
        ("x = { from = 1.01, to = 1.03, digits = 2 }", {"1.01", "1.02", "1.03"}),
        ('x = { from = 1, to = 9, kind = "count", where = "x > 7" }', {"8", "9"}),
        (
            'x = { formula = "row.d / 3", digits = 2 }\nrow = { table = "sizes", hidden = true }',
            {"3.3", "6.7", "13", "27"},
        ),
    ],
)
def test_givens_are_round_and_in_range(givens, expected):
    assert drawn(problem(givens)) == expected


def test_steps_are_multiples_in_the_declared_unit():
    sample = problem('x = { unit = "degC", from = -10, to = 10, step = 10 }', 'name = "y"\nunit = "K"\nformula = "x"')
    assert drawn(sample) == {"-10 degC", "0 degC", "10 degC"}


def test_keep_require_and_allowed_all_hold():
    givens = 'x = { from = 1, to = 9, step = 1, choice = true, allowed = "y != 10" }'
    assert drawn(problem(givens, top='keep = ["y < 13"]\nrequire = ["x > 3"]')) == {"4", "6"}


def test_a_hopeless_problem_names_the_condition_that_fails_most():
    sample = problem("x = { from = 1, to = 9 }", top='keep = ["y > 3", "y > 100"]')
    with pytest.raises(SolveError, match="“y > 100” does not hold"):
        draw_group(sample, 30, 1)
    health = check_health(sample)
    assert (health.solved, health.distinct, len(health.failures)) == (0, 0, 2)


@pytest.mark.parametrize(
    ("step", "near", "clear"),
    [
        ('yes_if = "y > 20"', 10.05, 10.2),
        ('yes_if = "y - 20 > 0"', 9.95, 9.8),
        ('cases = [{ when = "20 < y <= 30", formula = "1" }, { formula = "2" }]', 15.1, 15.2),
        ('kind = "count"\nformula = "ceil(y)"', 2.005, 2.1),
        ('kind = "count"\nformula = "ceil(y)"', 250.02, 250.25),
        ('kind = "size"\nformula = "next_size(sizes.d, y)"', 19.9, 19.5),
        ('kind = "size"\nformula = "nearest_size(sizes.d, y)"', 15.1, 20),
        ('pick = "sizes"\nwhere = "sizes.d >= y"', 40, 39),
        ('formula = "y"\nonly_if = "y > 20"', 10.05, 11),
        ('yes_if = "y [degC] > 20 [degC]"', 10.4, 10.6),  # 1 K, not 1 % of 293 K
        ('yes_if = "x >= 10 and y < 50"', 25, 10),  # a given on its limit is no trap
        ('formula = "(y if y > 20 else 20) + (0 if y < 50 else 9)"', 25, 10),  # nor is a branch with no jump
    ],
)
def test_thresholds_are_found_in_the_formulas(step, near, clear):
    sample = problem("x = { from = 1, to = 30 }", 'name = "y"\nformula = "2 * x"', f'name = "z"\n{step}')
    assert close_calls(sample, solve(sample, {"x": float(near)})) > 0
    assert close_calls(sample, solve(sample, {"x": float(clear)})) == 0


def test_variants_keep_clear_of_thresholds_while_they_can():
    steps = ('name = "y"\nformula = "2 * x"', 'name = "z"\nyes_if = "y > 20"')
    sample = problem("x = { values = [5, 10, 15] }", *steps)
    assert all({"x": "10"} not in draw_group(sample, 2, seed).variants for seed in range(5))
    assert draw_group(sample, 3, 1).distinct == 3


def test_health_reports_spreads_and_outcomes():
    steps = ('name = "y"\nunit = "mm"\nformula = "x"', 'name = "z"\nyes_if = "y > 1 [m]"')
    health = check_health(problem('x = { unit = "cm", from = 1, to = 5, step = 1 }', *steps))
    assert (health.spreads["y"].low, health.spreads["y"].high) == pytest.approx((10, 50))
    assert (health.outcomes["z"], health.distinct, health.failures) == ({"yes": 0, "no": 200}, 5, [])


def test_the_same_seed_gives_the_same_lines_in_another_process(capsys):
    arguments = ["variants", *CONTROL_WORK, "--count", "4", "--json", "--seed"]
    command = [sys.executable, "-c", "from app.cli import main; main()", *arguments, "7"]
    other = subprocess.run(
        command, capture_output=True, text=True, check=True, env=os.environ | {"PYTHONHASHSEED": "5"}
    )
    assert main([*arguments, "7"]) == 0
    assert capsys.readouterr().out == other.stdout
    assert [json.loads(line)["problem"] for line in other.stdout.splitlines()] == [
        p for p in CONTROL_WORK for _ in range(4)
    ]
    main([*arguments, "8"])
    assert capsys.readouterr().out != other.stdout


@pytest.mark.parametrize(
    ("arguments", "cause"), [(["nothing"], "unknown problem"), (["a", "--count", "-1"], "--count")]
)
def test_the_command_refuses_bad_arguments(arguments, cause, capsys):
    assert main(["variants", *arguments]) == 1
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    ("given", "cause"), [("from = 1e-320, to = 1e308", "too wide"), ("value = 1e305", "too large")]
)
def test_numbers_past_a_floats_reach_give_no_variant(given, cause):
    problem = problem_from(
        f'given.x = {{ unit = "m", {given} }}\nstep = [{{ name = "y", formula = "x", unit = "um" }}]'
    )
    with pytest.raises(SolveError, match=cause):
        draw_group(problem, 1, 1)

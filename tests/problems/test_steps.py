import re
from pathlib import Path

import pytest

from problems import catalogue
from problems.errors import FormatError, SolveError
from problems.loading import load_problem
from problems.presentation.solution import worked_solution
from problems.presentation.statement import statement
from problems.source import Source
from tests.support.problem_files import problem_from, solved

PUMPS = """
[given]
Q = { unit = "m**3/h", from = 10, to = 90 }
[table.pumps]
columns = [{ name = "flow", unit = "m**3/h" }, { name = "power", unit = "kW" }]
rows = [["large", "Large", 100, 9], ["small", "Small", 50, 4]]
[[step]]
name = "pump"
pick = "pumps"
where = "pumps.flow >= Q"
least = "pumps.flow"
none = "None fits"
[[step]]
name = "power"
unit = "kW"
only_if = "pump != 'none'"
formula = "pump.power"
"""
EQUATIONS = """
[given]
a = { unit = "m", value = 2 }
[system.pair]
unknowns = ["u", "w"]
equations = ["u + w == 5 * a", "u - 2 * w == -a"]
[[step]]
name = "x"
unit = "m"
equation = "x**3 == 4 * a**3 * 2"
between = [0, "10 * a"]
[[step]]
name = "z"
unit = "m"
equation = "3 * (a - z) == z - x"
[[step]]
name = "#"
for_each = ["u", "w"]
unit = "m"
system = "pair"
"""
PROCEDURE = """
[given]
d = { unit = "mm", value = 10 }
[repeat.grow]
start = { d = "d", n = "0" }
each = { area = "d**2" }
while = "area < 1000 [mm**2]"
next = { d = "2 * d", n = "n + 1" }
[[step]]
name = "count"
kind = "count"
after = "grow"
take = "n"
[[step]]
name = "final"
unit = "mm"
after = "grow"
take = "d"
"""
LOOP = """
[given]
k = { from = -2, to = 2 }
[[step]]
name = "y"
formula = "k * x + 3"
[[step]]
name = "x"
formula = "y"
assume = { start = 0, within = 0.01 }
"""


@pytest.mark.parametrize(
    ("flow", "expected"),
    [
        ("50 m**3/h", {"pump": "small", "power": "4 kW"}),
        ("1 m**3/min", {"pump": "large", "power": "9 kW"}),
        ("101 m**3/h", {"pump": "none"}),
    ],
)
def test_a_pick_feeds_later_steps(flow, expected):
    assert solved(PUMPS, Q=flow) == expected


def test_roots_linear_equations_and_systems():
    assert solved(EQUATIONS) == {"x": "4 m", "z": "2.5 m", "u": "6 m", "w": "4 m"}


def test_a_nonlinear_equation_asks_for_bounds():
    with pytest.raises(FormatError, match="between"):
        problem_from(EQUATIONS.replace('between = [0, "10 * a"]', ""))


def test_a_procedure_repeats_while_its_condition_holds():
    assert solved(PROCEDURE) == {"count": "2", "final": "40 mm"}


def test_an_endless_procedure_is_stopped():
    with pytest.raises(SolveError, match="does not come to an end"):
        solved(PROCEDURE, d="0 mm")


@pytest.mark.parametrize(("k", "x"), [("0.5", 6), ("-1", 1.5)])
def test_a_loop_settles_even_where_it_swings(k, x):
    assert float(solved(LOOP, k=k)["x"]) == pytest.approx(x)


def test_a_loop_that_runs_away_is_refused():
    with pytest.raises(SolveError, match="does not settle"):
        solved(LOOP, k="2")


@pytest.mark.parametrize(
    ("text", "given", "shown"),
    [(PUMPS, {"Q": "60 m**3/h"}, "Large"), (EQUATIONS, {}, "Solve for"), (PROCEDURE, {}, "Changes made: 2")],
)
def test_every_kind_of_step_has_a_method_and_a_worked_solution(text, given, shown):
    problem = problem_from(text)
    assert all(lines for _, lines in statement(problem, given, "en", formulas=True).method)
    page = "".join("".join(step.lines) + step.value for step in worked_solution(problem, given, "en").steps)
    assert shown in page
    assert "<code>" not in page


@pytest.mark.parametrize(
    ("flow", "cause"),
    [
        ("-5 m**3/h", "makes no sense below 0"),
        ("5", "needs a unit like m**3/h"),
        ("5 kg", "needs a unit like"),
        ("1,5 m**3/h", "write a number"),
        ("nan m**3/h", "write a number"),
    ],
)
def test_a_senseless_given_is_refused(flow, cause):
    with pytest.raises(SolveError, match=re.escape(cause)):
        solved(PUMPS, Q=flow)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("least =", "leest =", "step.pump: unknown key “leest”; did you mean “least”?"),
        ("from = 10", "from = 100", "given.Q.from: a range runs from a smaller number"),
        (", from = 10, to = 90", "", "given.Q.from: needs a range"),
        ('name = "power"\nunit', 'name = "Q"\nunit', "step.Q: the name “Q” is used twice"),
        ("50, 4]", "50]", "table.pumps.rows.2: has 3 cells, not 4"),
        ("[given]", "[given", "not valid TOML"),
        ("[given]", "format = 3\n[given]", "needs a newer Stepmark"),
        ("[given]", 'notes = "It is {power}."\n[given]', "notes: unknown given “power”"),
    ],
)
def test_a_faulty_file_is_refused_at_the_field(old, new, cause):
    with pytest.raises(FormatError, match=re.escape(cause)):
        problem_from(PUMPS.replace(old, new))


def test_a_stored_source_loads_by_itself_and_keeps_its_digest():
    source = catalogue.source("plant-design/steam-pipe-insulation")
    stored = Source.from_json(source.to_json())
    assert stored.digest == source.digest
    assert load_problem.__wrapped__(stored).results == catalogue.load(source.id).results


def test_the_documented_example_loads():
    page = (Path(__file__).parents[2] / "docs" / "problem-format.md").read_text("utf-8")
    example = re.search(r"```toml\n(.*?)```", page, re.S)[1]
    assert load_problem(Source.single("sample/wall", example)).results == ("R", "q", "Q")


def test_a_file_keeps_its_version_and_the_weights_of_its_steps():
    assert problem_from(PUMPS).format == 1
    problem = problem_from("format = 2\n" + PUMPS + "weight = 2.5")
    assert (problem.format, [step.weight for step in problem.steps.values()]) == (2, [1, 2.5])
    with pytest.raises(FormatError, match="weight: must be above zero"):
        problem_from(PUMPS + "weight = 0")

from generators.health import GROUP, SAMPLE, Passes, check_health
from generators.variants import draw_group
from grader.marking import mark_problem
from tests.support.problem_files import problem_from

MEAN = """
[given]
a = {{ unit = "delta_degC", from = 10, to = 90, step = 0.5 }}
ratio = {{ from = 1.05, to = {widest}, step = 0.01 }}

[[step]]
name = "mean"
unit = "delta_degC"
formula = "a * (ratio - 1) / ln(ratio)"
hidden = {hidden}
slip = [{{ id = "arithmetic", formula = "a * (ratio + 1) / 2", note = "Take the logarithmic mean." }}]

[[step]]
name = "q"
unit = "W"
formula = "20 [W/K] * mean"
"""
BRANCH = """
[given]
x = { from = 1, to = 100, digits = 4 }

[[step]]
name = "y"
cases = [{ when = "x < 50", formula = "x" }, { formula = "2 * x" }]
slip = [{ id = "first-case", formula = "x", note = "Mind the limit." }]
"""
SWAPS = """
[given]
d = { unit = "m", from = 1, to = 100 }

[[step]]
name = "exact"
unit = "m"
formula = "d * 1.004"

[[step]]
name = "rough"
unit = "mm"
formula = "d"

[[step]]
name = "again"
unit = "m"
formula = "d"

[[step]]
name = "rule"
formula = "d**0.5"
in_units = { d = "m" }
"""


def mean(widest, hidden="false"):
    return problem_from(MEAN.format(widest=widest, hidden=hidden))


def test_a_group_gets_variants_on_which_the_slip_loses_its_mark():
    problem = mean(2)
    for given in draw_group(problem, GROUP, 1).variants:
        arithmetic = float(given["a"].split()[0]) * (float(given["ratio"]) + 1) / 2
        mark = mark_problem(problem, given, {"mean": f"{arithmetic:.4g} K"}, "en").steps["mean"]
        assert (mark.credit, mark.mistake) == (0, "arithmetic")


def test_the_health_check_counts_a_passing_slip_in_an_asked_or_a_hidden_step():
    for hidden in ("false", "true"):
        passes = check_health(mean(2, hidden)).slips["mean", "arithmetic"]
        assert 0.25 * SAMPLE < passes.near < 0.5 * SAMPLE
        assert (passes.same, passes.dealt) == (0, 0)


def test_a_slip_that_nothing_tells_apart_is_reported_and_stops_no_draw():
    health = check_health(mean(1.2))
    assert health.slips == {("mean", "arithmetic"): Passes(SAMPLE, 0, GROUP)}
    assert health.distinct == GROUP


def test_a_slip_does_not_drive_every_variant_into_one_branch():
    problem = problem_from(BRANCH)
    assert {float(given["x"]) < 50 for given in draw_group(problem, GROUP, 1).variants} == {True, False}
    assert check_health(problem).slips["y", "first-case"].same > 0


def test_results_that_can_be_swapped_are_reported_unless_their_formulas_are_the_same():
    always = Passes(SAMPLE, 0, GROUP)
    assert check_health(problem_from(SWAPS)).swaps == {("exact", "rough"): always, ("exact", "again"): always}


def test_an_empirical_formula_is_reported_until_it_is_given():
    assert check_health(problem_from(SWAPS)).unstated == ["rule"]
    assert check_health(problem_from(SWAPS + "formula_given = true")).unstated == []

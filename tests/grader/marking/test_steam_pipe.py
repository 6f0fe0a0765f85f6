"""The hardest shipped problem: a small difference of two enthalpies, then an iteration."""

import pytest

from grader.marking import mark_problem
from grader.marking.paper import reference
from grader.policy import Policy
from grader.simulation import Student, scaled, simulate
from problems import catalogue
from problems.solver import compute_step
from problems.values import write_values
from tests.grader.marking.papers import not_correct, sit, variants

ID = "plant-design/steam-pipe-insulation"
PIPE = catalogue.load(ID)
# The manual's own example.
GIVEN = {
    "material": "asbozurite",
    "d_in": "150 mm",
    "d_out": "159 mm",
    "length": "200 m",
    "t_in": "300 degC",
    "p_in": "15 atm",
    "t_out": "288 degC",
    "p_out": "14 atm",
    "velocity": "23 m/s",
    "alpha_1": "50 kilocal_it/(m**2*h*K)",
    "location": "indoor",
    "t_air": "20 degC",
    "wind": "0 m/s",
}
LOOP = PIPE.blocks[-1]


def wrong(result):
    return {name: mark.mistake for name, mark in result.steps.items() if mark.verdict == "wrong"}


def one_pass(problem, given, assumed):
    values = {**reference(problem, given), "t_surf": assumed}
    for block in problem.blocks:
        for step in block.steps if block.assumed or block is problem.blocks[-1] else ():
            values[step.name] = compute_step(step, values)
    return write_values(problem, values, problem.results)


@pytest.mark.parametrize("digits", [5, 6])
def test_a_slip_inside_the_tolerance_that_ruins_later_steps_is_the_wrong_one(digits):
    step = PIPE.steps["h_out"]
    slips = {"h_out": lambda values: step.formula.compute(values | {"p_out": values["p_in"]})}
    for given in (GIVEN, *variants(ID, 8)):
        result = sit(PIPE, given, Student(digits), slips=slips)
        assert wrong(result) == {"h_out": "mixed-up"}
        assert result.steps["q_l"].verdict == result.steps["delta_ins"].verdict == "follow_through"
        assert all("own earlier" not in mark.feedback.en for mark in result.steps.values())
    # The inlet pressure is one atmosphere above the outlet's, so two slips give this number.
    assert result.steps["h_out"].feedback.en.startswith("Could it be")


def test_an_unnamed_small_slip_says_why_it_counts():
    result = sit(PIPE, GIVEN, slips={"h_in": scaled(PIPE.steps["h_in"], 1.0061)})
    assert wrong(result) == {"h_in": None}
    assert "later steps magnify" in result.steps["h_in"].feedback.en


def test_a_slip_inside_the_tolerance_that_harms_nothing_is_correct():
    assert not_correct(sit(PIPE, GIVEN, Student(3), slips={"r_1": scaled(PIPE.steps["r_1"], 0.991)})) == {}
    answers = simulate(PIPE, GIVEN, Student(3), "en", 0) | {"rho": f"{reference(PIPE, GIVEN)['rho'] * 1.004:.5f} kg/m3"}
    assert not_correct(mark_problem(PIPE, GIVEN, answers, "en")) == {}


def test_four_digit_enthalpies_do_not_excuse_five_per_cent_in_the_heat_loss():
    for given in variants(ID, 8):
        assert wrong(sit(PIPE, given, Student(4), slips={"q_l": scaled(PIPE.steps["q_l"], 1.05)})).keys() == {"q_l"}


def test_three_digit_enthalpies_excuse_only_what_they_or_the_digits_behind_them_give():
    for given in variants(ID, 8):
        typed, full = (simulate(PIPE, given, Student(3, carries), "en", 0) for carries in ("typed", "full"))
        assert all(not_correct(mark_problem(PIPE, given, answers, "en")) == {} for answers in (typed, full))
    # Enthalpies of 701.49 and 697.13, typed as 701 and 697, differ by 4, 4.36, 4.49 or 3.87, but not by 4.17.
    given = GIVEN | {"t_in": "255 degC", "p_in": "13 atm", "t_out": "245 degC", "p_out": "12 atm"}
    values = reference(PIPE, given)
    verdicts = {}
    for drop in (4, 4.36, 4.49, 4.17):
        q_l = values["mass_flow"] * 3600 * drop / 200
        answers = {"mass_flow": f"{values['mass_flow']:.5g} kg/s", "h_in": "701 kcal/kg", "h_out": "697 kcal/kg"}
        verdicts[drop] = (
            mark_problem(PIPE, given, answers | {"q_l": f"{q_l:.1f} kcal/(m h)"}, "en").steps["q_l"].verdict
        )
    assert verdicts == {4: "correct", 4.36: "correct", 4.49: "correct", 4.17: "wrong"}


def test_a_rounded_calorie_in_one_enthalpy_cancels_when_it_is_converted_back():
    slips = {"rho": scaled(PIPE.steps["rho"], 1.3)}
    h_out = reference(PIPE, GIVEN)["h_out"]
    answers = simulate(PIPE, GIVEN, Student(5, "full", slips=slips), "en", 0)
    answers["h_out"] = f"{h_out / 4186.8 * 4.19:.1f} kJ/kg"
    assert wrong(mark_problem(PIPE, GIVEN, answers, "en")).keys() == {"rho"}


@pytest.mark.parametrize("assumed", [310, 330, 400])
@pytest.mark.parametrize(("name", "factor"), [("q_l", 10), ("r_ins", 0.1)])
def test_after_a_slip_a_pass_from_any_value_costs_nothing_more(name, factor, assumed):
    values = {**reference(PIPE, GIVEN), "t_surf": assumed}
    for step in (step for block in PIPE.blocks for step in block.steps):
        values[step.name] = compute_step(step, values) * (factor if step.name == name else 1)
    assert wrong(mark_problem(PIPE, GIVEN, write_values(PIPE, values, PIPE.results), "en")).keys() == {name}


def test_a_rounded_calorie_is_honest():
    slips = {name: scaled(PIPE.steps[name], 4.1868 / 4.19) for name in ("h_in", "h_out")}
    assert not_correct(sit(PIPE, GIVEN, slips=slips)) == {}


@pytest.mark.parametrize("off", [-1.5, 0.7, 1.5])
def test_one_pass_from_a_close_guess_is_correct(off):
    answers = one_pass(PIPE, GIVEN, reference(PIPE, GIVEN)["t_surf"] + off)
    assert not_correct(mark_problem(PIPE, GIVEN, answers, "en")) == {}


@pytest.mark.parametrize("problem_id", [ID, "plant-design/surface-temperature"])
def test_one_pass_from_a_far_guess_is_one_slip(problem_id):
    problem = catalogue.load(problem_id)
    given = next(given for given in variants(problem_id, 8) if given["location"] == "indoor")
    answers = one_pass(problem, given, reference(problem, given)["t_surf"] + 30)
    result = mark_problem(problem, given, answers, "en")
    assert list(wrong(result).values()) == ["stopped-early"]


@pytest.mark.parametrize("iterates_again", [True, False])
@pytest.mark.parametrize("blank", [(), ("t_surf",), ("d_ins", "alpha_2")])
def test_a_slip_in_the_loop_costs_one_step(iterates_again, blank):
    for step in LOOP.steps:
        if step.name not in blank:
            slips = {step.name: scaled(step, 1.3)}
            result = sit(PIPE, GIVEN, Student(4), slips=slips, iterates_again=iterates_again, blank=blank)
            assert wrong(result).keys() == {step.name}


def test_a_slip_before_the_loop_and_another_in_it_cost_two_steps():
    slips = {name: scaled(PIPE.steps[name], 1.4) for name in ("rho", "r_2")}
    for iterates_again in (True, False):
        assert wrong(sit(PIPE, GIVEN, slips=slips, iterates_again=iterates_again)).keys() == slips.keys()


def test_a_mistyped_value_that_was_not_carried_on_leaves_the_rest_correct():
    for name in PIPE.results:
        answers = simulate(PIPE, GIVEN, Student(3), "en", 1)
        answers[name] = "8" + answers[name]
        assert not_correct(mark_problem(PIPE, GIVEN, answers, "en")).keys() == {name}


def test_the_manuals_misprint_keeps_all_credit_whatever_follow_through_is_worth():
    slips = {"t_wall": PIPE.steps["t_wall"].known_paths[0].formula.compute}
    answers = simulate(PIPE, GIVEN, Student(4, slips=slips), "en", 0)
    result = mark_problem(PIPE, GIVEN, answers, "en", Policy(follow_through=0))
    assert (wrong(result), result.score) == ({"t_wall": "manual-misprint"}, 1)
    assert "drops π" in result.steps["t_wall"].feedback.en


def test_feedback_points_to_the_slip_that_moved_a_step_and_not_to_a_harmless_one():
    slips = {"r_wall": lambda _: PIPE.steps["r_wall"].unit.to_si(0.0019), "a_group": scaled(PIPE.steps["a_group"], 1.3)}
    answers = simulate(PIPE, GIVEN, Student(4, slips=slips), "en", 0) | {"r_wall": "0.0019 m·h·K/kcal"}
    steps = mark_problem(PIPE, GIVEN, answers, "en").steps
    assert (steps["r_wall"].mistake, steps["r_wall"].credit) == ("early-rounding", 1)
    assert PIPE.steps["a_group"].label.en in steps["t_surf"].feedback.en

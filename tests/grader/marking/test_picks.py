"""Choices, picks, conclusions and steps that may not apply."""

import pytest

from grader.marking import mark_problem
from tests.grader.marking.papers import not_correct, problem_of

PUMPS = """
[table.pumps]
columns = [{ name = "flow", unit = "L/s" }, { name = "power", unit = "kW" }, { name = "bore", unit = "mm" }]
rows = [["a", "Small", 10, 2, 25.4], ["b", "Middle", 20, 3, 50], ["c", "Twin", 20, 4, 65], ["d", "Large", 40, 9, 80]]
misprint = [{ row = "d", column = "power", printed = 90, note = "The manual prints 90." }]
"""
STATION = problem_of(f"""
step = [
  {{ name = "Q", formula = "need * reserve", unit = "L/s" }},
  {{ name = "pump", pick = "pumps", where = "pumps.flow >= Q", least = "pumps.flow", none = "None fits" }},
  {{ name = "N", formula = "pump.power * 1.5", unit = "kW", only_if = "pump != 'none'" }},
  {{ name = "big", yes_if = "Q > 30 [L/s]" }},
  {{ name = "spare", formula = "Q / 2", unit = "L/s", only_if = "big == 'yes'" }},
  {{ name = "n", formula = "ceil(Q / 4 [L/s])", kind = "count" }},
]
[given]
need = {{ unit = "L/s", from = 5, to = 30 }}
reserve = {{ from = 1.1, to = 1.4, choice = true, allowed = "Q < 38 [L/s]" }}
{PUMPS}""")


UNITS = {"Q": "L/s", "N": "kW", "spare": "L/s"}


def mark(need, **answers):
    answers |= {name: f"{answers[name]} {unit}" for name, unit in UNITS.items() if name in answers}
    result = mark_problem(STATION, {"need": f"{need} L/s", "reserve": "1.2"}, answers, "en")
    return {name: found for name, found in not_correct(result).items() if found != "blank"}, result


@pytest.mark.parametrize(
    ("need", "answers", "others"),
    [
        (15, {"pump": "b", "N": 4.5}, {}),
        (15, {"pump": " twin", "N": 6}, {}),
        (15, {"pump": "B", "big": "Нет"}, {}),
        (15, {"N": 6}, {}),
        (15, {"pump": "d", "N": 13.5}, {"pump": "wrong", "N": "follow_through"}),
        (15, {"pump": "0", "big": " "}, {"pump": "unreadable"}),
        (16.6, {"pump": "d", "N": 13.5, "n": "6"}, {}),
        (16.4, {"pump": "d", "n": "6"}, {"pump": "wrong", "n": "wrong"}),
        (16.65, {"Q": 19.79, "pump": "d"}, {}),
        (15, {"n": "4"}, {"n": "rounding-direction"}),
        (15, {"n": "5.02"}, {"n": "wrong"}),
        (5, {"Q": 6, "n": "0"}, {"n": "wrong"}),
        (
            15,
            {"Q": 33, "pump": "d", "big": "yes", "spare": 16.5, "n": "9"},
            dict.fromkeys(["pump", "big", "spare", "n"], "follow_through") | {"Q": "wrong"},
        ),
        (15, {"Q": 18, "big": "no", "spare": 9}, {}),
        (28, {"Q": 33.6, "big": "no"}, {"big": "wrong", "spare": "follow_through"}),
        (28, {"big": "no"}, {"big": "wrong"}),
        (25.1, {"Q": 30.1, "big": "no"}, {}),
        (28, {"pump": "d", "N": 135}, {"N": "manual-misprint"}),
        (28, {"Q": 0, "pump": "a", "big": "no"}, {"Q": "wrong", "pump": "wrong", "big": "wrong"}),
        (15, {"reserve": "1.4", "Q": 21, "pump": "d"}, {}),
        (15, {"reserve": "1.4", "Q": 18}, {"Q": "wrong"}),
        (15, {"reserve": "many", "Q": 18}, {"reserve": "unreadable"}),
        (15, {"reserve": "5 kg", "Q": 18}, {"reserve": "wrong_unit"}),
        (15, {"reserve": "1.7", "Q": 25.5}, {"reserve": "wrong", "Q": "follow_through"}),
        (29, {"reserve": "1.35", "Q": 39.2}, {"reserve": "wrong", "Q": "follow_through"}),
    ],
)
def test_verdicts(need, answers, others):
    assert mark(need, **answers)[0] == others


def test_a_choice_earns_nothing_and_one_out_of_range_costs_a_step():
    rest = {"pump": "b", "N": 4.5, "big": "no", "n": "4"}
    assert mark(10, reserve="1.3")[1].score == 0
    assert mark(10, reserve="1.3", Q=13, **rest)[1].score == 1
    assert mark(10, reserve="1.5", Q=15, **rest)[1].score == pytest.approx(4 / 5)
    assert mark(10, reserve="1.5")[1].score == 0
    assert "reserve" not in mark(10, reserve="")[1].steps


def test_a_step_that_does_not_apply_is_not_counted():
    assert "spare" not in mark(15, spare=9)[1].steps


CHOICES = problem_of(f"""
require = ["w > 2 [mm] or z > 1"]
step = [{{ name = "x", formula = "z * w + pump.bore + gap", unit = "mm" }}]
[given]
pump = {{ table = "pumps", choice = true, where = "pump.flow > 15 [L/s]" }}
w = {{ unit = "mm", values = [2, 12.7], choice = true }}
z = {{ kind = "count", from = 1, to = 6, choice = true }}
site = {{ options = {{ in = "In", out = "Out" }}, formula = "'in'", choice = true }}
gap = {{ unit = "mm", formula = "w / 2", choice = true, min = 0 }}
{PUMPS}""")


@pytest.mark.parametrize(
    ("answers", "refused"),
    [
        ({"pump": "d", "w": "0.5 in", "z": "6", "gap": "9 mm", "site": "out"}, set()),
        ({"pump": "a", "w": "3 mm", "z": "2.5", "gap": "-1 mm"}, {"pump", "w", "z", "gap"}),
        ({"w": "2 mm", "z": "1"}, {"z"}),
    ],
)
def test_limits_of_choices(answers, refused):
    given = {"pump": "b", "w": "12.7 mm", "z": "2", "gap": "1 mm", "site": "in"}
    assert not_correct(mark_problem(CHOICES, given, answers, "en")).keys() - {"x"} == refused


SIZES = problem_of(f"""
given.d = {{ unit = "mm", value = 20 }}
step = [
  {{ name = "dc", formula = "d * 1.1", unit = "mm" }},
  {{ name = "D", formula = "next_size(pumps.bore, dc)", unit = "mm", kind = "size" }},
  {{ name = "any", pick = "pumps", where = "pumps.bore >= dc", accept = "any.bore >= dc and any.power < 5 [kW]" }},
  {{ name = "P", formula = "interpolate(pumps.power, pumps.bore, 2 * dc)", unit = "kW" }},
  {{ name = "tubes", formula = "ceil(dc / 0.01 [mm])", kind = "count" }},
  {{ name = "inverse", formula = "1 [mm] / (dc - 6 [mm])" }},
  {{ name = "twice", formula = "2 * inverse" }},
]
{PUMPS}""")


@pytest.mark.parametrize(
    ("answers", "others"),
    [
        ({"D": "1 in", "any": "c", "tubes": "2213"}, {}),
        ({"D": "25.5 mm", "any": "d", "tubes": "2230"}, dict.fromkeys(["D", "any", "tubes"], "wrong")),
        ({"D": "25.4 m"}, {"D": "unit-scale"}),
        ({"dc": "47 mm", "P": "9 kW"}, {"dc": "wrong", "P": "follow_through"}),
        ({"dc": "6.000 mm", "inverse": "0.0625", "twice": "0.125"}, {"dc": "wrong"}),
        ({"dc": "93 mm", "D": "80 mm", "P": "2.76 kW"}, {"dc": "wrong", "D": "wrong"}),
        (
            {"dc": "93 mm", "D": "80 mm", "P": "3.3 kW", "inverse": "5", "tubes": "9300"},
            {"dc": "wrong", "D": "wrong", "P": "wrong", "inverse": "wrong", "tubes": "wrong"},
        ),
    ],
)
def test_sizes_and_values_that_leave_a_table(answers, others):
    found = not_correct(mark_problem(SIZES, {}, answers, "en"))
    assert {name: found[name] for name in answers if name in found} == others

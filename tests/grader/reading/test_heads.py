import pytest

from grader.marking import mark_problem
from grader.reading import Status, read_answer
from grader.reading.previews import preview
from problems.errors import FormatError
from problems.units import Kind, parse_unit
from tests.support.problem_files import problem_from

METRE = parse_unit("m")
HEAD, WATER_HEAD = METRE.of_kind(Kind.HEAD), METRE.of_kind(Kind.WATER_HEAD)
OF_WATER = [
    "0,9 м вод. ст.",
    "0,9 м.вод.ст",
    "0,9 м в. ст.",
    "900 мм вод. ст.",
    "0,9 метра водяного столба",
    "0.9 mH2O",
    "90 cm H₂O",
    "0.9 m of water",
]
OF_LIQUID = ["0,9 м", "900 мм", "0,9 м ст. ж.", "0,9 м столба жидкости", "0.9 m of liquid", "0,9 Дж/Н"]
PUMP = """
[given]
p = { unit = "kPa", value = 98.1 }
rho = { unit = "kg/m**3", value = 1000 }
z = { unit = "m", value = 4 }
[[step]]
name = "h"
formula = "p / (rho * g)"
unit = "m"
kind = "water-head"
[[step]]
name = "H"
formula = "h + z"
unit = "m"
kind = "head"
"""


@pytest.mark.parametrize(
    ("typed", "unit"),
    [*((typed, WATER_HEAD) for typed in OF_WATER + OF_LIQUID), *((typed, HEAD) for typed in OF_LIQUID)],
)
def test_a_column_counts_as_its_height(typed, unit):
    reading = read_answer(typed, unit, "ru")
    assert (reading.status, reading.value) == (Status.QUANTITY, pytest.approx(0.9))


@pytest.mark.parametrize("typed", OF_WATER)
def test_a_column_of_water_is_no_other_length(typed):
    assert "column of water" in preview(typed, HEAD, "en").warning
    assert "does not fit" in preview(typed, METRE, "en").warning


@pytest.mark.parametrize("unit", [HEAD, WATER_HEAD])
@pytest.mark.parametrize("typed", ["8830 Па", "8.83 kPa", "66 мм рт. ст."])
def test_a_pressure_for_a_head_is_named(typed, unit):
    assert "Это давление" in preview(typed, unit, "ru").warning


def test_a_head_typed_as_a_column_is_carried_on():
    steps = mark_problem(problem_from(PUMP), {}, {"h": "12 м вод. ст.", "H": "16 м"}, "ru").steps
    assert steps["h"].credit == 0
    assert steps["H"].verdict == "follow_through"


def test_the_feedback_names_the_cause():
    steps = mark_problem(problem_from(PUMP), {}, {"h": "10000 мм вод. ст.", "H": "14 м вод. ст."}, "ru").steps
    assert (steps["h"].verdict, steps["H"].verdict) == ("correct", "wrong_unit")
    assert "column of water" in steps["H"].feedback.en


def test_only_a_length_can_be_a_head():
    with pytest.raises(FormatError, match="a head needs a unit of length"):
        problem_from(PUMP.replace('"kPa",', '"kPa", kind = "head",'))

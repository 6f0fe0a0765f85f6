"""Words that engineers put beside a number without changing it."""

import pytest

from grader.reading import Status, read_answer
from problems.units import parse_unit


@pytest.mark.parametrize(
    ("typed", "unit", "value"),
    [
        ("PN 16", "", 16),
        ("Ру 2,5", "", 2.5),
        ("10,04% масс.", "percent", 0.1004),
        ("10 % (по массе)", "percent", 0.1),
        ("10 % by mass", "percent", 0.1),
    ],
)
def test_a_pressure_class_or_a_mass_basis_is_passed_over(typed, unit, value):
    reading = read_answer(typed, parse_unit(unit), "ru")
    assert reading.status is Status.QUANTITY
    assert reading.value == pytest.approx(value)

import math

import pytest

from grader.reading import read_answer
from problems.errors import InputError
from problems.typed import read_plain_number
from problems.units import NO_UNIT


@pytest.mark.parametrize(
    ("typed", "lang", "value"),
    [
        ("1,500", "ru", 1.5),
        ("1.500", "en", 1.5),
        ("2,5", "en", 2.5),
        ("0,125", "en", 0.125),
        ("2,100,000", "en", 2.1e6),
        (" 12\u00a0500,5 ", "ru", 12500.5),
        ("−1,2·10⁻⁵", "ru", -1.2e-5),
        ("+1.2e3", "en", 1200),
        (".5", "en", 0.5),
        ("5.", "en", 5),
        ("1/4", "ru", 0.25),
    ],
)
def test_a_number_is_read_as_a_students_answer_is(typed, lang, value):
    assert read_plain_number(typed, lang) == value == read_answer(typed, NO_UNIT, lang).value


@pytest.mark.parametrize("typed", ["1,500", "-1,500"])
def test_an_english_comma_with_two_readings_is_not_guessed(typed):
    with pytest.raises(InputError, match=r"“1500” or “1\.500”"):
        read_plain_number(typed, "en")


@pytest.mark.parametrize(
    "typed", ["", "abc", "5 m", "5 %", "4 5", "1.2.3", "10-12", "1/0", "nan", "inf", "1e400", "1_000", "9" * 201]
)
def test_anything_else_is_refused_in_both_languages(typed):
    with pytest.raises(InputError) as refusal:
        read_plain_number(typed, "ru")
    assert refusal.value.cause.en and refusal.value.cause.ru


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("3e - e^(-3)/3 - 37/6", 3 * math.e - math.exp(-3) / 3 - 37 / 6),
        ("(e-1)/2", (math.e - 1) / 2),
        ("1 - 2e⁻³", 1 - 2 * math.exp(-3)),
        ("5e^(-0.5)", 5 * math.exp(-0.5)),
        ("2*e^3", 2 * math.exp(3)),
        ("1/e", 1 / math.e),
        ("3e - 2", 0.03),
        ("3e-2/6", 0.005),
    ],
)
def test_e_is_eulers_number_where_it_is_no_power_of_ten(typed, value):
    assert read_plain_number(typed, "en") == pytest.approx(value)


@pytest.mark.parametrize("typed", ["3e", "3e-", "1.5e^-3", "2*e-3", "3e-2.5", "3e - 37/6", "3e - 2 + e^2", "2E^0.5"])
def test_an_e_with_two_readings_is_refused(typed):
    with pytest.raises(InputError):
        read_plain_number(typed, "en")

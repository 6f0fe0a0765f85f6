"""Whatever a student types is read or sent back with a cause, and what is shown as read reads the same."""

import math

from grader.reading.answer import read_answer
from grader.reading.result import Status
from problems.units import parse_unit
from tests.support.fuzzing import damaged_text, rounds, survives

ANSWERS = {
    "W/(m**2*K)": ["α = 1,25·10³ Вт/(м²·К)", "12 500 W/m2K", r"\frac{3}{4} \text{kW/(m^2 K)}"],
    "degC": ["t ≈ −12,5 °С", "300 K", "(20 + 5) degC", "77 °F"],
    "m**3/h": ["Q = 2*3.14/4 = 1.57 л/с", "1.2e-3 m3/s", "5 тыс. м3/сут"],
    "MPa": ["16 кгс/см2", "760 мм рт. ст.", "2 бар (изб.)"],
    "1/min": ["1450 об/мин", "24,2 c^-1"],
    "": ["82 %", "1/3", "sqrt(2)^3", "2,3×10⁵"],
}


def read(case):
    typed, unit, lang = case[0], parse_unit(case[1]), case[2]
    reading = read_answer(typed, unit, lang)
    assert math.isfinite(reading.value)
    assert bool(reading.cause[lang]) == (reading.status is Status.UNREADABLE)
    if reading.status is Status.QUANTITY:
        again = read_answer(reading.read_as(lang), unit, lang)
        assert not again.has_value or math.isclose(again.value, reading.value, rel_tol=1e-3, abs_tol=1e-300)


def test_damaged_answers():
    for random in rounds(1500):
        unit = random.choice(list(ANSWERS))
        assert survives(read, (damaged_text(random, random.choice(ANSWERS[unit])), unit, random.choice(("en", "ru"))))

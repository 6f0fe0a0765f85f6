import pytest

from grader.questions import mark_question, preview_field
from grader.reading import Preview
from problems.text import LANGUAGES
from question_bank.presentation import present, right_answers, wrong_answers
from tests.question_bank.samples import SAMPLES, make

POWER = {"value": 1.5, "unit": "kW"}
BRICKS = {"value": 800, "other_units": {"bricks": 1, "pallets": 400}}
SEVERAL = {
    "tolerance": 1,
    "answers": [{"value": 10, "tolerance": 5, "credit": 0.5}, {"value": 10}, {"value": -10, "credit": 0}],
}


@pytest.mark.parametrize(
    ("keys", "typed", "verdict", "credit"),
    [
        (POWER, "1,5", "correct", 1),
        (POWER, "1500 Вт", "correct", 1),
        (POWER, "1.515", "correct", 1),
        (POWER, "1.52", "wrong", 0),
        (POWER, "1500", "wrong", 0),
        (POWER, "1.5 kg", "wrong_unit", 0),
        (POWER, "about right", "unreadable", 0),
        (POWER | {"ask_unit": True}, "1.5", "missing_unit", 0.5),
        (POWER | {"ask_unit": True}, "2", "missing_unit", 0),
        (POWER | {"tolerance": "10 %"}, "1.35", "correct", 1),
        (POWER | {"tolerance": 0.1}, "1601 W", "wrong", 0),
        ({"value": 20, "unit": "degC"}, "294 K", "correct", 1),
        ({"value": 20, "unit": "degC"}, "22", "wrong", 0),
        ({"value": 0, "unit": "degC", "tolerance": 0}, "32 °F", "correct", 1),
        ({"value": 20, "unit": "delta_degC"}, "20 K", "correct", 1),
        ({"value": 1822, "tolerance": 0}, "1820", "wrong", 0),
        ({"value": 0, "tolerance": 0.1}, "−0,1", "correct", 1),
        (SEVERAL, "11", "correct", 1),
        (SEVERAL, "14", "partial", 0.5),
        (SEVERAL, "-10", "wrong", 0),
        (BRICKS, "800", "correct", 1),
        (BRICKS, "2 pallets", "correct", 1),
        (BRICKS, "2 bricks", "wrong", 0),
        (BRICKS, "bricks", "unreadable", 0),
        (BRICKS | {"ask_unit": True}, "800", "missing_unit", 0.5),
        ({"value": 5, "other_units": {"$": 1}}, "$5", "correct", 1),
        ({"value": 5, "unit": "m", "other_units": {"m": 1}}, "500 cm", "correct", 1),
    ],
)
def test_verdicts(keys, typed, verdict, credit):
    mark = mark_question(make("numeric", **keys), {}, {"a": typed}, "ru")
    assert (mark.verdict, mark.credit) == (verdict, credit)
    assert mark.feedback


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("unit", ["", "degC", "percent", "1/min", "W/(m**2*K)"])
@pytest.mark.parametrize("value", [0, -1.234, 1 / 3, 1234, 12_345.678, 1.2e-7, 6.02e23])
def test_an_exact_key_is_read_back_as_it_is_shown(value, unit, lang):
    question = make("numeric", value=value, unit=unit, tolerance=0, ask_unit=True)
    assert mark_question(question, {}, right_answers(question, {}, lang), lang).verdict == "correct"
    assert mark_question(question, {}, wrong_answers(question, {}, lang), lang).verdict == "wrong"


def test_a_student_is_told_not_to_round_where_rounding_would_cost_the_mark():
    assert "without rounding" in present(make("numeric", value=1822, tolerance=1), {}, "en").hint
    assert "at least 4 significant digits" in present(make("numeric", value=1822), {}, "en").hint


def test_the_preview_reads_numeric_fields_only():
    assert preview_field(SAMPLES["numeric"], "a", "2,5", "ru") == Preview("2,5 кВт", None)
    assert "does not fit" in preview_field(SAMPLES["gaps"], "g1-a", "5 m", "en").warning
    assert preview_field(SAMPLES["gaps"], "g2-a", "1", "en") == Preview(None, None)
    assert preview_field(SAMPLES["numeric"], "other", "1", "en") == Preview(None, None)

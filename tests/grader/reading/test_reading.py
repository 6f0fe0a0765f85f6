"""What a reading tells the marker and the student."""

import math
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.reading import Preview, Status, preview, read_answer
from problems.spellings import read_extra
from problems.units import Kind, parse_unit

METRE = parse_unit("m")
STEPS = [parse_unit(text) for text in ("m", "", "degC", "1/min", "degree", "percent", "kJ/(kg*K)", "Pa")]
PIECES = [
    *"0159.,  -+*/^()=≈eЕx°'%²⁻½π√\\{}$_:\u200b\ud800",
    *["10^", "e308", "000", "м", "см", "mm", "кДж", "кг", "K", "мин", "об", "град", "кв", "per", "Па", "изб", "\\frac"],
]
TEXTS = st.text() | st.builds("{}{}".format, st.integers(0, 1200), st.lists(st.sampled_from(PIECES)).map("".join))


@pytest.mark.parametrize(
    ("typed", "last_digit", "digits", "open_zeros"),
    [
        ("1,50 км", 10, 3, 0),
        ("1200 мм", 1e-3, 4, 2),
        ("0,0250 м", 1e-4, 3, 0),
        ("-1,2·10^5 см", 100, 2, 0),
        ("1 м 05 см", 0.01, 3, 0),
        ("0 м", 1, 1, 0),
        ("3/4 м", 0, 0, 0),
    ],
)
def test_typed_precision(typed, last_digit, digits, open_zeros):
    reading = read_answer(typed, METRE, "ru")
    assert reading.last_digit == pytest.approx(last_digit)
    assert (reading.number.digits, reading.number.open_zeros) == (digits, open_zeros)
    assert reading.number.is_arithmetic == ("/" in typed)


@pytest.mark.parametrize(
    ("typed", "unit", "en", "ru"),
    [
        ("4,19 кДж/кг К", "J/(kg*K)", "4.19 kJ/(kg·K)", "4,19 кДж/(кг·К)"),
        ("2 кгс/см2 изб.", "Pa", "2 kgf/cm² gauge", "2 кгс/см² изб."),
        ("3 метра водяного столба", "Pa", "3 m H₂O", "3 м вод. ст."),
        ("2 тыс. м3", "m**3", "2 thousand m³", "2 тыс. м³"),
        ("1 ч 30 мин", "s", "90 min", "90 мин"),
        ("30 град", "rad", "30°", "30°"),
        ("1/3", "m", "0.333333", "0,333333"),
        ("85 Нм", "W", "85 N·m", "85 Н·м"),
    ],
)
def test_shows_how_it_was_read(typed, unit, en, ru):
    reading = read_answer(typed, parse_unit(unit), "ru")
    assert (reading.read_as("en"), reading.read_as("ru")) == (en, ru)


@pytest.mark.parametrize(
    ("typed", "kind", "pascals"),
    [
        ("2 ати", Kind.ABSOLUTE, 3 * 98066.5),
        ("2 ата", Kind.GAUGE, 98066.5),
        ("2 ати", Kind.GAUGE, 2 * 98066.5),
        ("0 psig", Kind.ABSOLUTE, 101325),
        ("2 bar(a)", Kind.ABSOLUTE, 2e5),
        ("20 кПа вак.", Kind.GAUGE, -2e4),
        ("20 кПа вак.", Kind.ABSOLUTE, 81325),
        ("20 kPag", Kind.ORDINARY, 2e4),
    ],
)
def test_pressure_is_counted_from_where_the_step_counts(typed, kind, pascals):
    assert read_answer(typed, parse_unit("kPa").of_kind(kind), "ru").value == pytest.approx(pascals)


@pytest.mark.parametrize(("typed", "status"), [("150", Status.BARE_NUMBER), ("150 кг", Status.OTHER_DIMENSION)])
def test_a_number_without_a_fitting_unit_is_taken_in_the_steps_unit(typed, status):
    reading = read_answer(typed, parse_unit("mm"), "ru")
    assert (reading.status, reading.value) == (status, pytest.approx(0.15))


def test_a_shown_unit_serves_a_bare_number_but_not_a_typed_unit():
    bare, typed = (read_answer(text, parse_unit("degC"), "ru", unit_shown=True) for text in ("20", "20 К"))
    assert (bare.status, bare.value, bare.read_as("ru")) == (Status.QUANTITY, pytest.approx(293.15), "20 °C")
    assert typed.value == 20


def test_a_count_is_not_a_percentage():
    assert read_answer("12 %", parse_unit("").of_kind(Kind.COUNT), "en").status is Status.OTHER_DIMENSION


def test_a_course_adds_spellings_and_overrides_ours():
    extra = read_extra({"daL": {"ru": "дкл", "words": ["ведро"]}, "at": {"also": ["атм"]}})
    for typed in ("2 дкл", "2 ведра", "20 л"):
        assert read_answer(typed, parse_unit("L"), "ru", extra=extra).value == pytest.approx(0.02)
    assert read_answer("1 атм", parse_unit("Pa"), "ru", extra=extra).value == pytest.approx(98066.5)
    assert read_answer("2 дкл", parse_unit("L"), "ru").status is Status.UNREADABLE


@pytest.mark.parametrize(
    ("typed", "unit", "read_as", "warning"),
    [
        ("5 km", "m", "5 km", None),
        (" \u200b", "m", None, None),
        (" " * 300, "m", None, None),
        ("5", "m", "5", "The unit is missing. Type it after the number."),
        ("5", "percent", "5", "Give this in per cent, with the % sign."),
        ("5 kg", "m", "5 kg", "This unit does not fit the quantity asked for."),
        ("5 kg", "", "5 kg", "This is a plain number: it takes no such unit."),
        ("5 parrots", "m", None, "“parrots” is not a known unit."),
        ("1" * 201, "m", None, "The answer is over 200 characters."),
        ("1,500 m", "m", None, "This may mean “1500” or “1.500”. Type it so that it can be read only one way."),
        ("5 mpa", "Pa", None, "This may mean “mPa” or “MPa”. Type it so that it can be read only one way."),
    ],
)
def test_preview(typed, unit, read_as, warning):
    assert preview(typed, parse_unit(unit), "en") == Preview(read_as, warning)


def test_deeply_nested_latex_is_refused():
    assert read_answer("\\frac{" * 12 + "x" + "}{2}" * 12, METRE, "en").status is Status.UNREADABLE


@settings(max_examples=600, derandomize=True, deadline=None, database=None)
@given(TEXTS, st.sampled_from(STEPS), st.sampled_from(["en", "ru"]))
def test_any_text_gives_a_finite_value_or_a_cause(typed, unit, lang):
    reading = read_answer(typed, unit, lang)
    assert math.isfinite(reading.value) and math.isfinite(reading.last_digit)
    assert bool(reading.cause.en and reading.cause.ru) == (reading.status is Status.UNREADABLE)
    assert bool(reading.read_as(lang)) == reading.has_value
    with patch("grader.reading.answer.read_framed", return_value=None):
        in_full = read_answer(typed, unit, lang)
    assert (in_full.status, in_full.value) == (reading.status, reading.value)

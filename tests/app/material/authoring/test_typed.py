import pytest

from app.material.authoring.typed import read_formula, read_number, read_unit, show_unit
from problems.units import parse_unit


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("м3/ч", "m**3/h"),
        ("Вт/(м·К)", "W/(m*K)"),
        ("Вт/м2К", "W/(m**2*K)"),
        ("W/mK", "W/(m*K)"),
        ("Вт/(м·град)", "W/(m*K)"),
        ("кДж/кг К", "kJ/(kg*K)"),
        ("°С", "degC"),
        ("Δ°C", "delta_degC"),
        ("об/мин", "1/min"),
        ("мин", "min"),
        ("мм рт. ст.", "mmHg"),
        ("кгс/см2", "kgf/cm**2"),
        ("ккал/ч", "kcal/h"),
        ("кН·м", "kN*m"),
        ("МПа", "MPa"),
        ("мПа·с", "mPa*s"),
        ("мкм", "um"),
        ("град", "deg"),
        ("%", "percent"),
        ("kg/m**3", "kg/m**3"),
    ],
)
def test_units_are_read_as_teachers_write_them(typed, meant):
    ours, right = parse_unit(read_unit(typed)), parse_unit(meant)
    assert (ours.dimension, ours.kind, ours.offset) == (right.dimension, right.kind, right.offset)
    assert ours.factor == pytest.approx(right.factor)
    assert parse_unit(read_unit(show_unit(meant, "ru"))).factor == pytest.approx(right.factor)


@pytest.mark.parametrize("typed", ["попугай", "тыс. м3", "бар изб.", "м/(с", "м^99"])
def test_a_unit_that_a_file_cannot_state_is_left_for_the_check_to_name(typed):
    assert read_unit(typed) == typed


@pytest.mark.parametrize(
    ("typed", "lang", "meant"),
    [
        ("0,5", "en", 0.5),
        ("0,125", "en", 0.125),
        ("1,500", "ru", 1.5),
        ("1,500", "en", "1,500"),
        ("12 500", "ru", 12500),
        ("1,2·10⁻⁶", "ru", 1.2e-6),
        ("−3", "en", -3),
        ("1e999", "en", "1e999"),
    ],
)
def test_numbers(typed, lang, meant):
    assert read_number(typed, lang) == meant


def test_a_formula_takes_commas_semicolons_and_russian_units():
    assert read_formula("9,81 [м/с2] * max(d1,2; 0,5) * π * d²", "ru") == "9.81 [m/s**2] * max(d1,2, 0.5) * pi * d**2"

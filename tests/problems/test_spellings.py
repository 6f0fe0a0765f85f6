import pytest

from problems.errors import FormatError
from problems.spellings import read_extra, unit_label
from problems.units import parse_unit


@pytest.mark.parametrize(
    ("declared", "en", "ru"),
    [
        ("kilocal_it/(m**2*h*K)", "kcal/(m²·h·K)", "ккал/(м²·ч·К)"),
        ("m*h*K/kcal", "m·h·K/kcal", "м·ч·К/ккал"),
        ("W/(m**2*K**0.75)", "W/(m²·K^0.75)", "Вт/(м²·К^0,75)"),
        ("J/kg*K", "J·K/kg", "Дж·К/кг"),
        ("kg/kg", "kg/kg", "кг/кг"),
        ("1/min", "rpm", "об/мин"),
        ("1/K", "1/K", "1/К"),
        ("delta_degC", "°C", "°C"),
        ("mmHg", "mmHg", "мм рт. ст."),
        ("furlong", "furlong", "furlong"),
        ("", "", ""),
    ],
)
def test_label(declared, en, ru):
    assert [unit_label(parse_unit(declared), lang) for lang in ("en", "ru")] == [en, ru]


def test_a_course_relabels_a_unit_alone_and_inside_others():
    extra = read_extra({"daL": {"ru": "дкл"}})
    assert [unit_label(parse_unit(text), "ru", extra) for text in ("daL", "daL/h")] == ["дкл", "дкл/ч"]


@pytest.mark.parametrize(
    "rows", [[], {"parrot": {"ru": "поп"}}, {"m": "м"}, {"m": {"also": "м"}}, {"m": {"ru": "м/2"}}]
)
def test_a_faulty_table_is_refused(rows):
    with pytest.raises(FormatError):
        read_extra(rows)

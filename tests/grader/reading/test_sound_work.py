"""Right answers in the words that engineers use for them."""

import pytest

from grader.reading import Status, read_answer
from problems import catalogue
from problems.errors import FormatError
from problems.units import Kind, parse_unit

METRE = parse_unit("m")
HEAD, WATER_HEAD = METRE.of_kind(Kind.HEAD), METRE.of_kind(Kind.WATER_HEAD)
NAMED = """м ст. нефти; м.ст.нефти; м столба бензина; м нефтяного столба; метров столба толуола; м нефти;
    m of oil; m oil; m of crude oil; m oil column; m of oil column"""


def each(texts):
    return [text.strip() for text in texts.split(";")]


def read_on(problem_id, step, typed):
    problem = catalogue.load(problem_id)
    unit = problem.steps[step].unit
    reading = read_answer(typed, unit, "ru", extra=problem.spellings)
    return unit.from_si(reading.value) if reading.status is Status.QUANTITY else reading.status


@pytest.mark.parametrize("column", each(NAMED))
def test_any_liquids_column_is_a_head_but_no_column_of_water(column):
    reading = read_answer(f"12 {column}", HEAD, "ru")
    assert (reading.status, reading.value) == (Status.QUANTITY, 12)
    assert read_answer(f"12 {column}", WATER_HEAD, "ru").status is Status.OTHER_DIMENSION
    assert read_answer(f"12 {column}", parse_unit("Pa"), "ru").status is Status.OTHER_DIMENSION


@pytest.mark.parametrize("column", ["м ст. гексана", "metres of hexane"])
def test_only_a_head_takes_a_liquid_that_is_not_listed(column):
    assert read_answer(f"12 {column}", HEAD, "ru").value == 12
    assert read_answer(f"12 {column}", METRE, "ru").status is Status.UNREADABLE


@pytest.mark.parametrize(
    ("typed", "pascals"),
    [("1 м ст. воды", 9806.65), ("1 м столба воды", 9806.65), ("1 мм ст. ртути", 133.322), ("1 mm of Hg", 133.322)],
)
def test_water_and_mercury_stay_pressures(typed, pascals):
    assert read_answer(typed, parse_unit("Pa"), "ru").value == pytest.approx(pascals, rel=1e-5)
    assert read_answer(typed, HEAD, "ru").status is Status.OTHER_DIMENSION


@pytest.mark.parametrize(
    ("units", "step", "size"),
    [
        ("кг воды/кг воздуха; kg water/kg dry air; kg H2O/kg d.a.; kg(water)/kg(air); kg_water/kg_air", "", 1),
        ("кг влаги на кг сухого воздуха; kg of steam per kg of water; кг пара/кг исп. влаги", "kg/kg", 1),
        ("г/кг с.в.; г/кг сух. возд.; g/kg dry air", "g/kg", 1e-3),
        ("kJ/kg moisture; кДж/кг испарённой влаги; kJ/(kg of dry air); кДж/кг газа", "kJ/kg", 1e3),
        ("м³ воды/т продукции; m3 of water per tonne of product; л воды/кг", "m**3/t", 1e-3),
        ("кг/с воды; kg/s of cooling water; кг пара в секунду", "kg/s", 1),
    ],
)
def test_a_unit_may_say_what_it_is_of(units, step, size):
    for unit in each(units):
        reading = read_answer(f"2 {unit}", parse_unit(step), "ru")
        assert (reading.status, reading.value) == (Status.QUANTITY, pytest.approx(2 * size)), unit


@pytest.mark.parametrize(
    ("problem", "step", "answers"),
    [
        ("air-supply/annual-cost", "Z", "5000; 5000 руб.; 5000 руб./год; 5 тыс. руб./год; 5000 руб. в год"),
        ("air-supply/annual-cost", "E", "5000 RUB/year; 5000 roubles a year; 5000 руб./г.; 5000 RUB p.a."),
        ("air-supply/station-indicators", "W_year", "5000 кВт·ч/год; 5 тыс. кВт·ч в год; 5 MWh/yr; 5000 kWh"),
        ("air-supply/station-indicators", "cost_run", "5000 руб./м³; 500000 коп.; 500000 коп./м3; 5000 руб. за 1 м³"),
        ("air-supply/station-indicators", "cost_run", "5000000 руб./тыс. м³; 5000000 руб./1000 м³"),
        ("air-supply/plant-water-demand", "V_water", "5000 м³/год; 5 тыс. м3 в год; 5000 м³"),
        ("plant-design/capital-cost-scaling", "capital", "5000; 5000 млн руб.; 5 млрд руб."),
        ("pump-unit/pump-selection", "H_nom", "5000 м; 5000 м вод. ст.; 5000 m of water"),
        ("pipeline-equipment/impeller-blade-widths", "n_s", "5000; 5000 об/мин; 5000 rpm; 5000 мин⁻¹"),
        ("plant-design/impeller-head", "specific_speed", "5000 об/мин"),
        ("air-supply/multistage", "saving", "5000; 5000 %"),
    ],
)
def test_a_file_may_allow_another_wording(problem, step, answers):
    for typed in each(answers):
        assert read_on(problem, step, typed) == pytest.approx(5000), typed


@pytest.mark.parametrize(
    ("problem", "step", "typed"),
    [
        ("air-supply/annual-cost", "Z", "5 руб./мес"),
        ("air-supply/capital-cost", "K", "5 руб./год"),
        ("air-supply/station-indicators", "W_year", "5 кВт"),
        ("air-supply/plant-water-demand", "V_water", "5 м³/ч"),
        ("pump-unit/pump-selection", "H_nom", "490 кПа"),
    ],
)
def test_no_other_basis_is_allowed(problem, step, typed):
    assert read_on(problem, step, typed) is Status.OTHER_DIMENSION


def test_a_temperature_has_no_other_wording():
    with pytest.raises(FormatError, match="temperature"):
        parse_unit("degC").with_leeway(["K"], is_stated=False)

"""A unit as we show it must read back as that unit."""

import pytest

from grader.reading import Status, read_answer
from problems.spellings import Role, table, unit_label
from problems.text import LANGUAGES
from problems.units import parse_unit

DECLARED = """
1/K 1/min 1/s 1/h Hz J/(kg*K) K L/m**3 MPa N*m N/m**3 Pa*s St W/(m**2*K**0.75) at atm cP cSt degC degF degR degree rad
delta_degC g/mol h**2/m**5 kJ/(kmol*K) kPa/mm kWh/m**3 kg/(m**3*h) kgf/cm**2 kilocal_it/(m**2*h*K) lm lx percent
m*h*K/kilocal_it m**2/(s*Pa) m**3/t mPa*s mmHg mm_H2O/m Pa/mmHg rad/s t/day t/year kg/kg J/kg*K (m/s)**2 m**-1 count
N*m/degree percent/K kg/kWh furlong/fortnight hp Btu/(h*ft**2*delta_degF) psi nm**2 kg/mph
"""


def reads_back(label, unit, size, lang):
    reading = read_answer(f"2 {label}", unit, lang)
    return reading.status is Status.QUANTITY and reading.value == pytest.approx(unit.to_si(2 * size), rel=1e-9, abs=0)


@pytest.mark.parametrize("lang", LANGUAGES)
def test_declared_units(lang):
    labels = {unit: unit_label(unit, lang) for unit in map(parse_unit, DECLARED.split())}
    assert [label for unit, label in labels.items() if not reads_back(label, unit, 1, lang)] == []


@pytest.mark.parametrize("lang", LANGUAGES)
def test_every_unit_of_the_table(lang):
    rows = [row for row in table() if row.unit != "1" and row.role is not Role.COLUMN]
    assert [
        row.label[lang] for row in rows if not reads_back(row.label[lang], parse_unit(row.unit), row.times, lang)
    ] == []

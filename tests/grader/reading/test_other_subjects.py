"""Units from beyond the shipped courses, and readings that must never be made."""

import json

import pytest

from app.cli import main as stepmark
from grader.reading import RULES_OF_CHECK, Status, preview, read_answer, rules_of_format
from grader.tolerance import judge
from problems.solver import solve
from problems.spellings import unit_label
from problems.units import Kind, parse_unit, registry
from problems.values import write_value
from tests.support.problem_files import problem_from

# A verdict and an expected value, then what is typed, split by `|`.
VERDICTS = """
correct 0.1 mol/L: 0.1 M|0,1 М|100 mM|100 ммоль/л|1e5 µM
correct 1216.86 degR: 1220 °R|1217 R
wrong 652.5 K: 650 K
correct 6.64648e-27 kg: 4.003 amu|4,003 а.е.м.|4.003 u
correct 1.41911e16 m: 1,5 св. года|1.5 light years|1.5 ly
correct 0.000633: 633 µε|633 microstrain|633 мкм/м
correct 1046 kJ: 250 Cal|250 ккал
correct 4.1868 J/g: 1 Cal/g
correct 0.05 Sv: 5 бэр|50 мЗв|5 rem
correct 5 ton_of_refrigeration: 5 tons|5 TR|17.58 kW
correct 21700: 21,7 тыс. долл.|21700 USD
correct 12 percent/year: 12 % per year|12 % годовых
correct -14.6056 dB: -14.6 dB|−14,6 дБ|-14.6 decibels
correct -20 dB/decade: -20 дБ/дек|-20 dB per decade
wrong -14.6056 dB: 14.6 dB
wrong_unit 20 dB: 20 Hz|20 %|20 dBm|10 раз
wrong_unit 10: 20 dB
missing_unit 20 dB: 20
correct 630 kVA: 0.63 MVA|630 кВ·А|630 кВА
wrong_unit 630 kVA: 630 kW|630 квар
correct 630 kvar: 630 квар|630 кВАр|0.63 Mvar
wrong_unit 630 kvar: 630 kW|630 kVA
wrong_unit 630 kW: 630 квар|630 кВ·А
missing_unit 0 kW: 0
correct 6 kN: 12*sin(30°) kN|12 sin 30° kN|12cos(pi/3) kN|12\\cdot\\sin(30^\\circ) kN|3*lg(100) kN|6*tg(45 град) кН
unreadable 6 kN: 12*sin(30) kN|12 sin π/6 kN|ln(0) kN|exp(9999) kN|6*ctg(0°) kN|sin(30° kN
unreadable 7 ohm: 3+4j ohm|3 - 4i Ом|3+j4 ohm|j7 ohm|7∠30° ohm|7j ohm|7k
correct 7 J: 7 j|3+4 J
wrong_unit 4.19 kJ/(kg*K): 4,19 кДж/кг|4.19 kJ/kg|4.19 KJ/KG|4,19 кДж/Кг|4.19 kJ/Kg|4.19 кДж/кмоль
wrong_unit 5 W/(m*K): 5 W/km|5 Вт/км|5 W/cm
correct 5 W/m**2: 5 Wm-2|5 Wm⁻²
correct 5 N*s/m: 5 Ns/m|5 ns/m|5 нс/м
correct 5 J/(kg*K): 5 Jkg-1K-1
unreadable 970 mm: 194х5 мм|194x5 mm|d = 194 × 5 мм|Ø194х5|194\\times5 mm|(194x5) мм
correct 970 mm: 194*5 мм|9,7×10² мм|9.7x10^2 mm
correct 6 m**2: 2x3 m2
unreadable 5 kN: 5 kN up|5 kN (T)|5 kN (C)|5 кН (сжатие)|5 кН сжатие|5 кН р|5 kN r|5 kN a|5 кН и|5 кН на|5 kN has
unreadable 5 mm: 5 мм сжатие|5 mm of compression|5 mm up|5 mm in|5 sum|5 sin|5 data|5 mid|5 up
wrong_unit 5 kW: 5 кВт ч|5 N m|5 Nm|5 кгм|5 kg m/s
"""


@pytest.mark.parametrize("row", VERDICTS.strip().splitlines(), ids=lambda row: row.partition(":")[0])
def test_verdicts(row):
    head, _, texts = row.partition(": ")
    verdict, number, *text = head.split()
    unit = parse_unit("".join(text))
    readings = {typed: read_answer(typed, unit, "ru", rules=RULES_OF_CHECK) for typed in texts.split("|")}
    found = {typed: judge(reading, unit.to_si(float(number)), unit) for typed, reading in readings.items()}
    assert found == dict.fromkeys(readings, verdict)


def test_a_step_in_decibels_keeps_its_number():
    problem = problem_from("""
        [given]
        L = { unit = "dB", value = -26 }
        [[step]]
        name = "A"
        unit = "dB"
        formula = "20 * lg(10) + L"
    """)
    assert write_value(problem.steps["A"], solve(problem, {"L": -26.0})["A"]) == "-6 dB"


def test_check_answers_every_line_on_levels(tmp_path, capsys):
    units = ["dB", "dBm", "dBW", "dBu", "Np", "octave", "decade", "dB/km"]
    path = tmp_path / "lines.jsonl"
    path.write_text("".join(json.dumps({"typed": f"-14.6 {u}", "expect": f"-14.6056 {u}"}) + "\n" for u in units))
    assert stepmark(["check", str(path)]) == 0
    assert [json.loads(line)["verdict"] for line in capsys.readouterr().out.splitlines()] == ["correct"] * len(units)


@pytest.mark.parametrize(
    ("text", "size", "kind", "label"),
    [
        ("var", 1, Kind.REACTIVE, "вар"),
        ("kvar", 1e3, Kind.REACTIVE, "квар"),
        ("lbm/min", 0.45359237 / 60, Kind.ORDINARY, "фунт/мин"),
        ("cfs", 0.3048**3, Kind.ORDINARY, "фут³/с"),
        ("cfm", 0.3048**3 / 60, Kind.ORDINARY, "фут³/мин"),
        ("psia", 6894.757, Kind.ABSOLUTE, "psia"),
    ],
)
def test_a_file_may_declare_what_pint_lacks(text, size, kind, label):
    unit = parse_unit(text)
    assert (unit.factor, unit.kind, unit_label(unit, "ru")) == (pytest.approx(size), kind, label)
    assert registry().Quantity(1, unit.text).to_base_units().magnitude == pytest.approx(size)


def test_the_three_powers_differ_from_version_2_on():
    first, second = (preview("5 kVA", parse_unit("kW"), "en", rules=rules_of_format(version)) for version in (1, 2))
    assert first.warning is None
    assert "another kind of power" in second.warning
    assert read_answer("5 kW", parse_unit("kvar"), "en").status is Status.OTHER_DIMENSION


@pytest.mark.parametrize(
    ("typed", "unit", "version", "status"),
    [
        ("0", "kN", 2, Status.QUANTITY),
        ("F = 0,0", "delta_degC", 2, Status.QUANTITY),
        ("0", "kN", 1, Status.BARE_NUMBER),
        ("0", "degC", 2, Status.BARE_NUMBER),
        ("0,1", "kN", 2, Status.BARE_NUMBER),
        ("0 m", "kN", 2, Status.OTHER_DIMENSION),
    ],
)
def test_zero_needs_no_unit_from_version_2_on(typed, unit, version, status):
    assert read_answer(typed, parse_unit(unit), "ru", rules=rules_of_format(version)).status is status

"""Complex numbers, lists, measurements, digits and directions, through the lines that `stepmark check` takes."""

import json
from pathlib import Path

import pytest

from app.cli.check import check_line
from grader.answers.complex_numbers import read_complex
from grader.answers.measurements import read_measurement
from grader.answers.parts import Asked
from grader.answers.reactions import read_reaction
from grader.answers.vectors import judge_up_to_factor, read_vector
from problems.units import parse_unit

SHARED = [json.loads(line) for line in Path(__file__).with_name("kinds.jsonl").read_text("utf-8").splitlines()]


def cases(kind, expect, lang="en", more=None, **typed_by_verdict):
    line = {"kind": kind, "expect": expect, "lang": lang, **(more or {})}
    return [
        line | {"typed": typed, "verdict": key} for key, all_typed in typed_by_verdict.items() for typed in all_typed
    ]


OWN = [
    *cases(
        "complex",
        "3+4j ohm",
        correct=[
            *("4i + 3 ohm", "3+4jΩ", "3 Ω + j4 Ω", "3 Ω + 4000j mΩ", "5 Ω ∠ 53.13°", "(5∠53.13°) Ω", "5<53.13 ohms"),
            *("5∠0.927 rad Ω", "5∠53°8' Ω", "5e^j53.13° Ω", "5 Ω·e^(j53.13°)", "5(cos 53.13° + j sin 53.13°) Ω"),
            *(
                "Z = 3 + j4 = 5∠53.1° Ω",
                r"$5\angle 53.13^\circ\,\Omega$",
                "5∠-306.87° Ω",
                "25/(3-4j) Ω",
                "5 cis 53.1° Ω",
            ),
            *("(0.003+0.004j) kΩ", "3e0+4e0j Ω", "5e^(j0.927 rad) Ω"),
        ],
        wrong=["4+3j Ω", "5 Ω", "3+4j kΩ"],
        wrong_unit=["3+4j J", "3 Ω + j4 V"],
        unreadable=[
            "5∠0.927 Ω",
            "5e^(j53.13) Ω",
            "3+4j = 3-4j Ω",
            "3±4j Ω",
            "3+j4 parrots",
            "Ω",
            "1/(0j) Ω",
            "5∠53°+2 Ω",
        ],
    ),
    *cases("complex", "-2.82296-2.41185j", correct=["3.71∠-139.5°"]),
    *cases("complex", "3+4j ohm", "ru", correct=["5e^(j53,1⁰) Ом", "5ej53,1° Ом", "3+J4 Ом", "(3+4j), Ом"]),
    *cases("complex", "3+4j kVA", correct=["3 kW + j4 kvar"], wrong_unit=["3+4j kW"]),
    *cases("vector", ["3 N", "-4 N"], correct=["5∠-53.13° N"]),
    *cases("set", ["2", "3"], correct=["x = 2 & x = 3"], unreadable=["x=2,3"]),
    *cases("set", ["1.41421", "-1.41421"], correct=[r"\pm\sqrt{2}"]),
    *cases(
        "measurement",
        "9.812 ± 0.034 m",
        "ru",
        correct=["(9,81 ± 0,03) м, ε = 0,3 %, P = 0,95", "(9,81 ± 0,03), м"],
        unreadable=["9,81 ± 0,03e-2 м", "9,81 ± 0,03 м, x = 1 м"],
    ),
    *cases("quantity", "-29.6 kN", "ru", correct=["29,6 кН, направлена вниз", "29,6 кН (стержень сжат)"]),
    *cases("complex", "0+2j", correct=["2∠π/2", "2e^(iπ/2)", "√(-4)", "2i", "j2"], unreadable=["1/2j"]),
    *cases(
        "vector",
        ["1.5 m", "2 m"],
        correct=[
            "(1.5,2) m",
            "<1.5, 2> m",
            "[1.5 2] m",
            "1.5, 2 m",
            "y = 2 m; x = 1.5 m",
            "2j + 1.5i m",
            "1.5î + 2ĵ m",
            "½(3, 4) m",
            "(3, 4)/2 m",
            "(1.5; 2)·10³ mm",
            r"\begin{pmatrix}1.5\\2\end{pmatrix} m",
            "r = (1.5, 2)^T m",
            r"1.5\hat{i} + 2\hat{j} m",
            "(3i + 4j)/2 m",
            "1.5i + 2j + 0k m",
            "(150 cm, 2 m)",
        ],
        wrong=["(1.5, 2, 0) m", "1.5 m", "1.5i + 2j + k m", "x = 2 m; y = 1.5 m"],
        missing_unit=["(1.5 m, 2)"],
        unreadable=["(1.5,, 2) m", "(1.5, 2 m", "1.5i + 2i m", "(1,5,2) m", "x = 1.5 m, x = 2 m"],
    ),
    *cases(
        "vector", ["1.5 m", "2 m"], "ru", correct=["(1,5; 2) м", "(1,5, 2) м", "{1,5;2} м", "1,5i + 2j м", "(1,5 2) м"]
    ),
    *cases("vector", ["3", "4"], "ru", correct=["(3,4)", "3 4"]),
    *cases("vector", ["1000 N", "0.1 N"], wrong=["(1000, 0) N"]),
    *cases("vector", ["1+2j", "3"], correct=["(1 + 2j; 3)"]),
    *cases(
        "vector",
        ["0", "1", "1"],
        more={"up_to": "factor"},
        correct=["(0; -2; -2)", "(0, 1, 1)/√2"],
        wrong=["0,0,0", "(0,1,2)"],
    ),
    *cases(
        "matrix",
        [["114 kN/m", "-24 kN/m"], ["-12 kN/m", "24 kN/m"]],
        correct=[
            "[[114, -24], [-12, 24]] kN/m",
            "[114 -24; -12 24] kN/m",
            "2·[57,-12;-6,12] kN/m",
            "114 -24\n-12 24 kN/m",
            r"K = \begin{bmatrix}114 & -24\\ -12 & 24\end{bmatrix} kN/m",
            "((114; -24); (-12; 24))·10³ N/m",
        ],
        wrong=["[[114, -12], [-24, 24]] kN/m", "[114, -24, -12, 24] kN/m"],
        unreadable=["[[114, -24], [24]] kN/m", "[114 -12; -24 24]^T kN/m"],
    ),
    *cases(
        "matrix",
        [["-1", "1.5"], ["0.5", "2"]],
        "ru",
        correct=["1/2·[-2 3; 1 4]", "[-1 1,5; 0,5 2]", "[[-1; 1,5]; [0,5; 2]]"],
    ),
    *cases(
        "set",
        ["-1", "1", "2"],
        correct=["±1; 2", "{2, -1, 1}", "x ∈ {-1,1,2}", "x1=-1 x2=1 x3=2", "-1, 1 and 2"],
        wrong=["±1", "±1; ±2"],
    ),
    *cases(
        "set",
        ["-1", "5"],
        correct=["2 ± 3", "x1,2 = 2 +- 3", "x₁,₂ = (4 ± 6)/2", "5,-1", "(5, -1)"],
        unreadable=["±2 ± 3"],
    ),
    *cases("set", ["1", "5"], "ru", correct=["1; 5", "1, 5", "1 и 5"], unreadable=["1,5", "{1,5}"], wrong=["x = 1,5"]),
    *cases("set", ["1.5", "2"], "ru", correct=["1,5, 2", "x1 = 1,5, x2 = 2", "1,5 или 2"], unreadable=["1,5,2"]),
    *cases("set", ["2", "2"], correct=["2", "2; 2", "x1 = x2 = 2"]),
    *cases("set", ["100", "100.5"], correct=["100.5; 100"], wrong=["100"]),
    *cases("set", ["31.207 rad/s", "51.385 rad/s"], correct=["51.4 and 31.2 rad/s"]),
    *cases("set", ["-7500+15709j 1/s", "-7500-15709j 1/s"], correct=["-7500 ± j15700 1/s", "(-7.5 ± 15.7j)·10³ s^-1"]),
    *cases("set", ["1.5 m", "-1.5 m"], "ru", correct=["±1,5 м", "x = ±150 см"], missing_unit=["±1,5"]),
    *cases(
        "measurement",
        "4718.3 ± 56.7 ohm",
        correct=[
            "4720 ± 60 Ω",
            "4718 ± 57 Ω",
            "R = (4.72 ± 0.06)·10³ Ω",
            "4.72 kΩ ± 60 Ω",
            "4.72(6)e3 Ω",
            "4718(57) Ω",
            "4720 Ω ± 1.2 %",
            "(4.72 ± 0.06) kΩ, P = 0.95",
            r"$4.72 \pm 0.06\,\mathrm{k\Omega}$",
            "4.718(0.057) kΩ",
        ],
        wrong=[
            "4718 ± 60 Ω",
            "4720 ± 57 Ω",
            "4718.3 ± 56.7 Ω",
            "4700 ± 60 Ω",
            "4718.3 Ω ± 1.2%",
            "4720 Ω ± 5%",
            "4720 ± 0 Ω",
        ],
        wrong_unit=["4720 Ω ± 60 V"],
        unreadable=["4720 Ω", "4720 ± Ω", "4720 ± -60 Ω", "4.72 ± 0.06·10³ Ω", "4720 ± 60 ± 1 Ω"],
    ),
    *cases("measurement", "20.34 ± 0.21 degC", correct=["(20.3 ± 0.2) °C", "293.49 ± 0.21 K", "20.3 °C ± 0.2 K"]),
    *cases(
        "measurement", "9.9961 ± 0.096", correct=["10.0 ± 0.1", "10.00 ± 0.10", "9.996 ± 0.096"], wrong=["10 ± 0.1"]
    ),
    *cases("measurement", "45.26 ± 1.24 percent", correct=["(45.3 ± 1.2) %", "45 ± 1 %"]),
    *cases(
        "quantity",
        "1204 m",
        more={"digits": 3},
        correct=["1200 m", "1.20 km"],
        wrong=["1.2 km", "1204 m", "1210 m", "2408/2 m"],
    ),
    *cases(
        "quantity",
        "-5.7735 kN",
        correct=[
            "5.77 kN (C)",
            "5.77 kN C",
            "5,77 кН, сжатие",
            "-5.77 kN (compression)",
            "5.77 kN↓",
            "-5.77 kN up",
            "down 5.77 kN",
        ],
        wrong=["5.77 kN up"],
        missing_unit=["5.77 down"],
        unreadable=["-5.77 kN down", "-5.77 kN (T)", "down"],
    ),
    *cases("quantity", "5 T", correct=["5 T"]),
    *cases("quantity", "5 kN", wrong_unit=["5 C"]),
    *cases(
        "quantity",
        "0.815",
        more={"direction": {"positive": "lagging", "negative": "leading"}},
        correct=["0.815 lag"],
        wrong=["0.815 lead"],
    ),
]


@pytest.mark.parametrize("line", SHARED + OWN, ids=lambda line: f"{line['kind']}-{line['typed']}")
def test_verdict(line):
    result = check_line(line)
    assert result["verdict"] == line["verdict"], result
    assert result["cause" if line["verdict"] == "unreadable" else "read_as"]


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("2Al + 3H₂SO₄ = Al₂(SO₄)₃ + 3H₂↑", "correct"),
        ("3 H2SO4(aq) + 2 Al(s) → 3 H2(g) + Al2(SO4)3(aq)", "correct"),
        ("Al + 3/2 H2SO4 -> 0,5Al2(SO4)3 + 1,5Н2", "correct"),
        ("4 : 6 : 2 : 6", "correct"),
        ("2, 3, 1, 3", "correct"),
        ("Al2(SO4)3 + 3H2 = 2Al + 3H2SO4", "wrong"),
        ("2Al + 3H2SO4 = Al2(SO4)3", "wrong"),
        ("2Al + 3H2SO4 = Al2(SO4)3 + 3H2O", "unreadable"),
    ],
)
def test_a_reaction(typed, verdict):
    reading = read_reaction(typed, "ru", ("Al", "H2SO4"), ("Al2(SO4)3", "H2"))
    assert judge_up_to_factor(reading, (2, 3, 1, 3), 0, is_positive=True).verdict == verdict


def test_parts_are_in_si_with_their_last_digits():
    asked = Asked(parse_unit("V"), "ru")
    for reading, parts, shown in (
        (read_complex("1,25 − j0,5 кВ", asked), [1250, 10, -500, 100], "(1,25 − j0,5) кВ"),
        (read_vector("(1,25; 1/2) кВ", asked, 2), [1250, 10, 500, 0], "(1,25; 0,5) кВ"),
        (read_measurement("2,50(6) мВ", asked), [0.0025, 1e-5, 6e-5, 1e-5], "(2,50 ± 0,06) мВ"),
    ):
        assert [number for part in reading.parts for number in part] == pytest.approx(parts)
        assert reading.read_as("ru") == shown
    assert read_complex("2∠90° В", asked).read_as("en") == "2∠90° V = j2 V"

"""The short cut must never read a text otherwise than the whole grammar does."""

import re
from random import Random

from grader.reading import answer, read_answer
from grader.reading.frames import read_framed
from problems.units import parse_unit
from tests.grader.reading.test_answers import OTHERS, RIGHT, TYPED, rows

NUMBERS = "0|1|10|007|12 500|12\u00a0500|1,500|0,000 25|1.5|,5|.5|2,1e3|1e0|5.|1.2.3|1e400|9e307|1 000,5|0,000"
SCRAPS = "| |.|,|-|=|7|3|x2|^|⁰|·10^3|·10⁰|e|e−2|(|)|/|:|'| 1/|{,}|\\,|\u200b|０|½|π|!| (7 м)|ок.|~"
DIGITS = re.compile(r"[0-9]+(?:[.,][0-9]+)?")


def texts(random, count):
    cases = [(case["typed"], case["expect"].partition(" ")[2]) for case in TYPED]
    cases += [(typed, "".join(unit)) for _, *unit, typed in rows(RIGHT)]
    cases += [(typed, "".join(unit)) for _, _, *unit, typed in rows(OTHERS)]
    for typed, unit in random.choices(cases, k=count):
        before, after = (random.choice(SCRAPS.split("|")) if random.random() < 0.3 else "" for _ in range(2))
        number = before + random.choice(NUMBERS.split("|")) + after
        yield DIGITS.sub(number.replace("\\", r"\\"), typed, count=1), parse_unit(unit), random.choice(("en", "ru"))


def differences(cases, monkeypatch):
    short = [read_answer(*case) for case in cases]
    monkeypatch.setattr(answer, "read_framed", lambda *_: None)
    readings = zip(cases, short, [read_answer(*case) for case in cases], strict=True)
    return [
        (case[0], a.read_as("en"), b.read_as("en"))
        for case, a, b in readings
        if (a.status, a.number, a.value) != (b.status, b.number, b.value)
    ]


def test_the_short_cut_agrees_with_the_whole_grammar(monkeypatch):
    assert differences(list(texts(Random(1), 5000)), monkeypatch) == []


def test_labels_powers_and_markup_take_the_short_cut():
    for typed in ("p_1 = −1,2·10⁵ Па.", r"$-1.2\times10^{5}\,\mathrm{Pa}$", "Ответ: -120\u00a0000 Па"):
        number, _ = read_framed(typed, parse_unit("Pa"), "ru", ())
        assert number.value == -120_000

"""Whatever is typed for a formula, a complex number, a list or a measurement gets a verdict, and a cause if unread."""

import pytest

from app.cli import check_keys
from app.cli.check import KINDS, check_line
from grader.answers.formula import read_formula
from grader.answers.reactions import read_reaction
from problems.presentation.mathml import to_mathml
from tests.grader.answers.test_compound_answers import OWN, SHARED
from tests.support.fuzzing import damaged_document, damaged_text, rounds, survives

SIGNS = [
    *"∠±∓√°^_|,;=ij ",
    "\\frac",
    "sin",
    "e^",
    "^9^9",
    "log_",
    "10^",
    "1e308",
    "1e-308",
    "\\\\",
    "max(",
    "ln",
    "^-1",
]


def damaged(random, text):
    for _ in range(random.randint(0, 2)):
        at = random.randint(0, len(text))
        text = text[:at] + random.choice(SIGNS) + text[at:]
    return damaged_text(random, text) if random.random() < 0.6 else text


def check(line):
    result = KINDS[line["kind"]](line, line["typed"], line["lang"])
    assert result["read_as"] or result["cause"] or not any(map(str.isalnum, line["typed"]))
    if result.get("latex"):
        assert to_mathml(result["latex"]).startswith("<math")
        symbols = check_keys.formula(line).symbols
        first, again = (read_formula(text, symbols, line["lang"]) for text in (line["typed"], result["read_as"]))
        values = {name: 0.7 + n / 9 for n, name in enumerate(symbols.by_name)}
        if again.node and first.value_at(values) is not None:
            assert again.value_at(values) == pytest.approx(first.value_at(values))


@pytest.mark.parametrize("kind", KINDS)
def test_damaged_answers(kind):
    lines = [line for line in SHARED + OWN if line["kind"] == kind]
    for random in rounds(500):
        line = random.choice(lines)
        assert survives(check, line | {"typed": damaged(random, line["typed"]), "lang": random.choice(("en", "ru"))})


def test_damaged_reactions():
    for random in rounds(300):
        typed = damaged(random, random.choice(("2Al + 3H₂SO₄ = Al₂(SO₄)₃ + 3H₂↑", "2 : 3 : 1 : 3")))
        reading = read_reaction(typed, "ru", ("Al", "H2SO4"), ("Al2(SO4)3", "H2"))
        assert reading.parts or reading.cause or not typed.strip()


def test_damaged_lines_give_a_verdict_or_an_error():
    taken = [survives(check_line, damaged_document(random, random.choice(SHARED + OWN))) for random in rounds(600)]
    assert any(taken) and not all(taken)

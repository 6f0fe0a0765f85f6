"""Values inside an author's mathematics, and the warnings about what hardly was meant."""

import pytest

from problems.errors import FormatError
from problems.loading import load_problem
from problems.presentation.statement import statement
from problems.source import Source


def problem(text, head="", a="value = -1"):
    givens = f'[given]\na = {{ {a} }}\nb = {{ value = 0 }}\nd = {{ unit = "mm", value = 2.5 }}\n'
    file = f"{head}\ntitle = 'T'\nstatement = '''{text}'''\n{givens}[[step]]\nname = 'y'\nformula = 'a'"
    return load_problem(Source.single("sample/problem", file))


@pytest.mark.parametrize(
    ("latex", "shown"),
    [
        (r"\frac{a}{b} = \frac{\val{d}}{\num{d}}", "ab=2,5мм2,5"),
        (r"x^2 \term{a}{x} \term{b}{y} \term{d}{z_{1}} \term{a}{} = \term{b}{x}", "x2−x+2,5z1−1=0"),
        (r"\term{d}{x} - \val{a} + \val{d}^2", "2,5x−(−1)+(2,5мм)2"),
    ],
)
def test_values_stand_in_mathematics(latex, shown):
    assert statement(problem(f"${latex}$", "format = 2"), {}, "ru").body.striptags() == shown


@pytest.mark.parametrize(
    ("text", "cause"),
    [("$x = {a}$", "shows the letter"), (r"$\val{y}$", "unknown given"), (r"\val{a}", "only between")],
)
def test_a_doubtful_gap_is_a_warning_in_version_1_and_a_fault_in_version_2(text, cause):
    [warning] = problem(text).warnings
    assert cause in str(warning)
    with pytest.raises(FormatError, match=f"statement: .*{cause}"):
        problem(text, "format = 2")


def test_a_list_under_value_is_warned_of():
    [warning] = problem("Text", a="value = [1, 2]").warnings
    assert "given.a.value: each variant gets just one" in str(warning)
    assert not problem("Text", a="values = [1, 2]").warnings

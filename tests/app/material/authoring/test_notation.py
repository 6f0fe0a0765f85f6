import pytest

from app.material.authoring.notation import rewrite, without_left_side
from app.material.authoring.typed import read_formula

NAMES = {"F", "L", "P", "a", "b", "w", "σ_доп", "beam", "W", "max", "сила"}


def written(text):
    return rewrite(read_formula(text, "ru"), NAMES)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("0,25F L", "0.25*F * L"),
        ("F(L - a)(L + a) : 4", "F*(L - a)*(L + a) / 4"),
        ("2πa", "2*pi * a"),
        ("a / 2 + 3b", "a / 2 + 3*b"),
        ("a / (2g)", "a / (2*g)"),
        ("2√a + √(a² + b⁻¹)", "2 * sqrt(a) + sqrt(a**2 + b**-1)"),
        ("F tg(30°) + SIN(45) + cos(1)", "F * tan(30 [deg]) + sin(45 [deg]) + cos(1)"),
        ("a > 20 °С и b = 1e3", "a > 20 [degC] and b == 1e3"),
        ("|a - b| + max(a; b)", "abs(a - b) + max(a, b)"),
        ("Р * beam.W / cила", "P * beam.W / сила"),  # the first letters are of the other alphabet
        ("a if w == 'b: 2a' else 5 [m/s]", "a if w == 'b: 2a' else 5 [m/s]"),
    ],
)
def test_the_notation_of_paper_is_rewritten_once(typed, meant):
    assert written(typed) == meant == written(meant)


@pytest.mark.parametrize(
    "typed", ["w^2 / 2g", "1 / 2 a", "a / b^2 L", "a / 2^-1 b", "a / 2 * 3b", "5 кН", "sqr(a)", ""]
)
def test_what_is_doubtful_is_left_for_the_check(typed):
    assert written(typed) == typed


@pytest.mark.parametrize(("typed", "meant"), [("M = F * L", "F * L"), ("=F", "F"), ("a == b", "a == b")])
def test_a_left_side_is_dropped(typed, meant):
    assert without_left_side(typed) == meant


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("F e^(j a)/b", "F * exp(j * a)/b"),
        ("2e^(-(a + b)) + e^-a", "2*exp(-(a + b)) + exp(-a)"),
        ("F conj(a)", "F * conj(a)"),
        *((doubtful, doubtful) for doubtful in ("2e^-3", "2e^(-3)", "e^a/b", "e^(a)^2", "e^(a", "be^(a)")),
    ],
)
def test_a_power_of_e_with_one_reading_is_exp(typed, meant):
    assert written(typed) == meant


def test_an_own_e_stays():
    assert rewrite("e^(a)", {"e", "a"}) == "e^(a)"

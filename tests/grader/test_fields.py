import pytest

from grader.fields import meaning_of, preview_answer
from problems.presentation.mathml import to_mathml
from tests.grader.kinds import worked


def preview(file, name, text, lang="en", **more):
    return preview_answer(worked(file), name, text, lang, unit_shown=False, **more)


def meaning(file, name, text, lang="en"):
    return meaning_of(worked(file), name, text, lang, unit_shown=False)


@pytest.mark.parametrize(
    ("file", "name", "text", "same", "other"),
    [
        ("phasors", "X_L", "1.5 kohm", "1500 Ом", "1500"),
        ("phasors", "X_C", "19.9 ohm", "0,0199 кОм", "19.90 ohm"),
        ("phasors", "Z", "j5 ohm", "5∠90° Ом", "-j5 ohm"),
        ("phasors", "pf", "0.8 leading", "-0,8", "0.8 lagging"),
        ("phasors", "X_L.formula", "2 pi f L", "L·2πf", "pi f L"),
        ("motion", "v_y", "-c omega sin(omega t)", "−ωc sin ωt", "c omega sin(omega t)"),
        ("motion", "v", "(1; 2) m/s", "100i + 200j см/с", "(2; 1) m/s"),
        ("vibration", "K", "[[1, 2], [3, 4]] kN/m", "[1000 2000; 3000 4000] Н/м", "[[1, 3], [2, 4]] kN/m"),
        ("examples/matrix-eigenvalues", "eig", "1; -1; 2", "2; ±1", "1; 2"),
        ("examples/matrix-eigenvalues", "v", "(0; 1; 1)", "(0; -2; -2)", "(1; 1; 1)"),
        ("ode", "y_g", "A e^x + B e^(2x)", "C1 e^x + C2 e^(2x)", "A e^x + B e^(3x)"),
        ("measurement", "d", "(12.016 ± 0.005) mm", "12,016 мм ± 5 мкм", "(12.016 ± 0.006) mm"),
        ("reaction", "eq", "Zn + H2SO4 = ZnSO4 + H2", "2H₂SO₄ + 2Zn → 2H₂ + 2ZnSO₄", "2Zn + H2SO4 = ZnSO4 + H2"),
    ],
)
def test_every_kind_is_previewed_and_has_one_meaning(file, name, text, same, other):
    shown = preview(file, name, text)
    assert shown.read_as
    assert shown.warning is None
    assert meaning(file, name, text) == meaning(file, name, same, "ru") != meaning(file, name, other)
    assert meaning(file, name, " ") == ""
    assert preview(file, name, "?!").warning


def test_a_formula_is_typeset():
    assert r"\omega" in preview("motion", "v_y", "c omega").latex
    assert preview("phasors", "X_L", "2 ohm").latex is None


@pytest.mark.parametrize(
    ("file", "name", "text", "mathml"),
    [
        ("phasors", "Z", "5∠90° Ом", "∠"),
        ("motion", "v", "(1,5e-9; 2) м/с", "<msup><mn>10</mn>"),
        ("vibration", "K", "[1 2; 3 4] кН/м", "<mtable"),
        ("examples/matrix-eigenvalues", "eig", "2; ±1", "{</mo>"),
        ("measurement", "d", "(12,010 ± 0,005) мм", "12,010</mtext><mo>±</mo>"),
    ],
)
def test_a_compound_value_is_typeset(file, name, text, mathml):
    shown = to_mathml(preview(file, name, text, "ru").latex, display=True)
    assert shown.startswith("<math")
    assert mathml in shown
    assert " style=" not in shown


def test_a_list_may_fill_its_field():
    row = "[" + ", ".join(["-0.1666666667000000000000000"] * 3) + "]"
    matrix = f"[{row}, {row}, {row}]"
    assert len(matrix) > 200
    assert preview("examples/matrix-eigenvalues", "inv", matrix).warning is None
    assert "over 1000" in preview("examples/matrix-eigenvalues", "inv", matrix * 4).warning


def test_the_letters_of_an_asked_formula_do_not_give_it_away():
    assert preview("phasors", "X_L.formula", "U / R + C").warning is None


@pytest.mark.parametrize(
    ("file", "name", "text", "words"),
    [
        ("motion", "v", "(1; 2; 3) m/s", "components must be 2"),
        ("motion", "v", "(1; 2)", "unit is missing"),
        ("phasors", "X_C", "19.89 ohm", "significant digits: 3"),
        ("phasors", "P", "2 kvar", "another kind of power"),
        ("measurement", "d", "12.0162 ± 0.005 mm", "same decimal place"),
    ],
)
def test_a_fault_of_form_is_told_while_typing(file, name, text, words):
    assert words in preview(file, name, text).warning

"""Every kind of value has what numbers have: rounding, follow-through, named slips, and nothing for junk."""

from random import Random

import pytest

from grader.copying import Variants
from grader.distractors import distractors
from grader.marking import mark_problem
from grader.simulation import Student, scaled, simulate
from problems.errors import InputError
from tests.grader.kinds import NAMES, drawn, worked
from tests.grader.marking.papers import not_correct, problem_of, sit

FOLLOWS = "follow_through"
CIRCUIT = {"R": "14 ohm", "L": "95 mH", "C": "160 uF"}
SLIDER = {"m": "1.7 kg", "b": "0.45 m/s**3", "c": "0.7 m", "omega": "2.2 1/s"}
MASSES = {"m_1": "60 kg", "m_2": "14 kg", "k_1": "90 kN/m", "k_2": "24 kN/m"}
EQUATION = {"p": "2", "q": "-3", "b": "9", "y_0": "2", "y_1": "-3"}
PINS = {"n": "10", "d_m": "12.0162 mm", "s": "6.4 um"}
ACID = {"metal": "Al", "n": "0.05 mol", "T": "20 degC", "p": "100 kPa"}


def marked(file, given, lang="en", **answers):
    return mark_problem(worked(file), given, answers, lang, asked=answers)


@pytest.mark.parametrize("file", NAMES)
def test_honest_students_lose_nothing(file):
    problem = worked(file)
    for seed, given in enumerate(drawn(file)):
        blank = Random(seed).sample(problem.results, len(problem.results) // 2)
        for lang, student in (("en", Student(3)), ("ru", Student(3, "mixed", True, True, blank=blank))):
            result = mark_problem(problem, given, simulate(problem, given, student, lang, seed), lang)
            assert not_correct(result) == dict.fromkeys(student.blank, "blank")


@pytest.mark.parametrize("file", NAMES)
def test_one_slip_costs_one_step(file):
    problem, given = worked(file), drawn(file)[0]
    for name in problem.results:
        step = problem.steps[name]
        is_free = step.value_kind.name == "reaction" or getattr(step.value_kind, "up_to", "") == "factor"
        result = sit(problem, given, digits=4, slips={name: scaled(step, 1.37)})
        lost = [each for each, mark in result.steps.items() if mark.credit < 1 and mark.verdict != "blank"]
        assert lost == ([] if is_free else [name])


@pytest.mark.parametrize("file", NAMES)
@pytest.mark.parametrize("number", [0, 1])
def test_junk_earns_nothing(file, number):
    problem = worked(file)

    def junk(step):
        kind, size = step.value_kind.name, step.value_kind.shape.size
        row = "; ".join([str(number)] * (size[-1] if size else 2))
        texts = {"vector": f"({row})", "set": row, "matrix": f"[{'; '.join([f'[{row}]'] * (size or [0])[0])}]"}
        return str(number) if kind == "formula" else f"{texts.get(kind, number)} {step.unit.text}"

    answers = {name: junk(problem.steps[name]) for name in problem.results}
    marks = mark_problem(problem, drawn(file)[0], answers, "en").steps.values()
    # A right value may happen to round to 1.
    assert [mark for mark in marks if mark.credit and mark.mistake != "early-rounding"] == []


@pytest.mark.parametrize("file", NAMES)
def test_any_answer_in_any_field_is_marked(file):
    problem, given, random = worked(file), drawn(file)[0], Random(file)
    texts = ["", "x", "0", "1e300", "j", "(1; 2)", "(0; 0; 0)", "(j; 1; 2)", "[[1, 2], [2, 4]]", "1e-300 ± 0", "5 ± 1"]
    texts += ["1/0", "ln(-x^2)", "9^9^9^x", "max(x, 1)", "A + B", "2;3;1;3", "0;0;0;0", "H2 = H2", "1e308+1e308j"]
    for _ in range(12):
        answers = simulate(problem, given, Student(), "en", 0)
        answers |= {name: random.choice(texts) for name in random.sample(sorted(answers), 2)}
        marks = mark_problem(problem, given, answers, "en").steps.values()
        assert all(mark.feedback.en and mark.feedback.ru for mark in marks)


@pytest.mark.parametrize(
    ("file", "given", "answers", "expected"),
    [
        (
            "phasors",
            CIRCUIT,
            {"Z": "(14 + j49.74) Ω", "I": "4.451∠-74.28° A", "P": "0.2774 kW", "pf": "0.2709 lagging"},
            {"Z": "added", "I": FOLLOWS, "P": FOLLOWS, "pf": FOLLOWS},
        ),
        ("phasors", CIRCUIT, {"I": "4.451∠-74.28° A", "pf": "0.2709 lag"}, {"I": "added", "pf": FOLLOWS}),
        ("phasors", CIRCUIT, {"U_C": "(154.3 + j217.1) V"}, {"U_C": "sign"}),
        ("phasors", CIRCUIT, {"I": "(11 - j7.8) A"}, {}),
        ("phasors", CIRCUIT, {"U_C": "(-150 - j220) V"}, {"U_C": "early-rounding"}),
        ("phasors", CIRCUIT, {"pf": "0.815 leading"}, {"pf": "sign"}),
        ("phasors", CIRCUIT, {"X_C": "19.894 ohm", "Z": "14 + 9.951j ohm"}, {"X_C": "wrong"}),
        ("phasors", CIRCUIT, {"X_C": "19.8 ohm"}, {"X_C": "wrong"}),
        (
            "motion",
            SLIDER,
            {"v_y": "c ω sin ωt", "F_y": "m c ω² cos ωt", "v": "(1.094; 1.413) m/s", "alpha": "52.26°"},
            {"v_y": "sign", "F_y": FOLLOWS, "v": FOLLOWS, "alpha": FOLLOWS},
        ),
        ("motion", SLIDER, {"v_y": "-c ω cos ωt"}, {"v_y": "sine-cosine"}),
        ("motion", SLIDER, {"v_y": "-c sin ωt", "F_y": "-m c ω cos ωt"}, {"v_y": "dropped-factor", "F_y": FOLLOWS}),
        ("motion", SLIDER, {"v_y": "c", "v": "(1.094; 0.7) m/s"}, {"v_y": "wrong_unit", "v": "wrong"}),
        ("motion", SLIDER, {"v": "(1094; -1413) m/s"}, {"v": "unit-scale"}),
        ("motion", SLIDER, {"v": "(1; 2; 3) m/s", "alpha": "-52.26°"}, {"v": "wrong"}),
        (
            "vibration",
            MASSES,
            {"K": "[90, -24; -24, 24] kN/m", "w": "49.42; 27.79 rad/s", "mode": "(1; 1.82)"},
            {"K": "dropped-term", "w": FOLLOWS, "mode": FOLLOWS},
        ),
        (
            "ode",
            EQUATION,
            {"roots": "-1; 3", "y_g": "A e^(3x) + B e^(-x) - 3x - 2", "y": "e^(3x) + 3e^(-x) - 3x - 2"},
            {"roots": "sign", "y_g": FOLLOWS, "y": FOLLOWS},
        ),
        ("ode", EQUATION, {"y_p": "e^x − 3x − 2", "Y": "3e^x − 0.333e^(−3x) − 1.5x² − 2x + C", "area": "1.97"}, {}),
        ("ode", EQUATION, {"y_p": "10^12 e^x"}, {"y_p": "wrong"}),
        ("ode", EQUATION, {"y": "99999.5 - 99999.5 + x^2"}, {"y": "wrong"}),
        ("ode", EQUATION, {"y_g": "A e^x - 3x - 2"}, {"y_g": "wrong"}),
        ("measurement", PINS, {"d": "(12.016 ± 0.005) mm"}, {}),
        ("measurement", PINS, {"d": "(12.0162 ± 0.00458) mm"}, {"d": "wrong"}),
        ("measurement", PINS, {"d": "(12.0162 ± 0.0020) mm"}, {"d": "dropped-factor"}),
        ("measurement", PINS, {"t_p": "1.96", "d": "(12.0162 ± 0.0040) mm"}, {"t_p": "wrong", "d": FOLLOWS}),
        ("reaction", ACID, {"eq": "4; 6; 2; 6", "V": "1.83 L"}, {}),
        ("reaction", ACID, {"eq": "2Al + 3H2SO4 = Al2(SO4)3 + 6H2", "V": "3.66 L"}, {"eq": "wrong", "V": FOLLOWS}),
    ],
)
def test_slips_are_named_and_followed(file, given, answers, expected):
    assert not_correct(marked(file, given, **answers)) == expected


@pytest.mark.parametrize(
    ("file", "given", "name", "typed", "en", "ru"),
    [
        ("motion", SLIDER, "v_y", "c + t", "dimensions are impossible", "Размерности не согласуются"),
        ("motion", SLIDER, "v", "(1; 2; 3) m/s", "components must be 2", "компонент"),
        ("phasors", CIRCUIT, "X_C", "19.894 ohm", "significant digits: 3", "значащих цифр: 3"),
        ("reaction", ACID, "eq", "2; 3; 1; 6", "atoms", "атомов"),
    ],
)
def test_feedback_says_what_is_plain_to_see(file, given, name, typed, en, ru):
    feedback = marked(file, given, **{name: typed}).steps[name].feedback
    assert en in feedback.en
    assert ru in feedback.ru


def test_a_missing_unit_costs_half_and_follows_through():
    result = marked("phasors", CIRCUIT, Z="14 + j9.95", I="13.39∠-35.4° A")
    assert [(mark.verdict, mark.credit) for mark in result.steps.values()] == [("missing_unit", 0.5), ("correct", 1)]


def test_a_misread_given_costs_one_compound_step():
    misread = simulate(worked("motion"), SLIDER | {"b": "0.54 m/s**3"}, Student(), "en", 0)
    result = mark_problem(worked("motion"), SLIDER, misread, "en")
    assert [name for name, mark in result.steps.items() if not mark.credit] == ["v"]


def test_rounding_of_parts_is_allowed_for_where_a_step_magnifies_it():
    problem = problem_of("""
    format = 2
    given.a = { value = 10.04 }
    step = [
        { name = "v", type = "vector", size = 2, formula = "[a, 1.05 * a]" },
        { name = "gap", formula = "v.y - v.x - 0.4" },
    ]
    """)
    for gap, verdict in (("0.102", "correct"), ("0.1", "correct"), ("0.14", "correct"), ("0.2", "wrong")):
        assert mark_problem(problem, {}, {"v": "(10.0; 10.5)", "gap": gap}, "en").steps["gap"].verdict == verdict


def test_a_measured_temperature_has_no_kelvin_to_spare():
    problem = problem_of("""
    format = 2
    given.t = { unit = "degC", value = 36.63 }
    step = [{ name = "m", type = "measurement", unit = "degC", formula = "t ± 0.21 [K]" }]
    """)
    assert [mark_problem(problem, {}, {"m": f"({t} ± 0.2) °C"}, "en").score for t in (36.6, 36.9)] == [1, 0]


def test_one_slip_in_a_complex_system_costs_one_step():
    problem = problem_of("""
    format = 2
    given.E = { value = 10 }
    system.mesh = { unknowns = ["a", "b"], equations = ["(2 + j) * a + b == E", "a - 3 * j * b == 4"] }
    step = [{ name = "a", type = "complex", system = "mesh" }, { name = "b", type = "complex", system = "mesh" }]
    """)
    assert not_correct(mark_problem(problem, {}, {"a": "3 + 2j", "b": "6 - 7j"}, "en")) == {"a": "wrong", "b": FOLLOWS}


def test_options_and_copying_pass_over_compound_steps():
    problem = worked("motion")
    with pytest.raises(InputError, match="cannot be asked with options"):
        distractors(problem, SLIDER, "v", 4, 0)
    assert len(distractors(problem, SLIDER, "power", 4, 0).wrong) == 3
    own, other = drawn("motion")
    copied = {name: (text, "en") for name, text in simulate(problem, other, Student(), "en", 0).items()}
    assert Variants(problem, [own, other]).source_of(0, copied, copied).steps == ("alpha", "power")

"""A formula equals its rearrangements, and no mutation of it that changes its value. sympy is the second opinion."""

from random import Random

import pytest
import sympy

from grader.answers.formula import FormulaKey, Symbols, judge_formula, read_formula, read_script_formula
from problems.units import NO_UNIT

X, Y, Z = sympy.Symbol("x", real=True), sympy.Symbol("y", positive=True), sympy.Symbol("z", positive=True)
UNITS = dict.fromkeys("xyz", NO_UNIT)
SYMBOLS = Symbols.of_units(UNITS, positive="yz")
POINTS = [
    {X: sympy.Rational(n, 7), Y: sympy.Rational(11, abs(n)), Z: sympy.Rational(abs(n), 3)} for n in (-13, -2, 5, 17)
]
REARRANGEMENTS = (
    sympy.expand,
    sympy.together,
    sympy.expand_trig,
    sympy.factor_terms,
    lambda formula: sympy.expand(formula * (Y + 2)) / (Y + 2),
    lambda formula: formula + sympy.sin(X) ** 2 + sympy.cos(X) ** 2 - 1,
)


def drawn(random, depth=3):
    if not depth:
        return random.choice((X, X, Y, Z, sympy.Integer(random.randint(1, 9)), sympy.pi))
    a, b = drawn(random, depth - 1), drawn(random, random.randrange(depth))
    leaf = random.choice((X, Y, X + Z, 2 * X))
    return random.choice(
        (a + b, a - b, a * b, a / (b**2 + Y), a**2, a * sympy.sin(leaf), a + sympy.exp(leaf), sympy.sqrt(b**2 + Z) * a)
    )


def mutated(random, formula):
    part = random.choice(list(sympy.preorder_traversal(formula)))
    tiny = sympy.Rational(1, 10**12)
    return formula.xreplace({part: random.choice((-part, 2 * part, part + 1, part * (1 + tiny), X, Y, part**2))})


def is_correct(answer, formula):
    key = FormulaKey(read_script_formula(str(formula), UNITS), SYMBOLS)
    typed = str(answer).replace("log(", "ln(").replace("E", "e").replace("**", "^").replace(" ", "")
    reading = read_formula(typed, SYMBOLS, "en")
    return judge_formula(reading, key).verdict == "correct" if reading.node else None


@pytest.mark.parametrize("seed", range(4))
def test_a_formula_equals_its_rearrangements(seed):
    random, results = Random(seed), []
    for _ in range(15):
        formula = drawn(random)
        results += [(is_correct(change(formula), formula), formula) for change in random.sample(REARRANGEMENTS, 3)]
    assert [formula for result, formula in results if result is False] == []
    assert sum(result is True for result, _ in results) > 30


@pytest.mark.parametrize("seed", range(4))
def test_no_mutation_that_changes_the_value_passes(seed):
    random, changed = Random(seed), 0
    for _ in range(20):
        formula = drawn(random)
        other = mutated(random, formula)
        gaps = (abs((other - formula).evalf(40, subs=point)) for point in POINTS)
        if any(gap.is_finite and gap > 1e-30 for gap in gaps):
            changed += 1
            assert not is_correct(other, formula), (other, formula)
    assert changed > 10

"""Any solution of a differential equation: the answer is put into the equation."""

import math
from collections.abc import Sequence
from itertools import islice
from typing import Any

from grader.answers.formula.precise import Calculator, Point
from grader.answers.formula.reading import FormulaReading
from grader.answers.formula.sampling import candidates
from grader.answers.formula.symbols import Symbols
from grader.answers.judgement import CORRECT, WRONG, Judgement
from grader.verdicts import VERDICTS_OF_FORM, Verdict
from problems.formulas.nodes import FAILURES, Node
from problems.text import Text

# Differences over a step of 2⁻⁴⁸ err by 2⁻⁹⁶, and leave bits to spare up to the sixth derivative.
_BITS, _STEP_BITS, _AGREEING_BITS, _ROUGH_BITS = 448, 48, 64, 20
# A point with a larger term decides nothing: beside 10³⁰·eˣ, any wrong term would pass for rounding.
_LARGEST_BITS = 32
_POINTS, _MOST_TRIES, _MOST_WORK = 5, 24, 2500
_TRIVIAL = Text("A solution other than zero is needed.", "Нужно решение, отличное от нуля.")


class DifferentialEquation:
    """`residual` is zero for a solution. `unknowns` are its names for the function and each derivative, in order.

    Read answers with its `symbols`, which admit arbitrary constants.
    """

    def __init__(self, residual: Node, unknowns: Sequence[str], variable: str, symbols: Symbols) -> None:
        self.residual, self.unknowns, self.variable = residual, unknowns, variable
        self.order = len(unknowns) - 1
        self.symbols = symbols.with_constants(several=True)


def judge_solution(reading: FormulaReading, equation: DifferentialEquation) -> Judgement:
    if (answer := reading.node) is None:
        return Judgement(VERDICTS_OF_FORM[reading.status], reading.cause)
    solved, is_zero, work = [], True, 0
    for point in islice(candidates(equation.symbols), _MOST_TRIES):
        calculator = Calculator(_BITS)
        try:
            derivatives = _derivatives(answer, equation, calculator, point)
            is_moderate = max(calculator.largest, calculator.mp.mag(derivatives[0])) <= _LARGEST_BITS
            if is_moderate and (equation.symbols.is_complex or calculator.is_real(derivatives[0])):
                if not _satisfy(derivatives, equation, calculator, point):
                    return WRONG
                solved.append(point)
                is_zero = is_zero and calculator.mp.mag(derivatives[0]) < max(calculator.largest, 0) - _BITS // 2
        except FAILURES:
            pass
        work += calculator.work
        if len(solved) == _POINTS or work > _MOST_WORK:
            break
    if not solved:
        return WRONG
    if is_zero:
        return Judgement(Verdict.WRONG, _TRIVIAL)
    return CORRECT


def _derivatives(answer: Node, equation: DifferentialEquation, calculator: Calculator, point: Point) -> list[Any]:
    """The value and each derivative up to the equation's order, by central differences."""
    mp, order = calculator.mp, equation.order
    x = mp.convert(point[equation.variable])
    half_step = mp.ldexp(abs(x), -_STEP_BITS)
    near = {
        k: calculator.value(answer, {**point, equation.variable: x + k * half_step}) for k in range(-order, order + 1)
    }
    return [
        sum((-1) ** k * math.comb(n, k) * near[n - 2 * k] for k in range(n + 1)) / (2 * half_step) ** n
        for n in range(order + 1)
    ]


def _satisfy(derivatives: list[Any], equation: DifferentialEquation, found_by: Calculator, point: Point) -> bool:
    calculator = Calculator(_BITS)
    left = calculator.value(equation.residual, {**point, **dict(zip(equation.unknowns, derivatives, strict=True))})
    size = max(calculator.largest, *map(calculator.mp.mag, derivatives), found_by.largest - _BITS // 4)
    return not left or calculator.mp.mag(left) < size - (_ROUGH_BITS if calculator.is_rough else _AGREEING_BITS)

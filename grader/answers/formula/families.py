"""A family of functions, such as C₁eˣ + C₂e⁻³ˣ, whose constants a student may name and group freely."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from grader.answers.formula.precise import Calculator, Point
from grader.answers.formula.reading import FormulaReading
from grader.answers.formula.rounding import STORED, nudged_keys, rounded_answers
from grader.answers.formula.sampling import candidates
from grader.answers.formula.symbols import Symbols
from grader.answers.judgement import CORRECT, WRONG, Judgement
from grader.verdicts import VERDICTS_OF_FORM, Verdict
from problems.formulas.nodes import FAILURES, Node
from problems.text import Text

_BITS, _STEP = 192, 2.0**-80
_EXACT = 1e-20
# The fit passes a rounded number's error on, made larger.
_MAGNIFIED, _WIDEST = 10, 0.02
_SPARE_POINTS, _TRIALS, _MOST_STARTS, _MOST_STEPS, _MOST_WORK = 3, 2, 6, 12, 8000
_TOO_FEW = Text(
    "The number of independent arbitrary constants must be {count}.",
    "Число независимых произвольных постоянных должно быть равно {count}.",
)


class Family:
    """`constants` are those of the `symbols` that are arbitrary. Read answers with this object's `symbols`."""

    def __init__(
        self, node: Node, symbols: Symbols, constants: Sequence[str], variable: str, relative: float = STORED
    ) -> None:
        marked = (replace(each, is_free=each.name in constants) for each in symbols.by_name.values())
        self.node, self.constants, self.variable = node, constants, variable
        self.symbols = Symbols(marked, is_complex=symbols.is_complex).with_constants(several=True)
        self.relative, self.is_exact = relative, not nudged_keys(node, relative)


def judge_family(reading: FormulaReading, family: Family) -> Judgement:
    """The answer has as many independent constants, and for values of them the key's constants can be fitted to it."""
    if (answer := reading.node) is None:
        return Judgement(VERDICTS_OF_FORM[reading.status], reading.cause)
    own = sorted(name for name in answer.inputs() if family.symbols.by_name[name].is_free)
    if fault := fault_of_constants(reading, len(family.constants)):
        return fault
    is_exact = family.is_exact and not rounded_answers(answer, family.relative)
    relative = _EXACT if is_exact else min(family.relative * _MAGNIFIED, max(family.relative, _WIDEST))
    calculator, fitted = Calculator(_BITS), 0
    for start in islice(candidates(family.symbols), _MOST_STARTS):
        places = [start[family.variable] * (0.35 + 0.29 * n) for n in range(len(own) + _SPARE_POINTS)]
        points = [{**start, family.variable: place} for place in places]
        try:
            wanted = [calculator.value(answer, point) for point in points]
            if not _are_independent(_slopes(answer, own, points, wanted, calculator), calculator.mp):
                return Judgement(Verdict.WRONG, _TOO_FEW.format(count=len(own)))
            fitted += _can_be_fitted(family, points, wanted, calculator, relative)
        except FAILURES:
            continue
        if fitted == _TRIALS:
            return CORRECT
        if calculator.work > _MOST_WORK:
            break
    return WRONG


def fault_of_constants(reading: FormulaReading, count: int) -> Judgement | None:
    names = reading.node.inputs() if reading.node else ()
    has_as_many = sum(reading.symbols.by_name[name].is_free for name in names) == count
    return None if has_as_many else Judgement(Verdict.WRONG, _TOO_FEW.format(count=count))


def _slopes(
    node: Node, names: Sequence[str], points: Sequence[Point], values: Sequence[Any], calculator: Calculator
) -> list[list[Any]]:
    """For each constant, how the value at each point changes with it."""
    step = calculator.mp.mpf(_STEP)
    return [
        [
            (calculator.value(node, {**at, name: at[name] + step}) - was) / step
            for at, was in zip(points, values, strict=True)
        ]
        for name in names
    ]


def _are_independent(slopes: list[list[Any]], mp: Any) -> bool:
    sizes = [mp.norm(row) for row in slopes]
    if min(sizes) < _EXACT:
        return False
    square = [[entry / size for entry in row[: len(slopes)]] for row, size in zip(slopes, sizes, strict=True)]
    return bool(abs(mp.det(square)) > _EXACT)


def _can_be_fitted(
    family: Family, points: Sequence[Point], wanted: Sequence[Any], calculator: Calculator, relative: float
) -> bool:
    """By Newton's method at the first points, which takes one step if the key is linear in its constants."""
    mp, names = calculator.mp, family.constants
    # The key's own size counts too, so that a huge factor cannot hide a wrong term.
    size = min(max(map(abs, wanted)), max(abs(calculator.value(family.node, point)) for point in points))
    few = len(names)
    for _ in range(_MOST_STEPS):
        got = [calculator.value(family.node, point) for point in points]
        gaps = [a - b for a, b in zip(wanted, got, strict=True)]
        if max(map(abs, gaps[:few])) <= size * _EXACT / 1000 or calculator.work > _MOST_WORK:
            break
        slopes = mp.matrix(_slopes(family.node, names, points[:few], got[:few], calculator)).T
        moves = mp.lu_solve(slopes, gaps[:few])
        points = [{**point, **{name: point[name] + moves[n] for n, name in enumerate(names)}} for point in points]
    return bool(max(map(abs, gaps)) <= size * relative)

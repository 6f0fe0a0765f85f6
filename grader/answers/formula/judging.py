"""The verdict on a typed formula."""

import math
import operator
from collections.abc import Collection, Iterable, Iterator, Sequence
from enum import StrEnum
from itertools import cycle, islice, pairwise

from grader.answers.formula.equality import same_up_to_constant, same_up_to_factor, same_values
from grader.answers.formula.precise import Point
from grader.answers.formula.reading import FormulaReading
from grader.answers.formula.rounding import STORED, nudged_keys, rounded_answers, same_when_rounded
from grader.answers.formula.sampling import (
    POINTS,
    Sample,
    candidates,
    points_for,
    points_near_numbers,
    points_near_zeros,
    rough_value,
)
from grader.answers.formula.symbols import Symbols
from grader.answers.judgement import CORRECT, WRONG, Judgement
from grader.verdicts import VERDICTS_OF_FORM, Verdict
from problems.errors import FormatError
from problems.formulas.nodes import Arithmetic, Call, Name, Negate, Node, Number
from problems.units import Dimension

_USUAL_VARIABLES = ("x", "y", "z", "t")
_SMOOTH_FUNCTIONS = ("exp", "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh")


class UpTo(StrEnum):
    NOTHING = "nothing"
    CONSTANT = "constant"
    FACTOR = "factor"


class FormulaKey:
    """Make one for a step and keep it: it holds the sample points. Read answers with its `symbols`.

    A constant or a factor is whatever does not depend on the `variables`: by default x, y, z and t, or else all.
    `relative` is the allowance for the key's decimals of over six digits, which are taken to be computed.
    """

    def __init__(
        self,
        node: Node,
        symbols: Symbols,
        up_to: UpTo = UpTo.NOTHING,
        variables: Sequence[str] = (),
        relative: float = STORED,
    ) -> None:
        names = [symbol.name for symbol in symbols.own() if isinstance(symbol.node, Name)]
        self.node, self.up_to = node, up_to
        self.variables = list(variables) or [name for name in names if name in _USUAL_VARIABLES] or names
        self.symbols = symbols.with_constants() if up_to is UpTo.CONSTANT else symbols
        self.samples = points_for(node, self.symbols)
        self.dimension = None if up_to is UpTo.FACTOR else _dimension(node)
        self._relative = relative
        self._may_turn = _may_turn(node)
        self._nudged = nudged_keys(node, relative) if relative else []

    def equals(self, answer: Node) -> bool:
        return (
            answer == self.node
            or self._equals_exactly(answer, self.samples)
            or self._equals_when_rounded(answer, self.samples)
        )

    def equals_at(self, answer: Node, places: Iterable[Point]) -> bool:
        """For an answer that is not equal everywhere. `places` hold the symbols whose range is known.

        Smooth formulas that are equal on a range are equal everywhere, so only one that may turn can pass here.
        """
        if not (self._may_turn or _may_turn(answer)) or not (places := list(places)) or not places[0]:
            return False
        # A variable is still tried at all sizes.
        points = [
            {**free, **place}
            for free, place in zip(candidates(self.symbols), islice(cycle(places), POINTS), strict=False)
        ]
        compute = self.node.compile()
        samples: list[Sample] = [
            (point, value) for point in points if not math.isnan(value := rough_value(compute, point))
        ]
        if not samples:
            return False
        if self._equals_exactly(answer, samples, held=places[0].keys()):
            return True
        # An allowance for rounding would let in an approximation, so the sizes must agree everywhere as well.
        if not self._equals_when_rounded(answer, samples):
            return False
        size = FormulaKey(Call("abs", (self.node,)), self.symbols, self.up_to, self.variables, self._relative)
        return size.equals(Call("abs", (answer,)))

    def _equals_when_rounded(self, answer: Node, samples: list[Sample]) -> bool:
        against_origin = {UpTo.CONSTANT: operator.sub, UpTo.FACTOR: _ratio}.get(self.up_to)
        rounded = rounded_answers(answer, self._relative)
        return bool(self._nudged or rounded) and same_when_rounded(
            answer, self.node, self._nudged, rounded, samples, self.variables, against_origin
        )

    def _equals_exactly(self, answer: Node, samples: list[Sample], held: Collection[str] = ()) -> bool:
        """The `held` symbols are not moved in search of a turn."""
        if self._may_turn or _may_turn(answer):
            start, turning = samples[0][0], [*_turning_parts(answer), *_turning_parts(self.node)]
            near = points_near_numbers((answer, self.node), self.node, self.symbols, start)
            near += points_near_zeros(turning, self.node, self.symbols, start)
            samples = samples + [each for each in near if all(each[0][name] == start[name] for name in held)]
        if self.up_to is UpTo.NOTHING:
            return same_values(answer, self.node, samples)
        same = same_up_to_constant if self.up_to is UpTo.CONSTANT else same_up_to_factor
        return same(answer, self.node, samples, self.variables)


def judge_formula(reading: FormulaReading, key: FormulaKey) -> Judgement:
    if reading.node is None:
        return Judgement(VERDICTS_OF_FORM[reading.status], reading.cause)
    if key.equals(reading.node):
        return CORRECT
    if key.dimension is not None and (fault := reading.dimension_fault(key.dimension)):
        return Judgement(Verdict.WRONG_UNIT, fault)
    return WRONG


def _ratio(a: float, b: float) -> float:
    return a / b if b else math.nan


def _dimension(node: Node) -> Dimension | None:
    """None for a key whose numbers stand for quantities, as in 3t² + 2t: an answer cannot be held to more."""
    try:
        sort = node.sort()
    except FormatError:
        return None
    return None if sort.is_zero else sort.dimension


def _may_turn(node: Node) -> bool:
    """Whether it may follow one law on one side of a point and another beyond, as |x| and √(x²) do."""
    match node:
        case Name() | Number():
            return False
        case Arithmetic(op="**", left=base, right=Number(number=exponent)) if exponent % 1 == 0:
            return _may_turn(base)
        case Arithmetic(op=op, left=left, right=right) if op != "**":
            return _may_turn(left) or _may_turn(right)
        case Negate(operand=inner):
            return _may_turn(inner)
        case Call(function=function, arguments=[inner]) if function in _SMOOTH_FUNCTIONS:
            return _may_turn(inner)
    return True


def _turning_parts(tree: Node) -> Iterator[Node]:
    """The parts at whose zeros it may turn: what stands under a modulus or a root, or the gap in a `max`."""
    for node in tree.walk():
        match node:
            case Call(function="min" | "max", arguments=arguments):
                yield from (Arithmetic("-", a, b) for a, b in pairwise(arguments))
            case Call(function=function, arguments=[inner]) if function not in _SMOOTH_FUNCTIONS:
                yield from _factors(inner)
            case Arithmetic(op="**", left=base, right=power) if not isinstance(power, Number) or power.number % 1:
                yield from _factors(base)


def _factors(node: Node) -> list[Node]:
    """A square only touches zero, which is hard to find, so its base is taken."""
    match node:
        case Arithmetic(op="*" | "/", left=left, right=right):
            return _factors(left) + _factors(right)
        case Arithmetic(op="**", left=base) | Negate(operand=base):
            return _factors(base)
    return [] if isinstance(node, Name | Number) else [node]

"""A lost minus, or a term added where it is subtracted."""

from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip
from problems.formulas.nodes import Arithmetic, Negate, Node
from problems.text import Text

_RESULT = Slip(
    "sign",
    Text("{step} has the wrong sign", "у величины {step} неверный знак"),
    Text("Check what is subtracted from what.", "Проверьте, что из чего вычитается."),
)
_DIRECTION = Slip(
    "sign",
    Text("{step} has the right size but the wrong direction", "величина {step} верна по модулю, но не по направлению"),
    Text(
        "Check the word or the sign that gives the direction.", "Проверьте слово или знак, которым задано направление."
    ),
)
_TERM = Slip(
    "sign",
    Text("the term with {what} has the wrong sign", "слагаемое с величиной {what} взято не с тем знаком"),
    Text("Check each plus and minus against the formula.", "Сверьте каждый плюс и минус с формулой."),
)
_UNNAMED = Text(
    "a term of {step} has the wrong sign", "при расчёте величины {step} одно слагаемое взято не с тем знаком"
)


def slips(site: Site) -> Iterator[Slip]:
    offset = site.step.unit.offset
    yield from site.of_result(_DIRECTION if site.step.direction else _RESULT, [lambda value: 2 * offset - value])
    yield from site.of_dropped(_TERM, _UNNAMED, _flipped)


def _flipped(node: Node) -> Iterator[tuple[Node, Node]]:
    match node:
        case Arithmetic("+", left, right):
            yield Arithmetic("-", left, right), right
        case Arithmetic("-", left, right):
            yield Arithmetic("+", left, right), right
            yield Negate(node), right
        case Negate(operand):
            yield operand, operand

"""The hints of a step: the author's words, the formula, and the formula with numbers. None gives the result."""

import math
import re
from collections.abc import Collection, Sequence

from markupsafe import Markup

from problems.formulas.lookups import Cell, Search
from problems.formulas.nodes import Branch, Name, Node, Number, WithUnit
from problems.model import Step
from problems.presentation.markup import rich_text
from problems.presentation.solution import Solution, WorkedStep
from problems.presentation.wording import Wording
from problems.presentation.working import method_lines
from problems.steps.repeat import Repeat

# A worked line goes on to "= result" where the result has yet to be converted to the step's unit.
# Its first term holds "name =". That of an equation holds no such sign, and what follows its "=" is no result.
_TERM = r"(?:(?!<wbr>).)*"
_RESULT = re.compile(rf"^(?={_TERM}<mo>=</mo>)(?P<work>.*)<wbr><math[^>]*><mrow></mrow><mo>=</mo>{_TERM}$")
_DECIMAL_COMMA = re.compile(r"</mn><mo[^>]*>,</mo><mn>|(?<=\d),(?=\d)")
_THOUSANDS = re.compile(r"</mn><mspace[^>]*/><mn>|(?<=\d)\s(?=\d{3})")
_TAG = re.compile(r"<[^>]*>|&#?\w+;")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_MATHEMATICS = re.compile("[$=]")
_SAME_WITHIN = 0.001


class AfterChoices(Markup):
    """A hint whose numbers hold only for the choices that are saved now. A page shows it when it is asked for."""

    follows_choices = True


def step_hints(
    words: Wording, asked: Sequence[str], solution: Solution, formulas: bool, secret: Collection[str] = ()
) -> dict[str, list[Markup]]:
    """The mildest first. A hint holds a formula only if the paper shows that formula, and no `secret` step's value."""
    worked = {step.name: step for step in solution.steps}
    hints = {}
    for name in asked:
        step = words.problem.steps[name]
        # The author of a hint to a number may have written the formula into it.
        may_tell = step.ask_formula and _MATHEMATICS.search(step.hint[words.lang])
        ladder = [] if may_tell else [rich_text(step.hint, words.lang)]
        is_answer = step.ask_formula or step.value_kind.name == "formula"
        if (formulas or step.formula_given) and not is_answer and not isinstance(_bare(step.formula.node), Number):
            method = method_lines(step, words)
            is_sayable = name in worked and step.formula.inputs.isdisjoint(secret)
            numbers = _with_numbers(step, worked[name], method) if is_sayable else Markup()
            ladder += [Markup("<br>").join(method), AfterChoices(numbers) if words.problem.choices else numbers]
        hints[name] = [hint for hint in ladder if hint]
    return hints


def _with_numbers(step: Step, worked: WorkedStep, method: list[Markup]) -> Markup:
    """Empty where putting the numbers in is all the work that there is."""
    if step.options or step.value_kind.is_compound or not _is_calculated(step.formula.node):
        return Markup()
    hint = Markup("<br>").join(Markup(_RESULT.sub(r"\g<work>", line)) for line in worked.lines if line not in method)
    # The result may still stand there: as a table's own row, the greater of two values, or a given in another unit.
    results = _leading_digits(worked.value)[:1]
    is_told = any(math.isclose(a, b, rel_tol=_SAME_WITHIN) for a in results for b in _leading_digits(hint))
    return Markup() if is_told else hint


def _is_calculated(node: Node) -> bool:
    if isinstance(node := _bare(node), Branch):
        return _is_calculated(node.then) and _is_calculated(node.otherwise)
    return not isinstance(node, Number | Name | Cell | Search | Repeat)


def _bare(node: Node) -> Node:
    return node.operand if isinstance(node, WithUnit) else node


def _leading_digits(html: str) -> list[float]:
    """Each number less its power of ten, so that 136 mm and 0.136 m are alike."""
    text = _TAG.sub("|", _THOUSANDS.sub("", _DECIMAL_COMMA.sub(".", html)))
    return [float(f"{float(number):e}".partition("e")[0]) for number in _NUMBER.findall(text)]

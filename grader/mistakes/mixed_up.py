"""One quantity put in for its namesake: the inlet pressure for the outlet one."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile

from grader.mistakes.slip import Site, Slip, named, quoted, with_changed
from problems.formulas.nodes import Name
from problems.text import Text

_SLIP = Slip(
    "mixed-up",
    Text("{what}", "{what}"),
    Text("Check which value each letter of the formula stands for.", "Проверьте, что означает каждая буква в формуле."),
)
_INSTEAD = Text("{other} was put in instead of {right}", "вместо величины {right} подставлена величина {other}")
_MOST_NAMESAKES = 3


def kept_from_last_step(site: Site) -> Iterator[Slip]:
    """The likeliest kind: the line above is worked again, and one of its values is not replaced."""
    steps = list(site.problem.steps.values())
    place = steps.index(site.step)
    kept = steps[place - 1].formula.inputs - site.step.formula.inputs if place else frozenset()
    return (slip for slip in slips(site) if slip.inputs <= kept)


def slips(site: Site) -> Iterator[Slip]:
    problem, step = site.problem, site.step
    known = [*problem.givens.values(), *takewhile(lambda earlier: earlier is not step, problem.steps.values())]
    for operand in site.operands:
        namesakes = [
            other
            for other in known
            if other.name != operand.name
            and other.unit.without_head() == operand.unit.without_head()
            and not other.options
            and not other.hidden
            and _stem(other.name) == _stem(operand.name)
        ]
        if isinstance(operand.node, Name) and len(namesakes) <= _MOST_NAMESAKES:
            for other in namesakes:
                what = _INSTEAD.format(other=named(other), right=quoted(operand.label, operand.name))
                slip = _SLIP.made(with_changed(step.formula.compute, operand.name, Name(other.name).compile()), what)
                yield replace(slip, inputs=frozenset([other.name]))


def _stem(name: str) -> str:
    return re.split(r"[_\d]", name)[0]

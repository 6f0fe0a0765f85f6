"""The rules that a student cannot derive, as rich text, for a question that is made from one step of a problem."""

import html
import re
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from markupsafe import Markup, escape

from problems.formulas.nodes import Constant
from problems.graph import needs_of, upstream
from problems.model import Problem, Step
from problems.presentation.method import Rule, label_of, shown_method
from problems.presentation.wording import Wording
from problems.text import Text

_TAG = re.compile(r"<[^>]*>")
_BREAKS = {"<br>": "\n", "<wbr>": " "}


class _SourceWording(Wording):
    """Leaves formulas and authors' texts as they are written, for `rich_text` to render later."""

    def math(self, latex: str, *, display: bool = False) -> Markup:
        return Markup("$${}$$" if display else "${}$").format(latex)

    def prose(self, text: Text | str) -> Markup:
        return escape((text if isinstance(text, str) else text[self.lang]).strip())


@lru_cache(maxsize=256)
def given_rules(problem: Problem, step: str, lang: str) -> tuple[str, ...]:
    """Paragraphs with the given formulas and the notes that `step` rests on, and then what their symbols mean."""
    needed = {step, *upstream({name: needs_of(each) for name, each in problem.steps.items()}, step)}
    steps = {name: each for name, each in problem.steps.items() if name in needed}
    # A system of equations is written out with all its unknowns, so the other steps stay, but show nothing.
    silent = {name: replace(each, formula_given=False, note=Text()) for name, each in problem.steps.items()}
    words = _SourceWording(replace(problem, steps=silent | steps), lang)
    rules, _ = shown_method(words, frozenset(), False)
    legend = _legend((each for each in steps.values() if each.formula_given), words)
    return (*map(_paragraph, rules), *([_as_text(legend)] if legend else []))


def _legend(steps: Iterable[Step], words: Wording) -> Markup:
    """A question lists its data by label alone, so the symbols of givens and constants need naming."""
    formulas = [formula for step in steps for formula in (step.formula, step.only_if) if formula]
    entries = [
        (words.symbol(name), label_of(given, words))
        for name, given in words.problem.givens.items()
        if not given.options and any(name in formula.inputs for formula in formulas)
    ]
    entries += [
        (words.symbol(node.name, node.symbol), words.prose(node.label or node.name))
        for formula in formulas
        for node in formula.node.walk()
        if isinstance(node, Constant) and node.name != "pi"
    ]
    return Markup("; ").join(
        Markup("{} — {}").format(words.math(symbol), label) for symbol, label in dict(entries).items()
    )


def _paragraph(rule: Rule) -> str:
    label, lines = map(_as_text, rule)
    return f"{label}:\n{lines}"


def _as_text(markup: Markup) -> str:
    return html.unescape(_TAG.sub(lambda tag: _BREAKS.get(tag[0], ""), str(markup)))

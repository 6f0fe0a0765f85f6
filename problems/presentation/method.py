"""How much of the method a paper shows: what a student cannot derive always, and the rest only if the teacher says."""

from functools import lru_cache

from markupsafe import Markup

from problems.model import Quantity, Step
from problems.presentation.wording import Wording
from problems.presentation.working import method_lines

# A step's label, and the lines that say how it is found.
Rule = tuple[Markup, Markup]


def label_of(quantity: Quantity, words: Wording) -> Markup:
    return words.prose(quantity.label or quantity.name)


# It is the same for every variant, and a whole class opens it at once.
@lru_cache(maxsize=512)
def shown_method(words: Wording, asked: frozenset[str], formulas: bool) -> tuple[list[Rule], list[Rule]]:
    """The rules that are data, and then the others, which are none unless `formulas` is set."""
    data: list[Rule] = []
    others: list[Rule] = []
    for step in words.problem.steps.values():
        if step.formula_given:
            data.append(_rule(step, words, [*method_lines(step, words), *_unasked_symbols(step, words, asked)]))
        elif formulas and not (step.name in asked and _is_the_answer(step)):
            others.append(_rule(step, words, method_lines(step, words)))
        elif step.note and step.name not in asked:
            # A note is data too, and this step has no field for it to stand beside.
            data.append(_rule(step, words, []))
    return data, others


def _is_the_answer(step: Step) -> bool:
    return step.ask_formula or step.value_kind.name == "formula"


def _rule(step: Step, words: Wording, lines: list[Markup]) -> Rule:
    note = [Markup("<small>{}</small>").format(words.prose(step.note))] if step.note else []
    return label_of(step, words), Markup("<br>").join(lines + note)


def _unasked_symbols(step: Step, words: Wording, asked: frozenset[str]) -> list[Markup]:
    """A line that names the symbols of this formula which stand nowhere else on the paper."""
    used = step.formula.inputs | (step.only_if.inputs if step.only_if else frozenset())
    entries = [
        Markup("{} — {}").format(words.math(words.symbol(name)), label_of(other, words))
        for name, other in words.problem.steps.items()
        if name in used and name not in asked and not other.formula_given and not other.options
    ]
    return [Markup("<small>{}</small>").format(Markup("; ").join(entries))] if entries else []

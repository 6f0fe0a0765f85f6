"""A chemical equation, whole or as its coefficients. They are right up to a common factor."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from grader.answers.entries import Entry
from grader.answers.formula.characters import in_latin, plain_signs
from grader.answers.judgement import WRONG, Judgement
from grader.answers.kind import AnswerKind, Field, Tolerance, compound_entry, is_right
from grader.answers.parts import Asked, Compound, Part, guarded, in_both, without_lead_in
from grader.answers.vectors import fault_of_size, judge_up_to_factor, read_vector
from grader.reading import Status
from grader.verdicts import Verdict
from problems.formulas.nodes import FAILURES
from problems.formulas.operations import Fixed
from problems.model import Step
from problems.numbers import format_number
from problems.text import Text
from problems.typed.causes import UnreadableError
from problems.units import NO_UNIT
from problems.values.reactions import Reaction

_ONE_ARROW = Text("An equation has one = or → sign.", "В уравнении должен быть один знак = или →.")
_UNKNOWN = Text("“{word}” is not a substance of this reaction.", "Вещества «{word}» в этой реакции нет.")
_UNBALANCED = Text(
    "The two sides differ in the atoms of some element, or in charge.",
    "Части уравнения различаются числом атомов какого-то элемента или зарядом.",
)
_ARROW = re.compile(r"<?[-=]>|<?-->|[=→⟶⇒⇌⇄↔]|\\(?:to|(?:long)?rightarrow)\b")
_STATE = re.compile(r" ?(?:\((?:s|l|g|aq|[тжгk]|тв|p-p)\.?\)|[↑↓])")
_PLUS = re.compile(r"(?<![\^{])\+(?= ?[\w(\[])")
_TERM = re.compile(r"(\(?[0-9][0-9.,/]*\)?)? ?\*? ?(.*)")


def read_coefficients(typed: str, lang: str, size: int) -> Compound:
    """A list as for a vector, or a ratio: `2 : 3 : 1`. Never raises."""
    is_ratio = re.fullmatch(r"[^:]*[0-9] ?:[^a-zа-я]*", typed)
    return read_vector(typed.replace(":", ";") if is_ratio else typed, Asked(NO_UNIT, lang), size)


def read_reaction(typed: str, lang: str, reactants: Sequence[str], products: Sequence[str]) -> Compound:
    """A whole equation, or its coefficients alone. A substance left out has 0; on the other side it is negative."""
    substances = [*reactants, *products]
    if not re.search("[A-ZА-Я][^:]*$", typed):
        return read_coefficients(typed, lang, len(substances))

    def read() -> Compound:
        sides = _ARROW.split(_STATE.sub("", in_latin(without_lead_in(plain_signs(typed)))))
        if len(sides) != 2:
            raise UnreadableError(_ONE_ARROW)
        places = {_bare(name): place for place, name in enumerate(substances)}
        counts = [0.0] * len(substances)
        terms = [[_term(text.strip(), lang) for text in _PLUS.split(side)] for side in sides]
        for side, found in enumerate(terms):
            for count, name in found:
                if (place := places.get(_bare(name))) is None:
                    raise UnreadableError(_UNKNOWN.format(word=_bare(name)))
                counts[place] += count if (place >= len(reactants)) == side else -count

        def written(shown_in: str) -> str:
            return " → ".join(
                " + ".join(
                    f"{format_number(count, shown_in)} {substances[places[_bare(name)]]}" for count, name in found
                )
                for found in terms
            )

        return Compound(Status.QUANTITY, tuple(map(Part, counts)), in_both(written), shape=(len(counts),))

    return guarded(typed, read)


def _term(text: str, lang: str) -> tuple[float, str]:
    found = _TERM.fullmatch(text)
    assert found
    return Asked(NO_UNIT, lang).quantity(found[1]).value if found[1] else 1.0, found[2]


def _bare(substance: str) -> str:
    return re.sub(r"[_^{} ]", "", substance)


class ReactionAnswer(AnswerKind):
    def read(self, typed: str, field: Field) -> Entry:
        tried = [
            (read_reaction(typed, field.asked.lang, each.reactants, each.products), each) for each in _asked(field)
        ]
        whole, asked = next((pair for pair in tried if pair[0].parts), tried[0])
        fault = WRONG if whole.is_complex else fault_of_size(whole, len(asked.substances))
        if fault:
            return compound_entry(whole, field, fault=fault)
        return compound_entry(
            whole, field, replace(asked, coefficients=tuple(part.value for part in whole.parts)), whole.parts
        )

    def is_near(self, step: Step, entry: Entry, right: Reaction, tolerance: Tolerance) -> bool:
        judgement = judge_up_to_factor(entry.whole.as_quantity(), right.coefficients, 0.0, is_positive=True)
        return entry.value.substances == right.substances and is_right(judgement)

    def aligned(self, step: Step, entry: Entry, right: Reaction) -> Sequence[Entry]:
        """Coefficients are never rounded."""
        return ()

    def carried(self, step: Step, entry: Entry, right: Reaction) -> tuple[Any, ...]:
        return (entry.value,)

    def fault(self, step: Step, entry: Entry, right: Reaction) -> Judgement | None:
        return None if entry.value.is_balanced else Judgement(Verdict.WRONG, _UNBALANCED)


def _asked(field: Field) -> list[Reaction]:
    """For their substances: the variant's reaction if it is known, or else each that the step may ask for."""
    step = field.problem.steps[field.quantity.name]
    with suppress(*FAILURES):
        return [step.formula.compute(field.values)]
    nodes = (node for each in (step, *field.problem.steps.values()) for node in each.formula.node.walk())
    written = [node.value for node in nodes if isinstance(node, Fixed) and isinstance(node.value, Reaction)]
    return written or [Reaction((), (), ())]


ANSWER = ReactionAnswer()

"""The numbered answer boxes of a paper. The paper, the key and the grid all show these same boxes."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import groupby

from markupsafe import Markup

from app.papers.facts.models import Part
from problems.errors import InputError
from problems.presentation.statement import Statement
from problems.text import Lang
from question_bank.fields import TICKED, Offer, numbered
from question_bank.presentation import QuestionView


@dataclass(frozen=True, slots=True)
class Box:
    """Options are numbered from 1 in every language: a Latin B and a Cyrillic В would be different options.

    With `is_several`, an option's value is the name of its own field. A question's labels are rich-text source.
    """

    name: str
    label: str
    number: str = ""
    symbol: str = ""
    hint: str = ""
    unit: str = ""
    options: tuple[Offer, ...] = ()
    is_several: bool = False
    lines: int = 0
    # For a formula, a matrix and the like: the lines of handwriting that its larger box must hold.
    rows: int = 0

    def written(self, answers: Mapping[str, str]) -> str:
        """What stands in the box for these answers."""
        if not self.options:
            return answers.get(self.name, "")
        return " ".join(str(place) for place, option in enumerate(self.options, 1) if self._has(option, answers))

    def _has(self, option: Offer, answers: Mapping[str, str]) -> bool:
        return answers.get(option.value) == TICKED if self.is_several else answers.get(self.name) == option.value

    def answers(self, written: str) -> dict[str, str]:
        if not self.options:
            return {self.name: written}
        picked = self.picked(written)
        if self.is_several:
            return {option.value: TICKED if option in picked else "" for option in self.options}
        return {self.name: picked[0].value if picked else ""}

    def picked(self, written: str) -> list[Offer]:
        count = len(self.options)
        by_number = {str(place): option for place, option in enumerate(self.options, 1)}
        words = set(re.findall(r"[^\s,;.()]" if count < 10 else r"[^\s,;.()]+", written))
        if words <= by_number.keys() and (self.is_several or len(words) <= 1):
            return [option for number, option in by_number.items() if number in words]
        if self.is_several:
            raise InputError(
                f"Type the numbers of the options, from 1 to {count}.", f"Введите номера вариантов, от 1 до {count}."
            )
        raise InputError(f"Type one number from 1 to {count}.", f"Введите один номер от 1 до {count}.")


def boxes_of(part: Part, view: Statement | QuestionView, lang: Lang) -> list[Box]:
    boxes = list(_of_problem(part, view, lang) if isinstance(view, Statement) else _of_question(view))
    if len(boxes) == 1:
        return [replace(boxes[0], number=str(part.position))]
    return [replace(box, number=f"{part.position}.{place}") for place, box in enumerate(boxes, 1)]


def _of_problem(part: Part, view: Statement, lang: Lang) -> Iterator[Box]:
    for field in view.fields:
        computed = part.variant.get("options", {}).get(field.name, ())
        options = numbered(Markup.escape(option["text"][lang]) for option in computed) or tuple(
            Offer(value, Markup.escape(label)) for value, label in field.options
        )
        unit = field.unit_label if part.attempt.assignment.unit_shown and not options else ""
        hint = field.hint if options else Markup(" ").join(filter(None, (field.hint, field.form.asks)))
        yield Box(field.name, field.label, "", field.symbol, hint, unit, options, rows=field.form.rows)


def _of_question(view: QuestionView) -> Iterator[Box]:
    for (gap, is_several), grouped in groupby(view.fields, lambda field: (field.gap, field.widget == "checkbox")):
        fields = list(grouped)
        if is_several:
            options = tuple(Offer(field.name, field.label) for field in fields)
            yield Box(fields[0].name, gap, options=options, is_several=True)
            continue
        for field in fields:
            options = tuple(
                Offer(offer.value, Markup.escape(offer.label)) if field.widget == "select" else offer
                for offer in field.offers
            )
            lines = field.lines if field.widget == "textarea" else 0
            yield Box(field.name, field.label, unit=field.suffix, options=options, lines=lines)

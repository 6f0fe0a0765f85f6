"""Marking a number. The author's tolerance is kept exactly, so that a key from another system means the same here."""

from dataclasses import replace

from grader.questions.mark import Entered, Finding, earned
from grader.reading import Status, read_answer, warning
from grader.verdicts import VERDICTS_OF_FORM, Verdict
from problems.text import Lang, Text
from problems.units import NO_UNIT, Unit
from question_bank.fields import SOLE_FIELD
from question_bank.kinds.base import Variant
from question_bank.kinds.numeric import Accepted, Numeric

MISSING_UNIT_SHARE = 0.5

_NOISE = 1e-11


def mark_numeric(body: Numeric, variant: Variant, entered: Entered) -> Finding:
    value, fault, message, read_as = read_number(body, entered.fields[SOLE_FIELD], entered.lang)
    matches = [answer for answer in body.answers if _agrees(value, answer, body.unit)]
    best = max(matches, key=lambda answer: answer.credit, default=None)
    found = earned(best.credit, best.feedback) if best else earned(0)
    if fault is Verdict.MISSING_UNIT:
        found = replace(found, verdict=fault, credit=found.credit * MISSING_UNIT_SHARE)
    elif fault:
        found = Finding(fault)
    return replace(found, message=message, read_as=read_as)


def read_number(body: Numeric, typed: str, lang: Lang) -> tuple[float, Verdict | None, Text, str | None]:
    """The value in SI, what is amiss with its form and the words for that, and how it was read. No key is used."""
    typed = typed.strip()
    for name in sorted(body.other_units, key=len, reverse=True):
        number = typed.removesuffix(name) if typed.endswith(name) else typed.removeprefix(name)
        if number != typed and not any(sign.isalpha() for sign in number.strip()[-1:]):
            bare = read_answer(number, NO_UNIT, lang)
            if bare.status is Status.QUANTITY:
                return (
                    body.unit.to_si(bare.value * body.other_units[name]),
                    None,
                    Text(),
                    f"{bare.read_as(lang)} {name}",
                )
    reading = read_answer(typed, body.unit, lang, unit_shown=not body.ask_unit)
    if reading.status is Status.QUANTITY and body.ask_unit and body.unit is NO_UNIT and body.unit_name(lang):
        # The reader takes this for a plain number, as it does not know the author's own unit.
        reading = replace(reading, status=Status.BARE_NUMBER)
    return reading.value, VERDICTS_OF_FORM.get(reading.status), warning(reading, body.unit), reading.read_as(lang)


def _agrees(value: float, answer: Accepted, unit: Unit) -> bool:
    expected, allowed = unit.to_si(answer.value), answer.tolerance * unit.factor
    return abs(value - expected) <= allowed + (abs(expected) + allowed) * _NOISE

"""What a student is told of a step: one or two plain sentences."""

from collections.abc import Sequence
from typing import Any

from grader.marking.diagnosis import Diagnosis
from grader.mistakes.slip import named
from problems.model import Problem, Quantity, Step
from problems.numbers import format_number
from problems.spellings import unit_label
from problems.text import LANGUAGES, Text

CORRECT = Text("Correct.", "Верно.")
BLANK = Text("No answer was given.", "Ответа нет.")
CHOICE_TAKEN = Text("This choice is within its limits.", "Выбранное значение допустимо.")
CHOICE_REFUSED = Text(
    "This choice is outside the limits that the problem sets. Later steps are checked with it all the same.",
    "Выбранное значение выходит за пределы, заданные в условии. Следующие шаги всё же проверены с ним.",
)
NOTHING_TO_FIND = Text("By your own values, this step is not needed.", "При ваших значениях этот шаг не нужен.")

_DRIFTED = Text(
    "Correct for your own earlier values, as you rounded or picked them.",
    "Верно для ваших предыдущих значений, с учётом их округления или выбора.",
)
_FOLLOWS = Text(
    "This step is done right, but it rests on your value of {source}, which is off.",
    "Этот шаг выполнен верно, но опирается на неверное значение величины {source}.",
)
_SAME_SLIP = Text(
    "This value is off by the same slip as {first}, which is counted there.",
    "Здесь сказалась та же ошибка, что и в величине {first}; она учтена там.",
)
_WRONG_NUMBER = Text(
    "{step} does not follow from the givens and your earlier values.",
    "Значение величины {step} не получается из исходных данных и ваших предыдущих шагов.",
)
_WRONG_PICK = Text(
    "This answer for {step} does not follow from the givens and your earlier values.",
    "Такой ответ на шаге {step} не следует из исходных данных и ваших предыдущих шагов.",
)
_SMALL_SLIP = Text(
    "{step} is close, but further off than rounding explains, and later steps magnify the gap.",
    "Значение величины {step} близко к верному, но округлением расхождение не объяснить, а дальше оно растёт.",
)
_CHECK_NUMBER = Text(
    "Check the formula and the units of what you put in.", "Проверьте формулу и единицы величин в ней."
)
_CHECK_PICK = Text("Read the rule for this step again.", "Перечитайте правило для этого шага.")
_SURE = Text("It looks as if {clause}.", "Похоже, {clause}.")
_UNSURE = Text("Could it be that {clause}?", "Может быть, {clause}?")
_RIGHT_ANSWER = Text("The right answer is {value}.", "Верный ответ: {value}.")


def correct(has_drifted: bool) -> Text:
    return _DRIFTED if has_drifted else CORRECT


def follows(source: Quantity) -> Text:
    return _FOLLOWS.format(source=named(source))


def same_slip(first: Step) -> Text:
    return _SAME_SLIP.format(first=named(first))


def wrong(step: Step, diagnosis: Diagnosis | None, is_small: bool = False) -> list[Text]:
    """What is wrong, then what to do about it."""
    if diagnosis is None:
        finding = _SMALL_SLIP if is_small else _WRONG_PICK if step.is_exact else _WRONG_NUMBER
        return [finding.format(step=named(step)), _CHECK_PICK if step.is_exact else _CHECK_NUMBER]
    slip = diagnosis.slip
    if slip.is_authors:
        return [slip.clause]
    clause = slip.clause.format(step=named(step), what=slip.what)
    return [(_SURE if diagnosis.is_sure else _UNSURE).format(clause=clause), slip.advice]


def joined(sentences: Sequence[Text], right: Text | None = None) -> Text:
    """The right answer, where it may be given, takes the place of the second sentence."""
    if right:
        sentences = [sentences[0], _RIGHT_ANSWER.format(value=Text(right["en"].rstrip("."), right["ru"].rstrip(".")))]
    return Text(*(" ".join(sentence[lang] for sentence in sentences).strip() for lang in LANGUAGES))


def shown(problem: Problem, quantity: Quantity, value: Any, digits: int = 4) -> Text:
    """A value with its unit, as people write it."""
    if quantity.options:
        return quantity.options[value] or Text(value, value)
    number = quantity.unit.from_si(value)
    parts = [
        (format_number(number, lang, digits), unit_label(quantity.unit, lang, problem.spellings)) for lang in LANGUAGES
    ]
    return Text(*(f"{digits_text}{'' if label in ('', '°') else ' '}{label}" for digits_text, label in parts))

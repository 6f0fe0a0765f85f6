"""A vector: its components in order, by name, or along the unit vectors i, j and k."""

import re
from collections.abc import Sequence
from typing import Any

from grader.answers.complex_numbers import read_amount, split_unit
from grader.answers.entries import Entry
from grader.answers.formula.characters import in_latin
from grader.answers.judgement import CORRECT, WRONG, Judgement
from grader.answers.kind import AnswerKind, Field, Tolerance, is_right, part_entry
from grader.answers.lists import (
    LONGEST_LIST,
    Enclosed,
    all_near,
    as_compound,
    enclosed,
    groups,
    list_entry,
    outside_brackets,
    plain_list,
    read_numbers,
    split_numbers,
)
from grader.answers.parts import Asked, Compound, Part, guarded, split_name
from grader.verdicts import Verdict
from problems.model import Quantity, Step
from problems.precision import RELATIVE
from problems.text import Text
from problems.typed.causes import NOT_ONE_VALUE, UnreadableError
from problems.values.arrays import Array
from problems.values.vectors import Vector

_SIZE = Text("The number of components must be {size}.", "Число компонент должно быть равно {size}.")
_AXES = Text(
    "Write each of i, j and k once, after its number: 3i − 4j + k.",
    "Каждый из ортов i, j и k пишется один раз, после своего числа: 3i − 4j + k.",
)
_NAMES = Text("Name each component once, or none of them.", "Назовите каждую компоненту один раз или не называйте их.")
_ACCENTS = re.compile("[\u0302\u0304\u0305\u20d7]")
_HATS = str.maketrans("îĵīı", "ijii")
_AXIS = re.compile(r"(?<![^\W\d])(?:[ijk]|e_?\{?[xyz]\}?)(?![^\W\d])")
_BEFORE_TERM = re.compile(r"(?<=[^eE^*/]) ?(?=[-+])")
_TERM = re.compile(rf"(?P<sign>[-+]?) ?(?P<before>.*?) ?\*? ?(?P<axis>{_AXIS.pattern})(?P<after>.*)")
_EITHER = re.compile(r"\b(?:or|или|либо)\b|[±∓]")


def read_vector(
    typed: str, asked: Asked, size: int, *, names: Sequence[str] = "xyz", is_complex: bool = False
) -> Compound:
    """Never raises. In a complex vector, i and j are the imaginary unit rather than axes."""

    def read() -> Compound:
        text = _ACCENTS.sub("", plain_list(typed)).translate(_HATS)
        if _EITHER.search(text):
            raise UnreadableError(NOT_ONE_VALUE)
        if text.count("=") == 1:
            text = split_name(text)[1]
        if not is_complex and text.count("∠") == 1 and ";" not in text:  # in a plane, by its size and angle
            whole = read_amount(text, asked)
            pairs = ((whole.number.real, whole.blur.real), (whole.number.imag, whole.blur.imag))
            return as_compound([[whole._replace(number=x, blur=blur, is_polar=False) for x, blur in pairs]], "()", (2,))
        if not is_complex and _AXIS.search(text) and not re.search("[;=]|, ", text):
            items, around = _along_axes(text, size)
        else:
            around = enclosed(text, asked.lang)
            items = _in_order(split_numbers(around.inside, asked.lang, size), names)
        return as_compound([read_numbers(items, around, asked)], "()", (len(items),))

    return guarded(typed, read, LONGEST_LIST)


def judge_vector(
    reading: Compound, expected: Sequence[complex], relative: float = RELATIVE, absolute: float = 0.0
) -> Judgement:
    if fault := reading.fault_of_form() or fault_of_size(reading, len(expected)):
        return fault
    return CORRECT if all_near(reading.numbers, expected, relative, absolute) else WRONG


def judge_up_to_factor(
    reading: Compound, expected: Sequence[complex], relative: float = RELATIVE, *, is_positive: bool = False
) -> Judgement:
    """The factor is not zero. For a reaction, give `is_positive` and no allowance."""
    if fault := reading.fault_of_form() or fault_of_size(reading, len(expected)):
        return fault
    typed = reading.numbers
    place = max(range(len(expected)), key=lambda n: abs(expected[n]))
    if not typed[place] or (is_positive and (typed[place] * expected[place]).real < 0):
        return WRONG
    scaled = [number / typed[place] * expected[place] for number in typed]
    return CORRECT if all_near(scaled, expected, relative) else WRONG


def fault_of_size(reading: Compound, size: int) -> Judgement | None:
    return None if len(reading.numbers) == size else Judgement(Verdict.WRONG, _SIZE.format(size=size))


def _in_order(items: list[str], names: Sequence[str]) -> list[str]:
    """`y = 2; x = 1` is put in the order of the components. Other names are taken as they come."""
    labels, values = zip(*map(split_name, items), strict=True)
    keys = [re.sub(r"[_{}]", "", in_latin(label)).lower() for label in labels]
    if any(keys) and len(set(keys)) < len(keys):
        raise UnreadableError(_NAMES)
    for order in ([name.replace("_", "").lower() for name in names], [str(n + 1) for n in range(len(items))]):
        places = [next((n for n, name in enumerate(order) if key.endswith(name)), -1) for key in keys]
        if sorted(places) == list(range(len(items))):
            return [value for _, value in sorted(zip(places, values, strict=True))]
    return list(values)


def _along_axes(text: str, size: int) -> tuple[list[str], Enclosed]:
    spans = groups(text)
    start, end = next(((a, b) for a, b in spans if _AXIS.search(text[a:b])), (0, 0))
    if end:
        # What stands around the brackets is read as it is around any list.
        around, text = (
            enclosed(f"{text[:start]}(0; 0){text[end + 1 :]}", "en" if "." in text else "ru"),
            text[start + 1 : end],
        )
    else:
        *_, last = _AXIS.finditer(text)
        around, text = Enclosed("", unit=text[last.end() :].strip()), text[: last.end()]
    components: dict[int, str] = {}
    for written in filter(None, outside_brackets(text.strip(), _BEFORE_TERM)):
        term = _TERM.fullmatch(written)
        if not term or split_unit(term["after"])[1] or term["after"][:1] not in ("", "/"):
            raise UnreadableError(_AXES)
        place = "ijkxyz".index(term["axis"].rstrip("}")[-1]) % 3
        if place in components:
            raise UnreadableError(_AXES)
        components[place] = term["sign"] + (term["before"] or "1") + term["after"]
    length = max(min(size, 3), *(place + 1 for place, value in components.items() if value.strip("+-") != "0"), 1)
    return [components.get(place, "0") for place in range(length)], around


class VectorAnswer(AnswerKind):
    def read(self, typed: str, field: Field) -> Entry:
        kind = _declared(field.quantity)
        whole = read_vector(typed, field.asked, kind.size, names=kind.components, is_complex=kind.is_complex)
        return list_entry(whole, field, fault_of_size(whole, kind.size))

    def is_near(self, step: Step, entry: Entry, right: Array, tolerance: Tolerance) -> bool:
        if _declared(step).up_to:
            return is_right(judge_up_to_factor(entry.whole.as_quantity(), right.items, tolerance.relative))
        return is_right(judge_vector(entry.whole.as_quantity(), right.items, *tolerance))

    def aligned(self, step: Step, entry: Entry, right: Array) -> Sequence[Entry]:
        if not _declared(step).up_to:
            return entry.parts
        place = max(range(len(right)), key=lambda n: abs(right.items[n]))
        factor = right.items[place] / (entry.value.items[place] or 1.0)
        pairs = zip(step.value_kind.parts(entry.value * factor), entry.parts, strict=True)
        return [part_entry(Part(value, typed.last_digit * abs(factor)), step.unit) for value, typed in pairs]

    def carried(self, step: Step, entry: Entry, right: Array) -> tuple[Any, ...]:
        """The student's own multiple."""
        is_multiple = _declared(step).up_to and self.is_near(step, entry, right, Tolerance(RELATIVE))
        return (entry.value,) if is_multiple else ()


def _declared(quantity: Quantity) -> Vector:
    assert isinstance(quantity.value_kind, Vector)
    return quantity.value_kind


ANSWER = VectorAnswer()

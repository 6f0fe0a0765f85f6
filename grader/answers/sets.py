"""A set of roots, in any order: listed, named, or paired by ±."""

import re
from collections.abc import Sequence
from dataclasses import replace

from grader.answers.entries import Entry
from grader.answers.judgement import CORRECT, WRONG, Judgement
from grader.answers.kind import AnswerKind, Field, Tolerance, is_right
from grader.answers.lists import (
    LONGEST_LIST,
    Enclosed,
    as_compound,
    enclosed,
    is_near,
    list_entry,
    plain_list,
    read_numbers,
    split_numbers,
)
from grader.answers.parts import Asked, Compound, guarded, split_name
from grader.verdicts import Verdict
from problems.model import Step
from problems.precision import RELATIVE
from problems.text import Text
from problems.typed.causes import NO_NUMBER, UnreadableError
from problems.values.arrays import Array

_TWO_SIGNS = Text(
    "With ± twice it is not clear which signs go together. List the roots.",
    "Когда ± стоит дважды, неясно, какие знаки берутся вместе. Перечислите корни.",
)
_NO_ROOTS = Text(
    "List the roots as numbers, as in x1 = 2; x2 = −3.", "Перечислите корни числами, например x1 = 2; x2 = −3."
)
_ROOT_MISSING = Text("What you give is right, but a root is missing.", "Указанное верно, но найдены не все корни.")
_JOINING_WORD = re.compile(r",? \b(?:or|and|или|либо|и)\b | ?[∨∧&] ?")
_PLUS_MINUS = re.compile(r"\+ ?/? ?-")
_PAIRED_INDEX = re.compile(r"(?<=[^\W\d])_?\{?[0-9]\}?(?:[,;] ?_?\{?[0-9]\}?)+(?= ?=)")
_NAME_AFTER_SPACE = re.compile(r"(?<=[^ ,;=]) (?=[^\W\d]\S{0,8} ?=)")
_EQUAL_NAMES = re.compile(r"(?:[^\W\d][\w{}]* ?= ?)+")


def read_roots(typed: str, asked: Asked) -> Compound:
    """Never raises. It is not told how many roots there are: that is part of the answer."""

    def read() -> Compound:
        text = _PLUS_MINUS.sub("±", _JOINING_WORD.sub("; ", _PAIRED_INDEX.sub("", plain_list(typed))))
        text = _NAME_AFTER_SPACE.sub("; ", text)
        if re.fullmatch(r"[^=∈]*[=∈] ?[{\[(][^=]*", text):
            text = split_name(text)[1]
        is_one_pair = "±" in text and not re.search(";|, ", text)
        around = Enclosed(text) if is_one_pair and text[0] not in "{[" else enclosed(text, asked.lang)
        items = [root for item in split_numbers(around.inside, asked.lang) for root in _each_sign(_unnamed(item))]
        amounts = read_numbers(items, around, asked, as_arithmetic="±" in text or "∓" in text)
        return as_compound([amounts], "{}", (len(amounts),))

    whole = guarded(typed, read, LONGEST_LIST)
    is_words = whole.cause and (whole.cause == NO_NUMBER or not re.search("[0-9]", typed))
    return replace(whole, cause=_NO_ROOTS) if is_words else whole


def judge_roots(
    reading: Compound, expected: Sequence[complex], relative: float = RELATIVE, absolute: float = 0.0
) -> Judgement:
    """Each root needs a typed one of its own. A repeated root may be typed once."""
    if fault := reading.fault_of_form():
        return fault
    largest = max(map(abs, expected), default=0.0)
    typed, distinct = reading.numbers, list(dict.fromkeys(expected))
    fits = [{n for n, got in enumerate(typed) if is_near(got, root, largest, relative, absolute)} for root in distinct]
    owners: dict[int, int] = {}

    def is_matched(root: int, tried: set[int]) -> bool:
        for n in sorted(fits[root]):
            if n not in tried:
                tried.add(n)
                if n not in owners or is_matched(owners[n], tried):
                    owners[n] = root
                    return True
        return False

    has_no_stranger = len(set().union(*fits)) == len(typed) and len(set(typed)) <= len(expected)
    return CORRECT if has_no_stranger and all(is_matched(root, set()) for root in range(len(distinct))) else WRONG


def _unnamed(item: str) -> str:
    names = _EQUAL_NAMES.match(item)
    return item[names.end() :] if names else item


def _each_sign(item: str) -> list[str]:
    if item.count("±") > 1 or item.count("∓") > 1:
        raise UnreadableError(_TWO_SIGNS)
    return list(dict.fromkeys(item.translate(str.maketrans("±∓", signs)) for signs in ("+-", "-+")))


class SetAnswer(AnswerKind):
    def read(self, typed: str, field: Field) -> Entry:
        return list_entry(read_roots(typed, field.asked), field, order=lambda root: (root.real, -root.imag))

    def is_near(self, step: Step, entry: Entry, right: Array, tolerance: Tolerance) -> bool:
        return is_right(judge_roots(entry.whole.as_quantity(), right.items, *tolerance))

    def fault(self, step: Step, entry: Entry, right: Array) -> Judgement | None:
        if entry.fault:
            return entry.fault
        largest, typed = max(map(abs, right.items), default=0.0), entry.value.items
        fits = [[is_near(got, root, largest, step.tolerance or RELATIVE) for root in right.items] for got in typed]
        is_short = all(map(any, fits)) and not all(map(any, zip(*fits, strict=True)))
        return Judgement(Verdict.WRONG, _ROOT_MISSING) if is_short else None

    def aligned(self, step: Step, entry: Entry, right: Array) -> Sequence[Entry]:
        """In order if there are as many; else each root has the typed one that is nearest, as a repeated root does."""
        typed = entry.value.items
        if len(typed) == len(right) and not step.value_kind.shape.is_complex:
            return entry.parts
        width = len(entry.parts) // len(typed)
        places = [min((abs(got - root), place) for place, got in enumerate(typed))[1] for root in right]
        return [part for place in places for part in entry.parts[place * width : (place + 1) * width]]


ANSWER = SetAnswer()

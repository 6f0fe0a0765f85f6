"""Answers that show no work. Nothing follows through from them, so that filling in the fields earns nothing."""

import math
from collections import Counter
from collections.abc import Collection, Mapping

from grader.answers.entries import Entry
from grader.answers.kinds import answer_kind
from grader.answers.spans import Span
from grader.marking.spans import attempt
from problems.formulas.nodes import Values, equal
from problems.model import Step

_LAZY_NUMBERS = (0, 1)
_FILLER_SHARE = 0.75
_FEWEST_GUESSES = 3
_BELIEVABLE_COUNT = 3


def fillers(entries: Mapping[str, Entry], reference: Values) -> set[str]:
    """The steps that hold the one number which a paper of zeros, of ones or of anything else repeats."""
    numbers = {name: entry.number for name, entry in entries.items() if entry.number is not None}
    for number, count in Counter(numbers.values()).most_common(1):
        if count >= _FILLER_SHARE * len(numbers):
            names = {name for name in numbers if numbers[name] == number}
            missed = {reference[name] for name in names if not equal(entries[name].value, reference[name])}
            return names if len(missed) >= (1 if number in _LAZY_NUMBERS else _FEWEST_GUESSES) else set()
    return set()


def is_lazy(step: Step, entry: Entry, expected: list[Span], values: Values) -> bool:
    """A 0 or a 1 that no slip would give, a value made of those, or a formula that says nothing."""
    if not expected or entry.number not in _LAZY_NUMBERS:
        return bool(expected) and answer_kind(step).shows_no_work(entry, expected[0].value)
    if any(attempt(path.formula.compute, values) == entry.value for path in step.known_paths):
        return False
    size = max(abs(entry.unit.from_si(part)) for part in step.value_kind.parts(expected[0].value))
    if entry.number == 0 or size == 0:
        return entry.number == 0 and not (step.is_exact and size <= _BELIEVABLE_COUNT)
    decades = abs(math.log10(size))
    return decades > 1 and not math.isclose(decades, round(decades), abs_tol=0.005)


def is_guesswork(worked: Collection[str], unexplained: Collection[str]) -> bool:
    """Whether there are several values to work out, and each is wrong for no reason that can be named."""
    return len(worked) >= _FEWEST_GUESSES and all(name in unexplained for name in worked)

"""Marking a word or a phrase."""

import re
import unicodedata

from grader.questions.mark import Entered, Finding, earned
from problems.text import LANGUAGES
from question_bank.fields import SOLE_FIELD
from question_bank.kinds.base import Variant
from question_bank.kinds.short import Short, literal_parts

_SAME_SIGNS = str.maketrans("ёЁ‐‑‒–—−«»„“”‘’", 'еЕ------"""""\'\'', "\u00ad\u200b\ufeff")
# On two keyboard layouts, "Cт3" with a Latin C is an easy slip that nobody can see.
_LOOKALIKES = str.maketrans("АВЕКМНОРСТХавекмнорстху", "ABEKMHOPCTXabekmhopctxy")


def mark_short(body: Short, variant: Variant, entered: Entered) -> Finding:
    typed = _plain(entered.fields[SOLE_FIELD], body.case_sensitive)
    for answer in body.answers:
        if any(_matches(_plain(answer.text[lang], body.case_sensitive), typed) for lang in LANGUAGES):
            return earned(answer.credit, answer.feedback)
    return earned(0)


def _plain(text: str, case_sensitive: bool) -> str:
    text = " ".join(unicodedata.normalize("NFKC", text).translate(_SAME_SIGNS).split())
    text = re.sub(" ?- ?", "-", text).removesuffix(".").strip()
    return text if case_sensitive else text.casefold()


def _matches(pattern: str, typed: str) -> bool:
    """Parts are found from left to right, as a regular expression with many wildcards could take for ever."""
    first, *rest = literal_parts(pattern)
    if not rest:
        return first.translate(_LOOKALIKES) == typed.translate(_LOOKALIKES)
    if not typed.startswith(first):
        return False
    remaining = typed.removeprefix(first)
    for part in filter(None, rest[:-1]):
        _, found, remaining = remaining.partition(part)
        if not found:
            return False
    return remaining.endswith(rest[-1])

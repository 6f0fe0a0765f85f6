"""The gaps in an author's text that a variant's givens fill: `{name}` in words, and `\\val{name}` in mathematics."""

import re
from collections.abc import Iterator, Mapping

from problems.errors import FormatError
from problems.fields import unknown
from problems.model import Given
from problems.text import Text

# Mathematics is matched first so that its braces are passed over.
TEXT_GAP = re.compile(r"\$[^$]+\$|\{(\w+)\}")
# `val` is the value with its unit, `num` the number alone, and `term` a coefficient with its sign before a factor.
MATH_GAP = re.compile(r"\\(?P<how>val|num|term)\{(?P<name>\w+)\}")
_BRACED = re.compile(r"\{(\w+)\}")
# What stands before braces that are LaTeX's own: a command that takes an argument, another argument, or a script.
_TAKES_ARGUMENT = re.compile(r"(?:[]}^_]|\\(?!(?:cdot|times|approx|pm|[lg]eq?|quad)\b)[a-zA-Z]+\*?)\s*$")
_LOOK_BACK = 40


def check_gaps(text: Text, givens: Mapping[str, Given]) -> None:
    """A gap that named a step would show the student its answer."""
    for name in filter(None, TEXT_GAP.findall(text.en) + TEXT_GAP.findall(text.ru)):
        if name not in givens:
            raise unknown(name, givens, "given", "исходной величины")


def math_faults(text: Text, givens: Mapping[str, Given]) -> Iterator[FormatError]:
    """Where mathematics would show something other than the value that its author meant."""
    for source in dict.fromkeys((text.en, text.ru)):
        formulas = [match.span() for match in TEXT_GAP.finditer(source) if not match[1]]
        for gap in MATH_GAP.finditer(source):
            given = givens.get(gap["name"])
            if not any(start < gap.start() < end for start, end in formulas):
                yield FormatError(f"{gap[0]} works only between $ signs", f"{gap[0]} действует только между знаками $")
            elif given is None:
                yield unknown(gap["name"], givens, "given", "исходной величины")
            elif gap["how"] == "term" and given.value_kind.name != "quantity":
                yield FormatError(f"{gap[0]} needs a real number", f"для {gap[0]} нужно действительное число")
        for start, end in formulas:
            for braced in _BRACED.finditer(source, start, end):
                before, name = source[max(start, braced.start() - _LOOK_BACK) : braced.start()], braced[1]
                if name in givens and not _TAKES_ARGUMENT.search(before):
                    yield FormatError(
                        f"between $ signs, {{{name}}} shows the letter; write \\val{{{name}}} for the value",
                        f"между знаками $ запись {{{name}}} даёт букву; для значения пишите \\val{{{name}}}",
                    )

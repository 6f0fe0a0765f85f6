"""Several numbers in one answer: where one ends and the next begins, and the unit that they share."""

import cmath
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from grader.answers.complex_numbers import Amount, read_amount, split_unit
from grader.answers.entries import Entry
from grader.answers.formula.characters import plain_signs
from grader.answers.judgement import WRONG, Judgement
from grader.answers.kind import Field, compound_entry
from grader.answers.parts import Asked, Compound, Part, shown_unit, without_lead_in, worst_status
from grader.answers.typeset import typeset
from grader.reading import Status
from problems.precision import RELATIVE
from problems.text import LANGUAGES, Text
from problems.typed import causes
from problems.typed.causes import UnreadableError
from problems.units import NO_UNIT
from problems.values.arrays import Array
from problems.values.matrices import matrix_latex

MOST_NUMBERS = 36
LONGEST_LIST = 1000  # in characters

_COMMAS = Text(
    "A comma here may be decimal or may part two numbers. Put semicolons between the numbers: 1.5; 2.",
    "Запятая здесь может быть и десятичной, и разделителем. Разделяйте числа точкой с запятой: 1,5; 2.",
)
_SPACES = Text(
    "A space here may be inside a number or between two. Put semicolons between the numbers.",
    "Пробел здесь может стоять и внутри числа, и между числами. Разделяйте числа точкой с запятой.",
)
_GAP = Text("A number is missing from the list.", "В списке пропущено число.")
_TOO_MANY = Text(f"There are over {MOST_NUMBERS} numbers.", f"Чисел больше {MOST_NUMBERS}.")
_ONE_ANSWER = Text(
    "Give one answer, with its unit after the brackets.", "Введите один ответ, а единицу — после скобок."
)
_DUST = 1e-9
# A part that should be zero may be off by this share of the largest part.
_ZERO = 0.001

_ENVIRONMENT = re.compile(r"[(\[]? ?\\begin\{(\w*matrix|array)\}(?:\{[lcr ]+\})?(.*?);? ?\\end\{\1\}(?: ?[)\]])?")
_OPENING, _CLOSING = "([{", ")]}"
_SURE_COMMA = re.compile(r"(?<![0-9]),|,(?![0-9])")
_COMMA = re.compile(",")
_SEMICOLON = re.compile("[;&]")
_SPACE = re.compile(r"(?<=[0-9)ij]) (?=-?[0-9√(])(?!\(?1 ?/ ?\(?[^\W\d])")
_GROUPED = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}[ ,][0-9]{3}(?![0-9])|(?<![0-9.,/])[0-9]+ [0-9]+/[0-9]")
_IMAGINARY = re.compile(r"(?<![^\W\d])[ij](?![a-z])|∠")
_TRANSPOSED = re.compile(r"^(?:\^ ?\{?[TТ]\}?|')")
_SCALE_AFTER = re.compile(r" ?(?:[*xх] ?(?=[0-9])|(?=/ ?[0-9√(]|10 ?\^))")


class Enclosed(NamedTuple):
    """`½·(1; 2)·10³ N` has the inside `1; 2`, the factor 500 and the unit `N`."""

    inside: str
    factor: complex = 1
    unit: str = ""


def plain_list(typed: str) -> str:
    """A new line, or a new row of a LaTeX matrix, becomes a semicolon."""
    text = plain_signs(re.sub(r"(?<=[^\s;,\[(])[ \t]*(?:\r?\n|\\\\)\s*(?=[^\s\])])", "; ", typed.strip()))
    return without_lead_in(_ENVIRONMENT.sub(lambda found: f"[{found[2].strip()}]", text))


def outside_brackets(text: str, separator: re.Pattern[str]) -> list[str]:
    depths, depth = [], 0
    for char in text:
        depth += (char in _OPENING) - (char in _CLOSING)
        depths.append(depth)
    cuts = [found for found in separator.finditer(text) if not depths[found.start()]]
    starts, ends = [0, *(cut.end() for cut in cuts)], [*(cut.start() for cut in cuts), len(text)]
    return [text[start:end].strip() for start, end in zip(starts, ends, strict=True)]


def groups(text: str) -> list[tuple[int, int]]:
    """Where each outermost bracket opens and closes."""
    found, opened = [], []
    for at, char in enumerate(text):
        if char in _OPENING:
            opened.append(at)
        elif char in _CLOSING:
            if not opened:
                raise UnreadableError(causes.BRACKETS)
            start = opened.pop()
            found += [] if opened else [(start, at)]
    if opened:
        raise UnreadableError(causes.BRACKETS)
    return found


def enclosed(text: str, lang: str) -> Enclosed:
    """The list in its brackets, with what stands around them. A list may also have no brackets."""
    text = re.sub(r"^<([^<>]*)>", r"(\1)", text)
    spans = groups(text)
    if len(outside_brackets(text, re.compile(f"[;&]|{_SURE_COMMA.pattern}"))) > 1:
        return Enclosed(text)
    lists = [(a, b) for a, b in spans if re.search("[;&,]", text[a:b]) or _SPACE.search(text[a:b])]
    lists = lists or [(a, b) for a, b in spans[:1] if a == 0 and text[0] != "("]
    if not lists:
        return Enclosed(text)
    if len(lists) > 1:
        raise UnreadableError(_ONE_ANSWER)
    ((start, end),) = lists
    before, after = text[:start].strip(" *"), _TRANSPOSED.sub("", text[end + 1 :])
    factor = _plain_number({"": "1", "-": "-1"}.get(before, before), lang)
    if scale := _SCALE_AFTER.match(after):
        digits, after = split_unit(after[scale.end() :])
        factor *= _plain_number(f"1{digits}" if digits.startswith("/") else digits, lang)
    return Enclosed(text[start + 1 : end].strip(), factor, after.strip())


def split_numbers(text: str, lang: str, size: int | None = None) -> list[str]:
    """A comma between digits parts numbers only where it cannot be decimal, or where `size` leaves no other way."""
    text = text.strip(" ;")
    if len(items := outside_brackets(text, _SEMICOLON)) > 1:
        return _checked([each for item in items for each in outside_brackets(item, _SURE_COMMA)])
    fewest, most = outside_brackets(text, _SURE_COMMA), outside_brackets(text, _COMMA)
    if len(fewest) == 1 and len(spaced := outside_brackets(text, _SPACE)) > 1:
        if _GROUPED.search(text.replace(",", ".")) and len(spaced) != size:
            raise UnreadableError(_SPACES)
        return _checked(spaced)
    if len(fewest) == len(most):
        return _checked(most)
    cannot_be_decimal = any(re.search(r"[.,][0-9]+[.,][0-9]", item) for item in fewest)
    if ", " in text and not cannot_be_decimal and (len(fewest) == size or (lang == "ru" and len(most) != size)):
        return _checked(fewest)
    if len(fewest) == size and not cannot_be_decimal and (lang == "ru" or size == 1):
        return _checked(fewest)
    if size is None and len(fewest) == 1 and not cannot_be_decimal and ("±" in text or (lang == "ru" and "=" in text)):
        return fewest
    has_leading_zero = any(re.match(r"0[0-9]", item) for item in most)
    is_plain_list = cannot_be_decimal or len(fewest) > 1
    by_habit = lang == "en" and is_plain_list and (size is None or "." in text) and not _GROUPED.search(text)
    if ", " not in text and not has_leading_zero and (len(most) == size or by_habit):
        return _checked(most)
    raise UnreadableError(_COMMAS)


def read_numbers(items: Sequence[str], around: Enclosed, asked: Asked, *, as_arithmetic: bool = False) -> list[Amount]:
    """A unit after the brackets, or after the last number alone, is the unit of all."""
    amounts = [_read(item, asked, as_arithmetic) for item in _checked(items)]
    is_bare = [not _has_unit(item, amount) for item, amount in zip(items, amounts, strict=True)]
    if around.unit and not all(is_bare):
        raise UnreadableError(causes.BROKEN_UNIT.format(text=around.unit))
    own_units = [amount.unit for amount, bare in zip(amounts, is_bare, strict=True) if not bare]
    shared = asked.one(around.unit) if around.unit else own_units[0] if own_units else None
    # The last number may be a pair, ±2 Hz, and then its unit comes twice.
    is_for_all = all(is_bare[: -2 if as_arithmetic else -1]) and (bool(around.unit) or not is_bare[-1])

    def finished(amount: Amount, bare: bool) -> Amount:
        takes_shared = shared and bare and (is_for_all or not (amount.number or shared.unit.offset))
        number, blur = amount.number * around.factor, amount.blur * abs(around.factor)
        if not cmath.isfinite(number):
            raise UnreadableError(causes.TOO_LARGE)
        return Amount(number, blur, shared if shared and takes_shared else amount.unit)

    return list(map(finished, amounts, is_bare))


def as_compound(rows: Sequence[Sequence[Amount]], brackets: str, shape: tuple[int, ...]) -> Compound:
    amounts = [amount for row in rows for amount in row]
    is_complex = any(amount.number.imag for amount in amounts)
    parts = tuple(part for amount in amounts for part in amount.parts()[: 1 + is_complex])

    def written(lang: str) -> tuple[str, str]:
        """As plain text and as LaTeX."""
        units = {shown_unit(amount.unit, lang) for amount in amounts}
        unit = units.pop() if len(units) == 1 else ""
        cells = [[amount.written(lang, with_unit=not unit) for amount in row] for row in rows]
        inner = "; ".join(f"[{line}]" if len(shape) > 1 else line for line in map("; ".join, cells))
        text = brackets[0] + inner + brackets[1] + unit
        if len(shape) == 1:
            return text, typeset(text)
        return text, matrix_latex([list(map(typeset, row)) for row in cells]) + typeset(unit)

    shown, latex = (Text(*both) for both in zip(*map(written, LANGUAGES), strict=True))
    status = worst_status([amount.unit.status for amount in amounts])
    return Compound(status, parts, shown, is_complex=is_complex, shape=shape, latex=latex)


def list_entry(
    whole: Compound, field: Field, fault: Judgement | None = None, order: Callable[[complex], Any] = lambda _: 0
) -> Entry:
    """An `Array` of the step's kind, with its numbers sorted by `order`. A complex one is wrong in a list of reals."""
    is_complex = field.quantity.value_kind.shape.is_complex
    if fault or not whole.parts or (whole.is_complex and not is_complex):
        return compound_entry(whole, field, fault=fault or WRONG)
    reals = whole.parts[::2] if whole.is_complex else whole.parts
    imaginaries = whole.parts[1::2] if whole.is_complex else [Part(0.0)] * len(reals)
    items = sorted(zip(whole.numbers, reals, imaginaries, strict=True), key=lambda item: order(item[0]))
    numbers = [complex(number) if is_complex else number for number, _, _ in items]
    width = whole.shape[-1]
    rows = [numbers[at : at + width] for at in range(0, len(numbers), width)]
    parts = [part for _, *both in items for part in both[: 1 + is_complex]]
    return compound_entry(whole, field, Array.of(rows if len(whole.shape) > 1 else numbers), parts)


def is_near(got: complex, expected: complex, largest: float, relative: float = RELATIVE, absolute: float = 0.0) -> bool:
    """Each number has its own allowance, so a small one cannot hide behind a large one."""
    is_zero = abs(expected) <= largest * _DUST
    allowed = largest * min(relative, _ZERO) if is_zero else abs(expected) * relative
    return abs(got - expected) <= max(allowed, absolute) + abs(expected) * _DUST


def all_near(got: Sequence[complex], expected: Sequence[complex], relative: float, absolute: float = 0.0) -> bool:
    largest = max(map(abs, expected))
    pairs = zip(got, expected, strict=False)
    return len(got) == len(expected) and all(is_near(a, b, largest, relative, absolute) for a, b in pairs)


def _checked(items: Sequence[str]) -> list[str]:
    if not all(items):
        raise UnreadableError(_GAP)
    if len(items) > MOST_NUMBERS:
        raise UnreadableError(_TOO_MANY)
    return list(items)


def _read(item: str, asked: Asked, as_arithmetic: bool) -> Amount:
    if as_arithmetic or _IMAGINARY.search(item):
        return read_amount(item, asked)
    reading = asked.quantity(item)
    return Amount(reading.number.value, reading.number.last_digit, reading)


def _has_unit(item: str, amount: Amount) -> bool:
    has_words = bool(split_unit(item.rpartition("∠")[2])[1] or (item.endswith("°") and "∠" not in item))
    return has_words and amount.unit.status is not Status.BARE_NUMBER


def _plain_number(text: str, lang: str) -> complex:
    amount = read_amount(text, Asked(NO_UNIT, lang))
    if split_unit(text)[1]:
        raise UnreadableError(_ONE_ANSWER)
    return amount.number

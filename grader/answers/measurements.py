"""A measurement, x ± Δx. The uncertainty has one or two digits, and the value ends at the same place."""

import math
import re
from dataclasses import dataclass, replace

from grader.answers.complex_numbers import split_unit
from grader.answers.digits import is_rounding, possible_places
from grader.answers.entries import Entry
from grader.answers.formula.characters import plain_signs
from grader.answers.judgement import CORRECT, WRONG, Judgement
from grader.answers.kind import AnswerKind, Field, Tolerance, compound_entry, is_right
from grader.answers.parts import (
    Asked,
    Compound,
    Part,
    guarded,
    in_both,
    shown_unit,
    split_name,
    typeset_both,
    without_lead_in,
    worst_status,
)
from grader.reading import Reading
from grader.verdicts import Verdict
from problems.model import Step
from problems.numbers import format_number, superscript
from problems.precision import RELATIVE, SAFE_DIGITS
from problems.text import Text
from problems.typed import causes
from problems.typed.causes import UnreadableError
from problems.typed.literals import Number
from problems.units import NO_UNIT, Kind
from problems.values.measurements import Measurement

_FORM = Text(
    "Give the value and its uncertainty, as in 9.81 ± 0.03, and then the unit.",
    "Введите значение и погрешность, например 9,81 ± 0,03, а затем единицу измерения.",
)
_MANY_DIGITS = Text(
    "Round the uncertainty to one or two significant digits.", "Округлите погрешность до одной или двух значащих цифр."
)
_SO_MANY_DIGITS = Text(
    "Give the uncertainty with this many significant digits: {digits}.",
    "Нужное число значащих цифр в погрешности: {digits}.",
)
_OTHER_PLACE = Text(
    "The value must end at the same decimal place as its uncertainty.",
    "Значение должно оканчиваться тем же разрядом, что и погрешность.",
)
_MOST_DIGITS = 2
_LONGEST = 15

_PLUS_MINUS = re.compile(r"\+ ?/? ?-|\(\+-\)")
_CONFIDENCE = re.compile(r"(?:(?:[,;] ?| )\(?(?:при |at )?[PРpkαnεδ] ?= ?[0-9]+(?:[.,][0-9]+)? ?%?\)?)+$")
_POWER = r"(?: ?[*xх] ?10 ?\^ ?[({]?(?P<ten>[-+]?[0-9]{1,3})[)}]?|[eEеЕ](?P<e>[-+]?[0-9]{1,3}))?"
_BRACKETED = re.compile(rf"[(\[](?P<value>[^±]*)±(?P<error>[^±]*?)[)\]]{_POWER}(?P<unit>(?![0-9)]).*)")
_CONCISE = re.compile(rf"(?P<value>[-+]?[0-9][0-9 .,]*?) ?\((?P<error>[0-9][0-9.,]*)\){_POWER}(?P<unit>(?![0-9])[^±]*)")


@dataclass(frozen=True, slots=True)
class MeasurementReading(Compound):
    """`parts` are the value and the uncertainty. `places` are the sizes, in SI, that each one's last digit may have:
    the zeros of `4700` may or may not count. `is_relative` marks an uncertainty typed in per cent.
    """

    places: tuple[tuple[float, ...], ...] = ()
    is_relative: bool = False


def read_measurement(typed: str, asked: Asked) -> Compound:
    """Never raises."""

    def read() -> Compound:
        text = _PLUS_MINUS.sub("±", _CONFIDENCE.sub("", without_lead_in(plain_signs(typed))))
        value_text, error_text, power = _split(split_name(text.rstrip(" ,;"))[1], asked)
        value = asked.quantity(value_text)
        is_relative = error_text.endswith("%") and not value_text.endswith("%")
        of_difference = (
            replace(asked, unit=asked.unit.of_kind(Kind.DIFFERENCE)) if asked.unit.kind is Kind.TEMPERATURE else asked
        )
        error = (
            Asked(NO_UNIT, asked.lang).quantity(error_text[:-1]) if is_relative else of_difference.quantity(error_text)
        )
        if value.number.is_arithmetic or error.number.is_arithmetic or error.number.value < 0:
            raise UnreadableError(_FORM)
        return _measured(value, error, power, is_relative)

    return guarded(typed, read)


def judge_measurement(
    reading: Compound, value: float, error: float, slack: float = 0.0, digits: int | None = None
) -> Judgement:
    """Both numbers are right roundings of the key's. `slack` is a share of the uncertainty, for earlier rounding."""
    if fault := reading.fault_of_form():
        return fault
    shared, fault = _last_places(reading, digits)
    (got, _), (got_error, _), spare = *reading.parts, error * slack
    is_rounded = any(is_rounding(got, value, a, spare) and is_rounding(got_error, error, b, spare) for a, b in shared)
    return CORRECT if is_rounded else fault or WRONG


def _last_places(reading: Compound, digits: int | None = None) -> tuple[list[tuple[float, float]], Judgement | None]:
    """Where the value and the uncertainty may end by the rules of rounding; or which rule is broken."""
    assert isinstance(reading, MeasurementReading)
    error, (value_places, error_places) = reading.parts[1].value, reading.places
    short = [place for place in error_places if error < place * (10 ** (digits or _MOST_DIGITS) - 0.5)]
    if digits and not any(error > place * (10 ** (digits - 1) - 0.5) for place in short):
        return [], Judgement(Verdict.WRONG, _SO_MANY_DIGITS.format(digits=digits))
    if not short:
        return [], Judgement(Verdict.WRONG, _MANY_DIGITS)
    if reading.is_relative:
        # A per cent has no decimal place of its own, so the value ends where the uncertainty would.
        shared = [(a, b) for a in value_places for b in short if 0.95 <= error / a < 10**_MOST_DIGITS]
    else:
        shared = [(a, b) for a in value_places for b in short if math.isclose(a, b)]
    return shared, None if shared else Judgement(Verdict.WRONG, _OTHER_PLACE)


def _split(text: str, asked: Asked) -> tuple[str, str, int]:
    """The value and the uncertainty, each with its unit, and the power of ten that they share."""
    if "=" in text:
        raise UnreadableError(_FORM)
    if found := _BRACKETED.fullmatch(text) or _CONCISE.fullmatch(text):
        value, error, unit = (found[name].strip() for name in ("value", "error", "unit"))
        if found.re is _CONCISE and error.isdigit():
            last_digit = Asked(NO_UNIT, asked.lang).quantity(value).number.last_digit or 1
            error = f"{error}e{round(math.log10(last_digit))}"
        power = int(found["ten"] or found["e"] or 0)
    else:
        (value, _, error), unit, power = map(str.strip, text.partition("±")), "", 0
    if not value or not error or "±" in error:
        raise UnreadableError(_FORM)
    if error.endswith("%") and (unit or asked.unit.kind is not Kind.PERCENT):
        return f"{value} {unit}".strip(), error, power
    if not unit and (relative := re.fullmatch("(.*%) (.+)", error)):
        return f"{value} {relative[2]}", relative[1], power
    if not unit and not _unit_of(value):
        if not found:
            _refuse_loose_power(value, error)
        return f"{value} {_unit_of(error)}".strip(), error, power
    return f"{value} {unit}".strip(), f"{error} {unit or ('' if _unit_of(error) else _unit_of(value))}".strip(), power


def _unit_of(text: str) -> str:
    digits, unit = split_unit(text)
    return "°" + unit if digits.endswith("°") else unit


def _refuse_loose_power(value: str, error: str) -> None:
    """In `1.23 ± 0.04·10³` the power may be meant for both numbers."""
    found = re.match(rf"([0-9.,]+){_POWER}", error)
    if found and (power := found["ten"] or found["e"]) and not re.search(r"10 ?\^|[0-9][eE]", value):
        ten = f"·10{superscript(int(power))}"
        raise causes.ambiguous((Text(f"({value} ± {found[1]}){ten}"), Text(f"{value} ± ({found[1]}{ten})")))


def _measured(value: Reading, error: Reading, power: int, is_relative: bool) -> MeasurementReading:
    scale = float(f"1e{power}")
    size = value.unit.to_si(value.number.value * scale)
    value_step = scale * abs(value.unit.factor)
    error_step = abs(value.number.value) * value_step / 100 if is_relative else scale * abs(error.unit.factor)
    parts = (
        Part(size, value.number.last_digit * value_step),
        Part(error.number.value * error_step, error.number.last_digit * error_step),
    )
    if not all(math.isfinite(number) for part in parts for number in part) or not parts[0].last_digit:
        raise UnreadableError(causes.TOO_LARGE)

    def written(lang: str) -> str:
        first, second = (_with_zeros(each.number, lang) for each in (value, error))
        ten = f"·10{superscript(power)}" if power else ""
        unit, error_unit = shown_unit(value, lang), " %" if is_relative else shown_unit(error, lang)
        if is_relative or unit != error_unit:
            return f"{first}{ten}{unit} ± {second}{'' if is_relative else ten}{error_unit}"
        return f"({first} ± {second}){ten}{unit}" if ten or unit else f"{first} ± {second}"

    places = (possible_places(value.number, value_step), possible_places(error.number, error_step))
    status = value.status if is_relative else worst_status([value.status, error.status])
    shown = in_both(written)
    return MeasurementReading(status, parts, shown, latex=typeset_both(shown), places=places, is_relative=is_relative)


def _with_zeros(number: Number, lang: str) -> str:
    """The last zeros of `2.50` are part of the answer."""
    if not 10.0**-_LONGEST < number.last_digit <= 1 or abs(number.value) > 10**_LONGEST:
        return format_number(number.value, lang, min(number.digits, _LONGEST))
    text = f"{number.value:.{-round(math.log10(number.last_digit))}f}".replace("-", "−")
    return text.replace(".", ",") if lang == "ru" else text


class MeasurementAnswer(AnswerKind):
    def read(self, typed: str, field: Field) -> Entry:
        whole = read_measurement(typed, field.asked)
        if not whole.parts:
            return compound_entry(whole, field)
        value, fault = (
            Measurement(*(part.value for part in whole.parts)),
            _last_places(whole, field.quantity.significant_digits)[1],
        )
        return compound_entry(whole, field, value, whole.parts, fault)

    def is_near(self, step: Step, entry: Entry, right: Measurement, tolerance: Tolerance) -> bool:
        """The tolerance is a share of the uncertainty, and a temperature has no whole kelvin to spare."""
        slack = max(
            tolerance.relative or step.tolerance or RELATIVE,
            (step.absolute_tolerance or 0.0) / (right.error or math.inf),
        )
        whole, digits = entry.whole.as_quantity(), step.significant_digits
        return is_right(judge_measurement(whole, right.value, right.error, slack, digits))

    def needed_digits(self, step: Step, right: Measurement) -> int:
        """Down to a hundredth of the uncertainty."""
        return SAFE_DIGITS + max(1, math.ceil(math.log10(max(abs(right.value) / right.error, 1))))


ANSWER = MeasurementAnswer()

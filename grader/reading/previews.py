"""What a student sees under the field while typing. It knows the step's unit, and never its value."""

from dataclasses import dataclass

from grader.reading.answer import read_answer
from grader.reading.result import Reading, Status
from grader.reading.rules import FIRST_RULES, Rules
from problems.spellings import NO_EXTRA, Extra
from problems.text import Text
from problems.units import HEADS, PRESSURE, Kind, Unit

_NO_UNIT = Text("The unit is missing. Type it after the number.", "Нет единицы измерения. Допишите её после числа.")
_NO_UNIT_BY_KIND = {
    Kind.PERCENT: Text("Give this in per cent, with the % sign.", "Введите значение в процентах, со знаком %."),
    Kind.ANGLE: Text("Say whether this is in degrees (°) or radians.", "Укажите, градусы (°) это или радианы."),
}
_UNFITTING = Text("This unit does not fit the quantity asked for.", "Эта единица не подходит для искомой величины.")
_NEEDS_NONE = Text("This is a plain number: it takes no such unit.", "Это безразмерная величина: единица здесь лишняя.")

_PRESSURE_FOR_HEAD = Text(
    "This is a pressure, and a head is asked for: give it as the height of a column of the liquid.",
    "Это давление, а требуется напор: выразите его высотой столба жидкости.",
)
_WATER_FOR_LIQUID = Text(
    "This is a column of water, and the head is asked for in metres of the liquid itself.",
    "Это высота водяного столба, а напор требуется в метрах столба самой жидкости.",
)
_OTHER_POWER = Text(
    "This is the unit of another kind of power: active power is in W, apparent in VA and reactive in var.",
    "Это единица другой мощности: активную измеряют в Вт, полную — в В·А, реактивную — в вар.",
)


@dataclass(frozen=True, slots=True)
class Preview:
    read_as: str | None
    warning: str | None
    latex: str | None = None  # how a formula or a compound value was read, for typesetting


def preview(
    typed: str, unit: Unit, lang: str, *, unit_shown: bool = False, extra: Extra = NO_EXTRA, rules: Rules = FIRST_RULES
) -> Preview:
    reading = read_answer(typed, unit, lang, unit_shown=unit_shown, extra=extra, rules=rules)
    return Preview(reading.read_as(lang), warning(reading, unit)[lang] or None)


def warning(reading: Reading, unit: Unit) -> Text:
    """What is amiss with the form of an answer; empty if nothing is."""
    if reading.status is Status.BARE_NUMBER:
        return _NO_UNIT_BY_KIND.get(unit.kind, _NO_UNIT)
    if reading.status is Status.OTHER_DIMENSION:
        typed = reading.shown_unit
        if unit.kind in HEADS and typed and typed.unit.dimension == PRESSURE:
            return _WATER_FOR_LIQUID if typed.is_unfitting_water_column else _PRESSURE_FOR_HEAD
        if typed and typed.is_other_power:
            return _OTHER_POWER
        return _UNFITTING if unit.text else _NEEDS_NONE
    return reading.cause

"""`stepmark check`: read typed answers and compare each with its expected value."""

import argparse
import math
from functools import lru_cache

from app.cli.lines import Line, add_file_argument, lang_field, run_batch, text_field
from grader.reading import RULES_OF_CHECK, Status, read_answer
from grader.tolerance import judge
from grader.verdicts import Verdict
from problems.errors import InputError
from problems.units import Unit, parse_unit


def configure(parser: argparse.ArgumentParser) -> None:
    add_file_argument(parser, 'JSON Lines with "typed", "expect" and "lang"')


def run(args: argparse.Namespace) -> int:
    return run_batch(args.file, _check)


def _check(line: Line) -> Line:
    lang = lang_field(line)
    expected, unit = _expected(text_field(line, "expect"))
    reading = read_answer(text_field(line, "typed"), unit, lang, rules=RULES_OF_CHECK)
    verdict = Verdict.UNREADABLE if reading.status is Status.BLANK else judge(reading, expected, unit)
    return {"verdict": verdict, "read_as": reading.read_as(lang), "cause": reading.cause[lang] or None}


@lru_cache(maxsize=4096)
def _expected(text: str) -> tuple[float, Unit]:
    number, _, unit_text = text.strip().partition(" ")
    unit = parse_unit(unit_text)
    try:
        value = unit.to_si(float(number))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(
            '"expect" must be a number, then a space and a unit, such as "150 mm"',
            "поле «expect» должно содержать число, пробел и единицу, например «150 mm»",
        )
    return value, unit

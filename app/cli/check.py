"""`stepmark check`: read typed answers and compare each with its expected value."""

import argparse
from collections.abc import Callable

from app.cli import check_keys as keys
from app.cli.lines import Line, add_file_argument, lang_field, run_batch, text_field
from grader.answers.complex_numbers import judge_complex, read_complex
from grader.answers.digits import judge_digits
from grader.answers.directions import Directed, read_directed
from grader.answers.formula import judge_formula, read_formula
from grader.answers.judgement import Judgement
from grader.answers.matrices import judge_matrix, read_matrix
from grader.answers.measurements import judge_measurement, read_measurement
from grader.answers.parts import Asked
from grader.answers.sets import judge_roots, read_roots
from grader.answers.vectors import judge_up_to_factor, judge_vector, read_vector
from grader.reading import RULES_OF_CHECK, Status
from grader.tolerance import judge
from grader.verdicts import Verdict
from problems.errors import InputError
from problems.formulas.nodes import FAILURES
from problems.units import Unit


def configure(parser: argparse.ArgumentParser) -> None:
    add_file_argument(parser, 'JSON Lines with "typed", "expect", "lang" and "kind"')


def run(args: argparse.Namespace) -> int:
    return run_batch(args.file, check_line)


def check_line(line: Line) -> Line:
    kind = line.get("kind")
    check = KINDS.get(kind, _quantity) if isinstance(kind, str) else _quantity
    try:
        return check(line, text_field(line, "typed"), lang_field(line))
    except InputError:
        raise
    except (*FAILURES, RecursionError) as error:
        # A key that cannot be computed must not cost the lines after it.
        why = type(error).__name__
        raise InputError(f"the line cannot be checked: {why}", f"строку не удалось проверить: {why}") from error


def _result(judgement: Judgement, read_as: str | None, lang: str) -> Line:
    verdict = Verdict.UNREADABLE if judgement.verdict is Verdict.BLANK else judgement.verdict
    return {"verdict": verdict, "read_as": read_as, "cause": judgement.cause[lang] or None}


def _asked(unit: Unit, lang: str) -> Asked:
    return Asked(unit, lang, rules=RULES_OF_CHECK)


def _quantity(line: Line, typed: str, lang: str) -> Line:
    expected, unit = keys.quantity(text_field(line, "expect"))
    asked = _asked(unit, lang)
    answer = Directed(asked.read(typed))
    if answer.reading.status is not Status.QUANTITY or "direction" in line:
        tried = (read_directed(typed, asked, direction) for direction in keys.directions(line, unit))
        answer = next((each for each in tried if each != answer), answer)
    reading = answer.reading
    if line.get("digits") is None:
        return _result(Judgement(judge(reading, expected, unit), reading.cause), answer.read_as(lang), lang)
    return _result(judge_digits(reading, expected, keys.digits(line)), answer.read_as(lang), lang)


def _formula(line: Line, typed: str, lang: str) -> Line:
    key = keys.formula(line)
    reading = read_formula(typed, key.symbols, lang)
    return _result(judge_formula(reading, key), reading.read_as(lang), lang) | {"latex": reading.latex(lang)}


def _complex(line: Line, typed: str, lang: str) -> Line:
    expected, unit = keys.complex_number(text_field(line, "expect"))
    reading = read_complex(typed, _asked(unit, lang))
    return _result(judge_complex(reading, expected), reading.read_as(lang), lang)


def _vector(line: Line, typed: str, lang: str) -> Line:
    expected, unit = keys.numbers(line.get("expect"))
    is_complex = any(number.imag for number in expected)
    reading = read_vector(typed, _asked(unit, lang), len(expected), is_complex=is_complex)
    compare = judge_up_to_factor if line.get("up_to") == "factor" else judge_vector
    return _result(compare(reading, expected), reading.read_as(lang), lang)


def _matrix(line: Line, typed: str, lang: str) -> Line:
    expected, unit = keys.rows(line.get("expect"))
    reading = read_matrix(typed, _asked(unit, lang), (len(expected), len(expected[0])))
    return _result(judge_matrix(reading, expected), reading.read_as(lang), lang)


def _set(line: Line, typed: str, lang: str) -> Line:
    expected, unit = keys.numbers(line.get("expect"))
    reading = read_roots(typed, _asked(unit, lang))
    return _result(judge_roots(reading, expected), reading.read_as(lang), lang)


def _measurement(line: Line, typed: str, lang: str) -> Line:
    value, error, unit = keys.measurement(text_field(line, "expect"))
    reading = read_measurement(typed, _asked(unit, lang))
    return _result(judge_measurement(reading, value, error), reading.read_as(lang), lang)


KINDS: dict[str, Callable[[Line, str, str], Line]] = {
    "quantity": _quantity,
    "formula": _formula,
    "complex": _complex,
    "vector": _vector,
    "matrix": _matrix,
    "set": _set,
    "measurement": _measurement,
}

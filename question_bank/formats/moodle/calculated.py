"""Moodle's `calculated`, `calculatedsimple` and `calculatedmulti`."""

import re
from html import unescape
from xml.etree.ElementTree import Element

from problems.errors import InputError
from problems.source import Source
from problems.units import parse_unit
from question_bank.formats.bodies import no_key, number
from question_bank.formats.calculated.formulas import translate
from question_bank.formats.calculated.problem import EXACT, Calculation, Sample, decimal_step
from question_bank.formats.drafts import Data, Draft
from question_bank.formats.moodle.elements import credit_of, dialect_of, files_of, markup_of, rich_of, units_of
from question_bank.formats.xml_tree import value_of

_VARIABLE = re.compile(r"\{([^{}=][^{}]*)\}")
_SHOWN = re.compile(r"\{=((?:[^{}]|\{[^{}]*\})*+)\}")
_NOMINAL = "2"


def read_calculated(draft: Draft, question: Element) -> Source:
    calculation, stem = Calculation(draft), question.find("questiontext")
    draft.stem(markup_of(stem), dialect_of(stem), files_of(question))
    columns = _read_variables(calculation, question)
    draft.stem(_with_gaps(calculation, markup_of(stem)), dialect_of(stem), files_of(question))
    rows = zip(*columns.values(), strict=False)
    return calculation.source(_step(calculation, question), (Sample(dict(zip(columns, r, strict=True))) for r in rows))


def _read_variables(calculation: Calculation, question: Element) -> dict[str, list[float]]:
    """Returns the values that the file lists for each."""
    columns = {}
    for variable in question.iter("dataset_definition"):
        name = value_of(variable, "name")
        listed = [number(value_of(item, "value")) for item in variable.iter("dataset_item")]
        low, high = sorted((number(value_of(variable, "minimum"), 1), number(value_of(variable, "maximum"), 10)))
        calculation.add_range(name, low, high, decimal_step(number(value_of(variable, "decimals"), 1)), listed)
        columns[calculation.names[name]] = listed
        if value_of(variable, "status") == "shared" or value_of(variable, "distribution") == "loguniform":
            calculation.draft.warn(
                "its values are now drawn evenly, and apart from other questions",
                "значения теперь выбираются равномерно и независимо от других вопросов",
            )
    used = (name for answer in question.iterfind("answer") for name in _VARIABLE.findall(markup_of(answer)))
    for name in used if not columns else ():
        if name not in calculation.names:
            calculation.add_range(name, 1, 10, 0.1)
            calculation.draft.warn(
                "the file gives no ranges, so the values run from 1 to 10, as in a new Moodle question",
                "в файле нет диапазонов, поэтому значения берутся от 1 до 10, как в новом вопросе Moodle",
            )
    return columns


def _with_gaps(calculation: Calculation, markup: str) -> str:
    """`{=formula}` in the text becomes a given that is computed from the others."""

    def gap(match: re.Match[str]) -> str:
        if (formula := match[1]) is None:
            return f"{{{calculation.names.get(match[2], match[2])}}}"
        if match[0] not in calculation.names:
            calculation.add_given(match[0], {"formula": _formula(calculation, formula), "digits": 6})
        return f"{{{calculation.names[match[0]]}}}"

    return re.sub(f"{_SHOWN.pattern}|{_VARIABLE.pattern}", gap, markup)


def _formula(calculation: Calculation, text: str) -> str:
    def variable(match: re.Match[str]) -> str:
        if match[1] not in calculation.names:
            raise InputError(f"the file gives no values for {match[0]}", f"в файле нет значений для {match[0]}")
        return f"({calculation.names[match[1]]})"

    plain = unescape(re.sub(r"</?(?:p|span|br)\b[^<>]*>", "", text)).replace("\xa0", " ").strip().removeprefix("=")
    return translate(_VARIABLE.sub(variable, plain), {name: name for name in calculation.givens})


def _step(calculation: Calculation, question: Element) -> Data:
    draft = calculation.draft
    answers = [one for one in question.iterfind("answer") if markup_of(one).strip() not in ("*", "")]
    key = max(answers, key=credit_of, default=None)
    if key is None or credit_of(key) <= 0:
        raise no_key()
    if draft.source_type == "calculatedmulti":
        return _typed_instead(calculation, [one for one in answers if credit_of(one) > 0])
    if any(0 < credit_of(one) < credit_of(key) for one in answers):
        draft.warn("partial credit for other answers is left out", "частичный балл за другие ответы не перенесён")
    draft.note("feedback_right", rich_of(draft, key.find("feedback")))
    step = _unit(draft, question) | _tolerance(key)
    wrap = f"({{}})[{step['unit']}]" if "unit" in step else "{}"
    ways = {one: wrap.format(_formula(calculation, markup_of(one))) for one in answers}
    others = [one for one in answers if ways[one] != ways[key]]
    notes = {one: rich_of(draft, one.find("feedback")) for one in others if credit_of(one) < credit_of(key)}
    return step | {
        "formula": ways[key],
        "also": [ways[one] for one in others if one not in notes],
        "slip": [{"id": "foreseen", "formula": ways[one], "note": note} for one, note in notes.items() if note],
    }


def _typed_instead(calculation: Calculation, right: list[Element]) -> Data:
    """A choice between computed numbers, asked as the number itself."""
    formulas = _SHOWN.findall(markup_of(right[0]))
    if len(right) > 1 or len(formulas) != 1:
        raise InputError(
            "its right option is not one computed number", "верный вариант не сводится к одному вычисляемому числу"
        )
    calculation.draft.warn(
        "students now type the number instead of choosing it", "студенты теперь вводят число, а не выбирают его"
    )
    words = calculation.draft.rich(_SHOWN.sub("…", markup_of(right[0])))
    return {"formula": _formula(calculation, formulas[0])} | ({} if words == "…" else {"label": words})


def _tolerance(answer: Element) -> Data:
    amount = abs(number(value_of(answer, "tolerance"), 0.01))
    if value_of(answer, "tolerancetype") == _NOMINAL:
        return {"tolerance": EXACT, "absolute_tolerance": amount}
    return {"tolerance": amount or EXACT}


def _unit(draft: Draft, question: Element) -> Data:
    units = units_of(question)
    if "unit" in units and not parse_unit(units["unit"]).offset:
        if not units.get("ask_unit"):
            draft.warn(
                "the answer now needs its unit, unless the assignment shows units",
                "теперь в ответе нужна единица, если задание не показывает единицы",
            )
        return {"unit": units["unit"]}
    if name := value_of(question, "units/unit/unit_name"):
        draft.warn(f"the answer is a bare number in “{name}”", f"ответ вводится числом без единицы, в «{name}»")
        return {"label": {"en": f"Answer, {name}", "ru": f"Ответ, {name}"}}
    return {}

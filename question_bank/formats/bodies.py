"""The keys of each kind of question, from the answers that a file lists. Every reader ends here."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from problems.errors import InputError
from problems.numbers import stored_number
from question_bank.formats.drafts import Data, Draft

TRUTHS = {
    **dict.fromkeys(("true", "верно", "истина", "vrai", "wahr", "verdadero"), True),
    **dict.fromkeys(("false", "неверно", "ложь", "faux", "falsch", "falso"), False),
}
_MAY_GROUP = re.compile(r"[-−]?[1-9]\d{0,2},\d{3}")
_ABOUT_THE_REST = re.compile(
    r"(all|none|both|neither) of (the above|these)|вс[её] (выше)?перечисленн|ни од(ин|но) из|нет (верного|правильного)",
    re.I,
)
# 33.33333 % three times is meant as everything.
_NEARLY_ALL = 0.999


@dataclass(frozen=True, slots=True)
class Answer:
    """`text` is an option, a phrase or a number; `tolerance` is for a number."""

    text: str
    credit: float
    feedback: str = ""
    tolerance: float = 0.0


def number(text: str, default: float | None = None) -> float:
    """A number as files hold it, with a point or a comma. A file names no language, so a lone comma is decimal."""
    plain = re.sub(r"\s", "", text).replace("−", "-")
    if plain.rfind(",") > plain.rfind(".") >= 0:  # 1.000,5
        plain = plain.replace(".", "")
    if (value := stored_number(plain.replace(",", "" if "." in plain else "."))) is not None:
        return value
    if default is None:
        raise InputError(f"“{text[:40]}” is not a number", f"«{text[:40]}» не является числом")
    return default


def between(low: float, high: float) -> tuple[str, float]:
    """A range as its middle and a tolerance, with no binary noise."""
    ends = Decimal(repr(low)), Decimal(repr(high))
    return str(sum(ends) / 2), float(abs(ends[1] - ends[0]) / 2)


def choice(draft: Draft, answers: Sequence[Answer], *, several: bool, shuffle: bool = True) -> Data:
    options = _distinct(draft, answers)
    truths = {TRUTHS.get(option.text.lower()): option for option in options}
    if not several and len(options) == 2 and set(truths) == {True, False}:
        true, false = truths[True], truths[False]
        if sorted((max(true.credit, 0), max(false.credit, 0))) == [0, 1]:
            return true_false(true.credit == 1, true.feedback, false.feedback)
    if len(options) < 2:
        raise InputError("it has fewer than two options", "вариантов ответа меньше двух")
    costs = [-option.credit for option in options if option.credit <= 0]
    if several and costs and sum(costs) < _NEARLY_ALL:
        draft.warn(
            "wrong ticks now cost more, so that ticking everything earns nothing",
            "неверные отметки теперь стоят дороже, чтобы отметить всё было невыгодно",
        )
    options = _shares(options) if several else _with_full_credit(draft, options)
    rows = [{"text": option.text, **_marks(option, usual=0), **_place(option)} for option in options]
    return {"type": "multiple" if several else "single", "options": rows} | ({} if shuffle else {"shuffle": False})


def true_false(answer: bool, feedback_true: str, feedback_false: str) -> Data:
    feedback = {"feedback_true": feedback_true, "feedback_false": feedback_false}
    return {"type": "true-false", "answer": answer} | {key: text for key, text in feedback.items() if text}


def short(draft: Draft, answers: Sequence[Answer], *, case_sensitive: bool = False) -> Data:
    answers = _with_full_credit(draft, [answer for answer in answers if answer.text.strip()])
    rows = [{"text": answer.text, **_marks(_not_negative(answer), usual=1)} for answer in answers]
    return {"type": "short", "answers": rows} | ({"case_sensitive": True} if case_sensitive else {})


def numeric(draft: Draft, answers: Sequence[Answer]) -> Data:
    """`*` is Moodle's “any other number”."""
    for answer in answers:
        if _MAY_GROUP.fullmatch(answer.text):
            draft.warn(
                f"the comma in “{answer.text}” is read as a decimal one; mend the key if it parts thousands",
                f"запятая в «{answer.text}» прочитана как десятичная; если она отделяет тысячи, исправьте ключ",
            )
        if answer.text == "*":
            draft.note("feedback_wrong", answer.feedback)
            if answer.credit > 0:
                draft.warn("credit for any other number is left out", "балл за любое другое число не перенесён")
    rows = [
        {"value": number(answer.text), "tolerance": abs(answer.tolerance), **_marks(_not_negative(answer), usual=1)}
        for answer in _with_full_credit(draft, [answer for answer in answers if answer.text not in ("*", "")])
    ]
    return {"type": "numeric", "answers": rows}


def matching(draft: Draft, pairs: Iterable[tuple[str, str]], extra: Iterable[str] = ()) -> Data:
    """A right side with no left one matches nothing."""
    pairs = list(pairs)
    if any(left and not right for left, right in pairs):
        draft.warn("an item with no match is left out", "пункт без пары пропущен")
    rows = [{"left": left, "right": right} for left, right in pairs if left and right]
    if not rows:
        raise no_key()
    used = {"", *(row["right"] for row in rows)}
    spare = [text for text in dict.fromkeys((*(right for _, right in pairs), *extra)) if text not in used]
    return {"type": "matching", "pairs": rows} | ({"extra": spare} if spare else {})


def ordering(items: Sequence[str]) -> Data:
    if not items:
        raise no_key()
    return {"type": "ordering", "items": list(items)}


def gaps(bodies: Mapping[str, Data]) -> Data:
    if not bodies:
        raise InputError("its text has no gaps", "в тексте нет пропусков")
    return {"type": "gaps", "gaps": dict(bodies)}


def _distinct(draft: Draft, answers: Sequence[Answer]) -> list[Answer]:
    """A student cannot tell equal options apart, so the better one stands for both."""
    best: dict[str, Answer] = {}
    for answer in answers:
        if answer.text and (answer.text not in best or answer.credit > best[answer.text].credit):
            best[answer.text] = answer
    if len(best) < 2 or any(answer.credit > 0 and not answer.text for answer in answers):
        # Such options were sounds or pictures that the file's maker dropped.
        draft.warn(
            "its options are empty or alike, so they are numbered; fill them in before you use it",
            "варианты пусты или одинаковы, поэтому пронумерованы; заполните их перед использованием",
        )
        return [replace(answer, text=f"{place}) {answer.text}".strip()) for place, answer in enumerate(answers, 1)]
    if len(best) < len(answers):
        draft.warn("empty or repeated options are left out", "пустые и повторяющиеся варианты пропущены")
    return list(best.values())


def _with_full_credit(draft: Draft, answers: Sequence[Answer]) -> list[Answer]:
    top = max((answer.credit for answer in answers), default=0)
    if top <= 0:
        raise no_key()
    if top < _NEARLY_ALL:
        draft.warn(
            "no answer earned full marks, so the best one now does",
            "ни один ответ не давал полного балла; теперь его даёт лучший",
        )
    return [replace(answer, credit=answer.credit / top) for answer in answers]


def _shares(options: Sequence[Answer]) -> list[Answer]:
    total = sum(option.credit for option in options if option.credit > 0)
    if not total:
        raise no_key()
    return [replace(option, credit=option.credit / total) for option in options]


def _place(option: Answer) -> Data:
    return {"last": True} if _ABOUT_THE_REST.match(option.text) else {}


def _not_negative(answer: Answer) -> Answer:
    return replace(answer, credit=max(answer.credit, 0))


def _marks(answer: Answer, usual: float) -> Data:
    credit = max(round(answer.credit, 6), -1)
    return ({} if credit == usual else {"credit": credit}) | ({"feedback": answer.feedback} if answer.feedback else {})


def no_key() -> InputError:
    return InputError("the file names no right answer for it", "в файле не указан верный ответ")

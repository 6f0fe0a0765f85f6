"""Correcting a question's key in place. Each kind has the controls that it shows, and a way to read them back."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from flask_babel import gettext as _

from app.base.web.forms import shown_number
from problems.errors import InputError
from problems.text import LANGUAGES, Lang
from problems.typed.plain import read_plain_number
from problems.units import Kind
from question_bank.kinds.base import Body
from question_bank.kinds.choice import Multiple, Single
from question_bank.kinds.gaps import Gaps
from question_bank.kinds.matching import Matching
from question_bank.kinds.numeric import Numeric
from question_bank.kinds.ordering import Ordering
from question_bank.kinds.short import Short
from question_bank.kinds.true_false import TrueFalse
from question_bank.model import Question, read_question

Data = dict[str, Any]
# The text that was sent for a control, by its name; empty for a box that is not ticked.
Sent = Callable[[str], str]


class Control(NamedTuple):
    """`widget` is checkbox, select, text, textarea or heading. A select's value is a place among its `options`."""

    name: str
    widget: str
    label: str
    value: str = ""
    options: Sequence[str] = ()


class Editor(NamedTuple):
    controls: Callable[[Any, Lang], Iterator[Control]]
    change: Callable[[Any, Data, Sent, Lang], None]


def controls(body: Body, lang: Lang) -> list[Control]:
    """There are none for a kind whose key is not in its text."""
    editor = _EDITORS.get(type(body))
    return list(editor.controls(body, lang)) if editor else []


def corrected(question: Question, sent: Sent, lang: Lang) -> Question:
    data = question.to_data()
    _change(question.body, data, sent, lang)
    explanation = sent("explanation").replace("\r\n", "\n")
    if explanation.split() != question.explanation[lang].split():
        old = question.explanation
        # One text that stands for both languages is replaced whole, or the mistake in it would live on.
        data["explanation"] = explanation if old["en"] == old["ru"] else old.to_json() | {lang: explanation}
    if data == question.to_data():
        return question
    return read_question(data | {"model_labelled": False})


def _change(body: Body, data: Data, sent: Sent, lang: Lang) -> None:
    _EDITORS[type(body)].change(body, data, sent, lang)


def _pool_controls(body: Single | Multiple, lang: Lang) -> Iterator[Control]:
    yield Control("", "heading", _("Tick every option that is right."))
    for n, option in enumerate(body.options):
        yield Control(f"right-{n}", "checkbox", option.text[lang], "1" if body.is_right(option) else "")


def _change_pool(body: Single | Multiple, data: Data, sent: Sent, lang: Lang) -> None:
    ticks = [bool(sent(f"right-{n}")) for n in range(len(body.options))]
    if not any(ticks):
        raise InputError("Tick at least one right option.", "Отметьте хотя бы один верный ответ.")
    for n, (option, is_right) in enumerate(zip(body.options, ticks, strict=True)):
        if is_right != body.is_right(option):
            # Its remark argued the opposite. Nothing is drawn from a key, so the size of a draw may go too.
            data["options"][n] = {"text": option.text.to_json(), "right": is_right}
            _remove(data, "show", "show_right")


def _true_false_controls(body: TrueFalse, lang: Lang) -> Iterator[Control]:
    options = [option.text[lang] for option in body.shown({})]
    yield Control("answer", "select", _("Right answer"), str(int(not body.answer)), options)


def _change_true_false(body: TrueFalse, data: Data, sent: Sent, lang: Lang) -> None:
    if (answer := _place(sent("answer"), 2) == 0) != body.answer:
        data["answer"] = answer
        _remove(data, "feedback_true", "feedback_false")


def _numeric_controls(body: Numeric, lang: Lang) -> Iterator[Control]:
    unit = f", {name}" if (name := body.unit_name(lang)) else ""
    yield Control("value", "text", _("Right answer") + unit, shown_number(body.key.value, lang))
    label = _("Tolerance: a number, or a share such as %(share)s", share="2%")
    yield Control("tolerance", "text", label, _tolerance(body, lang))


def _tolerance(body: Numeric, lang: Lang) -> str:
    is_relative = body.key.value and body.unit.kind is not Kind.TEMPERATURE
    share = round(100 * body.key.tolerance / abs(body.key.value), 9) if is_relative else 0.0
    is_round = share and share == round(share, 1)
    return f"{shown_number(share, lang)}%" if is_round else shown_number(body.key.tolerance, lang)


def _change_numeric(body: Numeric, data: Data, sent: Sent, lang: Lang) -> None:
    is_same_value, typed = sent("value") == shown_number(body.key.value, lang), sent("tolerance")
    if is_same_value and typed == _tolerance(body, lang):
        return
    value = body.key.value if is_same_value else read_plain_number(sent("value"), lang)
    if (tolerance := read_plain_number(typed.removesuffix("%"), lang)) < 0:
        raise InputError("A tolerance cannot be negative.", "Допуск не может быть отрицательным.")
    key: Data = {"value": value, "tolerance": abs(value) * tolerance / 100 if typed.endswith("%") else tolerance}
    if is_same_value and body.key.feedback:
        key["feedback"] = body.key.feedback.to_json()
    others = [row for row, old in zip(data.get("answers", ()), body.answers, strict=False) if old is not body.key]
    data["answers"] = [key, *others]
    _remove(data, "value")


def _accepted(body: Short) -> list[str]:
    return list(dict.fromkeys(row.text[lang] for row in body.answers if row.credit == 1 for lang in LANGUAGES))


def _short_controls(body: Short, lang: Lang) -> Iterator[Control]:
    yield Control("accepted", "textarea", _("Accepted answers, one on each line"), "\n".join(_accepted(body)))


def _change_short(body: Short, data: Data, sent: Sent, lang: Lang) -> None:
    if not (lines := [line.strip() for line in sent("accepted").splitlines() if line.strip()]):
        raise InputError("Give at least one accepted answer.", "Укажите хотя бы один верный ответ.")
    if lines == (shown := _accepted(body)):
        return
    # A line that was changed where it stands is a mended wording of the same answer.
    mended = {was: now for was, now in zip(shown, lines, strict=False) if was not in lines and now not in shown}
    kept, partial = [], []
    for row, old in zip(data["answers"], body.answers, strict=True):
        texts = old.text.to_json()
        if old.credit < 1:
            partial.append(row)
        elif set(texts.values()) <= set(lines):
            kept.append((row, texts))
        elif not set(texts.values()).isdisjoint(lines) and set(texts.values()) <= {*lines, *mended}:
            texts = {language: mended.get(text, text) for language, text in texts.items()}
            kept.append((texts | ({"feedback": old.feedback.to_json()} if old.feedback else {}), texts))
    added = [line for line in lines if not any(line in texts.values() for _row, texts in kept)]
    data["answers"] = [*(row for row, _texts in kept), *added, *partial]


def _matching_controls(body: Matching, lang: Lang) -> Iterator[Control]:
    targets = [target[lang] for target in body.targets]
    for n, pair in enumerate(body.pairs):
        yield Control(f"match-{n}", "select", pair.left[lang], str(body.targets.index(pair.right)), targets)


def _change_matching(body: Matching, data: Data, sent: Sent, lang: Lang) -> None:
    rights = [body.targets[_place(sent(f"match-{n}"), len(body.targets))] for n in range(len(body.pairs))]
    if rights != [pair.right for pair in body.pairs]:
        data["pairs"] = [row | {"right": right.to_json()} for row, right in zip(data["pairs"], rights, strict=True)]
        data["extra"] = [target.to_json() for target in body.targets if target not in rights]


def _ordering_controls(body: Ordering, lang: Lang) -> Iterator[Control]:
    places = [str(n + 1) for n in range(len(body.items))]
    for n, item in enumerate(body.items):
        yield Control(f"place-{n}", "select", item[lang], str(n), places)


def _change_ordering(body: Ordering, data: Data, sent: Sent, lang: Lang) -> None:
    places = [_place(sent(f"place-{n}"), len(body.items)) for n in range(len(body.items))]
    if len(set(places)) < len(places):
        raise InputError("Give each item a place of its own.", "У каждого пункта должно быть своё место.")
    data["items"] = [data["items"][places.index(place)] for place in range(len(places))]


def _gaps_controls(body: Gaps, lang: Lang) -> Iterator[Control]:
    for gap in body.gaps:
        yield Control("", "heading", f"[[{gap.name}]]")
        yield from (control._replace(name=gap.full_name(control.name)) for control in controls(gap.body, lang))


def _change_gaps(body: Gaps, data: Data, sent: Sent, lang: Lang) -> None:
    for gap in body.gaps:
        _change(gap.body, data["gaps"][gap.name], lambda name, gap=gap: sent(gap.full_name(name)), lang)  # type: ignore[misc]


def _place(text: str, count: int) -> int:
    if text not in map(str, range(count)):
        raise InputError("Choose among the answers offered.", "Выберите из предложенных ответов.")
    return int(text)


def _remove(data: Data, *keys: str) -> None:
    for key in keys:
        data.pop(key, None)


_EDITORS: dict[type[Body], Editor] = {
    Single: Editor(_pool_controls, _change_pool),
    Multiple: Editor(_pool_controls, _change_pool),
    TrueFalse: Editor(_true_false_controls, _change_true_false),
    Numeric: Editor(_numeric_controls, _change_numeric),
    Short: Editor(_short_controls, _change_short),
    Matching: Editor(_matching_controls, _change_matching),
    Ordering: Editor(_ordering_controls, _change_ordering),
    Gaps: Editor(_gaps_controls, _change_gaps),
}

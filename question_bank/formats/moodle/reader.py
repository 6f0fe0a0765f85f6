"""Reading Moodle XML."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from html import unescape
from itertools import count, islice
from xml.etree.ElementTree import Element

from problems.errors import InputError
from problems.fields import too_many
from problems.source import Source
from question_bank.formats import bodies
from question_bank.formats.bodies import Answer, number
from question_bank.formats.drafts import Data, Document, Draft, Entry, from_base64, salvage, unknown_kind
from question_bank.formats.moodle.calculated import read_calculated
from question_bank.formats.moodle.cloze import read_cloze
from question_bank.formats.moodle.elements import (
    category_path,
    credit_of,
    dialect_of,
    files_of,
    flag_of,
    markup_of,
    rich_of,
    units_of,
)
from question_bank.formats.xml_tree import BrokenXmlError, parse_xml, root_tag, value_of

Listed = tuple[Element | Entry, tuple[str, ...]]
_MOST_PAIRS = 100
_MOST_RANDOM_MATCHINGS = 20
_NOTES = {"generalfeedback": "explanation", "correctfeedback": "feedback_right", "incorrectfeedback": "feedback_wrong"}
# Moodle fills these in by itself, and Stepmark says the same in its own words.
_STOCK = re.compile(
    r"(Your answer is (partially |in)?correct|Ваш ответ (частично )?(не)?(верный|правильный)"
    r"|Votre réponse est (partiellement |in)?correcte|Respuesta (parcialmente |in)?correcta"
    r"|Die Antwort ist (teilweise )?(richtig|falsch))\.?"
)


def recognises(text: str) -> bool:
    return root_tag(text) in ("quiz", "question")


def read(document: Document) -> Iterator[Entry]:
    listed, drawing = list(_questions(document.text)), count(1)
    for question, category in listed:
        if isinstance(question, Entry):
            yield question
            continue
        points = number(value_of(question, "defaultgrade"), 1)
        draft = Draft(document, _kind(question), value_of(question, "name"), category, points=points)
        if draft.source_type == "randomsamatch":
            yield draft.entry(partial(_random_matching, draft, question, listed, next(drawing)))
        else:
            yield draft.entry(partial(_build, draft, question))


def _questions(text: str) -> Iterator[Listed]:
    found: Iterable[Element | Entry]
    try:
        found = parse_xml(text).iter("question")
    except BrokenXmlError as fault:
        found = salvage(text, "question", fault)
    category: tuple[str, ...] = ()
    for question in found:
        if isinstance(question, Element) and _kind(question) == "category":
            category = category_path(value_of(question, "category"))
        else:
            yield question, category


def _kind(question: Element) -> str:
    return question.get("type", "").strip().lower() or "untyped"


def _random_matching(draft: Draft, question: Element, listed: list[Listed], place: int) -> Data:
    """Its pairs are the short-answer questions of its category, each with its first right answer."""
    _read_stem(draft, question, markup_of(question.find("questiontext")))
    if place > _MOST_RANDOM_MATCHINGS:  # Each reads a whole category again.
        raise too_many(_MOST_RANDOM_MATCHINGS, "questions of this kind in a file", "вопросов этого типа в файле")
    depth = len(draft.category) if flag_of(question, "subcats", True) else None
    sources = (
        (other.find("questiontext"), max(other.iterfind("answer"), key=credit_of, default=None))
        for other, category in listed
        if category[:depth] == draft.category and isinstance(other, Element) and _kind(other) == "shortanswer"
    )
    pairs = [(rich_of(draft, stem), draft.rich(markup_of(key), "plain")) for stem, key in islice(sources, _MOST_PAIRS)]
    if len(pairs) < (shown := max(int(number(value_of(question, "choose"), 2)), 2)):
        raise InputError(
            f"it draws {shown} short-answer questions of its category, and the file has {len(pairs)}",
            f"для него нужны вопросы с кратким ответом из той же категории: нужно {shown}, в файле {len(pairs)}",
        )
    return bodies.matching(draft, pairs) | ({"show": shown} if shown < len(pairs) else {})


def _build(draft: Draft, question: Element) -> Data | Source:
    build = _KINDS.get(draft.source_type)
    if build not in (_cloze, _selections, read_calculated):
        _read_stem(draft, question, markup_of(question.find("questiontext")))
    if build is None:
        raise unknown_kind(draft.source_type)
    for tag, key in _NOTES.items():
        draft.note(key, _own_words(draft, question.find(tag)))
    draft.common["tags"] = [name for tag in question.iterfind("tags/tag") if (name := value_of(tag))]
    if any(
        _own_words(draft, element) for tag in ("hint", "partiallycorrectfeedback") for element in question.iter(tag)
    ):
        draft.warn(
            "hints and the feedback for a partly right answer are left out",
            "подсказки и отзыв на частично верный ответ не перенесены",
        )
    return build(draft, question)


def _own_words(draft: Draft, element: Element | None) -> str:
    return "" if _STOCK.fullmatch(text := rich_of(draft, element)) else text


def _read_stem(draft: Draft, question: Element, markup: str) -> None:
    files = files_of(question) | files_of(question.find("questiontext"))
    if encoded := value_of(question, "image_base64"):  # Moodle 1.x
        markup, files = markup + '<p><img src="picture"></p>', files | {"picture": from_base64(encoded)}
    draft.stem(markup, dialect_of(question.find("questiontext")), files)


def _answers(draft: Draft, question: Element, *, typed: bool) -> list[Answer]:
    return [
        Answer(
            markup_of(answer).strip() if typed else rich_of(draft, answer),
            credit_of(answer),
            rich_of(draft, answer.find("feedback")),
            number(value_of(answer, "tolerance"), 0),
        )
        for answer in question.iterfind("answer")
    ]


def _choice(draft: Draft, question: Element) -> Data:
    several = draft.source_type != "multichoice" or not flag_of(question, "single", True)
    shuffle = flag_of(question, "shuffleanswers", True)
    return bodies.choice(draft, _answers(draft, question, typed=False), several=several, shuffle=shuffle)


def _true_false(draft: Draft, question: Element) -> Data:
    """As in Moodle, answers that say neither true nor false are taken in that order."""
    answers = _answers(draft, question, typed=False)
    by_name = {
        str(bodies.TRUTHS.get(answer.text.lower(), truth)).lower(): answer
        for truth, answer in zip((True, False), answers, strict=False)
    }
    other = Answer("", float(len(answers) == 1 and answers[0].credit <= 0))
    return bodies.choice(draft, [replace(by_name.get(n, other), text=n) for n in ("true", "false")], several=False)


def _short(draft: Draft, question: Element) -> Data:
    answers = _answers(draft, question, typed=True)
    return bodies.short(draft, answers, case_sensitive=flag_of(question, "usecase", False))


def _numerical(draft: Draft, question: Element) -> Data:
    answers = [replace(one, text=draft.rich(one.text)) for one in _answers(draft, question, typed=True)]
    return bodies.numeric(draft, answers) | units_of(question)


def _matching(draft: Draft, question: Element) -> Data:
    rows = question.iterfind("subquestion")
    return bodies.matching(draft, [(rich_of(draft, row), rich_of(draft, row.find("answer"))) for row in rows])


def _ordering(draft: Draft, question: Element) -> Data:
    items = [answer.text for answer in _answers(draft, question, typed=False)]
    shown = int(number(value_of(question, "selectcount"), 0))
    is_drawn = value_of(question, "selecttype") in ("RANDOM", "CONTIGUOUS", "1", "2") and 2 <= shown < len(items)
    return bodies.ordering(items) | ({"show": shown} if is_drawn else {})


def _cloze(draft: Draft, question: Element) -> Data:
    stem = question.find("questiontext")
    return read_cloze(draft, markup_of(stem), dialect_of(stem), files_of(question))


def _selections(draft: Draft, question: Element) -> Data:
    """`[[2]]` is a gap whose answer is the second choice, offered with the rest of that choice's group."""
    rows = [*question.iterfind("selectoption"), *question.iterfind("dragbox")]
    choices = [(draft.rich(unescape(markup_of(row))), value_of(row, "group")) for row in rows]
    gaps: dict[str, Data] = {}

    def mark(place: re.Match[str]) -> str:
        if not 1 <= int(place[1]) <= len(choices):
            raise InputError(f"there is no choice for {place[0]}", f"для {place[0]} нет варианта ответа")
        right, own_group = choices[int(place[1]) - 1]
        answers = [Answer(text, float(text == right)) for text, group in choices if group == own_group]
        shuffle = flag_of(question, "shuffleanswers", True)
        gaps[name := f"g{len(gaps) + 1}"] = bodies.choice(draft, answers, several=False, shuffle=shuffle)
        return f"[[{name}]]"

    _read_stem(draft, question, re.sub(r"\[\[(\d{1,4})]]", mark, markup_of(question.find("questiontext"))))
    return bodies.gaps(gaps)


def _essay(draft: Draft, question: Element) -> Data:
    if number(value_of(question, "attachments"), 0):
        draft.warn("students cannot attach files", "студенты не смогут прикрепить файлы")
    if rich_of(draft, question.find("responsetemplate")):
        draft.warn("the answer's template is left out", "шаблон ответа не перенесён")
    lines = min(max(int(number(value_of(question, "responsefieldlines"), 8)), 1), 60)
    return {"type": "written", "guide": rich_of(draft, question.find("graderinfo")), "lines": lines}


_KINDS: dict[str, Callable[[Draft, Element], Data | Source]] = {
    **dict.fromkeys(("multichoice", "multichoiceset", "oumultiresponse"), _choice),
    **dict.fromkeys(("matching", "match", "ddmatch"), _matching),
    **dict.fromkeys(("cloze", "multianswer"), _cloze),
    **dict.fromkeys(("gapselect", "ddwtos"), _selections),
    **dict.fromkeys(("calculated", "calculatedsimple", "calculatedmulti"), read_calculated),
    "truefalse": _true_false,
    "shortanswer": _short,
    "numerical": _numerical,
    "ordering": _ordering,
    "essay": _essay,
    "description": lambda draft, question: {"type": "description"},
}

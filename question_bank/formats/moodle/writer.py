"""Writing Moodle XML."""

import base64
from collections.abc import Sequence
from xml.etree.ElementTree import Element, indent

from question_bank.formats.markup.to_html import to_html
from question_bank.formats.moodle.cloze_writer import with_fields
from question_bank.formats.moodle.grades import category_line, moodle_options, percent
from question_bank.formats.outgoing import Outgoing, decimal, each_written, no_such_kind
from question_bank.formats.xml_tree import add, to_bytes
from question_bank.kinds.choice import Multiple, Pool
from question_bank.kinds.description import Description
from question_bank.kinds.gaps import Gaps
from question_bank.kinds.matching import Matching
from question_bank.kinds.numeric import Numeric
from question_bank.kinds.ordering import Ordering
from question_bank.kinds.short import Short
from question_bank.kinds.true_false import TrueFalse
from question_bank.kinds.written import Written

NAME = "Moodle XML"
EXTENSION = "xml"
MEDIA_TYPE = "application/xml"
_WITH_COMBINED_FEEDBACK = ("multichoice", "matching", "ordering")


def write(outgoing: Sequence[Outgoing]) -> bytes:
    return quiz_bytes([(out.category, element) for out, element in each_written(outgoing, _question)])


def quiz_bytes(questions: Sequence[tuple[list[str], Element]]) -> bytes:
    quiz = Element("quiz")
    current: list[str] = []
    for category, element in questions:
        if category != current:
            add_text(add(quiz, "question", type="category"), "category", category_line(current := category))
        quiz.append(element)
    indent(quiz)
    return to_bytes(quiz)


def add_text(parent: Element, tag: str, text: str, /, **attributes: str) -> Element:
    holder = add(parent, tag, **attributes)
    add(holder, "text", text)
    return holder


def add_file(holder: Element, name: str, content: bytes) -> str:
    """Returns the address by which the holder's text shows the file."""
    if not any(file.get("name") == name for file in holder.iter("file")):
        add(holder, "file", base64.b64encode(content).decode(), name=name, path="/", encoding="base64")
    return f"@@PLUGINFILE@@/{name}"


def _rich(out: Outgoing, parent: Element, tag: str, text: str, /, **attributes: str) -> Element:
    holder = add_text(parent, tag, "", format="html", **attributes)
    holder[0].text = to_html(text, lambda name: add_file(holder, *out.picture(name)))
    return holder


def _question(out: Outgoing) -> Element:
    question, element = out.question, Element("question")
    add_text(element, "name", out.title)
    _rich(out, element, "questiontext", out.wording(keeps_units=True))
    _rich(out, element, "generalfeedback", out.explanation)
    add(element, "defaultgrade", decimal(question.points))
    element.set("type", kind := _add_answers(out, element))
    if kind in _WITH_COMBINED_FEEDBACK:
        _rich(out, element, "correctfeedback", question.feedback_right[out.lang])
        _rich(out, element, "incorrectfeedback", question.feedback_wrong[out.lang])
    else:
        out.note_overall_feedback()
    if question.tags:
        tags = add(element, "tags")
        for tag in question.tags:
            add_text(tags, "tag", tag)
    return element


def _add_answers(out: Outgoing, element: Element) -> str:
    """Returns Moodle's name for the kind."""
    lang = out.lang
    match body := out.question.body:
        case Pool():
            _settings(element, single=str(not isinstance(body, Multiple)).lower(), answernumbering="abc")
            _settings(element, shuffleanswers=str(body.shuffle).lower())
            for option in moodle_options(out, body):
                answer = _rich(out, element, "answer", option.text[lang], fraction=percent(out, option.credit))
                _rich(out, answer, "feedback", option.feedback[lang])
            return "multichoice"
        case TrueFalse():
            for name, option in zip(("true", "false"), out.options(body), strict=True):
                _typed(out, element, name, option.credit, option.feedback[lang])
            return "truefalse"
        case Short():
            _settings(element, usecase=str(int(body.case_sensitive)))
            for text, phrase in out.phrases(body):
                _typed(out, element, text, phrase.credit, phrase.feedback[lang])
            return "shortanswer"
        case Numeric():
            _numbers(out, element, body)
            return "numerical"
        case Matching():
            _settings(element, shuffleanswers="true")
            for left, right in out.matches(body):
                add_text(_rich(out, element, "subquestion", left), "answer", out.plain(right))
            return "matching"
        case Ordering():
            _ordering(out, element, body)
            return "ordering"
        case Gaps():
            stem = next(element.iterfind("questiontext/text"))
            stem.text = with_fields(out, stem.text or "", body)
            return "cloze"
        case Written():
            _settings(element, responseformat="editor", responsefieldlines=str(body.lines), attachments="0")
            _rich(out, element, "graderinfo", body.guide[lang])
            return "essay"
        case Description():
            return "description"
    raise no_such_kind(out)


def _settings(element: Element, **values: str) -> None:
    for tag, value in values.items():
        add(element, tag, value)


def _typed(out: Outgoing, element: Element, text: str, credit: float, feedback: str) -> Element:
    answer = add_text(element, "answer", text, fraction=percent(out, credit), format="moodle_auto_format")
    _rich(out, answer, "feedback", feedback)
    return answer


def _numbers(out: Outgoing, element: Element, body: Numeric) -> None:
    for one in out.numbers(body):
        answer = _typed(out, element, decimal(one.value), one.credit, one.feedback[out.lang])
        add(answer, "tolerance", decimal(one.tolerance))
    name = body.unit_name(out.lang)
    if name:
        units = add(element, "units")
        for unit, size in {name: 1.0, **body.other_units}.items():
            _settings(add(units, "unit"), multiplier=decimal(1 / size), unit_name=unit)
    # A unit is optional (0) or graded (1), and is typed in the same field (0) or not at all (3).
    _settings(element, unitgradingtype=str(int(bool(name) and body.ask_unit)), unitpenalty="0.5")
    _settings(element, showunits="0" if name else "3", unitsleft="0")


def _ordering(out: Outgoing, element: Element, body: Ordering) -> None:
    out.lose(
        "ordering needs Moodle 4.4 or its plug-in, and gives partial credit in its own way",
        "для упорядочивания нужен Moodle 4.4 или плагин; частичный балл считается иначе",
    )
    _settings(element, layouttype="VERTICAL", selecttype="ALL", selectcount=str(len(body.items)))
    _settings(element, gradingtype="RELATIVE_ALL_PREVIOUS_AND_NEXT", showgrading="SHOW", numberingstyle="none")
    for place, item in enumerate(body.items, 1):
        _rich(out, element, "answer", item[out.lang], fraction=str(place))

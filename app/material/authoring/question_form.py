"""The form of each kind of question."""

from dataclasses import replace
from typing import Any

from flask_babel import lazy_gettext as _l

from app.material.authoring.form.controls import (
    Code,
    Flag,
    Line,
    Margin,
    Number,
    OwnWords,
    Percent,
    Right,
    Select,
    Unit,
    Words,
)
from app.material.authoring.form.listings import Names
from app.material.authoring.form.rows import Rows, Shape
from app.material.authoring.form.sheet import Entry

KIND_NAMES = {
    "single": (_l("One right option"), _l("The student picks one of several options.")),
    "multiple": (_l("Several right options"), _l("The student ticks all that are right.")),
    "true-false": (_l("True or false"), _l("The student judges a statement.")),
    "numeric": (_l("Number"), _l("A number, in any unit that fits.")),
    "short": (_l("Short answer"), _l("A word or a phrase.")),
    "matching": (_l("Matching"), _l("The student pairs up two lists.")),
    "ordering": (_l("Ordering"), _l("The student puts items in order.")),
    "gaps": (_l("Gaps in a text"), _l("Several numbers, words or choices in one text.")),
    "computed": (_l("Computed options"), _l("A problem gives each student their own numbers and options.")),
    "written": (_l("Written answer"), _l("You mark it yourself.")),
    "description": (_l("Text between questions"), _l("It has no answer and no marks.")),
}

_CREDIT = Percent("credit", _l("Credit, per cent"), is_extra=True)
_FEEDBACK = Words("feedback", _l("Comment for a student who answers so"), size="full", is_extra=True)
_SHOW = Number("show", _l("How many to show each student"), is_extra=True)
_VALUE = Number("value", _l("Right answer"))
_TOLERANCE = Margin("tolerance", _l("Tolerance"), _l("A percentage, or an amount in the answer's unit."), example="1%")


def _wordings(key: str, label: Any, row: Any, least: int, *controls: Line, hint: Any = "") -> Rows:
    shape = Shape((OwnWords("text", row, size="large", is_needed=True), *controls), row)
    return Rows(key, label, hint, shapes=[shape], least=least, is_needed=least > 0, row_label="№")


_OPTIONS = (
    _wordings(
        "options",
        _l("Options"),
        _l("Option"),
        3,
        Right("right", _l("Right"), size="small"),
        _CREDIT,
        Flag("last", _l("Always last"), is_extra=True),
        _FEEDBACK,
        hint=_l("Tick what is right. If you tick several and one answer is asked for, each student sees one of them."),
    ),
    _SHOW,
    Flag("shuffle", _l("Shuffle the options"), is_extra=True, default=True),
)
_GAP_BODIES: dict[str, tuple[Line, ...]] = {
    "numeric": (
        _VALUE,
        Unit("unit", _l("Unit")),
        _TOLERANCE,
        Flag("ask_unit", _l("The student types the unit too"), is_extra=True),
        Rows(
            "answers",
            _l("Several accepted numbers"),
            _l("They take the place of the right answer above, so leave that empty."),
            is_extra=True,
            row_label="№",
            shapes=[Shape((replace(_VALUE, label=_l("Value")), _TOLERANCE, _CREDIT, _FEEDBACK), _l("Number"))],
        ),
    ),
    "short": (
        _wordings("answers", _l("Accepted answers"), _l("Answer"), 1, _CREDIT, _FEEDBACK, hint=_l("* is any text.")),
        Flag("case_sensitive", _l("Capital letters matter"), is_extra=True),
    ),
    "single": _OPTIONS,
    "multiple": (*_OPTIONS, Number("show_right", _l("How many of those are right"), is_extra=True)),
    "true-false": (
        Select("answer", _l("The statement is"), is_needed=True, choices={True: _l("true"), False: _l("false")}),
    ),
}
_GAP = (Code("name", _l("Name"), size="name", is_needed=True), Number("weight", _l("Weight"), is_extra=True))
_PAIR = (Words("left", _l("Item"), is_needed=True), Words("right", _l("Its match"), is_needed=True))
_BODIES: dict[str, tuple[Line, ...]] = {
    **_GAP_BODIES,
    "matching": (
        Rows("pairs", _l("Pairs"), shapes=[Shape(_PAIR, _l("Pair"))], least=3, is_needed=True, row_label="№"),
        _wordings("extra", _l("Options that match nothing"), _l("Option"), 0),
        _SHOW,
    ),
    "ordering": (_wordings("items", _l("Items, in the right order"), _l("Item"), 3), _SHOW),
    "gaps": (
        Rows(
            "gaps",
            _l("Gaps"),
            _l("Write [[t]] in the text where the gap named t stands."),
            is_needed=True,
            shapes=[
                Shape((*_GAP, *body), KIND_NAMES[kind][0], fixed={"type": kind}) for kind, body in _GAP_BODIES.items()
            ],
            row_label=_l("Gap"),
            stored="named",
        ),
    ),
    "written": (
        Words("guide", _l("Marking guide, for teachers only"), size="full", lines=3),
        Number("lines", _l("Height of the box, in lines"), is_extra=True),
    ),
}
_TEXT = Words("text", _l("Text"), _l("You may use **bold** and $LaTeX$."), size="full", lines=4, is_needed=True)
_DETAILS = (
    Words("title", _l("Short name, for teachers only"), size="large", is_extra=True),
    Names("tags", _l("Tags"), is_extra=True),
    Words("section", _l("Where to read about it"), size="full", is_extra=True),
    Words("feedback_right", _l("Comment after a right answer"), size="full", is_extra=True),
    Words("feedback_wrong", _l("Comment after a wrong answer"), size="full", is_extra=True),
)


def blank_question(kind: str) -> Entry:
    """No problem has this step, so the check lists the steps of whichever is chosen."""
    return {"type": kind, "step": "-"} if kind == "computed" else {"type": kind}


def question_form(document: Entry, problems: dict[str, str]) -> Shape:
    """`problems` are the titles, by id, of those that a computed question may rest on."""
    kind = str(document.get("type"))
    computed = (
        Select("problem", _l("Problem"), size="large", is_needed=True, choices=problems),
        Code("step", _l("Name of the step to ask")),
        _SHOW,
    )
    has_plain_topic = "topic" in document and "topic_title" not in document
    labelled = Flag("model_labelled", _l("The key is model-labelled, and I have not checked it yet"), size="full")
    return Shape(
        (
            _TEXT,
            *(computed if kind == "computed" else _BODIES.get(kind, ())),
            Words("explanation", _l("Explanation, shown with the results"), size="full", lines=2),
            Line("topic", _l("Topic"), size="large")
            if has_plain_topic
            else Words("topic_title", _l("Topic"), size="large"),
            Number("points", _l("Points"), size="small", example="1"),
            *([labelled] if document.get("model_labelled") else []),
            *_DETAILS,
        )
    )

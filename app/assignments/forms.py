from collections.abc import Mapping
from datetime import datetime
from typing import Any

from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l
from wtforms import BooleanField, RadioField, SelectChoice, SelectField, TextAreaField
from wtforms.validators import InputRequired, Length, NumberRange, Optional

from app.assignments import labels
from app.assignments.models import Assignment, Mode
from app.base.web.forms import Form, NumberField, WholeNumberField, ZonedDateTimeField, line_field
from problems.text import Lang, Text

MAX_MINUTES = 60 * 24 * 30
_AS_STORED = (
    *("instructions", "opens_at", "due_at", "closes_at", "minutes", "release", "counting"),
    *("shows", "checks", "tries", "hints", "fresh_variants", "photos"),
)
_PERCENTS = ("try_penalty", "follow_through", "missing_unit", "early_rounding")
# Marks already made rest on these, so once work has begun only a regrade may change them.
MARKING_FIELDS = (*_PERCENTS, "unit_shown", "checks", "tries")


def _choices(words: Mapping[Any, str]) -> list[SelectChoice]:
    return [SelectChoice(str(value), label) for value, label in words.items()]


def _percent_field(label: str) -> NumberField:
    return NumberField(label, [InputRequired(), NumberRange(0, 100)])


class NewForm(Form):
    title = line_field(_l("Title"))
    mode = RadioField(_l("Kind of work"), choices=_choices(labels.MODES), default=Mode.HOMEWORK)


class RulesForm(Form):
    title = line_field(_l("Title"))
    instructions = TextAreaField(_l("Instructions for students"), [Length(max=5000)], filters=[lambda text: text or ""])

    opens_at = ZonedDateTimeField(_l("Opens"), [Optional()])
    due_at = ZonedDateTimeField(
        _l("Due"),
        [Optional()],
        description=_l("For homework. Work after it is late: refused, or penalised as set below."),
    )
    closes_at = ZonedDateTimeField(_l("Closes"), [Optional()], description=_l("After this, no answer is accepted."))
    minutes = WholeNumberField(
        _l("Time limit, minutes"),
        [Optional(), NumberRange(1, MAX_MINUTES)],
        description=_l("It runs from the moment that the student starts."),
    )
    accepts_late = BooleanField(_l("Accept work after the due date, until it closes"))
    late_penalty = _percent_field(_l("Penalty for each day late, per cent"))
    needs_password = BooleanField(
        _l("Ask for a room password"), description=_l("Stepmark makes one for you to read out.")
    )

    release = RadioField(_l("Students see marks and solutions"), choices=_choices(labels.RELEASES))
    counting = SelectField(_l("Which attempt counts"), choices=_choices(labels.COUNTINGS))

    shows = RadioField(
        _l("A problem shows"),
        choices=_choices(labels.SHOWS),
        description=_l("Empirical formulas and other things that a student cannot derive are always shown."),
    )
    checks = BooleanField(_l("Students can check answers before handing in"))
    tries = WholeNumberField(
        _l("Tries a step"), [Optional(), NumberRange(1, 100)], description=_l("Empty for no limit.")
    )
    try_penalty = _percent_field(_l("Penalty for each wrong try, per cent"))
    hints = BooleanField(_l("Hints: the author's hint and, where a step's formula is shown, that formula with numbers"))
    fresh_variants = BooleanField(_l("A fresh variant on demand"))
    photos = BooleanField(_l("Ask for photos of the handwritten working"))

    unit_shown = BooleanField(_l("Show the unit beside each field"), description=_l("Otherwise the student types it."))
    follow_through = _percent_field(_l("Right after an earlier slip, per cent"))
    missing_unit = _percent_field(_l("Right number with no unit, per cent"))
    early_rounding = _percent_field(_l("Rounded too coarsely, per cent"))

    @classmethod
    def of(cls, assignment: Assignment, lang: Lang, is_begun: bool) -> "RulesForm":
        data = {name: getattr(assignment, name) for name in (*_AS_STORED, "unit_shown")}
        data |= {name: round(100 * (getattr(assignment, name) or 0), 6) for name in (*_PERCENTS, "late_penalty")}
        data |= {
            "title": assignment.title[lang],
            "accepts_late": assignment.late_penalty is not None,
            "needs_password": bool(assignment.password_serial),
        }
        form = cls(data=data, zone=assignment.group.zone)
        for name in MARKING_FIELDS if is_begun else ():
            del form[name]
        return form

    def validate(self, extra_validators: Any = None) -> bool:
        if not super().validate(extra_validators):
            return False
        for earlier, later in (
            (self.opens_at, self.due_at),
            (self.opens_at, self.closes_at),
            (self.due_at, self.closes_at),
        ):
            if earlier.data and later.data and later.data < earlier.data:
                later.errors = [_("This is earlier than “%(other)s”.", other=earlier.label.text)]
        return not self.errors

    @property
    def last_moment(self) -> datetime | None:
        """What the assignment's `last_moment` would become."""
        return self.due_at.data if self.due_at.data and not self.accepts_late.data else self.closes_at.data

    def apply(self, assignment: Assignment, lang: Lang) -> None:
        # A ready assignment keeps its title in both languages until the teacher writes another.
        if self.title.data != assignment.title[lang]:
            assignment.title = Text(self.title.data, self.title.data)
        for name in (*_AS_STORED, "unit_shown", *_PERCENTS):
            if name in self:
                setattr(assignment, name, self[name].data / 100 if name in _PERCENTS else self[name].data)
        assignment.late_penalty = self["late_penalty"].data / 100 if self.accepts_late.data else None
        assignment.password_serial = (assignment.password_serial or 1) if self.needs_password.data else 0


class ItemForm(Form):
    count = WholeNumberField(_l("How many"), [Optional()])
    points = NumberField(_l("Points each"), [InputRequired(), NumberRange(0, 1000)])

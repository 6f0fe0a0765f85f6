from typing import Any

from flask_babel import lazy_gettext as _l
from flask_wtf.file import FileField
from wtforms import SelectField, TextAreaField
from wtforms.validators import Length, NumberRange, Regexp

from app.base import clock
from app.base.web.forms import Form, NumberField, line_field
from app.base.web.language import current_lang
from app.base.web.zones import zone_choices
from app.people.identity.models import MAX_NAME
from app.people.rosters.limits import MAX_BYTES, MEGABYTE

MAX_PASTE = 300_000
MAX_TIME_FACTOR = 5


def names_field() -> TextAreaField:
    return TextAreaField(
        _l("Students"),
        [Length(max=MAX_PASTE)],
        description=_l("One name a line. You can also paste rows from a spreadsheet, with numbers and emails."),
        render_kw={"rows": 10, "spellcheck": "false"},
    )


class ZoneForm(Form):
    time_zone = SelectField(_l("Time zone"), description=_l("Due dates and exam times are shown in it."))

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        choices = zone_choices(current_lang(), clock.now().date())
        current = self.time_zone.object_data
        self.time_zone.choices = choices if current in dict(choices) or not current else [(current, current), *choices]


class GroupForm(ZoneForm):
    name = line_field(_l("Name of the group"), MAX_NAME)


class NewGroupForm(GroupForm):
    names = names_field()


class RosterForm(Form):
    names = names_field()
    file = FileField(
        _l("Or a file"),
        description=_l(
            "XLSX, XLS, ODS, DOCX, CSV or plain text, up to %(size)s MB. It may hold several groups.",
            size=MAX_BYTES // MEGABYTE,
        ),
    )


class StudentForm(Form):
    name = line_field(_l("Full name"), MAX_NAME)
    number = line_field(_l("Student number"), MAX_NAME, required=False)
    email = line_field(
        _l("Email"),
        MAX_NAME,
        required=False,
        validators=[Regexp(r"\S+@\S+$", message=_l("This is not an email address."))],
    )
    time_factor = NumberField(
        _l("Extra time factor"),
        [NumberRange(1, MAX_TIME_FACTOR, _l("Type a number from 1 to 5."))],
        description=_l("Every time limit is multiplied by it: 1.5 turns 60 minutes into 90."),
    )


class MoveForm(Form):
    group_id = SelectField(_l("Move to another group"), coerce=int)


class CoTeacherForm(Form):
    teacher_id = SelectField(_l("Add a co-teacher"), coerce=int)

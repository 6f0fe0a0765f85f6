from flask_babel import lazy_gettext as _l
from wtforms.validators import InputRequired, NumberRange, Optional

from app.assignments.forms import MAX_MINUTES
from app.base.web.forms import Form, WholeNumberField, ZonedDateTimeField
from app.papers.attempts.late import CUT_OFF_MINUTES


class MinutesForm(Form):
    minutes = WholeNumberField(_l("Minutes"), [InputRequired(), NumberRange(1, MAX_MINUTES)], default=10)
    ran_out_since = ZonedDateTimeField(
        _l("After an outage: when it began"),
        [Optional()],
        description=_l("Papers whose time has run out since then are reopened with these minutes."),
    )


class RetakeForm(Form):
    own_close = ZonedDateTimeField(
        _l("Open for this student until"), [Optional()], description=_l("Empty keeps the group's dates.")
    )


class CutOffForm(Form):
    minutes = WholeNumberField(
        _l("Longest delay to accept, minutes"),
        [InputRequired(), NumberRange(1, MAX_MINUTES)],
        default=CUT_OFF_MINUTES,
    )

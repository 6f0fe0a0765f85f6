from flask_babel import lazy_gettext as _l
from wtforms import TextAreaField
from wtforms.validators import InputRequired, Length, NumberRange

from app.base.web.forms import Form, NumberField, filled

MAX_TEXT = 2000
_BOX = {"rows": 3, "maxlength": MAX_TEXT}


def _tidy(text: str | None) -> str:
    # A browser counts a line break as one character, and sends two.
    return (text or "").replace("\r\n", "\n").strip()


class CommentForm(Form):
    comment = TextAreaField(_l("Comment for the student"), [Length(max=MAX_TEXT)], filters=[_tidy], render_kw=_BOX)


class CreditForm(CommentForm):
    credit = NumberField(
        _l("Credit, per cent"),
        [InputRequired(_l("Fill in this field.")), NumberRange(0, 100, _l("Type a number from 0 to 100."))],
    )

    @property
    def share(self) -> float:
        return (self.credit.data or 0.0) / 100


class AppealForm(Form):
    text = TextAreaField(
        _l("Why do you think the mark is wrong?"), [filled(), Length(max=MAX_TEXT)], filters=[_tidy], render_kw=_BOX
    )

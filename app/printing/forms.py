from flask_babel import lazy_gettext as _l
from wtforms import BooleanField, RadioField, SelectChoice, SelectField

from app.base.web.forms import Form
from app.printing.press import Order

DOCUMENT_NAMES = {
    "papers": _l("Papers to hand out"),
    "key": _l("Key for the teacher"),
    "solutions": _l("Worked solutions"),
}
LANGUAGE_NAMES = {"en": "English", "ru": "Русский"}


class PrintForm(Form):
    document = RadioField(
        _l("What to print"), choices=[SelectChoice(*pair) for pair in DOCUMENT_NAMES.items()], default="papers"
    )
    lang = SelectField(_l("Language of the PDF"), choices=[SelectChoice(*pair) for pair in LANGUAGE_NAMES.items()])
    student = SelectField(_l("For whom"), coerce=int, default=0)
    two_sided = BooleanField(
        _l("Printing on both sides"), default=True, description=_l("Every student's pages start on a new sheet.")
    )
    tables = BooleanField(
        _l("Whole reference tables on the papers"),
        default=True,
        description=_l("Otherwise only the rows that the student's data name; the rest must be in their manual."),
    )

    def order(self) -> Order:
        """Options that a document ignores are left out, so that equal PDFs have equal orders."""
        document, lang = self.document.data, self.lang.data
        if document == "papers":
            return Order(document, lang, self.tables.data, self.two_sided.data)
        return Order(document, lang, two_sided=self.two_sided.data and document != "key")

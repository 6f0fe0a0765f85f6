"""The base of every form, and fields that take what people really type."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, tzinfo
from typing import Any

from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l
from flask_wtf import FlaskForm
from wtforms import DateTimeLocalField, Field, FloatField, IntegerField, StringField
from wtforms.validators import DataRequired, Length, Optional
from wtforms.widgets import TextInput

from app.base.db import MAX_ID, db
from app.base.web.language import current_lang
from problems.errors import InputError
from problems.typed.plain import read_plain_number

YEARS = range(2000, 2200)


class Form(FlaskForm):
    class Meta:
        csrf = False  # Every POST is checked before it reaches a view.

    def __init__(self, *args: Any, zone: tzinfo = UTC, **options: Any) -> None:
        self.zone = zone
        super().__init__(*args, **options)
        for field in self:
            if isinstance(field, ZonedDateTimeField):
                field.zone = zone


@contextmanager
def errors_at(field: Field) -> Iterator[None]:
    """Undo the block's changes if it raises an `InputError`, and show the cause at the field."""
    try:
        yield
    except InputError as error:
        db.session.rollback()
        field.errors = [error.message(current_lang())]


def one_line(text: str | None) -> str:
    return " ".join((text or "").split())


def filled() -> DataRequired:
    return DataRequired(_l("Fill in this field."))


def line_field(label: object, max_length: int = 200, required: bool = True, **options: Any) -> StringField:
    checks = [filled() if required else Optional(), Length(max=max_length), *options.pop("validators", ())]
    return StringField(label, checks, filters=[one_line], **options)


def read_number(text: str) -> float:
    """As a student's number is read on a page in this language. A field shows the `ValueError`."""
    try:
        return read_plain_number(text, current_lang())
    except InputError as error:
        raise ValueError(error.message(current_lang())) from None


def shown_number(number: float, lang: str | None = None) -> str:
    """For a field, from which it reads back. Digits past the fifteenth are the noise of arithmetic."""
    return f"{number:.15g}".replace(".", "," if (lang or current_lang()) == "ru" else ".")


class NumberField(FloatField):
    """Takes a decimal comma or point, and shows the language's own."""

    widget = TextInput()  # A browser's number field drops a value with a comma.

    def __init__(self, *args: Any, **options: Any) -> None:
        options["render_kw"] = {"inputmode": "decimal", "class": "short", **options.get("render_kw", {})}
        super().__init__(*args, **options)

    def _value(self) -> str:
        if self.raw_data:
            return str(self.raw_data[0])
        return "" if self.data is None else shown_number(self.data)

    def process_formdata(self, valuelist: list[str]) -> None:
        if not valuelist:
            return
        self.data: float | None = None
        self.data = read_number(valuelist[0])


class WholeNumberField(IntegerField):
    """Holds nothing that would overflow a range check or a column."""

    data: int | None

    def process_formdata(self, valuelist: list[str]) -> None:
        if not valuelist:
            return
        self.data = None
        number = read_number(valuelist[0])
        if number != int(number) or abs(number) > MAX_ID:
            raise ValueError(self.gettext("Not a valid integer value."))
        self.data = int(number)


class ZonedDateTimeField(DateTimeLocalField):
    """Shown and typed in the form's `zone`; `data` is in UTC."""

    zone: tzinfo = UTC
    data: datetime | None

    def _value(self) -> str:
        if self.raw_data:
            return str(self.raw_data[0])
        return self.data.astimezone(self.zone).strftime("%Y-%m-%dT%H:%M") if self.data else ""

    def process_formdata(self, valuelist: list[str]) -> None:
        if not valuelist:
            return
        self.data = None
        try:
            typed = datetime.fromisoformat(valuelist[0].strip())
        except ValueError:
            typed = datetime.min
        if typed.year not in YEARS:
            raise ValueError(_("Choose a date and a time."))
        self.data = typed

    def pre_validate(self, form: Form) -> None:
        if self.data and self.data.tzinfo is None:
            self.data = self.data.replace(tzinfo=form.zone).astimezone(UTC)

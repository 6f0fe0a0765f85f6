"""The form of a group's grading. Its fields depend on the group's assignments."""

from collections.abc import Sequence
from itertools import pairwise

from flask_babel import gettext as _
from wtforms import BooleanField, Field, RadioField, SelectChoice
from wtforms.validators import InputRequired, NumberRange

from app.base.web.forms import Form, NumberField
from app.base.web.language import current_lang
from app.review.gradebook.book import weight_of
from app.review.gradebook.columns import Column
from app.review.gradebook.models import Grading
from app.review.gradebook.scales import SCALES

MAX_WEIGHT = 1000


class GradingForm(Form):
    def weights(self) -> list[Field]:
        return [field for field in self if field.name.startswith("weight-")]

    def thresholds(self, scale: str) -> list[Field]:
        return [field for field in self if field.name.startswith(f"{scale}-")]

    def is_sound(self) -> bool:
        """The thresholds of the scales that are not chosen do not matter."""
        if not self.scale.validate(self):
            return False
        thresholds = self.thresholds(self.scale.data)
        if [field for field in (*self.weights(), *thresholds) if not field.validate(self)]:
            return False
        for higher, lower in pairwise(thresholds):
            if lower.data >= higher.data:
                lower.errors = [_("This must be less than the threshold of the grade above.")]
                return False
        return True

    def fill(self, settings: Grading) -> None:
        settings.scale, settings.missed_is_zero = self.scale.data, self.missed_is_zero.data
        settings.thresholds = [field.data for field in self.thresholds(self.scale.data)]
        settings.weights = {field.name.removeprefix("weight-"): field.data for field in self.weights()}


def grading_form(settings: Grading, columns: Sequence[Column]) -> GradingForm:
    choices = [SelectChoice(name, scale.label) for name, scale in SCALES.items()]
    fields = {
        "scale": RadioField(_("Scale"), choices=choices, default=settings.scale),
        "missed_is_zero": BooleanField(_("Missed work counts as 0"), default=settings.missed_is_zero),
    }
    for column in columns:
        fields[f"weight-{column.key}"] = _number(column.title[current_lang()], weight_of(column, settings), MAX_WEIGHT)
    for name, scale in SCALES.items():
        for place, least in enumerate(settings.thresholds if name == settings.scale else scale.thresholds):
            fields[f"{name}-{place}"] = _number(_("“%(grade)s” from, %%", grade=scale.grades[place]), least, 100)
    return type("GroupGradingForm", (GradingForm,), fields)()


def _number(label: str, default: float, most: int) -> NumberField:
    in_range = NumberRange(0, most, _("Type a number from 0 to %(most)s.", most=most))
    return NumberField(label, [InputRequired(_("Fill in this field.")), in_range], default=default)

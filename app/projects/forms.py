from collections.abc import Sequence

from flask_babel import lazy_gettext as _l
from wtforms.validators import InputRequired, NumberRange, Optional

from app.base.web.forms import Form, NumberField, WholeNumberField, ZonedDateTimeField, errors_at
from app.papers.conduct.operations import changing_dates
from app.projects.models import Project
from app.projects.operations import renumber
from app.projects.progress import Progress
from problems.text import Lang


class DatesForm(Form):
    late_penalty = NumberField(
        _l("Penalty for each day late, per cent"),
        [InputRequired(), NumberRange(0, 100)],
        description=_l("A late stage is still accepted, and is marked as late."),
    )

    @classmethod
    def of(cls, project: Project, lang: Lang) -> "DatesForm":
        fields = {
            f"due_{stage.id}": ZonedDateTimeField(stage.title[lang], [Optional()], default=stage.due_at)
            for stage in project.stages
        }
        form: DatesForm = type(cls.__name__, (cls,), fields)(zone=project.group.zone, late_penalty=_penalty(project))
        return form

    def apply(self, project: Project) -> None:
        # A stage may have been given a rule of its own, which stands until the common one changes.
        has_new_penalty = self["late_penalty"].data != _penalty(project)
        for stage in project.stages:
            with changing_dates(stage):
                stage.due_at = self[f"due_{stage.id}"].data
                if has_new_penalty:
                    stage.late_penalty = self["late_penalty"].data / 100


class NumbersForm(Form):
    """Each student's number in the manual's table of variants."""

    @classmethod
    def of(cls, rows: Sequence[Progress]) -> "NumbersForm":
        fields = {
            f"number_{row.enrolment.student_id}": WholeNumberField(
                row.enrolment.student.name, [Optional()], default=row.enrolment.manual_number
            )
            for row in rows
        }
        form: NumbersForm = type(cls.__name__, (cls,), fields)()
        return form

    def apply(self, rows: Sequence[Progress]) -> bool:
        for row, field in zip(rows, self, strict=True):
            if field.data not in (None, row.enrolment.manual_number):
                with errors_at(field):
                    renumber(row, field.data)
                if field.errors:
                    return False
        return True


def _penalty(project: Project) -> float:
    return round(100 * (project.stages[0].late_penalty or 0), 6)

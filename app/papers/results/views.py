"""The teacher's view of marks: the table, one paper, the download, and releasing results."""

from flask import Blueprint, Response, abort, flash, render_template, request
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l

from app.assignments import keys
from app.assignments.blueprint import load_assignment, to_page
from app.assignments.tabs import add_tab
from app.base.db import db
from app.base.web import spreadsheets
from app.base.web.filters import number
from app.base.web.language import current_lang
from app.papers.conduct.forms import MinutesForm, RetakeForm
from app.papers.facts import answers
from app.papers.facts.extensions import standing_extensions
from app.papers.facts.models import Attempt
from app.papers.facts.queries import WITH_MARKS, current_papers, load_paper
from app.papers.marks.marked import marked_page
from app.papers.marks.owed import catch_up, catch_up_fully
from app.papers.marks.release import is_released, papers_with_keys_out, set_released
from app.papers.marks.standing import state_of
from app.papers.results.download import as_points, workbook
from app.papers.results.table import marks_table, signs
from app.people.identity import access
from app.people.identity.models import Student

blueprint = Blueprint("results", __name__)
blueprint.add_app_template_filter(lambda worth: number(as_points(worth), 9), "points")
add_tab(_l("Results"), "results.table", order=10, holds=("conduct.late_answers",))


@blueprint.get("/assignments/<int:assignment_id>/results")
@access.teacher
def table(assignment_id: int) -> str:
    assignment = load_assignment(assignment_id)
    catch_up(Attempt.assignment_id == assignment.id)
    return render_template(
        "results/table.html",
        assignment=assignment,
        table=marks_table(assignment, current_lang()),
        signs=signs(),
        is_released=is_released(assignment),
        keys_out=papers_with_keys_out(assignment),
        short={entry: entry.distinct_variants for entry in keys.entries_of(assignment) if entry.distinct_variants},
    )


@blueprint.get("/assignments/<int:assignment_id>/marks.xlsx")
@access.teacher
def download(assignment_id: int) -> Response:
    assignment, lang = load_assignment(assignment_id), current_lang()
    catch_up_fully(Attempt.assignment_id == assignment.id)
    title = f"{assignment.group.name} - {assignment.title[lang]}"
    return spreadsheets.download(workbook(marks_table(assignment, lang), lang), title, "xlsx")


@blueprint.post("/assignments/<int:assignment_id>/release")
@access.teacher
def release(assignment_id: int) -> ResponseReturnValue:
    assignment = load_assignment(assignment_id)
    if not assignment.published_at:
        abort(404)
    set_released(assignment, "hide" not in request.form)
    db.session.commit()
    if assignment.released_at:
        flash(_("Students who have handed in now see their marks and solutions."))
    return to_page(".table", assignment)


@blueprint.get("/papers/<int:attempt_id>")
@access.teacher
def paper(attempt_id: int) -> str:
    access.load_for_teacher(Attempt, attempt_id)
    catch_up(Attempt.id == attempt_id)
    attempt = load_paper(attempt_id, WITH_MARKS)
    assignment = attempt.assignment
    same_student = current_papers(Attempt.assignment_id == assignment.id, Attempt.student_id == attempt.student_id)
    return render_template(
        "results/paper.html",
        assignment=assignment,
        state=state_of(attempt),
        papers=db.session.scalars(same_student.order_by(Attempt.number)).all(),
        is_released=is_released(assignment),
        keys_out=papers_with_keys_out(assignment, Attempt.id == attempt.id),
        extensions=[e for e in standing_extensions(assignment) if e.attempt_id in (None, attempt.id)],
        neighbours=_neighbours(attempt),
        unconfirmed=keys.unconfirmed(access.current_teacher(), [part.entry for part in attempt.parts]),
        minutes_form=MinutesForm(zone=assignment.group.zone),
        retake_form=RetakeForm(zone=assignment.group.zone),
        **marked_page(attempt, answers.latest(attempt.id), current_lang()),
    )


def _neighbours(attempt: Attempt) -> tuple[int | None, int | None]:
    """The latest papers of the students before and after this one on the list."""
    query = current_papers(Attempt.assignment_id == attempt.assignment_id).with_only_columns(Student.id, Attempt.id)
    latest = dict(db.session.execute(query.order_by(Student.position, Student.id, Attempt.number)).all())
    if attempt.student_id not in latest:
        return None, None
    papers, place = [None, *latest.values(), None], list(latest).index(attempt.student_id)
    return papers[place], papers[place + 2]

"""The student's pages: the list of work, and a paper before, during and after its sitting."""

from functools import partial

from flask import flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l
from sqlalchemy import bindparam, or_, select
from sqlalchemy.orm import contains_eager

from app.assignments.models import Assignment
from app.base import clock
from app.base.commits import commit_shared
from app.base.db import db
from app.base.web import nav
from app.base.web.arrival import arrived_at
from app.base.web.language import current_lang
from app.base.web.security import upload_limit
from app.papers.attempts import checking, late, operations, rooms, sitting
from app.papers.attempts.blueprint import blueprint, own_paper
from app.papers.attempts.photo_views import take_photo
from app.papers.attempts.sheets import Sheet, changed_answers, doubts, sheets_of
from app.papers.facts import answers, photos, saving, timing
from app.papers.facts.models import Attempt
from app.papers.facts.queries import WITH_MARKS, WITH_RULES, current_papers, load_paper, unmarked
from app.papers.marks.ending import end_overdue
from app.papers.marks.marked import marked_page
from app.papers.marks.owed import catch_up
from app.papers.marks.release import is_released, may_see_results
from app.papers.marks.standing import standings
from app.people.identity import access
from problems.errors import InputError

nav.top.add(_l("My work"), "attempts.home", order=10, role="student")
blueprint.add_app_template_global(rooms.is_admitted)

# Building a statement costs more than running it.
_IS_OWN = Attempt.student_id == bindparam("student")
_MAY_BE_OWED = select(Attempt.id).where(
    *unmarked(_IS_OWN), or_(Attempt.submitted_at.is_not(None), Attempt.ends_at.is_not(None))
)
_LISTED = (
    current_papers(_IS_OWN, Assignment.project_id.is_(None))
    .options(contains_eager(Attempt.assignment).joinedload(Assignment.group))
    .order_by(Assignment.published_at.desc(), Assignment.id, Attempt.number)
)


@blueprint.get("/work")
@access.student
def home() -> str:
    own = {"student": access.current_student().id}
    if db.session.connection().scalar(_MAY_BE_OWED, own):
        catch_up(Attempt.student_id == own["student"])
    attempts = db.session.scalars(_LISTED, own).all()
    with_photos = [attempt.id for attempt in attempts if attempt.assignment.photos]
    unread = photos.papers_with_unread(with_photos) if with_photos else set()
    return render_template("attempts/home.html", standings=standings(attempts), unread_photos=unread)


@blueprint.get("/work/<int:attempt_id>")
@access.student
def paper(attempt_id: int) -> str:
    attempt = own_paper(attempt_id)
    if not attempt.marked_at and (attempt.submitted_at or timing.is_overdue(attempt)):
        attempt = _ended(attempt)
    if attempt.submitted_at:
        return _finished(attempt)
    if notice := _set_aside(attempt):
        return notice
    if not attempt.started_at or not rooms.is_admitted(attempt):
        return _cover(attempt)
    return render_template("attempts/paper.html", attempt=attempt, sheets=_sheets(attempt), now=clock.now())


@blueprint.post("/work/<int:attempt_id>/start")
@access.student
def start(attempt_id: int) -> ResponseReturnValue:
    attempt = own_paper(attempt_id)
    try:
        rooms.admit(attempt, request.form.get("password", ""))
    except InputError as error:
        return _cover(attempt, error.message(current_lang())), 400
    operations.start(attempt)
    db.session.commit()
    return _to_paper(attempt_id)


@blueprint.post("/work/<int:attempt_id>")
@access.student
def send(attempt_id: int) -> ResponseReturnValue:
    """The paper's form: it saves what a browser without JavaScript has changed, then acts on the button."""
    attempt = own_paper(attempt_id)
    if not _save_form(attempt) or not rooms.is_admitted(attempt) or sitting.exam_answered_by(attempt):
        return _to_paper(attempt_id)
    if "finish" in request.form:
        return redirect(url_for(".hand_in", attempt_id=attempt_id))
    if hinted := request.form.get("hint", "")[:200]:
        return redirect(url_for(".paper", attempt_id=attempt_id, hint=hinted, _anchor=f"step-{hinted}"))
    step = request.form.get("check", "")
    if part := next((part for part in attempt.parts if str(part.position) == step.partition(".")[0]), None):
        checking.check(attempt, part)
        db.session.commit()
        return _to_paper(attempt_id, f"step-{step}" if "." in step else f"answers-{step}")
    return _to_paper(attempt_id)


@blueprint.get("/work/<int:attempt_id>/hand-in")
@access.student
def hand_in(attempt_id: int) -> ResponseReturnValue:
    """A last look at what is blank or cannot be read."""
    attempt = own_paper(attempt_id)
    if not attempt.is_open or timing.is_overdue(attempt) or not rooms.is_admitted(attempt):
        return _to_paper(attempt_id)
    return render_template(
        "attempts/hand_in.html",
        attempt=attempt,
        doubts=doubts(_sheets(attempt), current_lang()),
        photos=photos.of_paper(attempt),
        now=clock.now(),
    )


@blueprint.post("/work/<int:attempt_id>/hand-in")
@access.student
@upload_limit(photos.MAX_MEGABYTES)
def submit(attempt_id: int) -> ResponseReturnValue:
    attempt = own_paper(attempt_id, WITH_RULES)
    if not rooms.is_admitted(attempt):
        return _to_paper(attempt_id)
    if request.files.get("photo") and not take_photo(attempt):
        if attempt.is_open and not timing.is_overdue(attempt):
            flash(_("The paper is not handed in yet."), "warning")
        return redirect(url_for(".hand_in", attempt_id=attempt_id))
    commit_shared(partial(operations.submit_by_id, attempt_id))
    return _to_paper(attempt_id)


@blueprint.post("/work/<int:attempt_id>/again")
@access.student
def again(attempt_id: int) -> ResponseReturnValue:
    attempt = own_paper(attempt_id)
    if not attempt.assignment.fresh_variants or not attempt.submitted_at:
        return _to_paper(attempt_id)
    fresh = operations.retake(attempt)
    if rooms.is_admitted(fresh):
        operations.start(fresh)
    db.session.commit()
    return _to_paper(fresh.id)


def _ended(attempt: Attempt) -> Attempt:
    """Marks that the student may not see yet are left to the worker, so a hall that hands in waits for nothing."""
    if is_released(attempt.assignment):
        catch_up(Attempt.id == attempt.id)
    elif attempt.submitted_at:
        return attempt
    else:
        end_overdue(Attempt.id == attempt.id)
    return load_paper(attempt.id)


def _save_form(attempt: Attempt) -> bool:
    """False if the student must look at the page again."""
    changed = changed_answers(request.form, current_lang(), request.form.get("served", 0, type=int))
    if changed:  # A second press brings what the first has saved.
        stored = {field: answer.text for field, answer in answers.latest(attempt.id).items()}
        changed = [answer for answer in changed if stored.get(answer.field) != answer.text]
    if not changed:
        return True
    if not rooms.is_admitted(attempt):
        message = _(
            "Give the room password, then type this again: %(answers)s", answers=_listed([a.text for a in changed])
        )
        flash(message, "error")
        return False
    receipt = saving.save(attempt.id, attempt.student_id, changed, arrived=arrived_at())
    is_kept = receipt is None and late.keep(attempt, changed, arrived_at())
    db.session.commit()
    current = answers.latest(attempt.id)
    lost = [a.text for a in changed if a.field not in current or current[a.field].text != a.text]
    if lost and is_kept:
        flash(_("This came after the end, and is kept for your teacher: %(answers)s", answers=_listed(lost)), "warning")
    elif lost and receipt is None:
        flash(_("The paper had ended, so this was not saved: %(answers)s", answers=_listed(lost)), "error")
    elif lost:
        message = _("A newer answer from another tab or device was kept instead of: %(answers)s", answers=_listed(lost))
        flash(message, "warning")
    return not lost


def _listed(texts: list[str]) -> str:
    # A flashed message travels in a cookie.
    return "; ".join(texts)[:400]


def _cover(attempt: Attempt, error: str = "") -> str:
    return render_template(
        "attempts/cover.html",
        attempt=attempt,
        now=clock.now(),
        needs_password=not rooms.is_admitted(attempt),
        error=error,
    )


def _set_aside(attempt: Attempt) -> str | None:
    exam = sitting.exam_answered_by(attempt)
    return render_template("attempts/set_aside.html", attempt=attempt, exam=exam) if exam else None


def _sheets(attempt: Attempt) -> list[Sheet]:
    return sheets_of(attempt, answers.latest(attempt.id), current_lang())


def _finished(attempt: Attempt) -> str:
    typed = answers.latest(attempt.id)
    stamps = {field: answer.stamp for field, answer in typed.items()}
    if may_see_results(attempt):
        if notice := _set_aside(attempt):
            return notice
        late.note_keys_seen(attempt)
        page = marked_page(load_paper(attempt.id, WITH_MARKS), typed, current_lang())
        return render_template("results/own.html", stamps=stamps, **page)
    return render_template("attempts/handed_in.html", attempt=attempt, stamps=stamps, photos=photos.of_paper(attempt))


def _to_paper(attempt_id: int, anchor: str | None = None) -> ResponseReturnValue:
    return redirect(url_for(".paper", attempt_id=attempt_id, _anchor=anchor))

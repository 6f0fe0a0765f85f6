"""The teacher's page of answers that came after the end."""

from typing import NamedTuple

from flask import render_template, request
from flask.typing import ResponseReturnValue
from sqlalchemy import select

from app.assignments.blueprint import load_assignment, to_page
from app.assignments.models import Assignment
from app.base.db import db
from app.base.jobs.models import DONE, Job
from app.base.web.language import current_lang
from app.papers.attempts import late
from app.papers.attempts.late import CUT_OFF_MINUTES, Arrivals
from app.papers.conduct.blueprint import blueprint
from app.papers.conduct.forms import CutOffForm
from app.papers.facts import answers
from app.papers.facts.models import Attempt, LateAnswer
from app.papers.facts.queries import GROUP_FACTS, papers_of
from app.papers.kinds import kind_of
from app.papers.marks.credits import Facts
from app.papers.marks.marking import mark_part
from app.papers.marks.owed import catch_up
from app.papers.marks.scoring import paper_score
from app.people.identity import access
from problems.text import Lang


class Change(NamedTuple):
    """A step whose answer would change."""

    position: int
    label: str
    before: str
    after: str


class Preview(NamedTuple):
    arrivals: Arrivals
    changes: list[Change]
    score: float | None


@blueprint.app_template_global()
def papers_with_late_answers(assignment: Assignment, only: Attempt | None = None) -> int:
    return len(late.arrivals(assignment, CUT_OFF_MINUTES, *([Attempt.id == only.id] if only else [])))


@blueprint.get("/assignments/<int:assignment_id>/late")
@access.teacher
def late_answers(assignment_id: int) -> str:
    assignment, form = load_assignment(assignment_id), CutOffForm(request.args or None)
    minutes = form.minutes.data if request.args and form.validate() else CUT_OFF_MINUTES
    catch_up(Attempt.assignment_id == assignment.id)
    found = late.arrivals(assignment, minutes or CUT_OFF_MINUTES)
    loaded = papers_of(assignment, *GROUP_FACTS) if found else ()
    previews = [_preview(each, current_lang()) for each in found if each.paper in loaded]
    page = {"form": form, "minutes": minutes, "previews": previews, "job": _running_job(assignment)}
    return render_template("conduct/late.html", assignment=assignment, **page)


@blueprint.post("/assignments/<int:assignment_id>/late")
@access.teacher
def accept_late(assignment_id: int) -> ResponseReturnValue:
    """The form names the answers that its page showed, so one that has come since is not accepted unseen."""
    assignment, form = load_assignment(assignment_id), CutOffForm()
    minutes = (form.minutes.data if form.validate() else None) or CUT_OFF_MINUTES
    db.lock(assignment)
    shown = set(request.form.get("answers", "").split())
    accepted = [a for each in late.arrivals(assignment, minutes) for a in each.acceptable if str(a.id) in shown]
    if accepted:
        late.accept(assignment, accepted, access.current_teacher().name)
        db.session.commit()
    # In the address and not flashed, because the page reloads itself when the marking is done.
    return to_page(".late_answers", assignment, minutes=str(minutes), accepted=str(len(accepted)))


def _preview(arrivals: Arrivals, lang: Lang) -> Preview:
    paper = arrivals.paper
    now = answers.latest(paper.id)
    then = now | {answer.field: answers.as_typed(answer) for answer in arrivals.acceptable}
    changes, facts = [], {}
    for part in paper.parts:
        before, after = (answers.of_part(typed, part.position) for typed in (now, then))
        if before != after:
            fresh = mark_part(part, then)
            facts[part] = Facts.of(part)._replace(marks=fresh.marks, answers_digest=fresh.answers_digest)
            labels = kind_of(part.entry).labels(part.entry, lang)
            old, new = (kind_of(part.entry).in_words(part, typed, lang) for typed in (before, after))
            changes += [
                Change(part.position, labels.get(step, ""), old[step], new[step])
                for step in new
                if old[step] != new[step]
            ]
    return Preview(arrivals, changes, paper_score(paper, facts) if facts and paper.marked_at else None)


def _running_job(assignment: Assignment) -> Job | None:
    theirs = select(LateAnswer.job_id).join(LateAnswer.attempt).where(Attempt.assignment_id == assignment.id)
    return db.session.scalar(select(Job).where(Job.id.in_(theirs), Job.state != DONE).limit(1))

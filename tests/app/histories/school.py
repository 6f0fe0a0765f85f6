"""The real side of a history: a group and the sample assignment in a running application."""

from dataclasses import asdict
from datetime import UTC, datetime, timedelta

from sqlalchemy import select

from app.assignments.contents import Snapshot
from app.assignments.models import Entry
from app.assignments.operations import add_item
from app.assignments.sources import SHIPPED, Offer, question_offer
from app.base.db import db
from app.base.jobs.models import Job
from app.base.jobs.running import run_owed
from app.base.web import presses
from app.lti.models import Course, Member, Platform
from app.papers.facts.models import Attempt
from app.papers.kinds import kind_of
from app.papers.marks.owed import catch_up_fully
from app.people.groups.operations import add_students
from app.people.identity.models import Group, Student
from app.printing.boxes import boxes_of
from problems.source import Source
from problems.text import Text
from tests.app.histories import sample
from tests.app.histories.sample import PART_OF, POINTS, STEPS
from tests.support.factories import make_group, make_teacher
from tests.support.papers import make_assignment
from tests.support.review import question

EPOCH = datetime(2031, 3, 3, 9, tzinfo=UTC)
EXPLANATION = "The sample explanation"
QUESTIONS = {
    "choice": question("single", "choice", options=[{"text": "Red", "right": True}, "Green", "Blue"]),
    "ordering": question("ordering", "ordering", items=list(sample.ORDERS[0]), explanation=EXPLANATION),
    "written": question("written", "written", guide="A sample guide"),
}


class StillTime(datetime):
    """Stands in for `datetime` in the server's clock, so that a slow machine cannot miss a deadline."""

    moment = EPOCH

    @classmethod
    def now(cls, zone=None):
        return cls.moment

    @classmethod
    def fromtimestamp(cls, seconds, zone=None):
        return cls.moment


def moment(minutes):
    return None if minutes is None else EPOCH + timedelta(minutes=minutes)


def as_typed(minutes):
    return "" if minutes is None else f"{moment(minutes):%Y-%m-%dT%H:%M}"


def problem(factor):
    return Snapshot.of_problem(Source.single("sample/plate", sample.PROBLEM % factor))


def problem_offer():
    return Offer("problem", "sample/plate", Text("P", "P"), Text(), 1, lambda: problem(sample.FACTORS[0]))


class School:
    """It is told of papers and answers in the model's words."""

    def __init__(self, app, rules, students):
        StillTime.moment = EPOCH
        self.app, self.presses, self.press_twice = app, 0, False
        self.teacher = make_teacher()
        group = make_group(self.teacher, size=0, time_zone="UTC")
        columns = asdict(rules) | {"due_at": moment(rules.due_at), "closes_at": moment(rules.closes_at)}
        work = make_assignment(group, problems=(), published=False, **columns)
        offers = {"problem": problem_offer()} | {part: question_offer(each) for part, each in QUESTIONS.items()}
        items = {part: add_item(work, SHIPPED, [offer], points=POINTS[part]) for part, offer in offers.items()}
        self.entry_ids = {part: item.entries[0].id for part, item in items.items()}
        self.group_id, self.id, self.url = group.id, work.id, f"/assignments/{work.id}"
        # The course has no column, so nothing is ever sent to it.
        addresses = dict.fromkeys(("issuer", "login_url", "token_url", "keys_url"), "")
        platform = Platform(name="Sample", client_id=str(group.id), deployments=[], **addresses)
        db.session.add(course := Course(platform=platform, deployment="", context="", group=group))
        db.session.flush()
        self.course_id, self.student_ids, self.clients, self.ids, self.boxes = course.id, [], {}, {}, {}
        for _ in range(students):
            self.join()

    def close(self):
        db.session.rollback()
        db.session.delete(db.session.get_one(Group, self.group_id))
        db.session.commit()
        db.session.expunge_all()

    def join(self):
        name = f"Student {len(self.student_ids)}"
        [student] = add_students(db.session.get_one(Group, self.group_id), [name])
        db.session.add(Member(course_id=self.course_id, subject=name, name=name, email="", number="", student=student))
        db.session.commit()
        self.student_ids.append(student.id)

    def set_time(self, minutes, seconds=0):
        if moment(minutes) - StillTime.moment > timedelta(hours=1):
            self.clients.clear()  # Sessions run out.
        StillTime.moment = moment(minutes) + timedelta(seconds=seconds)

    def run_jobs(self):
        """What the worker would do by now."""
        db.session.expire_all()
        catch_up_fully()
        if run_owed():
            assert not db.session.scalars(select(Job.error).where(Job.error.is_not(None))).all()
        db.session.expire_all()

    def meet(self, papers):
        """Learn the ids of new papers, and put in the givens for which the model knows the answers."""
        for paper in (paper for paper in papers if paper not in self.ids):
            whose = {"assignment_id": self.id, "student_id": self.student_ids[paper.student], "number": paper.number}
            attempt = db.session.scalar(select(Attempt).filter_by(**whose))
            assert attempt, f"{paper} was not dealt"
            attempt.parts[0].variant = {"given": dict(zip("xy", map(str, sample.givens(paper.variant)), strict=True))}
            self.ids[paper] = attempt.id
            self.boxes[paper] = {name: boxes(part) for name, part in zip(STEPS, attempt.parts, strict=True)}
            db.session.commit()

    # Requests. `student` is a place in the list; with None it is the teacher who asks.

    def _client(self, student):
        if student not in self.clients:
            person = self.teacher if student is None else db.session.get_one(Student, self.student_ids[student])
            self.clients[student] = self.app.test_client().sign_in(person)
            self.clients[student].sends_csrf = False
        return self.clients[student]

    def get(self, url, student=None):
        response = self._client(student).get(url)
        assert response.status_code == 200, (url, response.status_code)
        return response

    def post(self, url, student=None, status=302, json=None, **form):
        self.presses += 1
        body = {"json": json} if json else {"data": form | {presses.FIELD: str(self.presses)}}
        for _ in range(1 + self.press_twice):
            response = self._client(student).post(url, **body)
            assert response.status_code == status, (url, response.status_code, response.text[-1500:])
        return response

    # From the model's words to the application's

    def entry(self, part):
        return db.session.get_one(Entry, self.entry_ids[part])

    def attempt(self, paper):
        return db.session.get_one(Attempt, self.ids[paper])

    def mark_url(self, paper, step):
        part = self.attempt(paper).parts[list(STEPS).index(PART_OF[step])]
        return f"/marks/{part.marks[STEPS[PART_OF[step]].index(step)].id}"

    def fields(self, paper, answers):
        """Texts by field. An option's value is also its number on paper."""
        fields = {}
        for step, answer in answers.items():
            part = PART_OF[step]
            for box in self.boxes[paper][part]:
                if part != "problem" or box.name == step:
                    fields[f"{list(STEPS).index(part) + 1}.{box.name}"] = _text(part, box, answer)
        return fields


def boxes(part):
    return boxes_of(part, kind_of(part.entry).view(part, "en"), "en")


def _text(part, box, answer):
    if answer is None:
        return ""
    if part == "choice":
        return next(option.value for option in box.options if option.label == answer)
    return str(answer.index(box.label) + 1 if part == "ordering" else answer)

"""A sample installation in which every route has a row to point at.

What its people have typed is in Russian, so any English on a Russian page is the application's own.
"""

import io
from dataclasses import asdict
from datetime import timedelta

import sqlalchemy as sa
from PIL import Image
from pypdf import PdfWriter

from app.base import clock
from app.base.db import Base, db
from app.base.jobs.models import FAILED
from app.base.jobs.running import run_owed
from app.lti import launches
from app.lti.messages import COLUMN_SCOPE, SCORE_SCOPE, Message, Person
from app.lti.models import Column, Course, Identity, Member, Platform
from app.material.library import uploads
from app.material.library.models import BANK, COURSE
from app.material.library.operations import create_course
from app.papers.attempts import checking, late
from app.papers.attempts import operations as sitting
from app.papers.conduct import operations as conduct
from app.papers.facts.answers import Typed, append
from app.papers.facts.extensions import standing_extensions
from app.papers.facts.models import Photo, Suspicion
from app.papers.facts.timing import to_stamp
from app.papers.marks.owed import mark_once
from app.people.accounts.invitations import setup_link
from app.people.accounts.operations import reset_password
from app.people.groups.operations import add_students, add_teacher, archive_student, create_group
from app.printing.operations import order_printout
from app.printing.press import Order
from app.projects.models import Enrolment
from app.projects.operations import set_project
from app.review.decisions import operations as review
from app.review.regrading import operations as regrading
from app.review.regrading.models import Cause
from problems.projects.source import ProjectSource
from problems.text import Text
from tests.support.authoring import WALL as OWN_PROBLEM
from tests.support.authoring import make_piece
from tests.support.factories import join_late, make_teacher
from tests.support.papers import hand_in, make_assignment, make_control_work, paper_of, solved
from tests.support.printing import one_of_each_kind
from tests.support.projects import SAMPLE
from tests.support.review import mark_of, papers

LMS = "https://lms.invalid"
GIFT = "::Пример::Пар — это газ. {T}".encode()
OWN_QUESTION = 'type = "single"\ntext = "Пример вопроса"\noptions = [{ text = "Да", right = true }, "Нет"]\n'
_RUSSIAN = {
    "Sample project": "Проект-пример",
    "Sample wall": "Стенка-пример",
    "A wall of {area} is {delta} thick.": "Стенка площадью {area} имеет толщину {delta}.",
    "A flow of {Q} passes through {A}.": "Расход {Q} идёт через сечение {A}.",
    "The area is doubled where the speed was {v}.": "Сечение удвоено там, где скорость была {v}.",
    "A flow of {G} at {v} loses {dp}.": "Поток {G} при скорости {v} теряет {dp}.",
    "Wider pipe": "Труба шире",
    "Too fast": "Слишком быстро",
    "Slow enough": "В самый раз",
    "Flow": "Расход",
    "Power": "Мощность",
    "Heat": "Теплота",
}


class Showcase:
    """`teacher` teaches `student` and `classmate`. `colleague` teaches `outsider`, and `admin` teaches nobody."""

    def __init__(self):
        self._people()
        self._library()
        self._marked_work()
        self._work_in_hand()
        self._more_time()
        self._lms()
        self._printout()
        db.session.commit()

    def _people(self):
        self.setup_token = setup_link().split("/")[-1]
        self.teacher, self.co_teacher, self.colleague, self.admin, self.invited = (
            make_teacher(login=f"пример-{n}", name=f"Преподаватель-пример {n}") for n in range(5)
        )
        self.admin.is_admin = True
        reset_password(self.invited)
        self.group, self.old_group = (create_group(self.teacher, f"Группа-пример {n}") for n in (1, 2))
        self.other_group = create_group(self.colleague, "Чужая группа-пример")
        add_teacher(self.group, self.co_teacher)
        self.old_group.archived = True
        add_students(self.group, [f"Студент-пример {n}" for n in range(5)])
        add_students(self.other_group, ["Чужой студент-пример"])
        self.student, self.classmate, self.copier, _absent, self.left = self.group.students
        [self.outsider] = self.other_group.students
        archive_student(self.left)
        db.session.commit()

    def _library(self):
        self.course = create_course(self.teacher, Text("Курс-пример", "Курс-пример"))
        self.other_course = create_course(self.colleague, Text("Чужой курс-пример", "Чужой курс-пример"))
        self.piece = make_piece(self.course, _in_russian(OWN_PROBLEM))
        self.own_question = make_piece(self.course, OWN_QUESTION, "question", "пример")
        self.other_piece = make_piece(self.other_course, _in_russian(OWN_PROBLEM))
        self.pending = uploads.hold(self.teacher, BANK, "пример.txt", GIFT)
        self.upload = uploads.hold(self.teacher, COURSE, "пример.toml", b"")

    def _marked_work(self):
        """A released exam with a slip, an override, an appeal, a copy and a regrade in preview."""
        self.marked = make_assignment(self.group, questions=one_of_each_kind(), released_at=clock.now(), seed="sample")
        self.marked_paper, source, copy, self.blank_paper = papers(self.marked)
        self._answer(self.marked_paper)
        hand_in(source, solved(source, "ru"), "ru")
        hand_in(copy, {f: text for f, text in solved(source, "ru").items() if f.startswith("1.")}, "ru")
        self.appealed, self.mark = mark_of(self.marked_paper, "q"), self.marked_paper.parts[1].marks[0]
        self._contest(self.marked_paper)
        self.entry, self.question_entry = (item.entries[0] for item in self.marked.items[:2])
        self.regrade = regrading.propose(self.question_entry, Cause.DROP, dropped=True)
        db.session.commit()
        run_owed()
        self.flag = db.session.scalars(sa.select(Suspicion)).one()

    def _work_in_hand(self):
        """The student has a paper in every state."""
        soon = clock.now() + timedelta(hours=2)
        self.draft = make_assignment(self.group, questions=one_of_each_kind()[:1], published=False)
        self.numbered = make_control_work(self.group, published=False, uses_manual=True)
        self.unstarted = make_assignment(self.group, password_serial=1, minutes=30, closes_at=soon)
        self.homework = make_assignment(self.group, "homework", questions=one_of_each_kind(), photos=True, due_at=soon)
        self.practice = make_assignment(self.group, "practice")
        self.withheld = make_assignment(self.group, release="manual", photos=True)
        self.other_work = make_assignment(self.other_group)
        self.new_paper, self.open_paper, self.practised, self.withheld_paper = (
            paper_of(work, self.student) for work in (self.unstarted, self.homework, self.practice, self.withheld)
        )
        hand_in(self.practised, solved(self.practised, "ru"), "ru")
        hand_in(self.withheld_paper, solved(self.withheld_paper, "ru"), "ru")
        sitting.start(self.open_paper)
        append(self.open_paper.id, [Typed("1.q", "5 Вт", "ru", 1)], clock.now())
        checking.check(self.open_paper, self.open_paper.parts[0])
        self.sat_exam, self.set_aside = (paper_of(work, self.classmate) for work in (self.withheld, self.practice))
        sitting.start(self.sat_exam)
        self.other_paper = paper_of(self.other_work, self.outsider)
        self.photo, self.other_photo = (
            Photo(attempt_id=paper.id, jpeg=jpeg(), added_at=clock.now())
            for paper in (self.open_paper, self.other_paper)
        )
        db.session.add_all([self.photo, self.other_photo])
        files = {name: _in_russian(text) for name, text in SAMPLE.files.items()}
        self.project = set_project(self.group, ProjectSource(SAMPLE.id, files), True, False)
        db.session.commit()
        self.enrolment = db.session.scalars(sa.select(Enrolment).filter_by(student_id=self.classmate.id)).one()
        self.stage_paper = paper_of(self.project.stages[0], self.student)
        hand_in(self.stage_paper, {"1.v": "2 м/с", "1.G": "20 кг/с", "1.fast": "no"}, "ru")

    def _lms(self):
        urls = {f"{name}_url": f"{LMS}/{name}" for name in ("login", "token", "keys")}
        self.platform = Platform(name="СДО-пример", issuer=LMS, client_id="1", deployments=["1"], **urls)
        services = {"members_url": f"{LMS}/members", "columns_url": f"{LMS}/columns"}
        self.lms_course, other = (
            Course(platform=self.platform, deployment="1", context=str(group.id), group=group, **services)
            for group in (self.group, self.other_group)
        )
        self.lms_course.scopes = other.scopes = [SCORE_SCOPE, COLUMN_SCOPE]
        db.session.add_all([self.lms_course, other])
        db.session.flush()
        self.identity = Identity(platform_id=self.platform.id, subject="t", name="Пример", teacher=self.teacher)
        self.column = Column(course=self.lms_course, assignment=self.marked, url=f"{LMS}/columns/1", label="Пример")
        self.member = self._member(self.lms_course, "s", self.student)
        self.waiting_member = self._member(self.lms_course, "w", None)
        self.other_member = self._member(other, "o", self.outsider)
        db.session.add_all([self.identity, self.column])
        self.choosing = self._launch("t", "teacher", return_url=f"{LMS}/return")
        self.new_teacher = self._launch("new", "teacher")
        self.new_course = self._launch("t", "teacher", context="new")
        self.unlinked = self._launch("w", "student")

    def _printout(self):
        self.printout = order_printout(self.marked, Order("key", "ru"))
        (writer := PdfWriter()).add_blank_page(100, 100)
        writer.write(pdf := io.BytesIO())
        self.printout.pdf, self.printout.pages, self.printout.job.state = pdf.getvalue(), 1, "done"
        self.job = order_printout(self.marked, Order("papers", "ru")).job
        self.job.state = FAILED

    def enlarge(self, count):
        """More students, each with something in every list that a teacher reads."""
        known = set(self.group.students)
        join_late(self.group, *(f"Новый студент-пример {n}" for n in range(count)))
        db.session.commit()
        for student in [each for each in self.group.students if each not in known]:
            self._answer(paper := paper_of(self.marked, student))
            self._contest(paper)
            db.session.add(
                Suspicion(attempt_id=paper.id, position=1, source_id=self.marked_paper.id, about={}, is_waiting=True)
            )
            sitting.start(paper_of(self.homework, student))
            hand_in(paper_of(self.project.stages[0], student), {"1.v": "2 м/с", "1.fast": "no"}, "ru")
            self._member(self.lms_course, f"s{student.id}", student)
            self._member(self.lms_course, f"w{student.id}", None)
        db.session.commit()

    def _more_time(self):
        """A late answer, an extension for everyone and one for a student, and a retake whose keys are out."""
        self.late_paper = paper_of(self.withheld, self.copier)
        sitting.start(self.late_paper)
        sitting.submit(self.late_paper)
        mark_once(self.late_paper.id)
        conduct.extend_everyone(self.homework, 5)
        conduct.give_time(self.open_paper, 5)
        self.extension = standing_extensions(self.homework)[-1]
        late.keep(self.late_paper, [Typed("1.q", "7 Вт", "ru", to_stamp(clock.now()))], clock.now())
        self.retake = conduct.give_window(self.blank_paper, clock.now() + timedelta(hours=2))

    def _answer(self, paper):
        written = next(part for part in paper.parts if "essay" in part.entry.ref)
        typed = {field: text for field, text in solved(paper, "ru", q=2).items() if not field.startswith("2.")}
        hand_in(paper, typed | {written.field("answer"): "Пример ответа"}, "ru")

    def _contest(self, paper):
        review.send_appeal(review.locked_mark(mark_of(paper, "q")), "Пример апелляции")
        review.override(review.locked_mark(paper.parts[2].marks[0]), 0.5, "Пример замечания", self.teacher)

    def _member(self, course, subject, student):
        db.session.add(
            member := Member(course_id=course.id, subject=subject, name="Пример", email="", number="", student=student)
        )
        return member

    def _launch(self, subject, role, context=None, return_url=""):
        """A launch that the LMS has answered."""
        person, launch = Person(subject, "Пример", "", "", role), launches.begin(self.platform)
        course = context or self.lms_course.context
        launch.message = asdict(Message(person, "1", course, "Пример", "", None, "", "", "", [], return_url, "null"))
        return launch


def jpeg():
    Image.new("RGB", (8, 8), "teal").save(picture := io.BytesIO(), "JPEG")
    return picture.getvalue()


def _in_russian(text):
    for english, russian in _RUSSIAN.items():
        text = text.replace(f'"{english}"', f'"{russian}"')
    return text


class Rows:
    """Every row of the database at one moment."""

    def __init__(self):
        db.session.commit()
        self.tables = self._read()

    def changed(self):
        """The tables that differ by now."""
        return {name: rows for name, rows in self._read().items() if rows != self.tables[name]}

    def restore(self):
        if not self.changed():
            return
        for table in reversed(Base.metadata.sorted_tables):
            db.session.execute(table.delete())
        for table in Base.metadata.sorted_tables:
            if rows := self.tables[table.name]:
                db.session.execute(table.insert(), [row._asdict() for row in rows])
        db.session.commit()
        db.session.expire_all()

    @staticmethod
    def _read():
        return {
            name: db.session.execute(table.select().order_by(*table.primary_key)).all()
            for name, table in Base.metadata.tables.items()
        }

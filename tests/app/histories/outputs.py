"""Everything that shows a mark or a key, held against the model."""

import csv
import io
import re
from types import SimpleNamespace

from pytest import approx
from python_calamine import CalamineWorkbook
from sqlalchemy import select

from app.assignments.models import Assignment
from app.base.db import db
from app.cli import marks as marks_command
from app.lti.marks import lines_of
from app.papers.facts import timing
from app.papers.facts.models import Attempt, MarkChange
from app.papers.marks.release import may_see_results
from app.papers.marks.standing import state_of
from app.printing.keys import right_answers_of
from tests.app.histories.sample import POINTS, STEPS, worked
from tests.app.histories.school import EXPLANATION, boxes, moment

_OUTCOMES = {
    "waiting": "It waits for the teacher",
    "granted": "The appeal is granted",
    "declined": "The appeal is declined",
    "lapsed": "has since been taken back",
    "outdated": "was about an earlier answer",
}
_SIGNS_OF_A_KEY = ("Worked solution", "Right answer", 'class="right"', EXPLANATION, 'class="card score"')


class Outputs:
    def __init__(self, school, work):
        self.school, self.work, self.seen = school, work, {}

    def check_data(self):
        self.stored_papers()
        self.command_line()
        self.lms()

    def check_pages(self):
        """These are costly, so each is fetched only when the model says that it has something new to show."""
        work = self.work
        for paper in work.papers:
            marks = self._marks(paper)
            if self._is_news(("own", paper), work.shows_keys(paper) and marks, paper.is_open, paper.ended):
                self.students_page(paper)
            if self._is_news(("teacher's", paper), marks) and marks:
                self._marked_page(self.school.get(f"/papers/{self.school.ids[paper]}").text, paper)
        standings = [self._standing(student) for student in self._students()]
        for student, standing in enumerate(standings):
            if self._is_news(("lists", student), work.is_released and standing):
                self.students_lists(student)
        if self._is_news("tables", standings):
            self.results()
            self.gradebook()
        if self._is_news("keys", dict(work.keys), list(work.papers)):
            self.printed_keys()

    def _is_news(self, name, *shown):
        is_news, self.seen[name] = self.seen.get(name) != shown, shown
        return is_news

    def _students(self):
        return range(len(self.work.time_factors))

    def _marks(self, paper):
        if not paper.is_marked:
            return None
        return paper.score, paper.is_provisional, _points(paper), sorted(map(paper.outcome, paper.appeals))

    def _standing(self, student):
        """The score in per cent, or None, or "Missed"; and whether it may change."""
        if paper := self.work.counted(student):
            return 100 * paper.score, paper.is_provisional
        return "Missed" if self.work.state(self.work.papers_of(student)[-1]) == "missed" else None, False

    def stored_papers(self):
        work, stored = self.work, db.session.scalars(select(Attempt).filter_by(assignment_id=self.school.id)).all()
        assert {attempt.id for attempt in stored} == {self.school.ids[paper] for paper in work.papers}
        logged = dict(db.session.execute(select(MarkChange.attempt_id, MarkChange.after).order_by(MarkChange.id)).all())
        for paper in work.papers:
            attempt, times = self.school.attempt(paper), work.times(paper)
            assert state_of(attempt) == work.state(paper), paper
            assert (timing.closes_at(attempt), timing.due_at(attempt)) == (moment(times.closes), moment(times.due)), (
                paper
            )
            assert (attempt.submitted_at, attempt.ended_by) == (moment(paper.ended), paper.ended_by), paper
            assert not paper.is_open or attempt.ends_at == moment(paper.ends), paper
            assert may_see_results(attempt) == work.shows_keys(paper), paper
            assert logged.get(attempt.id) == approx(attempt.score), paper

    def command_line(self):
        work = self.work
        lines = {(line["student"], line["attempt"]): line for line in marks_command.lines()}
        for paper in (paper for paper in work.papers if paper.is_marked):
            line = lines.pop((f"Student {paper.student}", paper.number))
            items = enumerate(line["answers"].values(), 1)
            typed = {f"{place}.{name}": text for place, item in items for name, text in item.items() if text}
            assert typed == self.school.fields(paper, paper.answers()), paper
            assert line["score"] == approx(paper.score, abs=1e-4), (paper, paper.marks, self._stored_marks(paper))
            assert line["provisional"] == paper.is_provisional, (paper, paper.marks, paper.flag)
            assert line["counts"] == (paper is work.counted(paper.student)), paper
        assert not lines

    def _stored_marks(self, paper):
        marks = (mark for part in self.school.attempt(paper).parts for mark in part.marks)
        return [(mark.verdict, mark.credit, mark.penalty, mark.basis, mark.earned) for mark in marks]

    def lms(self):
        assignment = db.session.get_one(Assignment, self.school.id)
        column = SimpleNamespace(id=0, course_id=self.school.course_id, assignment=assignment)
        counted = [self.work.is_released and self.work.counted(student) for student in self._students()]
        owed = [paper.score if paper else None for paper in counted]
        assert [line.wanted for line in lines_of(column)] == approx(owed, abs=1e-4)

    def students_page(self, paper, query=""):
        page = self.school.get(f"/work/{self.school.ids[paper]}{query}", paper.student).text
        if self.work.shows_keys(paper):
            self.work.see_keys(paper)
            assert "Worked solution" in page and EXPLANATION in page, paper
            self._marked_page(page, paper)
        else:
            assert not [sign for sign in _SIGNS_OF_A_KEY if sign in page], paper
            assert ('name="1.a"' in page) == paper.is_open, paper
        return page

    def _marked_page(self, page, paper):
        score, is_provisional, points, outcomes = self._marks(paper)
        assert _numbers(r"<h2>(\d+)%</h2>", page) == [approx(100 * score, abs=0.51)], paper
        assert _numbers(r'<strong class="nowrap">([\d.]+) <span', page) == approx(points, abs=1e-3), paper
        assert ("still awaits the teacher" in page or "This score may change" in page) == is_provisional, paper
        assert sorted(name for name, words in _OUTCOMES.items() for _ in range(page.count(words))) == outcomes, paper

    def students_lists(self, student):
        score, is_provisional = self._standing(student) if self.work.is_released else (None, False)
        shown = [] if score in (None, "Missed") else [approx(score, abs=0.51)]
        assert _numbers(r'class="work-score">(\d+)%', self.school.get("/work", student).text) == shown
        rows = _rows(self.school.get("/grades", student).text)
        assert [_cell(row[-1]) for row in rows] == [_about(score, is_provisional)] * self.work.is_released

    def results(self):
        counted = [self.work.counted(student) for student in self._students()]
        rows = _rows(self.school.get(f"{self.school.url}/results").text)
        sheet = _sheet(self.school.get(f"{self.school.url}/marks.xlsx").data)
        for paper, row, line in zip(counted, rows, sheet, strict=True):
            score, is_provisional = (100 * paper.score, paper.is_provisional) if paper else (None, False)
            assert _cell(row[0]) == _about(score, is_provisional, 0.51)
            assert (_cell(line[3])[0], "may change" in line[2]) == _about(score, is_provisional)
            assert not paper or line[4:] == approx([paper.score * sum(POINTS.values()), *_points(paper)], abs=1e-3)

    def gradebook(self):
        url, wanted = f"/groups/{self.school.group_id}/gradebook", [self._standing(s) for s in self._students()]
        lines = list(csv.reader(io.StringIO(self.school.get(f"{url}.csv").data.decode("utf-8-sig"))))[1:]
        sheet = _sheet(self.school.get(f"{url}.xlsx").data)[: len(wanted)]
        page = [row[::-1] for row in _rows(self.school.get(url).text)]
        for rows in (page, [line[2:] for line in lines], [line[2:] for line in sheet]):
            for (cell, total), (score, is_provisional) in zip(rows, wanted, strict=True):
                assert _cell(cell) == _about(score, is_provisional)
                in_total = None if self.work.rules.mode == "practice" else 0 if score == "Missed" else score
                assert _cell(total) == _about(in_total, False)

    def printed_keys(self):
        keys = self.work.keys
        for paper in self.work.papers:
            parts = self.school.attempt(paper).parts[:3]
            printed = {p.field(n): text for p in parts for n, text in right_answers_of(p, boxes(p), "en").items()}
            for step, value in worked(paper.variant, keys["problem"].factor).items():
                assert _printed_number(printed.pop(f"1.{step}")) == approx(value, rel=0.006), paper
            assert printed == self.school.fields(paper, {"colour": keys["choice"], "order": keys["ordering"]}), paper


def _points(paper):
    return [POINTS[part] * paper.share(part) for part in STEPS]


def _numbers(pattern, page):
    return [float(number) for number in re.findall(pattern, page)]


def _printed_number(text):
    plain = re.sub(r"[\s,]", "", text).translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789"))
    return float(re.sub("[·×]10", "e", plain))


def _rows(page):
    """The words in the cells of the page's first table, less its headings."""
    body = page.partition("<tbody>")[2].partition("</tbody>")[0]
    cells = (re.findall(r"<td[^>]*>(.*?)</td>", row, re.DOTALL) for row in body.split("<tr>")[1:])
    return [[re.sub("<[^>]*>", "", cell).strip() for cell in row] for row in cells]


def _sheet(data):
    return CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python()[1:]


def _cell(cell):
    text = str(cell).strip("%* —")
    return text if text == "Missed" else float(text) if text else None, "*" in str(cell)


def _about(score, is_provisional, within=0.06):
    return score if score in (None, "Missed") else approx(score, abs=within), is_provisional

import csv
import io
import zipfile
from datetime import timedelta

import pytest
from python_calamine import CalamineWorkbook

from app.base.clock import now
from app.base.db import db
from app.review.gradebook.book import group_book, own_book
from app.review.gradebook.scales import SCALES, grade
from problems.numbers import per_cent
from tests.support.papers import hand_in, make_assignment
from tests.support.review import hand_in_picks, papers, question

FIVE = {"scale": "five", "five-0": "85", "five-1": "70", "five-2": "50", "missed_is_zero": "y"}


def quiz(group, *picks, **rules):
    work = make_assignment(group, problems=(), questions=[question()], **rules)
    hand_in_picks(work, *picks)
    return work


@pytest.fixture
def term(group, teacher_client):
    """A released quiz of weight 1, and a hidden one of weight 2 that the third student has not begun."""
    first = quiz(group, "Red", "Green", "Red", release="on_submit")
    second = quiz(group, "Green", "Red", release="manual", closes_at=now() + timedelta(hours=1))
    form = FIVE | {f"weight-a{first.id}": "1", f"weight-a{second.id}": "2,0"}
    assert teacher_client.post(f"/groups/{group.id}/gradebook/settings", data=form).status_code == 302
    return form


def totals(book):
    return [(line.total, line.grade) for line in book.lines]


def test_totals_are_weighted_and_work_counts_as_zero_only_once_it_is_missed(group, term, clock, teacher_client):
    assert totals(group_book(group)) == [(33.3, 2), (66.7, 3), (100, 5)]
    clock.advance(hours=2)
    assert totals(group_book(group))[2] == (33.3, 2)
    teacher_client.post(f"/groups/{group.id}/gradebook/settings", data=term | {"missed_is_zero": ""})
    assert totals(group_book(group))[2] == (100, 5)


def test_a_student_sees_released_work_alone(group, term, client_for):
    student = group.students[0]
    assert totals(own_book(student)) == [(100, 5)]
    page = client_for(student).get("/grades").text
    assert "33.3" not in page
    assert group.students[1].name not in page


def test_practice_has_no_weight_and_an_unread_essay_is_provisional(group):
    quiz(group, "Red", mode="practice")
    hand_in(papers(make_assignment(group, problems=(), questions=[question("written")]))[0], {"1.a": "Words"})
    line = group_book(group).lines[0]
    assert (line.total, [cell.is_provisional for cell in line.cells]) == (0, [False, True])


@pytest.mark.parametrize(
    ("scale", "share", "expected"),
    [("five", 0.85, 5), ("five", 0.8495, 5), ("five", 0.8494, 4), ("pass", 0.599, "Fail"), ("letters", 0.7, "C")],
)
def test_a_grade_goes_by_the_total_as_shown(scale, share, expected):
    assert grade(scale, SCALES[scale].thresholds, per_cent(share)) == expected


def test_a_bad_scale_is_refused(group, term, teacher_client):
    for fault in ({"five-1": "85"}, {"five-0": "101"}, {"five-2": ""}, {"scale": "stars"}):
        response = teacher_client.post(f"/groups/{group.id}/gradebook/settings", data=term | fault)
        assert (response.status_code, 'class="error"' in response.text) == (400, True), fault
    assert group_book(group).settings.thresholds == [85, 70, 50]


def test_downloads_keep_text_as_text(group, term, teacher_client):
    names = ["=1+1", "{=1+1}", 'Пробный; "Олег"']
    for student, name in zip(group.students, names, strict=True):
        student.name, student.number = name, "007"
    db.session.commit()
    url = f"/groups/{group.id}/gradebook"
    data = teacher_client.get(f"{url}.xlsx").data
    rows = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python()
    assert ([row[0] for row in rows[1:]], rows[1][1:]) == (names, ["007", 100, 0, 33.3, 2])
    assert b"<f" not in zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")
    for excel, separator, total in (("ru", ";", "33,3"), ("en", ",", "33.3")):
        text = teacher_client.get(f"{url}.csv?excel={excel}").data.decode()
        assert text.startswith("\ufeff")
        rows = list(csv.reader(io.StringIO(text[1:]), delimiter=separator))
        assert (rows[1], rows[3][0]) == (["'=1+1", '="007"', "100", "0", total, "2"], names[2])

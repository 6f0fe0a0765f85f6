from datetime import timedelta

import pytest

from app.base.db import db
from app.papers.attempts.rooms import room_password
from tests.support.papers import make_assignment, paper_of, save, solved, start, submit
from tests.support.review import rule


def minutes(count):
    return timedelta(minutes=count)


def local(moment, group):
    return moment.astimezone(group.zone).strftime("%Y-%m-%dT%H:%M")


@pytest.fixture
def exam(group, clock):
    return make_assignment(group, minutes=60, opens_at=clock.now(), closes_at=clock.now() + minutes(90))


def test_a_paper_opens_only_within_its_window(exam, student, student_client, clock):
    paper = paper_of(exam, student)
    for shift, words in ((-5, "not opened yet"), (100, "has closed")):
        clock.advance(minutes=shift)
        assert words in start(student_client, paper).text
        assert "Your data" not in student_client.get(f"/work/{paper.id}").text
    assert paper.started_at is None


def test_the_end_is_the_earlier_of_the_limit_and_the_close(exam, group, client_for, clock):
    early, late = (paper_of(exam, student) for student in group.students[:2])
    start(client_for(early.student), early)
    clock.advance(minutes=50)
    start(client_for(late.student), late)
    start(client_for(early.student), early)
    assert early.ends_at == early.started_at + minutes(60)
    assert late.ends_at == exam.closes_at


def test_extra_time_stretches_the_limit_and_the_window(exam, student, student_client, clock):
    student.time_factor = 1.5
    clock.advance(minutes=20)
    start(student_client, paper := paper_of(exam, student))
    assert paper.ends_at == paper.started_at + minutes(90)


def test_time_ends_with_the_browser_closed(exam, student, student_client, teacher_client, clock):
    start(student_client, paper := paper_of(exam, student))
    save(student_client, paper, solved(paper))
    clock.advance(minutes=61)
    assert "100%" in teacher_client.get(f"/assignments/{exam.id}/results").text
    assert (paper.ended_by, paper.submitted_at, paper.score) == ("time", paper.ends_at, 1)


def test_an_outage_is_given_back_only_to_those_it_hit(exam, group, client_for, teacher_client, clock):
    before, during, still_working = papers = [paper_of(exam, student) for student in group.students]
    for paper in papers:
        start(client_for(paper.student), paper)
        clock.advance(minutes=12)
    clock.advance(minutes=40)
    planned = still_working.ends_at
    form = {"minutes": 10, "ran_out_since": local(clock.now() - minutes(10), group)}
    teacher_client.post(f"/assignments/{exam.id}/extend", data=form)
    assert before.submitted_at
    assert during.is_open
    assert minutes(9.9) < during.ends_at - clock.now() <= minutes(11)
    assert still_working.ends_at == planned + minutes(10)


def test_one_student_is_extended_and_their_page_learns_of_it(exam, student, student_client, teacher_client):
    start(student_client, paper := paper_of(exam, student))
    ends = student_client.get(f"/work/{paper.id}/state").json["ends"]
    teacher_client.post(f"/papers/{paper.id}/extend", data={"minutes": 45})
    assert student_client.get(f"/work/{paper.id}/state").json["ends"] == ends + 45 * 60_000


def test_a_reopened_paper_is_marked_again_and_keeps_overrides_of_unchanged_answers(
    exam, student, student_client, teacher_client, clock
):
    start(student_client, paper := paper_of(exam, student))
    save(student_client, paper, {"1.q": "1 W/m2", "1.t_surf": "1 K"})
    submit(student_client, paper)
    for mark in paper.parts[0].marks[-2:]:
        rule(mark, 0.5)
    db.session.commit()
    clock.advance(days=2)
    teacher_client.post(f"/papers/{paper.id}/extend", data={"minutes": 10})
    assert paper.score is None
    assert save(student_client, paper, {"1.q": "2 W/m2"}).status_code == 200
    clock.advance(minutes=12)
    student_client.get("/work")
    assert {mark.step: mark.earned for mark in paper.parts[0].marks[-2:]} == {"t_surf": 0.5, "q": 0}
    assert paper.score == pytest.approx(0.5 / 6)


def test_a_retake_after_the_close_needs_a_window_and_has_a_fresh_variant(
    exam, group, student, student_client, teacher_client, clock
):
    start(student_client, first := paper_of(exam, student))
    submit(student_client, first)
    clock.advance(days=1)
    assert "has passed" in teacher_client.post(f"/papers/{first.id}/retake", follow_redirects=True).text
    for _ in range(2):
        teacher_client.post(f"/papers/{first.id}/retake", data={"own_close": local(clock.now() + minutes(200), group)})
    start(student_client, second := paper_of(exam, student))
    assert (second.number, second.ends_at) == (2, second.started_at + minutes(60))
    assert second.parts[0].variant != first.parts[0].variant
    assert "Worked solution" not in student_client.get(f"/work/{first.id}").text


def test_new_dates_move_papers_under_way(exam, student, student_client, teacher_client):
    start(student_client, paper := paper_of(exam, student))
    form = {"title": "T", "minutes": 75, "late_penalty": 0, "release": "manual", "counting": "last"}
    teacher_client.post(f"/assignments/{exam.id}/rules", data=form | {"follow_through": 0})
    assert paper.ends_at == paper.started_at + minutes(75)
    assert exam.follow_through == 1


def test_the_teacher_collects_one_paper_or_closes_them_all(exam, group, client_for, teacher_client, clock):
    one, another = papers = [paper_of(exam, student) for student in group.students[:2]]
    for paper in papers:
        start(client_for(paper.student), paper)
    clock.advance(minutes=20)
    teacher_client.post(f"/papers/{one.id}/collect")
    assert (one.ended_by, one.score, another.is_open) == ("teacher", 0, True)
    form = {"title": "T", "late_penalty": 0, "release": "manual", "counting": "last"}
    form["closes_at"] = local(clock.now() - minutes(5), group)
    assert "can still work: 2" in teacher_client.post(f"/assignments/{exam.id}/rules", data=form).text
    teacher_client.post(f"/assignments/{exam.id}/rules", data=form | {"stop_now": "y"})
    clock.advance(seconds=5)
    assert "Missed" in teacher_client.get(f"/assignments/{exam.id}/papers").text
    assert (another.ended_by, another.score) == ("time", 0)


@pytest.mark.parametrize(("saved_hours_late", "score"), [(-1, 1), (1, 0.8), (25, 0.6)])
def test_lateness_goes_by_the_last_change(group, student, student_client, clock, saved_hours_late, score):
    homework = make_assignment(group, "homework", due_at=clock.now() + timedelta(hours=2), late_penalty=0.2)
    start(student_client, paper := paper_of(homework, student))
    clock.advance(hours=2 + saved_hours_late)
    save(student_client, paper, solved(paper))
    clock.advance(days=3)
    submit(student_client, paper)
    assert paper.score == pytest.approx(score)


def test_without_a_late_rule_the_due_date_ends_the_paper(group, student, student_client, clock):
    homework = make_assignment(group, "homework", due_at=clock.now() + minutes(5))
    start(student_client, paper := paper_of(homework, student))
    assert paper.ends_at == homework.due_at


def test_each_browser_needs_the_room_password(exam, student, student_client, client_for):
    exam.password_serial = 1
    db.session.commit()
    paper = paper_of(exam, student)
    assert "not the room password" in start(student_client, paper, password="123").text
    assert paper.started_at is None
    start(student_client, paper, password=room_password(exam).replace(" ", "-"))
    assert "Your data" in student_client.get(f"/work/{paper.id}").text
    elsewhere = client_for(student)
    assert "Your data" not in elsewhere.get(f"/work/{paper.id}").text
    assert elsewhere.get(f"/work/{paper.id}/state").status_code == 409

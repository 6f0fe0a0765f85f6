"""The teacher's decisions about time."""

from datetime import timedelta

import pytest

from app.assignments.operations import add_item
from app.assignments.sources import SHIPPED, question_offer
from app.base.db import db
from app.papers.dealing.publishing import publish
from app.papers.facts import timing
from app.papers.facts.extensions import standing_extensions
from app.papers.facts.queries import papers_of
from app.papers.marks.release import is_released
from app.people.groups.operations import archive_student, restore_student, set_time_factor
from tests.support.factories import join_late
from tests.support.papers import hand_in, make_assignment, paper_of, save, solved, start, submit
from tests.support.review import question

RULES = {"title": "T", "late_penalty": 0, "release": "after_close", "counting": "last", "shows": "steps"}


def minutes(count):
    return timedelta(minutes=count)


def local(moment, group):
    return moment.astimezone(group.zone).strftime("%Y-%m-%dT%H:%M")


@pytest.fixture
def exam(group, clock):
    clock.set(clock.now().replace(second=0, microsecond=0))
    return make_assignment(group, minutes=60, closes_at=clock.now().replace(second=0, microsecond=0) + minutes(90))


def join(group):
    [newcomer] = join_late(group, "Sample newcomer")
    db.session.commit()
    return newcomer


def test_a_close_in_the_past_ends_papers_with_extra_time_after_a_warning(
    exam, group, client_for, teacher_client, clock
):
    slower, extended, absent = (paper_of(exam, student) for student in group.students)
    set_time_factor(slower.student, 2)
    db.session.commit()
    for paper in (slower, extended):
        start(client_for(paper.student), paper)
    teacher_client.post(f"/assignments/{exam.id}/extend", data={"minutes": 30})
    teacher_client.post(f"/papers/{extended.id}/extend", data={"minutes": 200})
    clock.advance(minutes=20)
    form = RULES | {"minutes": 60, "closes_at": local(clock.now() - minutes(1), group)}
    assert "can still work: 3" in teacher_client.post(f"/assignments/{exam.id}/rules", data=form).text
    assert save(client_for(slower.student), slower, {"1.q": "1"}).status_code == 200
    teacher_client.post(f"/assignments/{exam.id}/rules", data=form | {"stop_now": "y"})
    clock.advance(seconds=5)
    assert [save(client_for(p.student), p, {"1.q": "2"}).status_code for p in (slower, extended)] == [409, 409]
    assert timing.is_missed(paper_of(exam, absent.student)) and timing.is_missed(paper_of(exam, join(group)))

    teacher_client.post(f"/papers/{slower.id}/extend", data={"minutes": 10})
    assert minutes(10) <= paper_of(exam, slower.student).ends_at - clock.now() + timedelta(seconds=5) < minutes(12)
    teacher_client.post(
        f"/assignments/{exam.id}/rules", data=form | {"closes_at": local(clock.now() + minutes(9), group)}
    )
    assert not timing.is_missed(paper_of(exam, absent.student))


def test_publishing_with_a_past_close_warns_before_and_after(group, teacher_client, clock):
    draft = make_assignment(group, published=False, closes_at=clock.now() - minutes(1))
    assert "closing time has passed" in teacher_client.get(f"/assignments/{draft.id}/content").text
    assert "nobody can start" in teacher_client.post(f"/assignments/{draft.id}/publish", follow_redirects=True).text


def test_an_extension_says_the_new_end_is_not_multiplied_and_can_be_taken_back(
    exam, group, student, student_client, teacher_client, clock
):
    start(student_client, paper := paper_of(exam, student))
    set_time_factor(student, 1.5)
    db.session.commit()
    assert paper.ends_at == paper.started_at + minutes(90)
    page = teacher_client.post(f"/papers/{paper.id}/extend", data={"minutes": 10}, follow_redirects=True).text
    assert paper.ends_at == paper.started_at + minutes(100)
    assert f"can work until {paper.ends_at.astimezone(group.zone):%-d %b %Y, %H:%M}" in page
    clock.advance(minutes=95)
    save(student_client, paper, solved(paper))
    [extension] = standing_extensions(exam)
    for _ in range(2):
        teacher_client.post(f"/extensions/{extension.id}/withdraw")
    clock.advance(seconds=5)
    teacher_client.get(f"/papers/{paper.id}")
    assert (paper.extra_minutes, paper.ended_by, paper.score) == (0, "time", 1)


def test_a_late_joiner_gets_what_everyone_got_and_the_heading_shows_it(exam, group, teacher_client):
    teacher_client.post(f"/assignments/{exam.id}/extend", data={"minutes": 15})
    paper = paper_of(exam, join(group))
    assert (timing.closes_at(paper), timing.time_limit(paper)) == (exam.closes_at + minutes(15), minutes(75))
    closes = (exam.closes_at + minutes(15)).astimezone(group.zone)
    assert f"closes {closes:%-d %b %Y, %H:%M}" in teacher_client.get(f"/assignments/{exam.id}/live").text


def test_a_retake_has_its_own_window_and_can_be_cancelled_until_it_starts(
    exam, group, student, student_client, teacher_client, clock
):
    first = hand_in(paper_of(exam, student))
    teacher_client.post(f"/assignments/{exam.id}/extend", data={"minutes": 15})
    until = exam.closes_at + timedelta(days=7)
    teacher_client.post(f"/papers/{first.id}/retake", data={"own_close": local(until, group)})
    second = paper_of(exam, student)
    assert (second.number, timing.closes_at(second), timing.time_limit(second)) == (2, until, minutes(60))
    teacher_client.post(f"/papers/{second.id}/cancel")
    assert paper_of(exam, student) is first
    assert teacher_client.post(f"/papers/{first.id}/cancel").status_code == 400

    teacher_client.post(f"/papers/{first.id}/retake")
    start(student_client, again := paper_of(exam, student))
    assert teacher_client.post(f"/papers/{again.id}/cancel").status_code == 400
    submit(student_client, again)
    teacher_client.post(f"/papers/{first.id}/retake")
    assert paper_of(exam, student).number == 2, "a stale tab gives no third attempt"


@pytest.fixture
def released(group, clock):
    """An exam of one question from three that one student sat, and whose results are out."""
    work = make_assignment(group, published=False, minutes=60, closes_at=clock.now() + minutes(90))
    add_item(work, SHIPPED, [question_offer(question(name=name)) for name in "abc"])
    add_item(work, SHIPPED, [question_offer(question(name="fixed"))])
    publish(work)
    sat = hand_in(paper_of(work, group.students[0]))
    clock.advance(minutes=100)
    assert is_released(work)
    return work, sat


def test_one_students_later_window_leaves_the_results_out_and_brings_fresh_variants(
    released, group, teacher_client, client_for, clock
):
    work, sat = released
    missed = paper_of(work, group.students[1])
    form = {"own_close": local(clock.now() + minutes(600), group)}
    for _ in range(2):
        page = teacher_client.post(f"/papers/{missed.id}/retake", data=form, follow_redirects=True).text
    fresh = paper_of(work, missed.student)
    assert fresh.number == 2 and fresh.parts[0].variant != missed.parts[0].variant
    assert fresh.parts[1].entry is not sat.parts[1].entry
    told = page.partition("keys are already out")[2].partition("</details>")[0]
    assert "Sample question fixed" in told and told.count("<li>") == 1
    start(client_for(fresh.student), fresh)
    assert "Worked solution" in client_for(sat.student).get(f"/work/{sat.id}").text


@pytest.mark.parametrize("cause", ["reopened", "time factor", "joined", "restored"])
def test_nothing_that_one_student_gets_hides_the_groups_results(group, teacher_client, clock, cause):
    closes = None if cause in ("joined", "restored") else clock.now() + minutes(60)
    work = make_assignment(group, minutes=60, closes_at=closes)
    first, second, third = group.students
    for student in (first, second):
        hand_in(paper_of(work, student))
    if closes is None:
        archive_student(third)
    clock.advance(minutes=61)
    assert is_released(work)
    {
        "reopened": lambda: teacher_client.post(f"/papers/{paper_of(work, second).id}/extend", data={"minutes": 10}),
        "time factor": lambda: set_time_factor(third, 2),
        "joined": lambda: join(group),
        "restored": lambda: restore_student(third),
    }[cause]()
    db.session.commit()
    assert any(not paper.submitted_at and not timing.is_missed(paper) for paper in papers_of(work))
    assert is_released(work)


def test_more_time_for_the_whole_group_hides_the_results_again(released, teacher_client):
    work, _ = released
    teacher_client.post(f"/assignments/{work.id}/extend", data={"minutes": 30})
    assert not is_released(work)


def test_handed_in_is_never_more_than_the_number_of_students(group, teacher_client):
    work = make_assignment(group)
    for student in group.students:
        hand_in(paper_of(work, student))
    archive_student(group.students[0])
    db.session.commit()
    assert "Handed in: 3 of 3" in teacher_client.get(f"/groups/{group.id}/assignments").text


@pytest.fixture
def homework(group, clock):
    return make_assignment(group, "homework", due_at=clock.now() + minutes(60), late_penalty=0.2)


@pytest.mark.parametrize(
    ("drafts", "score"), [(["{}"], 1), (["{} "], 1), (["{}7", "{}"], 1), (["{}7", "", "1 W/m2"], 0.8 * 5 / 6)]
)
def test_only_an_answer_that_ends_up_changed_is_late(homework, student, student_client, clock, drafts, score):
    start(student_client, paper := paper_of(homework, student))
    save(student_client, paper, right := solved(paper))
    clock.advance(minutes=90)
    for draft in drafts:
        save(student_client, paper, {"1.q": draft.format(right["1.q"])})
    submit(student_client, paper)
    assert paper.score == pytest.approx(score)


def test_lateness_follows_the_due_date_after_marking(homework, student, student_client, teacher_client, clock):
    start(student_client, paper := paper_of(homework, student))
    clock.advance(minutes=90)
    save(student_client, paper, solved(paper))
    submit(student_client, paper)
    assert paper.score == pytest.approx(0.8)
    teacher_client.post(f"/assignments/{homework.id}/extend", data={"minutes": 60})
    assert paper.score == 1
    teacher_client.post(f"/extensions/{standing_extensions(homework)[0].id}/withdraw")
    assert paper.score == pytest.approx(0.8)


def test_a_paper_reopened_after_the_close_stays_as_late_as_it_was(
    homework, student, student_client, teacher_client, clock
):
    homework.closes_at = clock.now() + minutes(120)
    start(student_client, paper := paper_of(homework, student))
    clock.advance(minutes=90)
    save(student_client, paper, solved(paper, q=2))
    clock.advance(days=7)
    teacher_client.post(f"/papers/{paper.id}/extend", data={"minutes": 10})
    assert save(student_client, paper, solved(paper)).status_code == 200
    submit(student_client, paper)
    assert paper.score == pytest.approx(0.8)

import pytest
from sqlalchemy import select

from app.base.db import db
from app.papers.conduct.operations import give_time
from app.papers.facts.models import Appeal, MarkChange
from app.papers.marks import audit
from app.papers.marks.scoring import changing_marks
from app.people.identity.models import Student
from tests.support.factories import make_group, make_teacher
from tests.support.papers import hand_in, make_assignment, paper_of, solved
from tests.support.review import mark_of, papers, question, rule


@pytest.fixture
def paper(group, student):
    paper = paper_of(make_assignment(group, release="on_submit"), student)
    return hand_in(paper, solved(paper, q=3))


def test_an_override_is_shown_logged_and_can_be_undone(paper, teacher, teacher_client, student_client):
    url = f"/marks/{mark_of(paper, 'q').id}"
    assert teacher_client.post(url, data={"credit": "62,5", "comment": "<b>A slip of the pen</b>"}).status_code == 302
    assert paper.score == pytest.approx(5.625 / 6)
    assert "&lt;b&gt;A slip of the pen" in student_client.get(f"/work/{paper.id}").text
    teacher_client.post(url, data={"undo": ""})
    assert paper.score == pytest.approx(5 / 6)
    assert [(line.reason, line.author, line.steps) for line in reversed(audit.changes())] == [
        ("marked", "", []),
        ("override", teacher.name, [[1, "q", 0, 0.625]]),
        ("restored", teacher.name, [[1, "q", 0.625, 0]]),
    ]
    assert "A slip of the pen" in teacher_client.get(f"/assignments/{paper.assignment_id}/log").text


def test_a_bad_credit_is_refused_and_the_comment_is_kept(paper, teacher_client):
    for credit in ("", "101", "-1", "half", "nan"):
        response = teacher_client.post(f"/marks/{mark_of(paper, 'q').id}", data={"credit": credit, "comment": "Words"})
        assert (response.status_code, ">\r\nWords<" in response.text) == (400, True), credit
    assert mark_of(paper, "q").basis == "grader"


def test_the_log_shares_the_transaction_of_the_change(paper):
    with changing_marks(paper, "override"):
        rule(mark_of(paper, "q"), 1.0)
    assert len(audit.changes()) == 2
    db.session.rollback()
    assert (len(audit.changes()), mark_of(paper, "q").basis) == (1, "grader")


def test_a_reopened_paper_takes_no_override(paper, teacher_client):
    give_time(paper, 10)
    db.session.commit()
    assert teacher_client.post(f"/marks/{mark_of(paper, 'q').id}", data={"credit": "100"}).status_code == 400
    assert (paper.score, audit.changes()[0].reason) == (None, "reopened")


@pytest.mark.parametrize(
    ("reply", "score", "words"), [({"credit": "100"}, 1, "is granted"), ({"keep": ""}, 5 / 6, "is declined")]
)
def test_an_appeal_is_sent_once_and_answered_once(paper, teacher_client, student_client, reply, score, words):
    url, queue = f"/marks/{mark_of(paper, 'q').id}", f"/assignments/{paper.assignment_id}/review"
    for text in ("I meant watts", "Again"):
        assert student_client.post(f"{url}/appeal", data={"text": text}).status_code == 302
    assert db.session.scalars(select(Appeal.text)).all() == ["I meant watts"]
    assert "I meant watts" in teacher_client.get(queue).text
    assert queue in teacher_client.get("/review").text
    assert teacher_client.post(f"{url}/reply", data=reply | {"comment": "I have looked"}).status_code == 302
    assert teacher_client.post(f"{url}/reply", data={"credit": "0"}).status_code == 400
    assert paper.score == pytest.approx(score)
    page = student_client.get(f"/work/{paper.id}").text
    assert words in page
    assert "I have looked" in page
    assert "I meant watts" not in teacher_client.get(queue).text


def test_only_ones_own_released_and_lost_step_can_be_appealed(paper, group, student_client, client_for):
    def appeal(client, step):
        return client.post(f"/marks/{mark_of(paper, step).id}/appeal", data={"text": "Why?"}).status_code

    assert appeal(student_client, "r_total") == 400
    assert appeal(client_for(group.students[-1]), "q") == 404
    assert student_client.post(f"/marks/{mark_of(paper, 'q').id}", data={"credit": "100"}).status_code == 403
    paper.assignment.release = "manual"
    db.session.commit()
    # Before the release, the answer must not tell a right step from a wrong one.
    assert (appeal(student_client, "q"), appeal(student_client, "r_total")) == (404, 404)


def test_written_answers_wait_in_a_queue(group, teacher_client):
    work = make_assignment(group, problems=(), questions=[question("written", guide="Look for the steam")])
    first, second, _ = papers(work)
    hand_in(first, {"1.a": "Because of <heat>"})
    hand_in(second, {})
    page = teacher_client.get(f"/assignments/{work.id}/review").text
    assert all(words in page for words in ("Because of &lt;heat&gt;", "Look for the steam"))
    assert second.student.name not in page
    response = teacher_client.post(f"/marks/{mark_of(first).id}", data={"credit": "80", "in_queue": "1"})
    assert first.score == pytest.approx(0.8)
    assert "Nothing waits for you" in teacher_client.get(response.location).text


def test_erasing_a_student_takes_their_appeals_and_log(paper, student, student_client):
    student_client.post(f"/marks/{mark_of(paper, 'q').id}/appeal", data={"text": "Why?"})
    db.session.execute(Student.__table__.delete().where(Student.id == student.id))
    assert (db.session.scalar(select(Appeal.id)), db.session.scalar(select(MarkChange.id))) == (None, None)


def teachers_pages(work):
    tabs = ("live", "review", "log", "insight", "regrade")
    books = ("gradebook", "gradebook/settings", "gradebook.xlsx", "gradebook.csv")
    return [
        *(f"/assignments/{work.id}/{tab}" for tab in tabs),
        *(f"/groups/{work.group_id}/{book}" for book in books),
        f"/entries/{work.items[0].entries[0].id}/regrade",
    ]


def test_another_teacher_and_students_see_nothing(paper, student_client, client_for):
    other, pages = client_for(make_teacher()), teachers_pages(paper.assignment)
    student_client.post(f"/marks/{mark_of(paper, 'q').id}/appeal", data={"text": "Why?"})
    assert {other.get(page).status_code for page in pages} == {404}
    assert {student_client.get(page).status_code for page in pages} == {403}
    posts = [f"/marks/{mark_of(paper, 'q').id}{action}" for action in ("", "/reply")]
    assert {other.post(url, data={"credit": "100"}).status_code for url in posts} == {404}
    assert "Nothing waits for you" in other.get("/review").text


def test_no_page_asks_more_for_a_larger_group(teacher, teacher_client, client_for, count_queries, run_jobs):
    def queries(size):
        work = make_assignment(make_group(teacher, size), questions=[question("written")], release="on_submit")
        everyone = papers(work)
        for paper, neighbour in zip(everyone, [*everyone[1:], everyone[0]], strict=True):
            hand_in(paper, solved(neighbour) | {"2.a": "Words"})
            db.session.add(Appeal(mark_id=mark_of(paper, "q").id, text="Why?"))
        run_jobs()
        preview = teacher_client.post(teachers_pages(work)[-1], data={"cause": "drop"}).location
        run_jobs()
        visits = [(teacher_client, page) for page in ("/review", preview, *teachers_pages(work))]
        counts = {}
        for place, (client, page) in enumerate([*visits, (client_for(everyone[0].student), "/grades")]):
            client.get(page)
            with count_queries() as statements:
                assert client.get(page).status_code == 200, page
            counts[place] = len(statements)
        return counts

    assert queries(2) == queries(8)

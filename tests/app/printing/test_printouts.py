import pytest
from sqlalchemy import select

from app.base.db import db
from app.base.jobs.running import run_periodic
from app.people.groups.operations import erase_student
from app.printing.models import Printout
from app.printing.operations import KEPT_COUNT, order_printout
from app.printing.press import Order
from app.printing.tasks import KEPT_DAYS
from tests.support.factories import make_group, make_teacher
from tests.support.papers import make_assignment, paper_of

KEY = {"document": "key", "lang": "ru", "student": 0}


@pytest.fixture
def assignment(group):
    return make_assignment(group)


def printouts():
    return db.session.scalars(select(Printout).order_by(Printout.id)).all()


def test_a_pdf_is_made_in_the_background_for_the_groups_teachers_only(
    assignment, teacher_client, student_client, client_for, run_jobs
):
    page = f"/assignments/{assignment.id}/print"
    for _ in range(2):
        assert "<progress" in teacher_client.post(page, data=KEY, follow_redirects=True).text
    [printout] = printouts()
    address = f"/printouts/{printout.id}"
    assert teacher_client.get(address).status_code == 404
    run_jobs()
    assert teacher_client.get(f"/jobs/{printout.job_id}").json == {"state": "done", "done": 3, "total": 3}
    assert address in teacher_client.get(page).text
    response = teacher_client.get(address)
    assert response.data.startswith(b"%PDF")
    assert response.cache_control.no_store
    for other in (client_for(make_teacher()), student_client):
        tries = (other.get(address), other.post(f"{address}/delete"), other.get(page), other.post(page, data=KEY))
        assert all(response.status_code in (302, 403, 404) for response in tries)
    assert printouts() == [printout]
    teacher_client.post(f"{address}/delete")
    assert not printouts()


def test_one_students_paper(assignment, student, teacher, teacher_client, run_jobs):
    page = f"/assignments/{assignment.id}/print"
    teacher_client.post(page, data=KEY | {"student": make_group(teacher).students[0].id})
    teacher_client.post(page, data=KEY | {"student": student.id})
    run_jobs()
    assert [printout.job.total for printout in printouts()] == [1]


def test_a_draft_says_what_to_do(group, teacher_client):
    draft = make_assignment(group, published=False)
    assert "Publish it first" in teacher_client.post(f"/assignments/{draft.id}/print", data=KEY).text
    assert not printouts()


def test_old_and_surplus_printouts_go(assignment, clock):
    for student_id in (None, *(student.id for student in assignment.group.students)):
        for order in (Order(document, lang) for document in ("key", "papers") for lang in ("en", "ru")):
            order_printout(assignment, order, student_id)
    db.session.commit()
    clock.advance(days=KEPT_DAYS - 1)
    run_periodic()
    assert len(printouts()) == KEPT_COUNT
    clock.advance(days=2)
    run_periodic()
    assert not printouts()


def test_erasing_a_student_erases_the_pdfs_with_their_name(assignment, student, run_jobs):
    order_printout(assignment, Order("key", "en"))
    erase_student(student)
    db.session.commit()
    run_jobs()
    assert not printouts()


def test_queries_do_not_grow_with_the_group(teacher, teacher_client, count_queries):
    counts = []
    for size in (2, 2, 9):
        assignment = make_assignment(group := make_group(teacher, size))
        paper = paper_of(assignment, group.students[0])
        with count_queries() as queries:
            for page in (
                f"assignments/{assignment.id}/print",
                f"assignments/{assignment.id}/enter",
                f"papers/{paper.id}/enter",
            ):
                assert teacher_client.get(f"/{page}").status_code == 200
        counts.append(len(queries))
    assert counts[1] == counts[2]

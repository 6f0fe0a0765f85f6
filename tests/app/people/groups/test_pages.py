import pytest

from app.base.db import db
from app.people.identity.codes import access_code
from app.people.identity.models import Group, Student
from app.people.identity.signals import students_erasing, students_joined
from tests.support.factories import make_group, make_teacher

PAGES = ["/groups", "/groups/new", "/groups/import"]
GROUP_PAGES = [f"/groups/{{group}}/{page}" for page in ("students", "slips", "settings", "import")]
STUDENT_PAGES = ["/students/{student}", "/students/{student}/slip"]


@pytest.fixture
def joined():
    seen = []
    with students_joined.connected_to(lambda group, students: seen.append((group.id, [s.name for s in students]))):
        yield seen


def test_pages_open_in_both_languages_for_the_teacher_alone(teacher_client, client_for, group, student):
    stranger = client_for(make_teacher())
    for page in PAGES + GROUP_PAGES + STUDENT_PAGES:
        path = page.format(group=group.id, student=student.id)
        assert "Sign out" in teacher_client.get(path).text
        assert "Выйти" in teacher_client.get(path, headers={"Accept-Language": "ru"}).text
        assert stranger.get(path).status_code == (200 if page in PAGES else 404)
        assert client_for(student).get(path).status_code == 403


def test_no_page_asks_more_of_the_database_for_a_larger_group(teacher, teacher_client, count_queries):
    def queries(size):
        paths = [page.format(group=make_group(teacher, size).id) for page in ["/groups", *GROUP_PAGES]]
        with count_queries() as statements:
            assert all(teacher_client.get(path).status_code == 200 for path in paths)
        return len(statements)

    assert queries(2) == queries(12)


def test_a_group_is_made_from_pasted_names_in_one_step(teacher_client, teacher, joined):
    form = {"name": " ТМ-21 ", "names": "1. Образцов Иван\n\n2. Примерова Анна\n", "time_zone": "Asia/Omsk"}
    page = teacher_client.post("/groups/new", data=form, follow_redirects=True)
    group = db.session.query(Group).one()
    assert (group.name, group.time_zone, group.teachers) == ("ТМ-21", "Asia/Omsk", [teacher])
    assert joined == [(group.id, ["Образцов Иван", "Примерова Анна"])]
    assert "2 students added" in page.text

    again = teacher_client.post("/groups/new", data=form)
    assert "already have a group" in again.text
    assert "Примерова Анна" in again.text


def test_slips_hold_each_active_students_code_and_names_stay_text(teacher_client, group):
    first, second, third = group.students
    first.name, third.archived = "<b>Sample</b>", True
    page = teacher_client.get(f"/groups/{group.id}/slips").text
    assert [access_code(student) in page for student in (first, second, third)] == [True, True, False]
    assert "&lt;b&gt;Sample" in page
    assert "opens only on this computer" in page


@pytest.mark.parametrize(("typed", "stored"), [("1,5", 1.5), ("2", 2), ("0.5", 1), ("nan", 1), ("", 1)])
def test_the_extra_time_factor(teacher_client, student, typed, stored):
    teacher_client.post(f"/students/{student.id}", data={"name": "Renamed Sample", "time_factor": typed})
    assert student.time_factor == stored
    assert (student.name == "Renamed Sample") == (stored != 1)


def test_a_moved_student_keeps_the_code_and_joins_the_end(teacher, teacher_client, group, student, joined):
    other, foreign, code = make_group(teacher), make_group(make_teacher()), access_code(student)
    joined.clear()
    assert teacher_client.post(f"/students/{student.id}/move", data={"group_id": foreign.id}).status_code == 404
    teacher_client.post(f"/students/{student.id}/move", data={"group_id": other.id})
    assert other.students[-1] is student
    assert student not in group.students
    assert access_code(student) == code
    assert joined == [(other.id, [student.name])]


def test_the_archive_shuts_a_student_out_until_brought_back(teacher_client, student_client, student, joined):
    teacher_client.post(f"/students/{student.id}/archive")
    assert student_client.get("/").location == "/sign-in"
    teacher_client.post(f"/students/{student.id}/restore")
    student_client.post("/sign-in", data={"code": access_code(student)})
    assert student_client.get("/").location != "/sign-in"
    assert joined == [(student.group_id, [student.name])]


def test_an_erased_students_id_is_not_used_again(teacher, teacher_client, group):
    last_id, warned = group.students[-1].id, []
    with students_erasing.connected_to(lambda _group, students: warned.extend(s.id for s in students)):
        teacher_client.post(f"/students/{last_id}/erase")
    assert warned == [last_id]
    assert len(group.students) == 2
    assert make_group(teacher).students[0].id > last_id


def test_only_an_archived_group_can_be_erased(teacher_client, group):
    path = f"/groups/{group.id}"
    teacher_client.post(f"{path}/erase")
    assert db.session.query(Student).count() == 3
    teacher_client.post(f"{path}/archive", data={"archived": "1"})
    assert "is erased" in teacher_client.post(f"{path}/erase", follow_redirects=True).text
    assert db.session.query(Student).count() == db.session.query(Group).count() == 0


def test_co_teachers_share_a_group_and_the_last_cannot_leave(teacher, teacher_client, client_for, group):
    colleague, path = make_teacher(), f"/groups/{group.id}"
    colleague_client = client_for(colleague)
    assert colleague_client.post(f"{path}/teachers", data={"teacher_id": colleague.id}).status_code == 404
    teacher_client.post(f"{path}/teachers", data={"teacher_id": colleague.id})
    colleague_client.post(f"{path}/teachers/{teacher.id}/remove")
    assert teacher_client.get(f"{path}/students").status_code == 404
    assert "at least one teacher" in colleague_client.post(f"{path}/teachers/{colleague.id}/remove").text
    assert group.teachers == [colleague]

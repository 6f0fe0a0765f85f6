"""Whose account a launch opens."""

import sqlalchemy as sa

from app.base.db import db
from app.lti.models import Identity, Member
from app.people.identity.models import Group, Teacher
from tests.support.factories import PASSWORD, make_group, make_teacher
from tests.support.lms import INSTRUCTOR, TEACHER, user
from tests.support.papers import make_assignment

NEW_GROUP = {"group_id": 0, "name": "From the LMS", "time_zone": "UTC"}


def linked_teachers():
    return [identity.teacher for identity in db.session.scalars(sa.select(Identity))]


def test_a_first_launch_makes_an_account_a_group_and_its_list(lms, client, run_jobs):
    lms.members = [TEACHER, *(user(f"s{number}", f"Sample Learner{number}") for number in range(5))]
    entry = lms.launch(client, TEACHER).request.path
    assert "Connect the course" in client.post(entry, data={"create": 1}, follow_redirects=True).text
    client.post(entry, data=NEW_GROUP | {"reads_roster": "y"})
    run_jobs()
    group = db.session.scalars(sa.select(Group)).one()
    assert [(one.name, one.is_admin, one.password_hash) for one in group.teachers] == [("Sample Lecturer", False, None)]
    assert [student.name for student in group.students] == [f"Sample Learner{number}" for number in range(5)]
    assert lms.paths.count("/members") == 3
    client.post("/sign-out")
    assert lms.launch(client, TEACHER).request.path.startswith(f"/groups/{group.id}/")


def test_neither_an_address_nor_a_session_left_open_links_an_account(lms, client_for):
    owner = make_teacher(login="owner@example.org")
    client = client_for(owner)
    entry = lms.launch(client, user("t9", owner.name, INSTRUCTOR, email=owner.login)).request.path
    client.post(entry, data={"login": owner.login, "password": "not the password"})
    assert linked_teachers() == []
    client.post(entry, data={"create": 1}, follow_redirects=True)
    (created,) = linked_teachers()
    assert created is not owner
    assert created.login in client.get("/account").text


def test_a_password_links_an_account_and_only_its_own_groups_are_offered(lms, client, teacher, group):
    foreign = make_group(make_teacher())
    lms.platform.creates_teachers = False
    entry = lms.launch(client, TEACHER).request.path
    assert client.post(entry, data={"create": 1}).status_code == 400
    client.post(entry, data={"login": teacher.login, "password": PASSWORD})
    assert linked_teachers() == [teacher]
    assert client.post(entry, data=NEW_GROUP | {"group_id": foreign.id}).status_code == 200
    assert client.post(entry, data=NEW_GROUP | {"group_id": group.id}).location == f"/groups/{group.id}"
    assert group.name not in lms.launch(client, TEACHER, course="course-2").text


def test_an_administrator_gives_a_password_and_a_disabled_teacher_stays_out(lms, course, client, teacher):
    teacher.is_admin = True
    asked = lms.launch(client, TEACHER).request
    assert asked.path == "/sign-in/teacher"
    entered = client.post(asked.full_path, data={"login": teacher.login, "password": PASSWORD}, follow_redirects=True)
    assert entered.request.path.startswith(f"/groups/{course.group_id}/")
    teacher.disabled = True
    assert "disabled" in lms.launch(client, TEACHER).text


def test_a_colleague_joins_the_group(lms, course, client, teacher):
    assistant = user("t2", "Sample Assistant", INSTRUCTOR.replace("#", "/") + "#TeachingAssistant")
    client.post(lms.launch(client, assistant).request.path, data={"create": 1}, follow_redirects=True)
    assert [one.name for one in course.group.teachers] == [teacher.name, "Sample Assistant"]


def test_a_student_cannot_connect_a_course_or_choose_content(lms, course, client):
    assert "has not connected" in lms.launch(client, lms.members[0], course="course-2").text
    assert "Only a teacher" in lms.launch(client, lms.members[0], choosing=True).text
    assert "First open Stepmark" in lms.launch(client, user("t2", "Sample Guest", INSTRUCTOR), choosing=True).text
    assert len(db.session.scalars(sa.select(Teacher)).all()) == 1


def test_a_student_keeps_their_entry_when_renamed_and_a_newcomer_gets_one(lms, course, client, group):
    first, second = group.students[:2]
    assert first.name in lms.launch(client, lms.members[0]).text
    assert first.name in lms.launch(client, user("s0", second.name)).text
    assert lms.launch(client, user("s7", "New\0 <i>Comer")).request.path == "/work"
    assert [student.name for student in group.students[3:]] == ["New <i>Comer"]
    first.archived = True
    assert "archive" in lms.launch(client, lms.members[0]).text
    assert client.get("/work").status_code == 302


def test_a_doubtful_student_waits_for_the_teacher(lms, course, client, group, teacher_client):
    group.students[1].name = group.students[0].name
    assert lms.launch(client, lms.members[0]).status_code == 403
    member, tab = db.session.scalars(sa.select(Member)).one(), f"/groups/{group.id}/lms"
    assert "Who are these students?" in teacher_client.get(tab).text
    outsider = make_group(make_teacher()).students[0]
    assert teacher_client.post(f"{tab}/links", data={f"member-{member.id}": outsider.id}).status_code == 400
    teacher_client.post(f"{tab}/links", data={f"member-{member.id}": group.students[1].id})
    assert member.student is group.students[1]
    assert lms.launch(client, lms.members[0]).request.path == "/work"

    teacher_client.post(f"{tab}/members/{member.id}/unlink")
    assert client.get("/work").status_code == 302
    assert lms.launch(client, lms.members[0]).status_code == 403
    teacher_client.post(f"{tab}/links", data={f"member-{member.id}": 0})
    assert member.student is group.students[3]


def test_a_link_to_another_groups_assignment_opens_nothing_of_it(lms, course, client):
    foreign = make_assignment(make_group(make_teacher(), size=1))
    link = {"custom": {"stepmark_assignment": str(foreign.id)}, "column": f"{lms.url}/columns/0"}
    assert "not open to you" in lms.launch(client, lms.members[0], link=link).text
    assert "not in this group" in lms.launch(client, TEACHER, link=link).text
    assert "Sample work" not in client.get(f"/groups/{course.group_id}/lms").text
    choosing = lms.launch(client, TEACHER, choosing=True).request.path
    assert "JWT" not in client.post(choosing, data={"assignment_id": foreign.id}).text

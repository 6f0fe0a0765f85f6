import pytest
from flask import redirect, request

from app.lti.members import members_of
from app.lti.protocol import connection
from tests.support.lms import user


@pytest.fixture
def sync(course, teacher_client, run_jobs):
    def run(may_fail=False):
        teacher_client.post(f"/groups/{course.group_id}/lms/roster")
        run_jobs(may_fail)
        return teacher_client.get(f"/groups/{course.group_id}/lms").text

    return run


def test_a_sync_links_adds_and_never_removes(lms, course, group, sync):
    lms.members += [user("s3", "New Comer", lis_person_sourcedid="42"), user("s4", "Not Active", status="Inactive")]
    sync()
    assert {member.subject: member.student for member in members_of(course)} == {
        f"s{index}": student for index, student in enumerate(group.students)
    }
    assert [student.number for student in group.students] == [None, None, None, "42"]
    del lms.members[0]
    assert "Left the course" in sync()
    assert [member.subject for member in members_of(course) if member.has_left] == ["s0"]
    assert len(group.active_students) == 4


def test_a_list_that_breaks_off_changes_nothing(lms, course, sync, monkeypatch):
    monkeypatch.setattr(connection, "MAX_PAGES", 3)
    elsewhere = lms.url.replace("localhost", "127.0.0.1")
    for second_page, cause in (
        (("", 500), "HTTP 500"),
        ("<html>Sign in</html>", "could not be read"),
        ({"members": [7]}, "could not be read"),
        (redirect("/keys"), "redirect"),
        (({"members": []}, {"Link": '<?page=1>; rel="next"'}), "past 3 pages"),
        (({"members": []}, {"Link": f'<{elsewhere}/members>; rel="next"'}), "another address"),
    ):
        lms.interfere = lambda reply=second_page: reply if request.args.get("page") else None
        assert cause in sync(may_fail=True)
        assert members_of(course) == []
    lms.interfere = lambda: None
    assert "Last updated" in sync(may_fail=True)

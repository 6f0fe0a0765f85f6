import json
import re
import subprocess
import sys
from html import unescape

import sqlalchemy as sa

from app.base.db import db
from app.base.web.models import Preference
from app.lti.members import members_of
from app.lti.models import Column, Course, Platform
from app.people.groups.operations import erase_student
from tests.support.factories import make_group, make_teacher
from tests.support.lms import TEACHER, user
from tests.support.papers import make_assignment

FIELDS = {"name": "Sample LMS", "issuer": "sample", "client_id": "c", "deployment_ids": "1, 2:ab"} | {
    f"{name}_url": f"http://127.0.0.1/{name}" for name in ("keys", "token", "login")
}
WITHOUT_EXTRA = """
import sys
sys.modules.update(dict.fromkeys(["pylti1p3", "jwt", "jwcrypto", "requests", "cryptography"]))
from app.factory import create_app
from app.base.jobs.running import run_periodic
from app.base.settings import load_settings
from tests.support.clients import Client
from tests.support.factories import make_group, make_teacher

app = create_app(load_settings(sys.argv[1]))
app.test_client_class = Client
with app.app_context():
    admin = make_teacher(is_admin=True)
    client = app.test_client().sign_in(admin)
    run_periodic()
    for path in (f"/groups/{make_group(admin).id}/students", "/admin/lms", "/lti/login", "/lti/keys"):
        page = client.get(path)
        print(page.status_code, "LTI is not installed" in page.text, "stepmark[lti]" in page.text)
"""


def test_without_the_extra_the_rest_works_and_says_how_to_install_it(tmp_path, pytestconfig):
    command = [sys.executable, "-c", WITHOUT_EXTRA, tmp_path]
    run = subprocess.run(command, capture_output=True, text=True, cwd=pytestconfig.rootpath, check=False)
    expected = ["200 False False", "200 True True", "400 True False", "400 True False"]
    assert run.stdout.splitlines() == expected, run.stderr


def test_a_group_has_an_lms_tab_once_one_is_registered(client_for, teacher_client, group):
    students, tab = f"/groups/{group.id}/students", f"/groups/{group.id}/lms"
    assert tab not in teacher_client.get(students).text
    client_for(make_teacher(is_admin=True)).post("/admin/lms/new", data=FIELDS)
    assert tab in teacher_client.get(students).text


def test_the_administrator_registers_a_platform(client_for, teacher_client, client):
    admin = client_for(make_teacher(is_admin=True))
    page = admin.get("/admin/lms").text
    canvas = json.loads(unescape(re.search(r'id="canvas"[^>]*>(.+?)</textarea>', page, re.S)[1]))
    (key,) = client.get(canvas["public_jwk_url"]).json["keys"]
    assert set(key) == {"kty", "kid", "n", "e", "alg", "use"}
    assert any("ENCRYPTED PRIVATE KEY" in value for value in db.session.scalars(sa.select(Preference.value)))
    assert teacher_client.post("/admin/lms/new", data=FIELDS).status_code == 403
    assert "whole address" in admin.post("/admin/lms/new", data=FIELDS | {"login_url": "javascript:1"}).text
    admin.post("/admin/lms/new", data=FIELDS)
    assert "already registered" in admin.post("/admin/lms/new", data=FIELDS).text
    platform = db.session.scalars(sa.select(Platform)).one()
    assert 'value="1 2:ab"' in admin.get(f"/admin/lms/{platform.id}").text
    admin.post("/admin/lms/new", data=FIELDS | {"client_id": "d"})
    assert "already registered" in admin.post(f"/admin/lms/{platform.id}", data=FIELDS | {"client_id": "d"}).text


def test_unlinking_a_teacher_and_removing_a_platform(lms, course, group, client, client_for):
    admin = client_for(make_teacher(is_admin=True))
    lms.launch(client, TEACHER)
    admin.post(re.search(r"/admin/lms/identities/\d+/remove", admin.get(f"/admin/lms/{lms.platform.id}").text)[0])
    assert client.get("/groups").status_code == 302
    assert "I am new here" in lms.launch(client, TEACHER).text
    admin.post(f"/admin/lms/{lms.platform.id}/remove")
    assert (db.session.scalars(sa.select(Course)).all(), len(group.students)) == ([], 3)


def test_pages_are_the_groups_own_and_do_not_grow(
    lms, course, group, teacher_client, client_for, student_client, run_jobs, count_queries
):
    work, tab = make_assignment(group), f"/groups/{group.id}/lms"
    teacher_client.post(f"{tab}/columns", data={"assignment_id": work.id})
    column, counts = f"/lms/columns/{db.session.scalars(sa.select(Column.id)).one()}", []
    for extra in (0, 4):
        lms.members += [user(f"n{number}", f"New Comer{number}") for number in range(extra)]
        teacher_client.post(f"{tab}/roster")
        run_jobs()
        with count_queries() as queries:
            assert [teacher_client.get(path).status_code for path in (tab, column)] == [200, 200]
        counts.append(len(queries))
    assert counts[0] == counts[1]

    unlink = f"members/{members_of(course)[0].id}/unlink"
    actions = [column, *(f"{tab}/{action}" for action in ("roster", "links", "columns", "disconnect", unlink))]
    for visitor, status in ((client_for(make_teacher()), 404), (student_client, 403)):
        assert {visitor.get(path).status_code for path in (tab, column)} == {status}
        assert {visitor.post(path, data={"assignment_id": work.id}).status_code for path in actions} == {status}
    foreign = make_assignment(make_group(make_teacher(), size=1))
    assert teacher_client.post(f"{tab}/columns", data={"assignment_id": foreign.id}).status_code == 404

    erase_student(group.students[0])
    assert len(members_of(course)) == 6
    assert "not connected" in teacher_client.post(f"{tab}/disconnect", follow_redirects=True).text

"""Every route and method, as each role. A new route fails here until `tests.support.routes` says who may use it."""

import re
from dataclasses import replace
from urllib.parse import urlsplit

from sqlalchemy import select

from app.assignments.models import Entry
from app.base.db import Base, db
from app.people.identity import access
from tests.support.routes import ANYONE, STUDENTS, TEACHERS

# An LMS sends these from its own site, with no session of ours. None acts for whoever is signed in.
WITHOUT_CSRF = {
    "lti_launch.login": "it only begins a login at a registered LMS",
    "lti_launch.launch": "it needs a token that the LMS signed for our one-time nonce",
    "lti_launch.choosing": "the same as a launch",
    "lti_launch.choose": "its address holds a secret ticket, and it signs nobody in",
}
WRITTEN_BY_GET = {
    "attempts.paper": ({"attempts"}, "notes when the student first saw the keys"),
    "projects.overview": ({"attempts", "parts", "enrolments"}, "makes the paper of the stage that is due"),
    "catalogue.questions": ({"contents"}, "stores shipped text under its hash"),
    "lti_admin.index": ({"preferences"}, "makes our signing key at first use"),
    "lti_launch.keys": ({"preferences"}, "makes our signing key at first use"),
    "lti_entry.enter": ({"lti_launches", "lti_courses"}, "spends a launch, given both its ticket and its cookie"),
}


def unvisited(app, visits):
    urls = app.url_map.bind("")
    visited = {(urls.match(urlsplit(v.url).path, v.method, return_rule=True)[0].rule, v.method) for v in visits}
    routes = {(rule.rule, method) for rule in app.url_map.iter_rules() for method in rule.methods - {"HEAD", "OPTIONS"}}
    return routes - visited


def is_refusal(response, role, roles):
    if role == "nobody":
        return response.status_code == 401 or (response.location or "").startswith("/sign-in")
    peers = STUDENTS if roles[0] in STUDENTS else TEACHERS if roles[0] == "teacher" else ()
    # Someone else's row looks the same as a missing one.
    return response.status_code == (404 if role in peers else 403)


def test_each_route_serves_the_roles_stated_for_it_and_no_other(app, tour):
    app.add_url_rule("/new", "new", access.public(lambda: ""), methods=["PUT"])
    assert unvisited(app, tour.visits) == {("/new", "PUT")}
    faults = []
    for visit in tour.visits:
        for role in set(ANYONE) - set(visit.roles):
            response = visit.send(tour.client(role))
            if not is_refusal(response, role, visit.roles):
                faults.append(f"{visit} answers {role} with {response.status_code}")
        if visit.method != "GET" and (changed := tour.rows.changed()):
            faults.append(f"{visit} was refused, yet changed {list(changed)}")
        for role in visit.roles:
            if not visit.succeeded(response := visit.send(tour.client(role))):
                faults.append(f"{visit} fails {role} with {response.status_code}")
            if visit.method != "GET" or visit.endpoint in WRITTEN_BY_GET:
                tour.rows.restore()
    assert not faults, "\n".join(faults)


def test_no_change_goes_through_without_this_browsers_token(app, tour):
    faults, foreign = [], tour.client("outsider")._csrf_token()
    for visit in (visit for visit in tour.visits if visit.method != "GET"):
        for headers in ({}, {"X-CSRFToken": foreign}):
            (client := tour.client(visit.roles[0])).sends_csrf = False
            response = visit.send(client, headers=headers)
            is_stopped = response.status_code == 400 and "Nothing was changed" in response.text
            if is_stopped == (visit.endpoint in WITHOUT_CSRF) or (is_stopped and tour.rows.changed()):
                faults.append(str(visit))
            tour.rows.restore()
    assert not faults, "\n".join(faults)


def test_looking_changes_nothing_even_with_a_forms_fields(tour):
    faults = []
    for visit in tour.visits:
        client = tour.client(visit.roles[0])
        client.sends_csrf = False
        if visit.method == "GET":
            visit.send(client)
        else:
            fields = {name: value for name, value in visit.form.items() if not isinstance(value, tuple)}
            for method in ("GET", "HEAD"):
                replace(visit, method=method).send(client)
                if "?" not in visit.url and visit.endpoint != "lti_launch.login":  # LTI lets a login be a GET.
                    client.open(visit.url, method=method, query_string=fields)
        if changed := set(tour.rows.changed()) - WRITTEN_BY_GET.get(visit.endpoint, [set()])[0]:
            faults.append(f"{visit} as a GET changed {changed}")
        tour.rows.restore()
    assert not faults, "\n".join(faults)


def borrowed_ids(s):
    """Requests to one's own address that name someone else's row: (route, field) -> the form, or the whole address."""
    group, student, course = s.other_group.id, s.outsider.id, s.other_course.id
    entry, work = s.other_work.items[0].entries[0].id, s.other_work.id
    return {
        ("groups.move_student", "group_id"): {"group_id": group},
        ("groups.save_list", "target-N"): {"target-0": group},
        ("catalogue.set_ready", "group"): {"group": group},
        ("projects.create", "group"): {"group": group},
        ("projects.variants", "number_N"): {f"number_{student}": 4},
        ("conduct.set_numbers", "number-N"): {f"number-{student}": 4},
        ("assignments.confirm_keys", "entry"): {"entry": entry},
        ("assignments.library", "offer"): {"offer": f"problem:{s.other_piece.id}", "count-0": 0},
        ("printing.page", "student"): {"student": student},
        ("library.upload", "course"): {"course": course},
        ("library.shipped", "course"): {"course": course},
        ("exchange.save", "course"): {"course": course},
        ("lti.link", "member-N"): {f"member-{s.waiting_member.id}": student, f"member-{s.other_member.id}": 0},
        ("lti.add_column", "assignment_id"): {"assignment_id": work},
        ("lti_launch.choose", "assignment_id"): {"assignment_id": work},
    }


def test_an_id_in_a_form_reaches_nobody_elses_row(app, tour):
    s, cases, faults = tour.showcase, borrowed_ids(tour.showcase), []
    [connect] = (visit for visit in tour.visits if s.new_course.state in visit.url)
    connect = replace(connect, method="POST", form={"group_id": s.other_group.id, "name": "А", "time_zone": "UTC"})
    requests = [connect] + [
        replace(visit, form=visit.form | form)
        for (endpoint, _), form in cases.items()
        for visit in tour.visits
        if (visit.endpoint, visit.method) == (endpoint, "POST")
    ]
    theirs = owned_by_colleague(s)
    for visit in requests:
        response = visit.send(tour.client("teacher"))
        if owned_by_colleague(s) != theirs or "Чуж" in response.text or 'name="JWT"' in response.text:
            faults.append(str(visit))
        tour.rows.restore()
    assert not faults, "\n".join(faults)

    # Any teacher may be made a co-teacher. A new form that names a row must be added above.
    known = {*cases, ("lti_entry.enter", "group_id"), ("groups.add_teacher", "teacher_id")}
    naming = re.compile(r"(?!client_id)\w+_id|group|student|course|entry|assignment|piece|paper|member-N|target-N")
    fields = {(endpoint, re.sub(r"\d+", "N", control["name"])) for endpoint, _, control in tour.controls()}
    assert not {(endpoint, name) for endpoint, name in fields if naming.fullmatch(name)} - known


def owned_by_colleague(s):
    """Every row that refers to one of the colleague's, and those rows themselves."""
    rows = (s.other_group, s.outsider, s.other_course, s.other_piece, s.other_work, s.other_member)
    found = []
    for row in rows:
        own = type(row).__table__
        columns = [key.parent for t in Base.metadata.sorted_tables for key in t.foreign_keys if key.column is own.c.id]
        found += [db.session.execute(c.table.select().where(c == row.id)).all() for c in (own.c.id, *columns)]
    return [*found, db.session.scalars(select(Entry.id).filter_by(source="own", ref=str(s.other_piece.id))).all()]


def test_an_address_cannot_pair_ones_own_row_with_someone_elses(tour):
    s, teacher, student = tour.showcase, tour.client("teacher"), tour.client("student")
    theirs, photo = f"shelf=own:{s.other_course.id}", f"{s.open_paper.id}/photos/{s.other_photo.id}"
    responses = [
        student.get(f"/work/{photo}"),
        student.post(f"/work/{photo}/remove"),
        teacher.get(f"/papers/{photo}"),
        teacher.get(f"/assignments/{s.draft.id}/preview/{s.outsider.id}"),
        teacher.get(f"/assignments/{s.draft.id}/library?{theirs}"),
        teacher.get(f"/library/export?{theirs}"),
        teacher.get(f"/library/export/file?{theirs}&problem={s.other_piece.id}&count=1"),
        teacher.get(f"/library/export/file?shelf=own:{s.course.id}&problem={s.other_piece.id}&count=1"),
        teacher.post(f"/groups/{s.group.id}/lms/members/{s.other_member.id}/unlink"),
    ]
    assert [response.request.url for response in responses if response.status_code != 404] == []
    assert "Чуж" not in teacher.get(f"/assignments/{s.marked.id}/enter?paper={s.other_paper.id}").text
    assert not tour.rows.changed()

"""Every field of every form, and every upload, has a limit."""

import re
from dataclasses import replace

from app.base.web.security import MAX_BODY, MEGABYTE
from question_bank.fields import MAX_WRITTEN_LENGTH
from tests.support.authoring import inputs_of
from tests.support.markup import Page
from tests.support.routes import SLOW

TOO_LONG = {"letters": "ы" * (MAX_WRITTEN_LENGTH + 1), "digits": "9" * 400}
# The editor keeps whatever is typed as a draft, so only the size of a request bounds it.
DRAFTS = ("authoring.edit", "authoring.file")


def test_no_field_stores_an_endless_text_or_breaks_on_a_huge_number(app, tour):
    app.config["PROPAGATE_EXCEPTIONS"] = False
    samples = {visit.endpoint: visit for visit in reversed(tour.visits) if visit.method == "POST"}
    # Ticks and buttons count by being there. Where a value of theirs is read, the route's sample sends one.
    typed = [each for each in tour.controls() if each[2].get("type") not in ("file", "checkbox")]
    shown = [(endpoint, control["name"]) for endpoint, _, control in typed if control["tag"] != "button"]
    sent = [(visit.endpoint, name) for visit in samples.values() for name in visit.form]
    # One field of each row in a list will do.
    fields = {(endpoint, re.sub(r"[-\d].*", "", name)): name for endpoint, name in (*shown, *sent)}
    faults = []
    for (endpoint, _), name in fields.items():
        visit = samples[endpoint]
        if endpoint in (*DRAFTS, *SLOW):
            continue
        for kind, text in TOO_LONG.items():
            response = replace(visit, form=visit.form | {name: text}).send(tour.client(visit.roles[0]))
            stored = repr(tour.rows.changed())
            cookies = max(map(len, response.headers.getlist("Set-Cookie")), default=0)
            if response.status_code >= 500 or TOO_LONG["letters"] in stored or cookies > 4000:
                faults.append(f"{endpoint}: {kind} in {name} gave {response.status_code}")
            tour.rows.restore()
    assert len(fields) > 100
    assert not faults, "\n".join(faults)


def test_no_field_of_the_editor_breaks_on_a_huge_number(tour):
    client = tour.client("teacher")
    for piece in (tour.showcase.piece, tour.showcase.own_question):
        form = inputs_of(client.get(url := f"/library/pieces/{piece.id}").text) | {"do": "preview"}
        for name in {re.sub(r"\d+", "N", name): name for name in form}.values():
            response = client.post(url, data=form | {"revision": piece.revision, name: TOO_LONG["digits"]})
            assert response.status_code < 500, name


def test_each_upload_states_its_limit_and_each_route_holds_to_its_own(app, tour):
    uploads = set()
    for visit, response in tour.pages():
        page = Page(response.text)
        if any(attributes.get("type") == "file" for _, attributes in page.tags):
            uploads.add(visit.endpoint)
            assert re.search(r"\d\s(MB|kB|KB)", " ".join(page.texts)), f"{visit} states no limit"
    assert len(uploads) >= 5
    for visit in (visit for visit in tour.visits if visit.method == "POST"):
        limit = getattr(app.view_functions[visit.endpoint], "max_body", MAX_BODY)
        claim = {"CONTENT_LENGTH": str(limit + 1), "CONTENT_TYPE": "application/x-www-form-urlencoded"}
        response = (client := tour.client(visit.roles[0])).post(visit.url, environ_overrides=claim)
        takes_photo = visit.endpoint in ("attempts.add_photo", "attempts.submit")  # These lead back to the paper.
        assert response.status_code == (302 if takes_photo else 413), visit
        assert f"{limit // MEGABYTE} MB" in (client.get(response.location) if takes_photo else response).text, visit

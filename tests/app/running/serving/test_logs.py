import io
import json
import logging

import pytest
import sqlalchemy as sa

from app.base.db import db
from app.people.accounts import views
from app.running.serving import logs

PRIVATE = "sample-private-text"


@pytest.fixture
def lines(app):
    """The log so far, which must never hold the private text."""
    app.config["PROPAGATE_EXCEPTIONS"] = False
    handler = logging.StreamHandler(written := io.StringIO())
    handler.setFormatter(logs.JsonFormatter())
    logging.root.addHandler(handler)
    yield lambda: [json.loads(line) for line in written.getvalue().splitlines()]
    logging.root.removeHandler(handler)
    assert PRIVATE not in written.getvalue()


def test_a_crash_is_logged_by_route_type_and_stack(app, client, lines):
    app.view_functions[f"{views.blueprint.name}.choose_password"] = lambda token: float(token)
    assert client.get(f"/password/{PRIVATE}?code={PRIVATE}").status_code == 500
    crash, request = lines()
    assert (crash["level"], crash["route"], crash["errors"][0]["type"]) == ("error", "/password/<token>", "ValueError")
    assert crash["errors"][0]["stack"][-1].endswith("<lambda>")
    assert (request["method"], request["status"]) == ("GET", 500)


def test_a_database_error_shows_neither_parameters_nor_the_failing_row(lines):
    with pytest.raises(sa.exc.IntegrityError) as caught:
        db.session.execute(sa.text("INSERT INTO preferences VALUES (:name, NULL)"), {"name": PRIVATE})
    logging.getLogger("app.running.sample").error("It failed", exc_info=caught.value)
    assert lines()[0]["errors"][0]["type"] == "sqlalchemy.exc.IntegrityError"


def test_a_slow_request_names_its_row_and_a_quick_one_is_not_logged(teacher_client, group, lines, monkeypatch):
    for limit in (1000, 0):
        monkeypatch.setattr(logs, "SLOW_SECONDS", limit)
        teacher_client.get(f"/groups/{group.id}?q={PRIVATE}")
    assert [(line["message"], line["group_id"]) for line in lines()] == [("A request was slow", group.id)]

import sqlalchemy as sa

from app.base import disk
from app.base.db import db
from app.base.jobs.models import Job


def test_late_jobs_are_reported_and_the_node_stays_ready(client, clock):
    db.session.add(Job(task="tests.unknown", arguments={}))
    assert client.get("/readyz").json == {"status": "ready"} | dict.fromkeys(
        ("database", "disk", "queue", "jobs"), "ok"
    )
    clock.advance(minutes=3)
    reply = client.get("/readyz")
    assert (reply.status_code, reply.json["jobs"]) == (200, "late")


def test_a_node_left_behind_by_an_upgrade_is_unready(client):
    db.session.execute(sa.text("UPDATE alembic_version SET version_num = '9999'"))
    reply = client.get("/readyz")
    assert (reply.status_code, reply.json["database"]) == (503, "other release")


def test_a_full_disk_matters_only_where_the_database_is(client, monkeypatch):
    monkeypatch.setattr(disk, "FULL_BYTES", 2**70)
    assert client.get("/readyz").status_code == (503 if db.engine.name == "sqlite" else 200)

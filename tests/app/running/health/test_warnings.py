import pytest
import sqlalchemy as sa

from app.base import disk
from app.base.db import db
from app.base.jobs import heartbeats
from app.running.backups import daily
from tests.support.factories import make_teacher
from tests.support.papers import make_assignment, paper_of, save, solved, start


@pytest.fixture
def exam(group):
    return make_assignment(group)


@pytest.fixture
def long_running(app):
    app.extensions["health"].started -= 3600


@pytest.fixture
def shown(teacher_client, exam):
    """The warnings, which must be the same on an ordinary page, on Live, and in the board that Live refreshes."""

    def look():
        live = f"/assignments/{exam.id}/live"
        pages = [teacher_client.get(path).text for path in ("/groups", live, f"{live}?board=1")]
        (found,) = {tuple(part.partition("</p>")[0] for part in page.split("data-trouble")[1:]) for page in pages}
        return " ".join(found)

    return look


def leave_free(monkeypatch, megabytes):
    monkeypatch.setattr(disk, "free_bytes", lambda _: megabytes * disk.MEGABYTE)


def test_a_new_installation_warns_of_nothing_before_or_after_its_worker_starts(app, shown):
    assert shown() == ""
    heartbeats.beat()
    daily.back_up_if_due()
    app.extensions["health"].started -= 3600
    assert shown() == ""


def test_a_silent_worker_is_shown_until_it_is_heard_again(long_running, shown, clock):
    heartbeats.beat()
    clock.advance(seconds=91)
    assert "Background work has stopped" in shown()
    heartbeats.beat()
    assert shown() == ""


def test_another_machines_disk_counts_while_its_worker_lives(shown, monkeypatch, clock):
    with monkeypatch.context() as patch:
        leave_free(patch, 300)
        patch.setattr(heartbeats.socket, "gethostname", lambda: "sample-node")
        heartbeats.beat()
    assert "nearly full: 300 MB" in shown()
    clock.advance(minutes=2)
    assert shown() == ""


def test_a_full_disk_is_the_only_warning_where_it_holds_the_database(long_running, shown, monkeypatch):
    leave_free(monkeypatch, 0)
    is_sqlite = db.engine.name == "sqlite"
    assert ("answers may not be saved" in shown()) == is_sqlite
    assert ("nearly full" in shown()) == ("Background work" in shown()) == (not is_sqlite)


def test_a_write_refused_for_lack_of_room_is_shown_though_the_disk_looks_free(app, shown):
    if db.engine.name == "sqlite":
        script = ["PRAGMA max_page_count = 1", "CREATE TABLE sample AS SELECT zeroblob(5000000)"]
    else:
        script = ["DO $$ BEGIN RAISE disk_full; END $$"]
    with db.engine.connect() as connection, pytest.raises(sa.exc.OperationalError):
        for statement in script:
            connection.exec_driver_sql(statement)
    assert "answers may not be saved" in shown()
    app.extensions["health"].refused -= 30
    assert shown() == ""


def test_an_old_backup_and_a_failed_one_are_shown_until_one_is_made(long_running, shown, settings, clock, client_for):
    daily.back_up_if_due()
    clock.advance(days=3)
    heartbeats.beat()
    assert "No backup has been made for 3 days" in shown()
    (settings.data / "backups").write_text("in the way")
    daily.back_up_if_due()
    assert "The daily backup has failed" in shown()
    for is_admin in (True, False):
        page = client_for(make_teacher(is_admin=is_admin)).get("/server").text
        assert (str(settings.data) in page) == is_admin
    (settings.data / "backups").unlink()
    clock.advance(minutes=15)
    heartbeats.beat()
    daily.back_up_if_due()
    assert shown() == ""


def test_a_student_pays_nothing_and_a_teacher_two_reads(
    long_running, exam, student, student_client, teacher_client, count_queries, monkeypatch
):
    def about_health(statements):
        return [text.split()[0] for text in statements if "heartbeats" in text or "backup_schedule" in text]

    paper = paper_of(exam, student)
    with monkeypatch.context() as patch, count_queries() as statements:
        patch.delattr(disk, "free_bytes")
        start(student_client, paper)
        assert save(student_client, paper, solved(paper)).status_code == 200
        assert "data-trouble" not in student_client.get(f"/work/{paper.id}", follow_redirects=True).text
    assert about_health(statements) == []
    with count_queries() as statements:
        teacher_client.get("/groups")
    assert about_health(statements) == ["SELECT", "SELECT"]

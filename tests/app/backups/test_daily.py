import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta

import pytest

from app.base import disk
from app.base.db import db
from app.base.settings import load_settings
from app.people.groups.operations import erase_student
from app.running.backups import archive, daily
from tests.support.installations import every_row, succeed
from tests.support.papers import make_assignment, paper_of, save, solved, start, submit
from tests.support.servers import Worker
from tests.support.services import wait_until


@pytest.fixture
def database():
    return "sqlite"


on_both = pytest.mark.parametrize("database", ["sqlite", "postgres"])


@pytest.fixture
def settings(request, tmp_path, database):
    url = request.getfixturevalue("postgres_url") if database == "postgres" else ""
    return load_settings(tmp_path / "data", database_url=url, daily_backups=2)


@pytest.fixture
def after(app, settings, clock):
    """Lets time pass, gives the worker a turn, and lists the backups folder."""

    def tick(**span):
        clock.advance(**span)
        daily.back_up_if_due()
        return sorted((settings.data / "backups").glob("*"))

    assert tick() == []
    return tick


@on_both
def test_one_is_made_each_day_and_an_erased_student_goes_with_the_oldest(after, group, tmp_path):
    def students_in(backup):
        succeed("restore", backup, "--data", tmp_path / backup.stem)
        return len(every_row(tmp_path / backup.stem)["students"])

    (first,) = after(hours=1)
    own = first.with_name("daily-0-mine.zip")
    own.write_text("not Stepmark's to delete")
    erase_student(group.students[0])
    db.session.commit()
    assert after(hours=23) == [own, first]
    _, _, second = after(hours=1)
    _, older, third = after(days=1)
    assert older == second
    assert students_in(second) == students_in(third) == 2


@on_both
def test_of_two_workers_that_find_it_due_one_makes_it(app, after, clock, monkeypatch):
    both_have_looked, made = threading.Barrier(2), []
    make = daily._make
    monkeypatch.setattr(daily, "_is_exam_time", lambda: both_have_looked.wait(30) < 0)
    monkeypatch.setattr(daily, "_make", lambda *given: made.append(given) or make(*given))

    def work(_):
        with app.app_context():
            daily.back_up_if_due()

    clock.advance(hours=1)
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(work, range(2)))
    assert len(made) == len(after()) == 1


def test_a_machine_deletes_its_file_once_other_machines_have_replaced_it(app, after, settings, tmp_path):
    assert after(hours=1)
    app.config["SETTINGS"] = replace(settings, data=tmp_path)
    after(days=1), after(days=1)
    app.config["SETTINGS"] = settings
    assert (after(), len(list(tmp_path.glob("backups/*")))) == ([], 2)


def test_it_waits_for_an_exam_from_before_its_opening_to_its_end(after, group, student, student_client, clock):
    paper = paper_of(make_assignment(group, opens_at=clock.now() + timedelta(minutes=70)), student)
    assert after(hours=1) == []
    clock.advance(minutes=11)
    start(student_client, paper)
    assert after(minutes=20) == []
    submit(student_client, paper)
    assert len(after()) == 1


def test_an_exam_that_never_ends_cannot_put_it_off_for_ever(after, group, student, student_client, clock):
    paper = paper_of(make_assignment(group), student)
    start(student_client, paper)
    counts = []
    for hours in (1, 11, 1):
        clock.advance(hours=hours)
        save(student_client, paper, {next(iter(solved(paper))): str(len(counts))})
        counts.append(len(after()))
    assert counts == [0, 0, 1]


def test_a_file_that_does_not_open_replaces_no_good_one(after, monkeypatch):
    after(hours=1)
    good, pack = after(days=1), archive.pack

    def pack_half(file, *rest):
        pack(file, *rest)
        file.truncate(file.tell() // 2)

    with monkeypatch.context() as patch:
        patch.setattr(archive, "pack", pack_half)
        assert after(days=1) == good
    assert "damaged" in daily.stored_schedule().failure["en"]
    assert after(minutes=14) == good != after(minutes=1)
    assert daily.stored_schedule().failure == {}


def test_it_does_not_take_the_last_of_the_disk(after, monkeypatch):
    monkeypatch.setattr(disk, "free_bytes", lambda _: disk.LOW_BYTES + 1000)
    assert after(hours=1) == []
    assert "а есть 500 МБ" in daily.stored_schedule().failure["ru"]


def test_what_a_killed_worker_left_is_cleared_and_the_backup_is_made_again(after, monkeypatch):
    def die(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(archive, "pack", die)
        patch.setattr(daily.shutil, "rmtree", lambda *_, **__: None)
        after(hours=1)
    assert [path.name[:5] for path in after(hours=2)] == [".unfi"]
    assert [path.name[:5] for path in after(hours=1)] == ["daily"]


def test_a_clock_that_ran_ahead_does_not_stop_backups(after):
    after(days=400)
    assert len(after(days=-399)) == 2


def test_zero_turns_them_off_and_deletes_nothing(app, after, settings):
    made = after(hours=1)
    app.config["SETTINGS"] = replace(settings, daily_backups=0)
    assert after(days=9) == made


def test_a_real_worker_makes_one_that_is_overdue_at_its_start(app, settings, clock):
    clock.advance(days=-1)
    daily.back_up_if_due()
    with Worker(settings.data):
        wait_until(lambda: daily.stored_schedule().made_at, "the backup")
    assert len(list(settings.data.glob("backups/daily-*.zip"))) == 1

"""Imports and uploads that are too large to be read or saved in one go."""

import io
import sqlite3

import pytest
import tomli
from sqlalchemy import event, func, select
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from app.base.db import db
from app.base.jobs.running import run_periodic
from app.material.exchange import importing
from app.material.library import delivering, uploads
from app.material.library.models import Course, Piece, Upload
from app.material.library.naming import Names
from app.material.library.operations import courses_of
from question_bank.formats import xml_tree
from tests.app.material.exchange.test_exchange import MOODLE, preview, save
from tests.support.authoring import COURSE, make_course, make_piece, send_form, zipped
from tests.support.papers import WALL as SHIPPED_WALL

BANK = "\n\n".join(f"::Same:: Is {n} even? {{T}}" for n in range(7)).encode()


@pytest.fixture
def large(monkeypatch):
    monkeypatch.setattr(uploads, "SMALL_BYTES", 10)
    monkeypatch.setattr(uploads, "_PART_BYTES", 100)
    monkeypatch.setattr(delivering, "BATCH_COUNT", 3)


def send(client, address, data, **form):
    return client.post(address, data={"file": (io.BytesIO(data), "sample.zip"), **form})


def count(model, *which):
    return db.session.scalar(select(func.count()).select_from(model).where(*which))


def test_a_large_bank_is_read_and_saved_by_the_worker_and_only_once(large, teacher, teacher_client, run_jobs):
    address = send(teacher_client, "/library/import", BANK).location
    assert "Reading the file" in teacher_client.get(address).text
    run_jobs()
    page = teacher_client.get(address).text
    assert "In the file: 7." in page
    assert all("<progress" in save(teacher_client, page, skip=0) for _ in range(2))
    assert courses_of(teacher) == []
    run_jobs()
    progress = teacher_client.get(f"/library/uploads/{address.rpartition('/')[2]}/progress").json
    assert progress == {"state": "done", "done": 6, "total": 6}
    assert "Imported: 6 of 7." in teacher_client.get(address, follow_redirects=True).text
    [course] = courses_of(teacher)
    assert [(piece.title.en, len(piece.versions)) for piece in course.pieces] == [("Same", 1)] * 6


def test_a_failure_midway_shows_nothing_and_the_next_try_saves_all(
    teacher, teacher_client, run_jobs, monkeypatch, clock
):
    course, insert = make_course(teacher), delivering._insert

    def failing(hidden, batch):
        if count(Piece):
            raise OSError("the disk is full")
        insert(hidden, batch)

    monkeypatch.setattr(delivering, "BATCH_COUNT", 3)
    monkeypatch.setattr(delivering, "_insert", failing)
    save(teacher_client, preview(teacher_client, BANK), course=course.id)
    assert (count(Piece), count(Piece, Piece.course_id == course.id), courses_of(teacher)) == (3, 0, [course])
    monkeypatch.setattr(delivering, "_insert", insert)
    clock.advance(hours=3)
    run_jobs()
    run_periodic()
    assert (count(Piece), count(Piece, Piece.course_id == course.id), count(Course)) == (7, 7, 1)


def test_a_name_taken_meanwhile_is_not_given_twice(teacher, teacher_client, run_jobs, monkeypatch, clock):
    course, filled = make_course(teacher), importing.filled

    def overtaken(*arguments):
        monkeypatch.setattr(importing, "filled", filled)
        make_piece(db.session.get(Course, course.id), "", "question", "same", published=False)
        return filled(*arguments)

    monkeypatch.setattr(importing, "filled", overtaken)
    save(teacher_client, preview(teacher_client, BANK), course=course.id)
    clock.advance(minutes=1)
    run_jobs()
    names = db.session.scalars(select(Piece.name).filter_by(course_id=course.id)).all()
    assert len(names) == len(set(names)) == 8


def test_a_large_course_is_saved_by_the_worker_and_only_once(large, teacher, teacher_client, run_jobs):
    [address] = {
        send(teacher_client, "/library/upload", data, course=0, press="one").location for data in [zipped(COURSE)] * 2
    }
    run_jobs()
    assert "New versions: 3. Unchanged: 0. With faults: 0" in teacher_client.get(address).text
    assert len(courses_of(teacher)) == 1


def test_a_file_that_outruns_the_cap_is_refused_with_the_cause(large, teacher_client, run_jobs, monkeypatch):
    monkeypatch.setattr(uploads, "READING_SECONDS", 0.001)
    address = send(teacher_client, "/library/import", BANK).location
    run_jobs()
    assert "too much memory or time" in teacher_client.get(address).text


@pytest.mark.parametrize(
    ("inner", "times", "words"),
    [(b'<question type="essay"/>', 5001, "over 5000 questions"), (b"<a/>", xml_tree.MAX_TAGS, "2 million tags")],
)
def test_what_is_past_a_limit_is_refused_unparsed_and_unstored(teacher_client, monkeypatch, inner, times, words):
    monkeypatch.delattr(xml_tree, "fromstring")
    # The test client would put so large a form in a temporary file, and never close it.
    boundary, form = encode_multipart(
        {"file": FileStorage(io.BytesIO(b"<quiz>" + inner * times + b"</quiz>"), "a.xml")}
    )
    sent = teacher_client.post("/library/import", data=form, content_type=f"multipart/form-data; boundary={boundary}")
    assert words in sent.text
    assert count(Upload) == 0


def test_no_file_is_read_while_the_write_lock_is_held(teacher, teacher_client, monkeypatch):
    if db.engine.name != "sqlite":
        pytest.skip("only SQLite has one lock for all writers")
    piece, connections, was_locked = make_piece(make_course(teacher)), set[sqlite3.Connection](), []
    event.listen(db.engine, "before_cursor_execute", lambda own, *_: connections.add(own.connection.driver_connection))

    def watched(reader):
        def read(*arguments):
            was_locked.append(any(connection.in_transaction for connection in connections))
            return reader(*arguments)

        return read

    monkeypatch.setattr(tomli, "loads", watched(tomli.loads))
    monkeypatch.setattr(importing, "read_file", watched(importing.read_file))
    assert "Imported: 2" in save(teacher_client, preview(teacher_client, MOODLE), course=0)
    for course in (0, piece.course_id):
        assert "With faults: 0" in send(teacher_client, "/library/upload", zipped(COURSE), course=course).text
    teacher_client.post("/library/shipped/plant-design", data={"offer": f"problem:{SHIPPED_WALL}"})
    teacher_client.post(f"/library/courses/{piece.course_id}", data={"title": "Renamed"})
    teacher_client.post(f"/library/pieces/{piece.id}/versions/1/restore")
    copy = db.session.get(Piece, int(teacher_client.post(f"/library/pieces/{piece.id}/copy").location.split("/")[-1]))
    figure = (io.BytesIO(b'<svg xmlns="http://www.w3.org/2000/svg"/>'), "a.svg")
    assert "Version 1 is published" in send_form(teacher_client, copy, {"image": figure}, "publish").text
    assert was_locked and not any(was_locked)


def test_namesakes_are_numbered_past_the_names_that_are_taken():
    names = Names(["Pump", "pump-3"])
    assert [names.take("pump") for _ in range(3)] == ["pump-2", "pump-4", "pump-5"]

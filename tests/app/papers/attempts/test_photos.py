import io

import pytest
from PIL import Image
from sqlalchemy import select

from app.base.db import db
from app.papers.facts import photos
from app.papers.facts.models import Photo
from tests.support.factories import make_teacher
from tests.support.papers import make_assignment, paper_of, start, submit

ORIENTATION = 0x0112


def picture(size=(40, 20), kind="JPEG", **options):
    file = io.BytesIO()
    Image.new("L", size).save(file, kind, **options)
    return file.getvalue()


@pytest.fixture
def paper(group, student, student_client):
    start(student_client, paper := paper_of(make_assignment(group, photos=True), student))
    return paper


@pytest.fixture
def send(paper, student_client):
    def send(content, button="photos"):
        form = {"photo": (io.BytesIO(content), "page.jpg")}
        return student_client.post(f"/work/{paper.id}/{button}", data=form, follow_redirects=True).text

    return send


@pytest.fixture
def upload(paper, student_client, send, run_jobs):
    """Gives what the student is told at once, and what they see when the worker has done."""

    def upload(content):
        told = send(content)
        run_jobs()
        return told + student_client.get(f"/work/{paper.id}/photos").text

    return upload


def stored():
    return db.session.scalars(select(Photo)).all()


def test_a_photo_is_turned_upright_shrunk_and_shown_to_the_teacher_alone(paper, upload, teacher_client, client_for):
    exif = Image.Exif()
    exif[ORIENTATION] = 6
    upload(picture((3000, 1500), exif=exif))
    address = f"/papers/{paper.id}/photos/{stored()[0].id}"
    assert address in teacher_client.get(f"/papers/{paper.id}").text
    with Image.open(io.BytesIO(teacher_client.get(address).data)) as image:
        assert (image.size, dict(image.getexif())) == ((1000, 2000), {})
    assert client_for(make_teacher()).get(address).status_code == 404


@pytest.mark.parametrize("content", [b"<svg/>", picture(kind="GIF")], ids=range(2))
def test_other_files_are_refused_with_the_reason(upload, content):
    assert "JPEG, PNG or WebP picture" in upload(content)
    assert not stored()


def test_the_stated_limits_hold(paper, upload, send, student_client, clock):
    assert "megapixels" in upload(picture((9000, 8000), "PNG", compress_level=1))
    assert "at most 6" in [send(picture((40, 20 + n))) for n in range(7)][-1]
    student_client.post(f"/work/{paper.id}/photos/{stored()[0].id}/remove")
    submit(student_client, paper)
    clock.advance(minutes=16)
    assert "does not take photos" in upload(picture())
    assert len(stored()) == 5


def test_a_request_decodes_nothing_and_handing_in_meanwhile_keeps_the_photo(paper, send, run_jobs, monkeypatch):
    content = picture()
    monkeypatch.delattr(Image, "open")
    assert "being processed" in send(content)
    assert "handed in" in send(content, "hand-in")
    run_jobs()
    assert [(photo.state, photo.upload, photo.jpeg[:2]) for photo in stored()] == [("ready", None, b"\xff\xd8")]


def test_the_decoder_runs_outside_a_write_transaction(upload, monkeypatch):
    def decode(*_, **__):
        assert not getattr(db.session.connection().connection.driver_connection, "in_transaction", False)
        return b"decoded"

    monkeypatch.setattr(photos, "run_capped", decode)
    upload(picture())
    assert stored()[0].jpeg == b"decoded"


def test_hand_in_takes_a_chosen_photo_once_or_stops_to_say_why_not(paper, send):
    too_large = picture() + bytes(photos.MAX_MEGABYTES * 2**20)
    for content, cause in ((b"<svg/>", "JPEG, PNG or WebP picture"), (too_large, "is over 40 MB")):
        page = send(content, "hand-in")
        assert cause in page
        assert "not handed in yet" in page
        assert paper.is_open
    for _ in range(2):
        send(picture(), "hand-in")
    assert (paper.is_open, len(stored())) == (False, 1)


def test_a_damaged_photo_is_reported_wherever_the_student_looks(paper, upload, student_client):
    assert "the file is damaged" in upload(picture((900, 900), "PNG")[:200])
    submit(student_client, paper)
    for address in ("/work", f"/work/{paper.id}"):
        assert "could not be read" in student_client.get(address).text


def test_a_phones_200_megapixels_are_taken_and_a_progressive_108_are_not(upload):
    upload(picture((16320, 12240), quality=10))
    assert Image.open(io.BytesIO(stored()[0].jpeg)).size == (2000, 1500)
    assert "too many megapixels" in upload(picture((12000, 9000), quality=10, progressive=True))


def test_a_16_bit_png_keeps_its_greys(upload):
    Image.new("I;16", (40, 20), 100 * 257).save(file := io.BytesIO(), "PNG")
    upload(file.getvalue())
    assert Image.open(io.BytesIO(stored()[0].jpeg)).getpixel((5, 5)) == pytest.approx((100, 100, 100), abs=2)

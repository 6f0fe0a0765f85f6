import io

import pytest
from PIL import Image
from sqlalchemy import select

from app.base.db import db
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
def upload(paper, student_client):
    def upload(content):
        form = {"photo": (io.BytesIO(content), "page.jpg")}
        return student_client.post(f"/work/{paper.id}/photos", data=form, follow_redirects=True).text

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


@pytest.mark.parametrize("content", [b"<svg/>", picture((900, 900), "PNG")[:200], picture(kind="GIF")], ids=range(3))
def test_other_files_are_refused_with_the_reason(upload, content):
    assert "JPEG, PNG or WebP picture" in upload(content)
    assert not stored()


def test_the_stated_limits_hold(paper, upload, student_client, clock):
    assert "megapixels" in upload(picture((9000, 8000), "PNG", compress_level=1))
    assert "at most 6" in [upload(picture()) for _ in range(7)][-1]
    student_client.post(f"/work/{paper.id}/photos/{stored()[0].id}/remove")
    submit(student_client, paper)
    clock.advance(minutes=16)
    assert "does not take photos" in upload(picture())
    assert len(stored()) == 5

"""Photos of handwritten working. Each is encoded afresh, which drops its location data and anything hidden in it."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import IO

from PIL import Image, ImageOps
from sqlalchemy import bindparam, select

from app.base import clock
from app.base.db import db
from app.papers.facts.models import Attempt, Photo
from problems.errors import InputError

MAX_PHOTOS = 6
MAX_MEGABYTES = 15
# Counted after a JPEG is scaled down while decoding, so it binds only PNG and WebP.
MAX_MEGAPIXELS = 32
# Writing goes on to the last second, so the camera gets a little longer.
MINUTES_AFTER_END = 15
_LONGER_SIDE = 2000
_OF_PAPER = select(Photo).where(Photo.attempt_id == bindparam("attempt")).order_by(Photo.id)


@dataclass(frozen=True, slots=True)
class Album:
    photos: Sequence[Photo]
    is_open: bool
    max_photos: int = MAX_PHOTOS
    max_megabytes: int = MAX_MEGABYTES
    minutes_after_end: int = MINUTES_AFTER_END


def of_paper(attempt: Attempt) -> Album:
    photos = db.session.scalars(_OF_PAPER, {"attempt": attempt.id}).all()
    end = attempt.submitted_at or attempt.ends_at
    in_time = end is None or clock.now() <= end + timedelta(minutes=MINUTES_AFTER_END)
    return Album(photos, attempt.assignment.photos and attempt.started_at is not None and in_time)


def add(attempt: Attempt, upload: IO[bytes]) -> None:
    jpeg = _as_jpeg(upload)
    if len(_open_album(attempt).photos) >= MAX_PHOTOS:
        raise InputError(
            f"A paper takes at most {MAX_PHOTOS} photos.", f"К работе можно приложить до {MAX_PHOTOS} фото."
        )
    db.session.add(Photo(attempt_id=attempt.id, jpeg=jpeg, added_at=clock.now()))


def remove(attempt: Attempt, photo: Photo) -> None:
    _open_album(attempt)
    db.session.delete(photo)


def _open_album(attempt: Attempt) -> Album:
    db.lock(attempt)
    album = of_paper(attempt)
    if not album.is_open:
        raise InputError("This paper does not take photos now.", "Сейчас фото к этой работе изменить нельзя.")
    return album


def _as_jpeg(upload: IO[bytes]) -> bytes:
    too_large = InputError(
        f"The photo is over {MAX_MEGAPIXELS} megapixels.", f"В снимке больше {MAX_MEGAPIXELS} мегапикселей."
    )
    try:
        with Image.open(upload, formats=("JPEG", "PNG", "WEBP")) as image:
            image.draft("RGB", (_LONGER_SIDE, _LONGER_SIDE))
            picture = _shrunk(image) if image.width * image.height <= MAX_MEGAPIXELS * 10**6 else None
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise InputError(
            "This file is not a whole JPEG, PNG or WebP picture.", "Нужен неповреждённый снимок JPEG, PNG или WebP."
        ) from None
    if picture is None:
        raise too_large
    encoded = io.BytesIO()
    picture.save(encoded, "JPEG", quality=80)
    return encoded.getvalue()


def _shrunk(image: Image.Image) -> Image.Image:
    image.thumbnail((_LONGER_SIDE, _LONGER_SIDE))
    ink = ImageOps.exif_transpose(image).convert("RGBA")
    # A drawing from a tablet is dark ink on nothing.
    page = Image.new("RGB", ink.size, "white")
    page.paste(ink, mask=ink)
    return page

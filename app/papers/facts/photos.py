"""Photos of handwritten working. A request only stores the upload; the worker makes the picture that is kept."""

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import bindparam, select, update

from app.base import clock
from app.base.db import db
from app.base.jobs.capped import OverCapError, run_capped
from app.base.jobs.models import Job
from app.base.jobs.work import owe, task
from app.papers.facts import pictures
from app.papers.facts.models import Attempt, Photo, PhotoState
from problems.errors import InputError

MAX_PHOTOS = 6
# Enough for a phone's 200 Mpx picture, which only a browser without JavaScript sends as it is.
MAX_MEGABYTES = 40
# Writing goes on to the last second, so the camera gets a little longer.
MINUTES_AFTER_END = 15
_DECODER_MEGABYTES = 400
_DECODER_SECONDS = 120
_TRIES = 3
_OF_PAPER = select(Photo).where(Photo.attempt_id == bindparam("attempt")).order_by(Photo.id)


@dataclass(frozen=True, slots=True)
class Album:
    photos: Sequence[Photo]
    is_open: bool
    max_photos: int = MAX_PHOTOS
    max_megabytes: int = MAX_MEGABYTES
    minutes_after_end: int = MINUTES_AFTER_END
    longer_side: int = pictures.LONGER_SIDE


def of_paper(attempt: Attempt) -> Album:
    photos = db.session.scalars(_OF_PAPER, {"attempt": attempt.id}).all()
    end = attempt.submitted_at or attempt.ends_at
    in_time = end is None or clock.now() <= end + timedelta(minutes=MINUTES_AFTER_END)
    return Album(photos, attempt.assignment.photos and attempt.started_at is not None and in_time)


def papers_with_unread(attempt_ids: Collection[int]) -> set[int]:
    """Those of the papers that have a photo which could not be read."""
    is_unread = Photo.state.in_((PhotoState.DAMAGED, PhotoState.TOO_LARGE))
    return set(db.session.scalars(select(Photo.attempt_id).where(Photo.attempt_id.in_(attempt_ids), is_unread)))


def add(attempt: Attempt, upload: bytes) -> None:
    """Adding the same file again changes nothing, unless it could not be read."""
    if not pictures.looks_like_picture(upload):
        raise pictures.not_a_picture()
    digest = hashlib.sha256(upload).hexdigest()
    photos = _open_album(attempt).photos
    kept = [photo for photo in photos if photo.state in (PhotoState.WAITING, PhotoState.READY)]
    if any(photo.digest == digest for photo in kept):
        return
    if len(kept) >= MAX_PHOTOS:
        raise InputError(
            f"A paper takes at most {MAX_PHOTOS} photos.", f"К работе можно приложить до {MAX_PHOTOS} фото."
        )
    if len(photos) >= MAX_PHOTOS:  # The oldest that could not be read gives up its place.
        db.session.delete(next(photo for photo in photos if photo not in kept))
    photo = Photo(attempt_id=attempt.id, upload=upload, digest=digest, state=PhotoState.WAITING, added_at=clock.now())
    db.session.add(photo)
    db.session.flush()
    owe(develop, group_id=attempt.group_id, photo_id=photo.id)


def remove(attempt: Attempt, photo: Photo) -> None:
    if photo in _open_album(attempt).photos:  # A second press may have waited for the first.
        db.session.delete(photo)


@task("photos.develop", max_tries=_TRIES)
def develop(job: Job, photo_id: int) -> None:
    upload = db.session.scalar(select(Photo.upload).where(Photo.id == photo_id))
    if upload is None:
        return
    jpeg, state = b"", PhotoState.DAMAGED
    try:
        made = run_capped(pictures.as_jpeg, upload, megabytes=_DECODER_MEGABYTES, seconds=_DECODER_SECONDS)
        jpeg, state = (made, PhotoState.READY) if made else (b"", PhotoState.TOO_LARGE)
    except OverCapError:
        state = PhotoState.TOO_LARGE
    except InputError:
        state = PhotoState.DAMAGED
    except RuntimeError:
        if job.tries < _TRIES:  # After the last try the student must hear of it, and not wait for ever.
            raise
    db.session.execute(update(Photo).where(Photo.id == photo_id).values(jpeg=jpeg, state=state, upload=None))


def _open_album(attempt: Attempt) -> Album:
    db.lock(attempt)
    album = of_paper(attempt)
    if not album.is_open:
        raise InputError("This paper does not take photos now.", "Сейчас фото к этой работе изменить нельзя.")
    return album

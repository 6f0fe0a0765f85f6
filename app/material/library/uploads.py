"""A teacher's file, from its arrival until it is saved. A small one is read at once, and a large one by the worker."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, delete, insert, select, update

from app.base import clock
from app.base.db import db
from app.base.jobs.capped import OverCapError, run_capped
from app.base.jobs.running import run_job
from app.base.jobs.work import Task, owe
from app.material.library.delivering import NameTakenError
from app.material.library.models import Upload, UploadPart
from app.people.identity.models import Teacher
from problems.errors import InputError
from question_bank.formats.archive import unpacked_size

SMALL_BYTES = 50_000
READING_MEGABYTES = 800
READING_SECONDS = 180
KEPT_FOR = timedelta(days=1)
_PART_BYTES = 2**20

Result = TypeVar("Result")


def is_small(data: bytes) -> bool:
    return max(len(data), unpacked_size(data)) <= SMALL_BYTES


def hold(teacher: Teacher, purpose: str, file_name: str, data: bytes) -> Upload:
    """Store the file, a part in each transaction. It replaces the teacher's files that still wait to be saved."""
    name, digest = file_name.replace("\0", "")[-250:], hashlib.sha256(data).hexdigest()
    upload = Upload(teacher_id=teacher.id, purpose=purpose, name=name, digest=digest, is_small=is_small(data))
    # One that has only just come may still be being stored, for another tab.
    is_settled = Upload.uploaded_at < clock.now() - timedelta(minutes=1)
    discard((Upload.teacher_id == teacher.id) & ~Upload.is_taken & is_settled)
    db.session.add(upload)
    db.session.commit()
    for start in range(0, len(data), _PART_BYTES):
        part = data[start : start + _PART_BYTES]
        db.session.execute(insert(UploadPart).values(upload_id=upload.id, start=start, data=part))
        db.session.commit()
    return upload


def newest(teacher: Teacher, purpose: str, digest: str) -> Upload | None:
    query = select(Upload).filter_by(teacher_id=teacher.id, purpose=purpose, digest=digest)
    return db.session.scalar(query.order_by(Upload.id.desc()).limit(1).execution_options(populate_existing=True))


def data_of(upload: Upload) -> bytes:
    return b"".join(
        db.session.scalars(select(UploadPart.data).filter_by(upload_id=upload.id).order_by(UploadPart.start))
    )


def save_once(upload: Upload, task: Task, **arguments: Any) -> bool:
    """Order the saving, and do a small file's at once. False if it is ordered already, as a second press finds."""
    claim = update(Upload).where(Upload.id == upload.id, ~Upload.is_taken).values(is_taken=True)
    if is_first := db.session.scalar(claim.returning(Upload.id)) is not None:
        upload.job = owe(task, upload_id=upload.id, **arguments)
    db.session.commit()
    if is_first and upload.is_small and upload.job:
        run_job(upload.job.id)
    db.session.refresh(upload)
    return is_first


def read(upload: Upload, reader: Callable[..., Result], *arguments: Any) -> Result:
    """Call `reader(data, *arguments)`; for a large file, in a process of its own with a cap on memory and time."""
    data = data_of(upload)
    if upload.is_small:
        return reader(data, *arguments)
    try:
        return run_capped(reader, data, *arguments, megabytes=READING_MEGABYTES, seconds=READING_SECONDS)
    except OverCapError:
        raise InputError(
            "the file takes too much memory or time to read; split it into smaller files",
            "на чтение файла уходит слишком много памяти или времени; разделите его на части",
        ) from None


@contextmanager
def refusal_noted(upload: Upload) -> Iterator[None]:
    """A fault of the file is the job's answer, and no reason to try again."""
    try:
        yield
    except NameTakenError:
        raise
    except InputError as error:
        db.session.rollback()
        upload.outcome = {"refusal": {"en": error.message("en"), "ru": error.message("ru")}}


def discard(which: ColumnElement[bool]) -> None:
    """It commits, a part at a time."""
    for upload_id in db.session.scalars(select(Upload.id).where(which)).all():
        for start in db.session.scalars(select(UploadPart.start).filter_by(upload_id=upload_id)).all():
            db.session.execute(delete(UploadPart).filter_by(upload_id=upload_id, start=start))
            db.session.commit()
        db.session.execute(delete(Upload).filter_by(id=upload_id))
        db.session.commit()

"""Loading what belongs to the signed-in teacher. Another's looks the same as a missing one."""

from flask import abort, request

from app.material.library import operations
from app.material.library.models import Course, Piece, Upload, Version
from app.people.identity import access
from problems.text import Text


def load_course(course_id: int) -> Course:
    course = access.load(Course, course_id)
    return course if course.teacher_id == access.current_teacher().id and not course.hidden_at else abort(404)


def load_piece(piece_id: int) -> Piece:
    piece = access.load(Piece, piece_id)
    load_course(piece.course_id)
    return piece


def load_upload(upload_id: int, *purposes: str) -> Upload:
    upload = access.load(Upload, upload_id)
    return upload if upload.teacher_id == access.current_teacher().id and upload.purpose in purposes else abort(404)


def version_of(piece: Piece, number: int) -> Version:
    return next((each for each in piece.versions if each.number == number), None) or abort(404)


def open_courses() -> list[Course]:
    return [course for course in operations.courses_of(access.current_teacher()) if not course.archived]


def chosen_course() -> Course | None:
    """The course picked in the form; None stands for a new one."""
    course_id = request.form.get("course", 0, type=int)
    return load_course(course_id) if course_id else None


def chosen_or_namesake(title: Text) -> Course | None:
    """A form that offers no choice uses the course of this title again."""
    namesakes = [course for course in open_courses() if course.title == title and "course" not in request.form]
    return chosen_course() or next(iter(namesakes), None)

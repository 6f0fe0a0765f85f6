"""Sample people. Each function commits."""

import itertools

from werkzeug.security import generate_password_hash

from app.base.db import db
from app.base.jobs.hurrying import run_hurried
from app.people.groups.operations import add_students, create_group
from app.people.identity.models import Teacher

PASSWORD = "sample pass phrase"
CHEAP_HASH = "pbkdf2:sha256:1"

_numbers = itertools.count(1)


def make_teacher(**fields):
    number = next(_numbers)
    defaults = {
        "login": f"teacher{number}",
        "name": f"Sample Teacher {number}",
        "password_hash": generate_password_hash(PASSWORD, CHEAP_HASH),
    }
    teacher = Teacher(**defaults | fields)
    db.session.add(teacher)
    db.session.commit()
    return teacher


def make_group(teacher, size=3, name=None, time_zone="Europe/Moscow"):
    group = create_group(teacher, name or f"Sample group {next(_numbers)}", time_zone)
    add_students(group, [f"Sample Student {next(_numbers):04}" for _ in range(size)])
    db.session.commit()
    return group


def join_late(group, *names):
    """Add students to a group that has work, as a request would: with their papers."""
    students = add_students(group, names)
    db.session.commit()
    run_hurried()
    return students

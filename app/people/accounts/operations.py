"""Changes to teachers' accounts. None of them commits."""

import logging
import re
import unicodedata
from collections.abc import Sequence

import sqlalchemy as sa
from flask import current_app
from werkzeug.security import generate_password_hash

from app.base.db import db
from app.base.web.models import set_preference
from app.people.identity.models import Group, Teacher, new_stamp
from problems.errors import InputError

MAX_LOGIN = 100
MIN_PASSWORD = 10
MAX_PASSWORD = 200

log = logging.getLogger(__name__)
_AN_ADMIN = sa.select(Teacher.id).filter_by(is_admin=True).limit(1)


def plain_login(typed: str | None) -> str:
    return unicodedata.normalize("NFKC", typed or "").strip().lower()


def plain_password(typed: str) -> str:
    """Keyboards differ in how they write й."""
    return unicodedata.normalize("NFKC", typed)


def hash_password(password: str) -> str:
    return generate_password_hash(plain_password(password), current_app.config.get("PASSWORD_HASH", "scrypt"))


def all_teachers() -> Sequence[Teacher]:
    return db.session.scalars(sa.select(Teacher).order_by(Teacher.name, Teacher.id)).all()


def find_teacher(login: str) -> Teacher | None:
    return db.session.scalar(sa.select(Teacher).filter_by(login=plain_login(login)))


def has_admin() -> bool:
    return db.session.scalar(_AN_ADMIN) is not None


def lock_accounts() -> None:
    """Changes to accounts take turns: there is one first administrator, and always a last one."""
    set_preference("accounts_lock", "")


def create_teacher(login: str, name: str, *, is_admin: bool = False) -> Teacher:
    """An account with no password yet. The first administrator takes the groups that have no teacher."""
    login = plain_login(login)
    if not re.fullmatch(rf"[\w.@+-]{{1,{MAX_LOGIN}}}", login):
        raise InputError(
            "A login is one word of letters, digits and . @ + - _ signs. An email address will do.",
            "Логин — одно слово из букв, цифр и знаков . @ + - _. Подойдёт адрес электронной почты.",
        )
    lock_accounts()
    if find_teacher(login):
        raise InputError(f"The login {login} is taken.", f"Логин {login} уже занят.")
    is_first_admin = is_admin and not has_admin()
    teacher = Teacher(login=login, name=name, is_admin=is_admin)
    db.session.add(teacher)
    if is_first_admin:
        for group in db.session.scalars(sa.select(Group).where(~Group.teachers.any())).all():
            group.teachers.append(teacher)
    db.session.flush()
    log.info("Teacher %s created", teacher.id)
    return teacher


def check_new_password(password: str) -> None:
    if not MIN_PASSWORD <= len(password) <= MAX_PASSWORD:
        raise InputError(
            f"A password has from {MIN_PASSWORD} to {MAX_PASSWORD} characters.",
            f"В пароле должно быть от {MIN_PASSWORD} до {MAX_PASSWORD} знаков.",
        )
    if len(set(password)) < 4 or password.lower() in "01234567890 qwertyuiop password123 йцукенгшщзхъ":
        raise InputError("This password is too easy to guess.", "Такой пароль слишком легко подобрать.")


def set_password(teacher: Teacher, password: str) -> None:
    check_new_password(password)
    teacher.password_hash, teacher.stamp = hash_password(password), new_stamp()
    log.info("Teacher %s has a new password", teacher.id)


def reset_password(teacher: Teacher) -> None:
    """End the password, the sessions and any earlier password link."""
    teacher.password_hash, teacher.stamp = None, new_stamp()
    log.info("The password of teacher %s was reset", teacher.id)


def set_standing(teacher: Teacher, *, is_admin: bool, disabled: bool) -> None:
    lock_accounts()
    others = sa.select(Teacher.id).where(Teacher.is_admin, ~Teacher.disabled, Teacher.id != teacher.id)
    if (disabled or not is_admin) and db.session.scalar(others.limit(1)) is None:
        raise InputError("There must be at least one administrator.", "Должен остаться хотя бы один администратор.")
    if disabled and not teacher.disabled:
        teacher.stamp = new_stamp()
    teacher.is_admin, teacher.disabled = is_admin, disabled
    log.info("Teacher %s: administrator %s, disabled %s", teacher.id, is_admin, disabled)

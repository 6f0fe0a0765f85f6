"""Checks a code or a password. These commit, because a failed guess must stay counted."""

import sqlalchemy as sa
from werkzeug.security import check_password_hash

from app.base.db import db
from app.base.settings import current_settings
from app.people.accounts.operations import find_teacher, hash_password, plain_password
from app.people.accounts.throttle import WINDOW, Allowance
from app.people.identity import codes
from app.people.identity.models import Student, Teacher
from problems.errors import InputError

GUESSES_AT_ONE_CODE = 15
WRONG_CODES_FROM_ONE_ADDRESS = 100
GUESSES_AT_ONE_PASSWORD = 10
WRONG_PASSWORDS_FROM_ONE_ADDRESS = 50
_BY_CODE = sa.select(Student).where(Student.code_digest.in_(sa.bindparam("digests", expanding=True)))


class TooManyGuessesError(InputError):
    def __init__(self) -> None:
        minutes = WINDOW.seconds // 60
        super().__init__(
            f"That did not work, and there have been too many wrong tries. Check it, or wait {minutes} minutes.",
            f"Войти не удалось, и неверных попыток слишком много. Проверьте ввод или подождите {minutes} минут.",
        )


def student_by_code(typed: str, address: str) -> Student:
    """A class shares one address, so the address alone never stops a right code. Guesses at one code do."""
    readings = codes.readings(typed)
    if not readings:
        raise InputError(
            f"A code has {codes.LENGTH} letters and digits. Compare yours with the slip.",
            f"В коде {codes.LENGTH} букв и цифр. Сверьте его с карточкой.",
        )
    at_codes = [
        Allowance(f"code {block}", GUESSES_AT_ONE_CODE) for block in sorted({c[: codes.BLOCK] for c in readings})
    ]
    if any(allowance.is_spent() for allowance in at_codes):
        raise TooManyGuessesError
    student = db.session.scalar(_BY_CODE, {"digests": [codes.digest(code) for code in readings]})
    if student is None:
        _count_guess(Allowance(f"codes from {address}", WRONG_CODES_FROM_ONE_ADDRESS), *at_codes)
        raise InputError(
            "No student has this code. Compare it with the slip, or ask your teacher for a new one.",
            "Такого кода нет. Сверьте его с карточкой или попросите у преподавателя новый.",
        )
    if student.archived:
        raise InputError(
            "You are no longer on the group's list. Ask your teacher.",
            "Вас больше нет в списке группы. Обратитесь к преподавателю.",
        )
    return student


def teacher_by_password(login: str, password: str, address: str, device: str) -> Teacher:
    """A browser that the teacher has used before has its own allowance, so others cannot lock the teacher out."""
    teacher = find_teacher(login)
    if teacher and device == device_mark(teacher):
        allowances = [Allowance(f"device {device}", GUESSES_AT_ONE_PASSWORD)]
    else:
        allowances = [
            Allowance(f"passwords from {address}", WRONG_PASSWORDS_FROM_ONE_ADDRESS),
            Allowance(f"login {login}", GUESSES_AT_ONE_PASSWORD),
        ]
    _count_guess(*allowances)  # Before the slow check, so that parallel guesses count too.
    if teacher is None or not teacher.password_hash:
        hash_password(password)  # Take as long as a real check does.
    elif check_password_hash(teacher.password_hash, plain_password(password)) and not teacher.disabled:
        for allowance in allowances:
            allowance.refund()
        db.session.commit()
        return teacher
    raise InputError("The login or the password is wrong.", "Неверный логин или пароль.")


def device_mark(teacher: Teacher) -> str:
    return current_settings().keyed_hash("device", teacher.stamp).hex()[:32]


def _count_guess(*allowances: Allowance) -> None:
    within_limits = [allowance.spend() for allowance in allowances]
    db.session.commit()
    if not all(within_limits):
        raise TooManyGuessesError
